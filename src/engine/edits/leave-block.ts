// Moves statements and variables between a try statement and the block around it.
import { hasYield, hostOf, isUsing, jumpsOutOf, returnsIn } from '../../analysis/control-flow.js';
import { canThrow } from '../../analysis/effects/can-throw.js';
import { blockAround, type Names } from '../../analysis/free-names.js';
import { otherNamesOf } from '../../analysis/name-ideas.js';
import { projectContextOf } from '../../analysis/project-context.js';
import { hoistedVariable, type Step, tryParts } from '../../analysis/steps.js';
import { type Binding, declaredBy, declaresType, hasDynamicScope } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { isWithin, type Path, type Span, spanOf } from '../../syntax/shapes.js';
import type { Source } from '../../syntax/source.js';
import { hasBlankLineAbove, isOneLine, nextLineStart, startsLine } from '../../syntax/text.js';
import { skip } from '../skip.js';
import type { Context } from '../transform.js';
import type { Rewrite } from './rewrite.js';

/** The names for new variables beside `statement`, which is about to become several statements. */
export function namesBeside(statement: Path, rewrite: Rewrite): Names {
  if (t.isLabeledStatement(statement.parent)) skip('complex-flow', 'the statement has a label');
  if (hasDynamicScope(hostOf(statement) ?? statement))
    skip('changes-scope', 'eval or with may look its variables up by name');
  if (!hostOf(statement) && rewrite.source.dialect.isEmbedded)
    skip('changes-scope', "new variables at a component's top level would be visible to its template");
  return rewrite.namesIn(blockAround(statement));
}

/** Checks that `statements` may leave their block, and renames the variables of theirs that would clash outside it. */
export function liftOut(statements: readonly Path[], names: Names, rewrite: Rewrite): void {
  if (
    statements.some((statement) => isUsing(statement) || t.isFunctionDeclaration(statement.node)) ||
    declaresType(statements)
  ) {
    skip('changes-scope', 'a declaration depends on the block that it is in');
  }
  for (const binding of statements.flatMap(declaredBy)) {
    if (binding.kind !== 'var') rewrite.rename(binding, names.keep(binding.identifier.name, ...otherNamesOf(binding)));
  }
}

/** The variable that is hoisted above the `try` for `step`, if its declaration can go without stranding a comment. */
export function removableVariable(
  step: Step,
  tryStatement: Path,
  source: Source,
  fallback?: Step | 'initial',
): Binding | undefined {
  const binding = hoistedVariable(step, tryStatement, fallback);
  const declaration = binding?.path.parentPath;
  if (!binding || !declaration || isWithin(declaration, step.statement)) return binding;
  const { start, end } = spanOf(declaration);
  const above = source.commentBefore(start);
  const isOwn = above !== undefined && startsLine(source.text, above.start) && !hasBlankLineAbove(source.text, start);
  const isAdjacent = source.endOfTokenBefore(spanOf(tryStatement).start) === end;
  const hasTrailing =
    source.commentsIn({ start, end: nextLineStart(source.text, end) }).length > 0 &&
    !isOneLine(source.text, start, spanOf(tryStatement).start);
  return (isOwn && (!isAdjacent || above.value.includes('@type'))) || (hasTrailing && !isAdjacent)
    ? undefined
    : binding;
}

/** A handler's error is about to get another type, under which an error that the user expects may not come. */
export function checkErrorRetyping(handler: Path, { source, typing }: Context): void {
  if (typing.guesses && source.commentsIn(spanOf(handler)).some(({ value }) => value.includes('@ts-expect-error')))
    skip('types', 'a @ts-expect-error in the handler might no longer apply');
}

/** `handler` is about to become a `catch` block with no statements. Only a comment makes ESLint accept that. */
export function checkEmptyCatch(handler: Path, comments: readonly Span[]): void {
  if (comments.length === 0 && projectContextOf(handler).dependsOn('eslint'))
    skip('not-clearer', 'the catch block would be empty, which ESLint refuses; give the handler a comment');
}

/** Whether the code after the `catch` of `tryStatement` always runs, so that a `finally` can be plain statements there. */
export function alwaysGoesOn(tryStatement: Path): boolean {
  const { handler, parameter } = tryParts(tryStatement);
  if (!handler || canThrow(handler) || (parameter && !parameter.is('Identifier'))) return false;
  return [tryStatement.get('block'), handler].every(
    (part) => returnsIn(part).length === 0 && jumpsOutOf(part).length === 0 && !hasYield(part),
  );
}
