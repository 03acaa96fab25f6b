import { join } from 'node:path';
import { isAtLeast } from '../analysis/versions.js';
import type { Host } from './host.js';
import { asRecord, stringsOf } from './json.js';
import { type Package, rangeOf } from './packages.js';

// The settings in which a project says that its syntax is old. They are read as text, since no code of the user's may run.

/** By the year of the edition that they predate. */
export type OldSettings = Record<2015 | 2017, string | undefined>;

const ESLINT_FILES = ['', '.json', '.js', '.cjs', '.yml', '.yaml']
  .map((extension) => `.eslintrc${extension}`)
  .concat(['js', 'mjs', 'cjs'].map((extension) => `eslint.config.${extension}`));
const FIRST_NODE = { 2015: '4', 2017: '7.6' };
const OLD_BROWSER = /(?<!not\s{1,9})\b(ie|explorer|op_mini)\b/i;
/** With one of these, the browsers do not get the source. */
const COMPILERS = ['@babel/core', 'babel-core', 'typescript', 'react-scripts', '@swc/core', 'next', '@vue/cli-service'];

/** The setting by which the code of `own` may not use the edition of `year`. */
export function oldSetting(year: 2015 | 2017, own: Package | undefined, host: Host): string | undefined {
  const folder = own?.folder ?? host.cwd;
  const textOf = (name: string): string => (host.exists(join(folder, name)) && host.text(join(folder, name))) || '';
  const predates = (text: string): boolean => {
    const editions = Array.from(text.matchAll(/ecmaVersion['"]?\s*:\s*['"]?(\w+)/g), ([, word]) => Number(word));
    return editions.length > 0 && editions.every((edition) => (edition < 2015 ? edition + 2009 : edition) < year);
  };
  const config =
    ESLINT_FILES.find((name) => predates(textOf(name))) ??
    (predates(JSON.stringify(own?.manifest?.eslintConfig ?? '')) && 'package.json');
  if (config) return `ecmaVersion in ${config}`;
  if (COMPILERS.some((name) => rangeOf(name, own, folder) !== undefined)) return undefined;
  const [node] = stringsOf(asRecord(own?.manifest?.engines).node);
  if (node !== undefined && /\d/.test(node) && !isAtLeast(node, FIRST_NODE[year])) return 'engines in package.json';
  if (stringsOf(own?.manifest?.browserslist).some((query) => OLD_BROWSER.test(query)))
    return 'browserslist in package.json';
  return OLD_BROWSER.test(textOf('.browserslistrc').replace(/#.*/g, '')) ? '.browserslistrc' : undefined;
}
