// try { a; try { b } catch { … } } catch { c }  →  try { a } catch { c; return; }  try { b } catch { … }
import { hostOf } from '../../analysis/control-flow.js';
import { canThrow } from '../../analysis/effects/can-throw.js';
import { hasEscapingThrow } from '../../analysis/effects/seen-throws.js';
import type { Names } from '../../analysis/free-names.js';
import { otherNamesOf } from '../../analysis/name-ideas.js';
import { tryParts } from '../../analysis/steps.js';
import { inferenceInClosures } from '../../analysis/types/narrowing.js';
import { liftOut, namesBeside } from '../../engine/edits/leave-block.js';
import type { Rewrite } from '../../engine/edits/rewrite.js';
import { skip } from '../../engine/skip.js';
import { block, moved, type Statement } from '../../printing/code.js';
import { assignment, atom, braced, original } from '../../printing/expressions.js';
import { allKept, clause, declare, evaluate, kept, spaced, tryStatement, typed } from '../../printing/statements.js';
import { type Binding, declaredBy, declaredType, isMentionedIn, mentionsOf } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import {
  annotationOf,
  child,
  children,
  isWithin,
  ownCode,
  type Path,
  spanOf,
  statementsOf,
} from '../../syntax/shapes.js';
import { leaving } from './exits.js';

export function flattenSequence(path: Path, rewrite: Rewrite): Statement[] {
  const { body, handler = path, parameter } = tryParts(path);
  const index = body.findIndex((statement) => ownCode(statement, t.isTryStatement).length > 0);
  const [first, rest] = [body.slice(0, index), body.slice(index)];
  if (rest.some((statement) => ownCode(statement, (node) => t.isTryStatement(node) && !node.handler).length > 0))
    skip('has-finally', 'the inner try has no catch, so its errors are for the outer one');
  if (rest.some(hasEscapingThrow)) skip('not-one-step', 'the inner code throws to the outer catch');
  const firstRisk = first.findIndex(canThrow);
  if (firstRisk < 0) skip('not-clearer', 'the outer catch is there only for the inner try and what follows it');
  if (rest.some(canThrow)) rewrite.risk('narrows-catch');
  if (rest.flatMap(declaredBy).some((binding) => binding.kind !== 'var' && isMentionedIn(binding, first)))
    skip('changes-scope', 'a variable is used above its declaration');

  const isNeededLater = (binding: Binding): boolean => binding.kind !== 'var' && isMentionedIn(binding, rest);
  const declaresForLater = (statement: Path): boolean => declaredBy(statement).some(isNeededLater);
  // Declarations that cannot throw step out of the try as they are, rather than becoming a `let` and an assignment.
  const start = first.slice(0, firstRisk).findLastIndex(declaresForLater) + 1;
  const lastRisk = first.findLastIndex(canThrow);
  const canFollow =
    first.slice(lastRisk + 1).some(declaresForLater) &&
    !first
      .slice(lastRisk + 1)
      .flatMap(declaredBy)
      .some((binding) => isMentionedIn(binding, first.slice(0, lastRisk + 1)));
  const end = canFollow ? lastRisk + 1 : index;
  const [above, covered, below] = [body.slice(0, start), body.slice(start, end), body.slice(end)];
  if (covered.flatMap(declaredBy).some((binding) => isMentionedIn(binding, above)))
    skip('changes-scope', 'a variable is used above its declaration');

  const names = namesBeside(path, rewrite);
  liftOut([...above, ...below], names, rewrite);
  if (
    covered.some(
      (statement) =>
        !t.isVariableDeclaration(statement.node, { kind: 'const' }) &&
        !t.isVariableDeclaration(statement.node, { kind: 'let' }) &&
        isBlockBound(statement, below),
    )
  ) {
    skip('changes-scope', 'a declaration depends on the block that it is in');
  }
  const hoisted = covered.filter((statement) =>
    declaredBy(statement).some((binding) => binding.kind !== 'var' && isMentionedIn(binding, below)),
  );
  const lets = hoisted.flatMap((statement) => hoist(statement, covered, names, rewrite));
  const statements = covered.flatMap((statement) =>
    hoisted.includes(statement) ? assignments(statement) : kept(statement),
  );
  const attempt = tryStatement({
    body: block('clause', statements),
    parameter: parameter && moved(spanOf(parameter)),
    handler: clause(leaving(statementsOf(handler), path, handler), handler),
  });
  return [...allKept(above), ...lets, attempt, ...spaced(allKept(below))];
}

