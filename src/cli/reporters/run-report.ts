// What every reporter is given.
import type { RunReport } from '../../driver/collector.js';
import { relativePath, workingFolder } from '../../driver/files/paths.js';
import { repositoryOf } from '../../driver/git/git.js';
import { counted } from '../../driver/messages.js';
import type { FileSite } from '../../engine/file-result.js';
import type { Reason } from '../../engine/reasons.js';

export type Reporter = (report: RunReport) => string;

export type SkippedSite = FileSite & { readonly status: 'skipped'; readonly path: string };

export const skippedSites = ({ files }: RunReport): SkippedSite[] =>
  files.flatMap(({ path, sites }) => sites.flatMap((site) => (site.status === 'skipped' ? [{ ...site, path }] : [])));

/** The commonest first. */
export function countByReason(reasons: readonly Reason[]): [Reason, number][] {
  const counts = new Map<Reason, number>();
  for (const reason of reasons.toSorted()) counts.set(reason, (counts.get(reason) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]);
}

export const isPreview = ({ flags }: RunReport): boolean => flags.dryRun === true || flags.check === true;

/** `Rewrote 214 sites in 57 of 312 files` */
export function headline(report: RunReport): string {
  const { rewritten, changed, files } = report.totals;
  return `${isPreview(report) ? 'Would rewrite' : 'Rewrote'} ${counted(rewritten, 'site')} in ${changed} of ${counted(files, 'file')}`;
}

/** `Skipped 31. 2 files failed.` */
export function shortfall({ totals: { skipped, failed } }: RunReport): string {
  return `${skipped > 0 ? ` Skipped ${skipped}.` : ''}${failed > 0 ? ` ${counted(failed, 'file')} failed.` : ''}`;
}

/** ` in web/`, for a run that started below the top of its repository. */
export function workingPlace(): string {
  const folder = relativePath(workingFolder(), repositoryOf(workingFolder()));
  return folder && ` in ${folder}/`;
}
