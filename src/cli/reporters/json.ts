// The report for scripts. docs/json.md describes it; fields may be added, never changed.
import { located } from '../failure.js';
import type { RunReport } from './run-report.js';

export function json({ files, totals, flags }: RunReport): string {
  const entries = files.map(({ path, changed, failure, diff, sites }) => ({
    path,
    changed,
    error: failure ? located(path, failure) : null,
    diff: flags.dryRun ? (diff ?? '') : undefined,
    sites,
  }));
  return `${JSON.stringify({ version: 1, files: entries, summary: totals }, null, 2)}\n`;
}
