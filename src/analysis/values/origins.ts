// Where a value comes from: backward through variables, imports, properties and the results of calls.
//
// An *origin* is code that makes a value: a function, a literal, a `new`, a module. Code whose value cannot be traced, such as a
// parameter or a package's result, is its own origin, and may then be anything.
import { globalName, mentionsOf, programOf } from '../../syntax/bindings.js';
import { perPath, recursivePerPath } from '../../syntax/memo.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { bindingOf } from '../../syntax/scopes.js';
import {
  alternativesOf,
  argumentsOf,
  calleeOf,
  child,
  children,
  isCall,
  isMember,
  isNullish,
  keyName,
  propertyName,
  type CallPath,
  type FunctionPath,
} from '../../syntax/shapes.js';
import { linkMethod } from '../chains.js';
import { bodyOf, mayReturnNothing, resultsOf } from '../control-flow.js';
import { mayBeRedefined, wrappedFunction } from '../function-shapes.js';
import { isBuiltIn } from '../libraries/built-ins.js';
import { exportsOf, isModuleExports, nameOfExport, specifierLoadedBy, specifierOf } from '../modules/exports.js';
import { isMocked } from '../modules/mocks.js';
import { projectContextOf } from '../project-context.js';
import { ANYONE, definedValue, groupOf, isGetter } from './definitions.js';
import { inheritanceBy, type Lookup } from './inheritance.js';

/** Beyond this many origins, an expression is its own. */
const MAX_ORIGINS = 40;

export const originsOf = recursivePerPath(
  (path: Path) => [path],
  (path: Path): readonly Path[] => {
    const origins = new Set<Path>();
    for (const source of sourcesOf(path))
      for (const origin of source === path ? [path] : originsOf(source)) origins.add(origin);
    return origins.size > MAX_ORIGINS ? [path] : [...origins];
  },
);

/** One step back. `path` is among its own sources if the value may also be made there, or come from out of sight. */
export function sourcesOf(path: Path): readonly Path[] {
  const { node } = path;
  const alternatives = isLogicalAssignment(path) ? children(path) : alternativesOf(path);
  if (alternatives[0] !== path) return alternatives;
  if (isModuleExports(path) || (t.isIdentifier(node, { name: 'exports' }) && !bindingOf(path)))
    return moduleValues(programOf(path));
  if (t.isIdentifier(node) || t.isJSXIdentifier(node)) return variableSources(path);
  if (t.isImportNamespaceSpecifier(node) || t.isExportNamespaceSpecifier(node)) return loaded(path) ?? [path];
  if (nameReadBy(path) !== undefined) return propertySources(path);
  if (t.isAwaitExpression(node)) return loaded(path) ?? [path];
  return isCall(path) ? (loaded(path) ?? callSources(path)) : [path];
}

const isLogicalAssignment = ({ node }: Path): boolean =>
  t.isAssignmentExpression(node) && ['||=', '&&=', '??='].includes(node.operator);

function variableSources(name: Path): readonly Path[] {
  const binding = bindingOf(name);
  // Every read goes by way of the declaration, so that n reads and m writes make n + m steps.
  if (binding?.identifier !== name.node) return [binding?.name ?? name];
  const written = binding.writes.flatMap((write) =>
    mentionsOf(binding, child(write, 'left') ?? child(write, 'id') ?? write),
  );
  return [...new Set([name, ...written])].flatMap(valuesFor);
}

/** What a name or pattern is given. A declarator with no value stands for `undefined`. */
function valuesFor(target: Path): Path[] {
  const { parentPath: parent = target, key } = target;
  const { node } = parent;
  if (key === 'id' && (t.isFunction(node) || t.isClass(node))) return [parent];
  if (key === 'id' && t.isVariableDeclarator(node))
    return [
      parent.parentPath?.key === 'left' || t.isVariableDeclaration(parent.parent, { declare: true })
        ? target
        : (child(parent, 'init') ?? parent),
    ];
  if (key === 'left' && t.isAssignmentPattern(node))
    return [parent.get('right'), ...valuesFor(parent).map((value) => (value === parent ? target : value))];
  if (key === 'left' && t.isAssignmentExpression(node))
    return [isLogicalAssignment(parent) ? parent.get('right') : parent];
  if (t.isUpdateExpression(node) || key === 'local' || (key === 'value' && nameReadBy(parent) !== undefined))
    return [parent];
  return [target];
}

/** What `require` gives for the module. */
const moduleValues = (program: Path): readonly Path[] =>
  exportsOf(program).wholes.length > 0 ? exportsOf(program).wholes : [program];

