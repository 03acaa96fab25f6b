// Is it a promise? Most expressions are provably neither one nor the other.
import * as t from '../../syntax/nodes.js';
import { resolved } from '../../syntax/bindings.js';
import { recursivePerPath } from '../../syntax/memo.js';
import { Path } from '../../syntax/path.js';
import {
  alternativesOf,
  annotationOf,
  calleeOf,
  child,
  dottedName,
  isCall,
  isMember,
  isNullish,
  keyName,
  promisedType,
  rootOf,
  spineOf,
  type FunctionPath,
} from '../../syntax/shapes.js';
import { headOf, isPromiseNative, linkMethod, matchChain } from '../chains.js';
import { bodyOf, completes, mayReturnNothing, resultsOf, returnsIn } from '../control-flow.js';
import { mayBeSwapped } from '../effects/invariance.js';
import { mayBeRedefined } from '../function-shapes.js';
import { BODY_READERS, isBuiltIn } from '../libraries/built-ins.js';
import { usually } from '../names/usual.js';
import { nearest } from '../reach.js';
import { typeKindOf } from '../types/questions.js';
import { externalNameOf } from '../values/externals.js';
import { functionOf, functionsOf, isOverridable, possibleFunctionsOf } from '../values/functions.js';
import { invokedBy, isNothing, originsOf, sourcesOf } from '../values/origins.js';
import { mayBeTestDouble } from '../values/stubs.js';
import { isLibraryMaker } from './library-promises.js';
import { isFalsePromise, isThenableOnly, whyNotPromise } from './thenables.js';

/** Whether `path` always gives a promise that has `then`, `catch` and `finally`. */
export const isPromise = recursivePerPath(
  () => false,
  (path: Path): boolean => {
    const sources = sourcesOf(path);
    if (!sources.includes(path) && sources.every(isPromise)) return true;
    if (
      sources.includes(path) &&
      isMadePromise(path) &&
      sources.every((source) => source === path || isPromise(source))
    )
      return true;
    return (
      isDeclaredPromise(path) && !isContradicted(path) && !sources.some((source) => source.is('VariableDeclarator'))
    );
  },
);

/** For a value that is its own origin. */
function isMadePromise(origin: Path): boolean {
  if (origin.is('NewExpression'))
    return t.isIdentifier(origin.node.callee, { name: 'Promise' }) && isPromiseNative(origin);
  if (!origin.is('CallExpression')) return false;
  const chain = matchChain(origin);
  if (chain) return whyNotPromise(chain, []) === undefined && !isThenableOnly(chain.head);
  const callee = invokedBy(origin);
  const isAsync = (fn: Path): boolean => fn.is('Function') && !fn.node.generator;
  return (
    t.isImport(callee.node) || isKnownMaker(callee) || isWaitingMatcher(callee) || originsOf(callee).every(isAsync)
  );
}

/** `expect(promise).rejects.toThrow` */
const isWaitingMatcher = (callee: Path): boolean =>
  dottedName(rootOf(callee)) === 'expect' &&
  functionsOf(rootOf(callee)).length === 0 &&
  spineOf(callee).some((step) => isMember(step) && usually('waitingMatcher', keyName(step.node)));

/** A function of the platform's or of a known library's that gives a promise. */
function isKnownMaker(callee: Path): boolean {
  const name = externalNameOf(callee);
  if (isBuiltIn('givesPromise', name))
    return !isBuiltIn('givesNoPromise', name) && (!name?.startsWith('Promise') || isPromiseNative(callee));
  const isPromisified = (origin: Path): boolean =>
    isCall(origin) && externalNameOf(calleeOf(origin)) === 'util:.promisify';
  const origins = originsOf(callee);
  if (isLibraryMaker(callee) || (origins.length > 0 && origins.every(isPromisified))) return true;
  // `response.json`, where `response` is `await fetch(…)`.
  const isResponse = (origin: Path): boolean =>
    origin.is('AwaitExpression') && externalNameOf(child(origin.get('argument'), 'callee') ?? origin) === 'fetch';
  return (
    isMember(callee) &&
    BODY_READERS.has(keyName(callee.node) ?? '') &&
    originsOf(callee.get('object')).every(isResponse)
  );
}

/** By the checker, or with none by an annotation. */
function isDeclaredPromise(path: Path): boolean {
  if (typeKindOf(path) === 'promise') return true;
  if (path.is('CallExpression'))
    return promisedType(annotationOf(functionOf(calleeOf(path)) ?? path, 'returnType')) !== undefined;
  return (
    path.is('Identifier') &&
    !path.node.optional &&
    path.listKey === 'params' &&
    promisedType(annotationOf(path)) !== undefined
  );
}

/** What a function visibly returns outranks its type, which loose settings or a cast let it break. So does a decorator or wrapper in its place. */
function isContradicted(path: Path): boolean {
  if (!isCall(path)) return false;
  const callee = calleeOf(path);
  const givesOther = (fn: FunctionPath): boolean =>
    !fn.node.async &&
    ((resultsOf(fn).length === 0 && completes(bodyOf(fn))) ||
      returnsIn(bodyOf(fn)).some((exit) => !child(exit, 'argument')) ||
      resultsOf(fn)
        .flatMap(alternativesOf)
        .some((value) => isNullish(value) || t.isLiteral(value.node)));
  const isTypedSo = (fn: FunctionPath): boolean =>
    functionsOf(callee).includes(fn) || promisedType(annotationOf(fn, 'returnType')) !== undefined;
  return (
    originsOf(path).some(isFalsePromise) ||
    possibleFunctionsOf(callee).some((fn) => isTypedSo(fn) && (givesOther(fn) || mayBeRedefined(fn)))
  );
}

const firstStandIn = nearest(sourcesOf, (path: Path) => {
  const callee = isCall(path) && !linkMethod(path.node) ? calleeOf(path) : undefined;
  const mayBeOther = callee && (mayBeTestDouble(callee) || (typeKindOf(path) !== 'promise' && mayBeSwapped(callee)));
  return mayBeOther ? { path } : undefined;
});

/** Whether `path` is the result of a function that a test or a merge may replace. */
export const mayComeFromStandIn = (path: Path): boolean => firstStandIn(path) !== undefined;

/** Like `isPromise`, for code that would crash on anything else: `await` took whatever an overriding method gave. */
export const isAlwaysPromise = (path: Path): boolean =>
  isPromise(path) &&
  !mayComeFromStandIn(path) &&
  alternativesOf(path)
    .map(resolved)
    .every((value) => !isCall(value) || typeKindOf(value) === 'promise' || !isOverridable(calleeOf(value)));

/** Whether calling `callee` always gives a promise. */
export const givesPromise = (callee: Path): boolean =>
  isKnownMaker(callee) ||
  (originsOf(callee).every(
    (fn) =>
      isNothing(fn) ||
      (fn.is('Function') &&
        !fn.node.generator &&
        (fn.node.async || (!mayReturnNothing(fn) && resultsOf(fn).length > 0 && resultsOf(fn).every(isPromise)))),
  ) &&
    functionsOf(callee).length > 0);

/** Whether `path` is certainly no promise of a library's: it is the platform's, or no promise at all. */
export const isNative = recursivePerPath(
  () => false,
  (path: Path): boolean =>
    sourcesOf(path).every((source) => {
      if (source !== path) return isNative(source);
      return linkMethod(path.node)
        ? isNative(headOf(path))
        : isMadePromise(path) || isNothing(path) || t.isLiteral(path.node) || typeKindOf(path) === 'promise';
    }),
);
