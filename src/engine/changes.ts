// A file's rewrite, cut into changes that another tool may apply in any combination.
//
// They are pieces of one result, so two of them never declare the same name.
import { hull, type Span } from '../syntax/shapes.js';
import { firstWhere, lineStart, nextLineStart, positionsIn } from '../syntax/text.js';
import type { Transformed } from './draft.js';
import type { FileResult } from './file-result.js';
import type { Site } from './result.js';
import type { Found, ScriptResult } from './script.js';

export interface Replacement extends Span {
  readonly text: string;
}

export interface Change {
  /** The lines of the changed function or top-level statement, in the original text. */
  readonly unit: Span;
  readonly sites: readonly Site[];
  /** The one replacement that makes this change. Those that share a new helper or import overlap there, so a tool takes only one. */
  readonly replacement: Replacement;
  /**
   * - `local`: it needs no edit outside its unit.
   * - `wide`: its replacement also reaches the helper or import that it needs.
   * - `dependent`: it is right only along with other changes, in this file or another.
   */
  readonly reach: 'local' | 'wide' | 'dependent';
  readonly isTopLevel: boolean;
}

/** `rerun` gives the new text with only one unit rewritten. It is asked only where a rewrite may lean on another. */
export function changesOf(text: string, { result, scripts }: Transformed, rerun: (unit: Span) => string): Change[] {
  const positionOf = positionsIn(text);
  return [...scripts]
    .sort(([a], [b]) => a.start - b.start)
    .flatMap(([script, own]) => {
      const pieces = piecesOf(text.slice(script.start, script.end), own);
      const placed = <S extends Span>(span: S): S => ({
        ...span,
        start: span.start + script.start,
        end: span.end + script.start,
      });
      // A helper that is put in right above a unit is a part of that one's piece.
      const shared = pieces.filter(
        ({ start, end, found }) => found.length === 0 || own.provisions.some((at) => start <= at && at < end),
      );
      return pieces
        .filter(({ found }) => found.length > 0)
        .map((piece): Change => {
          const { start, end, found } = placed(piece);
          const needsMore = found.some(({ made }) => made?.needsMore);
          const replacement = combined(text, [...new Set(needsMore ? [piece, ...shared] : [piece])].map(placed));
          const needsOtherFile = needsMore && (!!result.helperImport || !!result.reliances);
          const mayLean =
            found.every(({ made }) => made?.isLate) || found.some(({ transform }) => transform !== found[0]?.transform);
          const isAlone = !mayLean || rerun({ start, end }) === applied(text, replacement);
          return {
            unit: { start, end },
            sites: found
              .toSorted((a, b) => a.span.start - b.span.start)
              .map(({ transform, span, verdict }) => ({
                transform,
                ...positionOf(script.start + span.start),
                ...verdict,
              })),
            replacement,
            reach:
              !isAlone || (needsMore && result.reliances)
                ? 'dependent'
                : needsOtherFile || (needsMore && shared.some((other) => other !== piece))
                  ? 'wide'
                  : 'local',
            isTopLevel: found.some(({ made }) => made?.isTopLevel),
          };
        });
    });
}

/** All of `result` as one change, for a transform that does not say where its sites are. */
export const wholeChange = (text: string, { code, sites, helperImport, reliances }: FileResult): Change[] =>
  code === text
    ? []
    : [
        {
          unit: { start: 0, end: text.length },
          sites: sites.filter(({ status }) => status === 'rewritten'),
          replacement: replacementBetween(text, code),
          reach: reliances ? 'dependent' : helperImport ? 'wide' : 'local',
          isTopLevel: true,
        },
      ];

export const applied = (text: string, { start, end, text: code }: Replacement): string =>
  text.slice(0, start) + code + text.slice(end);

/** A part of a script with its new text. One with no sites is a helper or import that several may need. */
interface Piece extends Replacement {
  readonly found: readonly Found[];
}

/** The parts of `before` that differ in the result. Cuts are at line ends, since a comment may move to the end of its line. */
function piecesOf(before: string, { text: after, found, origins }: ScriptResult): Piece[] {
  const lines = before.includes('\n') ? before : before.replaceAll('\r', '\n');
  const units: { start: number; end: number; found: Found[] }[] = [];
  for (const site of found
    .filter(({ made }) => made)
    .sort((a, b) => (a.made?.unit.start ?? 0) - (b.made?.unit.start ?? 0))) {
    const unit = site.made?.unit ?? site.span;
    const [start, end, last] = [lineStart(lines, unit.start), nextLineStart(lines, unit.end - 1), units.at(-1)];
    if (last && start < last.end) {
      last.end = Math.max(last.end, end);
      last.found.push(site);
    } else units.push({ start, end, found: [site] });
  }
  const parts = [...units, { start: before.length, end: before.length, found: [] }].flatMap((unit, index) => [
    { start: units[index - 1]?.end ?? 0, end: unit.start, found: [] },
    unit,
  ]);
  const cutAt = (at: number): number =>
    firstWhere(after.length, (position) => origins({ start: position, end: position + 1 }).start >= at);
  let from = 0;
  return parts.flatMap((part, index) => {
    const to = index >= parts.length - 2 ? after.length : cutAt(part.end);
    const code = after.slice(from, to);
    from = to;
    return code === before.slice(part.start, part.end) ? [] : { ...part, text: code };
  });
}

function combined(text: string, pieces: readonly Replacement[]): Replacement {
  const { start, end } = pieces.reduce<Span>(hull, pieces[0] ?? { start: 0, end: 0 });
  const code = pieces
    .toSorted((a, b) => b.start - a.start || b.end - a.end)
    .reduce(
      (whole, piece) => applied(whole, { ...piece, start: piece.start - start, end: piece.end - start }),
      text.slice(start, end),
    );
  const least = replacementBetween(text.slice(start, end), code);
  return { ...least, start: start + least.start, end: start + least.end };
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
