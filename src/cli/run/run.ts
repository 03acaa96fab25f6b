// One run of the command: find, transform, write, report.
import { buffer } from 'node:stream/consumers';
import { OptionError } from '../../engine/errors.js';
import { AWAIT_TO_JS, settingsFrom } from '../../engine/options.js';
import type { RunRequest } from '../arguments.js';
import { checkSize, exitCleanlyOnSignals } from '../files/disk.js';
import { Exclusions } from '../files/exclusions.js';
import { findFiles } from '../files/find.js';
import { relativePath } from '../files/paths.js';
import { Report } from '../reporters/collector.js';
import type { HelperFile } from './companion-file.js';
import { outcomesOf, type Outcome } from './outcomes.js';
import { save } from './save.js';

/** Returns the exit status. Modules that only some runs need are loaded on demand, to start quickly. */
export async function run(request: RunRequest): Promise<number> {
  const { flags, paths } = request;
  await checkHandler(request);
  const helper = await helperFileFor(request);
  if (flags.stdinFilepath !== undefined) return runOnStdin(flags.stdinFilepath, request, helper);

  const since = flags.since === undefined ? undefined : new (await import('../git/since.js')).Since(flags.since);
  const files = findFiles(paths, flags);
  since?.checkReach(files);
  const report = new Report(request, files.length);
  const writes = !flags.dryRun && !flags.check;
  if (writes) exitCleanlyOnSignals();
  const verifier =
    flags.verify === undefined ? undefined : new (await import('./verify.js')).Verifier(flags.verify, helper);
  await verifier?.checkBaseline();

  const held: Outcome[] = [];
  for await (const outcome of outcomesOf(files, request, { since })) {
    helper?.note(outcome);
    if (verifier) held.push(outcome);
    else if (!writes) report.add(outcome);
    else {
      helper?.create();
      report.add(save(outcome));
    }
  }
  for (const outcome of (await verifier?.keepWhatPasses(held)) ?? []) report.add(outcome);
  return report.finish(helper?.outcome);
}

async function runOnStdin(path: string, request: RunRequest, helper: HelperFile | undefined): Promise<number> {
  const { flags } = request;
  const printsCode = !flags.dryRun && !flags.check && flags.format === 'pretty';
  if (printsCode && helper && !helper.existed)
    throw new OptionError(
      `--helper ${helper.path} does not exist, and --stdin-filepath writes no files. Run once on files to create it.`,
    );
  const input = await buffer(process.stdin);
  const read = (): Buffer => {
    checkSize(input.length);
    return input;
  };
  const report = new Report(request, 1);
  let output: Uint8Array = input;
  const files = new Exclusions(flags.ignore ?? []).covers(relativePath(path), false) ? [] : [{ path }];
  for await (const outcome of outcomesOf(files, request, { read })) {
    helper?.note(outcome);
    report.add(outcome);
    output = outcome.output ?? input;
  }
  // Input that fails comes back as it is, so that an editor's buffer is never emptied.
  if (printsCode) process.stdout.write(output);
  return report.finish(helper?.outcome);
}

async function checkHandler({ options }: RunRequest): Promise<void> {
  if (options.handler !== undefined)
    (await import('../../transforms/add-missing-catch/handler.js')).parseHandler(settingsFrom(options));
}

async function helperFileFor({ transforms, options }: RunRequest): Promise<HelperFile | undefined> {
  const { helper, order } = settingsFrom(options);
  if (helper === undefined || helper === AWAIT_TO_JS || !transforms.includes('try-to-tuple')) return undefined;
  return new (await import('./companion-file.js')).HelperFile(helper, order);
}
