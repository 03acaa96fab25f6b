// Deletes statements together with the lines that they leave empty.
import type { Span } from '../syntax/shapes.js';
import type { Source } from '../syntax/source.js';
import { endsLine, indentAt, lineStart, nextLineStart, startsLine } from '../syntax/text.js';
import type { Edit } from './code.js';

export function removalEdits(source: Source, statements: readonly Span[]): Edit[] {
  const { text } = source;
  const lines: Span[] = [];
  const parts: Span[] = [];
  for (const { start, end } of statements.toSorted((a, b) => a.start - b.start)) {
    if (!startsLine(text, start) || !endsLine(text, end)) {
      parts.push({ start, end: end + indentAt(text, end).length });
      continue;
    }
    const from = lineStart(text, start);
    const previous = lines.at(-1);
    const isAdjacent = previous !== undefined && text.slice(previous.end, from).trim() === '';
    if (isAdjacent) lines.pop();
    lines.push({ start: isAdjacent ? previous.start : from, end: nextLineStart(text, end) });
  }
  return [...parts, ...lines.map((span) => withSpareBlankLine(text, span))].map((span) => ({ ...span, code: '' }));
}

/** A blank line below goes too, if it would be left at the top of a block or under another. */
function withSpareBlankLine(text: string, { start, end }: Span): Span {
  const above = start === 0 ? '' : text.slice(lineStart(text, start - 1), start).trim();
  return (above === '' || above.endsWith('{')) && endsLine(text, end)
    ? { start, end: nextLineStart(text, end) }
    : { start, end };
}
