// Runs tasks in workers. This thread stays free to answer a signal, and a file that exhausts the heap costs only its worker.
import { availableParallelism } from 'node:os';
import path from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { describe } from '../failure.js';
import type { Results, Task, TaskResult } from './task.js';

export interface Pool {
  /** `index` is the first task's place among the sizes. Never rejects: a task that cannot finish gives a failure. */
  run(tasks: readonly Task[], index: number, config?: string): Promise<Results>;
  close(): Promise<void>;
}

/** A further worker must load and warm up its own parser, which pays only with about this much code to work on. */
const BYTES_PER_WORKER = 1_000_000;
/** With `--jobs` the user has chosen, and is overruled only for a run that would be over before a worker had started. */
const BYTES_PER_REQUESTED_WORKER = 100_000;
/** What a file costs besides its size. */
const BYTES_PER_FILE = 1000;
/** A file this large may need more than a small heap. */
const RISKY_BYTES = 400_000;
const MAX_DEFAULT_WORKERS = 8;

const workIn = (sizes: readonly number[]): number => sizes.reduce((sum, size) => sum + size + BYTES_PER_FILE, 0);

const hasRiskyFile = (sizes: readonly number[]): boolean => sizes.some((size) => size > RISKY_BYTES);

/** The number of workers for files of these `sizes`. */
export function workersFor(sizes: readonly number[], jobs: number | undefined): number {
  const work = workIn(sizes);
  const useful =
    jobs === undefined
      ? Math.min(availableParallelism(), MAX_DEFAULT_WORKERS, Math.floor(work / BYTES_PER_WORKER))
      : Math.min(jobs, Math.floor(work / BYTES_PER_REQUESTED_WORKER));
  return Math.max(1, Math.min(useful, sizes.length));
}

/** Up to this much work, V8 spends longer inlining the parser's functions than that saves. */
const SHORT_RUN_BYTES = 15_000_000;

/** `ownsProcess` allows V8 to be tuned. */
export async function startPool(
  sizes: readonly number[],
  jobs: number | undefined,
  { ownsProcess, isTyped }: { ownsProcess: boolean; isTyped: boolean },
): Promise<Pool> {
  const workers = workersFor(sizes, jobs);
  if (ownsProcess && !isTyped && workIn(sizes) < SHORT_RUN_BYTES) setFlagsFromString('--no-turbo-inlining');
  const { Tinypool } = await import('tinypool');
  const start = (): InstanceType<typeof Tinypool> =>
    new Tinypool({
      filename: path.join(__dirname, 'worker.js'),
      minThreads: 1,
      maxThreads: 1,
      // The stack of the main thread, so that the same files nest too deeply. Syntax trees die young, so a large nursery pays.
      // V8 lets garbage pile up in proportion to the heap's limit, so that is low unless a large file may need it.
      resourceLimits: {
        stackSizeMb: 1.15,
        maxYoungGenerationSizeMb: 96,
        ...(!isTyped && !hasRiskyFile(sizes) && { maxOldGenerationSizeMb: 2048 }),
      },
    });
  const lanes = Array.from({ length: workers }, start);
  // A dying worker also rejects its task, which is where it is reported.
  for (const lane of lanes) lane.on('error', () => {});
  // Files next to each other read the same neighbours, so each worker gets one stretch of the list.
  let done = 0;
  const total = workIn(sizes);
  const laneOf = sizes.map(
    (size) => lanes[Math.floor((workers * ((done += workIn([size])) - workIn([size]) / 2)) / total)],
  );
  const failed = (error: unknown): TaskResult => {
    const isOutOfMemory = error instanceof Error && 'code' in error && error.code === 'ERR_WORKER_OUT_OF_MEMORY';
    return {
      sites: [],
      failure: {
        message: isOutOfMemory
          ? 'needs more memory than a worker has; raise it with NODE_OPTIONS=--max-old-space-size' +
            (isTyped ? ', or pass --no-types' : '')
          : `its worker died: ${describe(error)}`,
      },
    };
  };
  return {
    run: (tasks, index, config) =>
      Promise.resolve(laneOf[index]?.run({ tasks, config })).catch((error: unknown) => ({
        results: tasks.map(() => failed(error)),
        warnings: [],
      })),
    close: async () => void (await Promise.all(lanes.map((lane) => lane.destroy()))),
  };
}
