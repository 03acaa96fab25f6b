// Whether the expression that starts a promise may throw in place of giving one. This is the second assumption, and its limits.
import { perPath } from '../../syntax/memo.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { bindingOf } from '../../syntax/scopes.js';
import {
  alternativesOf,
  argumentsOf,
  calledName,
  calleeOf,
  type CallPath,
  child,
  children,
  type FunctionPath,
  isCall,
  isMember,
  keyName,
  ownCode,
  receiverOf,
  spineOf,
  withoutCasts,
} from '../../syntax/shapes.js';
import { headOf, linkMethod, matchChain, promiseStatic } from '../chains.js';
import { bodyOf, hostOf, isCaught, isConciseBody, isReturned, resultsOf } from '../control-flow.js';
import { isFromOutOfSight } from '../flow/callers.js';
import { parametersOf } from '../function-shapes.js';
import { isPromise } from '../kinds/promises.js';
import { isBuiltIn } from '../libraries/built-ins.js';
import { mayMean } from '../names/cautions.js';
import { type Finding, nearest } from '../reach.js';
import { isInTest, isKnownCallback } from '../roles/callbacks.js';
import { isReply } from '../roles/routes.js';
import { accessorsAt, mayBeProxy } from '../values/accessors.js';
import { definedValue } from '../values/definitions.js';
import { externalNameOf, isNodeFunction } from '../values/externals.js';
import { functionOf, functionsOf } from '../values/functions.js';
import { invokedBy, isNothing, lookUp, nameReadBy, objectsOf, originsOf, ownersOf } from '../values/origins.js';
import { ancestryOf } from '../values/owners.js';
import { mayBeTestDouble } from '../values/stubs.js';
import { anyCanThrow, canThrow } from './can-throw.js';
import { mayBeSwapped, namesakesOf } from './invariance.js';
import { mayBeMissing } from './missing.js';
import { activePartsOf, firstRun, seenThrowAt, uncaughtPartsOf } from './seen-throws.js';

// There are two levels. What is *likely* to throw does so as an ordinary outcome, and is kept out of a `catch` that did not cover it.
// What *can* throw at all, such as a read from `null`, is kept within a `catch` that did.

/** `JSON.parse(…)`, `new URL(…)`, a function of Node's and the like. */
function refusesBadInput(part: Path): boolean {
  const callee = isCall(part) || part.is('NewExpression') ? part.get('callee') : undefined;
  const name = callee && externalNameOf(callee);
  if (isBuiltIn('throwsOnBadInput', name)) return true;
  if (!callee || startsPromise(part)) return false;
  if (isNodeFunction(name) && !isBuiltIn('givesPromise', name) && !isBuiltIn('onlyLooks', name))
    return part.list('arguments').length > 0;
  return isMember(callee) && mayMean('validator', keyName(callee.node)) && name !== 'Date.parse';
}

/** A function from a parameter, a list, a table or a field may be any at all. So may a method of an object that is perhaps missing. */
function isUntrusted(call: Path): boolean {
  if (!isCall(call) || linkMethod(call.node)) return false;
  const [callee, receiver] = [invokedBy(call), receiverOf(call)];
  // An imported variable may not have been set yet.
  const mayBeUnset = bindingOf(callee)?.kind === 'module' && originsOf(callee).some(isNothing);
  return (
    isChosenAtRunTime(callee) ||
    (call.type === 'CallExpression' && (mayBeUnset || (!!receiver && mayBeMissing(receiver))))
  );
}

const isPassedIn = (origin: Path): boolean =>
  (origin.is('Identifier') || t.isObjectPattern(origin.parent)) &&
  bindingOf(child(origin, 'value') ?? origin)?.kind === 'param';

export const isChosenAtRunTime = (callee: Path): boolean =>
  originsOf(callee).some(
    (origin) => (isFromOutOfSight(origin) || isPassedIn(origin) || isMadeAtRunTime(origin)) && !isKnownCallback(origin),
  );

/** A method of a `Proxy`, or one that has no definition but a line such as `exports[verb] = …`. */
function isMadeAtRunTime(read: Path): boolean {
  if (nameReadBy(read) === undefined) return false;
  const owners = lookUp(read).definitions.length === 0 ? objectsOf(read).flatMap(originsOf).flatMap(ownersOf) : [];
  return objectsOf(read).some(mayBeProxy) || owners.some((owner) => owner && ancestryOf(owner).hasComputedWrites);
}

const firstLikelyThrow = firstRun('name', refusesBadInput);
const firstUntrusted = firstRun('code', isUntrusted);

