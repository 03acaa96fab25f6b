// Can it throw? This decides the reach of every `catch`, so in doubt the answer is yes.
import * as t from '@babel/types';
import { bindingOf, globalName, moduleOf, resolved } from '../../syntax/bindings.js';
import {
  argumentsOf,
  calleeOf,
  child,
  children,
  dottedName,
  isCall,
  isCast,
  isMember,
  isWithin,
  keyName,
  ownCode,
  recursivePerPath,
  rootOf,
  spineOf,
  withoutCasts,
  type FunctionPath,
  type Path,
} from '../../syntax/shapes.js';
import { isInTest, isKnownCallback, isRoute } from '../callers/roles.js';
import { bodyOf, isCaught, resultsOf } from '../flow.js';
import {
  ASSERTIONS,
  BUILT_INS,
  LOGGERS,
  PLAIN_CALLS,
  REQUEST_PARTS,
  TOTAL_CALLS,
  VALIDATING_CALLS,
  VALIDATING_METHODS,
} from '../libraries/tables.js';
import { matchChain, promiseStatic } from './chains.js';
import { functionOf, parameterOf, parametersOf } from './functions.js';
import { isErrorVariable, isPlain } from './plain.js';
import { alternativesOf, isPromise } from './promises.js';

/** Nodes that throw only if one of their parts does. */
const HARMLESS = new Set([
  'ArrayExpression',
  'BlockStatement',
  'CatchClause',
  'ConditionalExpression',
  'DoWhileStatement',
  'ExpressionStatement',
  'ForStatement',
  'IfStatement',
  'LogicalExpression',
  'ObjectExpression',
  'ReturnStatement',
  'SequenceExpression',
  'SwitchCase',
  'SwitchStatement',
  'TemplateLiteral',
  'UpdateExpression',
  'VariableDeclarator',
  'WhileStatement',
]);
const INERT = new Set([
  'BreakStatement',
  'ContinueStatement',
  'DebuggerStatement',
  'Directive',
  'EmptyStatement',
  'MetaProperty',
  'PrivateName',
  'Super',
  'TemplateElement',
  'ThisExpression',
]);

const anyCanThrow = (paths: readonly Path[]): boolean => paths.some(canThrow);

/** Whether running the statement or expression `path` may throw. A rejected `await` throws. */
export function canThrow(path: Path | undefined): boolean {
  if (!path) return false;
  const { node } = path;
  if (HARMLESS.has(node.type)) return anyCanThrow(children(path));
  if (
    INERT.has(node.type) ||
    t.isLiteral(node) ||
    t.isFunction(node) ||
    t.isTSTypeAliasDeclaration(node) ||
    t.isTSInterfaceDeclaration(node)
  )
    return false;
  if (isCast(path)) return canThrow(withoutCasts(path));
  if (isMember(path)) return accessCanThrow(path);
  if (isCall(path) || t.isNewExpression(node)) return callCanThrow(path);
  switch (node.type) {
    case 'Identifier':
      return !bindingOf(path) && !BUILT_INS.has(node.name);
    case 'VariableDeclaration':
      return node.kind.endsWith('using') || anyCanThrow(children(path));
    case 'AssignmentExpression': {
      const kind = bindingOf(child(path, 'left') ?? path)?.kind;
      return kind === 'const' || kind === 'module' || anyCanThrow(children(path));
    }
    case 'ObjectPattern': {
      // `const { a, b = 1 } = value` fails only for a nullish value.
      const value = t.isVariableDeclarator(path.parent) && path.parentPath ? child(path.parentPath, 'init') : undefined;
      return !(value && node.properties.every(isPlainPick) && isNeverNullish(value));
    }
    case 'ObjectProperty':
      return (node.computed && canThrow(child(path, 'key'))) || canThrow(child(path, 'value'));
    case 'SpreadElement':
      return !t.isObjectExpression(path.parent) || anyCanThrow(children(path));
    case 'UnaryExpression':
      return !(node.operator === 'typeof' && t.isIdentifier(node.argument)) && anyCanThrow(children(path));
    case 'BinaryExpression':
      return node.operator === 'in' || anyCanThrow(children(path));
    case 'AwaitExpression':
      return children(path).some((operand) => canThrow(operand) || !isPlain(operand));
    case 'TryStatement':
      return (
        (canThrow(child(path, 'block')) && (!node.handler || canThrow(child(path, 'handler')))) ||
        canThrow(child(path, 'finalizer'))
      );
    default:
      return true;
  }
}

function isPlainPick(property: t.ObjectProperty | t.RestElement): boolean {
  if (t.isRestElement(property)) return true;
  const { computed, value } = property;
  return (
    !computed &&
    (t.isAssignmentPattern(value)
      ? t.isIdentifier(value.left) && t.isLiteral(value.right) && !t.isTemplateLiteral(value.right)
      : t.isIdentifier(value))
  );
}

function accessCanThrow(member: Path): boolean {
  const object = child(member, 'object');
  const { node } = member;
  if (!object || canThrow(object) || ('computed' in node && node.computed && canThrow(child(member, 'property'))))
    return true;
  return (
    !t.isOptionalMemberExpression(node, { optional: true }) &&
    !isNeverNullish(object) &&
    !(isErrorVariable(object) && isLogged(member))
  );
}

