// Takes one level of nesting off a try statement. Deeper levels follow in later passes.
import { canThrow } from '../../analysis/effects/can-throw.js';
import { tryParts } from '../../analysis/steps.js';
import { Rewrite } from '../../engine/edits/rewrite.js';
import { attempt, skip, Skip } from '../../engine/skip.js';
import type { Context } from '../../engine/transform.js';
import { block, moved, type Code, type Statement } from '../../printing/code.js';
import { allKept, clause, spaced, tryStatement } from '../../printing/statements.js';
import { bindingsIn, declaredBy, isMentionedIn } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { child, ownCode, spanOf, statementsOf, type Path } from '../../syntax/shapes.js';
import { walk } from '../../syntax/walk.js';
import { leaving } from './exits.js';
import { flattenFallback } from './fallback.js';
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

export function planFlattening(path: Path, context: Context): Rewrite {
  const { body, handler, finalizer } = tryParts(path);
  const planned = (flatten: (path: Path, rewrite: Rewrite) => Statement[]): Rewrite => {
    const rewrite = new Rewrite(context, spanOf(path));
    rewrite.replaceStatement(
      path,
      flatten(path, rewrite),
      flatten === flattenSequence ? child(path, 'block') : undefined,
    );
    return rewrite;
  };
  if (finalizer) return planned(mergeFinally);
  const hasFallback = statementsOf(handler).some(isTry);
  if (!body.some((statement) => ownCode(statement, t.isTryStatement).length > 0))
    return hasFallback
      ? planned(flattenFallback)
      : skip('not-one-step', 'the inner try is inside a branch or a loop of the handler');
  const sequence = attempt(() => planned(flattenSequence));
  if (!(sequence instanceof Skip)) return sequence;
  const second = attempt(() => planned(flattenSecondAttempt));
  if (!(second instanceof Skip)) return second;
  if (hasFallback) return planned(flattenFallback);
  throw sequence;
}

/** try { try { a } catch { b } } finally { c }  →  try { a } catch { b } finally { c } */
function mergeFinally(path: Path): Statement[] {
  const {
    body: [only, second],
    handler,
    finalizer,
  } = tryParts(path);
  const inner = only && !second && !handler && isTry(only) ? tryParts(only) : undefined;
  if (!only || !inner?.handler || inner.finalizer) skip('has-finally');
  return [
    {
      ...tryStatement({
        body: clause(allKept(inner.body), child(only, 'block')),
        parameter: inner.parameter && moved(spanOf(inner.parameter)),
        handler: clause(allKept(statementsOf(inner.handler)), inner.handler),
        finalizer: clause(allKept(statementsOf(finalizer)), finalizer),
      }),
      span: spanOf(only),
    },
  ];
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
        body: clause(leaving(inner.body, path, ''), child(only, 'block')),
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
