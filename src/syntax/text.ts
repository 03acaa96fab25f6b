// Lines and offsets in plain text.

export const lineStart = (text: string, at: number): number => (at === 0 ? 0 : text.lastIndexOf('\n', at - 1) + 1);

/** The offset just past the line end that follows `at`. */
export const nextLineStart = (text: string, at: number): number => text.indexOf('\n', at) + 1 || text.length;

function matchAt(pattern: RegExp, text: string, at: number): string {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0] ?? '';
}

const INDENT = /[ \t]*/y;
export const indentAt = (text: string, at: number): string => matchAt(INDENT, text, at);

/** The offset where the run of spaces and tabs that ends at `at` starts. */
function skipSpacesBack(text: string, at: number): number {
  let start = at;
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start--;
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
  let position = at;
  for (let trivium = matchAt(TRIVIUM, text, position); trivium; trivium = matchAt(TRIVIUM, text, position))
    position += trivium.length;
  return position;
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

export interface Position {
  readonly line: number;
  readonly column: number;
}

/** Turns offsets in `text` into lines and columns that start at 1. */
export function positionsIn(text: string): (at: number) => Position {
  const starts = [
    text.startsWith('\ufeff') ? 1 : 0,
    ...Array.from(text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length),
  ];
  return (at) => {
    const line = Math.max(
      1,
      countBelow(starts, at + 1, (start) => start),
    );
    return { line, column: at - (starts[line - 1] ?? 0) + 1 };
  };
}

/** The offsets of each run of ASCII letters, digits, `_` and `$`. */
export function wordsIn(text: string): Map<string, number[]> {
  const words = new Map<string, number[]>();
  for (const { 0: word, index } of text.matchAll(/[\w$]+/g))
    if (!words.get(word)?.push(index)) words.set(word, [index]);
  return words;
}
