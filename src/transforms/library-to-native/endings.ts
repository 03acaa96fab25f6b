import { headOf, isPromiseNative } from '../../analysis/chains.js';
import { exitAfter, isDiscarded } from '../../analysis/control-flow.js';
import { falsyFailureIn } from '../../analysis/effects/seen-throws.js';
import { parameterOf } from '../../analysis/function-shapes.js';
import { isNative, isPromise } from '../../analysis/kinds/promises.js';
import { actionOf } from '../../analysis/name-ideas.js';
import { isStable } from '../../analysis/order.js';
import { projectContextOf } from '../../analysis/project-context.js';
import { isTestUse } from '../../analysis/roles/callbacks.js';
import { matchStep } from '../../analysis/steps.js';
import { stringsIn } from '../../analysis/values/by-name.js';
import { isAlwaysFunction } from '../../analysis/values/callees.js';
import { namesBeside } from '../../engine/edits/leave-block.js';
import { Rewrite } from '../../engine/edits/rewrite.js';
import { skip, stop } from '../../engine/skip.js';
import type { Context } from '../../engine/transform.js';
import { moved, type Statement } from '../../printing/code.js';
import { arrow, asReceiver, atom, call, not, original, promiseCall } from '../../printing/expressions.js';
import { declare, evaluate, guardClause, jump, returning } from '../../printing/statements.js';
import type { Expression } from '../../printing/template.js';
import { programOf } from '../../syntax/bindings.js';
import { Path } from '../../syntax/path.js';
import { bindingOf } from '../../syntax/scopes.js';
import { argumentsOf, calleeName, child, isCall, rootOf, spanOf } from '../../syntax/shapes.js';
import { argumentsBetween, type Call, differs, freeName, type Table, thenOn } from './site.js';

// The methods that end a chain: `done`, `asCallback` and `nodeify`. Each makes a lost error an uncaught one, as Node does with a
// native promise. So the chain goes into `Promise.resolve()` first, and comes out of that once it is native itself.

type Ending = NonNullable<Table['endings'][string]>;

function adopted({ path }: Call, promise: Expression, receiver: Path): Expression {
  const listeners = [programOf(path), ...projectContextOf(path).mentioning('unhandledRejection', 'any').programs];
  const [listener] = listeners.flatMap((program) => stringsIn(program).get('unhandledRejection'));
  if (listener)
    stop(
      'library-feature',
      listener,
      'listens for unhandled rejections, and would get the error that the library throws as uncaught',
    );
  if (isNative(receiver)) return promise;
  if (isPromiseNative(path)) return promiseCall('resolve', promise);
  return call(atom('globalThis.Promise.resolve'), promise);
}

export const done: Ending = (site, receiver) => {
  const { path, rewrite } = site;
  const handlers = argumentsBetween(site, 0, 2);
  if (!isDiscarded(path)) differs('it gives no promise, and its result is used');
  if (!isNative(receiver) && isInCallbackTest(path))
    differs('the test takes a callback, which callback-to-await removes together with this');
  const { end } = spanOf(child(path.get('callee'), 'property') ?? path);
  // The links before it keep their lines.
  const chain =
    handlers.length === 0
      ? original(receiver)
      : atom([
          moved({ start: spanOf(path).start, end: end - 'done'.length }),
          'then',
          moved({ start: end, end: spanOf(path).end }),
        ]);
  if (
    handlers.length === 0 &&
    rewrite.source.commentsIn({ start: spanOf(receiver).end, end: spanOf(path).end }).length > 0
  )
    skip('not-clearer', 'the call has a comment, which would be left without it');
  rewrite.replace(spanOf(path), adopted(site, chain, receiver).code);
};

/** With a callback Bluebird still gives the promise, and Q gives nothing. */
export const nodeify =
  (keepsPromise: boolean): Ending =>
  (site, receiver) => {
    const { path, rewrite } = site;
    const [callback = path] = argumentsBetween(site, 1, 1);
    const statement = path.getStatementParent();
    const step = statement && matchStep(statement);
    if (!callback.is('Identifier') || !isStable(callback))
      differs('its callback is not a variable that keeps its value');
    if (!statement || step?.value !== path || step.isAwaited || (step.use !== 'return' && step.use !== 'discard'))
      return differs('its result is used');
    const falsy = keepsPromise ? falsyFailureIn(programOf(path)) : undefined;
    if (falsy) stop('library-feature', falsy, 'fails with no error, and Bluebird would make one up for the callback');
    const value = freeName(site, 'result', 'value');
    const answering = (promise: Expression): Statement =>
      evaluate(
        adopted(
          site,
          thenOn(promise, arrow(value, call(original(callback), atom('null'), atom(value))), original(callback)),
          receiver,
        ),
      );
    rewrite.region = spanOf(statement);
    if (
      step.use === 'discard' &&
      (isAlwaysFunction(callback) || isTestUse(parameterOf(bindingOf(callback))?.fn ?? callback))
    )
      return rewrite.replaceStatement(statement, [answering(original(receiver))]);
    const action = actionOf(headOf(receiver));
    const name = namesBeside(statement, rewrite).invent([
      action && !/^(resolve|when|all|ninvoke|nfcall|fcall|try)$/.test(action) ? `${action}Promise` : undefined,
      'pending',
    ]);
    const [answer, given] = [answering(atom(name)), returning(atom(name))];
    const rest =
      step.use === 'discard'
        ? [guardClause(original(callback), answer)]
        : keepsPromise
          ? [guardClause(original(callback), answer), given]
          : [
              guardClause(not(original(callback)), given),
              answer,
              ...(exitAfter(statement) === 'return' ? [] : [jump('return')]),
            ];
    rewrite.replaceStatement(statement, [declare('const', name, original(receiver)), ...rest]);
  };

/** `Promise.resolve(promise)`, as a statement. */
export function adoptedBy(path: Path): Path | undefined {
  const [promise, other] =
    isCall(path) && /^(globalThis\.)?Promise\.resolve$/.test(calleeName(path)) && !bindingOf(rootOf(path))
      ? argumentsOf(path)
      : [];
  return isDiscarded(path) && !other ? promise : undefined;
}

/** Takes such a promise out again, if it has become native. */
export function planRelease(path: Path, context: Context): Rewrite | undefined {
  const promise = adoptedBy(path);
  if (!promise || !isNative(promise) || !isPromise(promise)) return undefined;
  const rewrite = new Rewrite(context, spanOf(path));
  rewrite.replace(spanOf(path), asReceiver(original(promise)));
  return rewrite;
}

export const isInCallbackTest = (path: Path): boolean =>
  !!path.findParent((outer) => outer.is('Function') && isTestUse(outer) && outer.node.params.length > 0);
