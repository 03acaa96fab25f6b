// Which promises can reject with nobody to receive the error.
import { endsInHandler, handlesErrors, type Link, matchChain, promiseStatic } from '../../analysis/chains.js';
import { ancestorsInHost, awaitsIn, bodyOf, hasBlockBody, isCaught, resultsOf } from '../../analysis/control-flow.js';
import { canReject, canThrow } from '../../analysis/effects/can-throw.js';
import { likelyThrowsIn } from '../../analysis/effects/starts.js';
import { isPlain } from '../../analysis/kinds/plain.js';
import { isPromise } from '../../analysis/kinds/promises.js';
import { firstSource, partOfLibrary } from '../../analysis/provenance.js';
import { functionOf } from '../../analysis/values/functions.js';
import { nameReadBy, originsOf } from '../../analysis/values/origins.js';
import { resolved } from '../../syntax/bindings.js';
import { recursivePerPath } from '../../syntax/memo.js';
import * as t from '../../syntax/nodes.js';
import {
  argumentsOf,
  calleeOf,
  type CallPath,
  child,
  children,
  type FunctionPath,
  isCall,
  isNullish,
  type Path,
  statementsOf,
} from '../../syntax/shapes.js';

/** Whether nothing is known to handle the failure of the promise `path`. */
export const mayBeUnhandled = recursivePerPath(
  () => true,
  (path: Path): boolean => {
    const chain = matchChain(path);
    if (chain) {
      if (endsInHandler(path)) return false;
      const recovery = chain.links.findLastIndex(handlesErrors);
      return (
        chain.links.slice(recovery + 1).some(mayFail) || (recovery < 0 ? mayBeUnhandled(resolved(chain.head)) : false)
      );
    }
    if (t.isNewExpression(path.node)) return mayExecutorFail(path);
    if (!isCall(path)) return true;
    const method = promiseStatic(path);
    if (method === 'resolve') return !argumentsOf(path).every(isPlain);
    if (method) return method !== 'allSettled';
    const fn = functionOf(calleeOf(path));
    if (!fn) return !keepsItsErrors(path);
    return fn.node.async ? isLikelyToReject(fn) : resultsOf(fn).some(mayBeUnhandled);
  },
);

const keeperBehind = firstSource(
  'code',
  partOfLibrary(({ neverRejects }) => neverRejects),
);

/** SWR's `mutate(key)` and the like, also under another name, as in `const { mutate: reload } = useSWR(…)`. */
function keepsItsErrors(call: CallPath): boolean {
  const mostArguments = (origin: Path): number =>
    keeperBehind(origin)?.library.neverRejects?.get(nameReadBy(origin) ?? '') ?? -1;
  // Only one that is imported takes a key. One from a hook takes the new data first, which may be a promise.
  const given = (origin: Path): number => argumentsOf(call).length - Number(origin.is('ImportSpecifier'));
  return originsOf(calleeOf(call)).every((origin) => Math.max(0, given(origin)) <= mostArguments(origin));
}

/** Whether a failed await, a returned promise or a likely throw can get out of the async function `fn`. A slip such as reading from `null` does not count. */
export function isLikelyToReject(fn: FunctionPath): boolean {
  const body = bodyOf(fn);
  const mayFailLater = (value: Path | undefined): boolean => !value || (!isPlain(value) && mayBeUnhandled(value));
  // What a catch block calls is the function's own way of handling an error.
  const isHandling = (path: Path): boolean =>
    !t.isThrowStatement(path.node) &&
    ancestorsInHost(path).some(({ key, parent }) => key === 'handler' && t.isTryStatement(parent));
  const failures = [
    ...awaitsIn(body).filter((path) => mayFailLater(child(path, 'argument'))),
    ...likelyThrowsIn(body).filter((path) => !isHandling(path)),
  ];
  return (
    failures.some((path) => !isCaught(path)) ||
    resultsOf(fn).some(
      (result) =>
        (isCall(result) || isPromise(result)) && mayFailLater(result) && !isHandling(result) && !isCaught(result),
    )
  );
}

const mayFail = ({ handlers }: Link): boolean =>
  handlers.some((handler) => !isNullish(handler) && (!handler.is('Function') || canReject(handler)));

/** `new Promise(resolve => setTimeout(resolve, ms))` only waits. */
function mayExecutorFail(promise: Path): boolean {
  const executor = child(promise, 'arguments');
  const work =
    executor?.is('Function') && executor.node.params.length < 2
      ? hasBlockBody(executor)
        ? statementsOf(bodyOf(executor)).map((statement) => child(statement, 'expression'))
        : [bodyOf(executor)]
      : undefined;
  return !work?.every((step) => step && isCall(step) && t.isIdentifier(step.node.callee, { name: 'setTimeout' }));
}

/** Whether all that `fn` does that can throw is inside a `try` with a `catch`. */
export function isAllInTry(fn: FunctionPath): boolean {
  const returnsPromise = (statement: Path): boolean =>
    t.isReturnStatement(statement.node) && !children(statement).every(isPlain);
  const risky = hasBlockBody(fn)
    ? statementsOf(bodyOf(fn)).filter(
        (statement) => t.isTryStatement(statement.node) || canThrow(statement) || returnsPromise(statement),
      )
    : [];
  return risky.length > 0 && risky.every(({ node }) => t.isTryStatement(node) && node.handler);
}
