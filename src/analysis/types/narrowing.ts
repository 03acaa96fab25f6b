// What TypeScript infers from control flow, and would infer differently if code moved into or out of a callback.
import { bindingOf, declaredType, mentionsOf, programOf, type Binding } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import {
  annotationOf,
  child,
  children,
  dottedName,
  isMember,
  isNullish,
  isWithin,
  keyName,
  memberOn,
  ownCode,
  promisedType,
  rootOf,
  spanOf,
  type FunctionPath,
  type Path,
} from '../../syntax/shapes.js';
import { awaitsIn, bodyOf, completes, hostOf } from '../control-flow.js';
import { isTested } from '../flow/expressions.js';
import type { Step } from '../steps.js';
import { isAssigned, narrowingsIn, reaches } from './guards.js';

/** A field of this class that is declared, not as optional, with a type that is visibly no union. */
function hasOneType(member: Path): boolean {
  const body =
    dottedName(member)?.split('.').length === 2 && rootOf(member).is('ThisExpression')
      ? member.findParent(({ node }) => t.isClassBody(node))
      : undefined;
  const field = body
    ? children(body).find(
        ({ node }) => t.isClassProperty(node) && !node.optional && keyName(node) === keyName(member.node),
      )
    : undefined;
  const type = field && annotationOf(field)?.node;
  return !!type && !t.isTSUnionType(type) && !t.isTSUnknownKeyword(type) && !t.isTSBooleanKeyword(type);
}

/** `let x;` and `const x = []` get their type from what is later put in them. */
function isEvolving(binding: Binding): boolean {
  const { node, parentPath } = binding.path;
  if (!t.isVariableDeclarator(node) || declaredType(binding) || !t.isIdentifier(node.id) || parentPath?.key === 'left')
    return false;
  const initial = child(binding.path, 'init');
  return (
    !initial ||
    (binding.kind !== 'const' && isNullish(initial)) ||
    (t.isArrayExpression(initial.node) && initial.node.elements.length === 0)
  );
}

/** A local variable keeps its narrowed type in callbacks created after the outermost statement that last assigns it. */
function isSettledAt(binding: Binding, place: Path, splitsAtAwaits: boolean): boolean {
  const host = hostOf(place);
  if (!host || binding.kind === 'var' || !isWithin(binding.path, host)) return false;
  const declared = spanOf(binding.identifier).start;
  return binding.writes.every((write) => {
    const statement =
      write
        .getAncestry()
        .findLast((path) => t.isStatement(path.node) && path.inList && spanOf(path).start > declared) ?? write;
    const { end } = spanOf(statement);
    // Code before the first await may be put in a `try`, which is then that statement.
    const awaitStarts = splitsAtAwaits ? awaitsIn(bodyOf(host)).map((path) => spanOf(path).start) : [];
    const isDisplaced =
      hostOf(write) !== host || awaitStarts.some((start, index) => declared < start && (start < end || index === 0));
    // A variable with no type must also have been assigned on every path.
    const isPartial =
      isEvolving(binding) &&
      !t.isExpressionStatement(statement.node) &&
      !(t.isTryStatement(statement.node) && !completes(child(statement, 'handler')));
    return end <= spanOf(place).start && !isDisplaced && !isPartial;
  });
}

/**
 * Whether the code `moved` reads something whose type comes from control flow outside it, which a callback would not know.
 * `splitsAtAwaits` says that all code after an await is moving into callbacks too. Before 5.4, TypeScript `forgets`
 * in a callback how any `let` or assigned parameter was narrowed.
 */
export function losesNarrowing(
  moved: readonly Path[],
  { splitsAtAwaits, forgets, onlyVariables }: Record<'splitsAtAwaits' | 'forgets' | 'onlyVariables', boolean>,
): boolean {
  const [first] = moved;
  if (!first) return false;
  const host = hostOf(first);
  const narrowings = narrowingsIn(host ? bodyOf(host) : programOf(first));
  const isMoved = (path: Path): boolean => moved.some((root) => isWithin(path, root));
  return moved
    .flatMap((root) => ownCode(root))
    .some((path) => {
      const name = t.isIdentifier(path.node) || (isMember(path) && !onlyVariables) ? dottedName(path) : undefined;
      const binding = bindingOf(rootOf(path));
      if (!name || isAssigned(path) || (binding && isMoved(binding.path) && !isMember(path))) return false;
      const isNarrowed = narrowings.get(name)?.some((narrowing) => reaches(narrowing, first)) ?? false;
      // A test, a comparison or a text takes the wider type as well.
      if (
        isTested(path) ||
        t.isTemplateLiteral(path.parent) ||
        (t.isBinaryExpression(path.parent) && /^[!=]=/.test(path.parent.operator))
      )
        return !!binding && !isMember(path) && isEvolving(binding);
      if (isMember(path) || !binding) return isNarrowed && isMember(path) && !hasOneType(path);
      if (binding.kind === 'const' || binding.kind === 'module') return isEvolving(binding);
      const isForgotten = forgets && (binding.kind !== 'param' || !binding.constant);
      return (isNarrowed || isEvolving(binding)) && (isForgotten || !isSettledAt(binding, first, splitsAtAwaits));
    });
}