/** Whether the code shows that a part, or a function, throws as an ordinary outcome. */
export const isLikelyToThrow = (start: Path): boolean =>
  !!(seenThrowAt(start, 'name') ?? firstLikelyThrow(start) ?? firstUntrusted(start));

const returnsChain = (fn: FunctionPath): boolean => resultsOf(fn).some((result) => matchChain(result));
const callsAnything = (part: Path): boolean => isCall(part) && isChosenAtRunTime(invokedBy(part));
const OWN_THROWS = [firstRun('name', refusesBadInput, returnsChain), firstRun('code', callsAnything, returnsChain)];

/**
 * Like that for `fn`, where a missing receiver is a slip like any other. What it calls is taken at its word if that returns
 * a chain, since the same run may make it async.
 */
export const isLikelyToThrowItself = (fn: FunctionPath): boolean =>
  !!seenThrowAt(fn, 'name') || uncaughtPartsOf(fn).some((part) => OWN_THROWS.some((first) => first(part)));

/** Like `isLikelyToThrow`, without the functions that are merely unknown. */
export const refusesInput = (start: Path): boolean => firstLikelyThrow(start) !== undefined;

const firstOwnRefusal = firstRun(
  'code',
  (part) => refusesBadInput(part) && !isNodeFunction(externalNameOf(part.get('callee'))),
);

/** The reads in `code` from an object that may be missing. For a call of a method, see `isUntrusted`. */
export const doubtfulReadsIn = (code: Path): Path[] =>
  ownCode(code, t.isMemberExpression).filter((read) => read.key !== 'callee' && mayBeMissing(read.get('object')));

/** Such a read that would make a call of `fn` throw. */
export const doubtfulReadAt = (fn: FunctionPath): Path | undefined =>
  fn.node.async || fn.node.generator ? undefined : doubtfulReadsIn(bodyOf(fn)).find((read) => !isCaught(read));

/** The `JSON.parse` or the like that a part or a function runs into. */
export const refusalAt = (start: Path): Path | undefined => firstOwnRefusal(start)?.path;

/** An element of `Promise.all([…])`, the operand of `await`, or the head of a chain. */
function startsPromise({ parent, parentPath, key }: Path): boolean {
  const outer = parentPath?.parentPath;
  if (key === 'object') return !!outer && matchChain(outer) !== undefined;
  return t.isAwaitExpression(parent) || (t.isArrayExpression(parent) && !!outer && promiseStatic(outer) !== undefined);
}

/** The parts of `code` for which throwing is an ordinary outcome. A call of a plain function is one, unless that is shown to be safe. */
export function likelyThrowsIn(code: Path): Path[] {
  const isDoubtful = (call: Path): boolean => {
    const callee = isCall(call) && calleeOf(call).is('Identifier') ? calleeOf(call) : undefined;
    if (
      !callee ||
      isPromise(call) ||
      startsPromise(call) ||
      isKnownCallback(callee) ||
      isBuiltIn('givesPlain', externalNameOf(callee))
    )
      return false;
    const fn = functionOf(callee);
    return canThrow(fn ? bodyOf(fn) : call);
  };
  return activePartsOf(code).filter((part) => isLikelyToThrow(part) || isDoubtful(part));
}

/** The likely throws in the awaited expression `promise`. The call that gives the promise is one only if the code shows so. */
export function likelyThrowsBefore(promise: Path): Path[] {
  const starts = alternativesOf(promise).map(headOf);
  return [
    ...likelyThrowsIn(promise).filter((part) => !starts.includes(part) || isLikelyToThrow(part)),
    ...doubtfulReadsIn(promise),
    ...starts.filter((start) => isCall(start) && functionsOf(invokedBy(start)).some(doubtfulReadAt)),
  ];
}

/** Whether `code` reads data from a part of an argument, as in `req.body.name`. Callers leave such parts out. */
export const readsPartOfArgument = (code: Path): boolean =>
  ownCode(code, t.isMemberExpression).some((member) => {
    const part = member.get('object');
    return (
      member.key !== 'callee' && isMember(part) && bindingOf(part.get('object'))?.kind === 'param' && canThrow(member)
    );
  });

/** Whether `promise`, the operand of an `await`, may throw before there is a promise. A function of the project is read. */
export function startCanThrow(promise: Path): boolean {
  const calls: CallPath[] = [];
  return canThrowAround(promise, calls) || calls.some((call) => firstThrowingStart(call));
}

