// Follows a name, an import or a property to the code that defines it, in whichever file that is.
//
// An *owner* is what has properties: an object literal, a program for its exports, a class or function for its static members,
// and the body of either for its instances.
import { bindingOf, globalName, programOf, type Binding } from '../../syntax/bindings.js';
import { perPath, recursivePerPath } from '../../syntax/memo.js';
import * as t from '../../syntax/nodes.js';
import {
  alternativesOf,
  argumentsOf,
  calleeOf,
  callOf,
  child,
  children,
  isCall,
  isMember,
  isNullish,
  keyName,
  memberOn,
  propertyName,
  valueAssignedTo,
  withoutCasts,
  type Path,
} from '../../syntax/shapes.js';
import { resultsOf } from '../flow.js';
import { functionName, hasOwnThis, isSelfBinding } from '../function-shapes.js';
import {
  exportsOf,
  isModuleExports,
  nameOfExport,
  specifierLoadedBy,
  specifierOf,
  writesIn,
} from '../modules/exports.js';
import { surroundingsOf } from '../surroundings.js';

/** A property that was looked up on the way. Other code may replace it: see rivals.ts. */
export interface Lookup {
  readonly owner: Path;
  readonly name: string;
  readonly definition: Path;
  /** The object is known to be no instance of a subclass. */
  readonly isExact: boolean;
  /** The object also takes in one that is not in sight: `{ ...defaults, ...options }`. */
  readonly isMixed: boolean;
}

export interface Trace {
  readonly end: Path;
  readonly lookups: readonly Lookup[];
  readonly isExact?: boolean;
}

const at = (end: Path | undefined): Trace | undefined => end && { end, lookups: [] };

/** Goes on from where `first` ended. */
function continued(first: Trace | undefined, next: (end: Path) => Trace | undefined): Trace | undefined {
  const second = first && next(first.end);
  if (!second || first.lookups.length === 0) return second;
  return { end: second.end, lookups: [...first.lookups, ...second.lookups], isExact: second.isExact };
}

const traced = recursivePerPath(
  undefined,
  (path: Path): Trace | undefined => continued(stepFrom(path), (next) => traced(withoutCasts(next))) ?? at(path),
);

export const traceOf = (path: Path): Trace => traced(withoutCasts(path)) ?? { end: withoutCasts(path), lookups: [] };

/** The expression or declaration that `path` most likely stands for; `path` itself if the code does not show. */
export const definitionOf = (path: Path): Path => traceOf(path).end;

function stepFrom(path: Path): Trace | undefined {
  const { node } = path;
  if (t.isIdentifier(node) || t.isJSXIdentifier(node)) {
    const binding = bindingOf(path);
    if (!binding) return node.name === 'exports' ? at(moduleValue(programOf(path))) : undefined;
    return binding.constant && binding.kind !== 'param' ? declared(binding) : undefined;
  }
  if (isModuleExports(path)) return at(moduleValue(programOf(path)));
  if (isMember(path)) return propertyOf(path.get('object'), propertyName(node));
  if (t.isAssignmentExpression(node, { operator: '=' })) return at(child(path, 'right'));
  if (t.isExportSpecifier(node)) return imported(path, node.local.name);
  if (t.isExportNamespaceSpecifier(node)) return imported(path, undefined);
  const awaited = t.isAwaitExpression(node) ? child(path, 'argument') : undefined;
  const specifier = awaited ? specifierLoadedBy(awaited, 'import') : specifierLoadedBy(path, 'require');
  const program = specifier === undefined ? undefined : surroundingsOf(path).resolve(specifier);
  return at(program && moduleValue(program));
}

/** What `require` gives for the module. */
function moduleValue(program: Path): Path | undefined {
  const [whole, second] = exportsOf(program).wholes;
  return second ? undefined : (whole ?? program);
}

