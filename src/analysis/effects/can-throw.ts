// Can it throw? This decides the reach of every `catch`, so in doubt the answer is yes.
import { moduleOf, programOf, resolved } from '../../syntax/bindings.js';
import { recursivePerPath } from '../../syntax/memo.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { bindingOf } from '../../syntax/scopes.js';
import {
  calleeOf,
  child,
  children,
  type FunctionPath,
  isCall,
  isCast,
  isComputedMember,
  isMember,
  keyName,
  type MemberPath,
  withoutCasts,
} from '../../syntax/shapes.js';
import { promiseStatic } from '../chains.js';
import { bodyOf, resultsOf } from '../control-flow.js';
import { passedFor } from '../flow/callers.js';
import { parametersOf } from '../function-shapes.js';
import { isErrorVariable, isLogMethod, isPlain } from '../kinds/plain.js';
import { GLOBALS, isBuiltIn } from '../libraries/built-ins.js';
import { isStateSetter } from '../roles/callbacks.js';
import { isRequestPart } from '../roles/routes.js';
import type { Step } from '../steps.js';
import { isTypedPresent } from '../types/questions.js';
import { accessorsAt, mayBeProxy } from '../values/accessors.js';
import { externalNameOf } from '../values/externals.js';
import { functionOf, functionsOf } from '../values/functions.js';
import { isNothing, originsOf } from '../values/origins.js';
import { isSeenMissing } from './missing.js';
import { falsyFailureIn, seenThrowAt } from './seen-throws.js';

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
      return !bindingOf(path) && !GLOBALS.has(node.name);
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
  const [object, { node }] = [member.get('object'), member];
  if (canThrow(object) || (node.computed && canThrow(member.get('property')))) return true;
  const isThere =
    t.isOptionalMemberExpression(node, { optional: true }) ||
    isNeverNullish(object) ||
    (isErrorVariable(object) && isLogged(member) && !falsyFailureIn(programOf(member)));
  return !isThere || mayBeProxy(object) || accessorsAt(member).some(bodyCanThrow);
}

const bodyCanThrow = recursivePerPath(
  () => true,
  (fn: FunctionPath): boolean => canThrow(bodyOf(fn)),
);

function isNeverNullish(path: Path): boolean {
  const value = resolved(path);
  if (t.isLogicalExpression(value.node) && value.node.operator !== '&&') return isNeverNullish(value.get('right'));
  const declaration = bindingOf(withoutCasts(path));
  if (declaration?.constant && (moduleOf(path) !== undefined || declaration.path.is('RestElement'))) return true;
  // A caller's `list[index]` has the right type, and may still be missing.
  const belies = (origin: Path): boolean => isNothing(origin) || isComputedMember(origin);
  const given = (): Path[] => [path, ...passedFor(path)].flatMap(originsOf);
  if (declaration?.constant && isTypedPresent(path) && !given().some(belies)) return true;
  const name = externalNameOf(value);
  if (
    name === 'process.env' ||
    (name !== undefined && GLOBALS.has(name) && name !== 'undefined') ||
    isRequestPart(value)
  )
    return true;
  // A field or a variable that changes may be read before it is set.
  return (
    !isMember(value) && bindingOf(value)?.constant !== false && !isCall(value) && originsOf(value).every(isMadeObject)
  );
}

const isMadeObject = ({ node }: Path): boolean =>
  t.isLiteral(node) ? !t.isNullLiteral(node) : t.isFunction(node) || t.isClass(node) || OBJECT_TYPES.has(node.type);

const OBJECT_TYPES = new Set([
  'ThisExpression',
  'Super',
  'MetaProperty',
  'NewExpression',
  'ObjectExpression',
  'ArrayExpression',
  'Program',
]);

/** The project's own logger is read, and keeps its good name unless it can be seen to throw or to be missing. */
const isLogCall = (path: Path): boolean =>
  isCall(path) &&
  isLogMethod(calleeOf(path)) &&
  !seenThrowAt(path, 'code') &&
  (path.is('OptionalCallExpression') || !isSeenMissing(calleeOf(path).get('object')));

function isLogged(path: Path): boolean {
  const call = path.findParent((parent) => isCall(parent) || t.isStatement(parent.node));
  return call !== undefined && isLogCall(call);
}

function callCanThrow(call: Path): boolean {
  return anyCanThrow(call.list('arguments')) || calleeCanThrow(call);
}

/** Whether `call` may throw once its arguments are there. */
export function calleeCanThrow(call: Path): boolean {
  const [callee, args] = [withoutCasts(call.get('callee')), call.list('arguments')];
  // React may run an updater at once.
  if (isStateSetter(callee)) return args.some((argument) => functionsOf(argument).some(bodyCanThrow));
  const name = externalNameOf(callee);
  if (isLogCall(call) || isBuiltIn('neverThrows', name) || (isBuiltIn('isCollection', name) && args.length === 0))
    return false;
  if (isMember(callee) && keyName(callee.node) === 'push' && resolved(callee.get('object')).is('ArrayExpression'))
    return false;
  // An async function rejects rather than throws.
  return !isCall(call) || !functionOf(callee)?.node.async;
}

/** Whether the promise of the async function `fn` may reject. */
export const canReject = (fn: FunctionPath): boolean =>
  canThrow(bodyOf(fn)) || !resultsOf(fn).every(isPlain) || parametersOf(fn).some(({ node }) => !t.isIdentifier(node));

/** Whether putting the value of `step` in its target may throw. */
export function targetCanThrow({ target, value }: Step): boolean {
  const isList = ['all', 'allSettled'].includes(promiseStatic(value) ?? '');
  if (
    isList &&
    t.isArrayPattern(target?.node) &&
    target.node.elements.every((element) => !element || t.isIdentifier(element))
  )
    return false;
  return target !== undefined && (t.isIdentifier(target.node) ? !bindingOf(target) : canThrow(target));
}
