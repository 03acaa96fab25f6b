// One run of the command: find, transform, write, report.
import { buffer } from 'node:stream/consumers';
import { OptionError } from '../../engine/errors.js';
import { settingsFrom } from '../../engine/options.js';
import { CATALOGUE } from '../../transforms/catalogue.js';
import { loadTransform } from '../../transforms/load.js';
import type { RunRequest } from '../arguments.js';
import { checkSize, exitCleanlyOnSignals } from '../files/disk.js';
import { Exclusions } from '../files/exclusions.js';
import { findFiles } from '../files/find.js';
import { relativePath } from '../files/paths.js';
import { Report, type Collector } from '../reporters/collector.js';
import type { CompanionFile } from './companion-file.js';
import { consistentOutcomesOf, saveAll } from './groups.js';
import { outcomesOf, type Outcome } from './outcomes.js';

/** Returns the exit status. */
export async function run(request: RunRequest): Promise<number> {
  const { flags } = request;
  const companion = await prepareTransforms(request);
  if (flags.stdinFilepath !== undefined) return runOnStdin(flags.stdinFilepath, request, companion);
  return (await runOnFiles(request, companion, (count) => new Report(request, count))).finish(companion?.outcome);
}

/** Gives each outcome to the collector from `start`, and returns that. Modules that only some runs need are loaded on demand. */
export async function runOnFiles<C extends Collector>(
  request: RunRequest,
  companion: CompanionFile | undefined,
  start: (fileCount: number) => C,
): Promise<C> {
  const { flags, paths } = request;
  const since = flags.since === undefined ? undefined : new (await import('../git/since.js')).Since(flags.since);
  const files = findFiles(paths, flags);
  since?.checkReach(files);
  const report = start(files.length);
  const writes = !flags.dryRun && !flags.check;
  if (writes && !request.isQuiet) exitCleanlyOnSignals();
  const verifier =
    flags.verify === undefined ? undefined : new (await import('./verify.js')).Verifier(flags.verify, companion);
  await verifier?.checkBaseline();
  // Nothing is written until every file has been worked on, so that all are judged by the project as it was.
  const held: Outcome[] = [];
  for await (const outcome of consistentOutcomesOf(files, request, { since })) {
    companion?.note(outcome);
    if (writes) held.push(outcome.output ? outcome : { ...outcome, input: undefined });
    else report.add(outcome);
  }
  for (const outcome of await (verifier?.keepWhatPasses(held) ?? saveAll(held, () => companion?.create())))
    report.add(outcome);
  return report;
}

async function runOnStdin(path: string, request: RunRequest, companion: CompanionFile | undefined): Promise<number> {
  const { flags } = request;
  const printsCode = !flags.dryRun && !flags.check && flags.format === 'pretty';
  if (printsCode && companion && !companion.existed)
    throw new OptionError(
      `${companion.label} does not exist, and --stdin-filepath writes no files. Run once on files to create it.`,
    );
  const input = await buffer(process.stdin);
  const read = (): Buffer => {
    checkSize(input.length);
    return input;
  };
  const report = new Report(request, 1);
  let output: Uint8Array = input;
  const files = new Exclusions(flags.ignore ?? []).covers(relativePath(path), false) ? [] : [{ path }];
  for await (const outcome of outcomesOf(files, request, { read, isAlone: true })) {
    companion?.note(outcome);
    report.add(outcome);
    output = outcome.output ?? input;
  }
  // Input that fails comes back as it is, so that an editor's buffer is never emptied.
  if (printsCode) process.stdout.write(output);
  return report.finish(companion?.outcome);
}

/** Lets the transforms that were given options of their own refuse them before any file changes, or ask for a file. */
export async function prepareTransforms({ transforms, options }: RunRequest): Promise<CompanionFile | undefined> {
  const settings = settingsFrom(options);
  const configured = transforms
    .filter((name) => CATALOGUE[name].options.some((option) => options[option] !== undefined))
    .map(loadTransform);
  for (const transform of configured) transform.globals?.(settings);
  const [companion] = configured.flatMap((transform) => transform.companion?.(settings) ?? []);
  return companion && new (await import('./companion-file.js')).CompanionFile(companion);
}
