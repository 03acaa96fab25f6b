// The files of a project, with their text as it was when first asked for.
import path from 'node:path';
import type { Host } from './host.js';

export const SOURCE = /\.([cm]?[jt]s|[jt]sx|vue|svelte)$/i;
/** JavaScript under an old extension. It is read as evidence, and rewritten only if it is named. */
export const OLD_SOURCE = /\.(es6?|jsm)$/i;
export const isSource = (file: string): boolean => SOURCE.test(file) || OLD_SOURCE.test(file);
export const GENERATED = /\.(d\.[cm]?ts|min\.[cm]?js)$|^\.pnp\./i;
export const NEVER_ENTERED: ReadonlySet<string> = new Set(['node_modules', '.git', '.hg', '.svn', '.yarn']);
/** Files that can call the project's code, but that are not parsed. */
const MARKUP = /\.(html?|astro|mdx|ejs|hbs|handlebars|pug|jade|njk|marko|coffee|gjs|gts)$/i;

/** Beyond these, the rest of a project is not read, and every caller may be in it. */
const MAX_FILES = 200_000;
const MAX_CHARACTERS = 800_000_000;
/** A character takes up to two bytes, and syntax trees need room too. */
const BYTES_PER_CHARACTER = 5;

export interface Listed {
  readonly file: string;
  readonly text: string;
  readonly isIgnored: boolean;
}

export interface Inventory {
  /** In path order. */
  readonly files: readonly Listed[];
  /** The folders that have a package.json. */
  readonly packages: readonly string[];
  /** A file or folder whose content is unknown. */
  readonly unread?: string;
  /** The limit that the project is over, and the way out. */
  readonly excess?: string;
}

export function takeInventory(root: string, host: Host, textOf: (file: string) => string | undefined): Inventory {
  const isIgnored = host.ignoredIn(root);
  const [files, packages]: [Listed[], string[]] = [[], []];
  let unread: string | undefined;
  let excess: string | undefined;
  let size = 0;
  const hasRoom = (): boolean => {
    if (files.length >= MAX_FILES || size >= MAX_CHARACTERS)
      excess = `has over ${MAX_FILES} source files or ${MAX_CHARACTERS / 1e6} MB of them. Remove built copies, or work on one package in a copy of its own`;
    else if (size * BYTES_PER_CHARACTER >= host.memory)
      excess = `does not fit in ${Math.round(host.memory / 2 ** 20)} MB of memory. Allow more with NODE_OPTIONS=--max-old-space-size=<MB>`;
    return excess === undefined;
  };
  const enter = (folder: string, isInIgnored: boolean): void => {
    const entries = host.entries(folder);
    if (!entries && !isInIgnored) unread ??= folder;
    for (const { name, isFolder } of entries?.toSorted((a, b) => (a.name < b.name ? -1 : 1)) ?? []) {
      if (!hasRoom()) return;
      const file = folder.endsWith(path.sep) ? folder + name : folder + path.sep + name;
      if (isFolder) {
        if (!NEVER_ENTERED.has(name)) enter(file, isInIgnored || isIgnored(file, true));
      } else if (name === 'package.json') {
        if (!isInIgnored) packages.push(folder);
      } else if (!name.includes('.') && /^(bin|scripts)$/.test(path.basename(folder)) && !isInIgnored) {
        const text = textOf(file);
        if (text !== undefined && /^#!.*\bnode\b/.test(text)) files.push({ file, text, isIgnored: false });
      } else if ((isSource(name) && !GENERATED.test(name)) || (MARKUP.test(name) && !isInIgnored)) {
        const text = textOf(file);
        size += text?.length ?? 0;
        if (text !== undefined) files.push({ file, text, isIgnored: isInIgnored || isIgnored(file, false) });
        else if (!isInIgnored) unread ??= file;
      }
    }
  };
  enter(root, false);
  return { files, packages, unread: unread ?? (excess && root), excess };
}
