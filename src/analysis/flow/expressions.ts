// Where the value of an expression goes next.
import { programOf } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { bindingOf } from '../../syntax/scopes.js';
import {
  argumentsOf,
  calledName,
  callOf,
  callTaking,
  child,
  children,
  isComputedMember,
  isMember,
  isNullish,
  keyName,
  withCasts,
  type CallPath,
} from '../../syntax/shapes.js';
import { linkMethod, linkMethodNamed } from '../chains.js';
import { hostOf, isDiscarded, isReturned } from '../control-flow.js';
import { COLLECTION } from '../libraries/built-ins.js';
import { COMMON_MEMBERS, FILTERED_CATCH, isLibraryMember, PROGRESS_HANDLER } from '../libraries/known.js';
import { isModuleExports } from '../modules/exports.js';
import { looksLikeHook } from '../names/cautions.js';
import { usually } from '../names/usual.js';
import { isGetter, isWritten } from '../values/definitions.js';
import { accessorsAt } from '../values/accessors.js';
import { nameReadBy, originsOf } from '../values/origins.js';
import { localOwnerOf } from '../values/owners.js';
import { intoCall, intoCallback, intoCollection, promiseOf } from './calls.js';
import { Moves } from './moves.js';
import { readsIn } from './places.js';

export function fromValue(path: Path, moves: Moves): void {
  const value = withCasts(path);
  const { parentPath: parent, key, listKey } = value;
  if (!parent) return;
  const { node } = parent;
  if (isDiscarded(value) || t.isUnaryExpression(node, { operator: 'void' })) return moves.useBare('dropped', value);
  if (isTested(value)) moves.useBare('tested', value);
  if (t.isLogicalExpression(node))
    return key === 'right' || node.operator !== '&&' ? moves.step('value', parent) : undefined;
  if (isTested(value)) return;
  if (t.isConditionalExpression(node) || t.isSequenceExpression(node)) return moves.step('value', parent);
  const isText = t.isTemplateLiteral(node) && parent.key !== 'quasi';
  if (t.isBinaryExpression(node) || isText || key === 'discriminant' || key === 'property')
    return moves.useBare(isCompared(value) ? 'compared' : 'tested', value);
  if (key === 'init' || (key === 'right' && t.isAssignmentPattern(node)))
    return moves.step('target', child(parent, 'id') ?? child(parent, 'left'));
  if (key === 'right' && t.isAssignmentExpression(node)) {
    if (!isDiscarded(parent)) moves.step('value', parent);
    return isEventProperty(value) ? moves.use('handed', value) : moves.step('target', parent.get('left'));
  }
  if (key === 'left' && t.isAssignmentExpression(node)) return moves.step('value', parent);
  if (key === 'value' && t.isProperty(node)) return moves.step('property', parent);
  if (t.isExportDefaultDeclaration(node)) return moves.step('property', value);
  if (t.isTSExportAssignment(node)) return moves.step('module', programOf(value));
  if (t.isArrayExpression(node))
    return isDependencyList(parent) ? undefined : moves.step('value', parent, `${moves.wrappers}L`);
  if (t.isSpreadElement(node) && parent.listKey !== 'arguments') return moves.step('value', parent.parentPath);
  if (t.isAwaitExpression(node)) return throughAwait(value, parent, moves);
  if (isReturned(value)) return toCallers(value, moves);
  if (key === 'right' && t.isForXStatement(node)) return intoLoop(parent, moves);
  if (key === 'callee' || key === 'tag') return throughCall(parent, moves);
  if (listKey === 'arguments') return intoCall(value, parent, moves);
  if (key === 'object' && (isMember(parent) || t.isJSXMemberExpression(node)))
    return throughMember(value, parent, moves);
  if (key === 'superClass') return moves.step('function', parent);
  if (t.isJSXExpressionContainer(node) && parent.parentPath?.is('JSXAttribute'))
    return intoProp(value, parent.parentPath, moves);
  if (!t.isJSXClosingElement(node)) moves.use('lost', value);
}

/** Whether the value of `path` is tested for truth, or for its type. */
export const isTested = ({ key, parent }: Path): boolean =>
  key === 'test' ||
  (key === 'left' && t.isLogicalExpression(parent)) ||
  (t.isUnaryExpression(parent) && parent.operator !== 'void');

const isCompared = ({ parent, parentPath }: Path): boolean =>
  t.isBinaryExpression(parent) &&
  /^[!=]=/.test(parent.operator) &&
  !!parentPath &&
  !children(parentPath).some((side) => isNullish(side) || t.isLiteral(side.node));

/** `target.onload = value`, where the project does not read `onload` from that target itself. */
export const isEventProperty = ({ key, parentPath }: Path): boolean => {
  const target = key === 'right' ? parentPath?.child('left') : undefined;
  const name = target && isMember(target) ? keyName(target.node) : undefined;
  return (
    !!target && usually('eventHandler', name) && name === name?.toLowerCase() && !localOwnerOf(target.get('object'))
  );
};

/** A hook's dependency list holds a function without calling it. */
function isDependencyList(list: Path): boolean {
  const call = list.key === 1 ? callTaking(list) : undefined;
  return !!call && looksLikeHook(calledName(call));
}

function throughAwait(value: Path, awaiting: Path, moves: Moves): void {
  if (moves.wrappers === '') moves.use('awaited', value);
  else moves.step('value', awaiting, moves.outer === 'P' ? moves.inner : moves.wrappers);
}

