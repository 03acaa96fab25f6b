// Why a file was left alone, in words for its owner.
import { getSystemErrorMap } from 'node:util';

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
