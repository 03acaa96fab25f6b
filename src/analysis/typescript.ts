// What TypeScript infers from control flow, and would infer differently if code moved into or out of a callback.
import * as t from '@babel/types';
import { bindingOf, mentionsIn, mentionsOf, programOf, type Binding } from './bindings.js';
import { isHandlerUse } from './callbacks.js';
import { awaitsIn, bodyOf, hostOf } from './flow.js';
import { ASSERTIONS, LOGGERS } from './frameworks.js';
import {
  annotationOf, calleeOf, callTaking, child, children, dottedName, isCall, isMember, isNullish, isWithin, keyName, memberOn, ownCode,
  perPath, rootOf, spanOf, type Path,
} from './syntax.js';

export const declaredType = (binding: Binding): Path | undefined => annotationOf(child(binding.path, 'id') ?? binding.path);

const calleeName = (call: Path | undefined): string => (call && isCall(call) && dottedName(calleeOf(call))) || '';
const isAssigned = (path: Path): boolean => path.key === 'left' && t.isAssignmentExpression(path.parent, { operator: '=' });

/** The conditions and assignments of a function body, by the name of each reference that they may narrow. */
const narrowingsIn = perPath((body: Path): Map<string, Path[]> => {
  const narrowings = new Map<string, Path[]>();
  for (const path of ownCode(body)) {
    for (const name of narrowedBy(path).flatMap((reference) => dottedName(reference) ?? [])) narrowings.set(name, [...(narrowings.get(name) ?? []), path]);
  }
  return narrowings;
});

function narrowedBy(path: Path): Path[] {
  const { key, parent } = path;
  const isAsserted = key === 0 && ASSERTIONS.test(calleeName(callTaking(path)));
  if (key === 'test' || key === 'discriminant' || (key === 'left' && t.isLogicalExpression(parent)) || isAsserted) return testedBy(path, key === 'discriminant');
  const isSet = (key === 'left' && t.isAssignmentExpression(parent)) || (key === 'id' && t.isVariableDeclarator(parent) && parent.init != null && annotationOf(path) !== undefined);
  if (!isSet) return [];
  // Assignment narrows a union only, but a named type may be one.
  const binding = bindingOf(path);
  const type = binding && declaredType(binding)?.node;
  return !type || t.isTSUnionType(type) || (t.isTSTypeReference(type) && key === 'left' && !!binding && child(binding.path, 'init') !== undefined) ? [path] : [];
}

/** `isCompared` is for a value that is compared with a literal: `shape.kind === 'circle'` narrows `shape` too. */
function testedBy(test: Path, isCompared: boolean): Path[] {
  const { node } = test;
  const parts = children(test);
  if (t.isLogicalExpression(node) || t.isUnaryExpression(node)) return parts.flatMap((part) => testedBy(part, false));
  if (t.isBinaryExpression(node)) {
    const hasLiteral = parts.some((part) => t.isLiteral(part.node) && !isNullish(part));
    return /^([!=]==?|in|instanceof)$/.test(node.operator) ? parts.flatMap((part) => testedBy(part, hasLiteral)) : [];
  }
  if (isCall(test)) return /(^|\.)(is|has)[A-Z]/.test(calleeName(test)) ? parts.filter(({ listKey }) => listKey === 'arguments') : [];
  return isMember(test) && (isCompared || t.isOptionalMemberExpression(node)) ? [test, test.get('object')] : [test];
}

/** Whether what `narrowing` establishes may still hold at `place`. A finished `if` that neither leaves nor assigns has no effect. */
function reaches(narrowing: Path, place: Path): boolean {
  const statement = narrowing.getStatementParent();
  if (spanOf(narrowing).start >= spanOf(place).start) return false;
  if (!statement || isWithin(place, statement) || narrowing.key === 'id') return true;
  return ownCode(statement).some((path) =>
    t.isCompletionStatement(path.node) || t.isAssignmentExpression(path.node) || ASSERTIONS.test(calleeName(path)) || /exit|fail|never/i.test(calleeName(path)));
}

/** `let x;` and `const x = []` get their type from what is later put in them. */
function isEvolving(binding: Binding): boolean {
  const { node, parentPath } = binding.path;
  if (!t.isVariableDeclarator(node) || declaredType(binding) || !t.isIdentifier(node.id) || parentPath?.key === 'left') return false;
  const initial = child(binding.path, 'init');
  return !initial || (binding.kind !== 'const' && isNullish(initial)) || (t.isArrayExpression(initial.node) && initial.node.elements.length === 0);
}

/** A local variable keeps its narrowed type in callbacks created after the outermost statement that last assigns it. */
function isSettledAt(binding: Binding, place: Path, splitsAtAwaits: boolean): boolean {
  const host = hostOf(place);
  if (!host || binding.kind === 'var' || !isWithin(binding.path, host)) return false;
  const declared = spanOf(binding.identifier).start;
  return binding.constantViolations.every((write) => {
    const statement = write.getAncestry().findLast((path) => t.isStatement(path.node) && path.inList && spanOf(path).start > declared) ?? write;
    const { end } = spanOf(statement);
    const isInCallback = hostOf(write) !== host || (splitsAtAwaits && awaitsIn(bodyOf(host)).some((path) => declared < spanOf(path).start && spanOf(path).start < end));
    return end <= spanOf(place).start && !isInCallback;
  });
}