/**
 * Whether `callback` tests something that the code around it has narrowed, as in `this.socket = null; …then(() => this.socket && this.socket.close())`.
 * Inlined, it would be taken to be unchanged by the wait, and the test to be pointless.
 */
export function gainsNarrowing(callback: FunctionPath): boolean {
  const host = hostOf(callback);
  const outer = narrowingsIn(host ? bodyOf(host) : programOf(callback));
  const inner = ownCode(bodyOf(callback), (node) => t.isIdentifier(node) || t.isMemberExpression(node));
  return [...new Set(inner.flatMap((path) => dottedName(path) ?? []))]
    .filter((name) => outer.has(name))
    .some((name) => {
      const tests = narrowingsIn(bodyOf(callback)).get(name) ?? [];
      const uses = inner.filter((path) => dottedName(path) === name && path.key !== 'property');
      const binding = uses[0] && bindingOf(uses[0]);
      const isSetFirst = tests[0] !== undefined && isAssigned(tests[0]);
      if (uses.length === 0 || isSetFirst || binding?.constant || (binding && isWithin(binding.path, callback)))
        return false;
      const isCompared = (use: Path): boolean =>
        use.key === 'discriminant' ||
        (t.isBinaryExpression(use.parent) &&
          /^[!=]=/.test(use.parent.operator) &&
          [use.parent.left, use.parent.right].some((side) => t.isLiteral(side) && !t.isNullLiteral(side)));
      return (
        uses.some((use) => isCompared(use) || (tests.length > 0 && memberOn(use))) &&
        (outer.get(name) ?? []).some((narrowing) => reaches(narrowing, callback) && !setsUnknownValue(narrowing))
      );
    });
}

/** `this.socket = connect()` leaves the type as wide as a later test expects. */
function setsUnknownValue({ key, parent }: Path): boolean {
  const value =
    key === 'left' && t.isAssignmentExpression(parent)
      ? parent.right
      : key === 'id' && t.isVariableDeclarator(parent)
        ? parent.init
        : undefined;
  return t.isCallExpression(value) || t.isNewExpression(value) || t.isAwaitExpression(value);
}

/** Whether `moved` sets an outer variable that TypeScript would go on taking for its first value, were it set in a callback. */
export function hidesAssignment(moved: readonly Path[]): boolean {
  return moved
    .flatMap((root) => ownCode(root, t.isAssignmentExpression))
    .some((assignment) => {
      const binding = bindingOf(child(assignment, 'left') ?? assignment);
      if (!binding || moved.some((root) => isWithin(binding.path, root)) || hostOf(binding.path) !== hostOf(assignment))
        return false;
      const type = declaredType(binding)?.node;
      const initial = child(binding.path, 'init')?.node;
      return (
        binding.kind !== 'param' &&
        (!initial ||
          isEvolving(binding) ||
          t.isBooleanLiteral(initial) ||
          t.isTSUnionType(type) ||
          t.isTSTypeReference(type))
      );
    });
}

/** `let user: User | undefined` that is never tested: its uses rely on what was assigned, and the declared type must not replace that. */
export function reliesOnAssignedType(binding: Binding | undefined): boolean {
  const host = binding && hostOf(binding.path);
  if (!binding || !t.isTSUnionType(declaredType(binding)?.node)) return false;
  const narrowings = narrowingsIn(host ? bodyOf(host) : programOf(binding.path)).get(binding.identifier.name) ?? [];
  return narrowings.every((path) => path.key === 'id' || isAssigned(path));
}

/**
 * How functions see a variable that would be declared as a bare `let`. TypeScript infers its type there
 * if it has been `assigned` on every path, but `never` in a function declaration, or if it is assigned again.
 */
export function inferenceInClosures(binding: Binding): 'assigned' | 'never' | undefined {
  const script = binding.scope.path.find(({ node }) => t.isFunctionParent(node));
  const hosts = mentionsOf(binding)
    .map(hostOf)
    .filter((host) => host !== undefined && host !== script);
  if (hosts.length === 0) return undefined;
  return !binding.constant || hosts.some((host) => t.isFunctionDeclaration(host?.node)) ? 'never' : 'assigned';
}

/**
 * The type that `step` expects of its value, if a generic call may be inferring its own from that.
 */
export function expectedType({ use, target, statement }: Step): Path | undefined {
  const host = hostOf(statement);
  const result = host && annotationOf(host, 'returnType');
  if (use === 'return')
    return host?.node.async
      ? promisedType(result)
      : t.isTSTypePredicate(result?.node) || host?.node.generator
        ? undefined
        : result;
  const binding = target && bindingOf(target);
  const type = binding ? declaredType(binding) : target && annotationOf(target);
  return reliesOnAssignedType(binding) ? undefined : type;
}
