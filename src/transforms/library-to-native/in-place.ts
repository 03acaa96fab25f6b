// A function that a library runs at once, where it is written. It becomes its host's body or gets a name, and never an IIFE.
import { bodyOf, hasBlockBody, hostOf, isConciseBody, isReturned } from '../../analysis/control-flow.js';
import { parametersOf, usesArguments, usesThis } from '../../analysis/function-shapes.js';
import { readerOfAsync } from '../../analysis/observers/source-readers.js';
import { whySynchronous } from '../../analysis/roles/synchronous.js';
import { callInstead } from '../../engine/edits/call-instead.js';
import { namesBeside } from '../../engine/edits/leave-block.js';
import { skip } from '../../engine/skip.js';
import { moved, type Statement } from '../../printing/code.js';
import { atom, call, original } from '../../printing/expressions.js';
import { allKept, declare } from '../../printing/statements.js';
import { scopeOf } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { child, type FunctionPath, type Path, spanOf, statementsOf } from '../../syntax/shapes.js';
import { type Call, originals } from './site.js';

/** `values` are the arguments that `fn` gets. */
export function runInPlace(fn: FunctionPath, values: readonly Path[], site: Call): undefined {
  const { path, rewrite } = site;
  const host = isReturned(path) ? hostOf(path) : undefined;
  if (!host || values.length > 0 || !canBeBodyOf(host, fn, path)) return declaredBeside(fn, values, site);
  rewrite.region = spanOf(host);
  if (!host.node.async) rewrite.wrap(spanOf(host), 'async ');
  rewrite.replaceBody(host, allKept(statementsOf(bodyOf(fn))));
  return undefined;
}

const hasOwnContext = (fn: FunctionPath): boolean =>
  !!child(fn, 'id') || (fn.type !== 'ArrowFunctionExpression' && (usesThis(fn) || usesArguments(fn)));

function canBeBodyOf(host: FunctionPath, fn: FunctionPath, running: Path): boolean {
  const isWholeBody =
    !t.isMethod(host.node) &&
    statementsOf(bodyOf(host)).length === 1 &&
    (running.key === 'body' || running.parentPath?.parentPath === bodyOf(host));
  return (
    isWholeBody &&
    hasBlockBody(fn) &&
    fn.node.params.length === 0 &&
    !hasOwnContext(fn) &&
    ![...scopeOf(fn).bindings.keys()].some((name) => scopeOf(host).hasOwnBinding(name)) &&
    !whySynchronous(host) &&
    !readerOfAsync(host) &&
    parametersOf(host).every((parameter) => parameter.is('Identifier'))
  );
}

/** co(function* () { … })  →  async function run() { … } run() */
function declaredBeside(fn: FunctionPath, values: readonly Path[], site: Call): undefined {
  const { path, rewrite } = site;
  const statement = path.find((outer) => isConciseBody(outer) || t.isStatement(outer.node)) ?? path;
  const host = hostOf(path);
  const hasRoom =
    isConciseBody(statement) || /^(Expression|Return)Statement$|^VariableDeclaration$/.test(statement.type);
  if (
    !hasRoom ||
    hostOf(statement) !== host ||
    (statement.is('VariableDeclaration') && !statement.inList) ||
    hasOwnContext(fn)
  )
    skip('inside-expression', 'there is no place for a function beside it');
  const name = namesBeside(statement, rewrite).invent(['run', 'main', 'task']);
  callInstead(path, statement, declarationOf(fn, name, site), call(atom(name), ...originals(values)).code, rewrite);
  return undefined;
}

function declarationOf(fn: FunctionPath, name: string, { context: { source } }: Call): Statement {
  const { start, end } = spanOf(fn);
  if (fn.type === 'ArrowFunctionExpression')
    return declare('const', name, { ...original(fn), code: [fn.node.async ? '' : 'async ', moved(spanOf(fn))] });
  const rest = moved({ start: source.text.indexOf('(', start), end });
  return { code: ['async function ', name, source.style.spaceBeforeParameters ? ' ' : '', rest], form: 'other' };
}