/**
 * Whether the code `moved` reads something whose type comes from control flow outside it, which a callback would not know.
 * `splitsAtAwaits` says that all code after an await is moving into callbacks too.
 */
export function losesNarrowing(moved: readonly Path[], { splitsAtAwaits = false } = {}): boolean {
  const [first] = moved;
  if (!first) return false;
  const host = hostOf(first);
  const narrowings = narrowingsIn(host ? bodyOf(host) : programOf(first));
  const isMoved = (path: Path): boolean => moved.some((root) => isWithin(path, root));
  return moved.flatMap((root) => ownCode(root)).some((path) => {
    const name = t.isIdentifier(path.node) || isMember(path) ? dottedName(path) : undefined;
    const binding = bindingOf(rootOf(path));
    if (!name || isAssigned(path) || (binding && isMoved(binding.path) && !isMember(path))) return false;
    const isNarrowed = narrowings.get(name)?.some((narrowing) => reaches(narrowing, first)) ?? false;
    if (isMember(path) || !binding) return isNarrowed && isMember(path);
    if (binding.kind === 'const' || binding.kind === 'module') return isEvolving(binding);
    return (isNarrowed || isEvolving(binding)) && !isSettledAt(binding, first, splitsAtAwaits);
  });
}

/**
 * Whether `callback` reads a variable like `let user: User | null = null` that only other callbacks set.
 * Inlined, it would be taken to hold its first value still.
 */
export function gainsNarrowing(callback: Path): boolean {
  const host = hostOf(callback);
  const statement = callback.getStatementParent() ?? callback;
  return mentionsIn(callback).all().some((path) => {
    const binding = bindingOf(path);
    if (!binding || binding.constant || hostOf(binding.path) !== host || isAssigned(path)) return false;
    const initial = child(binding.path, 'init');
    const isUnion = t.isTSUnionType(declaredType(binding)?.node) || t.isBooleanLiteral(initial?.node);
    const isInlinedToo = (fn: Path | undefined): boolean => !!fn && isWithin(fn, statement) && isHandlerUse(fn);
    const isSetElsewhere = binding.constantViolations.map(hostOf).some((fn) => fn !== host && !isInlinedToo(fn));
    return initial !== undefined && isUnion && isSetElsewhere && (memberOn(path) !== undefined || t.isBinaryExpression(path.parent));
  });
}

const errorUses = (binding: Binding): Path[] => mentionsOf(binding).filter(({ node }) => node !== binding.identifier);

function takesAnyValue(use: Path): boolean {
  const { parent } = use;
  if (t.isThrowStatement(parent) || t.isTemplateLiteral(parent) || t.isBinaryExpression(parent, { operator: 'instanceof' })) return true;
  return /^(console\.\w+|String|reject|Promise\.reject|next)$/.test(calleeName(callTaking(use)));
}

/** Whether `use` is reached only after `error instanceof …` held. */
function isAfterInstanceCheck(use: Path, binding: Binding): boolean {
  const proves = (test: Path | undefined): boolean => !!test && (t.isLogicalExpression(test.node, { operator: '&&' })
    ? children(test).some(proves)
    : t.isBinaryExpression(test.node, { operator: 'instanceof' }) && bindingOf(child(test, 'left') ?? test) === binding);
  return use.getAncestry().some(({ key, parent, parentPath }) =>
    parentPath && (key === 'consequent' ? proves(child(parentPath, 'test')) : key === 'right' && t.isLogicalExpression(parent, { operator: '&&' }) && proves(child(parentPath, 'left'))));
}

/** `unknown` if every use of the error `binding` visibly compiles with that, and otherwise `any`. */
export function errorType(binding: Binding | undefined): 'unknown' | 'any' {
  const fits = (use: Path): boolean =>
    takesAnyValue(use) || t.isTSAsExpression(use.parent) || t.isUnaryExpression(use.parent) || (!!binding && isAfterInstanceCheck(use, binding));
  return binding && errorUses(binding).every(fits) ? 'unknown' : 'any';
}

/** Whether every use of the caught error `binding` compiles when its type is `Error`. */
export function takesErrorType(binding: Binding): boolean {
  // Code that passes an `unknown` on can pass an `Error` too.
  const wasUnknown = !t.isTSAnyKeyword(annotationOf(child(binding.path, 'param') ?? binding.path)?.node);
  const uses = errorUses(binding);
  // Once it is known not to be an `Error`, an `Error` is nothing, and no property can be read.
  const testsForError = uses.some(({ parent }) => t.isBinaryExpression(parent) && t.isIdentifier(parent.right, { name: 'Error' }));
  return uses.every((use) => {
    const callee = calleeName(callTaking(use));
    const isPassedOn = callTaking(use) !== undefined || t.isObjectProperty(use.parent);
    const isCommonField = /^(message|stack|name)$/.test(keyName(memberOn(use)?.node ?? use.node) ?? '');
    const isNarrowed = isAfterInstanceCheck(use, binding);
    if (memberOn(use)) return testsForError ? isCommonField && isNarrowed && uses.filter(({ parent }) => t.isBinaryExpression(parent)).length === 1 : isCommonField || isNarrowed;
    return takesAnyValue(use) || LOGGERS.test(callee) || (wasUnknown && isPassedOn && !/(^|\.)is[A-Z]/.test(callee));
  });
}
