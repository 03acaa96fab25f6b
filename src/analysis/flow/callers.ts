// Who calls a function, and with what.
import { perPath } from '../../syntax/memo.js';
import { Path } from '../../syntax/path.js';
import { bindingOf } from '../../syntax/scopes.js';
import { calledName, calleeOf, type FunctionPath, isCall, isComputedMember } from '../../syntax/shapes.js';
import { linkMethod } from '../chains.js';
import { parameterOf } from '../function-shapes.js';
import { COLLECTION } from '../libraries/built-ins.js';
import { projectContextOf } from '../project-context.js';
import { isSpelledOut } from '../values/by-name.js';
import { functionsOf } from '../values/functions.js';
import { invokedBy, specifierAt } from '../values/origins.js';
import { allUses, firstUse, firstUseOfOwner, functionNode, POSSIBLE, SURE } from './graph.js';
import type { Use } from './moves.js';

/** The places that get `fn` itself, by the code. */
export const sureUsesOf = perPath((fn: Path): readonly Use[] =>
  allUses(functionNode(fn), SURE).filter(({ wrappers }) => wrappers === ''),
);

/** What the callers that the code shows pass for `value`, if that is a parameter. */
export function passedFor(value: Path): Path[] {
  const parameter = parameterOf(bindingOf(value));
  if (!parameter) return [];
  return sureUsesOf(parameter.fn).flatMap(
    ({ kind, path }) => (kind === 'called' && argumentAt(path, parameter.index)) || [],
  );
}

/** The argument that `call` gives the parameter at `index`, if the code shows. */
export function argumentAt(call: Path, index: number): Path | undefined {
  const isIndirect = isCall(call) && invokedBy(call) !== calleeOf(call);
  const given = call.list('arguments').slice(Number(isIndirect), Number(isIndirect) + index + 1);
  return given.some((one) => one.is('SpreadElement')) || (isIndirect && calledName(call) === 'apply')
    ? undefined
    : given[index];
}

/** Whether `use` takes an object, with its methods, out of sight. */
const takesAway = (use: Use): Use | false => ['handed', 'lost'].includes(use.kind) && use;

const escapeOfOwner = firstUseOfOwner(takesAway);
const publicationOfOwner = firstUseOfOwner((use) => use.kind === 'published' && use);

/** For a use that `holds` a value in an object: the way in which that object leaves, if it does. Any other use stands for itself. */
export const throughOwner = (use: Use): Use | undefined =>
  use.kind === 'held' ? (escapeOfOwner(use.path) ?? publicationOfOwner(use.path)) : use;

/**
 * Whether `origin` is a value that arrives from out of sight: from a table by a computed name, out of a list, or from a
 * test's stub. Whatever has gone out of sight may come back there.
 */
export function isFromOutOfSight(origin: Path): boolean {
  if (isComputedMember(origin)) return !isSpelledOut(origin);
  if (origin.is('StringLiteral')) return origin.key === 1;
  if (origin.is('Identifier')) return bindingOf(origin) !== undefined && bindingOf(origin)?.kind !== 'param';
  if (!isCall(origin) || linkMethod(origin.node) || functionsOf(invokedBy(origin)).length > 0) return false;
  if (calledName(origin) !== 'require') return COLLECTION.takesOne.has(calledName(origin) ?? '');
  // A module of the project is its own origin only where something may stand in for it.
  const specifier = specifierAt(origin);
  return specifier === undefined || projectContextOf(origin).resolve(specifier) !== undefined;
}

const firstOtherUse = firstUse(POSSIBLE, (use) => use.kind !== 'called' && use.kind !== 'tested' && throughOwner(use));

/** All the calls of `fn`, if it is used in no other way. */
export const allCallsOf = (fn: FunctionPath): Path[] | undefined =>
  firstOtherUse(functionNode(fn))
    ? undefined
    : allUses(functionNode(fn), POSSIBLE).flatMap(({ kind, path }) => (kind === 'called' ? path : []));

/** What is passed for the parameter `value`, if all callers are known and each passes something. */
export function allPassedFor(value: Path): Path[] | undefined {
  const parameter = parameterOf(bindingOf(value));
  const given = parameter && allCallsOf(parameter.fn)?.map((call) => argumentAt(call, parameter.index));
  return given?.every((one) => one !== undefined) ? given : undefined;
}
