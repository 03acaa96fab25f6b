// Shapes of syntax that every other question builds on.
import * as t from './nodes.js';
import { Path, pathOf } from './path.js';
import { walk, walkNear, type Trail } from './walk.js';

export type { Path };
export type FunctionPath = Path<t.Function>;
export type CallPath = Path<t.CallExpression | t.OptionalCallExpression>;
export type MemberPath = Path<t.MemberExpression | t.OptionalMemberExpression>;

/** Offsets into the source text; `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export function spanOf(item: Path | t.Node): Span {
  const node = item instanceof Path ? item.node : item;
  return { start: node.start ?? 0, end: node.end ?? 0 };
}

export const encloses = (outer: Span, inner: Span): boolean => outer.start <= inner.start && inner.end <= outer.end;
/** The least span that holds both. */
export const hull = (a: Span, b: Span): Span => ({ start: Math.min(a.start, b.start), end: Math.max(a.end, b.end) });
export const isWithin = (inner: Path, outer: Path): boolean =>
  inner.script === outer.script && encloses(spanOf(outer), spanOf(inner));

export const isCall = (path: Path): path is CallPath =>
  path.type === 'CallExpression' || path.type === 'OptionalCallExpression';
export const isMember = (path: Path): path is MemberPath =>
  path.type === 'MemberExpression' || path.type === 'OptionalMemberExpression';

/** The child at `key`, or the first of them. */
export const child = (path: Path, key: string): Path | undefined => path.child(key);

export const children = (path: Path): Path[] => path.children();

/** The paths of `root` and the nodes below it that pass `test`, in source order. `enters` decides which nodes to look inside. */
export function search(root: Path, test: (trail: Trail) => boolean, enters?: (trail: Trail) => boolean): Path[] {
  const found: Path[] = [];
  walk(root.node, (trail) => {
    if (test(trail)) found.push(pathOf(trail, root));
    return enters?.(trail);
  });
  return found;
}

/** What runs as part of `root`, as far as it passes `test`: nested functions are listed but not entered. */
export const ownCode = (root: Path, test: (node: t.Node) => boolean = () => true): Path[] =>
  search(
    root,
    ({ node }) => test(node),
    ({ node }) => !t.isFunction(node),
  );

export const isCast = ({ type }: Path): boolean =>
  type === 'TSAsExpression' ||
  type === 'TSSatisfiesExpression' ||
  type === 'TSNonNullExpression' ||
  type === 'TSTypeAssertion' ||
  type === 'TypeCastExpression';

/** `(x as T)!` gives `x`. */
export function withoutCasts(path: Path): Path {
  const inner = isCast(path) && child(path, 'expression');
  return inner ? withoutCasts(inner) : path;
}

/** `x` gives `(x as T)!`. */
export const withCasts = (path: Path): Path =>
  path.parentPath && isCast(path.parentPath) ? withCasts(path.parentPath) : path;

/** The name in `a.name`, `a.#name` or `{ name: … }`. */
export function keyName(node: t.Node): string | undefined {
  if (node.type === 'MemberExpression') return node.computed ? undefined : nameIn(node.property);
  const key = keyOf(node);
  return !key || ('computed' in node && node.computed) ? undefined : nameIn(key);
}

const keyOf = (node: t.Node): t.Node | undefined =>
  node.type === 'MemberExpression' || 'property' in node ? node.property : 'key' in node ? node.key : undefined;

function nameIn(key: t.Node): string | undefined {
  if (key.type === 'Identifier') return key.name;
  return key.type === 'StringLiteral' ? key.value : key.type === 'PrivateName' ? `#${key.id.name}` : undefined;
}

/** `this.a.b` as text, if it consists of names only. */
export function dottedName(path: Path): string | undefined {
  const bare = withoutCasts(path);
  if (t.isIdentifier(bare.node)) return bare.node.name;
  if (t.isThisExpression(bare.node)) return 'this';
  if (!isMember(bare)) return undefined;
  const [object, key] = [dottedName(bare.get('object')), keyName(bare.node)];
  return object && key && `${object}.${key}`;
}

export const calleeOf = (call: CallPath): Path => withoutCasts(call.get('callee'));
export const argumentsOf = (call: CallPath): Path[] => call.list('arguments');

/** The last name of the callee: `save` in `save()` and `db.save()`. */
export function calledName(call: CallPath): string | undefined {
  const { node } = calleeOf(call);
  return t.isIdentifier(node) ? node.name : keyName(node);
}

/** `db.save` for `db.save()`; empty for anything else. */
export const calleeName = (call: Path | undefined): string =>
  (call && isCall(call) && dottedName(calleeOf(call))) || '';

/** `db` in `db.save()`. */
export function receiverOf(call: CallPath): Path | undefined {
  const callee = calleeOf(call);
  return isMember(callee) ? callee.get('object') : undefined;
}

