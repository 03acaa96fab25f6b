// Finds the sites that two builds treat differently.
import { structuredPatch } from 'diff';

const hunksOf = (from, to) => structuredPatch('', '', from, to, '', '', { context: 0 }).hunks;

const verdictOf = ({ status, reason }) => (reason ? `${status} (${reason})` : status);

const placeOf = ({ path, line, column, transform }) => `${path}:${line}:${column} ${transform}`;

/** A transform can make several sites of one, so a place can have several verdicts. */
function verdictsByPlace(sites) {
  const places = new Map();
  for (const site of sites) places.set(placeOf(site), [...(places.get(placeOf(site)) ?? []), verdictOf(site)]);
  return (place) => places.get(place)?.sort().join(', ') ?? 'no site';
}

/** Where `line` of a rewritten text was, given the hunks that made that text. */
function originalLine(line, hunks) {
  const hunk = hunks.findLast(({ newStart }) => newStart <= line);
  if (!hunk) return line;
  const pastEnd = line - hunk.newStart - hunk.newLines;
  return pastEnd < 0 ? hunk.oldStart : hunk.oldStart + hunk.oldLines + pastEnd;
}

/** The lines in which two outputs for a file differ, each hunk under the place of the nearest site. */
function* outputDifferences(path, sites, original, before, after) {
  if (before === after) return;
  const made = hunksOf(original, before);
  for (const hunk of hunksOf(before, after)) {
    const line = originalLine(hunk.oldStart, made);
    const [nearest] = sites.toSorted((a, b) => Math.abs(a.line - line) - Math.abs(b.line - line));
    yield [nearest ? placeOf(nearest) : path, hunk.lines];
  }
}

/** Compares two results of `rewrite`. `readOriginal` gives the text of a file that neither has touched. */
export function compare(before, after, readOriginal) {
  const sites = [...before.sites, ...after.sites];
  const lines = new Map();
  for (const path of Object.keys({ ...before.texts, ...after.texts })) {
    const original = readOriginal(path);
    const rewritten = sites.filter((site) => site.path === path && site.status === 'rewritten');
    const outputs = [before, after].map(({ texts }) => texts[path] ?? original);
    for (const [place, more] of outputDifferences(path, rewritten, original, ...outputs))
      lines.set(place, [...(lines.get(place) ?? []), ...more]);
  }
  const [was, is] = [verdictsByPlace(before.sites), verdictsByPlace(after.sites)];
  return [...new Set([...sites.map(placeOf), ...lines.keys()])]
    .map((place) => ({ place, before: was(place), after: is(place), lines: lines.get(place) ?? [] }))
    .filter((site) => site.before !== site.after || site.lines.length > 0)
    .sort((a, b) => a.place.localeCompare(b.place, 'en', { numeric: true }));
}
