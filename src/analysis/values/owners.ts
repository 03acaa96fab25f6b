// Whose property a definition is, as far as its own file shows.
//
// An *owner* is what has properties: an object literal, a program for its exports, a class or function for its static members,
// and the body of either for its instances and its prototype.
import { globalName, programOf } from '../../syntax/bindings.js';
import { perPath, recursivePerPath } from '../../syntax/memo.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { bindingOf } from '../../syntax/scopes.js';
import {
  argumentsOf,
  calledName,
  calleeName,
  calleeOf,
  callOf,
  callTaking,
  child,
  isCall,
  isComputedMember,
  isMember,
  keyName,
  memberOn,
  search,
  valueAssignedTo,
  withoutCasts,
  type CallPath,
  type FunctionPath,
} from '../../syntax/shapes.js';
import type { Trail } from '../../syntax/walk.js';
import { hasOwnThis, isSelfBinding } from '../function-shapes.js';
import { exportsOf, isModuleExports } from '../modules/exports.js';
import { words } from '../names/usual.js';

const isStatic = ({ node }: Path): boolean => 'static' in node && node.static === true;

/** The owner of the instances of a class or constructor. */
export const instancesOf = (maker: Path): Path | undefined =>
  maker.is('Class') || maker.is('Function') ? child(maker, 'body') : undefined;

export const isInstanceOwner = (owner: Path): boolean => owner.key === 'body' && !owner.is('ObjectExpression');

/** `Object.create(base)` */
const isCreation = (path: Path): path is CallPath => isCall(path) && globalName(calleeOf(path)) === 'Object.create';

/** The owner that the expression `object` stands for, without looking up a property or leaving the file. */
export const localOwnerOf = recursivePerPath(
  () => undefined,
  (object: Path): Path | undefined => {
    const value = withoutCasts(object);
    const { node } = value;
    if (t.isObjectExpression(node) || isCreation(value)) return prototypeHolder(value) ?? value;
    if (t.isClass(node) || t.isFunction(node)) return value;
    if (t.isThisExpression(node)) return ownerOfThis(value);
    if (t.isAssignmentExpression(node, { operator: '=' })) return localOwnerOf(value.get('right'));
    if (isModuleExports(value) || (t.isIdentifier(node, { name: 'exports' }) && !bindingOf(value))) {
      const [whole, second] = exportsOf(programOf(value)).wholes;
      return !whole ? programOf(value) : second ? undefined : localOwnerOf(whole);
    }
    if (isMember(value) && keyName(node) === 'prototype') {
      const maker = localOwnerOf(value.get('object'));
      return maker && instancesOf(maker);
    }
    const binding = bindingOf(value);
    if (!binding?.constant || binding.kind === 'param') return undefined;
    const initial =
      binding.path.is('VariableDeclarator') && binding.path.node.id === binding.identifier
        ? child(binding.path, 'init')
        : undefined;
    return binding.path.is('Function') || binding.path.is('Class') ? binding.path : initial && localOwnerOf(initial);
  },
);

/** For `Job.prototype = value`: the instances of `Job`. */
function prototypeHolder(value: Path): Path | undefined {
  const target = value.key === 'right' ? value.parentPath?.child('left') : undefined;
  return target && isMember(target) && keyName(target.node) === 'prototype' ? localOwnerOf(target) : undefined;
}

function ownerOfThis(place: Path): Path | undefined {
  const holder = place.findParent(
    ({ node, parent }) => (t.isFunction(node) && hasOwnThis(node)) || t.isClassBody(parent),
  );
  if (!holder) return undefined;
  const member = holder.key === 'value' ? holder.parentPath : holder;
  if (member?.parentPath?.is('ClassBody') || member?.parentPath?.is('ObjectExpression')) return ownerOfMember(member);
  const binder = memberOn(holder);
  const bound = binder && keyName(binder.node) === 'bind' ? callOf(binder) : undefined;
  const target = holder.key === 'right' ? holder.parentPath?.child('left') : undefined;
  const object = bound ? argumentsOf(bound)[0] : target && !isModuleExports(target) && child(target, 'object');
  if (object) return localOwnerOf(object);
  return holder.is('Function') && isConstructed(holder) ? instancesOf(holder) : undefined;
}

/** Whether the file uses the plain function `fn` as a constructor. */
export function isConstructed(fn: FunctionPath): boolean {
  const id = child(fn, 'id') ?? (fn.key === 'init' ? fn.parentPath?.child('id') : undefined);
  const shows = (use: Path): boolean =>
    (use.key === 'callee' && t.isNewExpression(use.parent)) ||
    use.key === 'superClass' ||
    keyName(memberOn(use)?.node ?? use.node) === 'prototype';
  return !!id && !!bindingOf(id)?.references.some(shows);
}

