// The public API.
import { FileRun, ownStep } from './driver/work/steps.js';
import { OptionError } from './engine/errors.js';
import { publicSite } from './engine/file-result.js';
import { checkKinds, checkKindsStrictly, settingsFrom, type FileOptions, type Options } from './engine/options.js';
import type { JsonReport, TransformResult } from './engine/result.js';
import { transformNames, type TransformName } from './transforms/catalogue.js';

export { OptionError, SourceError } from './engine/errors.js';
export type { LineRange } from './engine/options.js';
export type { AllowableReason, Reason } from './engine/reasons.js';
export type { JsonReport, Site, TransformResult } from './engine/result.js';
export type { TransformName };

export interface TransformOptions extends Options {
  /** They run in this order. */
  readonly transforms: readonly TransformName[];
}

/**
 * Rewrites `source` and says what became of each site. Reads and writes no file.
 * @throws {SourceError} if `source` does not parse.
 * @throws {OptionError} if an option has a wrong value. An unknown one is among the `warnings`.
 */
export function transformSource(source: string, options: TransformOptions): TransformResult {
  if (typeof source !== 'string') throw new OptionError("The source must be a string: read the file with 'utf8'.");
  const warnings = checkKinds(options, { transforms: 'array' });
  const steps = transformNames(options.transforms).map(ownStep);
  const { reliances: _none, ...result } = new FileRun(source, settingsFrom(options)).applySync(steps).result;
  const all = [...warnings, ...(result.warnings ?? [])];
  return { ...result, sites: result.sites.map(publicSite), ...(all.length > 0 && { warnings: all }) };
}

export interface TransformFilesOptions extends Omit<Options, 'path' | 'packageType' | 'lines'>, FileOptions {
  /** They run in this order. A configuration may give them. */
  readonly transforms?: readonly TransformName[];
}

const FILE_OPTIONS = {
  cwd: 'string',
  config: 'boolean or string',
  dryRun: 'boolean',
  check: 'boolean',
  ignore: 'array',
  gitignore: 'boolean',
  since: 'string',
  verify: 'string',
  shard: 'string',
  jobs: 'number',
  closed: 'boolean',
  types: 'boolean',
} satisfies Record<keyof FileOptions, string>;

/**
 * Does what the command does for these files, folders or globs, with the evidence of their project, and gives its JSON report.
 * A file that fails is listed there with its error.
 * @throws {OptionError} if an option is wrong, or no file matches.
 */
export async function transformFiles(paths: readonly string[], options: TransformFilesOptions): Promise<JsonReport> {
  if (!Array.isArray(paths) || paths.length === 0 || paths.some((path) => typeof path !== 'string'))
    throw new OptionError("List the files, folders or globs to work on, as in ['src'].");
  checkKindsStrictly(options, { transforms: 'array', ...FILE_OPTIONS });
  return (await import('./driver/library.js')).runForLibrary(paths, options);
}
