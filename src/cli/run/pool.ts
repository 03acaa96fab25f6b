// Runs tasks in workers. This thread stays free to answer a signal, and a file that exhausts the heap costs only its worker.
import { availableParallelism } from 'node:os';
import { describe } from '../failure.js';
import { takeLane } from './lane.js';
import type { Job, Overlay, Results, TaskResult } from './task.js';

export interface Pool {
  /** Gives `work` its turn on the worker of the file at `index` among the sizes. There, a task that cannot finish gives a failure. */
  inTurn<T>(index: number, work: (run: (job: Job) => Promise<Results>) => Promise<T>): Promise<T | undefined>;
  close(): Promise<void>;
}

/** A further worker must load and warm up its own parser, which pays only with about this much code to work on. */
const BYTES_PER_WORKER = 1_000_000;
/** Until a worker has done this much, V8's compiler keeps a second core busy beside it. */
const BYTES_TO_WARM_UP = 3_000_000;
/** With `--jobs` the user has chosen, and is overruled only for a run that would be over before a worker had started. */
const BYTES_PER_REQUESTED_WORKER = 100_000;
/** What a file costs besides its size. */
const BYTES_PER_FILE = 1000;
const MAX_DEFAULT_WORKERS = 8;

const workIn = (sizes: readonly number[]): number => sizes.reduce((sum, size) => sum + size + BYTES_PER_FILE, 0);

/** The number of workers for files of these `sizes`. */
export function workersFor(sizes: readonly number[], jobs: number | undefined): number {
  const work = workIn(sizes);
  const cores = availableParallelism();
  const fitting = Math.max(Math.min(cores >> 1, work / BYTES_PER_WORKER), Math.min(cores, work / BYTES_TO_WARM_UP));
  const useful = Math.floor(
    jobs === undefined ? Math.min(fitting, MAX_DEFAULT_WORKERS) : Math.min(jobs, work / BYTES_PER_REQUESTED_WORKER),
  );
  return Math.max(1, Math.min(useful, sizes.length));
}

/** Once a flag is set, V8 refuses all bytecode, ours and Node's. That is worth it only with this much work. */
const TUNED_RUN_BYTES = 200_000;
/** Up to this much work, V8 spends longer inlining functions than that saves. */
const SHORT_RUN_BYTES = 15_000_000;

function flagsFor(work: number, isTyped: boolean): string[] {
  // V8 would let the heap grow to four times what is in use before it collects the trees that were dropped.
  if (isTyped || work >= SHORT_RUN_BYTES) return ['--heap-growing-percent=40'];
  return work < TUNED_RUN_BYTES ? [] : ['--no-turbo-inlining'];
}

/** `ownsProcess` allows V8 to be tuned. */
export function startPool(
  sizes: readonly number[],
  jobs: number | undefined,
  { ownsProcess, isTyped, overlay }: { ownsProcess: boolean; isTyped: boolean; overlay?: Overlay },
): Pool {
  const workers = workersFor(sizes, jobs);
  const total = workIn(sizes);
  for (const flag of ownsProcess ? flagsFor(total, isTyped) : [])
    process.getBuiltinModule('node:v8').setFlagsFromString(flag);
  const lanes = Array.from({ length: workers }, () => takeLane(overlay));
  // Files next to each other read the same neighbours, so each worker gets one stretch of the list.
  let done = 0;
  const laneOf = sizes.map(
    (size) => lanes[Math.floor((workers * ((done += workIn([size])) - workIn([size]) / 2)) / total)],
  );
  return {
    inTurn: async (index, work) =>
      laneOf[index]?.inTurn((run) =>
        work((job) =>
          run(job).catch((error: unknown) => ({ results: job.tasks.map(() => failed(error, job)), warnings: [] })),
        ),
      ),
    close: async () => void (await Promise.all(lanes.map((lane) => lane.close()))),
  };
}

function failed(error: unknown, { config }: Job): TaskResult {
  const isOutOfMemory = error instanceof Error && 'code' in error && error.code === 'ERR_WORKER_OUT_OF_MEMORY';
  const message = isOutOfMemory
    ? `needs more memory than a worker has; raise it with NODE_OPTIONS=--max-old-space-size${config === undefined ? '' : ', or pass --no-types'}`
    : `its worker died: ${describe(error)}`;
  return { sites: [], failure: { message } };
}
