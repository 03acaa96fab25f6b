import { targetCanThrow } from '../../analysis/effects/can-throw.js';
import { Names } from '../../analysis/free-names.js';
import { actionOf, lowerFirst, nameFor, otherNamesFor, wordsOf } from '../../analysis/name-ideas.js';
import { matchStep, type Step, tryParts } from '../../analysis/steps.js';
import { namesBeside, removableVariable } from '../../engine/edits/leave-block.js';
import type { Rewrite } from '../../engine/edits/rewrite.js';
import { moved, type Statement } from '../../printing/code.js';
import { atom, conditional, not, original } from '../../printing/expressions.js';
import { assign, clause, declare, endOf, evaluate, ifStatement, returning, typed } from '../../printing/statements.js';
import type { Expression } from '../../printing/template.js';
import { declaredType } from '../../syntax/bindings.js';
import { perPath } from '../../syntax/memo.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { Binding, bindingOf } from '../../syntax/scopes.js';
import { argumentsOf, children, dottedName, hull, isCall, keyName, type Span, spanOf } from '../../syntax/shapes.js';
import { Source } from '../../syntax/source.js';
import type { Contract } from './contract.js';
import { Handler } from './handler.js';

// What follows a call of the helper: the variables that take its result, and the check of the error.

/** The code that the helper runs, and where its value goes. */
export interface Attempt {
  /** `await tryCatch(…)` */
  readonly call: Expression;
  readonly contract: Contract;
  /** The original that the call stands for. */
  readonly span?: Span;
  /** The computation, for the sake of names. */
  readonly work: Path | undefined;
  /** The variable for the value, if anything reads that. */
  readonly name?: string;
  /** What runs after a success. */
  readonly after: readonly Statement[];
  /** That is too much for an `else`. */
  readonly isLong?: boolean;
  /** It ends in a `return`. */
  readonly leaves?: boolean;
  readonly fallback?: Fallback;
}

/** `try { a = f(); } catch { a = b; }` needs no `let`. */
export interface Fallback {
  readonly step: Step;
  /** The variable, if its declaration can go and a `const` take its place. */
  readonly variable?: Binding;
}

export function fallbackFor(step: Step, path: Path, handler: Handler, source: Source): Fallback | undefined {
  const [only, second] = handler.statements;
  if (!only) return initialFor(step, path, handler, source);
  const fallback =
    !second && !handler.needsOwnVariable && step.statement === tryParts(path).body.at(-1) ? matchStep(only) : undefined;
  if (fallback?.use !== 'assign' || fallback.isAwaited || !fallback.target) return undefined;
  // It would end up inside another conditional.
  if (fallback.value.is('ConditionalExpression')) return undefined;
  if (step.use !== 'assign' || !step.target || !isSamePlace(step.target, fallback.target) || targetCanThrow(step))
    return undefined;
  return { step: fallback, variable: removableVariable(step, path, source, fallback) };
}

/** One variable, or one field of `this`. */
const isSamePlace = (one: Path, other: Path): boolean =>
  bindingOf(one)
    ? bindingOf(one) === bindingOf(other)
    : !!one.child('object')?.is('ThisExpression') &&
      dottedName(one) !== undefined &&
      dottedName(one) === dottedName(other);

/** `let a = b; try { a = f(); } catch {}` falls back on `b`. */
function initialFor(step: Step, path: Path, handler: Handler, source: Source): Fallback | undefined {
  const isAll =
    !handler.isOnlyComment && !handler.needsOwnVariable && step.use === 'assign' && tryParts(path).body.length === 1;
  const variable = isAll ? removableVariable(step, path, source, 'initial') : undefined;
  const value = variable?.path.child('init');
  return variable && value && { variable, step: { ...step, value, statement: tryParts(path).handler ?? path } };
}

