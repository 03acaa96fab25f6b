// Turns the paths on the command line into a sorted list of files.
import { createHash } from 'node:crypto';
import { realpathSync, statSync, type Stats } from 'node:fs';
import { OptionError } from '../engine/errors.js';
import type { Flags, Shard } from './arguments.js';
import type { Failure } from './failure.js';
import { byPath, relativePath } from './paths.js';
import { filesIn, filesMatching } from './walk-folder.js';

export interface FoundFile {
  /** Relative to the current folder. */
  readonly path: string;
  /** Set for a folder that could not be listed. */
  readonly failure?: Failure;
}

export function findFiles(targets: readonly string[], flags: Flags): FoundFile[] {
  const found = new Map<string, FoundFile>();
  for (const target of targets) {
    const stats = statOf(target);
    const files = !stats ? filesMatching(target, flags) : stats.isDirectory() ? filesIn(target, flags) : [{ path: relativePath(realpathSync(target)) }];
    if (files.length === 0 && !stats) throw new OptionError(`No file matches ${target}.`);
    for (const file of files) found.set(file.path, file);
  }
  if (found.size === 0) {
    const hint = flags.gitignore ? ' Files that git ignores are left out, unless you pass --no-gitignore.' : '';
    throw new OptionError(`No JavaScript, TypeScript, Vue or Svelte file matches ${targets.join(', ')}.${hint}`);
  }
  return [...found.values()].filter(({ path }) => isInShard(path, flags.shard)).sort(byPath);
}

function statOf(target: string): Stats | undefined {
  try {
    return statSync(target);
  } catch {
    return undefined;
  }
}

/** A file's shard depends on its path alone, so adding other files never moves it. */
function isInShard(path: string, shard: Shard | undefined): boolean {
  return !shard || createHash('sha256').update(path).digest().readUInt32BE() % shard.count === shard.index - 1;
}
