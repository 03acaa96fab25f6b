// A parsed script. The file that is being rewritten and the project's reader share it, each with paths of its own.
import * as t from './nodes.js';
import { parse, type Dialect } from './parse.js';

export class Tree {
  readonly file: t.File;
  /** Each name that the script assigns to anywhere. */
  readonly assigned: ReadonlySet<string>;
  /** A name may be spelt with an escape, and so not be found in the text. */
  readonly hasEscapes: boolean;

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
}
