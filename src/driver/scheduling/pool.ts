// Hands the work of one round to workers.
import { byPath } from '../files/paths.js';
import { isWorthSharing, sharesOf, type Sized } from './shares.js';

/** With two, a worker never waits for a file, and few are in memory. */
const AT_ONCE = 2;

/** Each worker reads the project for itself, so it gets a line of neighbouring files. */
export class Pool<T extends Sized> {
  private readonly lines: readonly T[][];

  constructor(units: readonly T[], workers: number) {
    this.lines = sharesOf(units, workers).map((share) => share.sort(byPath));
  }

  /** Gives the promise of each unit's result. `work` is told the number of the worker. */
  start<R>(work: (unit: T, worker: number) => Promise<R>): Map<T, Promise<R>> {
    const settlers = new Map<T, (result: Promise<R>) => void>();
    const units = this.lines.flat();
    const results = new Map(units.map((unit) => [unit, new Promise<R>((resolve) => settlers.set(unit, resolve))]));
    const drain = async (worker: number, next: () => T | undefined): Promise<void> => {
      for (let unit = next(); unit; unit = next()) {
        const result = work(unit, worker);
        settlers.get(unit)?.(result);
        await Promise.allSettled([result]);
      }
    };
    for (const [worker, waiting] of this.lines.entries())
      for (let turn = 0; turn < AT_ONCE; turn++) void drain(worker, () => waiting.shift() ?? this.spare());
    return results;
  }

  /** What has not started never will. */
  stop(): void {
    for (const waiting of this.lines) waiting.length = 0;
  }

  /** For a worker that is done. At the far end of the longest line, the fewest neighbours are read twice. */
  private spare(): T | undefined {
    const waiting = this.lines.reduce((one, other) => (other.length > one.length ? other : one));
    return isWorthSharing(waiting) ? waiting.pop() : undefined;
  }
}
