import { holdsTry, tryParts } from '../../analysis/steps.js';
import { alwaysGoesOn, liftOut, namesBeside } from '../../engine/edits/leave-block.js';
import { Rewrite } from '../../engine/edits/rewrite.js';
import { skip } from '../../engine/skip.js';
import { moved, type Statement } from '../../printing/code.js';
import { allKept, clause, spaced, tryStatement } from '../../printing/statements.js';
import { Path } from '../../syntax/path.js';
import { child, spanOf, statementsOf } from '../../syntax/shapes.js';

// A `finally` with a try of its own.

/** try { a } catch { b } finally { c }  →  try { a } catch { b }  c, where nothing but reaching the end leads to c. */
export function liftFinally(path: Path, rewrite: Rewrite): Statement[] {
  const { body, handler, parameter, finalizer } = tryParts(path);
  const last = statementsOf(finalizer);
  if (!handler || !last.some(holdsTry) || !alwaysGoesOn(path)) skip('has-finally');
  liftOut(last, namesBeside(path, rewrite), rewrite);
  return [
    tryStatement({
      body: clause(allKept(body), child(path, 'block')),
      parameter: parameter && moved(spanOf(parameter)),
      handler: clause(allKept(statementsOf(handler)), handler),
    }),
    ...spaced(allKept(last)),
  ];
}

/** try { try { a } catch { b } } finally { c }  →  try { a } catch { b } finally { c } */
export function mergeFinally(path: Path): Statement[] {
  const {
    body: [only, second],
    handler,
    finalizer,
  } = tryParts(path);
  const inner = only && !second && !handler && only.is('TryStatement') ? tryParts(only) : undefined;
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
