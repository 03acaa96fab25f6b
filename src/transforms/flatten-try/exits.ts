// Early exits in place of nesting.
import { allComplete, exitAfter } from '../../analysis/control-flow.js';
import { isStable } from '../../analysis/order.js';
import { skip } from '../../engine/skip.js';
import type { Statement } from '../../printing/code.js';
import { original } from '../../printing/expressions.js';
import { allKept, jump, returning } from '../../printing/statements.js';
import { mentionsIn } from '../../syntax/bindings.js';
import { child, spanOf, type Path } from '../../syntax/shapes.js';

/** `statements`, made to end by going wherever the end of `tryStatement` leads. */
export function leaving(statements: readonly Path[], tryStatement: Path, otherwise: string): Statement[] {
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
    return [...allKept(statements), returning(original(tail))];
  return [...allKept(statements), jump(exitAfter(tryStatement) ?? skip('complex-flow', otherwise))];
}
