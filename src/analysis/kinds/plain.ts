// Is it certainly no promise? And does the code show that it sometimes is none?
import { resolved } from '../../syntax/bindings.js';
import { perList, perPath, recursivePerPath } from '../../syntax/memo.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { bindingOf } from '../../syntax/scopes.js';
import {
  alternativesOf,
  argumentsOf,
  calledName,
  calleeOf,
  callOf,
  callTaking,
  dottedName,
  type FunctionPath,
  isCall,
  isCast,
  isMember,
  keyName,
  memberOn,
  ownCode,
  receiverOf,
} from '../../syntax/shapes.js';
import { isHandlerUse, linkMethod, matchChain } from '../chains.js';
import { bodyOf, hostOf, resultsOf } from '../control-flow.js';
import { mayBeSwapped } from '../effects/invariance.js';
import { isExecutorUse } from '../flow/calls.js';
import { parameterOf } from '../function-shapes.js';
import { COLLECTION, GLOBALS, isBuiltIn } from '../libraries/built-ins.js';
import { promiseFormOf } from '../libraries/node-callbacks.js';
import { mayMean } from '../names/cautions.js';
import { usually } from '../names/usual.js';
import { nearest } from '../reach.js';
import { isKnownCallback, nameCalledWith } from '../roles/callbacks.js';
import { isReply, isRequestData } from '../roles/routes.js';
import { resultKindOf, typeKindOf } from '../types/questions.js';
import { definedValue, isWritten, sameNameDefinitions } from '../values/definitions.js';
import { externalNameOf, isNodeFunction } from '../values/externals.js';
import { functionsOf, isOverridable, possibleFunctionsOf } from '../values/functions.js';
import { isNothing, objectsOf, originsOf, sourcesOf } from '../values/origins.js';
import { isPromise } from './promises.js';
import { isBuilder } from './thenables.js';

const PLAIN_TYPES = new Set([
  'ArrayExpression',
  'AwaitExpression',
  'BinaryExpression',
  'JSXElement',
  'JSXFragment',
  'Program',
  'UnaryExpression',
  'UpdateExpression',
  'AssignmentExpression',
]);

/** Whether `path` never gives a promise, so that awaiting it would change nothing. */
export const isPlain = recursivePerPath(
  () => false,
  (path: Path): boolean => {
    if (isCall(path) && !isCast(path)) return givesPlain(calleeOf(path), argumentsOf(path), typeKindOf(path));
    const kind = typeKindOf(path);
    if (kind !== undefined) return kind === 'plain' && !matchChain(resolved(path));
    return sourcesOf(path).every((source) => (source === path ? isPlainOrigin(path) : isPlain(source)));
  },
);

/** By its syntax alone. */
const isMadePlain = (origin: Path): boolean =>
  t.isLiteral(origin.node) ||
  PLAIN_TYPES.has(origin.type) ||
  isNothing(origin) ||
  origin.is('Function') ||
  origin.is('Class');

function isPlainOrigin(origin: Path): boolean {
  if (isMadePlain(origin)) return true;
  if (origin.is('ObjectExpression')) return !origin.node.properties.some((property) => keyName(property) === 'then');
  if (origin.is('NewExpression')) return isPlainClass(origin.get('callee'));
  if (isMember(origin)) return isDataField(origin) || isRequestData(origin);
  if (t.isObjectPattern(origin.parent)) return isDataField(origin);
  if (origin.is('ObjectPattern'))
    return origin.key === 0 && !!origin.parentPath?.is('Function') && isHandlerUse(origin.parentPath);
  const parameter = parameterOf(bindingOf(origin));
  if (!parameter) return isErrorVariable(origin);
  const isFromNode = promiseFormOf(externalNameOf(callTaking(parameter.fn)?.get('callee') ?? origin)) !== undefined;
  return isFromNode || (parameter.index === 0 && isHandlerUse(parameter.fn));
}

