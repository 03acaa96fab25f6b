// Which function an expression stands for.
import { isBuiltin } from 'node:module';
import { bindingOf, moduleOf, programOf } from '../../syntax/bindings.js';
import { perPath } from '../../syntax/memo.js';
import { NameIndex } from '../../syntax/name-index.js';
import * as t from '../../syntax/nodes.js';
import {
  child,
  dottedName,
  isMember,
  keyName,
  propertyName,
  rootOf,
  valueAssignedTo,
  type FunctionPath,
  type MemberPath,
  type Path,
} from '../../syntax/shapes.js';
import { isPrivate, wrappedFunction } from '../function-shapes.js';
import { packageOf } from '../libraries/known.js';
import { BUILT_INS } from '../libraries/tables.js';
import { specifierLoadedBy, writesIn } from '../modules/exports.js';
import { programsWith, surroundingsOf } from '../surroundings.js';
import { definedValue, definitionOf, lineageOf, ownerOf, traceOf, type Lookup } from './definitions.js';
import { isAssignedAgain, isUnrivalled, overridesIn } from './rivals.js';

const MAX_WRAPPERS = 5;

function traceFunction(path: Path): { fn: FunctionPath; lookups: readonly Lookup[] } | undefined {
  const lookups: Lookup[] = [];
  for (let value: Path | undefined = path, count = 0; value && count < MAX_WRAPPERS; count++) {
    const { end, lookups: more } = traceOf(value);
    lookups.push(...more);
    if (end.is('Function')) return isGetter(end) ? undefined : { fn: end, lookups };
    value = wrappedFunction(end);
  }
  return undefined;
}

const isGetter = ({ node }: Path): boolean => t.isMethod(node) && node.kind === 'get';

/** The function that `path` evaluates to, if the project shows it and nothing there may replace it. */
export function functionOf(path: Path): FunctionPath | undefined {
  const found = traceFunction(path);
  return found?.lookups.every(isUnrivalled) ? found.fn : undefined;
}

/** The function that `path` evaluates to unless something replaces it. Enough to show that something may happen. */
export const likelyFunctionOf = (path: Path): FunctionPath | undefined => traceFunction(path)?.fn;

/** The accessor that runs when `member` is read. */
export function getterOf(member: Path): FunctionPath | undefined {
  const definition = definitionOf(member);
  return definition.is('Function') && isGetter(definition) ? definition : undefined;
}

/** The accessor that runs when `member` is assigned to. */
export function setterOf(member: MemberPath): FunctionPath | undefined {
  const [owner, name] = [ownerOf(member.get('object')), propertyName(member.node)];
  const holders = owner && name !== undefined ? lineageOf(owner) : [];
  return holders
    .flatMap((holder) =>
      methodsIn(programOf(holder))
        .get(name ?? '')
        .filter(({ parentPath }) => parentPath === holder || parentPath?.parentPath === holder),
    )
    .find((method): method is FunctionPath => t.isMethod(method.node) && method.node.kind === 'set');
}

/** Whether `callee` is a method that a subclass outside the project may replace. */
export function isOverridable(callee: Path): boolean {
  const lookup = isMember(callee) ? traceOf(callee).lookups.at(-1) : undefined;
  const declaration = lookup?.owner.is('ClassBody') ? lookup.owner.parentPath : undefined;
  if (!lookup || !declaration || lookup.isExact || isPrivate(lookup.definition) || !surroundingsOf(declaration).isOpen)
    return false;
  const binding =
    t.isClassDeclaration(declaration.node) && !t.isExportDeclaration(declaration.parent)
      ? bindingOf(child(declaration, 'id') ?? declaration)
      : undefined;
  return (
    !binding ||
    binding.references.some(({ key, parent }) => !(key === 'callee' && t.isNewExpression(parent)) && key !== 'object')
  );
}

/** The project's methods that a call of `callee`, a member of an object that is not in sight, may reach by its name. */
export function namesakesOf(callee: Path): FunctionPath[] {
  const name = isMember(callee) ? keyName(callee.node) : undefined;
  if (name === undefined || !isMember(callee) || ownerOf(callee.get('object')) || isForeign(callee.get('object')))
    return [];
  return methodsNamed(name, callee);
}

