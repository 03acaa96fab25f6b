// The one way in which work is tried again: for a type error, for a partner in another file, or because a rewrite has opened the way.
export class Scheduler<T> implements Iterable<readonly T[]> {
  private waiting: Set<T>;

  constructor(first: Iterable<T>) {
    this.waiting = new Set(first);
  }

  /** Puts `items` in the next round. */
  retry(items: Iterable<T>): void {
    for (const item of items) this.waiting.add(item);
  }

  /** Gives round after round, until one has asked for no retry. */
  *[Symbol.iterator](): Iterator<readonly T[]> {
    while (this.waiting.size > 0) {
      const round = [...this.waiting];
      this.waiting = new Set();
      yield round;
    }
  }
}
