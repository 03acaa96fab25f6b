// Who uses a function's result, and what they need it to be.
import * as t from '@babel/types';
import { mentionsIn, usesGlobal } from '../../syntax/bindings.js';
import {
  calledName,
  calleeOf,
  callOf,
  callTaking,
  dottedName,
  keyName,
  memberOn,
  perPath,
  recursivePerPath,
  rootOf,
  spineOf,
  type CallPath,
  type FunctionPath,
  type Path,
} from '../../syntax/shapes.js';
import { hasBlockBody, hostOf, isDiscarded, resultsOf } from '../flow.js';
import {
  COMPLETION_CALLBACKS,
  COMPUTED_HOOKS,
  EFFECT_HOOKS,
  LIBRARY_METHODS,
  PREDICATE_METHODS,
  SERIALIZING_METHODS,
  SYNCHRONOUS_METHODS,
  TEST_CONTEXTS,
  TEST_SUITES,
  UNREAD_METHODS,
} from '../libraries/tables.js';
import { functionName, parameterNames, usesThis } from '../values/functions.js';
import { isExecutor, isHandlerUse, isRouteUse, isTestUse, isUnreadUse } from './roles.js';
import { usesOf } from './uses.js';

const callsOf = (fn: FunctionPath): CallPath[] => usesOf(fn).paths.flatMap((use) => callOf(use) ?? []);

function isEveryUse(fn: FunctionPath, test: (use: Path) => boolean): boolean {
  const { paths, complete } = usesOf(fn);
  // A hook's dependency list holds a function without calling it.
  const active = paths.filter((use) => !isDependency(use));
  return complete && active.length > 0 && active.every(test);
}

function isDependency({ parentPath }: Path): boolean {
  const call =
    parentPath && t.isArrayExpression(parentPath.node) && parentPath.key === 1 ? callTaking(parentPath) : undefined;
  return !!call && /^use[A-Z]/.test(calledName(call) ?? '');
}

/** Whether `fn` only ever goes to callers that never look at its result, routes aside. */
export const isUnreadCallback = (fn: FunctionPath): boolean =>
  UNREAD_METHODS.has(functionName(fn) ?? '') || isEveryUse(fn, isUnreadUse);

export const isOnlyRoute = (fn: FunctionPath): boolean => isEveryUse(fn, (use) => isRouteUse(use, fn));

/** Whether `fn` is only used as a promise handler or a test, where throwing and rejecting are one, as are a value and a promise of it. */
export const isOnlyHandler = (fn: FunctionPath): boolean =>
  isEveryUse(fn, (use) => isHandlerUse(use) || isTestUse(use));

export const isResultUnused = recursivePerPath(
  false,
  (fn: FunctionPath): boolean =>
    isUnreadCallback(fn) ||
    isEveryUse(fn, (use) => {
      const call = callOf(use);
      return call ? isValueUnused(call) : isUnreadUse(use) || isRouteUse(use, fn) || isCleanUpFree(use, fn);
    }),
);

/** Whether the value of `path` is dropped, or is the concise body of a function whose result is. */
function isValueUnused(path: Path): boolean {
  const host = path.key === 'body' ? hostOf(path) : undefined;
  if (host) return !host.node.async && isResultUnused(host);
  return isDiscarded(path) || t.isUnaryExpression(path.parent, { operator: 'void' });
}

function isMountUse(use: Path): boolean {
  const call = callTaking(use);
  return !!call && dottedName(calleeOf(call)) === 'onMount';
}

const isCleanUpFree = (use: Path, fn: FunctionPath): boolean => isMountUse(use) && resultsOf(fn).length === 0;

/** Why `fn` must never be async, as a noun phrase. */
export const whySynchronous = perPath((fn: FunctionPath): string | undefined => {
  const { node } = fn;
  const name = functionName(fn) ?? '';
  if (node.generator) return 'a generator';
  if (t.isMethod(node) && node.kind !== 'method') return node.kind === 'constructor' ? 'a constructor' : 'an accessor';
  if (isOldStyleConstructor(fn, name)) return 'a constructor';
  if (isExecutor(fn)) return 'a Promise executor';
  if (isComputedProperty(fn)) return 'a computed property';
  if (/^([A-Z]|use[A-Z])/.test(name) && mentionsIn(fn).names.some((other) => other !== name && /^use[A-Z]/.test(other)))
    return 'a component or hook';
  if (SYNCHRONOUS_METHODS.has(name) && resultsOf(fn).length === 0) return 'a rendering method';
  if (t.isFunctionDeclaration(node) && !t.isProgram(fn.parent) && !fn.isInStrictMode() && usesGlobal(fn, name))
    return 'a function used outside its block';
  return usesOf(fn)
    .paths.map((use) => roleOf(use, fn))
    .find((role) => role !== undefined);
});

