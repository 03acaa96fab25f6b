// Colour, progress and messages.
import { createColors } from 'picocolors';
import { fstatSync, writeFileSync } from 'node:fs';

export type Colors = ReturnType<typeof createColors>;

const isInteractive = (stream: NodeJS.WriteStream): boolean => stream.isTTY && process.env.TERM !== 'dumb';

export const colorsFor = (stream: NodeJS.WriteStream): Colors =>
  createColors(isInteractive(stream) === true && !process.env.NO_COLOR);

/** Writes to standard output. Node's stream for a file would not notice a short write, as on a nearly full disk. */
export function print(content: string | Uint8Array): void {
  if (!fstatSync(1).isFile()) return void process.stdout.write(content);
  try {
    writeFileSync(1, content);
  } catch (error) {
    process.stdout.emit('error', error);
  }
}

export function warn(line: string): void {
  process.stderr.write(`${line}\n`);
}

/** `text` on one line, with nothing that a terminal or a CI log would take for a command. */
export const printable = (text: string): string =>
  text
    .replace(/\p{Cc}/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`)
    .replace(/^(\s*)::/, '$1./::')
    .replaceAll('##[', '##\\[');

export const printableLines = (text: string): string => text.split(/\r?\n/).map(printable).join('\n');

/** Says something that the user should know, but that does not fail the run. */
export function caution(text: string): void {
  warn(`${colorsFor(process.stderr).yellow('warning:')} ${printableLines(text)}`);
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export interface Progress {
  advance(): void;
  /** Says what the run is waiting for, until the next file is done. */
  show(activity: string): void;
  stop(): void;
}

const QUIET_MILLISECONDS = 1000;

/** A bar that appears once a run has proved long, and only on a terminal. */
export async function startProgress(total: number, isWanted: boolean): Promise<Progress> {
  if (!isWanted || !isInteractive(process.stderr)) return { advance() {}, show() {}, stop() {} };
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
