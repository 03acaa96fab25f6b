// A parsed script. The file that is being rewritten and the project's reader share it, each with paths of its own.
import * as t from './nodes.js';
import { parse, type Dialect } from './parse.js';
import { findWord, wordsIn } from './text.js';

/** After this many searches, it pays to list all the words of a text. */
const MANY_WORDS = 100;

export class Tree {
  readonly file: t.File;
  /** Each name that the script assigns to anywhere. */
  readonly assigned: ReadonlySet<string>;
  /** A name may be spelt with an escape, and so not be found in the text. */
  readonly hasEscapes: boolean;
  private readonly offsets = new Map<string, readonly number[]>();
  private words: ReadonlyMap<string, readonly number[]> | undefined = undefined;

  constructor(
    readonly text: string,
    dialect: Dialect,
  ) {
    const { file, assigned, hasTopLevelAwait } = parse(text, dialect);
    this.file = file;
    this.assigned = assigned;
    this.hasEscapes = text.includes('\\u') && /\\u(00[4-7]|\{)/.test(text);
    const { program } = file;
    program.extra = { embedded: dialect.isEmbedded };
    // Files are parsed as modules when they can be, but only a real module is strict.
    if (
      !dialect.isEmbedded &&
      !hasTopLevelAwait &&
      !/^m[jt]s$/.test(dialect.extension) &&
      !program.body.some((node) => t.isImportOrExportDeclaration(node))
    )
      program.sourceType = 'script';
  }

  /** Where `word` stands in the text, in order, and is no part of a longer word. */
  offsetsOf(word: string): readonly number[] {
    const known = this.offsets.get(word);
    if (known) return known;
    if (this.offsets.size >= MANY_WORDS && /^[\w$]+$/.test(word))
      return (this.words ??= wordsIn(this.text)).get(word) ?? [];
    const offsets: number[] = [];
    for (let at = findWord(this.text, word); at >= 0; at = findWord(this.text, word, at + 1)) offsets.push(at);
    this.offsets.set(word, offsets);
    return offsets;
  }
}