function isOldStyleConstructor(fn: FunctionPath, name: string): boolean {
  if (t.isArrowFunctionExpression(fn.node) || t.isMethod(fn.node)) return false;
  const isConstructed = (use: Path): boolean =>
    (use.key === 'callee' && t.isNewExpression(use.parent)) ||
    use.key === 'superClass' ||
    keyName(memberOn(use)?.node ?? use.node) === 'prototype';
  return usesOf(fn).paths.some(isConstructed) || name === 'constructor' || (/^[A-Z]/.test(name) && usesThis(fn));
}

/** `computed: { name() {…} }` and `computed: { name: { get() {…} } }` in a Vue component. */
function isComputedProperty(fn: FunctionPath): boolean {
  const groupOf = (member: Path | null | undefined): Path | undefined =>
    (member && t.isObjectMember(member.node) && member.parentPath?.parentPath) || undefined;
  const member = t.isMethod(fn.node) ? fn : fn.parentPath;
  const group = groupOf(member);
  const isComputed = (path: Path | undefined): boolean =>
    !!path && (keyName(path.node) === 'computed' || (path.isCallExpression() && calledName(path) === 'computed'));
  return isComputed(group) || (/^[gs]et$/.test(keyName(member.node) ?? '') && isComputed(groupOf(group)));
}

function roleOf(use: Path, fn: FunctionPath): string | undefined {
  const call = callTaking(use);
  if (!call) return undefined;
  const name = calledName(call) ?? '';
  const parameters = parameterNames(fn);
  const root = dottedName(rootOf(call)) ?? '';
  if (EFFECT_HOOKS.has(name)) return 'an effect callback';
  if (COMPUTED_HOOKS.has(dottedName(calleeOf(call)) ?? '')) return 'a computed value or effect';
  if (isMountUse(use) && hasBlockBody(fn) && resultsOf(fn).some((result) => !callTakingHandler(result)))
    return 'an onMount that returns a clean-up';
  if (PREDICATE_METHODS.has(name) && resultsOf(fn).length === 0) return 'a predicate';
  if (TEST_SUITES.has(root)) return 'a test suite';
  if (isHandlerUse(use) || isUnreadUse(use) || isRouteUse(use, fn)) return undefined;
  const isTable = spineOf(calleeOf(call)).some(({ node }) => keyName(node) === 'each');
  const [first = ''] = parameters;
  if (isTestUse(use) && !isTable && first !== '' && !TEST_CONTEXTS.has(first)) return 'a test that takes done';
  const last = parameters.at(-1) ?? '';
  const isPlugin = last === 'next' && /^(register|addHook|fp|fastifyPlugin|pre|post)$/.test(name);
  return COMPLETION_CALLBACKS.has(last) || isPlugin ? `a callback that takes ${last}` : undefined;
}

const callTakingHandler = (path: Path): boolean => path.isCallExpression() && path.get('arguments').some(isHandlerUse);

/** A method that this file calls on the result of `fn`, and that a native promise lacks. */
export function libraryMethodCalledOn(fn: FunctionPath): string | undefined {
  const methodAfter = (call: Path): string | undefined => {
    const member = memberOn(call);
    const name = member && keyName(member.node);
    const next = member && callOf(member);
    if (name === 'then' || name === 'catch' || name === 'finally')
      return next && (name === 'catch' && next.node.arguments.length > 1 ? 'catch(filter, …)' : methodAfter(next));
    return name !== undefined && LIBRARY_METHODS.has(name) ? name : undefined;
  };
  return callsOf(fn)
    .map(methodAfter)
    .find((name) => name !== undefined);
}

/** Whether `path` is in a function that is sent elsewhere as text, where the file's other names do not exist. */
export function isSerialized(path: Path): boolean {
  const host = hostOf(path);
  if (!host) return false;
  const asText = (use: Path): boolean => {
    const call = callTaking(use);
    if (call) return SERIALIZING_METHODS.has(calledName(call) ?? '') || calledName(call) === 'String';
    return (
      t.isTemplateLiteral(use.parent) ||
      t.isBinaryExpression(use.parent, { operator: '+' }) ||
      keyName(memberOn(use)?.node ?? use.node) === 'toString'
    );
  };
  return usesOf(host).paths.some(asText) || isSerialized(host);
}
