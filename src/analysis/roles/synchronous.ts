// The functions that can never be async.
import { usesGlobal } from '../../syntax/bindings.js';
import { perPath } from '../../syntax/memo.js';
import { mentionsIn } from '../../syntax/mentions.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import {
  calledName,
  callTaking,
  dottedName,
  type FunctionPath,
  isInStrictMode,
  keyName,
  rootOf,
  spineOf,
} from '../../syntax/shapes.js';
import { isHandlerUse, matchChain } from '../chains.js';
import { hasBlockBody, resultsOf } from '../control-flow.js';
import { isExecutorUse } from '../flow/calls.js';
import { firstUse, FlowNode, functionNode, POSSIBLE, SURE } from '../flow/graph.js';
import type { Use } from '../flow/moves.js';
import { functionName, parameterNames, usesThis } from '../function-shapes.js';
import { looksLikeClass, looksLikeHook, mayMean } from '../names/cautions.js';
import { usually } from '../names/usual.js';
import { isConstructed } from '../values/owners.js';
import { isPredicateUse, isTestUse, isUnreadUse, nameCalledWith } from './callbacks.js';

/** The start of the one role that ends when the function's last parameter goes. */
export const TAKES_CALLBACK = 'a callback that takes';

/** Why `fn` must never be async, as a noun phrase. */
export const whySynchronous = perPath((fn: FunctionPath): string | undefined => {
  const { node } = fn;
  const name = functionName(fn) ?? '';
  if (node.generator) return 'a generator';
  if (t.isMethod(node) && node.kind !== 'method') return node.kind === 'constructor' ? 'a constructor' : 'an accessor';
  if (isOldStyleConstructor(fn, name)) return 'a constructor';
  if (isComputedProperty(fn)) return 'a computed property';
  if (
    (looksLikeClass(name) || looksLikeHook(name)) &&
    mentionsIn(fn).names.some((other) => other !== name && looksLikeHook(other))
  )
    return 'a component or hook';
  if (mayMean('renderingMethod', name) && resultsOf(fn).length === 0) return 'a rendering method';
  if (t.isFunctionDeclaration(node) && !t.isProgram(fn.parent) && !isInStrictMode(fn) && usesGlobal(fn, name))
    return 'a function used outside its block';
  const start = functionNode(fn);
  const last = parameterNames(fn).at(-1);
  const takesDone = last !== undefined && last !== '' && !usually('testContext', parameterNames(fn)[0]);
  return (
    firstSynchronousRole(start)?.role ??
    (resultsOf(fn).length === 0 && firstPredicateUse(start) ? 'a predicate' : undefined) ??
    (takesDone && firstTestUse(start) ? 'a test that takes done' : undefined) ??
    (mayMean('completion', last) && firstRunner(start) ? `${TAKES_CALLBACK} ${last}` : undefined) ??
    (hasBlockBody(fn) && nameCalledWith(fn) === 'onMount' && resultsOf(fn).some((result) => !matchChain(result))
      ? 'an onMount that returns a clean-up'
      : undefined)
  );
});

const firstHandOver = (test: (use: Path) => unknown): ((node: FlowNode) => Use | undefined) =>
  firstUse(POSSIBLE, (use) => use.kind === 'handed' && use.wrappers === '' && !!test(use.path) && use);

const firstPredicateUse = firstHandOver(isPredicateUse);
const firstTestUse = firstHandOver(
  (use) => isTestUse(use) && !spineOf(use.parentPath ?? use).some(({ node }) => keyName(node) === 'each'),
);
const firstRunner = firstHandOver((use) => callTaking(use) && !isHandlerUse(use) && !isUnreadUse(use));

const firstSynchronousRole = firstUse(POSSIBLE, ({ kind, path, wrappers }) => {
  const call = kind === 'handed' && wrappers === '' ? callTaking(path) : undefined;
  const root = call && dottedName(rootOf(call));
  const role = isExecutorUse(path)
    ? 'a Promise executor'
    : call && (mayMean('effect', calledName(call)) || root === '$effect' || root === '$derived')
      ? 'an effect or a computed value'
      : mayMean('testSuite', root) && 'a test suite';
  return role && { path, role };
});

const firstConstruction = firstUse(
  SURE,
  (use) => (use.kind === 'called' ? use.path.is('NewExpression') : use.member === 'prototype') && use,
);

function isOldStyleConstructor(fn: FunctionPath, name: string): boolean {
  if (t.isArrowFunctionExpression(fn.node) || t.isMethod(fn.node)) return false;
  return (
    isConstructed(fn) ||
    !!firstConstruction(functionNode(fn)) ||
    name === 'constructor' ||
    (looksLikeClass(name) && usesThis(fn))
  );
}

/** `computed: { name() {…} }` and `computed: { name: { get() {…} } }` in a Vue component. */
function isComputedProperty(fn: FunctionPath): boolean {
  const groupOf = (member: Path | undefined): Path | undefined =>
    (member && t.isObjectMember(member.node) && member.parentPath?.parentPath) || undefined;
  const member = t.isMethod(fn.node) ? fn : fn.parentPath;
  const group = groupOf(member);
  const isComputed = (path: Path | undefined): boolean =>
    !!path && (keyName(path.node) === 'computed' || (path.is('CallExpression') && calledName(path) === 'computed'));
  return (
    isComputed(group) || (!!member && ['get', 'set'].includes(keyName(member.node) ?? '') && isComputed(groupOf(group)))
  );
}
