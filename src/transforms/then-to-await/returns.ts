// The `return` statements of a function that becomes async.
import { exitAfter } from '../../analysis/control-flow.js';
import type { Rewrite } from '../../engine/edits/rewrite.js';
import { type Path, spanOf } from '../../syntax/shapes.js';
import { nextLineStart } from '../../syntax/text.js';
import { operandOf } from './sinks.js';

/** Whether going on after `statement` leaves an async function with no value. */
export const endsFunction = (statement: Path): boolean =>
  exitAfter(statement, (result) => operandOf(result, 'resolve')?.length === 0) === 'return';

/** Deletes `statement`, a last `return` with nothing to give, and an `else` that holds nothing more. Says whether it could. */
export function dropReturn(statement: Path, rewrite: Rewrite): boolean {
  const { source, typing } = rewrite;
  const block = statement.inList ? (statement.parentPath ?? statement) : statement;
  const isAlone = !statement.inList || (!statement.sibling(-1) && !statement.sibling(1));
  // Without its own `else`, a nested `if` would take that of the one around it.
  const owner =
    isAlone && block.key === 'alternate' && block.find(({ key }) => key !== 'alternate')?.inList
      ? block.parentPath
      : undefined;
  const consequent = owner?.get('consequent');
  const start = consequent ? spanOf(consequent).end : source.endOfTokenBefore(spanOf(statement).start);
  const { end } = spanOf(block);
  if (
    typing.annotates ||
    (!consequent && !statement.sibling(-1)) ||
    source.commentsIn({ start, end: nextLineStart(source.text, end) }).length > 0
  )
    return false;
  if (consequent) rewrite.replace({ start, end }, '');
  else rewrite.removals.push(spanOf(statement));
  return true;
}
