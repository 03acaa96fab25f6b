// What git would ignore.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { loadGlobby } from '../files/globs.js';
import { relativePath, workingFolder } from '../files/paths.js';
import { caution } from '../messages.js';
import { askGit, entries, forgetRepositories, repositoryOf } from './git.js';

/** Takes the absolute path of a file or folder. */
export type IgnoreTest = (file: string, isFolder: boolean) => boolean;

/** A test for what is in the absolute path `top`. Git itself is asked where it can be, since only git knows all its sources of rules. */
export function gitIgnoreTest(top: string, complain = caution): IgnoreTest {
  const byFiles = gitIgnoreFilesTest(top);
  const outer = repositoryOf(top);
  const ignoredAbove = outer === undefined ? undefined : ignoredIn(outer, complain);
  if (ancestorsOf(top).some((folder) => ignoredAbove?.has(folder))) return () => true;
  return (file, isFolder) => {
    const root = repositoryOf(path.dirname(file));
    return (root === undefined ? undefined : ignoredIn(root, complain)?.has(file)) ?? byFiles(file, isFolder);
  };
}

const ancestorsOf = (folder: string): string[] =>
  path.dirname(folder) === folder ? [folder] : [folder, ...ancestorsOf(path.dirname(folder))];

const listings = new Map<string, ReadonlySet<string> | undefined>();

/** The ignored files and folders of a repository; nothing if git cannot say. */
function ignoredIn(root: string, complain: (text: string) => void): ReadonlySet<string> | undefined {
  if (!listings.has(root)) {
    const { output, complaint } = askGit(
      root,
      ...'ls-files -z --others --ignored --exclude-standard --directory'.split(' '),
    );
    const names = entries(output);
    if (!names) complain(`git cannot list what it ignores, so only the .gitignore files count:\n${complaint}`);
    listings.set(root, names && new Set(names.map((name) => path.resolve(root, name))));
  }
  return listings.get(root);
}

/** Outside a repository, the .gitignore files at and below the current folder still count. They are read once one is met. */
function gitIgnoreFilesTest(top: string): IgnoreTest {
  const cwd = relativePath(top).startsWith('..') ? top : workingFolder();
  const hasRules = (folder: string): boolean => existsSync(path.join(folder, '.gitignore'));
  const seen = new Set<string>();
  let test: ((file: string) => boolean) | undefined;
  return (file, isFolder) => {
    const folder = path.dirname(file);
    if (
      !test &&
      !seen.has(folder) &&
      (folder === top ? ancestorsOf(top).filter((above) => above.startsWith(cwd)) : [folder]).some(hasRules)
    ) {
      test = loadGlobby().isGitIgnoredSync({ cwd, suppressErrors: true });
    }
    seen.add(folder);
    return !isFolder && (test?.(file) ?? false);
  };
}

/** For a process that makes several runs. */
export function forgetGit(): void {
  listings.clear();
  forgetRepositories();
}
