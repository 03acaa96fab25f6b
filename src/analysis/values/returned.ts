// What the project shows about a returned value that an async function would hide: that it is no promise, or a special one.
import { bindingOf, resolved } from '../../syntax/bindings.js';
import { recursivePerPath } from '../../syntax/memo.js';
import * as t from '../../syntax/nodes.js';
import {
  alternativesOf,
  argumentsOf,
  calledName,
  calleeName,
  calleeOf,
  callOf,
  callTaking,
  child,
  dottedName,
  isCall,
  isMember,
  isNullish,
  keyName,
  memberOn,
  receiverOf,
  valueAssignedTo,
  withoutCasts,
  type CallPath,
  type Path,
} from '../../syntax/shapes.js';
import { hostOf, mayReturnNothing, resultsOf } from '../flow.js';
import { RUNNING_METHODS } from '../libraries/tables.js';
import { matchChain } from './chains.js';
import { likelyFunctionOf, sameMembers, valuesAssignedTo } from './functions.js';
import { assignedValues, libraryAt, originsOf } from './origins.js';
import { isPlain } from './plain.js';
import { isPromise } from './promises.js';

/** Whether the project shows that `path` is a non-promise at least some of the time. */
export const isVisiblyPlain = recursivePerPath(false, (path: Path): boolean => {
  const { node } = withoutCasts(path);
  // `a && promise` gives a falsy `a`.
  if (t.isLogicalExpression(node, { operator: '&&' })) return true;
  return alternativesOf(path).some((value) => {
    if (t.isNewExpression(value.node))
      return !/promise|deferred|bluebird|thenable|^[PQ]$/i.test(
        dottedName(child(value, 'callee') ?? value) ?? 'promise',
      );
    if (t.isThisExpression(value.node)) return true;
    if (isCall(value)) {
      const fn = likelyFunctionOf(calleeOf(value));
      if (fn) return !fn.node.async && (mayReturnNothing(fn) || resultsOf(fn).some(isVisiblyPlain));
      return isPlain(value) || entriesOf(value).some(isVisiblyPlain);
    }
    if (isTestedForThen(value)) return true;
    const binding = bindingOf(value);
    const stored = binding ? assignedValues(binding) : isMember(value) ? storedValues(value) : undefined;
    // A cache that starts as `null` and later holds a promise is returned only once it is set.
    return stored?.length ? stored.some((other) => !isEmptying(other) && isVisiblyPlain(other)) : isPlain(value);
  });
});

/** Code that asks whether a variable holds a promise expects that it may not. */
function isTestedForThen(value: Path): boolean {
  const binding = bindingOf(value);
  const asks = (use: Path): boolean => {
    const member = memberOn(use);
    if (member) return keyName(member.node) === 'then' && !callOf(member);
    const isInstanceTest =
      t.isBinaryExpression(use.parent, { operator: 'instanceof' }) &&
      t.isIdentifier(use.parent.right, { name: 'Promise' });
    return isInstanceTest || /(^|\.)is(Promise|Thenable|PromiseLike)$/.test(calleeName(callTaking(use)));
  };
  return binding !== undefined && binding.references.some(asks);
}

/** What makes `result` more than any promise of its value, as a noun phrase. */
export function whySpecial(result: Path): string | undefined {
  for (const value of alternativesOf(result).filter((option) => !matchChain(option))) {
    if (isBuilder(value)) return 'a query or request that can still be built on';
    if (ownOrigins(value).some(isGivenProperty)) return 'a promise with a property of its own';
    if (isCached(value)) return 'a cached promise';
  }
  return undefined;
}

/** The origins of `value` that are the same object: those before any chain, await or call that runs a builder. */
function ownOrigins(value: Path): Path[] {
  const origins = originsOf(value);
  const end = origins.findIndex(
    (origin) => matchChain(origin) ?? (isCall(origin) && RUNNING_METHODS.has(calledName(origin) ?? '')),
  );
  return end < 0 ? origins : origins.slice(0, end);
}

export const isBuilder = (value: Path): boolean =>
  ownOrigins(value).some((origin) => libraryAt(origin)?.thenables === 'builder');

/** `promise`, where there is a `promise.abort = …`. */
function isGivenProperty(origin: Path): boolean {
  const binding = bindingOf(origin);
  return (
    !!binding &&
    !isPlain(origin) &&
    hostOf(binding.path) !== undefined &&
    binding.kind !== 'param' &&
    binding.references.some((use) => valueAssignedTo(memberOn(use) ?? use) && memberOn(use))
  );
}

function isCached(value: Path): boolean {
  const binding = bindingOf(value);
  const isOuter = binding !== undefined && hostOf(binding.path) !== hostOf(value);
  const stored = isOuter
    ? assignedValues(binding)
    : isMember(value)
      ? storedValues(value)
      : isCall(value)
        ? entriesOf(value)
        : [];
  return (
    stored
      ?.flatMap(alternativesOf)
      .map(resolved)
      .some((other) => matchChain(other) ?? isPromise(other)) ?? false
  );
}

const isEmptying = (path: Path): boolean =>
  alternativesOf(path).every((value) => isNullish(value) || t.isBooleanLiteral(value.node, { value: false }));

/** What this file stores in `a.b`, or in any entry of `a[key]`. */
function storedValues(member: Path): Path[] {
  if (keyName(member.node) !== undefined) return valuesAssignedTo(member);
  return usesOfContainer(child(member, 'object')).flatMap(
    ({ parentPath: entry }) =>
      (entry?.key === 'left' &&
        keyName(entry.node) === undefined &&
        entry.parentPath &&
        child(entry.parentPath, 'right')) ||
      [],
  );
}

/** For `cache.get(key)`: the values that this file gives to `cache.set`. */
function entriesOf(call: CallPath): Path[] {
  return usesOfContainer(calledName(call) === 'get' ? receiverOf(call) : undefined).flatMap(
    ({ parentPath: method }) => {
      const store = method?.parentPath;
      return (store && isCall(store) && calledName(store) === 'set' && argumentsOf(store)[1]) || [];
    },
  );
}

function usesOfContainer(container: Path | undefined): Path[] {
  if (!container) return [];
  const binding = bindingOf(container);
  const uses = binding ? binding.references : isMember(container) ? sameMembers(container) : [];
  return uses.filter(({ key }) => key === 'object');
}
