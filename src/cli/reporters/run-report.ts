// What every reporter is given.
import type { Change } from '../../engine/changes.js';
import type { Reason } from '../../engine/reasons.js';
import type { Site, Totals } from '../../engine/result.js';
import type { Position } from '../../syntax/text.js';
import type { Failure } from '../failure.js';
import { relativePath, workingFolder } from '../files/paths.js';
import { repositoryOf } from '../git/git.js';
import type { Flags, RunRequest } from '../request.js';
import { counted } from '../terminal.js';

export interface FileReport {
  readonly path: string;
  readonly changed: boolean;
  readonly sites: readonly Site[];
  readonly failure: Failure | undefined;
  readonly diff: string | undefined;
  /** For the formats that make suggestions: the changes, and the text that they apply to. */
  readonly changes?: readonly Change[];
  readonly text?: string;
  /** For a person, after a write: where a position of the old file is now. */
  readonly move?: (position: Position) => Position;
}

export interface RunReport {
  readonly request: RunRequest;
  readonly flags: Flags;
  /** Those with a site, a change or an error, in path order. */
  readonly files: readonly FileReport[];
  readonly totals: Totals;
}

export type Reporter = (report: RunReport) => string;

export function totalsOf(reports: readonly FileReport[], files: number): Totals {
  const sites = reports.flatMap((file) => file.sites);
  const rewritten = sites.filter(({ status }) => status === 'rewritten').length;
  const [changed, failed] = [
    reports.filter((file) => file.changed).length,
    reports.filter((file) => file.failure).length,
  ];
  return { files, changed, failed, rewritten, skipped: sites.length - rewritten };
}

export type SkippedSite = Site & { readonly status: 'skipped'; readonly path: string };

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
