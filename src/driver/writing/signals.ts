// Signals end the process between two writes, with the usual status.
import { closeSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';

const STATUSES = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 } as const;

/** Makes a signal run the `exit` listeners. It is then noticed only when the event loop turns. */
export function exitCleanlyOnSignals(): void {
  process.on('SIGINT', () => process.exit(STATUSES.SIGINT));
  process.on('SIGTERM', () => process.exit(STATUSES.SIGTERM));
  process.on('SIGHUP', hangUp);
}

/** At exit Node restores the terminal's settings, and aborts if the terminal is gone. It passes over a closed descriptor. */
export function hangUp(): never {
  process.on('exit', () => [0, 1, 2].forEach((descriptor) => closeSync(descriptor)));
  return process.exit(STATUSES.SIGHUP);
}

/** Lets a pending signal take effect. Signals are read in the phase before immediates, so that takes up to two. */
export async function noticeSignals(): Promise<void> {
  await setImmediate();
  await setImmediate();
}