function isNeverNullish(path: Path): boolean {
  const value = resolved(path);
  const { node } = value;
  if (
    t.isThisExpression(node) ||
    t.isSuper(node) ||
    t.isMetaProperty(node) ||
    t.isFunction(node) ||
    t.isNewExpression(node)
  )
    return true;
  if (t.isObjectExpression(node) || t.isArrayExpression(node) || (t.isLiteral(node) && !t.isNullLiteral(node)))
    return true;
  if (t.isLogicalExpression(node) && node.operator !== '&&') return isNeverNullish(child(value, 'right') ?? value);
  const route = REQUEST_PARTS.test(dottedName(value) ?? '') ? parameterOf(bindingOf(rootOf(value))) : undefined;
  if (route && isRoute(route.fn)) return true;
  const name = globalName(value) ?? '';
  if (name === 'process.env' || (BUILT_INS.has(name) && name !== 'undefined')) return true;
  const declaration = bindingOf(withoutCasts(path));
  return (
    !!declaration?.constant &&
    (moduleOf(path) !== undefined || t.isDeclaration(declaration.path.node) || t.isRestElement(declaration.path.node))
  );
}

const isLogCall = (path: Path): boolean => isCall(path) && LOGGERS.test(dottedName(calleeOf(path)) ?? '');

function isLogged(path: Path): boolean {
  const call = path.findParent((parent) => isCall(parent) || t.isStatement(parent.node));
  return call !== null && isLogCall(call);
}

function callCanThrow(call: Path): boolean {
  const callee = withoutCasts(child(call, 'callee') ?? call);
  const args = children(call).filter(({ listKey }) => listKey === 'arguments');
  if (anyCanThrow(args)) return true;
  const name = globalName(callee) ?? '';
  if (isLogCall(call) || TOTAL_CALLS.test(name) || (/^(Map|Set)$/.test(name) && args.length === 0)) return false;
  // An async function rejects rather than throws.
  const fn = isCall(call) ? functionOf(callee) : undefined;
  return !fn?.node.async;
}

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
  if (!isCall(value)) return canThrow(value);
  // A test that catches an error is provoking one, and bad arguments are often refused before there is a promise.
  if (isCaught(value) && isInTest(value) && !isPromise(value)) return true;
  const lookup = spineOf(calleeOf(value));
  const isNamed = (step: Path): boolean =>
    isMember(step)
      ? !step.node.computed || !canThrow(step.get('property'))
      : ['Identifier', 'Import'].includes(step.type) || !canThrow(step);
  return anyCanThrow(argumentsOf(value)) || !lookup.every(isNamed);
}

/** Whether the promise of the async function `fn` may reject. */
export function canReject(fn: FunctionPath): boolean {
  return (
    canThrow(bodyOf(fn)) || !resultsOf(fn).every(isPlain) || parametersOf(fn).some(({ node }) => !t.isIdentifier(node))
  );
}

/** Whether `root` has a `throw` that no `catch` inside it gets. */
export function hasEscapingThrow(root: Path): boolean {
  return ownCode(root, t.isThrowStatement).some((path) => !isCaughtWithin(path, root));
}

function isCaughtWithin(path: Path, root: Path): boolean {
  const block = path.find(({ key, parent }) => key === 'block' && t.isTryStatement(parent) && parent.handler != null);
  return block?.parentPath != null && isWithin(block.parentPath, root);
}

const ACTIVE = new Set(['CallExpression', 'OptionalCallExpression', 'NewExpression', 'ThrowStatement']);
export const callsAndThrowsIn = (code: Path): Path[] => ownCode(code, ({ type }) => ACTIVE.has(type));

/** Whether `path` is a `throw`, an assertion, or a call of a function of this file that visibly throws. */
export function isVisibleThrow(path: Path): boolean {
  if (!isCall(path)) return t.isThrowStatement(path.node);
  const fn = functionOf(calleeOf(path));
  return fn ? visiblyThrows(fn) : ASSERTIONS.test(dottedName(calleeOf(path)) ?? '');
}

const visiblyThrows = recursivePerPath(
  false,
  (fn: FunctionPath): boolean =>
    !fn.node.async &&
    !fn.node.generator &&
    callsAndThrowsIn(bodyOf(fn)).some((path) => isVisibleThrow(path) && !isCaught(path)),
);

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
 * and calls of plain functions that the file does not show to be safe.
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
  return likelyThrowsIn(promise).filter((path) => !own.includes(path) || isVisibleThrow(path));
}

/** An element of `Promise.all([…])`, the operand of `await`, or the head of a chain. */
function startsPromise({ parent, parentPath, key }: Path): boolean {
  const outer = parentPath?.parentPath;
  if (key === 'object') return !!outer && matchChain(outer) !== undefined;
  return t.isAwaitExpression(parent) || (t.isArrayExpression(parent) && !!outer && promiseStatic(outer) !== undefined);
}
