// Says which texts have a word, without parsing them.
import type { Usage } from '../analysis/surroundings.js';
import { skipTrivia } from '../syntax/text.js';

const isWordCode = (code: number): boolean =>
  (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95 || code === 36 || (code >= 48 && code <= 57);

/** Calls `visit` with a hash of each run of ASCII letters, digits, `_` and `$`. */
function eachHash(text: string, visit: (hash: number) => void): void {
  let hash = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (isWordCode(code)) hash = Math.imul(hash ^ code, 0x01000193) | 1;
    else if (hash !== 0) {
      visit(hash);
      hash = 0;
    }
  }
  if (hash !== 0) visit(hash);
}

export function hashesOf(word: string): number[] {
  const hashes: number[] = [];
  eachHash(word, (hash) => hashes.push(hash));
  return hashes;
}

/** A Bloom filter of a text's words: it never misses one, and seldom claims one that is not there. */
export class WordFilter {
  private readonly bits: Uint32Array;

  constructor(text: string) {
    this.bits = new Uint32Array(8 + (text.length >> 5));
    eachHash(text, (hash) => {
      const slot = this.slotOf(hash);
      this.bits[slot] = (this.bits[slot] ?? 0) | maskOf(hash);
    });
  }

  mayHave(hash: number): boolean {
    const mask = maskOf(hash);
    return ((this.bits[this.slotOf(hash)] ?? 0) & mask) === mask;
  }

  private slotOf(hash: number): number {
    return (hash >>> 2) % this.bits.length;
  }
}

const maskOf = (hash: number): number => (1 << (hash >>> 27)) | (1 << (hash >>> 22)) | (1 << (hash >>> 17));

/** Whether `text` may have `word` in the way of `usage`. It errs towards yes. */
export function hasUsage(text: string, word: string, usage: Usage): boolean {
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + word.length)) {
    const end = at + word.length;
    if (isWordCode(text.charCodeAt(at - 1)) || isWordCode(text.charCodeAt(end))) continue;
    if (usage === 'any') return true;
    let start = at;
    while (text[start - 1] === ' ' || text[start - 1] === '\t') start--;
    const [before, next] = [text.charAt(start - 1), skipTrivia(text, end)];
    const isQuoted = /['"]/.test(before) && text[end] === before;
    const isKey = /[\n{,/]/.test(before) && /[,}:=]/.test(text.charAt(next));
    const isWrite = before === '.' && /^((\?\?|\|\||&&|[-+*/|&])?=[^=]|\+\+|--)/.test(text.slice(next, next + 4));
    const isOnOwnLine =
      before === '\n' &&
      text
        .slice(Math.max(0, start - 80), start)
        .trimEnd()
        .endsWith('.');
    if (isQuoted || isWrite || isOnOwnLine) return true;
    if (usage === 'reads' && (before === '.' || (isKey && word !== 'default'))) return true;
    if (usage === 'defines' && before !== '.' && /[(<:=,}?!]/.test(text.charAt(next))) return true;
  }
  return false;
}
