// Objects that the code shows may not be there. To read from one is an ordinary way to fail, and no mere slip.
import { bindingOf, programOf } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import type { Path } from '../../syntax/path.js';
import {
  calledName,
  calleeOf,
  callOf,
  dottedName,
  isCall,
  isComputedMember,
  isMember,
  isNullish,
  isWithin,
  rootOf,
  searchNear,
  spanOf,
  valueAssignedTo,
} from '../../syntax/shapes.js';
import { ancestorsInHost, hostOf, isCaught } from '../control-flow.js';
import { passedFor } from '../flow/callers.js';
import { mayMean } from '../names/cautions.js';
import { definedValue, ownDefinitions } from '../values/definitions.js';
import { externalNameOf, libraryAt, moduleIn } from '../values/externals.js';
import { isSetLater } from '../values/functions.js';
import { lookUp, nameReadBy, objectsOf, originsOf } from '../values/origins.js';
import { ancestryOf } from '../values/owners.js';

/** `null`, a field that is deleted, or one that a caller's or a default's object literal lacks. */
function isAbsence(origin: Path): boolean {
  const name = nameReadBy(origin);
  if (name === undefined) return isNullish(origin) || t.isUnaryExpression(origin.node, { operator: 'delete' });
  const lacksIt = (object: Path): boolean =>
    object.is('ObjectExpression') &&
    !(name in Object.prototype) &&
    ancestryOf(object).mixins.length === 0 &&
    !ancestryOf(object).hasComputedWrites &&
    ownDefinitions(object, name).map(definedValue).every(isNullish);
  const objects = objectsOf(origin).flatMap(originsOf);
  const isParameter = (object: Path): boolean => bindingOf(object)?.kind === 'param';
  return objects.some(isParameter) && [...objects, ...objects.flatMap(passedFor).flatMap(originsOf)].some(lacksIt);
}

const isLookup = (origin: Path): boolean =>
  isComputedMember(origin) ||
  (isCall(origin) &&
    mayMean(origin.node.arguments.length > 0 ? 'lookup' : 'removal', calledName(origin)) &&
    !libraryAt(rootOf(origin)) &&
    !moduleIn(externalNameOf(calleeOf(origin))));

const mayBeEmpty = (value: Path): boolean => originsOf(value).some((origin) => isAbsence(origin) || isLookup(origin));

/** A field that no constructor sets, or only some runs of one. */
function isSetAtTimes(field: Path): boolean {
  const definitions = isMember(field) ? lookUp(field).definitions : [];
  const isConditional = ({ key }: Path): boolean => key === 'consequent' || key === 'alternate';
  const [only, second] = definitions.filter((definition) => !isSetLater(definition));
  return only ? !second && isMember(only) && ancestorsInHost(only).some(isConditional) : definitions.length > 0;
}

/** A clean-up inside `try` may come before its object was ever set. */
function isCleanedUpEarly(object: Path): boolean {
  const call = callOf(object.parentPath ?? object);
  if (!call || !mayMean('cleanUp', calledName(call)) || !isCaught(call)) return false;
  return originsOf(object).some((origin) => origin.is('VariableDeclarator'));
}

/** The other places in its function that have the same name as `object`. */
function repeatsOf(object: Path): Path[] {
  const [name, host] = [dottedName(object), hostOf(object)];
  const last = name?.split('.').at(-1);
  const alike = last ? searchNear(host ?? programOf(object), last, ({ node }) => node.type === object.type) : [];
  return alike.filter((other) => other !== object && dottedName(other) === name && hostOf(other) === host);
}

/** `object?.name` */
const isOptionalNearby = (object: Path): boolean =>
  object.script.tree.offsetsOf(`${dottedName(object)}?`).length > 0 &&
  repeatsOf(object).some(
    ({ key, parent }) => key === 'object' && t.isOptionalMemberExpression(parent, { optional: true }),
  );

/** Whether its function tests or sets `object` before it gets there. */
function isLookedAfter(object: Path): boolean {
  // A `catch` or `finally` also runs if its block was left early.
  const mayBePassedOver = (other: Path): boolean =>
    !!other.find(
      (block) => block.key === 'block' && !isWithin(object, block) && isWithin(object, block.parentPath ?? block),
    );
  const looksAfter = (other: Path): boolean =>
    spanOf(other).start < spanOf(object).start &&
    other.key !== 'id' &&
    !(
      t.isOptionalMemberExpression(other.parent) &&
      !other.find(({ key, parent }) => key === 'test' || t.isLogicalExpression(parent, { operator: '&&' }))
    ) &&
    !mayBePassedOver(other) &&
    ![valueAssignedTo(other) ?? []].flat().some(mayBeEmpty);
  return repeatsOf(object).some(looksAfter);
}

export const mayBeMissing = (object: Path): boolean =>
  (mayBeEmpty(object) || isOptionalNearby(object) || isSetAtTimes(object) || isCleanedUpEarly(object)) &&
  !isLookedAfter(object);

/** Whether the code shows that `object` is at times not there at all, and not only that it was looked up. */
export const isSeenMissing = (object: Path): boolean => originsOf(object).some(isAbsence) && !isLookedAfter(object);
