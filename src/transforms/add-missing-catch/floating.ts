// save();  →  save().catch(error => console.error(error));
import { matchChain } from '../../analysis/chains.js';
import { bodyOf, hasBlockBody, returnsIn } from '../../analysis/control-flow.js';
import { parametersOf } from '../../analysis/function-shapes.js';
import { isPromise } from '../../analysis/kinds/promises.js';
import { whyNotPromise } from '../../analysis/kinds/thenables.js';
import { isEs5 } from '../../analysis/platform.js';
import { usePromise } from '../../engine/edits/as-promise.js';
import { Rewrite } from '../../engine/edits/rewrite.js';
import type { Context } from '../../engine/transform.js';
import { block, moved } from '../../printing/code.js';
import { arrow, atom, functionExpression, linkCode, original, promiseCall } from '../../printing/expressions.js';
import { typed } from '../../printing/statements.js';
import type { Expression } from '../../printing/template.js';
import { annotationOf, child, type Path, spanOf, statementsOf } from '../../syntax/shapes.js';
import { startsLine } from '../../syntax/text.js';
import { reporterAt } from './handler.js';
import { mayBeUnhandled } from './lost.js';
import { callOrReport, isOptionalCallback, waiterFor } from './waiters.js';

/** With `isPromised` false the value may be no promise, and is made one first. */
export function appendCatch(promise: Path, isPromised: boolean, context: Context): Rewrite {
  const { source } = context;
  const span = spanOf(promise);
  const rewrite = new Rewrite(context, span);
  const waiter = waiterFor(promise, rewrite);
  const isSure = waiter !== undefined && !isOptionalCallback(waiter, promise);
  const handler = isSure ? atom(waiter) : reportingCallback(promise, waiter, rewrite, context);
  const link = linkCode('catch', handler);
  if (!context.typing.isRetry) for (const tail of tailsOf(promise, context)) rewrite.wrap(spanOf(tail), 'return ');
  if (!isPromised) {
    usePromise(promise, rewrite);
    rewrite.replace(span, [promiseCall('resolve', original(promise)).code, link]);
    return rewrite;
  }
  const dot = lastDot(promise);
  const isStacked = dot !== undefined && source.text[dot] === '.' && startsLine(source.text, dot);
  rewrite.replace(
    span,
    isStacked
      ? block(
          'links',
          [
            { code: moved(span), form: 'other' },
            { code: link, form: 'other' },
          ],
          { alignWith: dot },
        )
      : [moved(span), link],
  );
  return rewrite;
}

/** The statements that drop a chain at the end of the last handler of `promise`, and so on down the pyramid. Returned, they share its handler. */
function tailsOf(promise: Path, context: Context): Path[] {
  const last = matchChain(promise)?.links.at(-1);
  const [handler, other] = last?.method === 'then' ? last.handlers : [];
  const statement =
    handler?.is('Function') && !other && hasBlockBody(handler) && returnsIn(bodyOf(handler)).length === 0
      ? statementsOf(bodyOf(handler)).at(-1)
      : undefined;
  const inner =
    statement?.is('ExpressionStatement') && statement.get('expression').node.start === statement.node.start
      ? statement.get('expression')
      : undefined;
  const chain = inner && matchChain(inner);
  const isLost =
    chain &&
    !whyNotPromise(chain, context.settings.notPromise) &&
    mayBeUnhandled(chain.path) &&
    !annotationOf(handler ?? promise, 'returnType');
  return isLost ? [chain.path, ...tailsOf(chain.path, context)] : [];
}

/** The offset of the `.` before the last link of a chain. */
function lastDot(promise: Path): number | undefined {
  const callee = matchChain(promise) && child(promise, 'callee');
  const method = callee && child(callee, 'property');
  return method && spanOf(method).start - 1;
}

function reportingCallback(
  promise: Path,
  optional: string | undefined,
  rewrite: Rewrite,
  context: Context,
): Expression {
  const reporter = reporterAt(promise, promise, rewrite, context);
  const { error, report, statements, callback } = reporter;
  // If the promise is `any`, nothing gives the parameter a type. A chain with an untyped parameter of its own shows that it is not.
  const chain = context.typing.annotates && context.settings.handler === undefined ? matchChain(promise) : undefined;
  const isInferred =
    !chain ||
    isPromise(chain.head) ||
    chain.links.some(({ handlers }) =>
      handlers.some((handler) => handler.is('Function') && parametersOf(handler).some((other) => !annotationOf(other))),
    );
  const parameter = isInferred ? error : typed(error, 'unknown');
  const body = optional === undefined ? statements : [callOrReport(optional, reporter)];
  if (isEs5(context.source) && (body.length > 1 || optional !== undefined || !callback))
    return functionExpression(error, body, context.source);
  if (optional !== undefined) return arrow(error, body);
  return statements.length > 1 ? arrow(parameter, statements) : (callback ?? arrow(parameter, report));
}
