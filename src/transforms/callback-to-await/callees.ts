import type { Objection } from '../../analysis/async-change.js';
import { hostOf } from '../../analysis/control-flow.js';
import { mayBeSwapped } from '../../analysis/effects/invariance.js';
import { answersOnce } from '../../analysis/effects/once.js';
import { allCallsOf } from '../../analysis/flow/callers.js';
import { parametersOf, wrappedFunction } from '../../analysis/function-shapes.js';
import { isBuiltIn } from '../../analysis/libraries/built-ins.js';
import { givesOutputs, hasOddCallback, promiseFormOf } from '../../analysis/libraries/node-callbacks.js';
import { mayMean } from '../../analysis/names/cautions.js';
import { catcherOf } from '../../analysis/observers/catchers.js';
import { placeOf } from '../../analysis/project-context.js';
import { closure } from '../../analysis/reach.js';
import { identityOf } from '../../analysis/values/by-name.js';
import { externalNameOf, isNodeFunction, libraryAt } from '../../analysis/values/externals.js';
import { callbackifiedBy, functionOf, possibleFunctionsOf } from '../../analysis/values/functions.js';
import { originsOf, sourcesOf } from '../../analysis/values/origins.js';
import { type AllowableReason, isAllowable } from '../../engine/reasons.js';
import { attempt, skip, Skip } from '../../engine/skip.js';
import { perPath } from '../../syntax/memo.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { bindingOf, scopeOf } from '../../syntax/scopes.js';
import {
  calledName,
  calleeOf,
  child,
  dottedName,
  type FunctionPath,
  isCall,
  isWithin,
  rootOf,
  spanOf,
} from '../../syntax/shapes.js';
import { type Wait, waitsIn } from './flow.js';
import { mayThrowFirst, objectionsTo } from './objections.js';
import { takesCallback } from './read.js';
import { flowOf, rootAt, rootWaitingFor } from './roots.js';

// What is known of the function that a flow waits for, and whether a function can change together with all its callers.

export type Callee =
  /** It stays as it is, and is shown to call back once. */
  | { readonly kind: 'known' }
  | { readonly kind: 'unknown' }
  /** `callbackify(name)`, where that name is in sight. */
  | { readonly kind: 'wrapped'; readonly name: string }
  | { readonly kind: 'own'; readonly fn: FunctionPath };

/** `seen` holds the functions that are being asked about, which are taken to be convertible. */
export function calleeAt(
  { call, callback, rejoins }: Wait,
  allowed: ReadonlySet<AllowableReason>,
  seen: readonly Path[] = [],
): Callee {
  const callee = calleeOf(call);
  const [name, fn, [origin = callee, other]] = [externalNameOf(callee), functionOf(callee), originsOf(callee)];
  if (promiseFormOf(name) ?? (givesOutputs(name) && callback)) return { kind: 'known' };
  if (mayBeSwapped(callee))
    skip('callback-flow', 'the method may be replaced under a name that the code does not show');
  // A function that keeps its callback may give a result beside its error, and a promise would lose that.
  const checkResult = (): void => {
    if (
      rejoins &&
      callback &&
      parametersOf(callback)
        .slice(1)
        .some((result) => bindingOf(result)?.references.length)
    )
      skip('callback-shape', 'the result is read after a failure too, and a rejected promise has none');
  };
  if (fn) {
    const fits =
      isDirect(callee) &&
      rootAt(fn)?.completion.kind === 'callback' &&
      parametersOf(fn).length === call.node.arguments.length;
    if (fits && isConvertible(fn, allowed, seen)) return { kind: 'own', fn };
    checkResult();
    if (callback && !allowed.has('sync-throw') && mayThrowFirst(fn) && !endsProcess(call))
      skip('sync-throw', `what the function at ${placeOf(fn)} throws would go to the callback`);
    const once =
      (dottedName(callee) !== undefined && answersOnce(fn)) ||
      skip('callback-flow', `the function at ${placeOf(fn)} is not shown to call its callback once`);
    return { kind: once === 'shown' ? 'known' : 'unknown' };
  }
  if (!other && callbackifiedBy(origin)) {
    const inner = bindingOf(callbackifiedBy(origin) ?? origin);
    const isInSight =
      inner &&
      bindingOf(callee)?.path === origin.parentPath &&
      scopeOf(call).getBinding(inner.identifier.name) === inner;
    return isInSight ? { kind: 'wrapped', name: inner.identifier.name } : { kind: 'known' };
  }
  if (possibleFunctionsOf(callee).length > 0)
    skip('callback-flow', 'the call could go to several functions, so it may not call back exactly once');
  if (dottedName(callee) === undefined || /^(call|apply)$/.test(calledName(call) ?? ''))
    skip('callback-shape', 'the function has no name to promisify');
  if (
    isNodeFunction(name) ||
    isBuiltIn('isTimer', name) ||
    hasOddCallback(calledName(call)) ||
    mayMean('repeater', calledName(call)) ||
    libraryAt(rootOf(callee))?.readsAsync ||
    (callback && !takesCallback(call))
  )
    skip('callback-shape', `${dottedName(callee)} has no promise form that does the same`);
  checkResult();
  return { kind: 'unknown' };
}

