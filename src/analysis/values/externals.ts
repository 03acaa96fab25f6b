// Values that are the platform's or a package's own, and not made by the project.
import { isBuiltin } from 'node:module';
import { programOf } from '../../syntax/bindings.js';
import { recursivePerPath } from '../../syntax/memo.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { bindingOf } from '../../syntax/scopes.js';
import { argumentsOf, calledName, calleeOf, callTaking, dottedName, isCall, receiverOf } from '../../syntax/shapes.js';
import { parameterOf } from '../function-shapes.js';
import { GLOBALS, isBuiltIn, PAGE_OBJECTS } from '../libraries/built-ins.js';
import { type Library, LIBRARY_COPY, libraryCalled, libraryNamed } from '../libraries/known.js';
import { projectContextOf } from '../project-context.js';
import { membersIn } from './by-name.js';
import { isWritten } from './definitions.js';
import { isNothing, nameReadBy, objectsOf, originsOf, specifierAt } from './origins.js';

/** `JSON.parse` for a global, and `fs:.promises.readFile` for a part of a module. Nothing if the value may be anything else. */
export const externalNameOf = recursivePerPath(
  () => undefined,
  (path: Path): string | undefined => {
    const [name, ...others] = originsOf(path).map(nameOfOrigin);
    return others.every((other) => other === name) ? name : undefined;
  },
);

function nameOfOrigin(origin: Path): string | undefined {
  if (origin.is('Identifier') || origin.is('JSXIdentifier'))
    return bindingOf(origin) || isDefinedGlobal(origin) ? undefined : origin.node.name;
  const copied = isCall(origin) && calledName(origin) === LIBRARY_COPY ? receiverOf(origin) : undefined;
  if (copied) return externalNameOf(copied);
  const [specifier, property] = [specifierAt(origin), nameReadBy(origin)];
  if (specifier !== undefined) {
    if (!projectContextOf(origin).isPackage(specifier)) return undefined;
    return `${specifier.replace(/^node:(?!test)/, '')}:${property === undefined || property === 'default' ? '' : `.${property}`}`;
  }
  const [object, second] = property === undefined ? [] : objectsOf(origin);
  const owner = object && !second && object !== origin ? externalNameOf(object) : undefined;
  return owner && (isGlobalObject(owner) ? property : `${owner}.${property}`);
}

export const isGlobalObject = (name: string | undefined): boolean =>
  name === 'window' || name === 'globalThis' || name === 'global' || name === 'self';

/** `globalThis.name = …`, in the same file. */
const isDefinedGlobal = (name: Path): boolean =>
  membersIn(programOf(name))
    .get(dottedName(name) ?? '')
    .some((member) => isWritten(member) && isGlobalObject(dottedName(member.get('object'))));

/** The package or Node module in an external name. */
export const moduleIn = (name: string | undefined): string | undefined =>
  name?.includes(':') ? name.slice(0, name.lastIndexOf(':')) : undefined;

export const isNodeFunction = (name: string | undefined): boolean => isBuiltin(moduleIn(name) ?? '');

/** The library that `path` is a part of. */
export function libraryAt(path: Path): Library | undefined {
  const name = externalNameOf(path);
  const module = moduleIn(name);
  return module === undefined ? libraryCalled(name?.split('.')[0] ?? '') : libraryNamed(module);
}

/** Whether `object` is certainly none of the project's objects: a literal, a built-in, or a part of a package. */
export const isForeign = (object: Path): boolean =>
  originsOf(object).every((origin) => {
    if (t.isLiteral(origin.node) || origin.is('ArrayExpression') || isNothing(origin) || isGivenByNode(origin))
      return true;
    const name = externalNameOf(origin.is('NewExpression') ? origin.get('callee') : origin);
    return (
      name !== undefined &&
      (name.includes(':') ||
        PAGE_OBJECTS.has(name) ||
        (GLOBALS.has(name.split('.')[0] ?? '') &&
          !isGlobalObject(name) &&
          name !== 'arguments' &&
          name !== 'Proxy' &&
          !name.startsWith('module')))
    );
  });

/** A parameter of the callback of a function of `fs`. */
function isGivenByNode(origin: Path): boolean {
  const fn = parameterOf(bindingOf(origin))?.fn;
  const call = fn && callTaking(fn);
  return !!call && argumentsOf(call).at(-1) === fn && /^fs:/.test(externalNameOf(calleeOf(call)) ?? '');
}

/** Whether `base` is a class or factory that calls none of the user's methods but those of its life cycle. */
export function isQuietBase(base: Path): boolean {
  const name = externalNameOf(base);
  return isBuiltIn('isQuietBase', name) || isComponentBase(base);
}

export const isComponentBase = (base: Path): boolean =>
  libraryAt(base)?.bases?.includes(/\.(\w+)$/.exec(externalNameOf(base)?.replace(/^.*:/, '') ?? '')?.[1] ?? '') ??
  false;
