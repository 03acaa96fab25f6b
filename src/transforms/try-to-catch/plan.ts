// try { a = await f(); } catch (e) { … }  →  const a = await f().catch(e => { … });
import { isShared } from '../../analysis/chains.js';
import { hasAwait, hasYield } from '../../analysis/control-flow.js';
import { canThrow, targetCanThrow } from '../../analysis/effects/can-throw.js';
import { hasEscapingThrow } from '../../analysis/effects/seen-throws.js';
import { startCanThrow } from '../../analysis/effects/starts.js';
import { isTargetStable, matchStep, type Step, tryParts } from '../../analysis/steps.js';
import { expectedType } from '../../analysis/types/narrowing.js';
import { asPromise } from '../../engine/edits/as-promise.js';
import { checkErrorRetyping, liftOut, namesBeside, removableVariable } from '../../engine/edits/leave-block.js';
import { Rewrite } from '../../engine/edits/rewrite.js';
import { attempt, skip, Skip } from '../../engine/skip.js';
import type { Context } from '../../engine/transform.js';
import { block, moved, type Statement } from '../../printing/code.js';
import {
  arrow,
  asReceiver,
  assignment,
  atom,
  awaited,
  call,
  linkCode,
  member,
  original,
  parameterCode,
} from '../../printing/expressions.js';
import { allKept, declare, evaluate, returning, typed } from '../../printing/statements.js';
import type { Expression } from '../../printing/template.js';
import { bindingOf, bindingsIn, declaredType, mentionsOf } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { child, hull, isWithin, type Path, spanOf, statementsOf } from '../../syntax/shapes.js';
import { alwaysThrows, callbackFor, fallbackOf, keepsAwait } from './callback.js';
import { planChained } from './chained.js';

export function planCatch(path: Path, context: Context): Rewrite | undefined {
  if (!tryParts(path).body.some(hasAwait)) return undefined;
  const inline = attempt(() => planInline(path, context));
  if (inline instanceof Rewrite && !inline.isRefused) return inline;
  const chained = attempt(() => planChained(path, context));
  const isChainTheWay =
    chained instanceof Rewrite
      ? inline instanceof Skip || !chained.isRefused
      : inline instanceof Skip && chained.reason === 'not-clearer';
  const plan = isChainTheWay ? chained : inline;
  if (plan instanceof Skip) throw plan;
  return plan;
}

function planInline(path: Path, context: Context): Rewrite {
  const { body: all, handler, finalizer } = tryParts(path);
  const feeder = feederOf(all, context);
  const written = feeder ? all.slice(1) : all;
  const passing = passedStraightOn(written);
  const body = passing ? [passing.statement] : written;
  if (finalizer || !handler) skip('has-finally');
  const [statement, second] = body.filter(hasAwait);
  const step = passing ?? (statement && !second ? matchStep(statement) : undefined);
  if (!step?.isAwaited || hasAwait(step.value) || body.some(hasEscapingThrow))
    skip('not-one-step', 'the try block is not one plain await');
  const index = body.indexOf(step.statement);
  const [before, after] = [body.slice(0, index), body.slice(index + 1)];
  if (after.length > 0 && !alwaysThrows(handler))
    skip('not-one-step', 'the statements after the await must not run after a failure');
  if (!isTargetStable(step) && !alwaysThrows(handler))
    skip('inside-expression', 'the object that gets the value may change meanwhile');

  const rewrite = new Rewrite(context, spanOf(path));
  if (startCanThrow((feeder ?? step).value) || targetCanThrow(step) || [...before, ...after].some(canThrow))
    rewrite.risk('narrows-catch');
  const fallback = fallbackOf(step, statementsOf(handler), context.source);
  const hoisted = removableVariable(step, path, context.source, fallback ?? 'initial');
  const initial = hoisted && !isWithin(hoisted.path, step.statement) ? child(hoisted.path, 'init') : undefined;
  checkErrorRetyping(handler, context);
  if (hoisted || step.use === 'declare' || body.length > 1) liftOut(body, namesBeside(path, rewrite), rewrite);
  const callback = callbackFor(
    path,
    step,
    { fallback, initial, isFresh: hoisted !== undefined || isLocal(step) },
    context,
  );
  const expected = feeder ? undefined : expectedType(step);
  const { value } = feeder ?? step;
  const head = asPromise(value, original(value), context, rewrite, expected && moved(spanOf(expected)));
  const links = feeder?.target && [
    linkCode('then', arrow(parameterCode(feeder.target), original(step.value))),
    linkCode('catch', callback),
  ];
  const promise = links
    ? atom(
        block(
          'links',
          [asReceiver(head), ...links].map((code) => ({ code, form: 'other' })),
        ),
      )
    : call(member(head, 'catch'), callback);
  if (hoisted && !isWithin(hoisted.path, step.statement)) rewrite.removeVariables([hoisted.path]);
  const type = hoisted && declaredType(hoisted);
  const main = hoisted
    ? declare('const', typed(hoisted.identifier.name, type && moved(spanOf(type))), awaited(promise))
    : using(step, promise, keepsAwait(path, context.source));
  rewrite.replaceStatement(
    path,
    [...allKept(before), { ...main, span: spanOf((feeder ?? step).statement) }, ...allKept(after)],
    child(path, 'block'),
  );
  return rewrite;
}

