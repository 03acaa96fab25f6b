// The quick parser. It gives the tree that Babel would, or nothing. __tests__/parsers.test.js compares the two.
import { createRequire } from 'node:module';
import { resourceLimits } from 'node:worker_threads';
import type * as Oxc from 'oxc-parser';
import { once } from '../once.js';
import { reshaperOfAnnotations } from './annotations.js';
import { isTypeScript, type Dialect, type Parsed } from './dialect.js';
import { fromEstree } from './estree.js';
import { reshape } from './reshapers.js';
import type { Reshaper } from './reshaping.js';

/** Any token may open a level, as `do` and the dot of a namespace do. oxc was seen to take up to 2,048 bytes for one. */
const BYTES_PER_TOKEN = 3000;
const TOKEN = /[\w$]+|\S/g;

/** Whether `text` is safe however it nests. oxc does not watch its stack, and an overflow ends the process. Only a worker knows its own. */
export function fitsStack(text: string): boolean {
  let room = ((resourceLimits.stackSizeMb ?? 0) * 2 ** 20) / BYTES_PER_TOKEN;
  if (text.length < room) return true;
  for (TOKEN.lastIndex = 0; room > 0 && TOKEN.test(text);) room--;
  return room > 0;
}

/** Nothing where its binary is missing. */
const parser = once((): typeof Oxc.parseSync | undefined => {
  try {
    const { parseSync }: typeof Oxc = createRequire(__filename)('oxc-parser');
    return parseSync;
  } catch {
    return undefined;
  }
});

/** Raw transfer hands over a tree much faster than JSON does. It needs some gigabytes of address space, which may be refused. */
const hasRawTransfer = once((): boolean => {
  try {
    return parser()?.('', '', { rawTransfer: true }) !== undefined;
  } catch {
    return false;
  }
});

/** Setting up raw transfer is a tenth of a small run, so the first few characters go by JSON. */
let charactersByJson = 8000;

export function parseWithOxc(
  text: string,
  dialect: Dialect,
  rawTransfer = (charactersByJson -= text.length) < 0,
): Parsed | undefined {
  // With that comment `f<T>(x)` is a call. Half of a surrogate pair does not survive the way to oxc.
  if (text.includes('@flow') || !text.isWellFormed() || (rawTransfer && !hasRawTransfer())) return undefined;
  const read = (lang: Oxc.ParserOptions['lang'], reshaper: Reshaper): Parsed | undefined => {
    try {
      const result = parser()?.('', text, { lang, sourceType: 'module', showSemanticErrors: true, rawTransfer });
      return result?.errors.length === 0 ? fromEstree(result, text, reshaper) : undefined;
    } catch (error) {
      if (error instanceof RangeError) return undefined;
      throw error;
    }
  };
  if (isTypeScript(dialect)) return read(dialect.extension === 'tsx' ? 'tsx' : 'ts', reshape);
  return read('jsx', reshape) ?? read('tsx', reshaperOfAnnotations());
}
