// The expression that starts a chain, as the first value to await.
import type { Chain } from '../../analysis/chains.js';
import { isPlain } from '../../analysis/kinds/plain.js';
import type { Rewrite } from '../../engine/edits/rewrite.js';
import { canStartSooner } from '../../engine/edits/start-sooner.js';
import type { Edit } from '../../printing/code.js';
import { original } from '../../printing/expressions.js';
import { isMember, type Path, spanOf, spineOf } from '../../syntax/shapes.js';
import type { Source } from '../../syntax/source.js';
import { operandOf, type Value, valueOf } from './sinks.js';

/** What a chain's first link gets, where that is not its head. `variable` holds the value, and a handler's parameter may take its name. */
export interface Start {
  readonly value: Value;
  readonly variable?: string;
}

/** The head is awaited, so that the handlers still run later than the code around the chain, unless nothing could notice. */
export function headValue({ head, links: [first], path }: Chain, rewrite: Rewrite, isConcurrent = false): Value {
  const operands = operandOf(head, 'resolve');
  const [wrapped] = operands ?? [];
  const onlyDefers = operands?.every(isPlain) && first?.method === 'then' && first.handlers.length === 1;
  if (onlyDefers && !isConcurrent && canStartSooner(path, rewrite)) return valueOf(wrapped, spanOf(head));
  const value = wrapped && !isPlain(wrapped) ? wrapped : head;
  return { expression: original(value, joiningEdits(value, rewrite.source)), span: spanOf(head), needsAwait: true };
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
