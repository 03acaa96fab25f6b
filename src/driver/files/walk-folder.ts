// The source files in a folder, or matching a glob, less those that are ignored.
import { readdirSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { GENERATED, NEVER_ENTERED, SOURCE } from '../../project/inventory.js';
import { failureFrom, type Failure } from '../failure.js';
import { repositoryOf } from '../git/git.js';
import { gitIgnoreTest } from '../git/ignored.js';
import type { Exclusions } from './exclusions.js';
import { matchGlob } from './globs.js';
import { absolutePath, relativePath } from './paths.js';

export interface FoundFile {
  /** Relative to the current folder. */
  readonly path: string;
  /** Set for a path that could not be looked at. */
  readonly failure?: Failure;
}

export interface Filter {
  readonly exclusions: Exclusions;
  readonly gitignore: boolean;
}

/** A repository inside another one: its code is someone else's, and a commit of the outer one would leave it behind. */
const isSubmodule = (folder: string): boolean =>
  repositoryOf(folder) === folder && repositoryOf(path.dirname(folder)) !== undefined;

export function filesMatching(pattern: string, filter: Filter): FoundFile[] {
  const { folder, names } = matchGlob(pattern);
  if (names.length === 0) return [];
  const wanted = new Set(
    names.flatMap((name) => name.split('/').map((_, index, parts) => parts.slice(0, index + 1).join('/'))),
  );
  return filesIn(folder, filter, (name) => wanted.has(name));
}

/** `isWanted` takes the path from `folder` of each file and folder in it. An ignored folder is not entered. */
export function filesIn(folder: string, filter: Filter, isWanted: (name: string) => boolean = () => true): FoundFile[] {
  const top = realpathSync(absolutePath(folder));
  const isGitIgnored = filter.gitignore ? gitIgnoreTest(top) : () => false;
  const found: FoundFile[] = [];
  const within = (parent: string, name: string): string => (parent === '' ? name : `${parent}/${name}`);
  const enter = (absolute: string, fromTop: string): void => {
    const fromHere = relativePath(absolute);
    try {
      for (const entry of readdirSync(absolute, { withFileTypes: true })) {
        const isFolder = entry.isDirectory();
        if (
          isFolder
            ? NEVER_ENTERED.has(entry.name)
            : !entry.isFile() || !SOURCE.test(entry.name) || GENERATED.test(entry.name)
        )
          continue;
        const [file, name, shown] = [
          path.join(absolute, entry.name),
          within(fromTop, entry.name),
          within(fromHere, entry.name),
        ];
        if (!isWanted(name) || filter.exclusions.has(shown, isFolder, name) || isGitIgnored(file, isFolder)) continue;
        if (!isFolder) found.push({ path: shown });
        else if (!isSubmodule(file)) enter(file, name);
      }
    } catch (error) {
      found.push({ path: fromHere || '.', failure: failureFrom('read', error) });
    }
  };
  if (!filter.exclusions.covers(relativePath(top), true)) enter(top, '');
  return found;
}
