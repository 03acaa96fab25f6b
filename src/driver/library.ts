// The command as a function call.
import { realpathSync, statSync } from 'node:fs';
import { OptionError } from '../engine/errors.js';
import type { FileOptions, Options } from '../engine/options.js';
import type { JsonReport } from '../engine/result.js';
import { transformNames } from '../transforms/catalogue.js';
import { Collector, jsonReport } from './collector.js';
import { findConfiguration, readConfiguration } from './config/file.js';
import { absolutePath, inFolder, workingFolder } from './files/paths.js';
import { forgetGit } from './git/ignored.js';
import { type Flags, type RunRequest, shardFrom } from './request.js';
import { prepareTransforms, runOnFiles } from './run.js';

type LibraryOptions = Options & FileOptions & { readonly transforms?: readonly string[] };

export async function runForLibrary(
  paths: readonly string[],
  { cwd = '.', ...options }: LibraryOptions,
): Promise<JsonReport> {
  if (!statSync(absolutePath(cwd), { throwIfNoEntry: false })?.isDirectory())
    throw new OptionError(`The cwd option must name a folder, and ${cwd} is none.`);
  return inFolder(realpathSync(absolutePath(cwd)), () => runHere(paths, options));
}

async function runHere(
  paths: readonly string[],
  {
    transforms,
    dryRun,
    check,
    ignore,
    gitignore,
    config = false,
    since,
    verify,
    shard,
    jobs,
    closed,
    types,
    ...options
  }: LibraryOptions,
): Promise<JsonReport> {
  if (verify !== undefined && (dryRun || check)) throw new OptionError('The verify option needs a run that writes.');
  if (jobs !== undefined && !(Number.isInteger(jobs) && jobs > 0))
    throw new OptionError('The jobs option must be a whole number from 1 up.');
  const configuration =
    config === true ? findConfiguration(workingFolder()) : config ? readConfiguration(config) : undefined;
  const flags: Flags = {
    dryRun,
    check,
    ignore,
    gitignore: gitignore ?? configuration?.gitignore ?? true,
    since,
    verify,
    jobs,
    closed: closed ?? configuration?.closed,
    types: types ?? configuration?.types,
    format: 'json',
    shard: shard === undefined ? undefined : shardFrom(shard),
  };
  if (shard !== undefined && !flags.shard)
    throw new OptionError('The shard option must be i/n with i from 1 to n, such as 2/4.');
  const request: RunRequest = {
    kind: 'run',
    transforms: transformNames(transforms ?? configuration?.transforms ?? []),
    paths,
    flags,
    options,
    configuration,
  };
  forgetGit();
  const companion = await prepareTransforms(request);
  const collector = await runOnFiles(request, companion, (count) => new Collector(request, count));
  return jsonReport(collector.complete(companion?.outcome));
}
