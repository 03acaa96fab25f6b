// The one contract of a transform, ours or anyone's: a jscodeshift module.
import type { API, FileInfo } from 'jscodeshift';
import { Draft } from './draft.js';
import type { Transform } from './transform.js';

export interface Api extends API {
  /** Our addition: the file with its project and settings. It keeps the sites of each transform that is applied to it. */
  readonly awaitshift: Draft;
}

/** Gives the new text, a promise of it, or nothing for a file that stays as it is. */
export type Module = (file: FileInfo, api: Api, options: Readonly<Record<string, unknown>>) => unknown;

export const asModule =
  (transform: Transform): Module =>
  (_file, api) =>
    api.awaitshift.apply(transform);