function declared({ path: declaration, identifier }: Binding): Trace | undefined {
  const { node } = declaration;
  if (t.isFunction(node) || t.isClass(node)) return at(declaration);
  if (t.isImportSpecifier(node)) return imported(declaration, nameOfExport(node.imported));
  if (t.isImportDefaultSpecifier(node)) return imported(declaration, 'default');
  if (t.isImportNamespaceSpecifier(node)) return imported(declaration, undefined);
  const value = t.isVariableDeclarator(node) ? child(declaration, 'init') : undefined;
  if (!value || !t.isVariableDeclarator(node)) return undefined;
  if (node.id === identifier) return at(value);
  const picked =
    t.isObjectPattern(node.id) && node.id.properties.find((other) => 'value' in other && other.value === identifier);
  return picked ? propertyOf(value, propertyName(picked)) : undefined;
}

/** What `specifier`, a part of an import or export declaration, takes from its module: `name`, or else all of it. */
function imported(specifier: Path, name: string | undefined): Trace | undefined {
  const program = surroundingsOf(specifier).resolve(specifierOf(specifier.parentPath ?? specifier) ?? '');
  const value = program && moduleValue(program);
  if (!program || !value || name === undefined) return at(value);
  const isCommonJs = exportsOf(program).named.size === 0;
  return propertyOf(value, name) ?? (name === 'default' && isCommonJs ? at(value) : undefined);
}

function propertyOf(object: Path, name: string | undefined): Trace | undefined {
  const trace = name === undefined ? undefined : ownerTrace(withoutCasts(object));
  if (!trace || name === undefined) return undefined;
  for (const owner of lineageOf(trace.end)) {
    const definition = definitionsIn(owner, name).find((other) => !isNullish(definedValue(other)));
    if (definition)
      return {
        end: definedValue(definition),
        lookups: [
          ...trace.lookups,
          {
            owner,
            name,
            definition,
            isExact: !!trace.isExact,
            isMixed: owner !== trace.end && spreadsUnknown(trace.end),
          },
        ],
      };
  }
  return undefined;
}

const spreadsUnknown = (object: Path): boolean =>
  object.is('ObjectExpression') &&
  children(object).some((part) => part.is('SpreadElement') && !ownerOf(part.get('argument')));

/** The value of a property's definition, which is a member of a class or literal, the target of an assignment, or an export. */
export const definedValue = (definition: Path): Path =>
  (t.isProperty(definition.node) ? child(definition, 'value') : valueAssignedTo(definition)) ?? definition;

export const isStatic = ({ node }: Path): boolean => 'static' in node && node.static === true;

/** The code in its own file that gives `owner` the property `name`. */
export function definitionsIn(owner: Path, name: string): Path[] {
  const container = owner.is('Class') ? child(owner, 'body') : owner;
  const members = owner.is('Program')
    ? [exportsOf(owner).named.get(name) ?? []].flat()
    : ((container &&
        membersOf(container)
          .get(name)
          ?.filter((member) => isStatic(member) === owner.is('Class'))) ??
      []);
  const writes = writesIn(programOf(owner))
    .get(name)
    .filter((target) => !isSelfBinding(definedValue(target)) && ownerOf(child(target, 'object') ?? target) === owner);
  return [...members, ...writes];
}

/** The last comes first, since it wins. A setter, or a field with no value, defines nothing to read. */
const membersOf = perPath((container: Path): Map<string | undefined, Path[]> => {
  const members = new Map<string | undefined, Path[]>();
  if (!container.is('ClassBody') && !container.is('ObjectExpression')) return members;
  for (const member of children(container)) {
    const { node } = member;
    if (t.isMethod(node) ? node.kind !== 'set' : t.isProperty(node) && node.value)
      members.set(propertyName(node), [member, ...(members.get(propertyName(node)) ?? [])]);
  }
  return members;
});

const MAX_LINEAGE = 200;

