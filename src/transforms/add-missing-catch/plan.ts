// Finds the errors that nobody can receive, and picks the fix for each.
import { objectionsToReturning } from '../../analysis/async-change.js';
import { endsInHandler, matchChain, promiseStatic } from '../../analysis/chains.js';
import {
  bodyOf,
  hasAwait,
  hostOf,
  isCaught,
  isConciseBody,
  isDiscarded,
  resultsOf,
} from '../../analysis/control-flow.js';
import { canReject } from '../../analysis/effects/can-throw.js';
import { sureUsesOf } from '../../analysis/flow/callers.js';
import { isDecorated, parametersOf } from '../../analysis/function-shapes.js';
import { givesPromise, isPromise, mayComeFromStandIn } from '../../analysis/kinds/promises.js';
import { isBuilder, isBuilderRun, isThenableOnly, whyNotPromise } from '../../analysis/kinds/thenables.js';
import { isResultUnused, isUnreadCallback } from '../../analysis/observers/results.js';
import { isInTestFile } from '../../analysis/platform.js';
import { librariesAround } from '../../analysis/provenance.js';
import { isComponentProp, isExecutor, isInTest } from '../../analysis/roles/callbacks.js';
import { isRoute, mayBeIgnoredRoute } from '../../analysis/roles/routes.js';
import { isTypedToWait, resultKindOf, typeKindOf } from '../../analysis/types/questions.js';
import { externalNameOf, libraryAt } from '../../analysis/values/externals.js';
import { possibleFunctionsOf } from '../../analysis/values/functions.js';
import { mayBeTestDouble } from '../../analysis/values/stubs.js';
import { addAsync } from '../../engine/edits/add-async.js';
import { Rewrite } from '../../engine/edits/rewrite.js';
import { skip } from '../../engine/skip.js';
import type { Context } from '../../engine/transform.js';
import { awaited, original, withParentheses } from '../../printing/expressions.js';
import { bindingOf } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import {
  alternativesOf,
  annotationOf,
  calleeOf,
  child,
  type FunctionPath,
  isCall,
  ownCode,
  type Path,
  promisedType,
  search,
  spanOf,
  statementsOf,
} from '../../syntax/shapes.js';
import { appendCatch } from './floating.js';
import { isAllInTry, isLikelyToReject, mayBeUnhandled } from './lost.js';
import { wrapCallback, wrapExecutor, wrapRoute } from './wrap.js';
import { handToWrapper } from './wrapper.js';

export function planHandling(path: Path, context: Context): Rewrite | undefined {
  if (!path.is('Function') && !path.is('ReturnStatement')) return planFloating(path, context);
  if (isForRunner(path)) return undefined;
  return path.is('Function') ? planFunction(path, context) : planReturn(path, context);
}

/** A test runner fails the run for an unhandled rejection; a handler that logs would make it pass. */
const isForRunner = (path: Path): boolean => isInTestFile(path) || isInTest(path);

/** A handler that has no `next` and never touches its response must be replying with its result, which Express's do not. */
function answers(route: FunctionPath): boolean {
  const parameters = parametersOf(route);
  return (
    parameters.length > 2 ||
    resultsOf(route).length === 0 ||
    parameters.slice(1).some((response) => bindingOf(response)?.references.length)
  );
}

function planFloating(path: Path, context: Context): Rewrite | undefined {
  const host = isConciseBody(path) ? hostOf(path) : undefined;
  if (!isDiscarded(path) && (!host || host.node.async)) return undefined;
  const chain = matchChain(path);
  const isPromised =
    !!chain ||
    isPromise(path) ||
    isBuilderRun(path) ||
    (path.is('OptionalCallExpression') && givesPromise(calleeOf(path)));
  if (
    (!isPromised && !isTypedToWait(path) && !isOfDecorated(path)) ||
    endsInHandler(path) ||
    (host && !isNeverRead(host))
  )
    return undefined;
  const isMeant = isForRunner(path) || promiseStatic(path) === 'reject' || sendsSignal(path);
  const lookalike =
    chain &&
    (whyNotPromise(chain, context.settings.notPromise) ??
      (isThenableOnly(chain.head) ? 'a thenable with no .catch' : undefined));
  const isLost = !isMeant && mayBeUnhandled(path);
  // The linter reports only statements, and only what is typed as a promise.
  if (!isLost && (host || lookalike)) return undefined;
  if (isMeant) skip('meant-to-fail');
  if (!isLost) return markVoid(path, context);
  if (lookalike) skip('not-a-promise', `this is ${lookalike}`);
  if (typeKindOf(path) === 'thenable' || (!isPromised && isBuilder(path)))
    skip('not-a-promise', 'this is a thenable, and adding .catch might start its work');
  if (!chain && isCall(path) && !isOptionalPromise(path) && mayBeTestDouble(calleeOf(path)))
    skip('not-a-promise', 'a test replaces the function with one that may give no promise, so a .catch could fail');
  if (isPromised || isOptionalPromise(path) || isOfDecorated(path))
    return appendCatch(path, (isPromised && !mayComeFromStandIn(path)) || isOptionalPromise(path), context);
  if (host) return undefined;
  return context.settings.void
    ? markVoid(path, context)
    : skip('not-a-promise', 'it does not always return a promise, so a .catch could fail; --void marks it');
}

