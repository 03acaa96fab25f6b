// Starts the command, and turns whatever stops it into a message and an exit status.
import { CommanderError } from 'commander';
import { describe } from '../driver/failure.js';
import { printableLines, warn } from '../driver/messages.js';
import type { Workers } from '../driver/scheduling/workers.js';
import { OptionError } from '../engine/errors.js';
import { parseArguments } from './arguments.js';
import { explain } from './explain.js';
import { run } from './run.js';
import { print } from './terminal.js';

export function main(argv: readonly string[], workers: Workers): void {
  // A reader that has seen enough, such as `head`, closes the pipe.
  process.stdout.on('error', (error) => {
    const isClosed = 'code' in error && error.code === 'EPIPE';
    if (!isClosed) warn(`error: cannot write the output: ${describe(error)}`);
    process.exit(isClosed ? process.exitCode : 2);
  });
  process.stderr.on('error', () => {});
  void dispatch(argv, workers)
    .then((status) => {
      process.exitCode = status;
    }, fail)
    .finally(() => workers.close());
}

async function dispatch(argv: readonly string[], workers: Workers): Promise<number> {
  const request = parseArguments(argv);
  if (request.kind === 'run') return run(request, workers);
  print(explain(request.reason));
  return 0;
}

function fail(error: unknown): void {
  // Commander has printed its own message, or the help or version that was asked for.
  if (!(error instanceof CommanderError))
    warn(`error: ${error instanceof OptionError ? printableLines(error.message) : describe(error)}`);
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
}
