// Early exits in place of nesting.
import { allComplete, exitAfter } from '../../analysis/flow.js';
import { skip } from '../../engine/skip.js';
import type { Statement } from '../../printing/code.js';
import { allKept, jump } from '../../printing/statements.js';
import type { Path } from '../../syntax/shapes.js';

/** `statements`, made to end by going wherever the end of `tryStatement` leads. */
export function leaving(statements: readonly Path[], tryStatement: Path, otherwise: string): Statement[] {
  if (!allComplete(statements)) return allKept(statements);
  return [...allKept(statements), jump(exitAfter(tryStatement) ?? skip('complex-flow', otherwise))];
}