/** For `this.name`, which is the class's `method`: the methods of subclasses that take its place. */
export function overridesOf(callee: Path, method: FunctionPath): FunctionPath[] {
  const [name, body] = [keyName(callee.node), method.parentPath];
  if (name === undefined || !body?.is('ClassBody') || !child(callee, 'object')?.is('ThisExpression')) return [];
  return overridesIn(body, name).flatMap((definition) => likelyFunctionOf(definedValue(definition)) ?? []);
}

/** The functions that the project around `place` gives to a property `name` of any object. */
export const methodsNamed = (name: string, place: Path): FunctionPath[] =>
  programsWith(place, name, 'defines').programs.flatMap((program) =>
    definitionsNamed(program, name).flatMap((value) => likelyFunctionOf(value) ?? []),
  );

/** The values that `program` gives to a property `name` of any object. */
export const definitionsNamed = (program: Path, name: string): Path[] =>
  [...methodsIn(program).get(name), ...writesIn(program).get(name)].map(definedValue);

/** Whether the project assigns to a property on the way to `path`, so that it may be another value after a wait. */
export const mayBeReassigned = (path: Path): boolean => traceOf(path).lookups.some(isAssignedAgain);

const methodsIn = perPath(
  (program: Path): NameIndex =>
    new NameIndex(program, 'bare', ({ node, parent }) =>
      (t.isMethod(node) || t.isProperty(node)) && parent?.node.type !== 'ObjectPattern' ? keyName(node) : undefined,
    ),
);

/** Whether `object` is visibly none of the project's own: a literal, a built-in or a part of a library. */
export function isForeign(object: Path): boolean {
  const value = definitionOf(object);
  const made = value.is('NewExpression') ? child(value, 'callee') : undefined;
  if (t.isLiteral(value.node) || t.isArrayExpression(value.node)) return true;
  const named = made ?? value;
  const root = rootOf(named);
  if (
    !bindingOf(root) &&
    BUILT_INS.has(dottedName(root) ?? '') &&
    !/^(module|exports|globalThis|arguments)$/.test(dottedName(root) ?? '')
  )
    return dottedName(named) !== undefined;
  const module = dottedName(named) === undefined ? specifierLoadedBy(named, 'require') : moduleOf(named);
  return (
    module !== undefined &&
    (isBuiltin(module) || surroundingsOf(named).dependsOn(packageOf(module))) &&
    !surroundingsOf(named).resolve(module)
  );
}

/** TypeScript's `declare function` for the name `path`. */
export function declaredFunction(path: Path): Path | undefined {
  return t.isIdentifier(path.node) && !bindingOf(path)
    ? declaredFunctionsIn(programOf(path)).get(path.node.name)[0]
    : undefined;
}

const declaredFunctionsIn = perPath(
  (program: Path): NameIndex =>
    new NameIndex(program, 'bare', ({ node }) => (node.type === 'TSDeclareFunction' ? node.id?.name : undefined)),
);

/** The member expressions below `root`, by property name. */
export const membersIn = perPath(
  (root: Path): NameIndex =>
    new NameIndex(root, 'member', ({ node }) =>
      node.type === 'MemberExpression' || node.type === 'OptionalMemberExpression' ? propertyName(node) : undefined,
    ),
);

/** The places in its file that name the same property of the same object as `member`. */
export function sameMembers(member: Path): Path[] {
  const name = dottedName(member);
  const root = rootOf(member);
  const home = bindingOf(root)?.scope.path ?? root.findParent(({ node }) => t.isClassBody(node)) ?? programOf(member);
  return name === undefined
    ? []
    : membersIn(home)
        .get(keyName(member.node) ?? '')
        .filter((other) => dottedName(other) === name && bindingOf(rootOf(other)) === bindingOf(root));
}

/** What this file assigns to the property that `member` reads. */
export const valuesAssignedTo = (member: Path): Path[] =>
  sameMembers(member).flatMap((other) => valueAssignedTo(other) ?? []);
