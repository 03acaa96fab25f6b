// Says which texts have a word, without parsing them.
import type { Usage } from '../analysis/project-context.js';
import { once } from '../syntax/once.js';
import { findWord, isWordCode, lineStart, skipSpacesBack, skipTrivia } from '../syntax/text.js';

const WORD_CODES = Uint8Array.from({ length: 128 }, (_, code) => Number(isWordCode(code)));

/** Puts a hash of each word of `text` into `hashes`, and says how many. It reads the whole project, so it makes no call for a character. */
function hashWords(text: string, hashes: Int32Array): number {
  const [codes, { length }] = [WORD_CODES, text];
  let count = 0;
  let hash = 0;
  for (let at = 0; at <= length; at++) {
    const code = at < length ? text.charCodeAt(at) : 0;
    if (code < 128 && codes[code] === 1) hash = Math.imul(hash ^ code, 0x01000193) | 1;
    else if (hash !== 0) {
      hashes[count++] = hash ^ (hash >>> 15);
      hash = 0;
    }
  }
  return count;
}

/** Code has a new word in about every 200 characters. A larger table would only miss the processor's cache more often. */
const CHARACTERS_PER_SLOT = 32;

const roomForWords = (length: number): Int32Array => new Int32Array((length >> 1) + 1);

/** For each hash of a word, the items whose text has a word with that hash. It never misses one. */
export class WordIndex<T extends { readonly text: string }> {
  /** The latest entry for each hash. An entry is an item's number and the entry before it; 0 is none. */
  private readonly latest: Int32Array;
  private entries = new Int32Array(1 << 16);
  private size = 2;

  constructor(private readonly items: readonly T[]) {
    const size = items.reduce((sum, { text }) => sum + text.length, CHARACTERS_PER_SLOT * 1000);
    this.latest = new Int32Array(2 ** Math.min(22, Math.ceil(Math.log2(size / CHARACTERS_PER_SLOT))));
    const hashes = roomForWords(items.reduce((longest, { text }) => Math.max(longest, text.length), 0));
    items.forEach(({ text }, item) => this.add(hashes.subarray(0, hashWords(text, hashes)), item));
  }

  /** In the order of the items. */
  mayHave(word: string): readonly T[] {
    const hashes = roomForWords(word.length);
    if (hashWords(word, hashes) === 0) return this.items;
    const slot = (hashes[0] ?? 0) & (this.latest.length - 1);
    const found: T[] = [];
    for (let entry = this.latest[slot] ?? 0; entry !== 0; entry = this.entries[entry + 1] ?? 0) {
      const item = this.items[this.entries[entry] ?? 0];
      if (item) found.push(item);
    }
    return found.reverse();
  }

  private add(hashes: Int32Array, item: number): void {
    if (this.size + 2 * hashes.length > this.entries.length) {
      const larger = new Int32Array(Math.max(2 * this.entries.length, this.size + 2 * hashes.length));
      larger.set(this.entries);
      this.entries = larger;
    }
    const { latest, entries } = this;
    for (let index = 0; index < hashes.length; index++) {
      const slot = (hashes[index] ?? 0) & (latest.length - 1);
      const previous = latest[slot] ?? 0;
      if (previous !== 0 && entries[previous] === item) continue;
      latest[slot] = this.size;
      entries[this.size++] = item;
      entries[this.size++] = previous;
    }
  }
}

/** Whether `text` may have `word` in the way of `usage`. It errs towards yes. */
export function hasUsage(text: string, word: string, usage: Usage): boolean {
  const merges = once(() => text.includes('Object.assign'));
  for (let at = findWord(text, word); at >= 0; at = findWord(text, word, at + word.length)) {
    if (usage === 'any') return true;
    const [start, end] = [skipSpacesBack(text, at), at + word.length];
    if (usage === 'accessor') {
      if (text.endsWith('get', start) || text.endsWith('set', start)) return true;
      continue;
    }
    const before = text.charAt(start - 1);
    if ((before === "'" || before === '"') && text[end] === before) return true;
    const next = skipTrivia(text, end);
    const isMember = before === '.' || (before === '\n' && /\.\s*$/.test(text.slice(Math.max(0, start - 80), start)));
    if (usage === 'reads') {
      const isKey = /[\n{,/]/.test(before) && (/[,}:=]/.test(text.charAt(next)) || text.startsWith('as ', next));
      if (isMember || isKey || text.startsWith('type', start - 4)) return true;
    } else if (
      isMember ? isWrite(text, at, next) : /[(<:=,}?!]/.test(text.charAt(next)) && (usage === 'defines' || merges())
    )
      return true;
  }
  return false;
}

/** The rest of `[this.first, this.second] = …`. */
const IN_PATTERN = /^(?:,[^;()=\]}]*|)[\]}]\s*=[^=>]/;

/** For a member whose name starts `at` an offset, and whose `next` token follows it. A call or a further member is none. */
const isWrite = (text: string, at: number, next: number): boolean =>
  text[next] !== '(' &&
  text[next] !== '.' &&
  (/^((\?\?|\|\||&&|\*\*|<<|>>>?|[-+*/|&^%])?=[^=]|\+\+|--)/.test(text.slice(next, next + 5)) ||
    IN_PATTERN.test(text.slice(next, next + 200)) ||
    /\+\+|--|delete /.test(text.slice(Math.max(lineStart(text, at), at - 80), at)));
