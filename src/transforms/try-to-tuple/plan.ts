// try { a = await f(); } catch (e) { … }  →  const [e, a] = await tryCatch(() => f()); if (e) { … }
import { hostOf } from '../../analysis/control-flow.js';
import { canThrow } from '../../analysis/effects/can-throw.js';
import { activePartsOf, falsyThrowAround, falsyThrowIn } from '../../analysis/effects/seen-throws.js';
import { isChosenAtRunTime } from '../../analysis/effects/starts.js';
import { isPromise } from '../../analysis/kinds/promises.js';
import { hasOptionalImport } from '../../analysis/observers/source-readers.js';
import { placeOf } from '../../analysis/project-context.js';
import { matchStep, tryParts } from '../../analysis/steps.js';
import { invokedBy } from '../../analysis/values/origins.js';
import { alwaysGoesOn, checkErrorRetyping, liftOut, namesBeside } from '../../engine/edits/leave-block.js';
import { Rewrite } from '../../engine/edits/rewrite.js';
import { attempt, skip, Skip } from '../../engine/skip.js';
import type { Context } from '../../engine/transform.js';
import type { Statement } from '../../printing/code.js';
import { allKept } from '../../printing/statements.js';
import { bindingOf, programOf } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { calleeOf, child, isCall, type Path, spanOf, statementsOf } from '../../syntax/shapes.js';
import { Handler } from './handler.js';
import { HELPERS, isHelper, LAYOUTS } from './helper.js';
import { singleStep } from './single.js';
import { stepIn } from './split.js';
import { wholeBlock } from './whole.js';

export function planTuple(path: Path, context: Context): Rewrite | undefined {
  const { source } = context;
  const host = hostOf(path);
  if (host && HELPERS.some((helper) => LAYOUTS.some((layout) => isHelper(host, helper, layout, source))))
    return undefined;
  const { body, handler: block, finalizer } = tryParts(path);
  if (!block || (finalizer && !alwaysGoesOn(path))) skip('has-finally');
  if (body.some(hasOptionalImport))
    skip(
      'changes-scope',
      'bundlers treat an import directly inside a try as optional, and it would move into a callback',
    );
  const falsy =
    tryParts(path).parameter && (body.some(runsAnyFunction) ? falsyThrowAround(path) : falsyThrowIn(programOf(path)));
  if (falsy)
    skip('not-clearer', `${placeOf(falsy)} throws a value that may be falsy, which the helper would wrap in an Error`);
  if (expectsNoError(path))
    skip('not-clearer', 'the handler tests for a falsy error, which the helper would wrap in an Error');
  checkErrorRetyping(block, context);
  const handler = new Handler(path, block, context);
  const planned = (write: (rewrite: Rewrite) => Statement[]): Rewrite => {
    const rewrite = new Rewrite(context, spanOf(path));
    const statements = write(rewrite);
    if (finalizer) liftOut(statementsOf(finalizer), namesBeside(path, rewrite), rewrite);
    rewrite.replaceStatement(
      path,
      [...statements, ...allKept(statementsOf(finalizer))],
      finalizer ?? child(path, 'block'),
    );
    return rewrite;
  };
  const apart = attempt(() =>
    planned((rewrite) => {
      const step = stepIn(body, rewrite);
      if (finalizer && rewrite.risks.size > 0) skip('has-finally');
      return singleStep(path, step, handler, rewrite, context);
    }),
  );
  if (apart instanceof Rewrite && !apart.isRefused) return apart;
  const isWorthWrapping =
    apart instanceof Rewrite ||
    (body.some(canThrow) &&
      /^(not-one-step|not-clearer|has-finally|inside-expression)$/.test(apart.reason) &&
      !body.some(startsFloatingPromise));
  const whole = isWorthWrapping
    ? attempt(() => planned((rewrite) => wholeBlock(path, handler, rewrite, context)))
    : undefined;
  if (whole instanceof Rewrite) return whole;
  if (apart instanceof Skip) throw apart.reason === 'not-one-step' ? (whole ?? apart) : apart;
  return apart;
}

/** `catch (error) { if (error) … }`, or `error ?? 'cancelled'` */
function expectsNoError(statement: Path): boolean {
  const error = bindingOf(tryParts(statement).parameter ?? statement);
  const decides = (use: Path): boolean =>
    use.key === 'test' ||
    (use.key === 'left' && t.isLogicalExpression(use.parent) && use.parent.operator !== '&&') ||
    (t.isUnaryExpression(use.parent, { operator: '!' }) && use.parentPath?.key === 'test');
  return !!error && error.references.some(decides);
}

/** Such a try seems to cover the promise and does not. A tuple would hide that further. */
function startsFloatingPromise(statement: Path): boolean {
  const step = matchStep(statement);
  return step !== undefined && !step.isAwaited && isPromise(step.value);
}

/** Whether `code` runs a function that it was handed, which may be any of the project's. */
const runsAnyFunction = (code: Path): boolean =>
  activePartsOf(code).some(
    (part) => isCall(part) && (invokedBy(part) !== calleeOf(part) || isChosenAtRunTime(calleeOf(part))),
  );
