// A file's rewrite, cut into changes that are each right when accepted alone.
import type { Script } from '../syntax/components.js';
import type { Span } from '../syntax/shapes.js';
import { lineStart, nextLineStart } from '../syntax/text.js';
import type { Site, TransformResult } from './result.js';
import type { ScriptResult } from './script.js';

export interface Replacement extends Span {
  readonly text: string;
}

export interface Change {
  /** The changed function or top-level statement, in the original text. */
  readonly unit: Span;
  readonly sites: readonly Site[];
  /** The one replacement that makes this change alone. */
  readonly replacement: Replacement;
  /** It needs no edit outside its unit, nor in another file. */
  readonly isLocal: boolean;
}

/** The outermost units of the rewritten sites, in order. */
export function unitsOf(scripts: ReadonlyMap<Script, ScriptResult>): Span[] {
  const all = [...scripts]
    .flatMap(([{ start }, { found }]) =>
      found.flatMap(({ unit }) => (unit ? { start: unit.start + start, end: unit.end + start } : [])),
    )
    .sort((a, b) => a.start - b.start || b.end - a.end);
  const units: Span[] = [];
  for (const { start, end } of all) {
    const last = units.at(-1);
    if (last && start < last.end) units[units.length - 1] = { start: last.start, end: Math.max(last.end, end) };
    else units.push({ start, end });
  }
  return units;
}

/** `alone` is the result of a run on `unit` only. Nothing if that changes nothing. */
export function changeOf(text: string, unit: Span, alone: TransformResult): Change | undefined {
  if (alone.code === text) return undefined;
  const replacement = replacementBetween(text, alone.code);
  // A member's `async`, and a comment that moves to the end of the line, are next to its span.
  const isInside = replacement.start >= lineStart(text, unit.start) && replacement.end <= nextLineStart(text, unit.end);
  return {
    unit,
    replacement,
    sites: alone.sites.filter(({ status }) => status === 'rewritten'),
    isLocal: isInside && !alone.helperImport && !alone.reliances,
  };
}

/** The least that must be replaced, without parting a word, a surrogate pair or a CRLF. */
export function replacementBetween(before: string, after: string): Replacement {
  const shorter = Math.min(before.length, after.length);
  let [start, tail] = [0, 0];
  while (start < shorter && before[start] === after[start]) start++;
  while (start > 0 && /[\w\r\ud800-\udbff]/.test(before.charAt(start - 1))) start--;
  while (tail < shorter - start && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++;
  while (
    tail > 0 &&
    (/[\udc00-\udfff]/.test(before.charAt(before.length - tail)) || before.startsWith('\r\n', before.length - tail - 1))
  )
    tail--;
  return { start, end: before.length - tail, text: after.slice(start, after.length - tail) };
}
