// The public API.
import { OptionError } from './engine/errors.js';
import { transformFile } from './engine/file.js';
import { checkKinds, settingsFrom, type Options } from './engine/options.js';
import type { TransformResult } from './engine/result.js';
import { transformNames, type TransformName } from './transforms/catalogue.js';
import { loadTransform } from './transforms/load.js';

export { OptionError, SourceError } from './engine/errors.js';
export type { LineRange } from './engine/options.js';
export type { AllowableReason, Reason } from './engine/reasons.js';
export type { Site, TransformResult } from './engine/result.js';
export type { TransformName };

export interface TransformOptions extends Options {
  /** They run in this order. */
  readonly transforms: readonly TransformName[];
}

/**
 * Rewrites `source` and says what became of each site. Reads and writes no file.
 * @throws {SourceError} if `source` does not parse.
 * @throws {OptionError} if an option is wrong.
 */
export function transformSource(source: string, options: TransformOptions): TransformResult {
  if (typeof source !== 'string') throw new OptionError("The source must be a string: read the file with 'utf8'.");
  checkKinds(options, { transforms: 'array' });
  return transformFile(source, transformNames(options.transforms).map(loadTransform), settingsFrom(options));
}