/** The module that `path` loads: a `require`, an awaited `import()`, or a part of an import or export declaration. */
export function specifierAt(path: Path): string | undefined {
  if (t.isModuleSpecifier(path.node)) return specifierOf(path.parentPath ?? path);
  return path.is('AwaitExpression')
    ? specifierLoadedBy(path.get('argument'), 'import')
    : specifierLoadedBy(path, 'require');
}

function loaded(path: Path): readonly Path[] | undefined {
  const specifier = specifierAt(path);
  const program = specifier === undefined ? undefined : projectContextOf(path).resolve(specifier);
  return (
    program && [
      ...moduleValues(program),
      ...(isMocked(specifier ?? '', path) || projectContextOf(path).isAmbiguous(specifier ?? '') ? [path] : []),
    ]
  );
}

function callSources(call: CallPath): readonly Path[] {
  const wrapped =
    wrappedFunction(call) ?? (isBuiltIn('handsBack', globalName(calleeOf(call))) ? argumentsOf(call)[0] : undefined);
  if (wrapped) return [wrapped];
  if (linkMethod(call.node)) return [call];
  const results = originsOf(invokedBy(call)).flatMap((origin) =>
    origin.is('Function') && !origin.node.async && !origin.node.generator ? bodyResults(origin) : call,
  );
  return call.is('OptionalCallExpression') ? [...results, call] : results;
}

/** What a function that is not async returns. Its body stands for `undefined`. */
const bodyResults = (fn: FunctionPath): Path[] => [...resultsOf(fn), ...(mayReturnNothing(fn) ? [bodyOf(fn)] : [])];

/** The function that `call` runs, also by `call` or `apply`, unless the object has a method of that name. */
export function invokedBy(call: CallPath): Path {
  const callee = calleeOf(call);
  const name = isMember(callee) ? keyName(callee.node) : undefined;
  const isIndirect =
    (name === 'call' || name === 'apply') &&
    findDefinitions(callee).definitions.every((definition) => groupOf(definition) === ANYONE);
  return isIndirect ? callee.get('object') : callee;
}

/** Whether `origin` is `undefined` or `null`. */
export const isNothing = (origin: Path): boolean =>
  isNullish(origin) || origin.is('VariableDeclarator') || origin.is('BlockStatement');

// Properties

/** The property that `read` takes: a member expression, a part of a pattern, or a specifier. */
export function nameReadBy(read: Path): string | undefined {
  const { node } = read;
  if (t.isImportDefaultSpecifier(node)) return 'default';
  if (t.isImportSpecifier(node)) return nameOfExport(node.imported);
  if (t.isExportSpecifier(node)) return node.local.name;
  if (node.type === 'JSXMemberExpression') return node.property.name;
  return isMember(read) || t.isObjectPattern(read.parent) ? propertyName(node) : undefined;
}

/** The expressions that `read` takes its property from. */
export function objectsOf(read: Path): readonly Path[] {
  if (t.isModuleSpecifier(read.node)) return loaded(read) ?? [];
  return t.isObjectPattern(read.parent) && read.parentPath ? valuesFor(read.parentPath) : [read.get('object')];
}

function propertySources(read: Path): readonly Path[] {
  if (isMember(read) && keyName(read.node) === 'prototype') return [read];
  const { definitions, isOpen } = findDefinitions(read);
  if (definitions.length === 0 && nameReadBy(read) === 'default' && t.isModuleSpecifier(read.node))
    return loaded(read) ?? [read];
  const values = definitions.flatMap((definition) =>
    isGetter(definition)
      ? bodyResults(definition)
      : mayBeRedefined(definition) || definition.is('StringLiteral')
        ? [definedValue(definition), read]
        : definedValue(definition),
  );
  return isOpen ? [...values, read] : values;
}

const inheritance = inheritanceBy(originsOf, isNothing);
export const { ownersOf, lineageOf } = inheritance;

/** The definitions that `read` may take its value from. */
export const lookUp = perPath(findDefinitions);

/** `originsOf` must see each question that it depends on, to notice a circle. So it asks this, which remembers nothing. */
function findDefinitions(read: Path): Lookup {
  const name = nameReadBy(read) ?? '';
  const objects = objectsOf(read);
  const definitions = new Set<Path>();
  let isOpen = objects.length === 0;
  for (const object of objects)
    for (const origin of object === read ? [read] : originsOf(object)) {
      if (isNothing(origin)) continue;
      const owners = origin === read ? [] : ownersOf(origin);
      isOpen ||= owners.length === 0;
      for (const owner of owners) {
        const found = owner ? inheritance.definitionsOf(owner, name, origin.is('ThisExpression')) : undefined;
        isOpen ||= !found || found.isOpen;
        found?.definitions.forEach((definition) => definitions.add(definition));
      }
    }
  return { definitions: [...definitions], isOpen: isOpen || definitions.size === 0 };
}
