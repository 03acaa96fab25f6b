// Joins the outcomes that two rounds gave for one file.
import type { FileSite } from '../../engine/file-result.js';
import type { Site } from '../../engine/result.js';
import { needsOf } from '../../transforms/catalogue.js';
import { changesBetween, diffOf, linesOf } from '../diff.js';
import { decode } from '../files/encoding.js';
import { filesReliedOn } from '../writing/groups.js';
import type { Outcome } from './outcomes.js';
/** The outcome of both rounds, told in terms of the original file. It relies on the `changed` files that stood in its way. */
export function merged(earlier: Outcome, next: Outcome, changed: readonly string[]): Outcome {
  const [input, between, output] = [
    Buffer.from(earlier.input ?? []),
    Buffer.from(next.input ?? []),
    Buffer.from(next.output ?? []),
  ];
  const changes = changesBetween(linesOf(decode(input).text), linesOf(decode(between).text));
  const placed = (site: FileSite): FileSite => {
    const above = changes.findLast(({ newStart }) => newStart < site.line);
    if (!above) return site;
    const { oldStart, oldEnd, newStart, newEnd } = above;
    const line =
      site.line > newEnd ? site.line - newEnd + oldEnd : Math.min(oldStart + site.line - newStart, Math.max(oldEnd, 1));
    return { ...site, line };
  };
  // A transform that skipped nothing on a line can now find there only the handler that the run added.
  const isReported = (site: Site): boolean =>
    site.status === 'rewritten' ||
    !earlier.sites.some(({ transform, line }) => needsOf(transform).findsNewSites && line === site.line) ||
    earlier.sites.some(({ transform, line }) => transform === site.transform && line === site.line);
  const blockers = earlier.sites.flatMap(({ observer }) => observer?.file ?? []);
  const hasNewSite = next.sites.some(
    ({ status, transform }) => status === 'rewritten' && needsOf(transform).findsNewSites,
  );
  return {
    ...next,
    input,
    ...(next.diff !== undefined && diffOf(next.path, input, output)),
    sites: [
      ...earlier.sites.filter(({ status }) => status === 'rewritten'),
      ...next.sites.map(placed).filter(isReported),
    ].sort((a, b) => a.line - b.line || a.column - b.column),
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
