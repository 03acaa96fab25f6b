// Makes the function around a chain async, if its callers could not tell.
import { objectionsToReturning, objectionsToWaiting } from '../../analysis/async-change.js';
import { type Chain, isPromiseNative, matchChain } from '../../analysis/chains.js';
import { hostOf } from '../../analysis/control-flow.js';
import { ONWARD, resultNode } from '../../analysis/flow/graph.js';
import { isBuilder } from '../../analysis/kinds/thenables.js';
import { firstTreatment } from '../../analysis/observers/results.js';
import { isDeferred } from '../../analysis/steps.js';
import type { Rewrite } from '../../engine/edits/rewrite.js';
import { skip } from '../../engine/skip.js';
import { mentionsIn } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import {
  annotationOf,
  calledName,
  callTaking,
  child,
  type FunctionPath,
  promisedType,
  type Span,
  spanOf,
} from '../../syntax/shapes.js';

/** For a function that returns the chain. */
export function prepareReturningHost(host: FunctionPath, rewrite: Rewrite): void {
  if (host.node.async && !host.node.generator) return;
  if (isReducer(host))
    skip('not-clearer', 'an async callback of reduce reads worse than the chain; write a for…of by hand');
  rewrite.heed(objectionsToReturning(host));
  addAsync(host, rewrite);
}

/** For a function that ends in `chain` without returning it. */
export function prepareFloatingHost(host: FunctionPath, chain: Chain, rewrite: Rewrite): void {
  rewrite.heed(objectionsToWaiting(host, chain.path));
  if (!host.node.async) addAsync(host, rewrite);
}

const firstGoingOn = firstTreatment(
  ONWARD,
  ({ kind, isCallback, path }) =>
    kind !== 'awaited' && kind !== 'chained' && !(kind === 'dropped' && (isCallback || matchChain(path))),
);

/** A builder starts when its `then` is called. `await` does that a tick later, after whatever the caller does next. */
export function checkLazyStart(chain: Chain): void {
  const host = hostOf(chain.path);
  if (host && !isDeferred(chain.path) && isBuilder(chain.head) && firstGoingOn(resultNode(host)))
    skip('same-object', 'the query starts when then is called, and await would call that a tick later');
}

function addAsync(host: FunctionPath, rewrite: Rewrite): void {
  if (!rewrite.source.isModule && host.script.tree.offsetsOf('await').length > 0 && mentionsIn(host).has('await'))
    skip('must-stay-sync', 'the function uses await as a name');
  const type = annotationOf(host, 'returnType');
  if (type && (t.isTSVoidKeyword(type.node) || t.isVoidTypeAnnotation(type.node)))
    rewrite.wrap(spanOf(type), 'Promise<', '>', 'async');
  else if (type && !promisedType(type)) skip('types', 'an async function cannot have its return type');
  if (type && rewrite.source.isTypeScript && !isPromiseNative(host))
    skip('types', 'Promise is not the global type in this file');
  rewrite.wrap(placeOfAsync(host, rewrite), 'async ', '', 'async');
}

/** The code that `async` goes in front of. */
function placeOfAsync(host: FunctionPath, { source }: Rewrite): Span {
  const key = child(host, 'key');
  if (!key) return spanOf(host);
  const { start, end } = spanOf(key);
  return 'computed' in host.node && host.node.computed
    ? { start: source.text.lastIndexOf('[', start - 1), end }
    : { start, end };
}

function isReducer(fn: FunctionPath): boolean {
  const call = callTaking(fn);
  return !!call && fn.key === 0 && calledName(call) === 'reduce';
}
