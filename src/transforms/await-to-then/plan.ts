// Decides what becomes of one async function.
import { ancestorsInHost, bodyOf, hasAwait, hasBlockBody, isGuarded, resultsOf } from '../../analysis/control-flow.js';
import { canThrow } from '../../analysis/effects/can-throw.js';
import { hasEscapingThrow } from '../../analysis/effects/seen-throws.js';
import { likelyThrowsIn } from '../../analysis/effects/starts.js';
import { resultNode } from '../../analysis/flow/graph.js';
import type { Names } from '../../analysis/free-names.js';
import { parametersOf } from '../../analysis/function-shapes.js';
import { isPlain } from '../../analysis/kinds/plain.js';
import { firstComparer } from '../../analysis/observers/results.js';
import { keeperOfContext, readerOfAsync } from '../../analysis/observers/source-readers.js';
import { usePromise } from '../../engine/edits/as-promise.js';
import { checkErrorRetyping } from '../../engine/edits/leave-block.js';
import { Rewrite } from '../../engine/edits/rewrite.js';
import { skip, stop } from '../../engine/skip.js';
import type { Context } from '../../engine/transform.js';
import { block, moved } from '../../printing/code.js';
import { asConciseBody, atom, promiseCall } from '../../printing/expressions.js';
import { declare, evaluate, returning, tryStatement } from '../../printing/statements.js';
import {
  bindingOf,
  bindingsIn,
  hasDynamicScope,
  isConstantTarget,
  mentionsOf,
  scopeOf,
} from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import {
  annotationOf,
  child,
  type FunctionPath,
  isCall,
  isMember,
  isWithin,
  ownCode,
  type Path,
  rootOf,
  spanOf,
  statementsOf,
} from '../../syntax/shapes.js';
import { indentAt } from '../../syntax/text.js';
import { closest, type Trail } from '../../syntax/walk.js';
import { Chain, unwrapped, valueOf } from './chain.js';
import { ChainCompiler } from './compile.js';
import { type Item, NO_VARIABLES } from './items.js';
import {
  iifeAround,
  isChained,
  isPlainTest,
  isSynchronousListener,
  isSynchronousTest,
  isValueUnread,
  mayGiveAnything,
} from './questions.js';
import { Reader } from './read.js';
import type { Compiler } from './recursion.js';
import { checkScaffolding } from './scaffolding.js';

/** An async function, or an await outside any. */
export function isAsyncCode(trail: Trail): boolean {
  const { node } = trail;
  const awaits = node.type === 'AwaitExpression' || (node.type === 'ForOfStatement' && node.await);
  return awaits ? !closest(trail, t.isFunction) : t.isFunction(node) && node.async === true;
}

export function planChains(path: Path, context: Context): Rewrite {
  if (!path.is('Function')) return skip('no-chain-form', 'this is a top-level await');
  if (path.node.generator) skip('no-chain-form', 'this is an async generator');
  const [minder, keeper] = [readerOfAsync(path), hasAwait(bodyOf(path)) ? keeperOfContext(path) : undefined];
  if (minder) stop('no-chain-form', minder, 'needs the function to be async');
  if (keeper)
    stop('async-context', keeper, 'sets a context that would differ between a callback and code after an await');
  const comparer = resultsOf(path).some((result) => !isCall(result) && !isPlain(result))
    ? firstComparer(resultNode(path))
    : undefined;
  if (comparer) stop('same-object', comparer.path, "compares the function's result, which was a new promise each time");
  if (hasDynamicScope(path)) skip('changes-scope', 'eval or with may look its variables up by name');
  for (const handler of ownCode(bodyOf(path), t.isCatchClause)) checkErrorRetyping(handler, context);
  if (resultsOf(path).some(escapesTry)) skip('unawaited-return');
  const { rewrite, isWrapped } = planBody(path, context, false);
  // Inside the wrapping `try`, a `throw` can stay as it is.
  return isWrapped && hasEscapingThrow(bodyOf(path)) ? planBody(path, context, true).rewrite : rewrite;
}

function planBody(
  path: FunctionPath,
  context: Context,
  keepsThrows: boolean,
): { rewrite: Rewrite; isWrapped: boolean } {
  const rewrite = new Rewrite(context, spanOf(path));
  const names = rewrite.namesIn(path);
  const reader = new Reader(names, context.source, context.typing);
  const body = bodyOf(path);
  const items = [
    ...destructuring(path, names, rewrite),
    ...(hasBlockBody(path) ? reader.list(statementsOf(body)) : reader.result(body, spanOf(body))),
  ];
  const compiler = new ChainCompiler(path, names, rewrite, context);
  writeFunction(path, items, compiler, keepsThrows);
  usePromise(body, rewrite);
  return { rewrite, isWrapped: compiler.scaffolding.has('wrapper') };
}

/** `try { await a; return b(); }`: the catch does not see `b`'s rejection, but a `.catch` would. */
function escapesTry(result: Path): boolean {
  return (
    !isPlain(result) &&
    isGuarded(result) &&
    ancestorsInHost(result).some(
      ({ key, parentPath }) =>
        (key === 'block' || (key === 'handler' && parentPath && child(parentPath, 'finalizer'))) &&
        parentPath &&
        hasAwait(parentPath),
    )
  );
}

