// save();  →  save().catch(error => console.error(error));
import { matchChain } from '../../analysis/chains.js';
import { parametersOf } from '../../analysis/function-shapes.js';
import { isPromise } from '../../analysis/kinds/promises.js';
import { Rewrite } from '../../engine/edits/rewrite.js';
import type { Context } from '../../engine/transform.js';
import { block, moved } from '../../printing/code.js';
import { arrow, atom, linkCode } from '../../printing/expressions.js';
import { typed } from '../../printing/statements.js';
import type { Expression } from '../../printing/template.js';
import { annotationOf, child, spanOf, type Path } from '../../syntax/shapes.js';
import { startsLine } from '../../syntax/text.js';
import { reporterAt } from './handler.js';
import { callOrReport, isOptionalCallback, waiterFor } from './waiters.js';

export function appendCatch(promise: Path, context: Context): Rewrite {
  const { source } = context;
  const span = spanOf(promise);
  const rewrite = new Rewrite(context, span);
  const waiter = waiterFor(promise, rewrite);
  const isSure = waiter !== undefined && !isOptionalCallback(waiter, promise);
  const handler = isSure ? atom(waiter) : reportingCallback(promise, waiter, rewrite, context);
  const link = linkCode('catch', handler);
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
  if (optional !== undefined) return arrow(error, [callOrReport(optional, reporter)]);
  return statements.length > 1 ? arrow(parameter, statements) : (callback ?? arrow(parameter, report));
}