/** A new name for the value of `work`. If that offers none, it is named after the `step` that led to it. */
export function valueName(work: Path | undefined, target: Path | undefined, names: Names, step?: Path): string {
  const field = target && keyName(target.node)?.replace(/^[#_]+/, '');
  const ideas = [field, nameFor(work), 'result', ...otherNamesFor('result', actionOf(work) ? work : (step ?? work))];
  return names.invent(ideas.filter((name) => t.isValidIdentifier(name ?? '')));
}

/** The statements that take the place of the try statement `path`, from the call of the helper on. */
export function checked(attempt: Attempt, path: Path, handler: Handler, rewrite: Rewrite): Statement[] {
  const names = namesBeside(path, rewrite);
  const { name, after, fallback, span } = attempt;
  if (!fallback && after.length === 0 && handler.statements.length === 0) {
    // The handler's comment says why the error is ignored, and goes above.
    return [receiving(undefined, attempt, handler.isOnlyComment ? endOf(tryParts(path).handler ?? path) : span)];
  }
  const error = errorName(attempt, path, handler, names);
  const tuple = receiving(error, attempt, span);
  if (fallback) {
    const { step, variable } = fallback;
    const choice = conditional(atom(error), original(step.value, handler.using(error)), atom(name ?? ''));
    const where = spanOf(step.statement);
    if (!variable) return [tuple, assign(moved(spanOf(step.target ?? step.value)), choice, where)];
    const type = declaredType(variable);
    return [tuple, declare('const', typed(variable.identifier.name, type && moved(spanOf(type))), choice, where)];
  }
  if (after.length === 0 && handler.testsErrorItself) return [tuple, ...handler.write(error, false).statements];
  if (after.length === 1 && handler.onlyTellsSuccess) return [tuple, returning(not(atom(error)))];
  const closing = attempt.leaves ? handler.closingReturn : undefined;
  if (closing) {
    rewrite.region = hull(rewrite.region, spanOf(closing));
    rewrite.replace({ start: spanOf(path).end, end: spanOf(closing).end }, '');
    const { statements } = handler.write(error, false);
    const exit: Statement = { code: rewrite.source.textOf(closing), form: 'simple' };
    return [tuple, ifStatement(atom(error), clause([...statements, exit])), ...after];
  }
  const isGuard = handler.exits || ((attempt.isLong === true || attempt.leaves === true) && handler.canLeave);
  const failure = handler.write(error, isGuard);
  // A success that only leaves needs no `else`.
  if (!isGuard && attempt.leaves && after.length === 1 && (handler.needsNoBlock || handler.isOnlyComment))
    return [tuple, ifStatement(not(atom(error)), clause(after)), ...failure.statements];
  if (isGuard || after.length === 0) return [tuple, ifStatement(atom(error), failure), ...after];
  return [
    tuple,
    failure.statements.length > 0 || handler.isOnlyComment
      ? ifStatement(atom(error), failure, clause(after))
      : ifStatement(not(atom(error)), clause(after)),
  ];
}

/** The user's name for the error if nothing near has that too, and otherwise a name after the work. */
function errorName({ name, work, fallback }: Attempt, path: Path, handler: Handler, names: Names): string {
  const isAlone = !path.inList || !path.parentPath || countTries(path.parentPath) === 1;
  const owner = handler.name === undefined ? undefined : tryParts(path).clause;
  const plain = (handler.name === undefined ? ['error', 'err'] : [handler.name]).find((other) =>
    names.isClear(other, owner),
  );
  if (isAlone && plain) return names.take(plain);
  const suffix = handler.name === 'err' ? 'Err' : 'Error';
  const subject = fallback?.variable?.identifier.name ?? name;
  const action = actionOf(work);
  const argument = work && isCall(work) ? argumentsOf(work).map(dottedName)[0]?.split('.').at(-1) : undefined;
  const stems = [
    /result\d*$/i.test(subject ?? '') ? undefined : subject,
    action && wordsOf(action)[0],
    action,
    argument,
  ];
  const telling = stems.flatMap((stem) =>
    stem && stem.length > 2 && stem !== 'get' && t.isValidIdentifier(stem) ? lowerFirst(stem) + suffix : [],
  );
  return names.invent([...telling, 'error', 'err', 'failure']);
}

const countTries = perPath(
  (block: Path): number => children(block).filter(({ node }) => t.isTryStatement(node)).length,
);

/** `const [error, value] = …` */
export function receiving(
  error: string | undefined,
  { name, call, contract }: Pick<Attempt, 'name' | 'call' | 'contract'>,
  span?: Span,
): Statement {
  return error === undefined && name === undefined
    ? evaluate(call, span)
    : declare('const', laidOut(error, name, contract), call, span);
}

/** A pattern or a literal with `error` and `value` where the helper has them. */
export function laidOut(error: string | undefined, value: string | undefined, contract: Contract): string {
  const slots = [
    [contract.value, value],
    [contract.error, error],
  ] as const;
  const used = slots.filter(([, variable]) => variable !== undefined);
  if (typeof contract.error === 'string')
    return `{ ${used.map(([key, variable]) => (variable === key ? key : `${key}: ${variable}`)).join(', ')} }`;
  const length = Math.max(...used.map(([slot]) => Number(slot))) + 1;
  return `[${Array.from({ length }, (_, index) => used.find(([slot]) => slot === index)?.[1] ?? '').join(', ')}]`;
}
