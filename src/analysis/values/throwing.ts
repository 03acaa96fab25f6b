// Can it throw? This decides the reach of every `catch`, so in doubt the answer is yes.
import { bindingOf, globalName, moduleOf, resolved } from '../../syntax/bindings.js';
import { recursivePerPath } from '../../syntax/memo.js';
import * as t from '../../syntax/nodes.js';
import {
  calleeOf,
  child,
  children,
  dottedName,
  isCall,
  isCast,
  isMember,
  keyName,
  rootOf,
  withoutCasts,
  type FunctionPath,
  type MemberPath,
  type Path,
} from '../../syntax/shapes.js';
import { isRoute } from '../callers/routes.js';
import { bodyOf, resultsOf } from '../flow.js';
import { parameterOf, parametersOf } from '../function-shapes.js';
import { BUILT_INS, LOGGERS, REQUEST_PARTS, TOTAL_CALLS } from '../libraries/tables.js';
import { functionOf, getterOf, setterOf } from './functions.js';
import { isErrorVariable, isPlain } from './plain.js';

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

export const anyCanThrow = (paths: readonly Path[]): boolean => paths.some(canThrow);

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

function accessCanThrow(member: MemberPath): boolean {
  const object = child(member, 'object');
  const { node } = member;
  if (!object || canThrow(object) || ('computed' in node && node.computed && canThrow(child(member, 'property'))))
    return true;
  const isThere =
    t.isOptionalMemberExpression(node, { optional: true }) ||
    isNeverNullish(object) ||
    (isErrorVariable(object) && isLogged(member));
  if (!isThere) return true;
  const isTarget =
    member.key === 'left' ? t.isAssignmentExpression(member.parent) : t.isUpdateExpression(member.parent);
  return [getterOf(member), isTarget ? setterOf(member) : undefined].some((fn) => fn && bodyCanThrow(fn));
}

const bodyCanThrow = recursivePerPath(true, (fn: FunctionPath): boolean => canThrow(bodyOf(fn)));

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
  return call !== undefined && isLogCall(call);
}

function callCanThrow(call: Path): boolean {
  const callee = withoutCasts(child(call, 'callee') ?? call);
  const args = children(call).filter(({ listKey }) => listKey === 'arguments');
  if (anyCanThrow(args)) return true;
  const name = globalName(callee) ?? '';
  if (isLogCall(call) || TOTAL_CALLS.test(name) || (/^(Map|Set)$/.test(name) && args.length === 0)) return false;
  if (isMember(callee) && keyName(callee.node) === 'push' && resolved(callee.get('object')).is('ArrayExpression'))
    return false;
  // An async function rejects rather than throws.
  const fn = isCall(call) ? functionOf(callee) : undefined;
  return !fn?.node.async;
}

/** Whether the promise of the async function `fn` may reject. */
export function canReject(fn: FunctionPath): boolean {
  return (
    canThrow(bodyOf(fn)) || !resultsOf(fn).every(isPlain) || parametersOf(fn).some(({ node }) => !t.isIdentifier(node))
  );
}
