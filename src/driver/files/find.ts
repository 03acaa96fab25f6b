// Turns the paths on the command line into a sorted list of files.
import { realpathSync, statSync } from 'node:fs';
import { OptionError } from '../../engine/errors.js';
import { isSource } from '../../project/inventory.js';
import type { Configuration } from '../config/file.js';
import { failureFrom } from '../failure.js';
import { caution } from '../messages.js';
import type { Flags, Shard } from '../request.js';
import { Exclusions } from './exclusions.js';
import { absolutePath, byPath, relativePath } from './paths.js';
import { filesIn, filesMatching, type Filter, type FoundFile } from './walk-folder.js';

const LEFT_OUT =
  'Left out are node_modules, tool folders, submodules, *.d.ts, *.min.js, symlinks, what --ignore matches and, unless you pass --no-gitignore, what git ignores.';

export function findFiles(targets: readonly string[], flags: Flags, configuration?: Configuration): FoundFile[] {
  const filter = { exclusions: new Exclusions(flags.ignore ?? [], configuration), gitignore: flags.gitignore };
  const results = targets.map((target) =>
    flags.ignoreUnknown && isUnknownFile(target) ? 'excluded' : filesFor(target, filter),
  );
  const found = new Map(
    results.flatMap((files) => (files === 'excluded' ? [] : files)).map((file) => [file.path, file]),
  );
  const barren = targets.filter((_, index) => results[index]?.length === 0);
  const complaint = `No JavaScript, TypeScript, Vue or Svelte file matches ${barren.join(', ')}. ${LEFT_OUT}`;
  if (barren.length === targets.length) throw new OptionError(complaint);
  if (barren.length > 0) caution(complaint);
  return [...found.values()].filter(({ path }) => isInShard(path, flags.shard)).sort(byPath);
}

/** A named file that is `excluded` is no error: lint-staged and an unquoted glob name files unawares. */
function filesFor(target: string, filter: Filter): FoundFile[] | 'excluded' {
  try {
    if (statSync(absolutePath(target)).isDirectory()) return filesIn(target, filter);
    const path = relativePath(realpathSync(absolutePath(target)));
    return [path, relativePath(target)].some((name) => filter.exclusions.covers(name, false)) ? 'excluded' : [{ path }];
  } catch (error) {
    const isMissing =
      error instanceof Error && 'code' in error && ['ENOENT', 'ENOTDIR', 'ENAMETOOLONG'].includes(String(error.code));
    if (!isMissing) return [{ path: relativePath(target), failure: failureFrom('read', error) }];
  }
  const files = filesMatching(target, filter);
  if (files.length === 0)
    throw new OptionError(`No file matches ${target}.${/[*?{]/.test(target) ? ` ${LEFT_OUT}` : ''}`);
  return files;
}

/** A file's shard depends on its path alone, so adding other files never moves it. */
function isInShard(path: string, shard: Shard | undefined): boolean {
  if (!shard) return true;
  const { createHash } = process.getBuiltinModule('node:crypto');
  return createHash('sha256').update(path).digest().readUInt32BE() % shard.count === shard.index - 1;
}

const isUnknownFile = (target: string): boolean =>
  !isSource(target) && statSync(absolutePath(target), { throwIfNoEntry: false })?.isFile() === true;
