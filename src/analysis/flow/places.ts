// Where a value goes from a variable, a function's name, a property, an object or a module.
import { hasDynamicScope, programOf, usesGlobal } from '../../syntax/bindings.js';
import { perPath } from '../../syntax/memo.js';
import { mentionsIn } from '../../syntax/mentions.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { bindingOf } from '../../syntax/scopes.js';
import {
  alternativesOf,
  calleeName,
  child,
  isCall,
  isComputedMember,
  isMember,
  isWithin,
  propertyName,
} from '../../syntax/shapes.js';
import { isDecorated, isPrivate } from '../function-shapes.js';
import { exportedName, exportsOf, exportsOfBinding, specifierLoadedBy } from '../modules/exports.js';
import { mayMean } from '../names/cautions.js';
import { projectContextOf } from '../project-context.js';
import { membersIn, picksIn, projectIndex, spelledReadsIn, stringsIn } from '../values/by-name.js';
import { ANYONE, definedValue, groupOf } from '../values/definitions.js';
import { isComponentBase, isForeign, isQuietBase } from '../values/externals.js';
import { functionsOf } from '../values/functions.js';
import { lineageOf, lookUp, nameReadBy, objectsOf, originsOf, specifierAt } from '../values/origins.js';
import { ancestryOf, instancesOf, isInstanceOwner, ownerOfDefinition } from '../values/owners.js';
import { promiseOf } from './calls.js';
import { Moves, type Basis } from './moves.js';

export function fromFunction(fn: Path, moves: Moves): void {
  if (t.isClassMethod(fn.node, { kind: 'constructor' })) return moves.step('function', fn.parentPath?.parentPath);
  if (t.isMethod(fn.node)) return moves.step('property', fn);
  const id = child(fn, 'id');
  if (id) moves.step('target', id);
  if (!t.isDeclaration(fn.node) || (!id && t.isExportDefaultDeclaration(fn.parent))) moves.step('value', fn);
}

export function fromVariable(name: Path, moves: Moves): void {
  const binding = bindingOf(name);
  if (!binding) return moves.use('lost', name);
  const { scope, identifier, path: declaration } = binding;
  const reads = binding.references.filter(
    ({ node, parent }) => !t.isExportDeclaration(node) && !t.isExportSpecifier(parent) && !t.isTSType(parent),
  );
  const exported = exportsOfBinding(binding);
  for (const read of reads) moves.step('value', read);
  for (const [, definition] of exported) moves.step('property', definition);
  const isTopLevel = scope.path.is('Program');
  const isInMarkup =
    isTopLevel &&
    scope.path.node.extra?.embedded === true &&
    (exported.length > 0 || projectContextOf(name).markupHas(identifier.name));
  if (isInMarkup || (hasDynamicScope(scope.path) && !isTopLevel)) moves.use('lost', name);
  const globals = isTopLevel ? readsOfGlobal(scope.path, identifier.name, moves) : 0;
  // A function that nothing else uses is there for code out of sight.
  const isUnused = exported.length + globals === 0 && reads.every((read) => isWithin(read, declaration));
  if (isUnused && binding.kind !== 'local' && binding.kind !== 'param')
    moves.use(
      moves.wrappers === '' && !declaration.is('Function') && !child(declaration, 'init')?.is('Function')
        ? 'dropped'
        : 'published',
      name,
    );
}

/** The top-level names of a plain script are globals, which other scripts and pages can use. */
function readsOfGlobal(program: Path, name: string, moves: Moves): number {
  if (
    !t.isProgram(program.node, { sourceType: 'script' }) ||
    ['require', 'module', 'exports'].some((word) => usesGlobal(program, word))
  )
    return 0;
  const { programs, hiddenBy } = projectContextOf(program).mentioning(name, 'any');
  const reads = programs.flatMap((other) =>
    mentionsIn(other)
      .get(name)
      .filter((mention) => !bindingOf(mention)),
  );
  for (const read of reads) moves.step('value', read);
  if (hiddenBy !== undefined) moves.use('lost', program);
  return reads.length;
}

/** Each read of a property `name` below `root`. */
export const readsIn = (root: Path, name: string): Path[] => [
  ...membersIn(root)
    .get(name)
    .filter((member) => !t.isAssignmentExpression(member.parent, { operator: '=' }) || member.key !== 'left'),
  ...picksIn(root).get(name),
  ...spelledReadsIn(root, name),
];

/** The group of all the reads of a name, whatever their object. */
const EVERY_READ = '*';

/** By the identity of each owner whose definition they find, and as `ANYONE` where they may find any other. */
const readsNamed = projectIndex('reads', (program, name) =>
  readsIn(program, name).flatMap((read) => {
    const { definitions, isOpen } = lookUp(read);
    const specifier = specifierAt(read);
    const isByName =
      isOpen &&
      !(specifier === undefined ? objectsOf(read).every(isForeign) : projectContextOf(read).isPackage(specifier));
    const groups = new Set([
      EVERY_READ,
      ...definitions.map(groupOf).filter((group) => group !== ANYONE),
      ...(isByName ? [ANYONE] : []),
    ]);
    return [...groups].map((group) => [group, read] as const);
  }),
);

export function fromReads(reads: readonly Path[], moves: Moves): void {
  for (const read of reads)
    if (read.is('ExportSpecifier')) moves.step('property', read);
    else if (t.isModuleSpecifier(read.node)) moves.step('target', read.get('local'));
    else if (t.isObjectPattern(read.parent)) moves.step('target', read.get('value'));
    else moves.step('value', read);
}

