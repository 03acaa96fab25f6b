// Where throwing is an ordinary outcome, and not a mere possibility.
import { bindingOf, globalName, moduleOf, programOf } from '../../syntax/bindings.js';
import { perPath, recursivePerPath } from '../../syntax/memo.js';
import * as t from '../../syntax/nodes.js';
import {
  alternativesOf,
  argumentsOf,
  calledName,
  calleeOf,
  child,
  children,
  dottedName,
  isCall,
  isMember,
  isNullish,
  isWithin,
  keyName,
  ownCode,
  receiverOf,
  rootOf,
  spanOf,
  spineOf,
  valueAssignedTo,
  withoutCasts,
  type CallPath,
  type FunctionPath,
  type Path,
} from '../../syntax/shapes.js';
import { isInTest, isKnownCallback } from '../callers/roles.js';
import { bodyOf, completes, hostOf, isCaught, resultsOf } from '../flow.js';
import {
  ASSERTIONS,
  BUILT_IN_METHODS,
  PLAIN_CALLS,
  REQUEST_PARTS,
  VALIDATING_CALLS,
  VALIDATING_METHODS,
} from '../libraries/tables.js';
import { surroundingsOf } from '../surroundings.js';
import { matchChain, promiseStatic } from './chains.js';
import { definitionOf } from './definitions.js';
import { functionOf, getterOf, likelyFunctionOf, namesakesOf, overridesOf, valuesAssignedTo } from './functions.js';
import { assignedValues } from './origins.js';
import { isPromise } from './promises.js';
import { anyCanThrow, canThrow } from './throwing.js';

/**
 * Whether `promise`, the operand of an `await`, may throw before there is a promise.
 * A call that is directly awaited, or starts a chain, reports its own failure through the promise; its arguments do not.
 */
export function startCanThrow(promise: Path): boolean {
  const value = withoutCasts(promise);
  const chain = matchChain(value);
  if (chain) return startCanThrow(chain.head) || chain.links.some(({ handlers }) => anyCanThrow(handlers));
  if (t.isConditionalExpression(value.node))
    return children(value).some((part) => (part.key === 'test' ? canThrow(part) : startCanThrow(part)));
  if (!isCall(value)) return !(value.is('NewExpression') && isPromise(value)) && canThrow(value);
  if (isDistrusted(value)) return true;
  // A test that catches an error is provoking one, and bad arguments are often refused before there is a promise.
  if (isCaught(value) && isInTest(value) && !isPromise(value)) return true;
  const lookup = spineOf(calleeOf(value));
  const isNamed = (step: Path): boolean =>
    isMember(step)
      ? !step.node.computed || !canThrow(step.get('property'))
      : ['Identifier', 'Import'].includes(step.type) || !canThrow(step);
  return anyCanThrow(argumentsOf(value)) || !lookup.every(isNamed);
}

/** Whether the code shows that `call`, which should give a promise, may throw in place of that. */
function isDistrusted(call: Path): boolean {
  if (!isCall(call)) return false;
  const [callee, receiver] = [calleeOf(call), receiverOf(call)];
  const isParameter = bindingOf(callee)?.kind === 'param' && !isKnownCallback(callee);
  return (
    isParameter ||
    isVisibleThrow(call) ||
    (!!receiver && call.type === 'CallExpression' && mayStillBeNull(receiver, call))
  );
}

const CLEAN_UPS = /^(close|end|destroy|disconnect|dispose|stop|quit|release|rollback|abort|cancel|kill|terminate)$/;

/**
 * A variable or field that the function neither tests nor surely sets before `call`, and that its file sets to `null`.
 * For a clean-up inside `try`, it is enough that it starts with no value.
 */
