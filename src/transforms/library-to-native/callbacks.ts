// Builds a standard handler around the user's callback: by its text where that can move, and otherwise by a call.
import { bodyOf, hasBlockBody, returnsIn } from '../../analysis/control-flow.js';
import { isInvariantAcrossAwait } from '../../analysis/effects/invariance.js';
import { parametersOf, usesArguments, usesThis } from '../../analysis/function-shapes.js';
import { isPlain } from '../../analysis/kinds/plain.js';
import { isAlwaysFunction } from '../../analysis/values/callees.js';
import { functionsOf } from '../../analysis/values/functions.js';
import { skip } from '../../engine/skip.js';
import { type Code, joined, moved, type Statement } from '../../printing/code.js';
import { arrow, atom, awaited, call, original, parameterCode } from '../../printing/expressions.js';
import { allKept, evaluate, returning } from '../../printing/statements.js';
import type { Expression } from '../../printing/template.js';
import { bindingOf, declaredBy } from '../../syntax/bindings.js';
import {
  annotationOf,
  child,
  dottedName,
  type FunctionPath,
  isMember,
  type Path,
  rootOf,
  type Span,
  spanOf,
  statementsOf,
} from '../../syntax/shapes.js';
import { type Call, freeName } from './site.js';

/** `handler`, if it is a function whose body can stand in an arrow function with at most `count` parameters. */
export function movable(handler: Path, count: number): FunctionPath | undefined {
  const isPlainParameter = (parameter: Path): boolean => !parameter.is('RestElement') && !annotationOf(parameter);
  const fits =
    handler.is('Function') &&
    !handler.node.generator &&
    !child(handler, 'id') &&
    !handler.node.returnType &&
    !usesThis(handler) &&
    !usesArguments(handler);
  return fits && handler.node.params.length <= count && parametersOf(handler).every(isPlainParameter)
    ? handler
    : undefined;
}

/** An arrow function with other parameters, and the body of `fn`. */
export const withParameters = (parameters: Code | undefined, fn: FunctionPath): Expression =>
  arrow(parameters, hasBlockBody(fn) ? atom(moved(spanOf(bodyOf(fn)))) : original(bodyOf(fn)), {
    isAsync: fn.node.async,
  });

/** A function that is named must be there, and not need the object that it is read from. */
export function calledLater(handler: Path, { rewrite }: Call, ...values: Expression[]): Expression {
  const fn = functionsOf(handler)[0];
  if (!handler.is('Function') && (dottedName(handler) === undefined || !isInvariantAcrossAwait(rootOf(handler))))
    skip('computed-handler');
  if (!handler.is('Function') && !isAlwaysFunction(handler)) rewrite.risk('unknown-handler');
  if (isMember(handler) && fn && usesThis(fn)) skip('handler-context', 'the method is passed without its object');
  return call(original(handler), ...values);
}

/** `(a, b) => …` as a handler that takes one list. */
export function spreading(handler: Path, site: Call): Expression {
  const fn = movable(handler, Infinity);
  if (fn) {
    // An unused parameter passes a linter, and an unused part of a pattern does not.
    const slots = parametersOf(fn).map((parameter) => parameterCode(parameter, true));
    const used = slots.slice(0, slots.findLastIndex((slot) => slot !== undefined) + 1).map((slot) => slot ?? '');
    return withParameters(used.length > 0 ? ['[', joined(used, ', '), ']'] : undefined, fn);
  }
  if (handler.is('Function')) skip('not-clearer', 'the handler cannot be inlined, and would become an IIFE');
  const name = freeName(site, 'results');
  return arrow(name, calledLater(handler, site, atom(['...', name])));
}

export interface Opened {
  /** What the callback calls its argument. */
  readonly name: string;
  /** Its statements, which `return` its result. */
  readonly returning: readonly Statement[];
  /** Its statements, which wait for its result and go on. */
  readonly awaiting: readonly Statement[];
  /** Its statements, which wait for its result and give that to `use`. */
  giving(use: (value: Expression, span?: Span) => Statement): Statement[];
  readonly isAsync: boolean;
  /** Whether `awaiting` has an await. */
  readonly waits: boolean;
}

/** The body of a callback, to be put among other statements. If it lacks the parameter at `index`, that gets the first of `names` that is free. */
export function opened(handler: Path, site: Call, names: readonly string[], index = 0): Opened {
  const fn = movable(handler, index + 1);
  const parameter = fn && parametersOf(fn)[index];
  const statements = fn && hasBlockBody(fn) ? statementsOf(bodyOf(fn)) : [];
  const last = statements.at(-1);
  const exits = fn && hasBlockBody(fn) ? returnsIn(bodyOf(fn)) : [];
  const hasVar = statements.flatMap(declaredBy).some(({ kind }) => kind === 'var');
  if (!fn || (parameter && !bindingOf(parameter)?.constant) || exits.some((exit) => exit !== last) || hasVar) {
    if (handler.is('Function')) skip('not-clearer', 'the callback cannot be inlined, and would become an IIFE');
    const name = freeName(site, ...names);
    const result = calledLater(handler, site, atom(name));
    return {
      name,
      returning: [returning(result)],
      awaiting: [evaluate(awaited(result))],
      giving: (use) => [use(awaited(result))],
      isAsync: false,
      waits: true,
    };
  }
  const name = (parameter && dottedName(parameter)) ?? freeName(site, ...names);
  const result = hasBlockBody(fn) ? exits[0] && child(exits[0], 'argument') : bodyOf(fn);
  const before = allKept(statements.filter((statement) => statement !== exits[0]));
  const span = spanOf(exits[0] ?? bodyOf(fn));
  return {
    name,
    returning: hasBlockBody(fn) ? allKept(statements) : [returning(original(bodyOf(fn)), span)],
    awaiting: [
      ...before,
      ...(result ? [evaluate(isPlain(result) ? original(result) : awaited(original(result)), span)] : []),
    ],
    giving: (use) => [
      ...before,
      use(!result ? atom('undefined') : isPlain(result) ? original(result) : awaited(original(result)), span),
    ],
    isAsync: fn.node.async === true,
    waits: fn.node.async === true || (!!result && !isPlain(result)),
  };
}
