// Where a value comes from, through constants, imports and the functions that return it.
import { bindingOf, globalName, importedModules, moduleOf, programOf, type Binding } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import {
  alternativesOf,
  calleeOf,
  child,
  dottedName,
  isCall,
  isMember,
  rootOf,
  spineOf,
  type Path,
} from '../../syntax/shapes.js';
import { resultsOf } from '../flow.js';
import { libraryCalled, libraryNamed, type Library } from '../libraries/known.js';
import { specifierOf } from '../modules/exports.js';
import { surroundingsOf } from '../surroundings.js';
import { definitionOf, superclassOf } from './definitions.js';
import { getterOf, likelyFunctionOf } from './functions.js';

const MAX_ORIGINS = 40;

/** `path`, and the expressions that the project shows it to be derived from, nearest first. */
export function originsOf(path: Path): Path[] {
  const origins = new Set([path]);
  for (const origin of origins) {
    if (origins.size < MAX_ORIGINS) for (const source of derivedFrom(origin)) origins.add(source);
  }
  return [...origins];
}

function derivedFrom(origin: Path): readonly Path[] {
  const alternatives = alternativesOf(origin);
  if (alternatives[0] !== origin) return alternatives;
  if (origin.is('Class')) return [superclassOf(origin) ?? []].flat();
  for (const step of spineOf(origin)) {
    const fn = isCall(step) ? likelyFunctionOf(calleeOf(step)) : isMember(step) ? getterOf(step) : undefined;
    if (fn) return fn.node.async ? [] : resultsOf(fn);
    const definition = definitionOf(step);
    if (definition !== step) return [definition];
    const binding = bindingOf(step);
    if (binding) return assignedValues(binding) ?? [];
  }
  return [];
}

/** Everything that a variable is ever set to, if all of it is in sight. */
export function assignedValues(binding: Binding): Path[] | undefined {
  const { node, parentPath } = binding.path;
  if (t.isFunction(node) || t.isClass(node)) return binding.constant ? [] : undefined;
  if (!t.isVariableDeclarator(node) || !t.isIdentifier(node.id) || parentPath?.key === 'left') return undefined;
  const writes = binding.writes;
  const isPlainWrite = ({ node: write }: Path): boolean =>
    t.isUpdateExpression(write) || (t.isAssignmentExpression(write) && t.isIdentifier(write.left));
  return writes.every(isPlainWrite) ? [...writes, child(binding.path, 'init') ?? []].flat() : undefined;
}

/** The library that the root of `path` itself is imported from, or is the global of. */
export function libraryAt(path: Path): Library | undefined {
  const module = t.isExportSpecifier(path.node) && path.parentPath ? specifierOf(path.parentPath) : moduleOf(path);
  return module === undefined ? libraryCalled(globalName(rootOf(path)) ?? '') : libraryNamed(module);
}

/** The nearest origin of `path` that is in a library which passes `test`. */
export function libraryOrigin(path: Path, test: (library: Library) => unknown): Path | undefined {
  return originsOf(path).find((origin) => {
    const library = libraryAt(origin);
    return library !== undefined && test(library);
  });
}

/**
 * The libraries passing `test` that `callee` may belong to. If the code does not show where its object comes from,
 * those are the ones that the file imports, or failing that, the ones that the project uses.
 */
export function librariesBehind(callee: Path, test: (library: Library) => unknown): Library[] {
  const origin = libraryOrigin(callee, test);
  const passing = (libraries: readonly (Library | undefined)[]): Library[] =>
    libraries.filter((library): library is Library => library !== undefined && !!test(library));
  const shown = passing([origin ? libraryAt(origin) : libraryCalled(dottedName(rootOf(callee)) ?? '')]);
  if (shown.length > 0 || likelyFunctionOf(callee)) return shown;
  const imported = passing([...importedModules(programOf(callee))].map(libraryNamed));
  return imported.length > 0 ? imported : passing(dependenciesAt(callee));
}

export const dependenciesAt = (path: Path): readonly Library[] => surroundingsOf(path).libraries ?? [];
