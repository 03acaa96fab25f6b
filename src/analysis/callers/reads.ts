// The places that read a property or load a module.
import { globalName, programOf } from '../../syntax/bindings.js';
import { perPath } from '../../syntax/memo.js';
import { NameIndex } from '../../syntax/name-index.js';
import * as t from '../../syntax/nodes.js';
import {
  calledName,
  calleeName,
  calleeOf,
  callTaking,
  child,
  children,
  dottedName,
  isCall,
  isComputedMember,
  keyName,
  memberOn,
  propertyName,
  searchNear,
  valueAssignedTo,
  type Path,
} from '../../syntax/shapes.js';
import { usesThis } from '../function-shapes.js';
import { INSPECTING_CALLS, MOCK_CALLS, STUB_METHODS } from '../libraries/tables.js';
import { nameOfExport, specifierLoadedBy } from '../modules/exports.js';
import { programsWith, surroundingsOf } from '../surroundings.js';
import { definitionOf, definitionsIn, lineageOf, ownerOf } from '../values/definitions.js';
import { isForeign, likelyFunctionOf, membersIn } from '../values/functions.js';
import { libraryAt } from '../values/origins.js';
import { isSameCode, stringsIn } from '../values/rivals.js';
import { after, isIdle, lostAt, useLike, valueAt, type Use } from './use.js';

const patternsIn = perPath(
  (root: Path): NameIndex =>
    new NameIndex(root, 'bare', ({ node, parent }) =>
      parent?.node.type === 'ObjectPattern' ? propertyName(node) : undefined,
    ),
);

const isWrite = (member: Path): boolean =>
  member.key === 'left' && t.isAssignmentExpression(member.parent, { operator: '=' });

/** Each read of a property `name` below `root`, with the object that it is read from if that is written there. */
export function readsOf(root: Path, name: string): { path: Path; object: Path | undefined }[] {
  const members = membersIn(root)
    .get(name)
    .filter((member) => !isWrite(member))
    .map((path) => ({ path, object: child(path, 'object') }));
  const picks = patternsIn(root)
    .get(name)
    .map((property) => {
      const declarator = property.parentPath?.parentPath;
      return {
        path: child(property, 'value') ?? property,
        object: declarator?.is('VariableDeclarator') ? child(declarator, 'init') : undefined,
      };
    });
  return [...members, ...picks];
}

/** What the read of a property from `object` has to do with `owner`. */
function relationTo(owner: Path | undefined, object: Path | undefined, name: string): 'same' | 'other' | 'unknown' {
  const found = object && ownerOf(object);
  if (!found || !owner) return object && isForeign(object) ? 'other' : 'unknown';
  const lineage = lineageOf(found);
  const holder = lineage.find((part) => definitionsIn(part, name).length > 0);
  if (holder && isSameCode(holder, owner)) return 'same';
  // A base class calls the methods of its subclasses, but `super` never leads to one.
  if (lineageOf(owner).some((part) => isSameCode(part, found))) return object.is('Super') ? 'other' : 'same';
  const isOverridden = holder?.is('ClassBody') && definitionsIn(holder, name).some(({ node }) => t.isMethod(node));
  const depth = lineage.findIndex((part) => isSameCode(part, owner));
  if (depth >= 0) return isOverridden && lineage.indexOf(holder) < depth ? 'other' : 'unknown';
  return holder && !holder.is('BlockStatement') ? 'other' : 'unknown';
}

/** The reads in `owner`'s own file that visibly are of its property `name`. */
export const ownReads = (owner: Path, name: string): Use[] =>
  readsOf(programOf(owner), name).flatMap(({ path, object }) =>
    relationTo(owner, object, name) === 'same' ? valueAt(path) : [],
  );

/** Every read in the project that may be of `definition`, the property `name` of `owner`. */
export function readsByName(definition: Path, name: string, owner: Path | undefined): Use[] {
  const { programs, hiddenBy } = programsWith(definition, name, 'reads');
  const uses: Use[] = [];
  for (const program of programs) {
    for (const { path, object } of readsOf(program, name)) {
      const relation = relationTo(owner, object, name);
      if (relation !== 'other') uses.push(valueAt(path, relation === 'same' ? 0 : 1));
    }
    // `const method = 'save'; object[method]()`
    for (const string of stringsIn(program).get(name))
      if (string.key !== 'property' && string.key !== 'key' && mayBeKey(string)) uses.push(lostAt(string));
  }
  return hiddenBy === undefined ? uses : [...uses, lostAt(definition)];
}

