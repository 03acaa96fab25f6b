// Globs on the command line. Their libraries take longer to load than a small run takes in all, so they are loaded on first use.
import type * as Globby from 'globby' with { 'resolution-mode': 'import' };
import { statSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type Picomatch from 'picomatch';
import { relativePath } from './paths.js';

const load = createRequire(__filename);
export const loadGlobby = (): typeof Globby => load('globby');
const loadPicomatch = (): typeof Picomatch => load('picomatch');

/** `(shop)` is a folder's name in Next.js and SvelteKit. `@(a|b)` and the like keep their meaning. */
const withPlainParentheses = (pattern: string): string => pattern.replace(/(?<![@?!+*\\])\(([^|()\\]*)\)/g, '\\($1\\)');

/** The folder that `pattern` starts in, and the paths of the files that it matches from there. */
export function matchGlob(pattern: string): { folder: string; names: string[] } {
  const { base, glob } = loadPicomatch().scan(withPlainParentheses(pattern));
  const folder = base.replace(/\\(?=[()[\]])/g, '') || '.';
  if (glob === '' || !statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return { folder, names: [] };
  // A glob that matches a folder stands for what is in it, as it would if the shell had expanded it.
  const patterns = [glob, `${glob}/**`];
  const options = {
    cwd: folder,
    dot: true,
    followSymbolicLinks: false,
    expandDirectories: false,
    suppressErrors: true,
    ignore: ['**/node_modules/**', '**/.git/**'],
  };
  return { folder, names: loadGlobby().globbySync(patterns, options) };
}

/** `--ignore`. As in .gitignore, a pattern without a slash matches at any depth, and a folder stands for all it holds. */
export function ignoreTest(patterns: readonly string[]): (file: string) => boolean {
  const globs = patterns
    .map((pattern) => (path.isAbsolute(pattern) ? relativePath(pattern) : pattern).replace(/\/$/, ''))
    .filter((pattern) => pattern !== '')
    .map((pattern) => (pattern.includes('/') ? pattern : `**/${pattern}`))
    .map(withPlainParentheses);
  if (globs.length === 0) return () => false;
  const matches = loadPicomatch()(
    globs.flatMap((glob) => [glob, `${glob}/**`]),
    { dot: true },
  );
  return (file) => matches(file);
}
