// Reading the user's files.
import { closeSync, constants, fstatSync, openSync, readFileSync } from 'node:fs';
import { FileError } from '../failure.js';
import { absolutePath } from './paths.js';

const MAX_MEGABYTES = 5;

export function checkSize(size: number, megabytes = MAX_MEGABYTES): void {
  if (size > megabytes * 1024 * 1024) throw new FileError(`is over the limit of ${megabytes} MB`);
}

export function readBytes(path: string, megabytes?: number): Buffer {
  // Without O_NONBLOCK, opening a named pipe would wait for a writer.
  const descriptor = openSync(absolutePath(path), constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) throw new FileError('is not a regular file');
    checkSize(stats.size, megabytes);
    return readFileSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
