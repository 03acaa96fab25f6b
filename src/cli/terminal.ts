// Standard output, and the progress bar.
import { fstatSync, writeFileSync } from 'node:fs';
import { isInteractive, printable } from '../driver/messages.js';
import type { Progress } from '../driver/request.js';

/** Writes to standard output. Node's stream for a file would not notice a short write, as on a nearly full disk. */
export function print(content: string | Uint8Array): void {
  if (!fstatSync(1).isFile()) return void process.stdout.write(content);
  try {
    writeFileSync(1, content);
  } catch (error) {
    process.stdout.emit('error', error);
  }
}

const QUIET_MILLISECONDS = 1000;

/** A bar that appears once a run has proved long, and only on a terminal. */
export async function startProgress(total: number): Promise<Progress | undefined> {
  if (!isInteractive(process.stderr)) return undefined;
  const { SingleBar } = await import('cli-progress');
  const bar = new SingleBar({
    format: '{bar} {value}/{total} files, {duration} s {activity}',
    barsize: 30,
    clearOnComplete: true,
    linewrap: true,
  });
  let [done, activity] = [0, ''];
  const timer = setTimeout(() => bar.start(total, done, { activity }), QUIET_MILLISECONDS);
  const update = (): void => void (bar.isActive && bar.update(done, { activity }));
  return {
    advance() {
      [done, activity] = [done + 1, ''];
      update();
    },
    show(text) {
      activity = printable(text);
      update();
    },
    stop() {
      clearTimeout(timer);
      bar.stop();
    },
  };
}
