// Puts a try around the body of an async function whose promise nobody reads.
import {
  allComplete,
  ancestorsInHost,
  awaitsIn,
  bodyOf,
  completes,
  hasAwait,
  hasBlockBody,
  hostOf,
  isGuarded,
  resultsOf,
  returnsIn,
} from '../../analysis/control-flow.js';
import { canThrow } from '../../analysis/effects/can-throw.js';
import { likelyThrowsIn } from '../../analysis/effects/starts.js';
import { sureUsesOf } from '../../analysis/flow/callers.js';
import { parametersOf } from '../../analysis/function-shapes.js';
import { isPlain } from '../../analysis/kinds/plain.js';
import { usually } from '../../analysis/names/usual.js';
import { isExecutor, isKnownCallback, nameCalledWith } from '../../analysis/roles/callbacks.js';
import { tryParts } from '../../analysis/steps.js';
import { Rewrite } from '../../engine/edits/rewrite.js';
import { skip } from '../../engine/skip.js';
import type { Context } from '../../engine/transform.js';
import type { Statement } from '../../printing/code.js';
import { atom, awaited, call, original, withParentheses } from '../../printing/expressions.js';
import { allKept, clause, evaluate, returning, tryStatement, typed } from '../../printing/statements.js';
import { bindingOf, scopeOf } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import {
  annotationOf,
  callOf,
  type FunctionPath,
  ownCode,
  type Path,
  promisedType,
  spanOf,
  statementsOf,
} from '../../syntax/shapes.js';
import { reporterAt } from './handler.js';
import {
  callOrReport,
  EXECUTOR_PARAMETERS,
  isOptionalCallback,
  lastParameter,
  routeParameters,
  waiterFor,
} from './waiters.js';

export function wrapCallback(fn: FunctionPath, context: Context): Rewrite {
  const rewrite = new Rewrite(context, spanOf(fn));
  const waiter = waiterFor(bodyOf(fn), rewrite);
  const isOptional = waiter !== undefined && isOptionalCallback(waiter, fn);
  const reporter =
    waiter === undefined || isOptional || answersEarly(fn) ? reporterAt(fn, bodyOf(fn), rewrite, context) : undefined;
  const error = reporter?.error ?? 'error';
  const statements =
    isOptional && reporter
      ? [callOrReport(waiter, reporter)]
      : [...(waiter === undefined ? [] : [evaluate(call(atom(waiter), atom(error)))]), ...(reporter?.statements ?? [])];
  // Some event sources take a listener's result as a reply.
  const keepsResult = sureUsesOf(fn).some(
    ({ path }) => usually('listenerMethod', nameCalledWith(path)) && nameCalledWith(path) !== 'addEventListener',
  );
  return wrapBody(
    fn,
    { error, statements, takesUnknown: context.settings.handler === undefined && waiter === undefined, keepsResult },
    rewrite,
  );
}

/** Whether `fn` still awaits after it has called `resolve` or `next`, when those no longer take an error anywhere. */
function answersEarly(fn: FunctionPath): boolean {
  const lastWait = Math.max(...awaitsIn(bodyOf(fn)).map((wait) => spanOf(wait).start));
  return ownCode(bodyOf(fn), t.isIdentifier).some(
    (name) => isKnownCallback(name) && spanOf(callOf(name) ?? name).end < lastWait,
  );
}

export const wrapRoute = (fn: FunctionPath, context: Context): Rewrite =>
  wrapWithParameter(fn, routeParameters(fn), context);

export const wrapExecutor = (fn: FunctionPath, context: Context): Rewrite =>
  wrapWithParameter(fn, EXECUTOR_PARAMETERS, context);

