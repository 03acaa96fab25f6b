// One run of the command.
import { buffer } from 'node:stream/consumers';
import { checkSize } from '../driver/files/disk.js';
import { Exclusions } from '../driver/files/exclusions.js';
import { relativePath } from '../driver/files/paths.js';
import type { RunRequest } from '../driver/request.js';
import { prepareTransforms, runOnFiles } from '../driver/run.js';
import { finalOutcomesOf } from '../driver/scheduling/rounds.js';
import type { Workers } from '../driver/scheduling/workers.js';
import { CompanionFile } from '../driver/writing/companion-file.js';
import { exitCleanlyOnSignals } from '../driver/writing/signals.js';
import { OptionError } from '../engine/errors.js';
import { checkTerminal, chooseChanges } from './interactive.js';
import { Report } from './reporters/report.js';
import { print, startProgress } from './terminal.js';

/** Returns the exit status. */
export async function run(given: RunRequest, workers: Workers): Promise<number> {
  const { flags } = given;
  const writes = !flags.dryRun && !flags.check;
  // A diff on the same terminal shows progress by itself.
  const request = flags.format === 'pretty' && !writes && process.stdout.isTTY ? given : { ...given, startProgress };
  if (flags.interactive) checkTerminal();
  const companion = await prepareTransforms(request);
  if (flags.stdinFilepath !== undefined) return runOnStdin(flags.stdinFilepath, request, companion, workers);
  if (writes) exitCleanlyOnSignals();
  const report = await runOnFiles(request, companion, (count) => new Report(request, count), {
    choose: flags.interactive ? chooseChanges : undefined,
    workers,
  });
  return report.finish(companion?.outcome);
}

async function runOnStdin(
  path: string,
  request: RunRequest,
  companion: CompanionFile | undefined,
  workers: Workers,
): Promise<number> {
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
  for await (const outcome of finalOutcomesOf(files, request, { read, isAlone: true }, workers)) {
    await companion?.note(outcome);
    report.add(outcome);
    output = outcome.output ?? input;
  }
  // Input that fails comes back as it is, so that an editor's buffer is never emptied.
  if (printsCode) print(output);
  return report.finish(companion?.outcome);
}