/** Whether `string`, or the function that it is passed to, is in a file that calls a method by a computed name. */
function mayBeKey(string: Path): boolean {
  const call = callTaking(string);
  return [string, (call && likelyFunctionOf(calleeOf(call))) ?? string].map(programOf).some(hasComputedCall);
}

const hasComputedCall = perPath((program: Path): boolean =>
  ['](', ']?.('].some(
    (word) =>
      searchNear(
        program,
        word,
        ({ node }) =>
          'callee' in node &&
          t.isMemberExpression(node.callee, { computed: true }) &&
          !t.isLiteral(node.callee.property),
      ).length > 0,
  ),
);

/** What `use`, a use of an object or a module, does with its property `name`. `merged` is for one that another object takes over. */
export function pick(use: Use, name: string): Use[] | 'merged' {
  const { kind, path } = use;
  const { node } = path;
  const lost = after(use, lostAt(path));
  if (kind !== 'value') return kind === 'relay' ? [] : [lost];
  const read = (reader: Path, doubts = 0): Use => after(useLike(use, kind, path, false), valueAt(reader, doubts));
  const member = memberOn(path);
  if (member) {
    // A method that is added through a parameter reaches the others by its `this`.
    const added = valueAssignedTo(member);
    if (isWrite(member)) return added?.is('Function') && usesThis(added) && !ownerOf(path) ? 'merged' : [];
    return isComputedMember(member)
      ? [read(member, 1), after(use, lostAt(member))]
      : propertyName(member.node) === name
        ? [read(member)]
        : [];
  }
  if (t.isObjectPattern(node))
    return children(path).flatMap((part) => {
      if (!part.inList) return [];
      const key = propertyName(part.node);
      return key === undefined ? lost : key === name ? read(child(part, 'value') ?? part) : [];
    });
  if (t.isImportSpecifier(node)) return nameOfExport(node.imported) === name ? [read(path)] : [];
  if (t.isImportDefaultSpecifier(node)) return name === 'default' ? [read(path)] : [];
  if (t.isExportSpecifier(node)) return node.local.name === name ? [read(path)] : [];
  const call = callTaking(path);
  if (
    path.key === 'superClass' ||
    (call && (globalName(calleeOf(call)) === 'Object.assign' || isQuietBase(calleeOf(call))))
  )
    return 'merged';
  const isLookedAt =
    call &&
    (INSPECTING_CALLS.test(globalName(calleeOf(call)) ?? dottedName(calleeOf(call)) ?? '') ||
      STUB_METHODS.has(calledName(call) ?? ''));
  const isHarmless =
    isLookedAt || isIdle(use) || path.key === 'callee' || t.isBinaryExpression(path.parent) || t.isJSXIdentifier(node);
  return isHarmless ? [] : [lost];
}

/** Whether `base` is a library's class or factory that calls none of the user's methods but those of its life cycle. */
export function isQuietBase(base: Path): boolean {
  const value = definitionOf(base);
  const names = [base, value].map((path) => dottedName(path)?.split('.').at(-1) ?? keyName(path.node));
  if (/^(Error|EventTarget|HTMLElement|Map|Set|Array)$/.test(globalName(value) ?? '')) return true;
  return libraryAt(value)?.bases?.some((known) => names.includes(known)) ?? false;
}

/** Where the files that load `program` get hold of it: an expression, a variable, a specifier, or `export *`. */
export function loadsOf(program: Path): Use[] {
  const surroundings = surroundingsOf(program);
  const { all, hiddenBy } = surroundings.importers();
  const isOpen = surroundings.isImportable || hiddenBy !== undefined || surroundings.computedLoad === 'likely';
  const loads = all.flatMap(({ program: importer, specifier, isSure }) =>
    stringsIn(importer)
      .get(specifier)
      .flatMap((string) => loadAt(string).map((use) => ({ ...use, doubts: use.doubts + Number(!isSure) }))),
  );
  return isOpen ? [...loads, lostAt(program)] : loads;
}

function loadAt(string: Path): Use[] {
  const parent = string.parentPath;
  if (!parent) return [];
  if (string.key === 'source')
    return t.isExportAllDeclaration(parent.node)
      ? [valueAt(parent)]
      : children(parent).flatMap((part) => (part.listKey === 'specifiers' ? valueAt(part) : []));
  if (t.isTSExternalModuleReference(parent.node)) return [lostAt(parent)];
  if (string.key !== 0 || !isCall(parent) || MOCK_CALLS.has(calleeName(parent))) return [];
  if (specifierLoadedBy(parent, 'import') === undefined)
    return [valueAt(parent, Number(calleeName(parent) !== 'require'))];
  return [parent.parentPath?.is('AwaitExpression') ? valueAt(parent.parentPath) : lostAt(parent)];
}