/** `const reply = await request();`, where the only other statement awaits something made of that. */
function feederOf([first, second, third]: readonly Path[], { source, typing }: Context): Step | undefined {
  const [feeder, next] = [first, second].map((statement) => statement && matchStep(statement));
  if (
    third ||
    !feeder?.isAwaited ||
    !next?.isAwaited ||
    !feeder.target ||
    hasAwait(feeder.value) ||
    !t.isVariableDeclaration(feeder.statement.node, { kind: 'const' })
  )
    return undefined;
  const isFed = bindingsIn(feeder.target).every((binding) =>
    mentionsOf(binding).every(
      (mention) => isWithin(mention, feeder.target ?? mention) || isWithin(mention, next.value),
    ),
  );
  const isShort =
    source.lineCount(next.value) === 1 &&
    source.commentsIn(hull(spanOf(feeder.statement), spanOf(next.statement))).length === 0;
  return isFed && isShort && !isShared(feeder.value) && !hasYield(next.value) && !typing.losesNarrowing([next.value])
    ? feeder
    : undefined;
}

/** `const value = await step(); return value;`, as the one step that it is. */
function passedStraightOn([first, second, third]: readonly Path[]): Step | undefined {
  const [declaration, result] = [first, second].map((statement) => statement && matchStep(statement));
  const binding =
    declaration?.use === 'declare' && declaration.target && result?.use === 'return' && !third
      ? bindingOf(declaration.target)
      : undefined;
  const isOnlyReturned =
    binding &&
    result &&
    bindingOf(result.value) === binding &&
    !declaredType(binding) &&
    mentionsOf(binding).length === 2;
  return isOnlyReturned && declaration ? { ...declaration, use: 'return', target: undefined } : undefined;
}

/** Whether the step declares a variable that only the try block sees. */
const isLocal = ({ use, statement }: Step): boolean =>
  use === 'declare' && !t.isVariableDeclaration(statement.node, { kind: 'var' });

/** The step's statement, with `promise` as what it awaits. */
function using({ use, statement, target }: Step, promise: Expression, isReturnAwaited: boolean): Statement {
  if (use === 'return') return returning(isReturnAwaited ? awaited(promise) : promise);
  if (!target) return evaluate(awaited(promise));
  const kind = statement.is('VariableDeclaration') ? statement.node.kind : undefined;
  if (kind === 'const' || kind === 'let' || kind === 'var')
    return declare(kind, moved(spanOf(target)), awaited(promise));
  return evaluate(assignment(original(target), awaited(promise)));
}
