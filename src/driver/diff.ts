// Line differences, as ranges and as a unified diff that `git apply` takes.
import { diffArrays } from 'diff/lib/diff/array.js';
import { isUtf8 } from 'node:buffer';
import { decode } from './files/encoding.js';

/** The old lines from `oldStart` up to `oldEnd` became the new ones from `newStart` up to `newEnd`. All count from 0. */
export interface Change {
  readonly oldStart: number;
  readonly oldEnd: number;
  readonly newStart: number;
  readonly newEnd: number;
}

/** Each line keeps its line end. */
export const linesOf = (text: string): string[] => text.match(/[^\n]+\n?|\n/g) ?? [];

interface Line {
  readonly text: string;
  readonly index: number;
}

export function changesBetween(before: readonly string[], after: readonly string[]): Change[] {
  // A line that the other side lacks cannot match. Leaving those out keeps a file with thousands of changes quick.
  const shared = (lines: readonly string[], others: ReadonlySet<string>): Line[] =>
    lines.map((text, index) => ({ text, index })).filter(({ text }) => others.has(text));
  const matches = matchLines(shared(before, new Set(after)), shared(after, new Set(before)));
  const changes: Change[] = [];
  let [oldStart, newStart] = [0, 0];
  for (const [oldEnd, newEnd] of [...matches, [before.length, after.length] as const]) {
    if (oldEnd > oldStart || newEnd > newStart) changes.push({ oldStart, oldEnd, newStart, newEnd });
    [oldStart, newStart] = [oldEnd + 1, newEnd + 1];
  }
  return changes;
}

/** The cost of a diff grows with the square of its edits, so beyond this many the texts are compared in halves. */
const MAX_EDITS = 600;

function matchLines(before: readonly Line[], after: readonly Line[]): (readonly [number, number])[] {
  const parts = diffArrays(
    before.map(({ text }) => text),
    after.map(({ text }) => text),
    { maxEditLength: MAX_EDITS },
  );
  if (!parts) {
    const [a, b] = [before.length >> 1, after.length >> 1];
    return [...matchLines(before.slice(0, a), after.slice(0, b)), ...matchLines(before.slice(a), after.slice(b))];
  }
  const matches: [number, number][] = [];
  let [a, b] = [0, 0];
  for (const { added, removed, count } of parts) {
    for (let i = 0; !added && !removed && i < count; i++)
      matches.push([before[a + i]?.index ?? 0, after[b + i]?.index ?? 0]);
    if (!added) a += count;
    if (!removed) b += count;
  }
  return matches;
}

const CONTEXT = 3;

/** The hunks that turn `before` into `after`, without a file header. */
export function hunks(before: string, after: string): string {
  const [old, updated] = [linesOf(before), linesOf(after)];
  const groups: Change[][] = [];
  for (const change of changesBetween(old, updated)) {
    const group = groups.at(-1);
    if (group && change.oldStart - (group.at(-1)?.oldEnd ?? 0) <= 2 * CONTEXT) group.push(change);
    else groups.push([change]);
  }
  return groups.map((group) => hunk(group, old, updated)).join('');
}

function hunk(changes: readonly Change[], old: readonly string[], updated: readonly string[]): string {
  const [first, last] = [changes[0], changes.at(-1)];
  if (!first || !last) return '';
  const [above, below] = [Math.min(CONTEXT, first.oldStart), Math.min(CONTEXT, old.length - last.oldEnd)];
  const marked = (mark: string, lines: readonly string[]): string =>
    lines.map((line) => `${mark}${line}${line.endsWith('\n') ? '' : '\n\\ No newline at end of file\n'}`).join('');
  const range = (start: number, end: number): string =>
    `${start - above + (end + below > start - above ? 1 : 0)},${end + below - start + above}`;
  const body = changes.map(
    ({ oldStart, oldEnd, newStart, newEnd }, index) =>
      marked(' ', old.slice(changes[index - 1]?.oldEnd ?? oldStart - above, oldStart)) +
      marked('-', old.slice(oldStart, oldEnd)) +
      marked('+', updated.slice(newStart, newEnd)),
  );
  return `@@ -${range(first.oldStart, last.oldEnd)} +${range(first.newStart, last.newEnd)} @@\n${body.join('')}${marked(' ', old.slice(last.oldEnd, last.oldEnd + below))}`;
}

/** Without a `diff --git` line, `git apply` reads the paths from the folder that it runs in. */
export const header = (path: string, isNew: boolean): string =>
  `--- ${isNew ? '/dev/null' : quoted(`a/${path}`)}\n+++ ${quoted(`b/${path}`)}\n`;

function quoted(name: string): string {
  const escaped = name
    .replace(/["\\]/g, '\\$&')
    .replace(/\p{Cc}/gu, (character) =>
      [...Buffer.from(character)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join(''),
    );
  return escaped !== name ? `"${escaped}"` : name.includes(' ') ? `${name}\t` : name;
}

/** `rawDiff` is the diff in the file's own bytes, if those are not UTF-8. */
export function diffOf(path: string, input: Buffer, output: Buffer): { diff: string; rawDiff: Buffer | undefined } {
  const top = header(path, false);
  const rawDiff = isUtf8(input)
    ? undefined
    : Buffer.concat([
        Buffer.from(top),
        Buffer.from(hunks(input.toString('latin1'), output.toString('latin1')), 'latin1'),
      ]);
  return { diff: top + hunks(decode(input).text, decode(output).text), rawDiff };
}
