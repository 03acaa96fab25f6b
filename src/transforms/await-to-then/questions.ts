// What the compiler needs to know about items.
import { isContinued, isHandlerUse, linkMethod } from '../../analysis/chains.js';
import { awaitsIn, bodyOf, hasAwait, isDiscarded, resultsOf, returnsIn } from '../../analysis/control-flow.js';
import { POSSIBLE, resultNode } from '../../analysis/flow/graph.js';
import { usesArguments, usesThis } from '../../analysis/function-shapes.js';
import { isPlain } from '../../analysis/kinds/plain.js';
import { isPromise } from '../../analysis/kinds/promises.js';
import { firstTreatment, firstWaiter, isUnreadCallback } from '../../analysis/observers/results.js';
import { projectContextOf } from '../../analysis/project-context.js';
import { firstSource } from '../../analysis/provenance.js';
import { isTestUse, nameCalledWith } from '../../analysis/roles/callbacks.js';
import { maySettleWithFunction, typeTextOf } from '../../analysis/types/questions.js';
import { externalNameOf, libraryAt, moduleIn } from '../../analysis/values/externals.js';
import { functionOf, functionsOf } from '../../analysis/values/functions.js';
import { bindingOf } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import {
  annotationOf,
  calleeOf,
  callTaking,
  child,
  children,
  type FunctionPath,
  isCall,
  type Path,
  rootOf,
} from '../../syntax/shapes.js';
import {
  type Await,
  completes,
  hasReturn,
  isAsync,
  type Item,
  type Parameter,
  parameterOf,
  type Variable,
} from './items.js';

/** Whether every path through `item` awaits. What follows any other item must not go into a link, which would be a new wait. */
export function alwaysWaits(item: Item): boolean {
  if (item.kind === 'choice')
    return [item.yes, item.no].every(({ isAwaited, before = [] }) => before.length === 0 && isAwaited);
  if (item.kind === 'if') return [item.yes, item.no].every((items) => items.some(alwaysWaits) || !completes(items));
  if (item.kind === 'try') return item.body.items.some(alwaysWaits);
  return item.kind === 'await' || (item.kind === 'return' && item.isAwaited);
}

const packageBehind = firstSource(
  'code',
  (path) => moduleIn(externalNameOf(path)) !== undefined && { path },
  (path) => path.is('ThisExpression') || path.is('Function') || bindingOf(path)?.kind === 'param',
);

/** Whether the awaited value is known to be `undefined`. */
export function isVoid({ value: { path } }: Await): boolean {
  const fn = isCall(path) ? functionOf(calleeOf(path)) : undefined;
  // A package's own declaration is taken at its word. In the project, any function may stand where `void` is asked for.
  if (isCall(path) && !fn && packageBehind(calleeOf(path))) return typeTextOf(path, 'settled') === 'void';
  return fn !== undefined && !fn.node.generator && resultsOf(fn).length === 0 && !mayGiveAnything(fn);
}

const firstValueReader = firstTreatment(POSSIBLE, ({ kind, path, isCallback }) => {
  const isOnlyAwaited =
    kind === 'awaited' && !isCallback && !!path.parentPath?.is('AwaitExpression') && isDiscarded(path.parentPath);
  return !isOnlyAwaited && (kind !== 'dropped' || isCallback);
});

/** Whether the async function `fn` returns nothing, and all who call it ignore that. In TypeScript its type says so to everyone. */
export const mayGiveAnything = (fn: FunctionPath): boolean =>
  fn.node.async === true &&
  resultsOf(fn).length === 0 &&
  !/\.[cm]?tsx?$/.test(projectContextOf(fn).file) &&
  !annotationOf(fn, 'returnType') &&
  !!firstWaiter(resultNode(fn)) &&
  !firstValueReader(resultNode(fn));

/** Vitest runs a function that a hook gives as its clean-up. */
function mayGiveCleanUp(hook: FunctionPath): boolean {
  const project = projectContextOf(hook);
  const isOtherRunner = !project.dependsOn('vitest') && ['jest', 'mocha'].some((name) => project.dependsOn(name));
  return (
    /^before/.test(nameCalledWith(hook) ?? '') &&
    !isOtherRunner &&
    awaitsIn(bodyOf(hook)).flatMap(children).some(maySettleWithFunction)
  );
}

