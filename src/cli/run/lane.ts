// One worker, and the jobs that it has been sent. A pool library would take longer to load than a small run takes in all.
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Job, Overlay, Results } from './task.js';

/** The stack lets oxc parse files of some 200 KB, and is only address space until it is used. Syntax trees die young, so a large nursery pays. */
const LIMITS = { stackSizeMb: 128, maxYoungGenerationSizeMb: 96 };

class Lane {
  private worker: Worker | undefined;
  /** The jobs that the worker has been sent, oldest first. */
  private readonly sent: { job: Job; resolve(results: Results): void; reject(error: unknown): void }[] = [];
  private isClosed = false;

  /** Settles once the first worker has loaded its code. */
  readonly loaded: Promise<unknown>;

  constructor(private readonly overlay?: Overlay) {
    const worker = this.start();
    this.loaded = new Promise((resolve) => worker.once('message', resolve));
    worker.unref();
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.worker?.terminate();
  }

  /** Rejects if the worker dies of it. The next job then gets a new one. */
  run(job: Job): Promise<Results> {
    return new Promise((resolve, reject) => {
      this.sent.push({ job, resolve, reject });
      this.post(job);
    });
  }

  private post(job: Job): void {
    if (this.isClosed) return;
    const worker = this.worker ?? this.start();
    worker.ref();
    worker.postMessage(job);
  }

  private start(): Worker {
    const worker = new Worker(path.join(__dirname, 'bundle.js'), {
      resourceLimits: LIMITS,
      workerData: this.overlay,
    });
    const die = (error: unknown): void => {
      if (this.worker !== worker || this.isClosed) return;
      this.worker = undefined;
      this.sent.shift()?.reject(error);
      for (const { job } of this.sent) this.post(job);
    };
    worker.on(
      'message',
      (results?: Results) => results && this.worker === worker && this.sent.shift()?.resolve(results),
    );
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
