// The options for one file: the configuration's, then those of its overrides that match, then the flags.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { AWAIT_TO_JS, type LooseOptions, splitExport } from '../../engine/options.js';
import { Tsconfigs } from '../../project/tsconfigs.js';
import { DiskHost } from '../files/disk-host.js';
import { Exclusions } from '../files/exclusions.js';
import { relativePath, workingFolder } from '../files/paths.js';
import type { Configuration } from './file.js';
import { layered } from './layers.js';

/** With no `file`, the overrides are left out. */
export function optionsFor(
  file: string | undefined,
  given: LooseOptions,
  configuration: Configuration | undefined,
): LooseOptions {
  const flags = given.helper === undefined ? given : { ...given, helper: helperAt(given.helper) };
  if (!configuration) return flags;
  const { folder, overrides = [] } = configuration;
  const name = file === undefined ? undefined : relativePath(file, folder);
  const matching = overrides.filter(
    ({ files = [] }) => name !== undefined && new Exclusions(files).covers(name, false),
  );
  const fromHere = (target: string): string => relativePath(path.resolve(folder, target));
  const rebased = ({ helper, handlerFrom, wrap, ...layer }: LooseOptions): LooseOptions => ({
    ...layer,
    helper: helper && helperAt(helper, folder),
    wrap: wrap?.startsWith('.') ? `./${fromHere(wrap)}` : wrap,
    handlerFrom: handlerFrom?.startsWith('.') ? `./${fromHere(handlerFrom)}` : handlerFrom,
  });
  return layered([...[configuration, ...matching].map(rebased), flags]);
}

const EXTENSIONS = ['.ts', '.js', '.mts', '.mjs', '.cts', '.cjs', '/index.ts', '/index.js'];

/** `helper`, as it is written in `folder`, with its file named from the working folder. It may be an alias, or lack its extension. */
function helperAt(helper: string, folder?: string): string {
  if (helper === AWAIT_TO_JS) return helper;
  const { module, name } = splitExport(helper);
  const base = folder ?? workingFolder();
  const hasExtension = /\.[cm]?[jt]s$/.test(module);
  const mayBeAlias = !module.startsWith('.') && !path.isAbsolute(module) && (!hasExtension || /^\W/.test(module));
  const [aliased] = mayBeAlias ? new Tsconfigs(new DiskHost(base), () => {}).aliased(module, base) : [];
  const target = aliased ?? path.resolve(base, module);
  const existing = hasExtension
    ? target
    : EXTENSIONS.map((extension) => target + extension).find((file) => existsSync(file));
  const file = existing ?? (aliased && aliased + (existsSync(path.join(base, 'tsconfig.json')) ? '.ts' : '.js'));
  if (!file || (file === path.resolve(base, module) && folder === undefined)) return helper;
  return relativePath(file) + (name ? `#${name}` : '');
}
