// Collects the outcomes of a run into a report.
import type { Change } from '../engine/changes.js';
import { publicSite, type FileSite } from '../engine/file-result.js';
import type { JsonReport, Totals } from '../engine/result.js';
import { once } from '../syntax/once.js';
import type { Position } from '../syntax/text.js';
import { located, type Failure } from './failure.js';
import { decode } from './files/encoding.js';
import { byPath } from './files/paths.js';
import { newPositions } from './new-positions.js';
import type { Flags, RunRequest } from './request.js';
import type { Outcome } from './scheduling/outcomes.js';

export interface FileReport {
  readonly path: string;
  readonly changed: boolean;
  readonly sites: readonly FileSite[];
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

function totalsOf(reports: readonly FileReport[], files: number): Totals {
  const sites = reports.flatMap((file) => file.sites);
  const rewritten = sites.filter(({ status }) => status === 'rewritten').length;
  const [changed, failed] = [
    reports.filter((file) => file.changed).length,
    reports.filter((file) => file.failure).length,
  ];
  return { files, changed, failed, rewritten, skipped: sites.length - rewritten };
}

export class Collector {
  private readonly files: FileReport[] = [];
  private importsHelper = false;

  constructor(
    protected readonly request: RunRequest,
    private readonly fileCount: number,
  ) {}

  add({ path, sites, failure, output, diff, helperImport, changes, input }: Outcome): void {
    this.importsHelper ||= helperImport !== undefined;
    const { format, dryRun, check, stdinFilepath } = this.request.flags;
    const isWritten = format === 'pretty' && !dryRun && !check && stdinFilepath === undefined;
    const mover =
      isWritten && input && output
        ? once(() => newPositions(decode(input).text, decode(Buffer.from(output)).text))
        : undefined;
    if (output || failure || sites.length > 0)
      this.files.push({
        path,
        sites,
        failure,
        changed: output !== undefined,
        diff,
        changes,
        move: mover && ((position) => mover()(position)),
        text: changes && input && decode(input).text,
      });
  }

  /** `helper` is the helper file, if the run had to make one. */
  complete(helper: Outcome | undefined): RunReport {
    const { request, files } = this;
    const newFile = this.importsHelper ? helper : undefined;
    if (newFile) this.add(newFile);
    return {
      request,
      flags: request.flags,
      files: files.sort(byPath),
      totals: totalsOf(files, this.fileCount + (newFile ? 1 : 0)),
    };
  }
}

/** The report for scripts. docs/json.md describes it; fields may be added, never changed. */
export function jsonReport({ files, totals, flags }: RunReport): JsonReport {
  const entries = files.map(({ path, changed, failure, diff, sites }) => ({
    path,
    changed,
    error: failure ? located(path, failure) : null,
    ...(flags.dryRun && { diff: diff ?? '' }),
    sites: sites.map(publicSite),
  }));
  return { version: 1, files: entries, summary: totals };
}
