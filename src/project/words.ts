// Says which texts have a word, without parsing them.
import type { Usage } from '../analysis/project-context.js';
import { once } from '../syntax/once.js';
import { findWord, isWordCode, lineStart, skipSpacesBack, skipTrivia } from '../syntax/text.js';

const WORD_CODES = Uint8Array.from({ length: 128 }, (_, code) => Number(isWordCode(code)));

/** Code has a new word in about every 200 characters. A larger table would only miss the processor's cache more often. */
const CHARACTERS_PER_SLOT = 32;

/** The fields of an entry: an item's number, the entry before it or 0, and where its first and last such word end. */
const [ITEM, PREVIOUS, FIRST, LAST, ENTRY_SIZE] = [0, 1, 2, 3, 4];

/** Calls `visit` with a hash of each word of `text`, and the offset where that ends. */
function hashWords(text: string, visit: (hash: number, end: number) => void): void {
  const [codes, { length }] = [WORD_CODES, text];
  let hash = 0;
  for (let at = 0; at <= length; at++) {
    const code = at < length ? text.charCodeAt(at) : 0;
    if (code < 128 && codes[code] === 1) hash = Math.imul(hash ^ code, 0x01000193) | 1;
    else if (hash !== 0) {
      visit(hash ^ (hash >>> 15), at);
      hash = 0;
    }
  }
}

/** An item that may have a word, and the offsets between which that can start. */
export interface Sighting<T> {
  readonly item: T;
  readonly from: number;
  readonly to: number;
}

export const anywhereIn = <T>(item: T): Sighting<T> => ({ item, from: 0, to: Infinity });

/** For each hash of a word, the items whose text has a word with that hash. It never misses one. */
export class WordIndex<T extends { readonly text: string }> {
  /** The latest entry for each hash. */
  private readonly latest: Int32Array;
  private entries = new Int32Array(1 << 16);
  private size = ENTRY_SIZE;

  constructor(private readonly items: readonly T[]) {
    const size = items.reduce((sum, { text }) => sum + text.length, CHARACTERS_PER_SLOT * 1000);
    this.latest = new Int32Array(2 ** Math.min(22, Math.ceil(Math.log2(size / CHARACTERS_PER_SLOT))));
    let item = 0;
    const add = (hash: number, end: number): void => this.add(hash, item, end);
    for (; item < items.length; item++) hashWords(items[item]?.text ?? '', add);
  }

  /** In the order of the items. */
  mayHave(word: string): Sighting<T>[] {
    let [slot, length] = [-1, 0];
    hashWords(word, (hash, end) => {
      if (slot < 0) [slot, length] = [hash & (this.latest.length - 1), end];
    });
    if (slot < 0) return this.items.map(anywhereIn);
    const found: Sighting<T>[] = [];
    const field = (at: number): number => this.entries[at] ?? 0;
    for (let entry = this.latest[slot] ?? 0; entry !== 0; entry = field(entry + PREVIOUS)) {
      const item = this.items[field(entry + ITEM)];
      if (item) found.push({ item, from: field(entry + FIRST) - length, to: field(entry + LAST) - length });
    }
    return found.reverse();
  }

  private add(hash: number, item: number, end: number): void {
    const slot = hash & (this.latest.length - 1);
    let entry = this.latest[slot] ?? 0;
    if (entry === 0 || this.entries[entry + ITEM] !== item) {
      if (this.size === this.entries.length) {
        const larger = new Int32Array(2 * this.size);
        larger.set(this.entries);
        this.entries = larger;
      }
      this.entries[this.size + ITEM] = item;
      this.entries[this.size + PREVIOUS] = entry;
      this.entries[this.size + FIRST] = end;
      entry = this.latest[slot] = this.size;
      this.size += ENTRY_SIZE;
    }
    this.entries[entry + LAST] = end;
  }
}

/** Whether the text may have `word` in the way of `usage`. It errs towards yes. */
export function hasUsage(
  { item: { text }, from, to }: Sighting<{ text: string }>,
  word: string,
  usage: Usage,
): boolean {
  const merges = once(() => text.includes('Object.assign'));
  const describes = once(() => text.includes('defineProperty'));
  for (let at = findWord(text, word, from); at >= 0; at = at < to ? findWord(text, word, at + word.length) : -1) {
    if (usage === 'any') return true;
    const [start, end] = [skipSpacesBack(text, at), at + word.length];
    if (usage === 'accessor') {
      if (text.endsWith('get', start) || text.endsWith('set', start)) return true;
      if (/['"]/.test(text.charAt(end)) && describes()) return true;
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
