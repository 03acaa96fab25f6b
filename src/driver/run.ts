// One run over files: find, transform, write.
import { settingsFrom } from '../engine/options.js';
import { CATALOGUE } from '../transforms/catalogue.js';
import { loadTransform } from '../transforms/load.js';
import { Collector } from './collector.js';
import { optionsFor } from './config/options.js';
import { findFiles } from './files/find.js';
import { workingFolder } from './files/paths.js';
import type { RunRequest } from './request.js';
import { accepted, type Chooser } from './scheduling/chosen.js';
import type { Outcome } from './scheduling/outcomes.js';
import { finalOutcomesOf } from './scheduling/rounds.js';
import type { Workers } from './scheduling/workers.js';
import type { CompanionFile } from './writing/companion-file.js';
import { saveAll } from './writing/save.js';

/** Gives each outcome to the collector from `start`, and returns that. Modules that only some runs need are loaded on demand. */
export async function runOnFiles<C extends Collector>(
  request: RunRequest,
  companion: CompanionFile | undefined,
  start: (fileCount: number) => C,
  { choose, workers }: { readonly choose?: Chooser; readonly workers?: Workers } = {},
): Promise<C> {
  const { flags, paths } = request;
  const since = flags.since === undefined ? undefined : new (await import('./git/since.js')).Since(flags.since);
  const files = findFiles(paths, flags, request.configuration);
  since?.checkReach(files);
  const report = start(files.length);
  const writes = !flags.dryRun && !flags.check;
  const verifier =
    flags.verify === undefined
      ? undefined
      : new (await import('./writing/verify.js')).Verifier(flags.verify, companion);
  await verifier?.checkBaseline();
  // Nothing is written until every file has been worked on, so that all are judged by the project as it was.
  const held: Outcome[] = [];
  const outcomes = finalOutcomesOf(files, request, { since }, workers);
  for await (const outcome of choose ? accepted(outcomes, choose, request, since) : outcomes) {
    await companion?.note(outcome);
    if (writes)
      held.push(outcome.output || outcome.failure || outcome.changes ? outcome : { ...outcome, input: undefined });
    else report.add(outcome);
  }
  for (const outcome of await (verifier?.keepWhatPasses(held) ?? saveAll(held, companion))) report.add(outcome);
  return report;
}

/** Lets the transforms that were given options of their own refuse them before any file changes, or ask for a file. */
export async function prepareTransforms({
  transforms,
  options: given,
  configuration,
  flags,
  foreign,
}: RunRequest): Promise<CompanionFile | undefined> {
  const prettier = flags.prettier ? await import('./work/prettier.js') : undefined;
  prettier?.findPrettier(workingFolder());
  for (const step of foreign?.steps ?? [])
    if (typeof step !== 'string') await (await import('./work/foreign.js')).loadModule(step);
  const options = optionsFor(undefined, given, configuration);
  const settings = settingsFrom(options);
  const configured = transforms
    .filter((name) => CATALOGUE[name].options.some((option) => options[option] !== undefined))
    .map(loadTransform);
  for (const transform of configured) transform.globals?.(settings);
  const [companion] = configured.flatMap((transform) => transform.companion?.(settings) ?? []);
  const format =
    prettier &&
    (async (text: string, path: string): Promise<string> =>
      (await prettier.formatterFor({ cwd: workingFolder(), options: { path } }, ''))(text));
  return companion && new (await import('./writing/companion-file.js')).CompanionFile(companion, format);
}