/** Each step of `a.b(c).d`, from the whole expression down to `a`. */
export function spineOf(path: Path): Path[] {
  const spine: Path[] = [];
  for (let step: Path | undefined = path; step;) {
    const bare: Path = withoutCasts(step);
    spine.push(bare);
    step = isMember(bare)
      ? child(bare, 'object')
      : isCall(bare) || bare.type === 'NewExpression'
        ? child(bare, 'callee')
        : undefined;
  }
  return spine;
}

export const rootOf = (path: Path): Path => spineOf(path).at(-1) ?? path;

/** The call that has `path` as an argument. */
export function callTaking(path: Path): CallPath | undefined {
  const { parentPath, listKey } = withCasts(path);
  return listKey === 'arguments' && parentPath && isCall(parentPath) ? parentPath : undefined;
}

/** The call that has `path` as its callee. */
export function callOf(path: Path): CallPath | undefined {
  const { parentPath, key } = withCasts(path);
  return key === 'callee' && parentPath && isCall(parentPath) ? parentPath : undefined;
}

/** The member expression that reads from `path`. */
export function memberOn(path: Path): MemberPath | undefined {
  const { parentPath, key } = withCasts(path);
  return key === 'object' && parentPath && isMember(parentPath) ? parentPath : undefined;
}

/** The statements of a block, or the one statement that stands in its place. */
export function statementsOf(path: Path | undefined): Path[] {
  const statements = !path
    ? []
    : t.isBlockStatement(path.node)
      ? children(path).filter(({ listKey }) => listKey === 'body')
      : [path];
  return statements.filter((statement) => statement.type !== 'EmptyStatement');
}

export const isNullish = ({ node }: Path): boolean =>
  t.isNullLiteral(node) ||
  t.isIdentifier(node, { name: 'undefined' }) ||
  (t.isUnaryExpression(node, { operator: 'void' }) && t.isLiteral(node.argument));

/** The type in `name: Type` or, with `returnType`, in `(): Type`. */
export function annotationOf(path: Path, key: 'typeAnnotation' | 'returnType' = 'typeAnnotation'): Path | undefined {
  const annotation = child(path, key);
  return annotation && child(annotation, 'typeAnnotation');
}

/** `T` in `Promise<T>`. */
export function promisedType(type: Path | undefined): Path | undefined {
  const name = type && (child(type, 'typeName') ?? child(type, 'id'));
  const parameters = type && name && dottedName(name) === 'Promise' && child(type, 'typeParameters');
  return parameters ? children(parameters)[0] : undefined;
}

/** Like `keyName`, but also for `a['name']`. */
export function propertyName(node: t.Node): string | undefined {
  const key = keyOf(node);
  return key?.type === 'StringLiteral' ? key.value : key && keyName(node);
}

/** `a[key]`, whose name the code does not show. */
export const isComputedMember = (path: Path): boolean => isMember(path) && propertyName(path.node) === undefined;

/** The value that is assigned to `target` with `=`, `??=` or the like. */
export function valueAssignedTo(target: Path): Path | undefined {
  const { key, parentPath } = target;
  return key === 'left' && parentPath?.is('AssignmentExpression') ? child(parentPath, 'right') : undefined;
}

/** The values that `a ? b : c`, `a || b` and the like choose between. */
export function alternativesOf(path: Path): Path[] {
  const value = withoutCasts(path);
  if (t.isConditionalExpression(value.node)) return children(value).slice(1).flatMap(alternativesOf);
  if (t.isLogicalExpression(value.node)) return children(value).flatMap(alternativesOf);
  if (t.isSequenceExpression(value.node) || t.isAssignmentExpression(value.node, { operator: '=' }))
    return children(value).slice(-1).flatMap(alternativesOf);
  return [value];
}

export const hasDirective = ({ node }: Path, text: string): boolean =>
  'directives' in node &&
  node.directives.some(({ value }) => value.value === text || value.value.startsWith(`${text}:`));

/** Like `search`, for nodes whose text has `word`. */
export function searchNear(root: Path, word: string, test: (trail: Trail) => boolean): Path[] {
  const found: Path[] = [];
  walkNear(root.node, root.script.tree.offsetsOf(word), (trail) => {
    if (test(trail)) found.push(pathOf(trail, root));
  });
  return found;
}

export const isInStrictMode = (path: Path): boolean =>
  path.findParent((outer) => {
    const body = outer.is('Function') ? outer.get('body') : outer.is('Program') ? outer : undefined;
    return (
      outer.is('Class') ||
      t.isProgram(outer.node, { sourceType: 'module' }) ||
      (body && hasDirective(body, 'use strict'))
    );
  }) !== undefined;