/** The name holds unless the project fills some field of that name with what may be a promise. */
function isDataField(read: Path): boolean {
  const name = keyName(read.node);
  if (name === 'length') return true;
  return (
    usually('dataField', name) &&
    objectsOf(read).every(isPlain) &&
    !sameNameDefinitions(read, name ?? '').some(holdsMadeValue)
  );
}

const holdsMadeValue = perList((definitions) =>
  definitions
    .flatMap((definition) => alternativesOf(definedValue(definition)))
    .some((value) =>
      isCall(value)
        ? !isUsuallyPlain(calleeOf(value)) && !isBuiltIn('givesPlain', externalNameOf(calleeOf(value)))
        : isPromise(value),
    ),
);

function isPlainClass(callee: Path): boolean {
  const name = externalNameOf(callee);
  if (name !== undefined && GLOBALS.has(name)) return name !== 'Promise' && name !== 'Proxy';
  return originsOf(callee).every((maker) => {
    const base = maker.child('superClass');
    return (
      maker.is('Class') &&
      (!base || isPlainClass(base)) &&
      !maker.node.body.body.some((member) => keyName(member) === 'then')
    );
  });
}

/** The parameter of a `catch` clause or of a rejection handler. */
export function isErrorVariable(path: Path): boolean {
  const binding = bindingOf(path);
  if (!binding?.constant) return false;
  if (t.isCatchClause(binding.path.node)) return binding.path.node.param === binding.identifier;
  const fn = parameterOf(binding)?.fn;
  return !!fn && isHandlerUse(fn) && (fn.key === 1 || nameCalledWith(fn) === 'catch');
}

/** The same run may make a function async that holds a chain. */
const staysSynchronous = perPath(
  (fn: FunctionPath): boolean =>
    !fn.node.async && !fn.node.generator && ownCode(bodyOf(fn), (node) => linkMethod(node) !== undefined).length === 0,
);

/** `logger.warn` and the like. */
export const isLogMethod = (callee: Path): boolean =>
  isMember(callee) &&
  usually('logMethod', keyName(callee.node)) &&
  usually('logger', dottedName(callee.get('object'))?.split('.').at(-1));

const isUsuallyPlain = (callee: Path): boolean =>
  isLogMethod(callee) ||
  usually('plainMethod', keyName(callee.node)) ||
  (usually('fileTest', keyName(callee.node)) && callOf(callee)?.node.arguments.length === 0);

const givesPromiseAtTimes = (fn: FunctionPath): boolean => fn.node.async === true || resultsOf(fn).some(isPromise);

/** Whether calling `callee` never gives a promise. */
export function givesPlain(callee: Path, args: readonly Path[] = [], kind = resultKindOf(callee)): boolean {
  const functions = functionsOf(callee);
  const isClosed =
    originsOf(callee).every((origin) => origin.is('Function') || isNothing(origin)) &&
    functions.length > 0 &&
    !isOverridable(callee) &&
    !mayBeSwapped(callee);
  if (kind !== undefined)
    return kind === 'plain' && functions.every((fn) => staysSynchronous(fn) && (isClosed || resultsOf(fn).length > 0));
  if (isClosed && functions.every((fn) => staysSynchronous(fn) && resultsOf(fn).every(isPlain))) return true;
  const name = externalNameOf(callee);
  if (isBuiltIn('givesPlain', name) || (isNodeFunction(name) && name?.endsWith('Sync'))) return true;
  if (isKnownCallback(callee) || isReply(callee)) return true;
  if (!isMember(callee)) return false;
  if (isUsuallyPlain(callee)) {
    // A method of the project's outranks its name. A logger or a conversion often ends in a call that says nothing.
    const isLenient = isLogMethod(callee) || keyName(callee.node)?.startsWith('to');
    const isDoubted = (fn: FunctionPath): boolean =>
      givesPromiseAtTimes(fn) || (!isLenient && resultsOf(fn).some((result) => isCall(result) && !isPlain(result)));
    return !possibleFunctionsOf(callee).some(isDoubted);
  }
  const [object, method = ''] = [callee.get('object'), keyName(callee.node)];
  const isList = originsOf(object).every(
    (origin) => origin.is('ArrayExpression') || (isCall(origin) && COLLECTION.makesList.has(calledName(origin) ?? '')),
  );
  const givesNoItem = usually('listMethod', method) && !COLLECTION.takesOne.has(method) && method !== 'reduce';
  return (
    functions.length === 0 &&
    !possibleFunctionsOf(callee).some(givesPromiseAtTimes) &&
    givesNoItem &&
    (isList || (COLLECTION.visits.has(method) && method !== 'forEach' && t.isFunction(args[0]?.node))) &&
    isPlain(object)
  );
}

