// What a value is derived from: its sources, and on through the objects that it is read from and the arguments that it came as.
import { importedModules, programOf } from '../syntax/bindings.js';
import { perPath } from '../syntax/memo.js';
import { Path } from '../syntax/path.js';
import { calleeOf, child, isCall, isComputedMember } from '../syntax/shapes.js';
import { headOf, linkMethod } from './chains.js';
import { resultsOf } from './control-flow.js';
import { passedFor } from './flow/callers.js';
import { libraryNamed, type Library } from './libraries/known.js';
import { closure, nearest, type Finding } from './reach.js';
import { projectContextOf } from './project-context.js';
import { definedValue, sameNameDefinitions } from './values/definitions.js';
import { libraryAt } from './values/externals.js';
import { isByName } from './values/functions.js';
import { nameReadBy, objectsOf, sourcesOf, specifierAt } from './values/origins.js';
import { ancestryOf, localOwnerOf } from './values/owners.js';

/** An expression, or the definitions that share a name. */
type Source = Path | readonly Path[];

function derivedFrom(source: Source, byName: boolean): readonly Source[] {
  if (!(source instanceof Path)) return source.map(definedValue);
  return sourcesOf(source).flatMap((other): readonly Source[] => (other === source ? behind(source, byName) : [other]));
}

function behind(origin: Path, byName: boolean): readonly Source[] {
  if (origin.is('Function')) return origin.node.async ? [] : resultsOf(origin);
  if (origin.is('Class')) return [child(origin, 'superClass') ?? []].flat();
  if (origin.is('Identifier')) return passedFor(origin);
  if (origin.is('NewExpression')) return [origin.get('callee')];
  if (isCall(origin)) return [linkMethod(origin.node) ? headOf(origin) : calleeOf(origin)];
  if (origin.is('ThisExpression'))
    return [localOwnerOf(origin) ?? []].flat().flatMap((owner) => ancestryOf(owner).bases);
  if (isComputedMember(origin)) return [origin.get('object')];
  if (origin.is('ObjectExpression') || nameReadBy(origin) === undefined) return [];
  return [
    ...objectsOf(origin),
    ...(byName && isByName(origin) ? sameNameDefinitions(origin, nameReadBy(origin) ?? '') : []),
  ];
}

/** Makes the question: which is the nearest code behind a value that `test` picks? `endsAt` says what hides all that is behind it. */
export function firstSource<F extends Finding>(
  basis: 'code' | 'name',
  test: (source: Path) => F | false | undefined,
  endsAt: (source: Path) => boolean = () => false,
): (value: Path) => F | undefined {
  return nearest<Source, F>(
    (source) => (source instanceof Path && endsAt(source) ? [] : derivedFrom(source, basis === 'name')),
    (source) => (source instanceof Path && test(source)) || undefined,
  );
}

export interface LibrarySource extends Finding {
  readonly library: Library;
}

/** Picks a source that is a part of a library which passes `test`. */
export const partOfLibrary =
  (test: (library: Library) => unknown) =>
  (path: Path): LibrarySource | undefined => {
    const library = path.is('Identifier') || specifierAt(path) !== undefined ? libraryAt(path) : undefined;
    return library && test(library) ? { path, library } : undefined;
  };

/** The known libraries that the project around `path` uses; for a lone text, those that it imports. */
export const librariesAround = (path: Path): readonly Library[] =>
  projectContextOf(path).libraries ?? importedLibraries(programOf(path));

export const importedLibraries = perPath((program: Path): Library[] =>
  [...importedModules(program)].flatMap((module) => libraryNamed(module) ?? []),
);

/** The expressions that `value` is derived from, nearest first, as far as the code shows. */
export const sourcesBehind = (value: Path): Path[] =>
  [...closure<Source>(value, (source) => derivedFrom(source, false))].filter((source) => source instanceof Path);