/** Sends the error to the last of the `expected` parameters. */
function wrapWithParameter(fn: FunctionPath, expected: readonly string[], context: Context): Rewrite {
  const rewrite = new Rewrite(context, spanOf(fn));
  const parameters = parametersOf(fn);
  const declared = parameters[expected.length - 1];
  const callback = lastParameter(fn, expected, rewrite);
  const error =
    callback === 'error' || parameters.some(({ node }) => t.isIdentifier(node, { name: 'error' })) ? 'err' : 'error';
  const reporter = isExecutor(fn) && goesOnAfterSettling(fn) ? reporterAt(fn, bodyOf(fn), rewrite, context) : undefined;
  const statements = [evaluate(call(atom(callback), atom(reporter?.error ?? error))), ...(reporter?.statements ?? [])];
  return wrapBody(
    fn,
    {
      error: reporter?.error ?? error,
      statements,
      takesUnknown: !declared || !t.isTSFunctionType(annotationOf(declared)?.node),
      keepsResult: false,
    },
    rewrite,
  );
}

/** Once the promise is settled `reject` does nothing, so an error after that must be reported too. */
function goesOnAfterSettling(executor: FunctionPath): boolean {
  const settlings = parametersOf(executor)
    .flatMap((parameter) => bindingOf(parameter)?.references ?? [])
    .filter((use) => hostOf(use) === executor && callOf(use));
  return settlings.some((use) => {
    for (const ancestor of ancestorsInHost(use).filter(({ node }) => t.isStatement(node))) {
      if (!completes(ancestor)) return false;
      const later = ancestor.inList ? ancestor.getAllNextSiblings() : [];
      if (later.some((statement) => hasAwait(statement) || likelyThrowsIn(statement).length > 0)) return true;
      if (!allComplete(later)) return false;
    }
    return false;
  });
}

interface Handling {
  readonly error: string;
  readonly statements: readonly Statement[];
  /** In TypeScript, the error need not be declared `any`. */
  readonly takesUnknown: boolean;
  /** A concise body's value is still returned. */
  readonly keepsResult: boolean;
}

function wrapBody(fn: FunctionPath, handling: Handling, rewrite: Rewrite): Rewrite {
  const type = promisedType(annotationOf(fn, 'returnType'))?.node;
  if (
    type &&
    !t.isTSVoidKeyword(type) &&
    !t.isTSAnyKeyword(type) &&
    !t.isTSUnknownKeyword(type) &&
    rewrite.source.isTypeScript
  ) {
    skip('types', 'the catch block would have no value of the declared type to return');
  }
  const body = bodyOf(fn);
  const isRedeclared = ({ node }: Path): boolean =>
    t.isFunctionDeclaration(node) && scopeOf(fn).getBinding(node.id?.name ?? '')?.constant === false;
  if (statementsOf(body).some(isRedeclared))
    skip('changes-scope', 'a function is declared twice, which a block does not allow');
  const parameter = typed(handling.error, rewrite.typing.annotates && !handling.takesUnknown ? 'any' : undefined);
  const [only, second] = hasBlockBody(fn)
    ? statementsOf(body).filter((statement) => canThrow(statement) || returnsIn(statement).length > 0)
    : [];
  const own =
    only?.is('TryStatement') && !second && !only.node.handler && only === statementsOf(body).at(-1) ? only : undefined;
  if (
    own &&
    resultsOf(fn).every(isPlain) &&
    !hasAwait(own.get('finalizer')) &&
    likelyThrowsIn(own.get('finalizer')).length === 0
  ) {
    // Its `try` has only a `finally`, and gets the clause.
    const { body: covered, finalizer } = tryParts(own);
    rewrite.replaceStatement(own, [
      tryStatement({
        body: clause(allKept(covered), own.get('block')),
        parameter,
        handler: clause(handling.statements),
        finalizer: clause(allKept(statementsOf(finalizer)), finalizer),
      }),
    ]);
    return rewrite;
  }
  let statements: Statement[];
  if (hasBlockBody(fn)) {
    // A returned promise would get past the new catch. One inside a try of the function's own is a site by itself.
    for (const result of resultsOf(fn).filter((path) => !isPlain(path) && !isGuarded(path)))
      rewrite.replace(withParentheses(result), awaited(original(result)).code);
    statements = allKept(statementsOf(body));
  } else {
    statements = [
      (handling.keepsResult ? returning : evaluate)(
        isPlain(body) ? original(body) : awaited(original(body)),
        spanOf(body),
      ),
    ];
  }
  rewrite.replaceBody(fn, [
    tryStatement({ body: clause(statements, body), parameter, handler: clause(handling.statements) }),
  ]);
  return rewrite;
}
