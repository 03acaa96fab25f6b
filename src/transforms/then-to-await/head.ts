// The expression that starts a chain, as the first value to await.
import { isPlain } from '../../analysis/values/plain.js';
import type { Edit } from '../../printing/code.js';
import { original } from '../../printing/expressions.js';
import { isMember, spanOf, spineOf, type Path } from '../../syntax/shapes.js';
import type { Source } from '../../syntax/source.js';
import { operandOf, type Value } from './sinks.js';

/** The head is always awaited, so that the handlers still run later than the code around the chain. */
export function headValue(head: Path, source: Source): Value {
  const [wrapped] = operandOf(head, 'resolve') ?? [];
  const path = wrapped && !isPlain(wrapped) ? wrapped : head;
  return { expression: original(path, joiningEdits(path, source)), span: spanOf(head), needsAwait: true };
}

const MAX_JOINED_LENGTH = 72;

/** `api⏎.get(id)` was broken up for the sake of the links that followed; alone, it fits one line. */
function joiningEdits(head: Path, source: Source): Edit[] {
  const gaps = spineOf(head)
    .filter(isMember)
    .flatMap((member) => {
      const end = spanOf(member.get('property')).start - 1;
      const start = source.endOfTokenBefore(end);
      return source.text[end] === '.' && start < end ? [{ start, end, code: '' }] : [];
    });
  const joined = source
    .textOf(head)
    .replace(/\s+(\.?)/g, (gap, dot: string) => (dot && gap.includes('\n') ? dot : gap));
  return gaps.length === 1 &&
    !joined.includes('\n') &&
    joined.length <= MAX_JOINED_LENGTH &&
    source.commentsIn(spanOf(head)).length === 0
    ? gaps
    : [];
}
