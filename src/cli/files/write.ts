// Writing the user's files.
import { accessSync, constants, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import type WriteFileAtomic from 'write-file-atomic';
import { describe, FileError } from '../failure.js';

export function writeAtomically(path: string, content: Buffer | string): void {
  const { sync }: typeof WriteFileAtomic = createRequire(__filename)('write-file-atomic');
  sync(path, content);
}

/** Swaps the file's content in one step, keeping its mode and owner. Synchronous, so a signal handler never finds it half done. */
export function replaceBytes(path: string, expected: Buffer, bytes: Buffer): void {
  if (!readFileSync(path).equals(expected)) throw new FileError('was edited during the run, so it was left alone');
  // The swap is a rename, which would not mind a read-only file.
  accessSync(path, constants.W_OK);
  try {
    writeAtomically(path, bytes);
  } catch (error) {
    const isAboutTemporary = error instanceof Error && 'syscall' in error && error.syscall === 'open';
    throw isAboutTemporary
      ? new FileError(
          `cannot be written, since a temporary file cannot be made in ${dirname(path)}/: ${describe(error)}`,
        )
      : error;
  }
}

const SIGNALS = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 } as const;

/** Makes a signal end the process between two writes, and run its `exit` listeners. */
export function exitCleanlyOnSignals(): void {
  for (const [signal, status] of Object.entries(SIGNALS)) process.on(signal, () => process.exit(status));
}