/** Whether the code shows that `path` is no promise at least some of the time. */
export const isVisiblyPlain = (path: Path): boolean => firstPlain(path) !== undefined;

const firstPlain = nearest(
  (path: Path) => {
    const sources = sourcesOf(path).filter((source) => source !== path);
    // A cache that starts as `null` and later holds a promise is returned only once it is set.
    const isEmpty = (source: Path): boolean =>
      isNothing(source) ||
      t.isBooleanLiteral(source.node, { value: false }) ||
      (source.is('AssignmentExpression') && isEmpty(source.get('right')));
    const isStore = (path.is('Identifier') || isMember(path)) && !sources.every(isEmpty);
    return isStore ? sources.filter((source) => !isEmpty(source)) : sources;
  },
  (path) => (showsPlain(path) ? { path } : undefined),
);

function showsPlain(path: Path): boolean {
  // `a && promise` gives a falsy `a`.
  if (t.isLogicalExpression(path.node, { operator: '&&' }) || path.is('ThisExpression') || isTestedForThen(path))
    return true;
  if (!sourcesOf(path).includes(path)) return false;
  if (path.is('NewExpression'))
    return (
      !isExecutorUse(path.child('arguments') ?? path) &&
      !/promise|deferred|thenable/i.test(dottedName(path.get('callee')) ?? 'promise')
    );
  return isCall(path) ? functionsOf(calleeOf(path)).length === 0 && isPlain(path) : isPlainOrigin(path);
}

/** Code that asks whether a variable holds a promise expects that it may not. */
function isTestedForThen(value: Path): boolean {
  const asks = (use: Path): boolean => {
    const member = memberOn(use);
    if (member) return keyName(member.node) === 'then' && !callOf(member);
    const isInstanceTest =
      t.isBinaryExpression(use.parent, { operator: 'instanceof' }) &&
      t.isIdentifier(use.parent.right, { name: 'Promise' });
    return isInstanceTest || mayMean('promiseTest', nameCalledWith(use));
  };
  const binding = bindingOf(value);
  return binding?.identifier === value.node && binding.references.some(asks);
}

/** What makes the returned `result` more than any promise of its value, as a noun phrase. */
export function whySpecial(result: Path): string | undefined {
  for (const value of alternativesOf(result).filter((option) => !matchChain(option) && !isPlain(option))) {
    if (isBuilder(value)) return 'a query or request that can still be built on';
    if (firstAdorned(value)) return 'a promise with a property of its own';
    const binding = bindingOf(value);
    const isOuter = binding !== undefined && binding.kind !== 'param' && hostOf(binding.path) !== hostOf(value);
    const isLookedUp =
      isCall(value) &&
      (mayMean('lookup', calledName(value)) || mayMean('removal', calledName(value))) &&
      originsOf(receiverOf(value) ?? value).some(
        (origin) => origin.is('NewExpression') && isBuiltIn('isCollection', externalNameOf(origin.get('callee'))),
      );
    if (isOuter || isMember(value) || isLookedUp) return 'a stored value';
  }
  return undefined;
}

/** `promise`, where there is a `promise.abort = …`. */
const firstAdorned = nearest(sourcesOf, (path: Path) => {
  const binding = bindingOf(path);
  const isAdorned =
    binding?.identifier === path.node &&
    binding.kind !== 'param' &&
    binding.references.some((use) => isWritten(memberOn(use) ?? use));
  return isAdorned || (isCall(path) && externalNameOf(calleeOf(path)) === 'Object.assign') ? { path } : undefined;
});
