// Moves statements out of a block into the block around it.
import * as t from '@babel/types';
import { declaredBy, declaresType, hasDynamicScope } from '../analysis/bindings.js';
import { hostOf, isUsing } from '../analysis/flow.js';
import { blockAround, type Names } from '../analysis/names.js';
import type { Path } from '../analysis/syntax.js';
import type { Rewrite } from './rewrite.js';
import { skip } from './transform.js';

/** The names for new variables beside `statement`, which is about to become several statements. */
export function namesBeside(statement: Path, rewrite: Rewrite): Names {
  if (t.isLabeledStatement(statement.parent)) skip('complex-flow', 'the statement has a label');
  if (hasDynamicScope(hostOf(statement) ?? statement)) skip('changes-scope', 'eval or with may look its variables up by name');
  if (!hostOf(statement) && rewrite.source.dialect.isEmbedded) skip('changes-scope', "new variables at a component's top level would be visible to its template");
  return rewrite.namesIn(blockAround(statement));
}

/** Checks that `statements` may leave their block, and renames the variables of theirs that would clash outside it. */
export function liftOut(statements: readonly Path[], names: Names, rewrite: Rewrite): void {
  if (statements.some((statement) => isUsing(statement) || t.isFunctionDeclaration(statement.node)) || declaresType(statements)) {
    skip('changes-scope', 'a declaration depends on the block that it is in');
  }
  for (const binding of statements.flatMap(declaredBy)) {
    if (binding.kind !== 'var') rewrite.rename(binding, names.keep(binding.identifier.name));
  }
}