/** `owner`, then those that it gets properties from: base classes, spread objects and modules that it exports all of. */
export function lineageOf(owner: Path): Path[] {
  const lineage = new Set([owner]);
  for (const current of lineage) {
    if (lineage.size < MAX_LINEAGE) for (const source of sourcesOf(current)) lineage.add(source);
  }
  return [...lineage];
}

function sourcesOf(owner: Path): Path[] {
  if (owner.is('Program'))
    return exportsOf(owner).stars.flatMap((star) => surroundingsOf(owner).resolve(specifierOf(star) ?? '') ?? []);
  if (owner.is('ObjectExpression'))
    return children(owner)
      .flatMap((part) => (part.is('SpreadElement') && ownerOf(part.get('argument'))) || [])
      .reverse();
  const superclass = superclassOf(owner);
  const base = superclass && definitionOf(superclass);
  return !base?.is('Class') ? [] : owner.is('Class') ? [base] : [child(base, 'body') ?? base];
}

/** What stands after `extends`, for a class or its body. */
export const superclassOf = (owner: Path): Path | undefined =>
  (owner.is('ClassBody') ? owner.parentPath : owner)?.child('superClass');

export const ownerOf = (object: Path): Path | undefined => ownerTrace(withoutCasts(object))?.end;

const ownerTrace = recursivePerPath(undefined, (object: Path): Trace | undefined =>
  continued(traceOf(object), (value) => {
    const { node } = value;
    if (t.isObjectExpression(node) || t.isProgram(node) || t.isClass(node) || t.isFunction(node))
      return { end: value, lookups: [], isExact: true };
    if (t.isThisExpression(node)) return thisAt(value);
    // Reading from the other arm of `ok ? object : null` would throw.
    const [only, second] = t.isConditionalExpression(node)
      ? alternativesOf(value).filter((arm) => !isNullish(arm))
      : [];
    if (only && !second) return ownerTrace(only);
    if (t.isSuper(node))
      return continued(
        thisAt(value),
        (own) => [lineageOf(own)[1] ?? []].flat().map((end) => ({ end, lookups: [], isExact: true }))[0],
      );
    const maker = t.isNewExpression(node)
      ? child(value, 'callee')
      : keyName(node) === 'prototype' && child(value, 'object');
    if (maker)
      return continued(traceOf(maker), (made) => {
        const body = made.is('Class') || made.is('Function') ? child(made, 'body') : undefined;
        return body && { end: body, lookups: [], isExact: t.isNewExpression(node) };
      });
    if (!isCall(value)) return undefined;
    if (globalName(calleeOf(value)) === 'Object.freeze') return continued(at(argumentsOf(value)[0]), ownerTrace);
    return continued(traceOf(calleeOf(value)), (fn) => {
      const [only, second] = fn.is('Function') && !fn.node.async && !fn.node.generator ? resultsOf(fn) : [];
      return only && !second ? ownerTrace(withoutCasts(only)) : undefined;
    });
  }),
);

function thisAt(place: Path): Trace | undefined {
  const holder = place.findParent(
    ({ node, parent }) => (t.isFunction(node) && hasOwnThis(node)) || t.isClassBody(parent),
  );
  if (!holder) return undefined;
  const member = holder.key === 'value' ? holder.parentPath : holder;
  const container = member?.parentPath;
  if (member && container?.is('ClassBody'))
    return at(isStatic(member) || member.is('StaticBlock') ? container.parentPath : container);
  if (container?.is('ObjectExpression')) return at(container);
  const binder = memberOn(holder);
  const bound = binder && keyName(binder.node) === 'bind' ? callOf(binder) : undefined;
  const target = holder.key === 'right' && holder.parentPath ? child(holder.parentPath, 'left') : undefined;
  const object = bound ? argumentsOf(bound)[0] : target && !isModuleExports(target) && child(target, 'object');
  if (object) return ownerTrace(withoutCasts(object));
  return holder.is('Function') && /^[A-Z]/.test(functionName(holder) ?? '') ? at(child(holder, 'body')) : undefined;
}
