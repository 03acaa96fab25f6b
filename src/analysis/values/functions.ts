// Which functions an expression may stand for.
import { programOf } from '../../syntax/bindings.js';
import { perList, perPath } from '../../syntax/memo.js';
import { NameIndex } from '../../syntax/name-index.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { bindingOf } from '../../syntax/scopes.js';
import { calleeOf, callOf, type FunctionPath, isCall, isMember, keyName, memberOn } from '../../syntax/shapes.js';
import { linkMethod } from '../chains.js';
import { hostOf } from '../control-flow.js';
import { isPrivate } from '../function-shapes.js';
import { COLLECTION } from '../libraries/built-ins.js';
import { usually } from '../names/usual.js';
import { projectContextOf } from '../project-context.js';
import { definedValue, sameNameDefinitions } from './definitions.js';
import { externalNameOf, isForeign } from './externals.js';
import { lookUp, nameReadBy, objectsOf, originsOf, specifierAt } from './origins.js';
import { isConstructed } from './owners.js';

/** The project's functions that the code shows `path` may be. Enough to show that something may happen. */
export const functionsOf = (path: Path): FunctionPath[] => originsOf(path).filter((origin) => origin.is('Function'));

/** The function that `path` always is. */
export function functionOf(path: Path): FunctionPath | undefined {
  const [only, second] = originsOf(path);
  return !second && only?.is('Function') ? only : undefined;
}

/** `fn`, for `callbackify(fn)`. */
export const callbackifiedBy = (origin: Path): Path | undefined =>
  isCall(origin) && externalNameOf(calleeOf(origin)) === 'util:.callbackify' ? origin.child('arguments') : undefined;

/** Whether `read` takes a property of an object that may be any of the project's. */
export function isByName(read: Path): boolean {
  if (nameReadBy(read) === undefined || !originsOf(read).includes(read)) return false;
  const specifier = specifierAt(read);
  if (specifier !== undefined) return !projectContextOf(read).isPackage(specifier);
  const call = callOf(read);
  const isUsual =
    !!call &&
    usually('listMethod', nameReadBy(read)) &&
    !givesAwaited(call) &&
    lookUp(read).definitions.length === 0 &&
    !COLLECTION.visits.has(nameReadBy(read) ?? '');
  return !isUsual && !objectsOf(read).every(isForeign);
}

/** Whether the result of `call` is awaited, returned, or called on. */
const givesAwaited = (call: Path): boolean =>
  t.isAwaitExpression(call.parent) || linkMethod(callOf(memberOn(call) ?? call)?.node ?? call.parent) !== undefined;

/** The definitions that `path` may stand for by their name alone. Each list is shared by all who ask. */
export const sameNameListsOf = (path: Path): (readonly Path[])[] =>
  originsOf(path).flatMap((origin) => (isByName(origin) ? sameNameDefinitions(origin, nameReadBy(origin) ?? '') : []));

/** The functions that `path` may be, by the code or by a method's name. */
export const possibleFunctionsOf = (path: Path): FunctionPath[] => [
  ...functionsOf(path),
  ...sameNameListsOf(path).flatMap((list) => list.map(definedValue).flatMap(functionsOf)),
];

/** Whether `callee` is a method that a subclass outside the project may replace. */
export function isOverridable(callee: Path): boolean {
  const isOwn = isMember(callee) && originsOf(callee.get('object')).some((origin) => origin.is('ThisExpression'));
  return (
    isOwn &&
    projectContextOf(callee).isOpen &&
    lookUp(callee).definitions.some(
      (definition) =>
        !isPrivate(definition) &&
        definition.parentPath?.is('ClassBody') &&
        isHandedOut(definition.parentPath.parentPath),
    )
  );
}

function isHandedOut(declaration: Path | undefined): boolean {
  const binding =
    declaration?.is('ClassDeclaration') && !t.isExportDeclaration(declaration.parent)
      ? bindingOf(declaration.get('id'))
      : undefined;
  return !binding || binding.references.some(({ key }) => key !== 'callee' && key !== 'object');
}

/** TypeScript's `declare function` for the name `path`. */
export function declaredFunction(path: Path): Path | undefined {
  return t.isIdentifier(path.node) && !bindingOf(path)
    ? signaturesIn(programOf(path))
        .get(path.node.name)
        .find((one) => one.is('TSDeclareFunction'))
    : undefined;
}

export const signaturesIn = perPath(
  (program: Path): NameIndex =>
    new NameIndex(program, 'bare', ({ node }) =>
      node.type === 'TSMethodSignature' ? keyName(node) : node.type === 'TSDeclareFunction' ? node.id?.name : undefined,
    ),
);

/** Whether `definition` is an assignment in a function other than a constructor, which may run at any time. */
export function isSetLater(definition: Path): boolean {
  const host = isMember(definition) ? hostOf(definition) : undefined;
  return !!host && !t.isClassMethod(host.node, { kind: 'constructor' }) && !isConstructed(host);
}

const hasLaterWrite = perList((definitions) => definitions.some(isSetLater));

/** Whether the project assigns to the property that `read` takes, so that it may be another value after a wait. */
export function mayBeReassigned(read: Path): boolean {
  const name = nameReadBy(read);
  if (name === undefined) return false;
  const { definitions, isOpen } = lookUp(read);
  const isChanged = (definition: Path): boolean =>
    isMember(definition)
      ? isSetLater(definition) || (definitions.length > 1 && !hostOf(definition))
      : bindingOf(definition)?.constant === false;
  return (
    definitions.some(isChanged) ||
    (isOpen && !objectsOf(read).every(isForeign) && sameNameDefinitions(read, name).some(hasLaterWrite))
  );
}
