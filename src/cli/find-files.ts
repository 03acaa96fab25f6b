// Turns the paths on the command line into a sorted list of files.
import { createHash } from 'node:crypto';
import { realpathSync, statSync } from 'node:fs';
import { OptionError } from '../engine/errors.js';
import type { Flags, Shard } from './arguments.js';
import { failureFrom, type Failure } from './failure.js';
import { byPath, relativePath } from './paths.js';
import { filesIn, filesMatching } from './walk-folder.js';

export interface FoundFile {
  /** Relative to the current folder. */
  readonly path: string;
  /** Set for a path that could not be looked at. */
  readonly failure?: Failure;
}

const LEFT_OUT =
  'Left out are node_modules, *.d.ts, *.min.js, symlinks, what --ignore matches and, unless you pass --no-gitignore, what git ignores.';

export function findFiles(targets: readonly string[], flags: Flags): FoundFile[] {
  const found = new Map(targets.flatMap((target) => filesFor(target, flags)).map((file) => [file.path, file]));
  if (found.size === 0)
    throw new OptionError(`No JavaScript, TypeScript, Vue or Svelte file matches ${targets.join(', ')}. ${LEFT_OUT}`);
  return [...found.values()].filter(({ path }) => isInShard(path, flags.shard)).sort(byPath);
}

function filesFor(target: string, flags: Flags): FoundFile[] {
  try {
    return statSync(target).isDirectory() ? filesIn(target, flags) : [{ path: relativePath(realpathSync(target)) }];
  } catch (error) {
    const isMissing =
      error instanceof Error && 'code' in error && ['ENOENT', 'ENOTDIR', 'ENAMETOOLONG'].includes(String(error.code));
    if (!isMissing) return [{ path: relativePath(target), failure: failureFrom('read', error) }];
  }
  const files = filesMatching(target, flags);
  if (files.length === 0)
    throw new OptionError(`No file matches ${target}.${/[*?{]/.test(target) ? ` ${LEFT_OUT}` : ''}`);
  return files;
}

/** A file's shard depends on its path alone, so adding other files never moves it. */
function isInShard(path: string, shard: Shard | undefined): boolean {
  return !shard || createHash('sha256').update(path).digest().readUInt32BE() % shard.count === shard.index - 1;
}
