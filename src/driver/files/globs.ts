// Globs on the command line. Their libraries take longer to load than a small run takes in all, so they are loaded on first use.
import type * as Globby from 'globby' with { 'resolution-mode': 'import' };
import { readdirSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type Picomatch from 'picomatch';
import { absolutePath, relativePath } from './paths.js';

const load = createRequire(__filename);
export const loadGlobby = (): typeof Globby => load('globby');
export const loadPicomatch = (): typeof Picomatch => load('picomatch');

/**
 * `pattern` as the libraries read it. On Windows a backslash separates folders and is no escape.
 * `(shop)` is a folder's name in Next.js and SvelteKit, while `@(a|b)` and the like keep their meaning.
 */
export const asGlob = (pattern: string, separator: string = path.sep): string =>
  pattern.replaceAll(separator, '/').replace(/(?<![@?!+*\\])\(([^|()\\]*)\)/g, '\\($1\\)');

/** The folder that `pattern` starts in, and from there the paths of the files that it matches and of the folders that could not be searched. */
export function matchGlob(pattern: string): { folder: string; names: string[] } {
  const { base, glob } = loadPicomatch().scan(asGlob(pattern));
  const folder = absolutePath(base.replace(/\\(?=[()[\]])/g, ''));
  if (glob === '' || !statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return { folder, names: [] };
  const unreadable: string[] = [];
  const readNotingFailure = new Proxy(readdirSync, {
    apply(read, self, args) {
      try {
        return Reflect.apply(read, self, args);
      } catch (error) {
        unreadable.push(relativePath(String(args[0]), folder));
        throw error;
      }
    },
  });
  const options = {
    cwd: folder,
    dot: true,
    followSymbolicLinks: false,
    expandDirectories: false,
    suppressErrors: true,
    ignore: ['**/node_modules/**', '**/.git/**'],
    fs: { readdirSync: readNotingFailure },
  };
  // A glob that matches a folder stands for what is in it, as it would if the shell had expanded it.
  const matches = loadGlobby().globbySync([glob, `${glob}/**`], options);
  return { folder, names: [...matches, ...unreadable] };
}
