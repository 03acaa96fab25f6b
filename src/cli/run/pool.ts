// Runs tasks in workers. This thread stays free to answer a signal, and a file that exhausts the heap costs only its worker.
import { availableParallelism } from 'node:os';
import { describe } from '../failure.js';
import { takeLane } from './lane.js';
import { sharesOf, workersFor, workIn, type Sized } from './shares.js';
import type { Job, Overlay, Results, TaskResult } from './task.js';
import { Turns } from './turns.js';

export interface Pool {
  /** Gives `work` its turn on the worker of `file`, or on one that is free. A task that cannot finish gives a failure. */
  inTurn<T>(file: Sized, work: (run: (job: Job) => Promise<Results>) => Promise<T>): Promise<T>;
  close(): Promise<void>;
}

/** Setting a flag is worth its time only with this much work. */
const TUNED_RUN_BYTES = 200_000;
/** From this much work on, parsed files are dropped to make room. */
const LONG_RUN_BYTES = 15_000_000;

/** V8 would let the heap grow to four times what is in use before it collects the trees that were dropped. */
const COLLECT_EARLY = '--heap-growing-percent=40';
/** The analysis is many small functions, and V8 spends longer inlining them than that saves. */
const NO_INLINING = '--no-turbo-inlining';

function flagsFor(work: number, workers: number, isTyped: boolean): string[] {
  if (isTyped) return [COLLECT_EARLY];
  if (work >= LONG_RUN_BYTES) return [COLLECT_EARLY, NO_INLINING];
  if (work < TUNED_RUN_BYTES) return [];
  // With no core to spare, the compiler had better take only the hottest functions. Later versions of V8 lack that flag.
  const isCrowded = workers >= availableParallelism() && process.versions.v8.startsWith('11.3.');
  return [NO_INLINING, ...(isCrowded ? ['--interrupt-budget=500000'] : [])];
}

/** `ownsProcess` allows V8 to be tuned. */
export function startPool(
  files: readonly Sized[],
  jobs: number | undefined,
  { ownsProcess, isTyped, overlay }: { ownsProcess: boolean; isTyped: boolean; overlay?: Overlay },
): Pool {
  const shares = sharesOf(files, workersFor(files, jobs));
  const lanes = shares.map(() => takeLane(overlay));
  const flags = ownsProcess ? flagsFor(workIn(files), shares.length, isTyped) : [];
  // Once a flag is set, V8 refuses all bytecode, ours and Node's.
  void Promise.all(lanes.map((lane) => lane.loaded)).then(() => {
    for (const flag of flags) process.getBuiltinModule('node:v8').setFlagsFromString(flag);
  });
  const turns = new Turns(lanes);
  const laneOf = new Map(shares.flatMap((share, index) => share.map((file) => [file, index])));
  return {
    inTurn: (file, work) =>
      turns.take(laneOf.get(file) ?? 0, file.size, (lane) =>
        work((job) =>
          lane.run(job).catch((error: unknown) => ({ results: job.tasks.map(() => failed(error, job)), warnings: [] })),
        ),
      ),
    close: async () => {
      turns.close();
      await Promise.all(lanes.map((lane) => lane.close()));
    },
  };
}

function failed(error: unknown, { config }: Job): TaskResult {
  const isOutOfMemory = error instanceof Error && 'code' in error && error.code === 'ERR_WORKER_OUT_OF_MEMORY';
  const message = isOutOfMemory
    ? `needs more memory than a worker has; raise it with NODE_OPTIONS=--max-old-space-size${config === undefined ? '' : ', or pass --no-types'}`
    : `its worker died: ${describe(error)}`;
  return { sites: [], failure: { message } };
}
