import { noop, report } from './util.js';

export class Lock {
  async enter() {
    while (this.turn) await this.turn.catch(report);
    return tidy().catch(noop);
  }
}
