// Paths as the user gives them and as reports name them: from the working folder.
import { AsyncLocalStorage } from 'node:async_hooks';
import path from 'node:path';

const folders = new AsyncLocalStorage<string>();

/** The process's own, unless a library call or a linter has named another. */
export const workingFolder = (): string => folders.getStore() ?? process.cwd();

export const inFolder = <T>(folder: string, work: () => T): T => folders.run(folder, work);

export const absolutePath = (file: string): string => path.resolve(workingFolder(), file);

/** How reports name `file`: from `folder`, with forward slashes. */
export const relativePath = (file: string, folder: string = workingFolder()): string =>
  path.relative(absolutePath(folder), absolutePath(file)).replaceAll(path.sep, '/');

/** By code unit, so that the order does not depend on the locale. */
export const byPath = (a: { path: string }, b: { path: string }): number =>
  a.path < b.path ? -1 : Number(a.path > b.path);
