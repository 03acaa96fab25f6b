// A `switch` that awaits is read as `if … else if`, where each case stands alone.
import { completes, jumpsOutOf } from '../../analysis/control-flow.js';
import { accessorsAt } from '../../analysis/values/accessors.js';
import { skip } from '../../engine/skip.js';
import { binary, original } from '../../printing/expressions.js';
import type { Expression } from '../../printing/template.js';
import { declaredBy, mentionsOf } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { dottedName, isWithin, spanOf, spineOf, statementsOf, type Path } from '../../syntax/shapes.js';
import type { Source } from '../../syntax/source.js';

export interface Case {
  /** From its first label to its last statement. */
  readonly clauses: readonly Path[];
  /** Nothing for the default. */
  readonly test: Expression | undefined;
  /** Without the final `break`. */
  readonly statements: readonly Path[];
}

export function casesOf(path: Path, source: Source): Case[] {
  const [subject, all] = [path.get('discriminant'), path.list('cases')];
  const isSimple = (value: Path): boolean =>
    value.type === 'Identifier' || (value.type === 'MemberExpression' && dottedName(value) !== undefined);
  const isLabel = (value: Path): boolean =>
    isSimple(value) || (t.isLiteral(value.node) && value.type !== 'TemplateLiteral');
  const isGetter = spineOf(subject).some((step) => accessorsAt(step).length > 0);
  if (!isSimple(subject) || isGetter || !all.every((clause) => isLabel(clause.child('test') ?? subject)))
    skip('no-chain-form', 'the switch holds an await, and its value or a case label is computed');
  const cases: Case[] = [];
  let clauses: Path[] = [];
  for (const clause of all) {
    clauses.push(clause);
    const [body, isLast] = [clause.list('consequent'), clause === all.at(-1)];
    if (body.length === 0 && !isLast) continue;
    const labels = clauses.flatMap((own) => own.child('test') ?? []);
    const isDefault = labels.length < clauses.length;
    const statements = withoutBreak(body);
    const isLeftEarly = statements.flatMap(jumpsOutOf).length > 0;
    const isShared = body
      .flatMap(declaredBy)
      .some((binding) => binding.kind !== 'var' && !mentionsOf(binding).every((mention) => isWithin(mention, clause)));
    if ((!isLast && (isDefault || body.every(completes))) || isLeftEarly || isShared)
      skip('no-chain-form', 'the switch holds an await, and its cases fall through, break early or share variables');
    if (
      statements.length === 0 &&
      (!isDefault || source.commentsIn({ ...spanOf(path), start: spanOf(clause).start }).length > 0)
    )
      skip('not-clearer', 'a case of the switch does nothing, and would become an empty branch');
    const tests = labels.map((label) => binary(original(subject), '===', original(label)));
    cases.push({
      clauses,
      test: isDefault ? undefined : tests.reduce((left, right) => binary(left, '||', right)),
      statements,
    });
    clauses = [];
  }
  if (!cases[0]?.test) skip('no-chain-form', 'a switch with only a default awaits');
  return cases;
}

/** `a; break;`, `{ a; break; }` and `{ a; } break;` all give `a`. */
function withoutBreak(statements: readonly Path[]): readonly Path[] {
  const last = statements.at(-1)?.node;
  const rest = t.isBreakStatement(last) && !last.label ? statements.slice(0, -1) : statements;
  const [only, second] = rest;
  return only?.is('BlockStatement') && !second ? withoutBreak(statementsOf(only)) : rest;
}
