// One worker, and the jobs that wait for it. A pool library would take longer to load than a small run takes in all.
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Job, Overlay, Results } from './task.js';

/** The stack is the main thread's, so that the same files nest too deeply. Syntax trees die young, so a large nursery pays. */
const LIMITS = { stackSizeMb: 1.15, maxYoungGenerationSizeMb: 96 };

class Lane {
  private worker: Worker | undefined;
  private last: Promise<unknown> = Promise.resolve();
  private settle: { resolve(results: Results): void; reject(error: unknown): void } | undefined;
  private isClosed = false;

  constructor(private readonly overlay?: Overlay) {
    this.start().unref();
  }

  /** Does `work` once all earlier work has ended, so that only what is under way needs its files in memory. */
  inTurn<T>(work: (run: (job: Job) => Promise<Results>) => Promise<T>): Promise<T | undefined> {
    const result = this.last.then(() => (this.isClosed ? undefined : work((job) => this.run(job))));
    this.last = result.then(
      () => {},
      () => {},
    );
    return result;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.worker?.terminate();
  }

  /** Rejects if the worker dies. The next job then gets a new one. */
  private run(job: Job): Promise<Results> {
    return new Promise((resolve, reject) => {
      const worker = this.worker ?? this.start();
      this.settle = { resolve, reject };
      worker.ref();
      worker.postMessage(job);
    });
  }

  private start(): Worker {
    const worker = new Worker(path.join(__dirname, 'worker.js'), { resourceLimits: LIMITS, workerData: this.overlay });
    const die = (error: unknown): void => {
      if (this.worker !== worker) return;
      this.worker = undefined;
      this.settle?.reject(error);
    };
    worker.on('message', (results: Results) => this.settle?.resolve(results));
    worker.on('error', die);
    worker.on('exit', (status) => die(new Error(`it exited with status ${status}`)));
    return (this.worker = worker);
  }
}

let early: Lane | undefined;

/** Starts the first worker before it is known to be needed. It loads its code while this thread loads its own and finds the files. */
export function startEarly(): void {
  early ??= new Lane();
}

export function takeLane(overlay: Overlay | undefined): Lane {
  if (overlay) return new Lane(overlay);
  const lane = early ?? new Lane();
  early = undefined;
  return lane;
}
