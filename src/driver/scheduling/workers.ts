// The worker threads of one run. They serve all its rounds, and so keep their compiled code and their parsed files.
// This thread stays free to answer a signal, and a file that exhausts the heap costs only its worker.
import { createRequire } from 'node:module';
import path from 'node:path';
import { Piscina } from 'piscina';
import { describe } from '../failure.js';
import type { Job, Results, TaskResult } from '../work/task.js';

/** The stack lets oxc parse files of some 200 KB, and is only address space until it is used. Syntax trees die young, so a large nursery pays. */
const LIMITS = { stackSizeMb: 128, maxYoungGenerationSizeMb: 96 };

/** Each worker reads the project for itself, so a job must go to a chosen one. That takes a Piscina for each. */
export class Workers {
  private readonly started = new Map<number, Piscina<Job, Results>>();

  /** Starts the first worker ahead of its work. Any other starts with its first job. */
  prepare(): void {
    // If it fails to load, its first job says so.
    this.at(0).on('error', () => {});
  }

  /** A task that cannot finish gives a failure. */
  run(index: number, job: Job): Promise<Results> {
    return this.at(index)
      .run(job)
      .catch((error: unknown) => ({ results: job.tasks.map(() => failed(error, job)), warnings: [] }));
  }

  /** A later job gets a new worker, which reads the project anew. */
  async close(): Promise<void> {
    const workers = [...this.started.values()];
    this.started.clear();
    await Promise.all(workers.map((worker) => worker.destroy()));
  }

  private at(index: number): Piscina<Job, Results> {
    const worker = this.started.get(index) ?? start();
    this.started.set(index, worker);
    return worker;
  }
}

const start = (): Piscina<Job, Results> =>
  new Piscina({
    filename: path.join(path.dirname(createRequire(__filename).resolve('awaitshift')), 'bundles/worker.js'),
    name: 'work',
    resourceLimits: LIMITS,
    minThreads: 1,
    maxThreads: 1,
    recordTiming: false,
  });

function failed(error: unknown, { config }: Job): TaskResult {
  const isOutOfMemory = error instanceof Error && 'code' in error && error.code === 'ERR_WORKER_OUT_OF_MEMORY';
  const message = isOutOfMemory
    ? `needs more memory than a worker has; raise it with NODE_OPTIONS=--max-old-space-size${config === undefined ? '' : ', or pass --no-types'}`
    : `its worker died: ${describe(error)}`;
  return { sites: [], failure: { message } };
}
