// The getters and setters that a read or an assignment may run.
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import {
  argumentsOf,
  calledName,
  callTaking,
  type FunctionPath,
  isMember,
  keyName,
  propertyName,
  valueAssignedTo,
} from '../../syntax/shapes.js';
import { declaredMembersIn, identityOf, inGroup, projectIndex, stringsIn } from './by-name.js';
import { ANYONE, isWritten } from './definitions.js';
import { externalNameOf, isForeign } from './externals.js';
import { functionsOf } from './functions.js';
import { lineageOf, originsOf, ownersOf } from './origins.js';
import { localOwnerOf, ownerOfDefinition } from './owners.js';

/** The accessors that may run when `member` is read or assigned to. */
export function accessorsAt(member: Path): FunctionPath[] {
  const name = isMember(member) ? propertyName(member.node) : undefined;
  const all = name === undefined ? [] : inGroup(accessorsNamed(member, name), ANYONE, member);
  if (all.length === 0 || isForeign(member.get('object'))) return [];
  const origins = originsOf(member.get('object'));
  const groupsIn = (owners: readonly (Path | undefined)[]): (string | undefined)[] =>
    owners.flatMap((owner) => (owner ? [...lineageOf(owner)] : [owner])).map((owner) => owner && identityOf(owner));
  const groups = groupsIn(origins.flatMap(ownersOf));
  // Through `this`, the object may be of a subclass.
  const selves = origins.flatMap((origin) => (origin.is('ThisExpression') ? ownersOf(origin) : []));
  const mayBelongTo = (owner: Path | undefined): boolean =>
    !owner ||
    groups.includes(undefined) ||
    groups.includes(identityOf(owner)) ||
    selves.some((self) => self && groupsIn([owner]).includes(identityOf(self)));
  return all
    .filter((accessor) => (kindOf(accessor) === 'get' ? !valueAssignedTo(member) : isWritten(member)))
    .filter((accessor) => mayBelongTo(ownerOf(accessor)))
    .flatMap((accessor) => (accessor.is('Function') ? [accessor] : functionsOf(accessor.get('value'))));
}

/** A proxy runs code for every property, and may answer with anything. */
export const mayBeProxy = (object: Path): boolean =>
  originsOf(object).some((origin) => origin.is('NewExpression') && externalNameOf(origin.get('callee')) === 'Proxy');

/** Each is a member: `get name() {}` of a class or literal, or the `get` of a descriptor. */
const accessorsNamed = projectIndex('accessor', (program, name) => {
  const descriptors = stringsIn(program)
    .get(name)
    .flatMap((string) => (string.key === 1 ? (definerArguments(string)[2] ?? []) : []))
    .flatMap(originsOf);
  return [
    ...declaredMembersIn(program).get(name).filter(isAccessorMethod),
    ...descriptors.flatMap((descriptor) => (descriptor.is('ObjectExpression') ? descriptor.list('properties') : [])),
  ]
    .filter((member) => kindOf(member) === 'get' || kindOf(member) === 'set')
    .map((member) => [ANYONE, member] as const);
});

const isAccessorMethod = ({ node }: Path): boolean => t.isMethod(node) && (node.kind === 'get' || node.kind === 'set');

const kindOf = (member: Path): string | undefined =>
  t.isMethod(member.node) && isAccessorMethod(member) ? member.node.kind : keyName(member.node);

/** The arguments of the `defineProperty(object, 'name', descriptor)` that takes `argument`. */
function definerArguments(argument: Path): readonly Path[] {
  const call = callTaking(argument);
  return call && calledName(call) === 'defineProperty' ? argumentsOf(call) : [];
}

function ownerOf(accessor: Path): Path | undefined {
  if (isAccessorMethod(accessor)) return ownerOfDefinition(accessor);
  const [object] = definerArguments(accessor.parentPath ?? accessor);
  return object && localOwnerOf(object);
}
