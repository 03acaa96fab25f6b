// Splits a try block into the step that gets a tuple, and the statements that leave the handler's reach.
import { awaitsIn, hasAwait, hasYield, hostOf } from '../../analysis/control-flow.js';
import { calleeCanThrow, canThrow, targetCanThrow } from '../../analysis/effects/can-throw.js';
import { activePartsOf, hasEscapingThrow } from '../../analysis/effects/seen-throws.js';
import { likelyThrowsIn } from '../../analysis/effects/starts.js';
import { isPlain } from '../../analysis/kinds/plain.js';
import { isPromise } from '../../analysis/kinds/promises.js';
import { looksLikeHook } from '../../analysis/names/cautions.js';
import { isConditionalIn, isStable, operandsBefore } from '../../analysis/order.js';
import { isDeferred, isTargetStable, matchStep, type Step } from '../../analysis/steps.js';
import type { Rewrite } from '../../engine/edits/rewrite.js';
import { skip } from '../../engine/skip.js';
import * as t from '../../syntax/nodes.js';
import { argumentsOf, calledName, calleeName, child, isCall, type Path, spanOf } from '../../syntax/shapes.js';

export const isAsyncStep = (step: Step): boolean => step.isAwaited || hasAwait(step.value);

export function stepIn(body: readonly Path[], rewrite: Rewrite): Step {
  const risky = body.filter(canThrow);
  if (risky.length === 0) skip('not-clearer', 'nothing in the try block can throw');
  if (body.some(hasEscapingThrow)) skip('not-one-step', 'the block throws to its own handler');
  const [only, second] = risky.some(hasAwait) ? risky.filter(hasAwait) : risky;
  if (!only || second) skip('not-one-step', 'several statements may throw');
  const step = awaitedArgument(only) ?? stepAt(only);
  if (risky.length > 1 || targetCanThrow(step)) rewrite.risk('narrows-catch');
  return step;
}

/** `list.push(await step())`, where nothing but the step can throw. Its value is declared first. */
function awaitedArgument(statement: Path): Step | undefined {
  const outer = statement.is('ExpressionStatement') ? statement.get('expression') : undefined;
  const [waiting, other] = outer && isCall(outer) && !calleeCanThrow(outer) ? argumentsOf(outer).filter(canThrow) : [];
  if (!waiting?.is('AwaitExpression') || other || !operandsBefore(waiting, statement).every(isStable)) return undefined;
  const value = waiting.get('argument');
  checkCallable(value);
  return hasYield(value) ? undefined : { statement, use: 'declare', value, isAwaited: true };
}

function reachesAwait(value: Path): boolean {
  const [first = value] = awaitsIn(value);
  return !isConditionalIn(first, value) && likelyThrowsIn(value).every((path) => spanOf(path).end > spanOf(first).end);
}

function stepAt(statement: Path): Step {
  const step = matchStep(statement);
  if (!step || hasYield(statement) || (step.target && hasAwait(step.target))) return skip('not-one-step');
  checkCallable(step.value);
  if (!isTargetStable(step)) skip('inside-expression', 'the object that gets the value may change meanwhile');
  if (!step.isAwaited && hasAwait(step.value) && !isDeferred(statement) && !reachesAwait(step.value)) {
    skip('inside-expression', 'the step may end before its await, and a tuple would always wait');
  }
  if (step.isAwaited || isPlain(step.value)) return step;
  if (step.use === 'return' && (hostOf(statement)?.node.async || isPromise(step.value))) skip('unawaited-return');
  // An async callback would unwrap a promise that the statement only stores.
  if (hasAwait(step.value) && step.use !== 'discard') skip('inside-expression');
  if (isPromise(step.value) && !t.isAwaitExpression(step.value.node))
    skip('not-clearer', 'the try does not wait for this promise');
  return step;
}

export function checkCallable(code: Path): void {
  const isBound = (step: Path): boolean =>
    (isCall(step) && (looksLikeHook(calledName(step)) || calleeName(step) === 'use')) ||
    t.isSuper(child(step, 'callee')?.node);
  if (activePartsOf(code).some(isBound)) skip('changes-scope', 'a hook or super() cannot be called from a callback');
}
