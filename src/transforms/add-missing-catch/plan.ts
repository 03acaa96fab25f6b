// Finds the errors that nobody can receive, and picks the fix for each.
import { matchChain, promiseStatic } from '../../analysis/chains.js';
import { bodyOf, hostOf, isCaught, isConciseBody, isDiscarded, resultsOf } from '../../analysis/control-flow.js';
import { canReject } from '../../analysis/effects/can-throw.js';
import { sureUsesOf } from '../../analysis/flow/callers.js';
import { parametersOf } from '../../analysis/function-shapes.js';
import { givesPromise, isPromise } from '../../analysis/kinds/promises.js';
import { isThenableOnly, whyNotPromise } from '../../analysis/kinds/thenables.js';
import { isResultUnused, isUnreadCallback } from '../../analysis/observers/results.js';
import { isInTestFile } from '../../analysis/platform.js';
import { librariesAround } from '../../analysis/provenance.js';
import { isComponentProp, isExecutor, isInTest } from '../../analysis/roles/callbacks.js';
import { isRoute, mayBeIgnoredRoute } from '../../analysis/roles/routes.js';
import { externalNameOf, libraryAt } from '../../analysis/values/externals.js';
import { Rewrite } from '../../engine/edits/rewrite.js';
import { skip } from '../../engine/skip.js';
import type { Context } from '../../engine/transform.js';
import { awaited, original, withParentheses } from '../../printing/expressions.js';
import { bindingOf } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import {
  alternativesOf,
  calleeOf,
  child,
  ownCode,
  search,
  spanOf,
  type FunctionPath,
  type Path,
} from '../../syntax/shapes.js';
import { appendCatch } from './floating.js';
import { isAllInTry, isLikelyToReject, mayBeUnhandled } from './lost.js';
import { wrapCallback, wrapExecutor, wrapRoute } from './wrap.js';

export function planHandling(path: Path, context: Context): Rewrite | undefined {
  // A test runner fails the run for an unhandled rejection; a handler that logs would make it pass.
  if (isInTestFile(path) || isInTest(path)) return undefined;
  if (path.is('Function')) return planFunction(path, context);
  return t.isReturnStatement(path.node) ? planReturn(path, context) : planFloating(path, context);
}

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
  // A floating `Promise.reject()` is there to be unhandled.
  if (
    !(chain || isPromise(path) || (path.is('OptionalCallExpression') && givesPromise(calleeOf(path)))) ||
    promiseStatic(path) === 'reject' ||
    !mayBeUnhandled(path)
  )
    return undefined;
  if ((host && !isNeverRead(host)) || sendsSignal(path)) return undefined;
  const lookalike =
    chain &&
    (whyNotPromise(chain, context.settings.notPromise) ??
      (isThenableOnly(chain.head) ? 'a thenable with no .catch' : undefined));
  if (lookalike) skip('not-a-promise', `this is ${lookalike}`);
  return appendCatch(path, context);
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
    : isRoute(fn) && mayBeIgnoredRoute(fn) && isResultUnused(fn) && answers(fn)
      ? wrapRoute
      : isUnread
        ? wrapCallback
        : undefined;
  // Any error at all leaves a request or a promise hanging, so those get a catch unless they have one.
  const mayLose =
    wrap === wrapCallback || ownCode(bodyOf(fn), t.isCatchClause).length > 0 ? isLikelyToReject : canReject;
  return wrap && mayLose(fn) && !isAllInTry(fn) ? wrap(fn, context) : undefined;
}

/** try { return save(); }  →  try { return await save(); } */
function planReturn(statement: Path, context: Context): Rewrite | undefined {
  const [host, result] = [hostOf(statement), child(statement, 'argument')];
  if (!result || !host?.node.async || host.node.generator || !isCaught(statement)) return undefined;
  // `return Promise.reject()` is how one gets past a catch on purpose.
  if (
    !alternativesOf(result).some(
      (value) => isPromise(value) && promiseStatic(value) !== 'reject' && mayBeUnhandled(value),
    )
  )
    return undefined;
  const rewrite = new Rewrite(context, spanOf(statement));
  rewrite.replace(withParentheses(result), awaited(original(result)).code);
  return rewrite;
}

/** Whether `code` throws on purpose, for its framework to get, as Next's `redirect` does. */
const sendsSignal = (code: Path): boolean =>
  librariesAround(code).some(({ signals }) => signals) &&
  search(code, ({ key }) => key === 'callee').some((callee) =>
    libraryAt(callee)?.signals?.has(externalNameOf(callee)?.split('.').at(-1) ?? ''),
  );
