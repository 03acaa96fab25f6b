// Takes one level of nesting off a try statement. Deeper levels follow in later passes.
import { canThrow } from '../../analysis/effects/can-throw.js';
import { holdsTry, tryParts } from '../../analysis/steps.js';
import { Rewrite } from '../../engine/edits/rewrite.js';
import { attempt, skip, Skip } from '../../engine/skip.js';
import type { Context } from '../../engine/transform.js';
import { block, type Code, moved, type Statement } from '../../printing/code.js';
import { allKept, clause, spaced, tryStatement } from '../../printing/statements.js';
import { bindingsIn, declaredBy, isMentionedIn } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { child, type Path, spanOf, statementsOf } from '../../syntax/shapes.js';
import { walk } from '../../syntax/walk.js';
import { inlineBestEffort } from './best-effort.js';
import { leaving, NO_EXIT } from './exits.js';
import { extractTry } from './extract.js';
import { flattenFallback } from './fallback.js';
import { liftFinally, mergeFinally } from './finally.js';
import { flattenSequence } from './sequence.js';

const isTry = ({ node }: Path): boolean => t.isTryStatement(node);

export function isNesting(node: t.Node): boolean {
  if (!t.isTryStatement(node)) return false;
  let tries = 0;
  walk(node, ({ node: inner }) => {
    if (t.isTryStatement(inner)) tries++;
    return tries < 2 && !t.isFunction(inner);
  });
  return tries > 1;
}

type Flatten = (path: Path, rewrite: Rewrite) => Statement[];

/** The first shape that fits. If none does, the first one's reason stands. */
export function planFlattening(path: Path, context: Context): Rewrite {
  const { body, handler, finalizer } = tryParts(path);
  const planned = (write: (rewrite: Rewrite) => void): Rewrite | Skip => {
    const rewrite = new Rewrite(context, spanOf(path));
    const failure = attempt(() => write(rewrite));
    return failure instanceof Skip && !(failure.detail === NO_EXIT && rewrite.isRefused && context.settings.extract)
      ? failure
      : rewrite;
  };
  const replacing = (flatten: Flatten, dissolved?: Path): Rewrite | Skip =>
    planned((rewrite) => rewrite.replaceStatement(path, flatten(path, rewrite), dissolved));
  const plans = finalizer
    ? [replacing(mergeFinally), replacing(liftFinally, finalizer)]
    : [
        ...(body.some(holdsTry)
          ? [replacing(flattenSequence, child(path, 'block')), replacing(flattenSecondAttempt)]
          : []),
        ...(statementsOf(handler).some(isTry) ? [replacing(flattenFallback)] : []),
      ];
  const isAccepted = (plan: Rewrite | Skip): boolean => plan instanceof Rewrite && !plan.isRefused;
  const lacksExit = plans.some((plan) => plan instanceof Skip && plan.detail === NO_EXIT);
  const all = [
    ...plans,
    ...(context.settings.extract && lacksExit ? [replacing(extractTry)] : []),
    planned((rewrite) => inlineBestEffort(path, rewrite, context)),
  ];
  const plan =
    all.find(isAccepted) ??
    plans.find((other) => other instanceof Rewrite) ??
    plans[0] ??
    skip('not-one-step', 'the inner try is inside a branch or a loop of the handler');
  if (plan instanceof Skip) throw plan;
  return plan;
}

/** try { try { a } catch { b; c } } catch { d }  →  try { a; return; } catch { b }  try { c } catch { d }, where b cannot throw. */
function flattenSecondAttempt(path: Path): Statement[] {
  const {
    body: [only, second],
    handler,
    parameter,
  } = tryParts(path);
  const inner = only && !second && isTry(only) ? tryParts(only) : undefined;
  const statements = statementsOf(inner?.handler);
  const split = statements.findIndex(canThrow);
  if (!only || !inner || inner.finalizer || split < 0 || (inner.parameter && !inner.parameter.is('Identifier')))
    return skip('not-one-step');
  const [safe, retry] = [statements.slice(0, split), statements.slice(split)];
  const declared = [...safe.flatMap(declaredBy), ...(inner.parameter ? bindingsIn(inner.parameter) : [])];
  if (
    declared.some((binding) => isMentionedIn(binding, retry)) ||
    retry.flatMap(declaredBy).some((binding) => isMentionedIn(binding, safe))
  )
    skip('changes-scope');
  const code = (own: Path | undefined): Code | undefined => own && moved(spanOf(own));
  return [
    {
      ...tryStatement({
        body: clause(leaving(inner.body, path), child(only, 'block')),
        parameter: code(inner.parameter),
        handler: block('clause', allKept(safe)),
      }),
      span: { start: spanOf(only).start, end: spanOf(only).start },
    },
    ...spaced([
      tryStatement({
        body: clause(allKept(retry), inner.handler),
        parameter: code(parameter),
        handler: clause(allKept(statementsOf(handler)), handler),
      }),
    ]),
  ];
}