function mayStillBeNull(receiver: Path, call: CallPath): boolean {
  const binding = bindingOf(receiver);
  const values = binding
    ? assignedValues(binding)
    : isMember(receiver)
      ? [...valuesAssignedTo(receiver), definitionOf(receiver)]
      : [];
  const startsEmpty = (): boolean =>
    binding ? !!values && binding.path.is('VariableDeclarator') && !binding.path.node.init : isSetOnlyLater(receiver);
  const isEarlyCleanUp = CLEAN_UPS.test(calledName(call) ?? '') && isCaught(call) && startsEmpty();
  if (!isEarlyCleanUp && !values?.flatMap(alternativesOf).some(isNullish)) return false;
  const name = dottedName(receiver);
  const host = hostOf(receiver);
  // A `catch` or `finally` also runs if its block was left early.
  const mayBePassedOver = (other: Path): boolean =>
    !!other.find(
      (block) => block.key === 'block' && !isWithin(receiver, block) && isWithin(receiver, block.parentPath ?? block),
    );
  const isLookedAfter = (other: Path): boolean =>
    dottedName(other) === name &&
    spanOf(other).start < spanOf(receiver).start &&
    !isNullish(valueAssignedTo(other) ?? other) &&
    other.key !== 'id' &&
    !mayBePassedOver(other);
  return !ownCode(host ? bodyOf(host) : programOf(receiver), ({ type }) => type === receiver.type).some(isLookedAfter);
}

/** A field of `this` that methods set, and that no constructor or declaration gives a value. */
function isSetOnlyLater(field: Path): boolean {
  const values = isMember(field) && field.get('object').is('ThisExpression') ? valuesAssignedTo(field) : [];
  const isLater = (value: Path): boolean => !!value.findParent(({ node }) => t.isClassMethod(node, { kind: 'method' }));
  return values.length > 0 && values.every(isLater) && definitionOf(field).key !== 'value';
}

/** Whether `root` has a `throw` that no `catch` inside it gets. */
export function hasEscapingThrow(root: Path): boolean {
  return ownCode(root, t.isThrowStatement).some((path) => !isCaughtWithin(path, root));
}

function isCaughtWithin(path: Path, root: Path): boolean {
  const block = path.find(({ key, parent }) => key === 'block' && t.isTryStatement(parent) && parent.handler != null);
  return block?.parentPath != null && isWithin(block.parentPath, root);
}

const FEW_NAMESAKES = 4;

const ACTIVE = new Set(['CallExpression', 'OptionalCallExpression', 'NewExpression', 'ThrowStatement']);
/** With them come the reads that have the name of one of the file's getters. */
export const callsAndThrowsIn = perPath((code: Path): readonly Path[] => {
  const getters = gettersIn(programOf(code));
  return ownCode(
    code,
    (node) => ACTIVE.has(node.type) || (node.type === 'MemberExpression' && getters.has(keyName(node) ?? '')),
  );
});