/** `using`, or a function, class or type that `later` code may need. */
function isBlockBound(statement: Path, later: readonly Path[]): boolean {
  const { node } = statement;
  if (t.isVariableDeclaration(node)) return node.kind !== 'var';
  return (
    t.isDeclaration(node) &&
    (t.isTypeScript(node) || t.isFlow(node) || declaredBy(statement).some((binding) => isMentionedIn(binding, later)))
  );
}

/** A `let` for each variable of `declaration`. */
function hoist(declaration: Path, covered: readonly Path[], names: Names, rewrite: Rewrite): Statement[] {
  return declaredBy(declaration).map((binding) => {
    const isWhole = t.isVariableDeclarator(binding.path.node) && t.isIdentifier(binding.path.node.id);
    const type = declaredType(binding);
    const { typing } = rewrite;
    const isUntyped =
      (typing.guesses && !keepsInferredType(binding, covered)) ||
      (typing.needsTypeApart(binding) && !typing.spelt(mentionsOf(binding)[0], 'value'));
    if (type ? !isWhole : isUntyped)
      skip('types', `${binding.identifier.name} would need a type once it is declared apart from its value`);
    const name = names.keep(binding.identifier.name, ...otherNamesOf(binding));
    rewrite.rename(binding, name);
    return declare(
      'let',
      typed(name, type ? moved(spanOf(type)) : rewrite.typing.spelt(mentionsOf(binding)[0], 'value')),
    );
  });
}

/** A `let` with no type takes it from its assignment, but widens literals, narrows nothing else, and has none in functions that may run before that. */
function keepsInferredType(binding: Binding, covered: readonly Path[]): boolean {
  const value = child(binding.path, 'init')?.node;
  const isComputed =
    t.isAwaitExpression(value) ||
    t.isCallExpression(value) ||
    t.isNewExpression(value) ||
    t.isMemberExpression(value) ||
    t.isTSAsExpression(value);
  // In `const { ok, value } = …`, testing one narrows the other.
  const isDiscriminant =
    t.isVariableDeclarator(binding.path.node) &&
    Object.keys(t.getBindingIdentifiers(binding.path.node.id)).length > 1 &&
    binding.references.some(
      ({ key, parent }) =>
        key === 'test' ||
        key === 'discriminant' ||
        t.isUnaryExpression(parent, { operator: '!' }) ||
        t.isBinaryExpression(parent),
    );
  const host = hostOf(binding.path);
  return (
    isComputed &&
    !isDiscriminant &&
    inferenceInClosures(binding) !== 'never' &&
    mentionsOf(binding).every(
      (mention) => hostOf(mention) === host || (!!host && !covered.some((statement) => isWithin(mention, statement))),
    )
  );
}

function assignments(declaration: Path): Statement[] {
  const declarators = children(declaration);
  return declarators.flatMap((declarator) => {
    const [target, value] = [child(declarator, 'id'), child(declarator, 'init')];
    if (!target || !value) return [];
    const { start, end } = spanOf(target);
    const annotation = annotationOf(target)?.parentPath;
    const code = moved({ start, end: annotation ? spanOf(annotation).start : end });
    return evaluate(
      assignment(t.isObjectPattern(target.node) ? braced(code) : atom(code), original(value)),
      spanOf(declarators.length > 1 ? declarator : declaration),
    );
  });
}
