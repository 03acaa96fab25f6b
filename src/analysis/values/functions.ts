// Which function an expression stands for, and what that function is like.
import * as t from '@babel/types';
import { bindingOf, programOf, referencesOf, resolved, variableName, type Binding } from '../../syntax/bindings.js';
import {
  calledName,
  child,
  children,
  dottedName,
  isCall,
  isMember,
  keyName,
  perPath,
  receiverOf,
  search,
  type FunctionPath,
  type Path,
} from '../../syntax/shapes.js';
import { NameIndex } from '../../syntax/walk.js';

/** The function that `path` evaluates to, when this file shows it. */
export function functionOf(path: Path, seen = new Set<Path>()): FunctionPath | undefined {
  const value = resolved(path);
  if (seen.has(value)) return undefined;
  seen.add(value);
  if (value.isFunction()) return value;
  const binding = bindingOf(value);
  if (binding)
    return binding.constant && binding.kind !== 'param' && binding.path.isFunction() ? binding.path : undefined;
  const inner = isMember(value) ? memberValue(value) : isCall(value) ? wrappedFunction(value) : undefined;
  return inner && functionOf(inner, seen);
}

/** TypeScript's `declare function` for the name `path`. */
export function declaredFunction(path: Path): Path | undefined {
  return t.isIdentifier(path.node) && !bindingOf(path)
    ? declaredFunctionsIn(programOf(path)).get(path.node.name)[0]
    : undefined;
}

const declaredFunctionsIn = perPath(
  (program: Path): NameIndex =>
    new NameIndex(program, ({ node }) => (node.type === 'TSDeclareFunction' ? node.id?.name : undefined)),
);

/** `f` in `f.bind(…)` and `useCallback(f)`. */
export function wrappedFunction(call: Path): Path | undefined {
  if (!isCall(call)) return undefined;
  return calledName(call) === 'bind'
    ? receiverOf(call)
    : calledName(call) === 'useCallback'
      ? call.get('arguments')[0]
      : undefined;
}

const hasOwnThis = (node: t.Node): boolean =>
  (t.isFunction(node) && !t.isArrowFunctionExpression(node)) || t.isClassBody(node);

interface Owner {
  /** A class body or an object literal. */
  readonly container: Path;
  readonly isStatic: boolean;
}

function ownerOf(object: Path): Owner | undefined {
  const value = resolved(object);
  if (t.isObjectExpression(value.node)) return { container: value, isStatic: false };
  if (t.isThisExpression(value.node)) {
    const holder = value.find(
      (path) => (hasOwnThis(path.node) && t.isFunction(path.node)) || t.isClassBody(path.parent),
    );
    const member = holder && t.isObjectProperty(holder.parent) ? holder.parentPath : holder;
    const container = member?.parentPath;
    if (!member || !container || !(t.isClassBody(container.node) || t.isObjectExpression(container.node)))
      return undefined;
    return { container, isStatic: isStatic(member) };
  }
  const constructed = t.isNewExpression(value.node) ? child(value, 'callee') : undefined;
  const binding = bindingOf(constructed ?? value);
  const container = binding?.constant && t.isClass(binding.path.node) ? child(binding.path, 'body') : undefined;
  return container && { container, isStatic: !constructed };
}

/** A decorator may replace the member with anything. */
export const isDecorated = ({ node }: Path): boolean => 'decorators' in node && (node.decorators?.length ?? 0) > 0;
const isStatic = ({ node }: Path): boolean => 'static' in node && node.static === true;

/** The member expressions below `root`, by property name. */
export const membersIn = perPath(
  (root: Path): NameIndex =>
    new NameIndex(root, ({ node }) =>
      node.type === 'MemberExpression' || node.type === 'OptionalMemberExpression' ? keyName(node) : undefined,
    ),
);

const definitionsIn = perPath(
  (container: Path): Map<string, Path> =>
    new Map(children(container).map((member) => [`${isStatic(member)} ${keyName(member.node)}`, member])),
);

const subclassBodiesIn = perPath((program: Path): Path[] =>
  search(
    program,
    ({ node, parent }) => node.type === 'ClassBody' && t.isClass(parent?.node) && parent.node.superClass != null,
  ),
);

/** `container`, then the bodies of the classes in this file that it inherits from. */
function lineageOf(container: Path): Path[] {
  const lineage = [container];
  for (let current = container; current.parentPath && t.isClass(current.parent);) {
    const declaration = bindingOf(child(current.parentPath, 'superClass') ?? current)?.path;
    const body = declaration && t.isClass(declaration.node) ? child(declaration, 'body') : undefined;
    if (!body || lineage.includes(body)) break;
    lineage.push((current = body));
  }
  return lineage;
}

/** The places that name the same property of the same object as `member`. */
export function sameMembers(member: Path): Path[] {
  const object = child(member, 'object');
  const home = object && (bindingOf(object)?.scope.path ?? ownerOf(object)?.container);
  const name = dottedName(member);
  return home && name
    ? membersIn(home)
        .get(keyName(member.node) ?? '')
        .filter((other) => dottedName(other) === name)
    : [];
}

