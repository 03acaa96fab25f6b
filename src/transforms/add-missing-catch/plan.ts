// Finds the errors that nobody can receive, and picks the fix for each.
import * as t from '@babel/types';
import { isExecutor } from '../../analysis/callbacks.js';
import { isOnlyRoute, isUnreadCallback } from '../../analysis/callers.js';
import { matchChain, promiseStatic, whyNotPromise } from '../../analysis/chains.js';
import { hostOf, isCaught, isDiscarded } from '../../analysis/flow.js';
import { usesOf } from '../../analysis/functions.js';
import { isPromise, isThenableOnly } from '../../analysis/promises.js';
import { child, spanOf, type FunctionPath, type Path } from '../../analysis/syntax.js';
import { canReject } from '../../analysis/throwing.js';
import { awaited, original, withParentheses } from '../../engine/expressions.js';
import { Rewrite } from '../../engine/rewrite.js';
import { skip, type Context } from '../../engine/transform.js';
import { appendCatch } from './floating.js';
import { isAllInTry, isLikelyToReject, mayBeUnhandled } from './lost.js';
import { wrapCallback, wrapExecutor, wrapRoute } from './wrap.js';

const DISCARDING = new Set(['ExpressionStatement', 'LogicalExpression', 'ConditionalExpression', 'SequenceExpression']);

export function mayLoseErrors(node: t.Node, parent: t.Node | undefined): boolean {
  if (node.type === 'CallExpression' || node.type === 'OptionalCallExpression') return DISCARDING.has(parent?.type ?? '');
  return node.type === 'ReturnStatement' ? node.argument != null && !t.isLiteral(node.argument) : 'async' in node && node.async === true;
}

export function planHandling(path: Path, context: Context): Rewrite | undefined {
  if (path.isFunction()) return planFunction(path, context);
  return t.isReturnStatement(path.node) ? planReturn(path, context) : planFloating(path, context);
}

function planFloating(path: Path, context: Context): Rewrite | undefined {
  if (!isDiscarded(path)) return undefined;
  const chain = matchChain(path);
  // A floating `Promise.reject()` is there to be unhandled.
  if (!(chain || isPromise(path)) || promiseStatic(path) === 'reject' || !mayBeUnhandled(path)) return undefined;
  const lookalike = chain && (whyNotPromise(chain, context.settings.notPromise) ?? (isThenableOnly(chain.head) ? 'a thenable with no .catch' : undefined));
  if (lookalike) skip('not-a-promise', `this is ${lookalike}`);
  return appendCatch(path, context);
}

function planFunction(fn: FunctionPath, context: Context): Rewrite | undefined {
  if (fn.node.generator) return undefined;
  const isOwnExecutor = isExecutor(fn) && usesOf(fn).paths.length === 1;
  const wrap = isOwnExecutor ? wrapExecutor : isOnlyRoute(fn) ? wrapRoute : isUnreadCallback(fn) ? wrapCallback : undefined;
  // Any error at all leaves a request or a promise hanging.
  const mayLose = wrap === wrapCallback ? isLikelyToReject : canReject;
  return wrap && mayLose(fn) && !isAllInTry(fn) ? wrap(fn, context) : undefined;
}

/** try { return save(); }  →  try { return await save(); } */
function planReturn(statement: Path, { source }: Context): Rewrite | undefined {
  const [host, result] = [hostOf(statement), child(statement, 'argument')];
  if (!result || !host?.node.async || host.node.generator || !isCaught(statement)) return undefined;
  // `return Promise.reject()` is how one gets past a catch on purpose.
  if (!isPromise(result) || promiseStatic(result) === 'reject' || !mayBeUnhandled(result)) return undefined;
  const rewrite = new Rewrite(source, spanOf(statement));
  rewrite.replace(withParentheses(result), awaited(original(result)).code);
  return rewrite;
}