/** Whether what `call` throws has nobody to get it, as in a callback of Node's. */
function endsProcess(call: Path): boolean {
  const host = hostOf(call);
  return !!host && !host.node.async && !catcherOf(host, 'minding');
}

/** Whether the flow of `fn`, and those of the functions that it waits for, can be converted with what the user allows. */
export function isConvertible(
  fn: FunctionPath,
  allowed: ReadonlySet<AllowableReason>,
  seen: readonly Path[] = [],
): boolean {
  if (seen.includes(fn)) return true;
  const known = verdicts(fn);
  if (seen.length === 0 && known.has(allowed)) return known.get(allowed) === true;
  const verdict = seen.length < MAX_DEPTH && judge(fn, allowed, [...seen, fn]);
  if (seen.length === 0) known.set(allowed, verdict);
  return verdict;
}

/** A longer row of calls is not followed. */
const MAX_DEPTH = 12;
const verdicts = perPath<Path, Map<ReadonlySet<AllowableReason>, boolean>>(() => new Map());

function judge(fn: FunctionPath, allowed: ReadonlySet<AllowableReason>, seen: readonly Path[]): boolean {
  const [root, flow] = [rootAt(fn), flowOf(fn)];
  if (!root || flow instanceof Skip) return false;
  const isAllowed = ({ reason, observer }: Objection): boolean =>
    !observer && isAllowable(reason) && allowed.has(reason);
  const isAwaitable = (wait: Wait): boolean => {
    const callee = attempt(() => calleeAt(wait, allowed, seen));
    return !(callee instanceof Skip) && (callee.kind !== 'unknown' || allowed.has('unknown-callback'));
  };
  return (
    waitsIn(flow).every(isAwaitable) &&
    objectionsTo(root, flow).every(isAllowed) &&
    (root.completion.kind !== 'callback' || canBeWrapped(fn) || !!allCallsOf(fn)?.length)
  );
}

/** The roots that hold all the calls of `fn`, if each of them is converted too. It then needs no callback at all. */
export function waitingCallersOf(fn: FunctionPath, allowed: ReadonlySet<AllowableReason>): FunctionPath[] | undefined {
  const calls = allCallsOf(fn) ?? [];
  const callers = calls.map((call) =>
    isCall(call) &&
    isDirect(calleeOf(call)) &&
    call.node.arguments.length === parametersOf(fn).length &&
    identityOf(functionOf(calleeOf(call)) ?? call) === identityOf(fn)
      ? rootWaitingFor(call)?.fn
      : undefined,
  );
  const others = [...new Set(callers)].filter((caller) => caller !== fn);
  // A site inside another waits for the next pass, and these must change in the same one.
  const canGoAlong = (caller: FunctionPath | undefined): caller is FunctionPath =>
    !!caller && !isWithin(fn, caller) && !isWithin(caller, fn) && isConvertible(caller, allowed);
  return others.length > 0 && others.every(canGoAlong) ? others : undefined;
}

/** Whether `callbackify` can stand around `fn`, or in its name. */
export function canBeWrapped(fn: FunctionPath): boolean {
  if (!fn.is('FunctionDeclaration'))
    return t.isExpression(fn.node) && !bindingOf(child(fn, 'id') ?? fn)?.references.length;
  const binding = bindingOf(fn.get('id'));
  if (!binding?.constant || !fn.inList) return false;
  return t.isProgram(fn.parent) || binding.references.every((use) => spanOf(use).start > spanOf(fn).start);
}

/** Whether `callee` is the function itself, and not what `bind` or the like made of it. */
const isDirect = (callee: Path): boolean => ![...closure(callee, sourcesOf)].some((source) => wrappedFunction(source));
