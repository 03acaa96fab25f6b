// The functions that can never be async.
import { mentionsIn, usesGlobal } from '../../syntax/bindings.js';
import { perPath } from '../../syntax/memo.js';
import * as t from '../../syntax/nodes.js';
import {
  calledName,
  calleeOf,
  callTaking,
  dottedName,
  isInStrictMode,
  keyName,
  memberOn,
  rootOf,
  spineOf,
  type FunctionPath,
  type Path,
} from '../../syntax/shapes.js';
import { hasBlockBody, resultsOf } from '../flow.js';
import { functionName, parameterNames, usesThis } from '../function-shapes.js';
import {
  COMPLETION_CALLBACKS,
  COMPUTED_HOOKS,
  EFFECT_HOOKS,
  PREDICATE_METHODS,
  SYNCHRONOUS_METHODS,
  TEST_CONTEXTS,
  TEST_SUITES,
} from '../libraries/tables.js';
import { isExecutor, isHandlerUse, isMountUse, isTestUse, isUnreadUse } from './roles.js';
import { isRouteUse } from './routes.js';
import { likelyUsesOf, sureUsesOf } from './uses.js';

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
  if (t.isFunctionDeclaration(node) && !t.isProgram(fn.parent) && !isInStrictMode(fn) && usesGlobal(fn, name))
    return 'a function used outside its block';
  return likelyUsesOf(fn)
    .map((use) => roleOf(use, fn))
    .find((role) => role !== undefined);
});

function isOldStyleConstructor(fn: FunctionPath, name: string): boolean {
  if (t.isArrowFunctionExpression(fn.node) || t.isMethod(fn.node)) return false;
  const isConstructed = (use: Path): boolean =>
    (use.key === 'callee' && t.isNewExpression(use.parent)) ||
    use.key === 'superClass' ||
    keyName(memberOn(use)?.node ?? use.node) === 'prototype';
  return sureUsesOf(fn).some(isConstructed) || name === 'constructor' || (/^[A-Z]/.test(name) && usesThis(fn));
}

/** `computed: { name() {…} }` and `computed: { name: { get() {…} } }` in a Vue component. */
function isComputedProperty(fn: FunctionPath): boolean {
  const groupOf = (member: Path | undefined): Path | undefined =>
    (member && t.isObjectMember(member.node) && member.parentPath?.parentPath) || undefined;
  const member = t.isMethod(fn.node) ? fn : fn.parentPath;
  const group = groupOf(member);
  const isComputed = (path: Path | undefined): boolean =>
    !!path && (keyName(path.node) === 'computed' || (path.is('CallExpression') && calledName(path) === 'computed'));
  return isComputed(group) || (!!member && /^[gs]et$/.test(keyName(member.node) ?? '') && isComputed(groupOf(group)));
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

const callTakingHandler = (path: Path): boolean =>
  path.is('CallExpression') && path.list('arguments').some(isHandlerUse);
