// Decides which piece of work each worker does next.

/** With two, a worker never waits for a file, and few are in memory. */
const AT_ONCE = 2;

/** A worker with nothing to do picks from this many at the end of the longest line. */
const FAR_END = 40;

interface Work<W> {
  readonly size: number;
  start(worker: W): Promise<void>;
}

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
  take<T>(index: number, size: number, work: (worker: W) => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.lines.every(({ waiting }) => waiting.length === 0))
        queueMicrotask(() => this.lines.forEach((line) => this.advance(line)));
      this.lines[index]?.waiting.push({ size, start: (worker) => work(worker).then(resolve, reject) });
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
      void work.start(line.worker).then(() => {
        line.underWay--;
        this.advance(line);
      });
    }
  }

  /** At the far end of a line, the fewest neighbours are read twice. The largest goes first, so that the run does not end on it. */
  private spare(): Work<W> | undefined {
    const { waiting } = this.lines.reduce((one, other) => (other.waiting.length > one.waiting.length ? other : one));
    const [largest] = waiting.slice(-FAR_END).sort((a, b) => b.size - a.size);
    return largest && waiting.splice(waiting.lastIndexOf(largest), 1)[0];
  }
}
