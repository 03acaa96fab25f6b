// A parsed script. The file that is being rewritten and the project's reader share it, each with paths of its own.
import { fieldsOf, keysOf } from './keys.js';
import * as t from './nodes.js';
import { parse, ParseError, TOO_DEEP, type Dialect } from './parse.js';

/** The analysis recurses, and runs out of stack not far beyond this. */
const MAX_DEPTH = 800;

export class Tree {
  readonly file: t.File;
  /** Each name that the script assigns to anywhere. */
  readonly assigned = new Set<string>();
  /** A name may be spelt with an escape, and so not be found in the text. */
  readonly hasEscapes: boolean;

  constructor(
    readonly text: string,
    dialect: Dialect,
  ) {
    this.file = parse(text, dialect);
    this.hasEscapes = text.includes('\\u') && /\\u(00[4-7]|\{)/.test(text);
    const { program } = this.file;
    program.extra = { ...program.extra, embedded: dialect.isEmbedded };
    // Files are parsed as modules when they can be, but only a real module is strict.
    if (
      !dialect.isEmbedded &&
      !program.extra.topLevelAwait &&
      !/^m[jt]s$/.test(dialect.extension) &&
      !program.body.some((node) => t.isImportOrExportDeclaration(node))
    )
      program.sourceType = 'script';
    this.settle(program, 0);
  }

  private settle(node: t.Node, depth: number): void {
    if (depth > MAX_DEPTH) throw new ParseError(`${TOO_DEEP} (over ${MAX_DEPTH} levels)`, node.start ?? 0);
    // Offsets are all that is used, and lines and columns are half of a tree's memory.
    node.loc = null;
    if (isWrite(node)) for (const name in t.getAssignmentIdentifiers(node)) this.assigned.add(name);
    const fields = fieldsOf(node);
    for (const key of keysOf(node)) {
      const value = fields[key];
      if (Array.isArray(value)) {
        for (const item of value) if (item) this.settle(item, depth + 1);
      } else if (value) this.settle(value, depth + 1);
    }
  }
}

export const isWrite = (node: t.Node): boolean =>
  node.type === 'AssignmentExpression' ||
  node.type === 'UpdateExpression' ||
  node.type === 'ForInStatement' ||
  node.type === 'ForOfStatement' ||
  (node.type === 'UnaryExpression' && node.operator === 'delete');
