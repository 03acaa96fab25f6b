// The report for scripts.
import { jsonReport, type RunReport } from '../../driver/collector.js';

export const json = (report: RunReport): string => `${JSON.stringify(jsonReport(report), null, 2)}\n`;
