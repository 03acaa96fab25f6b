// The source files in a folder, or matching a glob, less those that are ignored.
import { readdirSync, realpathSync } from 'node:fs';
import path from 'node:path';
import type { Flags } from './arguments.js';
import { failureFrom } from './failure.js';
import type { FoundFile } from './find-files.js';
import { gitIgnoreTest } from './gitignore.js';
import { ignoreTest, matchGlob } from './globs.js';
import { relativePath } from './paths.js';

const SOURCE = /\.([cm]?[jt]s|[jt]sx|vue|svelte)$/i;
const GENERATED = /\.(d\.[cm]?ts|min\.[cm]?js)$/i;
const NEVER_ENTERED = new Set(['node_modules', '.git']);

export function filesMatching(pattern: string, flags: Flags): FoundFile[] {
  const { folder, names } = matchGlob(pattern);
  if (names.length === 0) return [];
  const wanted = new Set(
    names.flatMap((name) => name.split('/').map((_, index, parts) => parts.slice(0, index + 1).join('/'))),
  );
  return filesIn(folder, flags, (name) => wanted.has(name));
}

/** `isWanted` takes the path from `folder` of each file and folder in it. An ignored folder is not entered. */
export function filesIn(folder: string, flags: Flags, isWanted: (name: string) => boolean = () => true): FoundFile[] {
  const top = realpathSync(folder);
  const isGitIgnored = flags.gitignore ? gitIgnoreTest(top) : () => false;
  const isExcluded = ignoreTest(flags.ignore ?? []);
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
        if (!isWanted(name) || isExcluded(name) || isExcluded(shown) || isGitIgnored(file, isFolder)) continue;
        if (isFolder) enter(file, name);
        else found.push({ path: shown });
      }
    } catch (error) {
      found.push({ path: fromHere || '.', failure: failureFrom('read', error) });
    }
  };
  enter(top, '');
  return found;
}