/** For a member of a class or literal. */
function ownerOfMember(member: Path): Path | undefined {
  const container = member.parentPath;
  if (container?.is('ClassBody'))
    return isStatic(member) || member.is('StaticBlock') ? container.parentPath : container;
  return container && localOwnerOf(container);
}

/** A definition is a member of a class or literal, the target of an assignment, or an export. */
export function ownerOfDefinition(definition: Path): Path | undefined {
  if (isMember(definition)) return localOwnerOf(definition.get('object'));
  return t.isMethod(definition.node) || t.isProperty(definition.node)
    ? ownerOfMember(definition)
    : programOf(definition);
}

/** Where an owner gets further properties from, as expressions. */
export interface Ancestry {
  /** Objects whose properties are copied in: spreads, and the sources of `Object.assign`. */
  readonly mixins: Path[];
  /** Objects that it inherits from. */
  readonly prototypes: Path[];
  /** Classes that it inherits from. */
  readonly bases: Path[];
  /** The `this` in its methods. */
  readonly selves: Path[];
  /** It is given properties under computed names. */
  hasComputedWrites: boolean;
}

const ancestriesIn = perPath((program: Path): ((owner: Path) => Ancestry) => {
  const ancestries = new Map<Path | undefined, Ancestry>();
  const of = (owner: Path | undefined): Ancestry => {
    const ancestry = ancestries.get(owner) ?? {
      mixins: [],
      prototypes: [],
      bases: [],
      selves: [],
      hasComputedWrites: false,
    };
    ancestries.set(owner, ancestry);
    return ancestry;
  };
  const concernsAncestry = ({ node, key, parent }: Trail): boolean =>
    node.type === 'ThisExpression'
      ? key !== 'object' ||
        (parent?.node.type === 'MemberExpression' && parent.node.computed) ||
        (parent?.node.type === 'OptionalMemberExpression' && parent.node.computed)
      : node.type === 'MemberExpression'
        ? (key === 'left' && (node.computed || keyName(node) === 'prototype')) ||
          (key === 'callee' && LINKING.has(keyName(node) ?? ''))
        : key === 'superClass' ||
          (node.type === 'SpreadElement' && parent?.node.type === 'ObjectExpression') ||
          (key === 'callee' && t.isIdentifier(node, { name: 'inherits' }));
  for (const path of search(program, (trail) => trail.key === 'superClass' || concernsAncestry(trail))) {
    const [parent = path, value] = [path.parentPath, valueAssignedTo(path)];
    const [first, ...rest] = isCall(parent) && path.key === 'callee' ? argumentsOf(parent) : [];
    const name = isCall(parent) ? calledName(parent) : undefined;
    if (path.key === 'superClass') for (const owner of [parent, instancesOf(parent)]) of(owner).bases.push(path);
    else if (path.is('ThisExpression')) of(localOwnerOf(path)).selves.push(path);
    else if (path.is('SpreadElement')) of(localOwnerOf(parent)).mixins.push(path.get('argument'));
    else if (isComputedMember(path))
      of(localOwnerOf(path.get('object'))).hasComputedWrites ||= !(value && isSelfBinding(value));
    else if (value && !value.is('ObjectExpression') && !isCreation(value))
      of(localOwnerOf(path)).prototypes.push(value);
    else if (first && isCreation(parent)) of(localOwnerOf(parent)).prototypes.push(first);
    else if (first && name === 'inherits') of(instancesOf(localOwnerOf(first) ?? first)).bases.push(...rest);
    else if (first && name !== 'create') of(localOwnerOf(first)).mixins.push(...rest);
  }
  return of;
});

/** The methods that tie one object to another, on `Object`, `util` or lodash. */
const LINKING = words('assign extend defaults merge create inherits setPrototypeOf');

export const ancestryOf = (owner: Path): Ancestry => ancestriesIn(programOf(owner))(owner);

/** Whether `owner` is an object that `Object.assign` copies into another. */
export function isMergedElsewhere(owner: Path): boolean {
  const variable = owner.key === 'init' && owner.parentPath ? bindingOf(owner.parentPath.get('id')) : undefined;
  return (variable?.references ?? [owner]).some(
    (use) => use.key !== 0 && calleeName(callTaking(use)) === 'Object.assign',
  );
}
