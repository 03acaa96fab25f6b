import { type Objection, objectionsToReturning, objectionsToWaiting } from '../../analysis/async-change.js';
import { bodyOf, hostOf, isCaught, isGuarded, isInLoop, isReturned } from '../../analysis/control-flow.js';
import { anyCanThrow } from '../../analysis/effects/can-throw.js';
import { seenThrowAt } from '../../analysis/effects/seen-throws.js';
import { canThrowAtOnce, likelyThrowsIn, refusalAt } from '../../analysis/effects/starts.js';
import { resultNode } from '../../analysis/flow/graph.js';
import { parameterOf } from '../../analysis/function-shapes.js';
import { catcherOf } from '../../analysis/observers/catchers.js';
import { firstReader } from '../../analysis/observers/results.js';
import { readerOfAsync } from '../../analysis/observers/source-readers.js';
import { projectContextOf } from '../../analysis/project-context.js';
import { TAKES_CALLBACK, whySynchronous } from '../../analysis/roles/synchronous.js';
import { functionsOf } from '../../analysis/values/functions.js';
import { isNamedBefore } from '../../analysis/versions.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { bindingOf } from '../../syntax/scopes.js';
import { argumentsOf, calleeOf, callTaking, type FunctionPath, isCall } from '../../syntax/shapes.js';
import { firstParts, type Flow, waitsIn } from './flow.js';
import type { Root } from './roots.js';
import { callsOf, impatientCallerOf } from './timing.js';

// Who would notice if a root became an async function?

export function objectionsTo(root: Root, flow: Flow): readonly Objection[] {
  const { fn, completion } = root;
  const impatient = impatientCallerOf(root, flow);
  if (impatient)
    return [
      {
        reason: 'must-stay-sync',
        observer: impatient,
        message: 'has code after the call, and the callback may now run before that code',
      },
    ];
  const onlyHandsOn =
    completion.kind === 'callback' && callTaking(fn) && waitsIn(flow).every(({ callback }) => !callback);
  if (onlyHandsOn || t.isYieldExpression(fn.parent))
    return [{ reason: 'must-stay-sync', message: 'it is a thunk, written for code that gives it a callback' }];
  if (completion.kind === 'test')
    return oldRunner(fn)
      ? [{ reason: 'must-stay-sync', message: 'this version of the test runner does not wait for a promise' }]
      : [];
  if (completion.kind === 'promise') {
    const host = hostOfPromise(fn);
    return host && !host.node.async ? objectionsToReturning(host) : [];
  }
  const [first] = waitsIn(flow);
  if (completion.kind === 'none' && fn.key === 'callee')
    return [{ reason: 'must-stay-sync', message: 'it is called where it is written, and would become an async IIFE' }];
  if (completion.kind === 'none') return objectionsToWaiting(fn, first?.call ?? fn);
  const observers = [
    [
      'must-stay-sync',
      readerOfAsync(fn) ?? asyncJsCaller(fn),
      'passes the function or its callback to a library that treats async functions differently',
    ],
    ['plain-return', firstReader(resultNode(fn))?.path, "reads the function's result"],
    [
      'sync-throw',
      (canThrowAtOnce(fn) ? catcherOf(fn, 'ready') : undefined)?.path ??
        (catchesOwnSlip(flow) ? catcherOf(fn, 'promise')?.path : undefined),
      "may catch the function's synchronous throw",
    ],
  ] as const;
  const objections: Objection[] = observers.flatMap(([reason, observer, message]) =>
    observer ? { reason, observer, message } : [],
  );
  const role = whySynchronous(fn);
  if (role && !role.startsWith(TAKES_CALLBACK)) objections.push({ reason: 'must-stay-sync', message: `it is ${role}` });
  if (mayThrowFirst(fn)) objections.push({ reason: 'sync-throw', message: 'a direct throw would go to the callback' });
  return objections;
}

/** Whether the first call has an argument that can throw, and gets a `catch` that would take that error too. */
const catchesOwnSlip = (flow: Flow): boolean =>
  firstParts(flow).some(
    (part) =>
      part.kind === 'wait' &&
      !!part.callback &&
      (part.failure.length !== 1 || part.failure[0]?.kind !== 'fail') &&
      anyCanThrow(argumentsOf(part.call)),
  );

/** The function that returns the `new Promise` of `executor`, if its statements can go there. */
export function hostOfPromise(executor: FunctionPath): FunctionPath | undefined {
  const promise = executor.parentPath;
  return promise && isReturned(promise) && !isGuarded(promise) && !isInLoop(promise) ? hostOf(promise) : undefined;
}

function oldRunner(test: Path): boolean {
  const isBefore = (name: string, first: string): boolean =>
    isNamedBefore(projectContextOf(test).versionOf(name), first);
  return (
    isBefore('mocha', '1.18') ||
    isBefore('jasmine', '2.7') ||
    isBefore('jasmine-core', '2.7') ||
    projectContextOf(test).dependsOn('jasmine-node')
  );
}

/** A call that passes on a callback of async.js, which counts its arguments. `callbackify` always gives two. */
const asyncJsCaller = (fn: FunctionPath): Path | undefined =>
  callsOf(fn).find((call) => {
    const task = parameterOf(bindingOf(call.list('arguments').at(-1) ?? call))?.fn;
    return task && readerOfAsync(task);
  });

/** Whether `fn` is likely to throw before it has handed its work on. */
export const mayThrowFirst = (fn: FunctionPath): boolean =>
  !!(seenThrowAt(fn, 'code') ?? refusalAt(fn)) ||
  likelyThrowsIn(bodyOf(fn)).some(
    (part) =>
      isCall(part) &&
      !isCaught(part) &&
      calleeOf(part).is('Identifier') &&
      functionsOf(calleeOf(part)).length === 0 &&
      part.key === 'init',
  );
