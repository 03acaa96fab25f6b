// The options for one file: the configuration's, then those of its overrides that match, then the flags.
import path from 'node:path';
import { AWAIT_TO_JS, type LooseOptions } from '../../engine/options.js';
import { Exclusions } from '../files/exclusions.js';
import { relativePath } from '../files/paths.js';
import type { Configuration } from './file.js';
import { layered } from './layers.js';

/** With no `file`, the overrides are left out. */
export function optionsFor(
  file: string | undefined,
  given: LooseOptions,
  configuration: Configuration | undefined,
): LooseOptions {
  if (!configuration) return given;
  const { folder, overrides = [] } = configuration;
  const name = file === undefined ? undefined : relativePath(file, folder);
  const matching = overrides.filter(
    ({ files = [] }) => name !== undefined && new Exclusions(files).covers(name, false),
  );
  const fromHere = (target: string): string => relativePath(path.resolve(folder, target));
  const rebased = ({ helper, handlerFrom, ...layer }: LooseOptions): LooseOptions => ({
    ...layer,
    helper: helper === undefined || helper === AWAIT_TO_JS ? helper : fromHere(helper),
    handlerFrom: handlerFrom?.startsWith('.') ? `./${fromHere(handlerFrom)}` : handlerFrom,
  });
  return layered([...[configuration, ...matching].map(rebased), given]);
}
