// The parser that reads every dialect, and words every error.
import type * as Babel from '@babel/parser';
import type { ParserOptions, ParserPlugin } from '@babel/parser';
import { createRequire } from 'node:module';
import { fieldsOf, keysOf } from '../keys.js';
import { once } from '../once.js';
import type * as t from '../nodes.js';
import { isStackOverflow } from '../overflow.js';
import {
  assignedBy,
  isTypeScript,
  isWrite,
  MAX_DEPTH,
  ParseError,
  TOO_DEEP,
  type Dialect,
  type Parsed,
} from './dialect.js';

const babel = once((): typeof Babel => createRequire(__filename)('@babel/parser'));

const COMMON: ParserPlugin[] = [
  'decoratorAutoAccessors',
  'deprecatedImportAssert',
  'explicitResourceManagement',
  'exportDefaultFrom',
  'deferredImportEvaluation',
  'sourcePhaseImports',
];

/** The readings to try, likeliest first. */
function readings(text: string, dialect: Dialect): ParserOptions[] {
  const language: ParserPlugin[] = !isTypeScript(dialect)
    ? ['jsx', 'flow']
    : dialect.extension === 'tsx'
      ? ['typescript', 'jsx']
      : ['typescript'];
  const all = (['decorators-legacy', 'decorators'] as const).flatMap((decorators) =>
    (['module', 'script'] as const).map((sourceType): ParserOptions => ({
      sourceType,
      plugins: [...language, decorators, ...COMMON],
      allowReturnOutsideFunction: true,
      allowUndeclaredExports: true,
      attachComment: false,
    })),
  );
  // Flow's plugin slows the parser by a third, and most JavaScript has no types.
  const mayHaveTypes =
    isTypeScript(dialect) || /@flow|\w: \??(string|number|boolean|[A-Z]\w*)[,)] ?[{\w]|\): \w+ \{/.test(text);
  return mayHaveTypes ? all : [{ ...all[0], plugins: ['jsx', 'decorators-legacy', ...COMMON] }, ...all];
}

function fileOf(text: string, dialect: Dialect): t.File {
  let furthest = new ParseError('the code does not parse', -1);
  for (const options of readings(text, dialect)) {
    try {
      return babel().parse(text, options);
    } catch (error) {
      if (isStackOverflow(error)) throw new ParseError(TOO_DEEP);
      if (!(error instanceof SyntaxError && 'pos' in error && typeof error.pos === 'number')) throw error;
      if (error.pos > (furthest.offset ?? 0))
        furthest = new ParseError(error.message.replace(/\.? \(\d+:\d+\)$/, ''), error.pos);
    }
  }
  throw furthest;
}

export function parseWithBabel(text: string, dialect: Dialect): Parsed {
  const file = fileOf(text, dialect);
  const writes: t.Node[] = [];
  settle(file.program, 0, writes);
  return { file, assigned: assignedBy(writes), hasTopLevelAwait: file.program.extra?.topLevelAwait === true };
}

function settle(node: t.Node, depth: number, writes: t.Node[]): void {
  if (depth > MAX_DEPTH) throw new ParseError(`${TOO_DEEP} (over ${MAX_DEPTH} levels)`, node.start ?? 0);
  // Offsets are all that is used, and lines and columns are half of a tree's memory.
  node.loc = null;
  if (isWrite(node)) writes.push(node);
  const fields = fieldsOf(node);
  for (const key of keysOf(node)) {
    const value = fields[key];
    if (Array.isArray(value)) {
      for (const item of value) if (item) settle(item, depth + 1, writes);
    } else if (value) settle(value, depth + 1, writes);
  }
}
