// Joins the outcomes that two rounds gave for one file. A later round reads rewritten texts, but a report is about the originals.
import type { FileSite } from '../../engine/file-result.js';
import type { Site } from '../../engine/result.js';
import { type Location, locationText, relocated } from '../../syntax/location.js';
import { byName } from '../../syntax/memo.js';
import { needsOf } from '../../transforms/catalogue.js';
import { changesBetween, diffOf, linesOf } from '../diff.js';
import { decode } from '../files/encoding.js';
import { filesReliedOn } from '../writing/groups.js';
import type { Outcome } from './outcomes.js';

/** The outcomes of all rounds so far, by path, once the `latest` round is joined to those that were `settled` before it. */
export function joinedRounds(settled: ReadonlyMap<string, Outcome>, latest: readonly Outcome[]): Map<string, Outcome> {
  const changed = [...settled.values()].flatMap(({ path, output }) => (output ? path : []));
  const originalLine = originalLinesIn(settled);
  const joined = new Map(settled);
  for (const outcome of latest) {
    const earlier = settled.get(outcome.path);
    const next = { ...outcome, sites: outcome.sites.map((site) => placed(site, outcome.path, originalLine)) };
    joined.set(
      next.path,
      !earlier ? next : next.output ? merged(earlier, next, changed) : withNewReasons(earlier, next),
    );
  }
  return joined;
}

/** Nothing if the file has not changed up to that line. */
type OriginalLine = (place: Location) => number | undefined;

/** From a line of a file as `outcomes` left it, to the line that it came from. */
function originalLinesIn(outcomes: ReadonlyMap<string, Outcome>): OriginalLine {
  // A line that has only been indented anew is still the same line.
  const lines = (bytes: Uint8Array): string[] => linesOf(decode(Buffer.from(bytes)).text).map((line) => line.trim());
  const changesIn = byName((file) => {
    const { input, output } = outcomes.get(file) ?? {};
    return input && output ? changesBetween(lines(input), lines(output)) : [];
  });
  return ({ file, line }) => {
    const above = changesIn(file).findLast(({ newStart }) => newStart < line);
    if (!above) return undefined;
    const { oldStart, oldEnd, newStart, newEnd } = above;
    return line > newEnd ? line - newEnd + oldEnd : Math.min(oldStart + line - newStart, Math.max(oldEnd, 1));
  };
}

/** `site` of `file`, with its own line and those that it names as they are in the originals. */
function placed(site: FileSite, file: string, originalLine: OriginalLine): FileSite {
  const lineOf = (place: Location): number => originalLine(place) ?? place.line;
  const line = lineOf({ file, line: site.line });
  if (site.status !== 'skipped') return { ...site, line };
  const observer = site.observer && { ...site.observer, line: lineOf(site.observer) };
  const message = relocated(site.message, originalLine);
  return { ...site, line, message, ...(observer && { observer, evidence: locationText(observer) }) };
}

const blockersOf = ({ sites, blockers = [] }: Outcome): string[] => [
  ...new Set([...blockers, ...sites.flatMap(({ observer }) => observer?.file ?? [])]),
];

/** For a round that changed nothing in the file. What stopped a site before may be gone by now, and something else stops it. */
function withNewReasons(earlier: Outcome, next: Outcome): Outcome {
  const keyOf = ({ transform, line, column, status }: Site): string => `${transform} ${line} ${column} ${status}`;
  // The links of one chain may be sites that start at the same place.
  const later = byName((): FileSite[] => []);
  for (const site of next.sites) later(keyOf(site)).push(site);
  return {
    ...earlier,
    blockers: blockersOf(earlier),
    sites: earlier.sites.map((site) => later(keyOf(site)).shift() ?? site),
  };
}

/** For a round that changed the file. The result relies on the `changed` files that stood in its way. */
function merged(earlier: Outcome, next: Outcome, changed: readonly string[]): Outcome {
  const [input, output] = [Buffer.from(earlier.input ?? []), Buffer.from(next.output ?? [])];
  // A transform that skipped nothing on a line can now find there only the handler that the run added.
  const isReported = (site: Site): boolean =>
    site.status === 'rewritten' ||
    !earlier.sites.some(({ transform, line }) => needsOf(transform).findsNewSites && line === site.line) ||
    earlier.sites.some(({ transform, line }) => transform === site.transform && line === site.line);
  const blockers = blockersOf(earlier);
  const hasNewSite = next.sites.some(
    ({ status, transform }) => status === 'rewritten' && needsOf(transform).findsNewSites,
  );
  return {
    ...next,
    input,
    ...(next.diff !== undefined && diffOf(next.path, input, output)),
    sites: [...earlier.sites.filter(({ status }) => status === 'rewritten'), ...next.sites.filter(isReported)].sort(
      (a, b) => a.line - b.line || a.column - b.column,
    ),
    helperImport: next.helperImport ?? earlier.helperImport,
    warnings: [...new Set([earlier.warnings ?? [], next.warnings ?? []].flat())],
    reliances: undefined,
    restsOn: [
      ...filesReliedOn(earlier),
      ...filesReliedOn(next),
      ...changed.filter((file) => hasNewSite || blockers.includes(file)),
    ],
  };
}
