// Why a file was left alone, in words for its owner.
import { getSystemErrorMap } from 'node:util';
import { printable } from './messages.js';

/** Plain data, so that it can come back from a worker. */
export interface Failure {
  readonly message: string;
  readonly line?: number;
  readonly column?: number;
}

/** A cause that is already in such words. */
export class FileError extends Error {}

export function describe(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const system = 'errno' in error && typeof error.errno === 'number' ? getSystemErrorMap().get(error.errno) : undefined;
  return system ? `${system[1]} (${system[0]})` : error.message;
}

/** `action` is what could not be done, such as `read`. */
export const failureFrom = (action: string, error: unknown): Failure => ({
  message: error instanceof FileError ? error.message : `cannot be ${action}: ${describe(error)}`,
});

/** `src/a.js:3:7: cause` */
export const located = (path: string, { message, line, column }: Failure): string =>
  `${[path, line, column].filter((part) => part !== undefined).join(':')}: ${message}`;

const FRAME_WIDTH = 100;

/** The line of a syntax error and the one above it, with a mark under the column. */
export function codeFrame(text: string, { line = 1, column = 1 }: Failure): string {
  const lines = text.replace(/^\ufeff/, '').split(/\r\n?|\n/);
  const from = Math.max(0, column - FRAME_WIDTH / 2 - 10);
  const shown = (content: string): string => printable(content.replaceAll('\t', ' '));
  const row = (label: string, content: string): string =>
    `  ${label.padStart(String(line).length)} | ${content}`.trimEnd();
  const rows = [line - 1, line]
    .filter((number) => number > 0)
    .map((number) => row(String(number), shown((lines[number - 1] ?? '').slice(from, from + FRAME_WIDTH))));
  return [...rows, row('', `${' '.repeat(shown((lines[line - 1] ?? '').slice(from, column - 1)).length)}^`)].join('\n');
}
