// The command as a function call.
import { OptionError } from '../../engine/errors.js';
import type { FileOptions, Options } from '../../engine/options.js';
import type { JsonReport } from '../../engine/result.js';
import { transformNames } from '../../transforms/catalogue.js';
import { forgetGit } from '../git/ignored.js';
import { shardFrom } from '../grammar.js';
import { Collector } from '../reporters/collector.js';
import { jsonReport } from '../reporters/json.js';
import type { Flags, RunRequest } from '../request.js';
import { prepareTransforms, runOnFiles } from './run.js';

export async function runForLibrary(
  paths: readonly string[],
  {
    transforms,
    dryRun,
    check,
    ignore,
    gitignore = true,
    since,
    verify,
    shard,
    jobs,
    closed,
    types,
    ...options
  }: Options & FileOptions & { readonly transforms: readonly string[] },
): Promise<JsonReport> {
  if (verify !== undefined && (dryRun || check)) throw new OptionError('The verify option needs a run that writes.');
  if (jobs !== undefined && !(Number.isInteger(jobs) && jobs > 0))
    throw new OptionError('The jobs option must be a whole number from 1 up.');
  const flags: Flags = {
    dryRun,
    check,
    ignore,
    gitignore,
    since,
    verify,
    jobs,
    closed,
    types,
    format: 'json',
    shard: shard === undefined ? undefined : shardFrom(shard),
  };
  if (shard !== undefined && !flags.shard)
    throw new OptionError('The shard option must be i/n with i from 1 to n, such as 2/4.');
  const request: RunRequest = {
    kind: 'run',
    transforms: transformNames(transforms),
    paths,
    flags,
    options,
    isQuiet: true,
  };
  forgetGit();
  const companion = await prepareTransforms(request);
  const collector = await runOnFiles(request, companion, (count) => new Collector(request, count));
  return jsonReport(collector.complete(companion?.outcome));
}
