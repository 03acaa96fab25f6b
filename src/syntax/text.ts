// Lines and offsets in plain text.

export const lineStart = (text: string, at: number): number => (at === 0 ? 0 : text.lastIndexOf('\n', at - 1) + 1);

/** The offset just past the line end that follows `at`. */
export const nextLineStart = (text: string, at: number): number => text.indexOf('\n', at) + 1 || text.length;

const isSpace = (code: number): boolean => code === 32 || code === 9;

/** The offset where the run of spaces and tabs that starts at `at` ends. */
export function skipSpaces(text: string, at: number): number {
  let end = at;
  while (end < text.length && isSpace(text.charCodeAt(end))) end++;
  return end;
}

export const indentAt = (text: string, at: number): string => text.slice(at, skipSpaces(text, at));

/** The offset where the run of spaces and tabs that ends at `at` starts. */
export function skipSpacesBack(text: string, at: number): number {
  let start = at;
  while (start > 0 && isSpace(text.charCodeAt(start - 1))) start--;
  return start;
}

export function startsLine(text: string, at: number): boolean {
  const start = skipSpacesBack(text, at);
  return start === 0 || text[start - 1] === '\n';
}

export const endsLine = (text: string, at: number): boolean =>
  /^[\r\n]?$/.test(text.charAt(at + indentAt(text, at).length));

export const isOneLine = (text: string, start: number, end: number): boolean => !text.slice(start, end).includes('\n');

/** Whether an empty line stands right above the code that starts at `at`. */
export function hasBlankLineAbove(text: string, at: number): boolean {
  const start = text[at - 1] === ';' ? at - 1 : at;
  if (!startsLine(text, start)) return false;
  const above = skipSpacesBack(text, start) - 1;
  return above > 0 && startsLine(text, text[above - 1] === '\r' ? above - 1 : above);
}

const TRIVIUM = /\s+|\/\/.*|\/\*[^]*?\*\//y;

/** The offset of the first token at or after `at`. */
export function skipTrivia(text: string, at: number): number {
  for (let position = skipSpaces(text, at); ; position = TRIVIUM.lastIndex) {
    const code = position < text.length ? text.charCodeAt(position) : 0;
    // Most often it is a printable character other than a slash.
    if (code > 32 && code < 127 && code !== 47) return position;
    TRIVIUM.lastIndex = position;
    if (!TRIVIUM.test(text)) return position;
  }
}

/** The line end in use at `at`. */
export function lineEndAt(text: string, at: number): string {
  const next = text.indexOf('\n', at);
  return text[(next < 0 ? text.lastIndexOf('\n') : next) - 1] === '\r' ? '\r\n' : '\n';
}

/** A statement that starts with one of these continues the line before it, unless that ends in a semicolon. */
export const continuesLine = (character: string): boolean => /^[([`+\-/<]/.test(character);

/** How many of the sorted `items` have an offset below `at`. */
export function countBelow<T>(items: readonly T[], at: number, offsetOf: (item: T) => number): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    const item = items[middle];
    if (item !== undefined && offsetOf(item) < at) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The first index below `length` at which `test` holds, for a test that then goes on to hold; or else `length`. */
export function firstWhere(length: number, test: (index: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

export interface Position {
  readonly line: number;
  readonly column: number;
}

/** Turns offsets in `text` into lines and columns that start at 1. */
export function positionsIn(text: string): (at: number) => Position {
  const starts = [text.startsWith('\ufeff') ? 1 : 0];
  for (const end = /\r\n?|\n/g; end.test(text);) starts.push(end.lastIndex);
  return (at) => {
    const line = Math.max(
      1,
      countBelow(starts, at + 1, (start) => start),
    );
    return { line, column: at - (starts[line - 1] ?? 0) + 1 };
  };
}

/** An ASCII letter, a digit, `_` or `$`. */
export const isWordCode = (code: number): boolean =>
  (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95 || code === 36 || (code >= 48 && code <= 57);

/** Whether `at` lies between two characters of one word. */
const isInWord = (text: string, at: number): boolean =>
  at > 0 && at < text.length && isWordCode(text.charCodeAt(at - 1)) && isWordCode(text.charCodeAt(at));

/** The first place from `from` on where `word` is no part of a longer word, or -1. */
export function findWord(text: string, word: string, from = 0): number {
  let at = word === '' ? -1 : text.indexOf(word, from);
  while (at >= 0 && (isInWord(text, at) || isInWord(text, at + word.length))) at = text.indexOf(word, at + 1);
  return at;
}

/** The offsets of each run of ASCII letters, digits, `_` and `$`. */
export function wordsIn(text: string): Map<string, number[]> {
  const words = new Map<string, number[]>();
  for (const { 0: word, index } of text.matchAll(/[\w$]+/g))
    if (!words.get(word)?.push(index)) words.set(word, [index]);
  return words;
}