/** Whether `promise` may throw other than within the calls that give it, which go into `calls`. */
function canThrowAround(promise: Path, calls: CallPath[]): boolean {
  const value = withoutCasts(promise);
  const chain = matchChain(value);
  if (chain) return canThrowAround(chain.head, calls) || chain.links.some(({ handlers }) => anyCanThrow(handlers));
  if (value.is('ConditionalExpression'))
    return children(value).some((part) =>
      part.key === 'test' ? !isPlatformTest(part) && canThrow(part) : canThrowAround(part, calls),
    );
  if (!isCall(value)) return !(value.is('NewExpression') && isPromise(value)) && canThrow(value);
  calls.push(value);
  // A test that catches an error is provoking one, and bad arguments are often refused before there is a promise.
  if (isUntrusted(value) || refusesBadInput(value) || (isCaught(value) && isInTest(value) && !isPromise(value)))
    return true;
  const receiver = receiverOf(value);
  // A variable that another function sets may not be set yet, and a loop over an object's keys may replace its methods.
  const isSetElsewhere = (name: Path): boolean =>
    bindingOf(name)?.writes.every((write) => hostOf(write) !== hostOf(name) && hostOf(write)) === true &&
    originsOf(name).some((origin) => origin.is('VariableDeclarator'));
  const mayBeAbsent = (): boolean =>
    (!!receiver && isSetElsewhere(receiver)) ||
    spineOf(calleeOf(value)).some((step) => !isCall(step) && isBuiltIn('mayBeAbsent', externalNameOf(step)));
  if ((isCaught(value) || t.isAwaitExpression(promise.parent)) && mayBeAbsent()) return true;
  if (isCaught(value) && (mayBeSwapped(calleeOf(value)) || mayBeTestDouble(calleeOf(value)))) return true;
  const isNamed = (step: Path): boolean =>
    isMember(step)
      ? (!step.node.computed || !canThrow(step.get('property'))) && accessorsAt(step).length === 0
      : step.is('Identifier') || step.is('Import') || !canThrow(step);
  return anyCanThrow(argumentsOf(value)) || !spineOf(calleeOf(value)).every(isNamed);
}

/** A global that is asked about constants, as in `confirm('Sure?')`, only answers. */
const isPlatformTest = (test: Path): boolean =>
  isCall(test) &&
  calleeOf(test).is('Identifier') &&
  externalNameOf(calleeOf(test)) === calledName(test) &&
  !refusesBadInput(test) &&
  argumentsOf(test).every(({ node }) => t.isLiteral(node));

export interface Opening {
  /** The function may throw outside the calls that start its promises. */
  readonly canThrow: boolean;
  readonly calls: readonly CallPath[];
}

/** What a function that is not async does before it has its promise. What it returns, and each chain that it leaves running, is a start. */
export const openingOf = perPath((fn: FunctionPath): Opening => {
  const calls: CallPath[] = [];
  const mayFail = (code: Path): boolean => {
    if (code.is('BlockStatement') || code.is('IfStatement')) return children(code).some(mayFail);
    const value = isConciseBody(code)
      ? code
      : code.is('ReturnStatement') || code.is('ExpressionStatement')
        ? children(code)[0]
        : undefined;
    // A guard that answers the request, such as `if (!id) return res.sendStatus(400)`, is not a way to fail.
    if (value && isCall(value) && (isReply(calleeOf(value)) || isKnownCallback(calleeOf(value))))
      return anyCanThrow(argumentsOf(value));
    return value && (isReturned(value) || matchChain(value)) ? canThrowAround(value, calls) : canThrow(code);
  };
  const takesApart = parametersOf(fn).some(({ node }) => t.isObjectPattern(node) || t.isArrayPattern(node));
  const defaults = parametersOf(fn).flatMap((parameter) => child(parameter, 'right') ?? []);
  const isPlainFunction = !fn.node.async && !fn.node.generator;
  return { canThrow: isPlainFunction && (takesApart || anyCanThrow(defaults) || mayFail(bodyOf(fn))), calls };
});

const firstThrowingStart = nearest<Path | readonly Path[], Finding>(
  (node) => {
    if (!(node instanceof Path)) return node.map(definedValue).flatMap(functionsOf);
    return isCall(node)
      ? [...functionsOf(invokedBy(node)), ...namesakesOf(invokedBy(node))]
      : node.is('Function')
        ? openingOf(node).calls
        : [];
  },
  (node) => (node instanceof Path && node.is('Function') && openingOf(node).canThrow ? { path: node } : undefined),
);

/** Whether calling `fn` may throw at once, by any slip. */
export const canThrowAtOnce = (fn: FunctionPath): boolean => firstThrowingStart(fn) !== undefined;
