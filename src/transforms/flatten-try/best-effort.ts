import { isShared } from '../../analysis/chains.js';
import { hasAwait, hasYield, jumpsOutOf, returnsIn } from '../../analysis/control-flow.js';
import { startCanThrow } from '../../analysis/effects/starts.js';
import { isAlwaysPromise } from '../../analysis/kinds/promises.js';
import { holdsTry, matchStep, type Step, tryParts } from '../../analysis/steps.js';
import { hidesAssignment } from '../../analysis/types/narrowing.js';
import { Rewrite } from '../../engine/edits/rewrite.js';
import { skip } from '../../engine/skip.js';
import type { Context } from '../../engine/transform.js';
import { arrow, awaited, call, member, original, parameterCode } from '../../printing/expressions.js';
import { allKept, evaluate } from '../../printing/statements.js';
import { declaredBy } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { ownCode, spanOf, statementsOf } from '../../syntax/shapes.js';

// try { await step(); } catch (error) { log(error); }  →  await step().catch(error => { log(error); }), inside another try statement.

/** Rewrites each such statement that `path` holds. */
export function inlineBestEffort(path: Path, rewrite: Rewrite, context: Context): void {
  const inner = ownCode(path, t.isTryStatement).filter((statement) => statement !== path);
  const steps = inner.flatMap((statement) => bestEffortStep(statement, context) ?? []);
  if (steps.length === 0) skip('not-one-step');
  for (const { statement, value } of steps) {
    const whole = statement.parentPath?.parentPath ?? statement;
    const { handler = whole, parameter } = tryParts(whole);
    const callback = arrow(parameter && parameterCode(parameter, true), allKept(statementsOf(handler)), {
      end: spanOf(handler).end,
    });
    rewrite.replaceStatement(whole, [
      evaluate(awaited(call(member(original(value), 'catch'), callback)), spanOf(statement)),
    ]);
  }
}

function bestEffortStep(statement: Path, { typing, source }: Context): Step | undefined {
  const {
    body: [only, second],
    handler,
    finalizer,
  } = tryParts(statement);
  const step = only && !second && !finalizer ? matchStep(only) : undefined;
  if (!handler || step?.use !== 'discard' || !step.isAwaited || hasAwait(step.value)) return undefined;
  const statements = statementsOf(handler);
  const isCallback =
    !hasAwait(handler) &&
    !hasYield(handler) &&
    !holdsTry(handler) &&
    returnsIn(handler).length + jumpsOutOf(handler).length === 0 &&
    statements.flatMap(declaredBy).every(({ kind }) => kind !== 'var') &&
    !typing.losesNarrowing(statements) &&
    !(typing.guesses && hidesAssignment(statements));
  const saysWhy = statements.length > 0 || source.commentsIn(spanOf(handler)).length > 0;
  return isCallback && saysWhy && isAlwaysPromise(step.value) && !isShared(step.value) && !startCanThrow(step.value)
    ? step
    : undefined;
}
