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

/** For each hash of a word, the items whose text has a word with that hash. It never misses one. */
export class WordIndex<T extends { readonly text: string }> {
  /** The latest entry for each hash. An entry is an item's number and the entry before it; 0 is none. */
  private readonly latest: Int32Array;
  private entries = new Int32Array(1 << 16);
  private size = 2;

  constructor(private readonly items: readonly T[]) {
    this.latest = new Int32Array(2 ** Math.min(22, 12 + Math.ceil(Math.log2(items.length + 1))));
    items.forEach(({ text }, item) => eachHash(text, (hash) => this.add(this.slotOf(hash), item)));
  }

  /** In the order of the items. */
  mayHave(word: string): readonly T[] {
    const slots: number[] = [];
    eachHash(word, (hash) => slots.push(this.slotOf(hash)));
    const [slot] = slots;
    if (slot === undefined) return this.items;
    const found: T[] = [];
    for (let entry = this.latest[slot] ?? 0; entry !== 0; entry = this.entries[entry + 1] ?? 0) {
      const item = this.items[this.entries[entry] ?? 0];
      if (item) found.push(item);
    }
    return found.reverse();
  }

  private add(slot: number, item: number): void {
    const previous = this.latest[slot] ?? 0;
    if (previous !== 0 && this.entries[previous] === item) return;
    if (this.size === this.entries.length) {
      const larger = new Int32Array(2 * this.size);
      larger.set(this.entries);
      this.entries = larger;
    }
    this.latest[slot] = this.size;
    this.entries[this.size++] = item;
    this.entries[this.size++] = previous;
  }

  private slotOf(hash: number): number {
    return (hash ^ (hash >>> 15)) & (this.latest.length - 1);
  }
}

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
