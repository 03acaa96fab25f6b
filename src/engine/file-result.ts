// A result as the driver has it, with what only the driver needs.
import type { Location } from '../syntax/location.js';
import type { Site, TransformResult } from './result.js';
/** `observer` is the place that `evidence` spells out. */
export type FileSite = Site & { readonly observer?: Location };

export interface FileResult extends Omit<TransformResult, 'sites' | 'reliances'> {
  readonly sites: readonly FileSite[];
  /** Sites of other files that `code` needs to be rewritten too. */
  readonly reliances?: readonly Location[];
}

export const publicSite = ({ observer: _observer, ...site }: FileSite): Site => site;
