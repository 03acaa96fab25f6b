// try { a = await f(); } catch (e) { … }  →  const [e, a] = await tryCatch(() => f()); if (e) { … }
import { hostOf } from '../../analysis/flow.js';
import { specifierLoadedBy } from '../../analysis/modules/exports.js';
import { tryParts } from '../../analysis/steps.js';
import { callsAndThrowsIn } from '../../analysis/values/likely-throws.js';
import { checkErrorRetyping } from '../../engine/edits/leave-block.js';
import { Rewrite } from '../../engine/edits/rewrite.js';
import { skip } from '../../engine/skip.js';
import type { Context } from '../../engine/transform.js';
import { child, spanOf, type Path } from '../../syntax/shapes.js';
import { Handler } from './handler.js';
import { HELPERS, isHelper } from './helper.js';
import { stepsIn } from './split.js';
import { TupleWriter } from './tuples.js';

const MAX_STEPS = 4;
/** If the handler goes on to the code after the try, each further step is in an `else`. */
const MAX_NESTED_STEPS = 2;

export function planTuple(path: Path, context: Context): Rewrite | undefined {
  const { source } = context;
  const host = hostOf(path);
  if (
    host &&
    HELPERS.some(
      (helper) => isHelper(host, helper, 'error-first', source) || isHelper(host, helper, 'value-first', source),
    )
  )
    return undefined;
  const { body, handler: block, finalizer } = tryParts(path);
  if (finalizer || !block) skip('has-finally');
  if (body.flatMap(callsAndThrowsIn).some((call) => specifierLoadedBy(call, 'require') !== undefined))
    skip('changes-scope', 'bundlers take a require in a try for optional, and one in a callback for required');
  const rewrite = new Rewrite(context, spanOf(path));
  const steps = stepsIn(body, rewrite);
  checkErrorRetyping(block, context);
  const handler = new Handler(path, block, context);
  if (steps.length > (handler.canLeave ? MAX_STEPS : MAX_NESTED_STEPS) || (steps.length > 1 && !handler.isRepeatable))
    skip('not-clearer', 'each of its awaits would need a copy of the handler');
  rewrite.replaceStatement(
    path,
    new TupleWriter(path, steps, handler, rewrite, context).statements(),
    child(path, 'block'),
  );
  return rewrite;
}
