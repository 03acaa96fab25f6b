// Runs tasks in workers. This thread stays free to answer a signal, and a file that exhausts the heap costs only its worker.
import { createRequire } from 'node:module';
import path from 'node:path';
import { Piscina } from 'piscina';
import { describe } from '../failure.js';
import { byPath } from '../files/paths.js';
import type { Job, ReaderSettings, Results, TaskResult } from '../work/task.js';
import { isWorthSharing, sharesOf, type Sized } from './shares.js';

/** The stack lets oxc parse files of some 200 KB, and is only address space until it is used. Syntax trees die young, so a large nursery pays. */
const LIMITS = { stackSizeMb: 128, maxYoungGenerationSizeMb: 96 };
/** With two, a worker never waits for a file, and few are in memory. */
const AT_ONCE = 2;

/** A task that cannot finish gives a failure. */
export type Run = (job: Job) => Promise<Results>;

/** Each worker reads the project for itself, so it gets a share of neighbouring files, and a Piscina of its own. */
export class Pool<T extends Sized> {
  private readonly lines: readonly { readonly worker: Piscina<Job, Results>; readonly waiting: T[] }[];

  constructor(units: readonly T[], workers: number, workerData: ReaderSettings) {
    const filename = path.join(path.dirname(createRequire(__filename).resolve('awaitshift')), 'bundles/worker.js');
    const options = {
      filename,
      name: 'work',
      workerData,
      resourceLimits: LIMITS,
      minThreads: 1,
      maxThreads: 1,
      recordTiming: false,
    };
    this.lines = sharesOf(units, workers).map((share) => ({
      worker: new Piscina(options),
      waiting: share.sort(byPath),
    }));
  }

  /** Gives the promise of each unit's result. */
  start<R>(work: (unit: T, run: Run) => Promise<R>): Map<T, Promise<R>> {
    const settlers = new Map<T, (result: Promise<R>) => void>();
    const units = this.lines.flatMap(({ waiting }) => waiting);
    const results = new Map(units.map((unit) => [unit, new Promise<R>((resolve) => settlers.set(unit, resolve))]));
    const drain = async (worker: Piscina<Job, Results>, next: () => T | undefined): Promise<void> => {
      const run: Run = (job) =>
        worker.run(job).catch((error: unknown) => ({ results: job.tasks.map(() => failed(error, job)), warnings: [] }));
      for (let unit = next(); unit; unit = next()) {
        const result = work(unit, run);
        settlers.get(unit)?.(result);
        await Promise.allSettled([result]);
      }
    };
    for (const { worker, waiting } of this.lines)
      for (let turn = 0; turn < AT_ONCE; turn++) void drain(worker, () => waiting.shift() ?? this.spare());
    return results;
  }

  /** What has not started never will. */
  async close(): Promise<void> {
    for (const { waiting } of this.lines) waiting.length = 0;
    await Promise.all(this.lines.map(({ worker }) => worker.destroy()));
  }

  /** For a worker that is done. At the far end of the longest line, the fewest neighbours are read twice. */
  private spare(): T | undefined {
    const { waiting } = this.lines.reduce((one, other) => (other.waiting.length > one.waiting.length ? other : one));
    return isWorthSharing(waiting) ? waiting.pop() : undefined;
  }
}

function failed(error: unknown, { config }: Job): TaskResult {
  const isOutOfMemory = error instanceof Error && 'code' in error && error.code === 'ERR_WORKER_OUT_OF_MEMORY';
  const message = isOutOfMemory
    ? `needs more memory than a worker has; raise it with NODE_OPTIONS=--max-old-space-size${config === undefined ? '' : ', or pass --no-types'}`
    : `its worker died: ${describe(error)}`;
  return { sites: [], failure: { message } };
}
