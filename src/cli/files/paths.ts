import path from 'node:path';

/** How reports name `file`: from `folder`, with forward slashes. */
export const relativePath = (file: string, folder: string = process.cwd()): string =>
  path.relative(folder, file).replaceAll(path.sep, '/');

/** By code unit, so that the order does not depend on the locale. */
export const byPath = (a: { path: string }, b: { path: string }): number =>
  a.path < b.path ? -1 : Number(a.path > b.path);
