// Writing the user's files, in two steps: all that can fail for lack of room or rights comes before anything is replaced.
import fs from 'node:fs';
import path from 'node:path';
import { describe, FileError } from '../failure.js';
import { absolutePath, relativePath } from './paths.js';

/** New content that is wholly on the disk, in a temporary file beside its target. */
export interface Staged {
  /** Swaps it in, in one step. */
  commit(): void;
  discard(): void;
}

/** For a file that holds `expected`. It keeps its mode and, where that is allowed, its owner. */
export function stageReplacement(file: string, expected: Uint8Array, bytes: Uint8Array): Staged {
  const target = fs.realpathSync(absolutePath(file));
  if (!fs.readFileSync(target).equals(expected)) throw new FileError('was edited during the run, so it was left alone');
  // The swap is a rename, which would not mind a read-only file.
  fs.accessSync(target, fs.constants.W_OK);
  return stage(target, bytes, fs.statSync(target));
}

export const stageNew = (file: string, bytes: Uint8Array): Staged => stage(absolutePath(file), bytes);

function stage(target: string, bytes: Uint8Array, old?: fs.Stats): Staged {
  const temporary = path.join(path.dirname(target), `.awaitshift-${globalThis.crypto.randomUUID()}`);
  const discard = (): void => fs.rmSync(temporary, { force: true });
  const descriptor = openTemporary(temporary, old?.mode);
  try {
    fill(descriptor, bytes, old);
  } catch (error) {
    discard();
    throw error;
  }
  return {
    discard,
    commit() {
      try {
        fs.renameSync(temporary, target);
      } catch (error) {
        discard();
        throw error;
      }
    },
  };
}

function openTemporary(file: string, mode: number | undefined): number {
  try {
    return fs.openSync(file, 'wx', mode);
  } catch (error) {
    const folder = relativePath(path.dirname(file)) || '.';
    throw new FileError(`cannot be written, since a temporary file cannot be made in ${folder}/: ${describe(error)}`);
  }
}

function fill(descriptor: number, bytes: Uint8Array, old: fs.Stats | undefined): void {
  try {
    // Unlike writeSync, this goes on after a short write, until all is written or the system says why not.
    fs.writeFileSync(descriptor, bytes);
    if (old) {
      whereAllowed(() => fs.fchownSync(descriptor, old.uid, old.gid));
      whereAllowed(() => fs.fchmodSync(descriptor, old.mode));
    }
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Only root may give a file away, and some file systems have no owners or modes. */
function whereAllowed(change: () => void): void {
  try {
    change();
  } catch (error) {
    if (!(error instanceof Error && 'code' in error && /^E(PERM|INVAL|NOSYS|NOTSUP)$/.test(String(error.code))))
      throw error;
  }
}