/** `isContained` says that an owner goes nowhere that its properties could not be traced from. */
export function fromProperty(definition: Path, moves: Moves, isContained: (owner: Path) => boolean): void {
  const name =
    isMember(definition) || t.isMethod(definition.node) || t.isProperty(definition.node)
      ? propertyName(definition.node)
      : exportedName(definition);
  const [group, owner] = [groupOf(definition), ownerOfDefinition(definition)];
  const isInMarkup =
    programOf(definition).node.extra?.embedded === true && projectContextOf(definition).markupHas(name ?? '');
  if (name === undefined || isInMarkup || isDecorated(definition) || group === ANYONE) moves.use('lost', definition);
  if (name === undefined) return;
  if (owner?.is('Program') && name === 'default') fromDefaultExport(owner, moves);
  const { own, shared, isPartial } = readsNamed(definition, name);
  const isMethod = functionsOf(definedValue(definition)).length > 0 || !!owner?.is('Program');
  const follow = (key: string, basis: Basis): void => {
    for (const reads of [own.get(key), shared.get(key)])
      if (basis === 'code' || isMethod) moves.step('reads', reads, moves.wrappers, basis);
      else moves.guess('reads', reads, definition);
  };
  if (group === ANYONE) follow(EVERY_READ, 'name');
  else follow(group, 'code');
  if (owner && group !== ANYONE && !isContained(owner)) follow(ANYONE, 'name');
  if (isPartial) moves.use('lost', definition);
  // With no read at all, it is there for code out of sight.
  if (moves.steps.length + moves.uses.length === 0 && !isCalledByName(definition)) moves.use('published', definition);
  if (owner && !isPrivate(definition)) moves.use('held', owner);
  else if (owner && ancestryOf(owner).selves.some((self) => isComputedMember(self.parentPath ?? self)))
    moves.use('lost', definition);
}

/** Whether `definition` exports a variable that its own file calls. */
function isCalledByName(definition: Path): boolean {
  const binding = bindingOf(alternativesOf(definedValue(definition))[0] ?? definition);
  return !!binding && binding.references.some((use) => use.key === 'callee' && !isWithin(use, binding.path));
}

function fromDefaultExport(program: Path, moves: Moves): void {
  for (const { load, basis } of loadsOf(program))
    if (nameReadBy(load) === 'default') moves.step('reads', [load], moves.wrappers, basis);
}

/** For an owner, as the `O` around a value. */
export function fromObject(owner: Path, moves: Moves): void {
  if (owner.is('Program')) return moves.step('module', owner, 'O');
  const { selves, bases } = ancestryOf(owner);
  const maker = isInstanceOwner(owner) ? owner.parentPath : undefined;
  for (const self of selves) moves.step('value', self, 'O');
  if (!maker) return moves.step(owner.is('Function') || owner.is('Class') ? 'function' : 'value', owner, 'O');
  // A framework makes the instances of a component, and hands them out only as refs.
  if (!bases.some(isComponentBase)) moves.step('function', maker, 'OF');
  const hasUnknownBase = bases.some(
    (base) => originsOf(base).some((origin) => !instancesOf(origin)) && !isQuietBase(base),
  );
  if (hasUnknownBase || child(maker, 'implements') || isDecorated(maker)) moves.use('lost', maker);
  // The methods that it inherits see it as their `this`.
  for (const part of lineageOf(owner))
    for (const self of part && part !== owner && !part.is('Program') ? ancestryOf(part).selves : [])
      moves.step('value', self, 'O');
}

/** For what a module is as a whole: its `module.exports`, or the object of its exports. */
export function fromModule(program: Path, moves: Moves): void {
  const projectContext = projectContextOf(program);
  const isCommonJs = exportsOf(program).named.size === 0;
  if (projectContext.importers().hiddenBy !== undefined || projectContext.computedLoad !== undefined)
    moves.use('lost', program);
  if (projectContext.isImportable || (moves.outer !== 'O' && loadsOf(program).length === 0))
    moves.use('published', program);
  for (const { load, basis } of loadsOf(program)) {
    if (load.is('ExportAllDeclaration')) moves.step('module', programOf(load), moves.wrappers, basis);
    else if (load.is('ExportNamespaceSpecifier')) moves.step('property', load, moves.wrappers, basis);
    else if (load.is('ImportNamespaceSpecifier')) moves.step('target', load.get('local'), moves.wrappers, basis);
    else if (nameReadBy(load) === 'default' && isCommonJs) moves.step('reads', [load], moves.wrappers, basis);
    else if (isCall(load))
      moves.step(
        'value',
        load,
        specifierLoadedBy(load, 'import') === undefined ? moves.wrappers : promiseOf(moves.wrappers),
        basis,
      );
    else if (!t.isModuleSpecifier(load.node)) moves.use('lost', load);
    // An import that may lead here finds its export by name.
    else if (basis === 'name' && moves.outer === 'O') moves.use('tested', load);
  }
  if (isCommonJs && moves.outer === 'O')
    for (const self of mentionsIn(program)
      .get('exports')
      .filter((name) => !bindingOf(name) && name.key !== 'left'))
      moves.step('value', self);
}

interface Load {
  readonly load: Path;
  readonly basis: Basis;
}

/** The specifiers, calls and `export *` that load `program`, or that may. */
const loadsOf = perPath((program: Path): readonly Load[] =>
  projectContextOf(program)
    .importers()
    .all.flatMap(({ program: importer, specifier, isSure }) =>
      stringsIn(importer)
        .get(specifier)
        .flatMap(({ key, parentPath: parent }) => {
          if (key === 'source' && parent) return parent.is('ExportAllDeclaration') ? parent : parent.list('specifiers');
          return parent?.is('TSExternalModuleReference') ||
            (key === 0 && parent && isCall(parent) && !mayMean('mock', calleeName(parent)))
            ? parent
            : [];
        })
        .map((load): Load => ({ load, basis: isSure ? 'code' : 'name' })),
    ),
);
