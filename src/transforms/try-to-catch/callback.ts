// The catch block as a callback, whose result takes the place of the awaited value.
import {
  awaitsIn,
  bodyOf,
  completes,
  exitAfter,
  hasAwait,
  hasYield,
  hostOf,
  isGuarded,
  jumpsOutOf,
  needsReturnAwait,
  returnsIn,
} from '../../analysis/control-flow.js';
import { isPlain } from '../../analysis/kinds/plain.js';
import { isPromise } from '../../analysis/kinds/promises.js';
import { usually } from '../../analysis/names/usual.js';
import { projectContextOf } from '../../analysis/project-context.js';
import { matchStep, type Step, tryParts } from '../../analysis/steps.js';
import { hidesAssignment } from '../../analysis/types/narrowing.js';
import { declaredFunction, functionOf } from '../../analysis/values/functions.js';
import { skip } from '../../engine/skip.js';
import type { Context } from '../../engine/transform.js';
import type { Statement } from '../../printing/code.js';
import { arrow, atom, original, parameterCode } from '../../printing/expressions.js';
import { allKept, returning } from '../../printing/statements.js';
import type { Expression } from '../../printing/template.js';
import { declaredBy, mentionsOf, moduleOf, scopeOf } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import {
  annotationOf,
  calledName,
  calleeOf,
  child,
  dottedName,
  isCall,
  isWithin,
  type Path,
  promisedType,
  spanOf,
  statementsOf,
} from '../../syntax/shapes.js';
import type { Source } from '../../syntax/source.js';

export const alwaysThrows = (handler: Path): boolean =>
  !completes(handler) && returnsIn(handler).length === 0 && jumpsOutOf(handler).length === 0;

/** The handler's last statement, if it gives the step's target another value. */
export function fallbackOf({ target }: Step, handler: readonly Path[], source: Source): Step | undefined {
  const last = handler.at(-1);
  const step = last && matchStep(last);
  const name = target && dottedName(target);
  return step?.use === 'assign' &&
    step.target &&
    name !== undefined &&
    source.textOf(step.target) === name &&
    scopeOf(step.target).getBinding(name) === (target && scopeOf(target).getBinding(name))
    ? step
    : undefined;
}

interface Target {
  readonly fallback: Step | undefined;
  /** The value that the target is declared with, and so holds after a failure. */
  readonly initial: Path | undefined;
  /** The target is declared anew, so it holds no older value. */
  readonly isFresh: boolean;
}

export function callbackFor(
  tryStatement: Path,
  step: Step,
  { fallback, initial, isFresh }: Target,
  { source, typing }: Context,
): Expression {
  const { handler = tryStatement, parameter } = tryParts(tryStatement);
  const statements = statementsOf(handler);
  checkExits(tryStatement, handler, step);
  if (
    statements
      .flatMap(declaredBy)
      .some((binding) => binding.kind === 'var' && !mentionsOf(binding).every((mention) => isWithin(mention, handler)))
  ) {
    skip('changes-scope', 'the handler declares a var that other code uses');
  }
  const fallsThrough = step.target !== undefined && !fallback && completes(handler);
  if (fallsThrough && (!isFresh || (initial && !isPlain(initial)) || !t.isIdentifier(step.target?.node)))
    skip('not-clearer', 'after a failure the variable keeps its old value');
  // The callback's result is awaited, which would unwrap a promise that the handler only stored.
  if (fallback && !fallback.isAwaited && !isPlain(fallback.value) && !isImportedConstant(fallback.value)) {
    skip('not-clearer', 'the fallback may be a promise, which .catch would unwrap');
  }
  const result =
    fallback ??
    (statements.length === 1 && statements[0] && t.isReturnStatement(statements[0].node)
      ? matchStep(statements[0])
      : undefined);
  const others = result ? statements.slice(0, -1) : statements;
  const moved = [...others, ...(result ? [result.value] : [])];
  if (typing.losesNarrowing(moved) || (typing.guesses && hidesAssignment(others)))
    skip('types', "a callback would lose TypeScript's narrowing of a value");
  const options = { isAsync: moved.some(hasAwait), end: spanOf(handler).end };
  const name = parameter && parameterCode(parameter, true);
  if (result && others.length === 0 && source.commentsIn(spanOf(handler)).length === 0)
    return arrow(name, original(result.value), options);
  // To TypeScript a callback that returns nothing gives `void`, which is not `undefined`.
  const needsUndefined =
    source.isTypeScript &&
    completes(handler) &&
    (fallsThrough || (step.use === 'return' && !givesVoid(hostOf(tryStatement)))) &&
    !neverReturns(statements.at(-1));
  const fallen = fallsThrough && initial ? original(initial) : needsUndefined ? atom('undefined') : undefined;
  if (fallen && statements.length === 0 && source.commentsIn(spanOf(handler)).length === 0) return arrow(name, fallen);
  const last: Statement[] = result
    ? [returning(original(result.value), spanOf(result.statement))]
    : fallen
      ? [returning(fallen)]
      : [];
  return arrow(name, [...allKept(others), ...last], options);
}

const givesVoid = (fn: Path | undefined): boolean =>
  !!fn && t.isTSVoidKeyword(promisedType(annotationOf(fn, 'returnType'))?.node);

/** `DEFAULTS`, from another module. */
const isImportedConstant = (value: Path): boolean =>
  usually('constant', dottedName(value)?.split('.').at(-1)) && !isPromise(value) && moduleOf(value) !== undefined;

/** `process.exit(1);`, or a call of a function that is declared to return `never`. */
function neverReturns(statement: Path | undefined): boolean {
  const call = statement && child(statement, 'expression');
  if (!call || !isCall(call)) return false;
  const fn = functionOf(calleeOf(call)) ?? declaredFunction(calleeOf(call));
  return fn ? t.isTSNeverKeyword(annotationOf(fn, 'returnType')?.node) : calledName(call) === 'exit';
}

/** A callback can only return to the `await`. That is the same as leaving the function only if the function ends there. */
function checkExits(tryStatement: Path, handler: Path, step: Step): void {
  const results = returnsIn(handler).map((statement) => child(statement, 'argument'));
  const isLast = exitAfter(tryStatement) === 'return';
  const canReturn = step.use === 'return' || (step.use === 'discard' && isLast && results.every((result) => !result));
  const runsOn = step.use === 'return' && completes(handler) && !isLast;
  if (hasYield(handler) || jumpsOutOf(handler).length > 0 || (results.length > 0 && !canReturn) || runsOn) {
    skip('complex-flow', 'different code runs next after a failure than after a success');
  }
  if (isGuarded(tryStatement) && results.some((result) => result && !isPlain(result))) skip('unawaited-return');
}

/**
 * Whether the `return` that replaces `tryStatement` awaits: it must, or else its async function would have no `await` left.
 * ESLint minds that, but typescript-eslint takes a returned promise instead, and minds the needless `await`, as does `no-return-await`.
 */
export function keepsAwait(tryStatement: Path, { isTypeScript }: Source): boolean {
  const isNeedless = isTypeScript || projectContextOf(tryStatement).hasLintRule('no-return-await');
  const host = isNeedless ? undefined : hostOf(tryStatement);
  return (
    needsReturnAwait(tryStatement) || (!!host && awaitsIn(bodyOf(host)).every((wait) => isWithin(wait, tryStatement)))
  );
}