export const gettersIn = perPath(
  (program: Path): Set<string | undefined> =>
    new Set(Array.from(program.home.text.matchAll(/\bget ([#\w$]+) ?\(/g), ([, name]) => name)),
);

/** Whether `path` is a `throw`, an assertion, or runs a function of the project that visibly throws. */
export const isVisibleThrow = (path: Path): boolean => distanceToThrow(path) < Infinity;

/** How many calls down the nearest `throw` is that `path` may run into. A call that is matched by its name alone counts double. */
export function distanceToThrow(path: Path): number {
  if (isMember(path)) return Math.min(...[getterOf(path) ?? []].flat().map(distanceIn));
  if (!isCall(path)) return t.isThrowStatement(path.node) ? 0 : Infinity;
  const callee = calleeOf(path);
  const fn = likelyFunctionOf(callee);
  // A method that only throws stands in for those of its subclasses.
  const isAbstract = (method: FunctionPath): boolean =>
    isMember(callee) && !completes(bodyOf(method)) && resultsOf(method).length === 0 && functionOf(callee) !== method;
  if (fn && distanceIn(fn) < Infinity) return isAbstract(fn) ? Infinity : distanceIn(fn);
  if (fn) return startsPromise(path) ? 1 + Math.min(...overridesOf(callee, fn).map(distanceIn)) : Infinity;
  if (ASSERTIONS.test(dottedName(callee) ?? '')) return 0;
  const module = moduleOf(callee);
  const isOutside = module !== undefined && !surroundingsOf(path).resolve(module);
  // What is awaited is no method of a list or a map, whatever its name.
  const distances = (
    isOutside || (BUILT_IN_METHODS.has(calledName(path) ?? '') && !t.isAwaitExpression(path.parent))
      ? []
      : namesakesOf(callee)
  ).map(distanceIn);
  // Among many methods of one name, that one throws says little about this call.
  return 1 + (distances.length <= FEW_NAMESAKES ? Math.min(...distances) : Math.max(...distances));
}

const distanceIn = recursivePerPath(Infinity, (fn: FunctionPath): number => {
  const code = fn.node.async || fn.node.generator ? [] : callsAndThrowsIn(bodyOf(fn)).filter((path) => !isCaught(path));
  return code.some(({ node }) => t.isThrowStatement(node))
    ? 1
    : code.reduce((least, path) => (least <= 2 ? least : Math.min(least, 1 + distanceToThrow(path))), Infinity);
});

/** `JSON.parse(…)`, `new URL(…)` and the like. */
export function isValidatingCall(path: Path): boolean {
  const callee = isCall(path) || t.isNewExpression(path.node) ? child(path, 'callee') : undefined;
  if (!callee || startsPromise(path)) return false;
  return (
    VALIDATING_CALLS.has(globalName(callee) ?? '') ||
    (isMember(callee) && VALIDATING_METHODS.test(keyName(callee.node) ?? '') && globalName(callee) !== 'Date.parse')
  );
}

/**
 * The parts of `code` for which throwing is an ordinary outcome rather than a bug: what visibly throws, what validates,
 * and calls of plain functions that the project does not show to be safe.
 */
export function likelyThrowsIn(code: Path): Path[] {
  return callsAndThrowsIn(code).filter((path) => {
    if (isVisibleThrow(path) || isValidatingCall(path)) return true;
    if (
      !isCall(path) ||
      !t.isIdentifier(calleeOf(path).node) ||
      isPromise(path) ||
      startsPromise(path) ||
      isKnownCallback(calleeOf(path))
    )
      return false;
    if (PLAIN_CALLS.test(globalName(calleeOf(path)) ?? '')) return false;
    const fn = functionOf(calleeOf(path));
    return canThrow(fn ? bodyOf(fn) : path);
  });
}

/** The likely throws in the awaited expression `promise`, other than the call that gives the promise. */
export function likelyThrowsBefore(promise: Path): Path[] {
  const own = alternativesOf(promise);
  return likelyThrowsIn(promise)
    .filter((path) => !own.includes(path))
    .concat(own.map((value) => matchChain(value)?.head ?? value).filter(isDistrusted));
}

/** An element of `Promise.all([…])`, the operand of `await`, or the head of a chain. */
function startsPromise({ parent, parentPath, key }: Path): boolean {
  const outer = parentPath?.parentPath;
  if (key === 'object') return !!outer && matchChain(outer) !== undefined;
  return t.isAwaitExpression(parent) || (t.isArrayExpression(parent) && !!outer && promiseStatic(outer) !== undefined);
}

/** Whether `code` reads from a part of a request that only some middleware puts there, such as `req.body`. */
export const readsOptionalRequestPart = (code: Path): boolean =>
  ownCode(code, t.isMemberExpression).some((member) => {
    const part = dottedName(child(member, 'object') ?? member) ?? '';
    return /^req(uest)?\.\w+$/.test(part) && !REQUEST_PARTS.test(part) && bindingOf(rootOf(member))?.kind === 'param';
  });
