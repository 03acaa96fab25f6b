// The report for scripts. docs/json.md describes it; fields may be added, never changed.
import type { JsonReport } from '../../engine/result.js';
import { located } from '../failure.js';
import type { RunReport } from './run-report.js';

export function jsonReport({ files, totals, flags }: RunReport): JsonReport {
  const entries = files.map(({ path, changed, failure, diff, sites }) => ({
    path,
    changed,
    error: failure ? located(path, failure) : null,
    ...(flags.dryRun && { diff: diff ?? '' }),
    sites,
  }));
  return { version: 1, files: entries, summary: totals };
}

export const json = (report: RunReport): string => `${JSON.stringify(jsonReport(report), null, 2)}\n`;