/** Whether nothing reads what the promise of `link` gives: the chain is dropped, or its next step takes no value. */
function isOutcomeUnread(link: Path): boolean {
  const next = isContinued(link) ? link.parentPath?.parentPath : undefined;
  if (!next) return isDiscarded(link.parentPath?.is('AwaitExpression') ? link.parentPath : link);
  if (linkMethod(next.node) !== 'then') return isOutcomeUnread(next);
  const [handler] = next.list('arguments');
  return !!handler?.is('Function') && handler.node.params.length === 0 && !usesArguments(handler);
}

/** A test, a listener or a handler of a chain that is written in place. */
export const isValueUnread = (fn: FunctionPath): boolean =>
  resultsOf(fn).length === 0 &&
  !annotationOf(fn, 'returnType') &&
  (isPlainTest(fn)
    ? !mayGiveCleanUp(fn)
    : !child(fn, 'id') &&
      !!callTaking(fn) &&
      (isChained(fn)
        ? nameCalledWith(fn) === 'finally' || isOutcomeUnread(fn.parentPath ?? fn)
        : isUnreadCallback(fn)));

/** For the path of a statement, or of a returned value. */
export function returnsUnknown(path: Path): boolean {
  return t.isReturnStatement(path.parent)
    ? isCall(path) && !isPlain(path)
    : returnsIn(path).flatMap(children).some(returnsUnknown);
}

export function returnsLiteral(item: Item): boolean {
  const node = item.kind === 'return' ? item.value?.path.node : undefined;
  return (
    t.isObjectExpression(node) ||
    t.isArrayExpression(node) ||
    t.isLiteral(node) ||
    t.isConditionalExpression(node) ||
    t.isFunction(node)
  );
}

/** The index of the first step after which the chain can go on flat: nothing before it returns, or declares what comes after needs. */
export function flatStep(parameter: Parameter | undefined, items: readonly Item[]): number {
  const lastUse = new Map<Variable, number>();
  items.forEach((item, index) => {
    item.uses.forEach((variable) => lastUse.set(variable, index));
    parameterOf(item)?.uses.forEach((variable) => lastUse.set(variable, index + 1));
  });
  let neededUntil = Math.max(-1, ...(parameter?.variables ?? []).map((variable) => lastUse.get(variable) ?? -1));
  for (const [index, item] of items.entries()) {
    if (hasReturn([item])) return -1;
    const isStep =
      item.kind === 'await' || (isAsync(item) && alwaysWaits(item) && !parameterOf(item) && index < items.length - 1);
    if (isStep && neededUntil <= index) return index;
    neededUntil = Math.max(neededUntil, ...item.declares.map((variable) => lastUse.get(variable) ?? -1));
  }
  return -1;
}

/** A link takes what its handler throws as a rejection, and what it returns as a promise of that. */
export const isChained = (fn: FunctionPath): boolean =>
  !child(fn, 'id') && !annotationOf(fn, 'returnType') && isHandlerUse(fn) && isPromise(fn.parentPath ?? fn);

/** A runner fails a test for a throw as it does for a rejection. */
export const isPlainTest = (fn: FunctionPath): boolean =>
  isTestUse(fn) && !child(fn, 'id') && functionsOf(rootOf(fn.parentPath ?? fn)).length === 0;

/** The statement, if `fn` is the function of `(async () => { … })();`, or one that an arrow could replace. */
export function iifeAround(fn: FunctionPath): Path | undefined {
  const call = fn.key === 'callee' ? fn.parentPath : undefined;
  const isBare = call?.is('CallExpression') && call.node.arguments.length + fn.node.params.length === 0;
  return isBare && call.parentPath?.is('ExpressionStatement') && isLikeArrow(fn) ? call.parentPath : undefined;
}

const isLikeArrow = (fn: FunctionPath): boolean =>
  fn.is('ArrowFunctionExpression') ||
  (!usesThis(fn) && !usesArguments(fn) && !bindingOf(child(fn, 'id') ?? fn)?.references.length);

/** A listener that awaits nothing needs no promise, since nothing would read it. */
export const isSynchronousListener = (fn: FunctionPath): boolean =>
  !isPlainTest(fn) && isValueUnread(fn) && !hasAwait(bodyOf(fn));

/** A test that awaits nothing needs no promise, unless that is what ends it, as under tap and tape. Those have no globals. */
export function isSynchronousTest(fn: FunctionPath): boolean {
  const runner = rootOf(fn.parentPath ?? fn);
  const isEndedByReturn = !bindingOf(runner) || libraryAt(runner)?.runsTests === 'until-return';
  return (
    isPlainTest(fn) && isEndedByReturn && fn.node.params.length + resultsOf(fn).length === 0 && !hasAwait(bodyOf(fn))
  );
}
