// The source files in a folder, or matching a glob, less those that are ignored.
import fs from 'node:fs';
import path from 'node:path';
import { globbySync, isGitIgnoredSync } from 'globby';
import picomatch from 'picomatch';
import type { Flags } from './arguments.js';
import { failureFrom } from './failure.js';
import type { FoundFile } from './find-files.js';
import { entries, git, repositoryOf } from './git.js';
import { relativePath } from './paths.js';

const SOURCE = /\.([cm]?[jt]s|[jt]sx|vue|svelte)$/i;
const GENERATED = /\.(d\.[cm]?ts|min\.[cm]?js)$/i;
const NEVER_ENTERED = new Set(['node_modules', '.git']);

export function expand(target: string, isFolder: boolean, flags: Flags): FoundFile[] {
  const { base, glob } = isFolder ? { base: target, glob: '**' } : picomatch.scan(target, { unescape: true });
  if (glob === '' || !fs.statSync(base || '.', { throwIfNoEntry: false })?.isDirectory()) return [];
  const folder = fs.realpathSync(base || '.');
  const unreadable: FoundFile[] = [];
  // A glob that matches a folder stands for what is in it, as it would if the shell had expanded it.
  const patterns = glob.endsWith('**') ? [glob] : [glob, `${glob}/**`];
  const names = globbySync(patterns, { cwd: folder, dot: true, followSymbolicLinks: false, expandDirectories: false, fs: { readdirSync: listing(unreadable) } });
  const prefix = relativePath(folder);
  const isGitIgnored = flags.gitignore ? gitIgnoreTest(folder, names) : () => false;
  const isExcluded = ignoreTest(flags.ignore ?? []);
  const files = names
    .filter((name) => SOURCE.test(name) && !GENERATED.test(name) && !isGitIgnored(name))
    .map((name) => ({ name, path: prefix.startsWith('..') ? relativePath(path.join(folder, name)) : prefix ? `${prefix}/${name}` : name }));
  return [
    ...files.filter((file) => !isExcluded(file.path) && !isExcluded(file.name)).map((file) => ({ path: file.path })),
    ...unreadable.filter((file) => !isExcluded(file.path) && !isGitIgnored(`${relativePath(file.path, folder)}/`)),
  ];
}

/** A `readdirSync` that hides the folders never to enter, and notes those it cannot read instead of stopping. */
function listing(unreadable: FoundFile[]): { (folder: string): string[]; (folder: string, options: { withFileTypes: true }): fs.Dirent[] } {
  function list(folder: string): string[];
  function list(folder: string, options: { withFileTypes: true }): fs.Dirent[];
  function list(folder: string, options?: { withFileTypes: true }): string[] | fs.Dirent[] {
    try {
      const items = fs.readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !NEVER_ENTERED.has(name));
      return options ? items : items.map(({ name }) => name);
    } catch (error) {
      if (fs.existsSync(folder)) unreadable.push({ path: relativePath(folder), failure: failureFrom('read', error) });
      return [];
    }
  }
  return list;
}

/** As in .gitignore, a pattern without a slash matches at any depth, and a folder stands for all it holds. */
function ignoreTest(patterns: readonly string[]): (file: string) => boolean {
  if (patterns.length === 0) return () => false;
  const globs = patterns
    .map((pattern) => (path.isAbsolute(pattern) ? relativePath(pattern) : pattern).replace(/\/$/, ''))
    .filter((pattern) => pattern !== '')
    .map((pattern) => (pattern.includes('/') ? pattern : `**/${pattern}`));
  const matches = picomatch(globs.flatMap((glob) => [glob, `${glob}/**`]), { dot: true });
  return (file) => matches(file);
}

/** Asks git itself where it can, since only git knows all its sources of rules. `names` are relative to `folder`. */
function gitIgnoreTest(folder: string, names: readonly string[]): (name: string) => boolean {
  const ignoredIn = new Map<string, Set<string> | undefined>();
  let byFiles: ((file: string) => boolean) | undefined;
  return (name) => {
    const file = `${folder}${path.sep}${name}`;
    const root = repositoryOf(path.dirname(file));
    if (root !== undefined && !ignoredIn.has(root)) ignoredIn.set(root, ignoredEntries(root));
    const ignored = root === undefined ? undefined : ignoredIn.get(root);
    if (!ignored) return (byFiles ??= gitIgnoreFilesTest(folder, names))(file);
    // A repository inside an ignored folder of another is ignored with it.
    const outer = root !== undefined && root.length > folder.length ? repositoryOf(folder) : undefined;
    if (outer !== undefined && !ignoredIn.has(outer)) ignoredIn.set(outer, ignoredEntries(outer));
    return isListed(path.resolve(file), ignored) || isListed(path.resolve(file), outer === undefined ? undefined : ignoredIn.get(outer));
  };
}

function ignoredEntries(root: string): Set<string> | undefined {
  const names = entries(git(root, 'ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory'));
  return names && new Set(names.map((name) => path.resolve(root, name)));
}

function isListed(file: string, listed: ReadonlySet<string> | undefined): boolean {
  const parent = path.dirname(file);
  return !!listed?.size && (listed.has(file) || (parent !== file && isListed(parent, listed)));
}

/** Outside a repository, the .gitignore files at and below the current folder still count. */
function gitIgnoreFilesTest(folder: string, names: readonly string[]): (file: string) => boolean {
  const cwd = relativePath(folder).startsWith('..') ? folder : process.cwd();
  const hasRules = [cwd, folder].some((place) => fs.existsSync(path.join(place, '.gitignore'))) || names.some((name) => name.endsWith('.gitignore'));
  return hasRules ? isGitIgnoredSync({ cwd, suppressErrors: true }) : () => false;
}