/** An async function rejects if taking its parameters apart fails, so that moves into the body. A type or a default rules the failure out. */
function destructuring(fn: FunctionPath, names: Names, rewrite: Rewrite): Item[] {
  return parametersOf(fn).flatMap((parameter): Item[] => {
    const defaults = ownCode(parameter).filter(({ key, parent }) => key === 'right' && t.isAssignmentPattern(parent));
    if (
      defaults.some(
        (value) =>
          likelyThrowsIn(value).length > 0 ||
          (isMember(value) && canThrow(value) && bindingOf(rootOf(value))?.kind === 'param'),
      )
    )
      skip('complex-flow', "a parameter's default may throw, which must stay a rejection");
    if (
      !(t.isObjectPattern(parameter.node) || t.isArrayPattern(parameter.node)) ||
      annotationOf(parameter) ||
      rewrite.source.isTypeScript
    )
      return [];
    const bindings = bindingsIn(parameter);
    const isNeededByParameter = bindings
      .flatMap((binding) => mentionsOf(binding))
      .some((mention) => !isWithin(mention, parameter) && !isWithin(mention, bodyOf(fn)));
    if (isNeededByParameter) skip('changes-scope', "one parameter's default reads a part of another");
    const name = names.invent(t.isObjectPattern(parameter.node) ? ['options', 'params'] : ['values']);
    const span = spanOf(parameter);
    if (rewrite.source.commentsIn(span).length > 0)
      skip('not-clearer', 'a commented parameter would have to move into the body');
    rewrite.replace(span, name);
    // In two halves, neither of which holds the edit that replaces the pattern.
    const pattern = [
      moved({ start: span.start, end: span.start + 1 }),
      moved({ start: span.start + 1, end: span.end }),
    ];
    const statement = declare(isConstantTarget(parameter) ? 'const' : 'let', pattern, atom(name));
    return [{ ...NO_VARIABLES, kind: 'plain', statement, canThrow: true, completes: true }];
  });
}

function writeFunction(fn: FunctionPath, items: readonly Item[], compiler: Compiler, keepsThrows: boolean): void {
  const {
    rewrite,
    context: { source, typing },
  } = compiler;
  let mayThrow = false;
  const mode = compiler.modeOfBody(items, {
    isOutermost: !isChained(fn) && !isSynchronousTest(fn) && !isSynchronousListener(fn),
    // TypeScript may want a value on every path.
    mayEndBare: isValueUnread(fn) && !isPlainTest(fn) && !typing.annotates,
    isDeferred: isChained(fn) || isPlainTest(fn),
    value: mayGiveAnything(fn) || isValueUnread(fn) || iifeAround(fn) ? 'ignored' : 'result',
    depth: 0,
    ...(isChained(fn) || isPlainTest(fn) ? { keepsThrows: true } : { keepsThrows, onThrow: () => (mayThrow = true) }),
  });
  let compiled = compiler.compile(items, mode);
  const { statements, result } = compiled;
  // With nothing before the head, a constructor is the shorter way to turn its throw into a rejection. TypeScript cannot infer its type.
  if (mayThrow && result && statements.length === 0 && !source.isTypeScript) {
    compiled = {
      statements,
      result: new Chain(
        compiler.constructed((resolve) => resolve(unwrapped(result)), undefined),
        result.span,
        result.links,
      ),
    };
    mayThrow = false;
  }
  const body = compiler.flatten(compiled, mode);
  if (mayThrow) compiler.scaffolding.add('wrapper');
  checkScaffolding(fn, compiler.scaffolding);
  const iife = iifeAround(fn);
  // An IIFE was only there to be async.
  if (iife && !mayThrow && compiled.result && statements.length === 0 && bodyOf(fn).list('directives').length === 0) {
    rewrite.region = spanOf(iife);
    const chain = evaluate(compiled.result.toExpression(source), body[0]?.span);
    return rewrite.replaceStatement(iife, [chain], bodyOf(fn));
  }
  removeAsync(fn, rewrite);
  if (mayThrow) {
    const error = ['error', 'err', 'reason'].find((name) => !scopeOf(fn).getBinding(name)) ?? 'error';
    const handler = block('clause', [returning(promiseCall('reject', atom(error)))]);
    rewrite.replaceBody(fn, [
      tryStatement({ body: block('clause', body, { end: spanOf(fn).end }), parameter: error, handler }),
    ]);
  } else if (
    (!hasBlockBody(fn) || (isOneAwait(fn) && compiled.result?.links.length === 0)) &&
    compiled.result &&
    statements.length === 0 &&
    source.commentsIn(spanOf(fn)).length === 0
  ) {
    rewrite.replaceConciseBody(fn, asConciseBody(valueOf(compiled.result, mode, source)));
  } else rewrite.replaceBody(fn, body);
}

/** `async () => { await save(); }` */
function isOneAwait(fn: FunctionPath): boolean {
  const [only, second] = bodyOf(fn).children();
  return fn.is('ArrowFunctionExpression') && !second && !!only?.child('expression')?.is('AwaitExpression');
}

function removeAsync(fn: FunctionPath, rewrite: Rewrite): void {
  const { source } = rewrite;
  const key = child(fn, 'key');
  const start = key ? source.text.lastIndexOf('async', spanOf(key).start - 1) : spanOf(fn).start;
  const end = start + 'async'.length;
  // Without the keyword, `[name]() {}` would go on from a field above it that has no semicolon.
  const above =
    t.isClassMethod(fn.node, { computed: true, static: false }) && start === spanOf(fn).start
      ? fn.sibling(-1)
      : undefined;
  if (above && t.isProperty(above.node) && source.text[spanOf(above).end - 1] !== ';')
    rewrite.replace({ start: spanOf(above).end, end: spanOf(above).end }, ';');
  rewrite.replace({ start, end: end + indentAt(source.text, end).length }, '');
}
