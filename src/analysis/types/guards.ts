// The tests, assertions and assignments by which TypeScript narrows a type, and how far each holds.
import { bindingOf, declaredType } from '../../syntax/bindings.js';
import { perPath } from '../../syntax/memo.js';
import * as t from '../../syntax/nodes.js';
import {
  annotationOf,
  calleeName,
  calleeOf,
  callTaking,
  child,
  children,
  dottedName,
  isCall,
  isMember,
  isNullish,
  isWithin,
  ownCode,
  spanOf,
  spineOf,
  type Path,
} from '../../syntax/shapes.js';
import { functionOf } from '../values/functions.js';

export const isAssigned = (path: Path): boolean =>
  path.key === 'left' && t.isAssignmentExpression(path.parent, { operator: '=' });

function isPredicateCall(call: Path | undefined): boolean {
  const fn = call && isCall(call) ? functionOf(calleeOf(call)) : undefined;
  return fn !== undefined && t.isTSTypePredicate(annotationOf(fn, 'returnType')?.node);
}

const isAssertion = (call: Path | undefined): boolean =>
  /^(assert|invariant)/.test(calleeName(call)) || isPredicateCall(call);

/** The conditions and assignments of a function body, by the name of each reference that they may narrow. */
export const narrowingsIn = perPath((body: Path): Map<string, Path[]> => {
  const narrowings = new Map<string, Path[]>();
  for (const path of ownCode(body)) {
    for (const name of narrowedBy(path).flatMap((reference) => dottedName(reference) ?? []))
      narrowings.set(name, [...(narrowings.get(name) ?? []), path]);
  }
  return narrowings;
});

function narrowedBy(path: Path): Path[] {
  const { key, parent } = path;
  if (key === 'test' && leavesIfEqual(path)) return [];
  const isAsserted = key === 0 && isAssertion(callTaking(path));
  if (key === 'test' || key === 'discriminant' || (key === 'left' && t.isLogicalExpression(parent)) || isAsserted)
    return testedBy(path, key === 'discriminant');
  const isSet =
    (key === 'left' && t.isAssignmentExpression(parent)) ||
    (key === 'id' && t.isVariableDeclarator(parent) && parent.init != null && annotationOf(path) !== undefined);
  if (!isSet) return [];
  // Assignment narrows a union only, but a named type may be one.
  const binding = bindingOf(path);
  const type = binding && declaredType(binding)?.node;
  return !type ||
    t.isTSUnionType(type) ||
    (t.isTSTypeReference(type) && key === 'left' && !!binding && child(binding.path, 'init') !== undefined)
    ? [path]
    : [];
}

/** `if (a.id === b.id) continue;`: that two values differ says nothing about their types, unless one is a constant. */
function leavesIfEqual(test: Path): boolean {
  const exit = t.isIfStatement(test.parent) ? test.parent.consequent : undefined;
  return (
    (t.isContinueStatement(exit) || t.isBreakStatement(exit) || (t.isReturnStatement(exit) && !exit.argument)) &&
    t.isBinaryExpression(test.node, { operator: '===' }) &&
    children(test).every((side) => isMember(side) && /^[a-z]\w*(\.[a-z_]\w*)+$/.test(dottedName(side) ?? ''))
  );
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
  // `a.b?.c()` shows that `a.b` is there.
  const present = spineOf(test).flatMap((step) =>
    'optional' in step.node && step.node.optional ? (child(step, 'object') ?? child(step, 'callee') ?? []) : [],
  );
  if (isCall(test))
    return /(^|\.)(is|has)[A-Z]/.test(calleeName(test)) || isPredicateCall(test)
      ? [...present, ...parts.filter(({ listKey }) => listKey === 'arguments')]
      : present;
  const narrowsObject = isMember(test) && (isCompared || t.isOptionalMemberExpression(node));
  return [test, ...(narrowsObject ? [test.get('object')] : []), ...present];
}

/** Whether what `narrowing` establishes may still hold at `place`. A finished `if` that neither leaves nor assigns has no effect. */
export function reaches(narrowing: Path, place: Path): boolean {
  const statement = narrowing.getStatementParent();
  if (spanOf(narrowing).start >= spanOf(place).start) return false;
  if (!statement || isWithin(place, statement) || narrowing.key === 'id') return true;
  return ownCode(statement).some(
    (path) =>
      t.isCompletionStatement(path.node) ||
      t.isAssignmentExpression(path.node) ||
      isAssertion(path) ||
      /exit|fail|never/i.test(calleeName(path)),
  );
}
