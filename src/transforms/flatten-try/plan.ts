// Takes one level of nesting off a try statement. Deeper levels follow in later passes.
import * as t from '@babel/types';
import { tryParts } from '../../analysis/steps.js';
import { Rewrite } from '../../engine/edits/rewrite.js';
import { attempt, skip, Skip } from '../../engine/skip.js';
import type { Context } from '../../engine/transform.js';
import { moved, type Statement } from '../../printing/code.js';
import { allKept, clause, tryStatement } from '../../printing/statements.js';
import { child, spanOf, statementsOf, type Path } from '../../syntax/shapes.js';
import { flattenFallback } from './fallback.js';
import { flattenSequence } from './sequence.js';

const isTry = ({ node }: Path): boolean => t.isTryStatement(node);

export function isNesting(node: t.Node): boolean {
  if (!t.isTryStatement(node)) return false;
  return t.traverseFast(node, (inner) =>
    t.isFunction(inner)
      ? t.traverseFast.skip
      : inner !== node && t.isTryStatement(inner)
        ? t.traverseFast.stop
        : undefined,
  );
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
  if (!body.some(isTry))
    return hasFallback ? planned(flattenFallback) : skip('not-one-step', 'the inner try is inside a branch or a loop');
  const sequence = attempt(() => planned(flattenSequence));
  if (!(sequence instanceof Skip)) return sequence;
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