/** What this file assigns to the property that `member` reads. */
export function valuesAssignedTo(member: Path): Path[] {
  return sameMembers(member).flatMap(
    ({ key, parentPath }) =>
      (key === 'left' && parentPath && t.isAssignmentExpression(parentPath.node) && child(parentPath, 'right')) || [],
  );
}

/** `this.save = this.save.bind(this)` */
export function isSelfBinding(value: Path): boolean {
  const wrapped = wrappedFunction(value);
  const target = value.parentPath && child(value.parentPath, 'left');
  return wrapped !== undefined && target != null && dottedName(wrapped) === dottedName(target);
}

/** The method or initial value that `member` reads, if nothing in this file replaces it. */
function memberValue(member: Path): Path | undefined {
  const object = child(member, 'object');
  const owner = object && ownerOf(object);
  const key = `${owner?.isStatic} ${keyName(member.node) ?? ''}`;
  const definition =
    owner &&
    lineageOf(owner.container)
      .map((container) => definitionsIn(container).get(key))
      .find((found) => found !== undefined);
  const isOverridden =
    owner &&
    t.isThisExpression(object.node) &&
    subclassBodiesIn(programOf(member)).some(
      (body) => lineageOf(body).indexOf(owner.container) > 0 && definitionsIn(body).has(key),
    );
  if (!definition || isOverridden || isDecorated(definition) || !valuesAssignedTo(member).every(isSelfBinding))
    return undefined;
  if (t.isMethod(definition.node)) return definition.node.kind === 'method' ? definition : undefined;
  return child(definition, 'value');
}

/** Whether `callee` is a method that a subclass in another file may replace. */
export function isOverridable(callee: Path): boolean {
  const object = isMember(callee) ? resolved(callee.get('object')) : undefined;
  const owner = object && t.isThisExpression(object.node) ? ownerOf(object)?.container.parentPath : undefined;
  const definition = memberValue(callee);
  if (
    !owner ||
    !definition ||
    !t.isClass(owner.node) ||
    isPrivate(t.isClassBody(definition.parent) ? definition : (definition.parentPath ?? definition))
  )
    return false;
  const binding =
    t.isClassDeclaration(owner.node) && !t.isExportDeclaration(owner.parent)
      ? bindingOf(child(owner, 'id') ?? owner)
      : undefined;
  return (
    !binding ||
    referencesOf(binding).some(
      ({ key, parent }) => !(key === 'callee' && t.isNewExpression(parent)) && key !== 'object',
    )
  );
}

export const isPrivate = ({ node }: Path): boolean =>
  !!keyName(node)?.startsWith('#') || ('accessibility' in node && node.accessibility === 'private');

/** The nodes that pass `test` in the parts of `fn` that see its own `this` and `arguments`. */
const inContextOf = (fn: FunctionPath, test: (node: t.Node) => boolean): Path[] =>
  t.isArrowFunctionExpression(fn.node)
    ? []
    : search(
        fn,
        ({ node }) => test(node),
        ({ node }) => node === fn.node || !hasOwnThis(node),
      );

export const usesThis = (fn: FunctionPath): boolean =>
  inContextOf(fn, (node) => t.isThisExpression(node) || t.isJSXIdentifier(node, { name: 'this' })).length > 0;

export const usesArguments = (fn: FunctionPath): boolean =>
  inContextOf(
    fn,
    (node) => t.isIdentifier(node, { name: 'arguments' }) || (t.isMetaProperty(node) && node.meta.name === 'new'),
  ).some((path) => t.isMetaProperty(path.node) || variableName(path) !== undefined);

/** The parameters of `fn`, without TypeScript's `this`. */
export const parametersOf = (fn: FunctionPath): Path[] =>
  children(fn).filter(({ node, listKey }) => listKey === 'params' && !t.isIdentifier(node, { name: 'this' }));

export const parameterNames = (fn: FunctionPath): string[] =>
  parametersOf(fn).map(({ node }) => (t.isIdentifier(node) ? node.name : ''));

/** The function that has `binding` as a plain parameter, and its position there. */
export function parameterOf(binding: Binding | undefined): { fn: FunctionPath; index: number } | undefined {
  const fn = binding?.scope.path;
  if (binding?.kind !== 'param' || !binding.constant || !fn?.isFunction()) return undefined;
  const index = parameterNames(fn).indexOf(binding.identifier.name);
  return index < 0 ? undefined : { fn, index };
}

/** The name that `fn` is declared, assigned or listed under. */
export function functionName(fn: FunctionPath): string | undefined {
  const { node, parent } = fn;
  if (t.isMethod(node)) return keyName(node);
  const holder = t.isVariableDeclarator(parent) ? parent.id : t.isAssignmentExpression(parent) ? parent.left : parent;
  const own = 'id' in node ? node.id?.name : undefined;
  return t.isIdentifier(holder)
    ? holder.name
    : (own ?? (t.isProperty(holder) || t.isMemberExpression(holder) ? keyName(holder) : undefined));
}
