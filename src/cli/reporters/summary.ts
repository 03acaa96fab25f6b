// The last lines on stderr: what happened, and what to do next.
import type { RunReport } from '../../driver/collector.js';
import { colorsFor, counted, printable } from '../../driver/messages.js';
import { isAllowable, REASONS } from '../../engine/reasons.js';
import { countByReason, headline, skippedSites } from './run-report.js';

export function summary(report: RunReport, seconds: number): string {
  const { bold, dim, red } = colorsFor(process.stderr);
  const { skipped, failed } = report.totals;
  const counts = countByReason(skippedSites(report).map(({ reason }) => reason));
  const offersExtract = skippedSites(report).some(({ isExtractable }) => isExtractable);
  const open = new Set(skippedSites(report).flatMap(({ reason, evidence }) => (evidence ? [] : reason)));
  const allowed = countByReason(
    report.files.flatMap(({ sites }) => sites.flatMap((site) => (site.status === 'rewritten' && site.allowed) || [])),
  );
  const [countWidth, reasonWidth] = [
    String(counts[0]?.[1]).length,
    Math.max(0, ...counts.map(([reason]) => reason.length)),
  ];
  return [
    `${bold(headline(report))} (${seconds.toFixed(1)} s).${skipped > 0 ? ` Skipped ${skipped}:` : ''}`,
    ...counts.map(
      ([reason, count]) =>
        `  ${String(count).padStart(countWidth)}  ${reason.padEnd(reasonWidth)}  ${REASONS[reason].summary}${isAllowable(reason) && open.has(reason) ? dim(`  (--allow ${reason})`) : ''}`,
    ),
    ...blockers(report),
    ...(offersExtract ? ['With --extract, chains that cannot be awaited in place move into async functions.'] : []),
    ...(skipped > 0
      ? [
          report.flags.showSkipped
            ? 'For a remedy, run: awaitshift explain <reason>'
            : 'List them with --show-skipped, or run: awaitshift explain <reason>',
        ]
      : []),
    ...(allowed.length > 0
      ? [`Rewritten because you allowed it: ${allowed.map(([reason, count]) => `${count} ${reason}`).join(', ')}.`]
      : []),
    ...(failed > 0 ? [red(`${counted(failed, 'file')} failed; see the errors above.`)] : []),
  ].join('\n');
}

const MAX_BLOCKERS = 3;

/** The places that block several sites each. Mending one of them frees the most. */
function blockers(report: RunReport): string[] {
  const counts = new Map<string, number>();
  for (const { evidence } of skippedSites(report)) if (evidence) counts.set(evidence, (counts.get(evidence) ?? 0) + 1);
  const top = [...counts]
    .filter(([, count]) => count > 1)
    .sort((a, b) => b[1] - a[1])
    .slice(0, MAX_BLOCKERS);
  return top.length === 0
    ? []
    : [`The code that blocks most sites: ${top.map(([place, count]) => `${printable(place)} (${count})`).join(', ')}.`];
}
