// One run of the command: find, transform, write, report.
import { buffer } from 'node:stream/consumers';
import { OptionError } from '../../engine/errors.js';
import { settingsFrom } from '../../engine/options.js';
import { CATALOGUE } from '../../transforms/catalogue.js';
import { loadTransform } from '../../transforms/load.js';
import { optionsFor } from '../config/options.js';
import { checkSize, readBytes } from '../files/disk.js';
import { Exclusions } from '../files/exclusions.js';
import { findFiles } from '../files/find.js';
import { relativePath, workingFolder } from '../files/paths.js';
import type { Since } from '../git/since.js';
import { Report, type Collector } from '../reporters/collector.js';
import type { RunRequest } from '../request.js';
import { exitCleanlyOnSignals } from '../signals.js';
import { print } from '../terminal.js';
import type { CompanionFile } from './companion-file.js';
import { outcomesOf, type Outcome } from './outcomes.js';
import { finalOutcomesOf } from './rounds.js';
import { saveAll } from './save.js';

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
  const files = findFiles(paths, flags, request.configuration);
  since?.checkReach(files);
  const report = start(files.length);
  const writes = !flags.dryRun && !flags.check;
  if (writes && !request.isQuiet) exitCleanlyOnSignals();
  const verifier =
    flags.verify === undefined ? undefined : new (await import('./verify.js')).Verifier(flags.verify, companion);
  await verifier?.checkBaseline();
  // Nothing is written until every file has been worked on, so that all are judged by the project as it was.
  const held: Outcome[] = [];
  const outcomes = finalOutcomesOf(files, request, { since });
  for await (const outcome of flags.interactive ? accepted(outcomes, request, since) : outcomes) {
    companion?.note(outcome);
    if (writes)
      held.push(outcome.output || outcome.failure || outcome.changes ? outcome : { ...outcome, input: undefined });
    else report.add(outcome);
  }
  for (const outcome of await (verifier?.keepWhatPasses(held) ?? saveAll(held, companion))) report.add(outcome);
  return report;
}

/** Asks about each change, and works the files out again with only those that were accepted. */
async function* accepted(
  proposals: AsyncIterable<Outcome>,
  request: RunRequest,
  since: Since | undefined,
): AsyncGenerator<Outcome> {
  const { chooseChanges } = await import('./interactive.js');
  const outcomes: Outcome[] = [];
  for await (const outcome of proposals) outcomes.push(outcome);
  const chosen = await chooseChanges(outcomes);
  const taken = outcomes.filter(({ path }) => chosen.get(path)?.length);
  // A file that was edited meanwhile is then noticed when it is written.
  const inputs = new Map(taken.map(({ path, input }) => [path, input]));
  const read = (path: string): Buffer => inputs.get(path) ?? readBytes(path);
  const remade = new Map<string, Outcome>();
  for await (const outcome of finalOutcomesOf(
    taken.map(({ path }) => ({ path })),
    request,
    { since, chosen, read },
  ))
    remade.set(outcome.path, outcome);
  for (const { path, input, sites, failure } of outcomes) {
    const [skips, own] = [sites.filter(({ status }) => status === 'skipped'), remade.get(path)];
    yield own
      ? { ...own, sites: [...own.sites.filter(({ status }) => status === 'rewritten'), ...skips] }
      : { path, input, failure, sites: skips };
  }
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
  const files = new Exclusions(flags.ignore ?? [], request.configuration).covers(relativePath(path), false)
    ? []
    : [{ path }];
  for await (const outcome of outcomesOf(files, request, { read, isAlone: true })) {
    companion?.note(outcome);
    report.add(outcome);
    output = outcome.output ?? input;
  }
  // Input that fails comes back as it is, so that an editor's buffer is never emptied.
  if (printsCode) print(output);
  return report.finish(companion?.outcome);
}

/** Lets the transforms that were given options of their own refuse them before any file changes, or ask for a file. */
export async function prepareTransforms({
  transforms,
  options: given,
  configuration,
  flags,
  foreign,
}: RunRequest): Promise<CompanionFile | undefined> {
  if (flags.interactive) (await import('./interactive.js')).checkTerminal();
  if (flags.prettier) (await import('./prettier.js')).findPrettier(workingFolder());
  for (const step of foreign?.steps ?? [])
    if (typeof step !== 'string') await (await import('./foreign.js')).loadModule(step.name, step.file);
  const options = optionsFor(undefined, given, configuration);
  const settings = settingsFrom(options);
  const configured = transforms
    .filter((name) => CATALOGUE[name].options.some((option) => options[option] !== undefined))
    .map(loadTransform);
  for (const transform of configured) transform.globals?.(settings);
  const [companion] = configured.flatMap((transform) => transform.companion?.(settings) ?? []);
  return companion && new (await import('./companion-file.js')).CompanionFile(companion);
}
