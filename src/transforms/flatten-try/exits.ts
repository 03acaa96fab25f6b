// Early exits in place of nesting.
import { allComplete, exitAfter } from '../../analysis/control-flow.js';
import { isStable } from '../../analysis/order.js';
import { skip } from '../../engine/skip.js';
import type { Statement } from '../../printing/code.js';
import { original } from '../../printing/expressions.js';
import { allKept, endOf, jump, returning } from '../../printing/statements.js';
import { mentionsIn } from '../../syntax/bindings.js';
import { child, type Path, spanOf } from '../../syntax/shapes.js';

export const NO_EXIT = 'code follows the try, so a success cannot return early';

/** `statements`, made to end by going wherever the end of `tryStatement` leads. The jump comes below the comments of their `block`. */
export function leaving(statements: readonly Path[], tryStatement: Path, block?: Path): Statement[] {
  if (!allComplete(statements)) return allKept(statements);
  const next = tryStatement.inList ? tryStatement.sibling(1) : undefined;
  const tail = next?.is('ReturnStatement') ? child(next, 'argument') : undefined;
  // A plain tail is short enough to repeat.
  if (
    tail &&
    isStable(tail) &&
    mentionsIn(tail).names.every((name) => name === 'undefined') &&
    !/\/[/*]|\n/.test(tail.script.text.slice(spanOf(tail).start, spanOf(tail).end))
  )
    return [...allKept(statements), returning(original(tail), block && endOf(block))];
  return [
    ...allKept(statements),
    jump(exitAfter(tryStatement) ?? skip('complex-flow', NO_EXIT), block && endOf(block)),
  ];
}
