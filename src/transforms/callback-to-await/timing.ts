import { bodyOf, hostOf, isTail } from '../../analysis/control-flow.js';
import { isExecutorUse } from '../../analysis/flow/calls.js';
import { allUses, firstOf, FlowNode, functionNode, POSSIBLE, valueNode } from '../../analysis/flow/graph.js';
import { parametersOf } from '../../analysis/function-shapes.js';
import { COLLECTION } from '../../analysis/libraries/built-ins.js';
import { mayMean } from '../../analysis/names/cautions.js';
import { usually } from '../../analysis/names/usual.js';
import { isKnownCallback, nameCalledWith } from '../../analysis/roles/callbacks.js';
import { functionOf } from '../../analysis/values/functions.js';
import { isMentionedIn } from '../../syntax/bindings.js';
import { recursivePerPath } from '../../syntax/memo.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { bindingOf } from '../../syntax/scopes.js';
import {
  argumentsOf,
  calledName,
  calleeOf,
  type CallPath,
  callTaking,
  dottedName,
  type FunctionPath,
  isCall,
  memberOn,
  ownCode,
} from '../../syntax/shapes.js';
import { firstParts, type Flow } from './flow.js';
import type { Root } from './roots.js';

// An answer that was given at once comes later once it is awaited. Could a caller in sight tell?

/** Those through `promisify` too, which calls the function at once. */
export const callsOf = (fn: FunctionPath): Path[] => callsFrom(functionNode(fn));

function callsFrom(node: FlowNode): Path[] {
  return allUses(node, POSSIBLE).flatMap(({ kind, path }) => {
    const taker = kind === 'handed' ? callTaking(path) : undefined;
    return taker && calledName(taker) === 'promisify' ? callsFrom(valueNode(taker)) : kind === 'called' ? path : [];
  });
}

/** Whether `fn` may call its callback before it returns, itself or through a function that it calls. */
const answersAtOnce = recursivePerPath(
  () => false,
  (fn: FunctionPath): boolean => {
    const callback = bindingOf(
      parametersOf(fn).findLast(({ node }) => t.isIdentifier(node) && mayMean('callback', node.name)) ?? fn,
    );
    const isEarly = (call: Path): boolean =>
      isCall(call) &&
      !!callback &&
      (bindingOf(calleeOf(call)) === callback || (isMentionedIn(callback, argumentsOf(call)) && isQuick(call)));
    return ownCode(bodyOf(fn), t.isCallExpression).some(isEarly);
  },
);

function isQuick(call: CallPath): boolean {
  const callee = functionOf(calleeOf(call));
  return !!callee && answersAtOnce(callee);
}

/** Whether the last argument of `call` does no more than to hand an outcome on. */
function isQuiet(call: Path): boolean {
  const callback = call.list('arguments').at(-1);
  const isHandOver = (step: Path): boolean =>
    isCall(step) && (isKnownCallback(calleeOf(step)) || mayMean('callback', dottedName(calleeOf(step))));
  if (!callback?.is('Function')) return mayMean('callback', dottedName(callback ?? call));
  return ownCode(
    bodyOf(callback),
    (node) => t.isCallExpression(node) || t.isAssignmentExpression(node) || t.isUpdateExpression(node),
  ).every(isHandOver);
}

/** The nearest of `calls`, or of the calls that lead to them, after which other code runs. `areQuiet` says that nothing has been put off so far. */
function impatientAmong(calls: readonly Path[], areQuiet: boolean, seen = new Set<Path>()): Path | undefined {
  return firstOf(calls, (call) => {
    if (seen.has(call) || t.isAwaitExpression(call.parent) || memberOn(call)) return undefined;
    seen.add(call);
    const host = hostOf(call);
    if (!isTail(call)) return call;
    if (!host) return undefined;
    // The next item, or the next listener, follows at once.
    if (COLLECTION.visits.has(nameCalledWith(host) ?? '') || usually('listenerMethod', nameCalledWith(host)))
      return call;
    const isStillQuiet = areQuiet && isQuiet(call);
    // A promise that is settled a little later is the same to everyone.
    if (isExecutorUse(host)) return isStillQuiet ? undefined : impatientAmong([host.parentPath ?? host], false, seen);
    return impatientAmong(callsOf(host), isStillQuiet, seen);
  });
}

/** The call that would notice, if `root` has an answer or a callback that now runs at once. */
export function impatientCallerOf({ fn, completion }: Root, flow: Flow): Path | undefined {
  const quick = firstParts(flow).flatMap((part) => (part.kind === 'wait' && isQuick(part.call) ? part.call : []));
  if (completion.kind === 'test') return undefined;
  return (
    impatientAmong(quick, true) ??
    (completion.kind === 'callback' && answersAtOnce(fn) ? impatientAmong(callsOf(fn), true) : undefined)
  );
}
