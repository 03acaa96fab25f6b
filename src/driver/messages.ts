// What a run tells its user on standard error, whether the command or a library call started it.
import { createColors } from 'picocolors';

export type Colors = ReturnType<typeof createColors>;

export const isInteractive = (stream: NodeJS.WriteStream): boolean => stream.isTTY && process.env.TERM !== 'dumb';

export const colorsFor = (stream: NodeJS.WriteStream): Colors =>
  createColors(isInteractive(stream) === true && !process.env.NO_COLOR);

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
