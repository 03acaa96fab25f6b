// How a function that calls itself takes the items of a `for…of`, one on each turn.
import { canThrow } from '../../analysis/effects/can-throw.js';
import type { Names } from '../../analysis/free-names.js';
import { listIn } from '../../analysis/kinds/lists.js';
import { nameFor } from '../../analysis/name-ideas.js';
import { isStable } from '../../analysis/order.js';
import { typeTextOf } from '../../analysis/types/questions.js';
import type { Typing } from '../../engine/typing.js';
import type { Statement } from '../../printing/code.js';
import { atom, original } from '../../printing/expressions.js';
import { declare } from '../../printing/statements.js';
import { expression, type Expression } from '../../printing/template.js';
import type { Path } from '../../syntax/shapes.js';

export interface Cursor {
  /** Runs once, before the first turn. */
  readonly setup: readonly Statement[];
  readonly canThrow: boolean;
  /** Runs on each turn, before `isDone`. */
  readonly advance: readonly Statement[];
  readonly isDone: Expression;
  readonly item: Expression;
}

/** An index for an array, which sees new items as the loop did. Anything else needs its iterator, as may an index that TypeScript doubts. */
export function cursorOver(list: Path, names: Names, typing: Typing): Cursor {
  const isArray = !typing.isRetry && (!!listIn(list) || /^[^|]*\[\]$/.test(typeTextOf(list, 'value') ?? ''));
  if (!isArray) {
    const [iterator, step] = [names.invent(['iterator', 'items']), names.invent(['step', 'entry'])];
    return {
      setup: [declare('const', iterator, expression`${original(list)}[Symbol.iterator]()`)],
      canThrow: true,
      advance: [declare('const', step, expression`${iterator}.next()`)],
      isDone: expression`${step}.done`,
      item: expression`${step}.value`,
    };
  }
  const name = list.is('Identifier') && isStable(list) ? undefined : names.invent([nameFor(list), 'list', 'entries']);
  const [items, index] = [name ? atom(name) : original(list), names.invent(['index', 'position'])];
  return {
    setup: [...(name ? [declare('const', name, original(list))] : []), declare('let', index, atom('0'))],
    canThrow: canThrow(list),
    advance: [],
    isDone: expression`${index} >= ${items}.length`,
    item: expression`${items}[${index}++]`,
  };
}
