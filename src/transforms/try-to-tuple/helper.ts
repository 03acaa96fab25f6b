// The text of the helper functions, and how to know them again.
import { AWAIT_TO_JS, type Layout, type Settings, splitExport } from '../../engine/options.js';
import type { Companion } from '../../engine/transform.js';
import * as t from '../../syntax/nodes.js';
import { isTypeScript, ParseError } from '../../syntax/parse.js';
import { scopeOf } from '../../syntax/scopes.js';
import { children, keyName, type Path } from '../../syntax/shapes.js';
import { Source } from '../../syntax/source.js';
import { DEFAULT_STYLE, type Style } from '../../syntax/style.js';
import { lineEndAt } from '../../syntax/text.js';
import { contractOf } from './contract.js';

export const HELPERS = ['tryCatch', 'tryCatchSync'] as const;
export const LAYOUTS: readonly Layout[] = ['error-first', 'value-first', 'object'];
export type Helper = (typeof HELPERS)[number];

export interface Variant {
  readonly layout: Layout;
  readonly isTyped: boolean;
  /** The name of its `catch` clause's error. */
  readonly caught?: string;
}

export function helperText(
  helper: Helper,
  name: string,
  { layout, isTyped, caught = 'error' }: Variant,
  { indent, quote, semicolons }: Style,
): string {
  const isAsync = helper === 'tryCatch';
  const pair = (error: string, value: string, gap = ','): string =>
    layout === 'object'
      ? `{ data: ${value}${gap} error: ${error} }`
      : `[${layout === 'error-first' ? `${error}, ${value}` : `${value}, ${error}`}]`;
  const tuple = `${pair('null', 'T', ';')} | ${pair('Error', 'undefined', ';')}`;
  const typedSignature = isAsync
    ? `<T>(run: () => T | PromiseLike<T>): Promise<${tuple}>`
    : `<T>(run: () => T): ${tuple}`;
  const message = `${quote}Failed with a falsy value${quote}`;
  // The second argument of Error is missing from TypeScript's libraries before ES2022.
  const error = isTyped
    ? `(${caught} as Error) || Object.assign(new Error(${message}), { cause: ${caught} })`
    : `${caught} || new Error(${message}, { cause: ${caught} })`;
  const end = semicolons ? ';' : '';
  return [
    `${isAsync ? 'async ' : ''}function ${name}${isTyped ? typedSignature : '(run)'} {`,
    `${indent}try {`,
    `${indent}${indent}return ${pair('null', isAsync ? 'await run()' : 'run()')}${end}`,
    `${indent}} catch (${caught}) {`,
    `${indent}${indent}return ${pair(error, 'undefined')}${end}`,
    `${indent}}`,
    '}',
  ].join('\n');
}

/** Code without what a formatter may change. */
const essence = (code: string): string => code.replace(/\/\/.*|\/\*[^]*?(?:\*\/|$)|[\s;,'"()]/g, '');

/** Whether `fn` is this helper in this layout, however it has been formatted or named. */
export function isHelper(fn: Path, helper: Helper, layout: Layout, source: Source): boolean {
  const body =
    fn.is('FunctionDeclaration') && fn.node.body.body.length === 1 ? essence(source.textOf(fn.get('body'))) : undefined;
  const caught = body && /catch(\w+)\{/.exec(body)?.[1];
  return (
    body !== undefined &&
    [true, false].some((isTyped) => {
      const text = helperText(helper, helper, { layout, isTyped, caught }, DEFAULT_STYLE);
      return body === essence(text.slice(text.indexOf('{\n')));
    })
  );
}

const extensionOf = (path: string): string => /\.(\w+)$/.exec(path)?.[1] ?? 'js';

/** The content of the helper file at `path`. It follows `sample`, the first file that imports it, in `moduleStyle`. */
function helperModule(path: string, layout: Layout, moduleStyle: 'esm' | 'commonjs', sample: string): string {
  const extension = extensionOf(path);
  const isTyped = isTypeScript({ extension, isEmbedded: false });
  const isEsm = isTyped || extension === 'mjs' || (extension === 'js' && moduleStyle === 'esm');
  const style = styleOf(sample);
  const functions = HELPERS.map(
    (helper) => `${isEsm ? 'export ' : ''}${helperText(helper, helper, { layout, isTyped }, style)}\n`,
  );
  const footer = isEsm ? [] : [`module.exports = { ${HELPERS.join(', ')} }${style.semicolons ? ';' : ''}\n`];
  return [...functions, ...footer].join('\n').replaceAll('\n', lineEndAt(sample, 0));
}

function styleOf(sample: string): Style {
  for (const extension of ['js', 'ts', 'tsx']) {
    const source = parsed(sample, extension);
    if (source) return source.style;
  }
  return DEFAULT_STYLE;
}

function parsed(text: string, extension: string): Source | undefined {
  try {
    return new Source(text.replace(/^\ufeff/, ''), { extension, isEmbedded: false });
  } catch (error) {
    if (error instanceof ParseError) return undefined;
    throw error;
  }
}

/** Why the existing file at `path` cannot serve, as a predicate. */
function whyNotHelperModule(text: string, path: string, layout: Layout): string | undefined {
  const source = parsed(text, extensionOf(path));
  const holds = (inOrder: Layout): boolean =>
    !!source &&
    HELPERS.every((helper) => {
      const binding = scopeOf(source.program).getBinding(helper);
      return !!binding && isHelper(binding.path, helper, inOrder, source) && isExported(binding.path, helper, source);
    });
  if (holds(layout)) return undefined;
  const other = LAYOUTS.find(holds);
  const flags =
    other === 'object' ? '--shape object' : `${layout === 'object' ? '--shape tuple and ' : ''}--order ${other}`;
  return other
    ? `holds the helper for ${flags}`
    : "holds something other than awaitshift's tryCatch and tryCatchSync (for a function of your own, add #<name>)";
}

function isExported(fn: Path, name: string, source: Source): boolean {
  return (
    t.isExportNamedDeclaration(fn.parent) ||
    children(source.program).some(({ node }) => {
      if (t.isExportNamedDeclaration(node))
        return node.specifiers.some(({ exported }) => t.isIdentifier(exported, { name }));
      if (!t.isExpressionStatement(node) || !t.isAssignmentExpression(node.expression)) return false;
      const { left, right } = node.expression;
      return (
        keyName(left) === name ||
        (t.isObjectExpression(right) && right.properties.some((property) => keyName(property) === name))
      );
    })
  );
}

export function helperFile({ helper, layout }: Settings): Companion | undefined {
  if (helper === undefined || helper === AWAIT_TO_JS) return undefined;
  const { module: path, name } = splitExport(helper);
  if (name !== undefined) return { path, flag: '--helper', whyUnfit: (text) => whyNotOwnHelper(text, path, name) };
  return {
    path,
    flag: '--helper',
    whyUnfit: (text) => whyNotHelperModule(text, path, layout),
    textFor: (moduleStyle, sample) => helperModule(path, layout, moduleStyle, sample),
  };
}

function whyNotOwnHelper(text: string, path: string, name: string): string | undefined {
  const source = parsed(text, extensionOf(path));
  return source && contractOf(source.program, name)
    ? undefined
    : `exports no ${name} that only runs a function or awaits a promise, and gives its value or its error in a tuple or an object`;
}
