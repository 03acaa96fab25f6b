// The parts of a file in which comments turn a rule off.
import type { Span } from '../syntax/shapes.js';
import { lineStart, nextLineStart } from '../syntax/text.js';

export interface LintComment {
  readonly value: string;
  readonly range?: readonly [number, number];
}

const DIRECTIVE = /^eslint-(disable-next-line|disable-line|disable|enable)(?:\s|$)/;

/** In order of their starts. They may overlap. */
export function disabledSpans(text: string, comments: readonly LintComment[], rule: string): Span[] {
  const spans: Span[] = [];
  let since: number | undefined;
  for (const { value, range: [start, end] = [0, 0] } of comments) {
    const [directive = ''] = value.trim().split(/\s--/);
    const [prefix = '', kind] = DIRECTIVE.exec(directive) ?? [];
    const rules = directive.slice(prefix.length).match(/[^\s,'"]+/g);
    if (!kind || (rules && !rules.includes(rule))) continue;
    const line = kind === 'disable-line' ? lineStart(text, start) : nextLineStart(text, end);
    if (kind.endsWith('line')) spans.push({ start: line, end: nextLineStart(text, line) });
    else if (kind === 'disable') since ??= start;
    else if (since !== undefined) {
      spans.push({ start: since, end });
      since = undefined;
    }
  }
  return [...spans, ...(since === undefined ? [] : [{ start: since, end: text.length }])].sort(
    (a, b) => a.start - b.start,
  );
}

/** The rest of a text of `length`. */
export function spansBetween(spans: readonly Span[], length: number): Span[] {
  let at = 0;
  return [...spans, { start: length, end: length }].flatMap(({ start, end }) => {
    const gap = start > at ? [{ start: at, end: start }] : [];
    at = Math.max(at, end);
    return gap;
  });
}
