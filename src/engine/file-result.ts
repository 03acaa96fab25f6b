// A result as the driver has it, with what only the driver needs.
import type { Location } from '../syntax/location.js';
import type { Site, TransformResult } from './result.js';

export interface Extras {
  /** The place that `evidence` spells out. */
  readonly observer?: Location;
  /** `--extract` would convert it. Only some such sites are marked, but at least one is. */
  readonly isExtractable?: boolean;
}

export type FileSite = Site & Extras;

export interface FileResult extends Omit<TransformResult, 'sites' | 'reliances'> {
  readonly sites: readonly FileSite[];
  /** Sites of other files that `code` needs to be rewritten too. */
  readonly reliances?: readonly Location[];
}

export const publicSite = ({ observer: _observer, isExtractable: _isExtractable, ...site }: FileSite): Site => site;