/** A call of a method that is declared to give a promise, whatever its decorator makes of that. */
function isOfDecorated(path: Path): boolean {
  const isDeclared = (fn: FunctionPath): boolean =>
    isDecorated(fn) && promisedType(annotationOf(fn, 'returnType')) !== undefined;
  return isCall(path) && possibleFunctionsOf(calleeOf(path)).some(isDeclared);
}

/** `a?.b()`, where `b` is typed to give a promise. A `.catch` there is left out along with the call. */
const isOptionalPromise = (path: Path): boolean =>
  path.is('OptionalCallExpression') && resultKindOf(calleeOf(path)) === 'promise';

function markVoid(path: Path, context: Context): Rewrite {
  if (!context.settings.void || !path.parentPath?.is('ExpressionStatement')) skip('cannot-reject');
  const rewrite = new Rewrite(context, spanOf(path));
  rewrite.wrap(withParentheses(path), 'void ');
  return rewrite;
}

/** A component may wait for its props. */
const isNeverRead = (fn: FunctionPath): boolean =>
  isUnreadCallback(fn) && !sureUsesOf(fn).some(({ path }) => isComponentProp(path));

function planFunction(fn: FunctionPath, context: Context): Rewrite | undefined {
  if (fn.node.generator || sendsSignal(fn)) return undefined;
  const isOwnExecutor = isExecutor(fn) && sureUsesOf(fn).length === 1;
  const isUnread = isNeverRead(fn);
  const wrap = isOwnExecutor
    ? wrapExecutor
    : answers(fn) && isResultUnused(fn) && isRoute(fn) && mayBeIgnoredRoute(fn)
      ? wrapRoute
      : isUnread
        ? wrapCallback
        : undefined;
  // Any error at all leaves a request or a promise hanging, so those that await get a catch unless they have one.
  const isExposed = wrap !== wrapCallback && hasAwait(bodyOf(fn)) && ownCode(bodyOf(fn), t.isCatchClause).length === 0;
  const mayLose = isExposed ? canReject : isLikelyToReject;
  if (!wrap || !mayLose(fn) || isAllInTry(fn)) return undefined;
  if (wrap !== wrapRoute) return wrap(fn, context);
  const wrapped = handToWrapper(fn, context);
  if (!wrapped && statementsOf(bodyOf(fn)).some(({ node }) => t.isTryStatement(node) && node.handler))
    skip('not-clearer', 'the route has a try already; move the rest into it, or pass --wrap');
  return wrapped ?? wrapRoute(fn, context);
}

/** try { return save(); }  →  try { return await save(); } */
function planReturn(statement: Path, context: Context): Rewrite | undefined {
  const [host, result] = [hostOf(statement), child(statement, 'argument')];
  if (!result || !host || host.node.generator || !isCaught(statement)) return undefined;
  // `return Promise.reject()` is how one gets past a catch on purpose.
  if (
    !alternativesOf(result).some(
      (value) => isPromise(value) && promiseStatic(value) !== 'reject' && mayBeUnhandled(value),
    )
  )
    return undefined;
  // A plain function's callers may handle its promise. If they all drop it, the catch is the only place left.
  if (
    !host.node.async &&
    (!isResultUnused(host) || objectionsToReturning(host).some(({ reason }) => reason !== 'plain-return'))
  )
    return undefined;
  const rewrite = new Rewrite(context, spanOf(statement));
  if (!host.node.async) addAsync(host, rewrite);
  rewrite.replace(withParentheses(result), awaited(original(result)).code);
  return rewrite;
}

/** Whether `code` throws on purpose, for its framework to get, as Next's `redirect` does. */
const sendsSignal = (code: Path): boolean =>
  librariesAround(code).some(({ signals }) => signals) &&
  search(code, ({ key }) => key === 'callee').some((callee) =>
    libraryAt(callee)?.signals?.has(externalNameOf(callee)?.split('.').at(-1) ?? ''),
  );