function toCallers(value: Path, moves: Moves): void {
  const host = hostOf(value);
  if (!host || host.node.generator) return moves.use('lost', value);
  if (host.node.async && moves.wrappers === '') return moves.use('awaited', value);
  const result = host.node.async ? promiseOf(moves.wrappers) : moves.wrappers;
  moves.step('function', host, isGetter(host) ? result : `${result}F`);
}

function intoLoop(loop: Path, moves: Moves): void {
  const left = loop.get('left');
  if (loop.is('ForOfStatement') && moves.outer === 'L')
    moves.step('target', child(left, 'declarations')?.get('id') ?? left, moves.inner);
  else moves.useBare('tested', loop.get('right'));
}

function throughCall(call: Path, moves: Moves): void {
  if (moves.outer === 'F') moves.step('value', call, moves.inner);
  else moves.useBare('called', call);
}

/** A component of the project reads its props by name. What it does with one counts besides what the name suggests. */
function intoProp(value: Path, attribute: Path, moves: Moves): void {
  const [tag, name] = [attribute.parentPath?.child('name'), attribute.get('name').node];
  moves.use('handed', value);
  if (!tag || !t.isJSXIdentifier(name)) return;
  for (const component of originsOf(tag).filter((origin) => origin.is('Function') || origin.is('Class')))
    for (const read of readsIn(component, name.name)) moves.step('reads', [read], moves.wrappers, 'prop');
}

function throughMember(value: Path, member: Path, moves: Moves): void {
  const [name, call] = [nameReadBy(member), callOf(member)];
  const { outer, wrappers } = moves;
  if (outer === 'L') return fromCollection(member, name, moves);
  if (name === undefined)
    return isWritten(member)
      ? moves.use('changed', member)
      : moves.use(outer === 'O' || outer === '' ? 'lost' : 'dropped', member);
  if (outer === 'P') return call && linkMethod(call.node) ? throughLink(call, moves) : moves.use('lost', member);
  if (outer === 'O') return;
  if (call && name === 'bind') moves.step('value', call);
  if (call && (name === 'call' || name === 'apply')) throughCall(call, moves);
  if (name === 'prototype' && wrappers === 'OF' && !isWritten(member)) moves.step('value', member, 'O');
  if (outer === 'F' || isWritten(member)) return;
  const link =
    call && linkMethod(call.node) && !t.isOptionalMemberExpression(member.node, { optional: true }) ? call : undefined;
  const count = link?.node.arguments.length ?? 0;
  const odd =
    name === 'catch' && count > 1 ? FILTERED_CATCH : name === 'then' && count > 2 ? PROGRESS_HANDLER : undefined;
  if (odd) moves.use('member', value, odd);
  else if (link) moves.use('chained', value);
  else if (linkMethodNamed(name)) moves.use('tested', value);
  // Chai puts `should` on every object.
  else if (name === 'should') moves.use('handed', value);
  else moves.use('member', value, name);
  if (call && (link || (isLibraryMember(name) && !COMMON_MEMBERS.has(name) && name !== 'done')))
    moves.step('value', call, '', 'link');
}

/** For a promise of the value. */
function throughLink(link: CallPath, moves: Moves): void {
  const [handler] = linkMethod(link.node) === 'then' ? argumentsOf(link) : [];
  if (handler && !isNullish(handler)) intoCallback(handler, 0, moves.inner, moves);
  else moves.step('value', link);
}

function fromCollection(member: Path, name: string | undefined, moves: Moves): void {
  const call = callOf(member);
  // A map's `set` and a set's `add` give the collection back.
  if (call && (name === 'set' || name === 'add')) moves.step('value', call);
  if (isWritten(member) || (name !== undefined && (COLLECTION.looks.has(name) || COLLECTION.stores.has(name)))) return;
  if (name === undefined || !call || !usually('listMethod', name))
    return moves.step('value', member, moves.inner, name === undefined ? 'code' : 'name');
  const [callback] = argumentsOf(call);
  if (COLLECTION.takesOne.has(name)) moves.step('value', call, moves.inner);
  if (COLLECTION.takesAll.has(name)) moves.step('value', call);
  if (callback && (COLLECTION.visits.has(name) || name === 'reduce'))
    intoCallback(callback, Number(name === 'reduce'), moves.inner, moves);
  else if (!COLLECTION.takesOne.has(name) && !COLLECTION.takesAll.has(name)) moves.use('lost', member);
}

/** For the name or pattern that is given the value. */
export function fromTarget(target: Path, moves: Moves): void {
  const { node } = target;
  const binding = bindingOf(target);
  if (binding) return moves.step('variable', binding.name);
  if (t.isAssignmentPattern(node)) return moves.step('target', target.get('left'));
  if (t.isRestElement(node)) return moves.step('target', target.get('argument'), `${moves.wrappers}L`);
  if (isModuleExports(target)) return moves.step('module', programOf(target));
  if (isComputedMember(target)) return intoCollection(target.get('object'), target, moves);
  if (isMember(target) && keyName(node) === 'prototype' && localOwnerOf(target))
    return moves.step('object', localOwnerOf(target));
  for (const setter of accessorsAt(target)) moves.step('target', setter.child('params'));
  if (isMember(target)) return moves.step('property', target);
  if (t.isArrayPattern(node) && moves.outer === 'L')
    for (const item of target.list('elements')) moves.step('target', item, moves.inner);
  else if (t.isObjectPattern(node) && moves.outer !== 'L')
    for (const part of target.list('properties')) {
      if (nameReadBy(part) !== undefined) moves.useBare('member', part, nameReadBy(part));
      else if (part.is('RestElement')) moves.step('target', part.get('argument'));
      else moves.use('lost', part);
    }
  else moves.use('lost', target);
}
