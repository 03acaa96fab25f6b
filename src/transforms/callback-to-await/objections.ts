import { type Objection, objectionsToReturning, objectionsToWaiting } from '../../analysis/async-change.js';
import {
  bodyOf,
  exitAfter,
  hostOf,
  isDiscarded,
  isGuarded,
  isInLoop,
  isReturned,
} from '../../analysis/control-flow.js';
import { seenThrowAt } from '../../analysis/effects/seen-throws.js';
import { canThrowAtOnce, refusalAt } from '../../analysis/effects/starts.js';
import { isExecutorUse } from '../../analysis/flow/calls.js';
import { allUses, functionNode, POSSIBLE, resultNode } from '../../analysis/flow/graph.js';
import { parameterOf } from '../../analysis/function-shapes.js';
import { COLLECTION } from '../../analysis/libraries/built-ins.js';
import { catcherOf } from '../../analysis/observers/catchers.js';
import { firstReader } from '../../analysis/observers/results.js';
import { readerOfAsync } from '../../analysis/observers/source-readers.js';
import { projectContextOf } from '../../analysis/project-context.js';
import { closure } from '../../analysis/reach.js';
import { isKnownCallback, nameCalledWith } from '../../analysis/roles/callbacks.js';
import { TAKES_CALLBACK, whySynchronous } from '../../analysis/roles/synchronous.js';
import { functionOf } from '../../analysis/values/functions.js';
import { isAtLeast } from '../../analysis/versions.js';
import { Skip } from '../../engine/skip.js';
import { recursivePerPath } from '../../syntax/memo.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { bindingOf } from '../../syntax/scopes.js';
import { calleeOf, type FunctionPath, isCall, memberOn, ownCode } from '../../syntax/shapes.js';
import { firstParts, type Flow, type Part, waitsIn } from './flow.js';
import { flowOf, type Root } from './roots.js';

// Who would notice if a root became an async function?

export function objectionsTo({ fn, completion }: Root, flow: Flow): readonly Objection[] {
  if (completion.kind === 'test')
    return oldRunner(fn)
      ? [{ reason: 'must-stay-sync', message: 'this version of the test runner does not wait for a promise' }]
      : [];
  if (completion.kind === 'promise') {
    const host = hostOfPromise(fn);
    return host && !host.node.async ? objectionsToReturning(host) : [];
  }
  const [first] = waitsIn(flow);
  if (completion.kind === 'none') return objectionsToWaiting(fn, first?.call ?? fn);
  const observers = [
    [
      'must-stay-sync',
      readerOfAsync(fn) ?? asyncJsCaller(fn),
      'hands the function or its callback to a library that minds',
    ],
    ['plain-return', firstReader(resultNode(fn))?.path, "reads the function's result"],
    [
      'must-stay-sync',
      answersAtOnce(fn) ? impatientCaller(fn) : undefined,
      'goes on after a call that may answer at once',
    ],
    [
      'sync-throw',
      canThrowAtOnce(fn) ? catcherOf(fn, 'ready')?.path : undefined,
      'stands ready for what the function throws at once',
    ],
  ] as const;
  const objections: Objection[] = observers.flatMap(([reason, observer, message]) =>
    observer ? { reason, observer, message } : [],
  );
  const role = whySynchronous(fn);
  if (role && !role.startsWith(TAKES_CALLBACK)) objections.push({ reason: 'must-stay-sync', message: `it is ${role}` });
  if (seenThrowAt(fn, 'code') ?? refusalAt(fn))
    objections.push({ reason: 'sync-throw', message: 'a direct throw would go to the callback' });
  return objections;
}

/** The function that returns the `new Promise` of `executor`, if its statements can go there. */
export function hostOfPromise(executor: FunctionPath): FunctionPath | undefined {
  const promise = executor.parentPath;
  return promise && isReturned(promise) && !isGuarded(promise) && !isInLoop(promise) ? hostOf(promise) : undefined;
}

function oldRunner(test: Path): boolean {
  const isBefore = (name: string, first: string): boolean => {
    const version = projectContextOf(test).versionOf(name);
    return version !== undefined && /\d/.test(version) && !isAtLeast(version, first);
  };
  return (
    isBefore('mocha', '1.18') ||
    isBefore('jasmine', '2.7') ||
    isBefore('jasmine-core', '2.7') ||
    projectContextOf(test).dependsOn('jasmine-node')
  );
}

const callsOf = (fn: FunctionPath): Path[] =>
  allUses(functionNode(fn), POSSIBLE).flatMap(({ kind, path }) => (kind === 'called' ? path : []));

/** A call that passes on a callback of async.js, which counts its arguments. `callbackify` always gives two. */
const asyncJsCaller = (fn: FunctionPath): Path | undefined =>
  callsOf(fn).find((call) => {
    const task = parameterOf(bindingOf(call.list('arguments').at(-1) ?? call))?.fn;
    return task && readerOfAsync(task);
  });

/** Whether `fn` may call its callback before it returns. */
const answersAtOnce = recursivePerPath(
  () => false,
  (fn: FunctionPath): boolean => {
    const flow = flowOf(fn);
    const isEarly = (part: Part): boolean => {
      const callee = part.kind === 'wait' ? functionOf(calleeOf(part.call)) : undefined;
      return part.kind === 'succeed' || part.kind === 'fail' || (!!callee && answersAtOnce(callee));
    };
    return !(flow instanceof Skip) && firstParts(flow).some(isEarly);
  },
);

/** A call of `fn`, or of a function that ends in it, after which other code runs. */
function impatientCaller(fn: FunctionPath): Path | undefined {
  const isLast = (call: Path): boolean =>
    isReturned(call) || (isDiscarded(call) && exitAfter(call.getStatementParent() ?? call) === 'return');
  // A callback that only settles a promise does nothing that could come sooner or later.
  const onlySettles = (call: Path): boolean =>
    call
      .list('arguments')
      .slice(-1)
      .every(
        (callback) =>
          callback.is('Function') &&
          ownCode(bodyOf(callback), (node) => t.isCallExpression(node) || t.isAssignmentExpression(node)).every(
            (step) => isCall(step) && isKnownCallback(calleeOf(step)),
          ),
      );
  const starters = (call: Path): Path[] => {
    const host = isLast(call) ? hostOf(call) : undefined;
    if (!host || (isExecutorUse(host) && onlySettles(call))) return [];
    return isExecutorUse(host) && host.parentPath ? [host.parentPath] : callsOf(host);
  };
  const isRepeated = (call: Path): boolean => COLLECTION.visits.has(nameCalledWith(hostOf(call) ?? call) ?? '');
  return callsOf(fn)
    .flatMap((call) => [...closure(call, starters)])
    .find((call) => isRepeated(call) || (!isLast(call) && !t.isAwaitExpression(call.parent) && !memberOn(call)));
}
