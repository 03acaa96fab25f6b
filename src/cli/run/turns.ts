// Decides which piece of work each worker does next.

/** With two, a worker never waits for a file, and few are in memory. */
const AT_ONCE = 2;

type Work<W> = (worker: W) => Promise<void>;

interface Line<W> {
  readonly worker: W;
  readonly waiting: Work<W>[];
  underWay: number;
}

export class Turns<W> {
  private readonly lines: readonly Line<W>[];

  constructor(workers: readonly W[]) {
    this.lines = workers.map((worker) => ({ worker, waiting: [], underWay: 0 }));
  }

  /** Puts `work` in line for the worker at `index`. All the work of a run is put in line before any starts. */
  take<T>(index: number, work: (worker: W) => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.lines.every(({ waiting }) => waiting.length === 0))
        queueMicrotask(() => this.lines.forEach((line) => this.advance(line)));
      this.lines[index]?.waiting.push((worker) => work(worker).then(resolve, reject));
    });
  }

  /** What has not started never will. */
  close(): void {
    for (const { waiting } of this.lines) waiting.length = 0;
  }

  private advance(line: Line<W>): void {
    while (line.underWay < AT_ONCE) {
      const work = line.waiting.shift() ?? (line.underWay === 0 ? this.spare() : undefined);
      if (!work) return;
      line.underWay++;
      void work(line.worker).then(() => {
        line.underWay--;
        this.advance(line);
      });
    }
  }

  /** A worker with nothing to do takes from the far end of the longest line, where it shares the fewest neighbours with its owner. */
  private spare(): Work<W> | undefined {
    return this.lines
      .reduce((longest, line) => (line.waiting.length > longest.waiting.length ? line : longest))
      .waiting.pop();
  }
}
