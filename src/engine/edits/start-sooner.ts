import { hostOf } from '../../analysis/control-flow.js';
import { ONWARD, POSSIBLE, resultNode } from '../../analysis/flow/graph.js';
import { firstTreatment, firstWaiter, isAwaitedAtOnce } from '../../analysis/observers/results.js';
import { isInTest } from '../../analysis/roles/callbacks.js';
import { isDeferred } from '../../analysis/steps.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { type FunctionPath, isCall } from '../../syntax/shapes.js';
import { Rewrite } from './rewrite.js';

// Whether work that was put off until after its caller can start at once.

/** Whether a leading `Promise.resolve()` at `place` can go: no code could run in between, or the user allows it. */
export function canStartSooner(place: Path, rewrite: Rewrite): boolean {
  const host = hostOf(place);
  if (
    host &&
    (isDeferred(place) || (isAwaitedAtOnce(host) && !firstEarlyCaller(resultNode(host))) || isChainedAtOnce(host))
  )
    return true;
  return rewrite.takesIfAllowed('starts-sooner');
}

/** A caller that may itself still be within its own caller's turn. */
const firstEarlyCaller = firstTreatment(
  POSSIBLE,
  ({ kind, path, isCallback }) =>
    kind !== 'awaited' || !(isCallback || isInTest(path) || (!!hostOf(path) && isDeferred(path))),
);

const firstInterruption = firstTreatment(ONWARD, ({ kind, path, isCallback }) => {
  if (isCallback) return kind !== 'awaited';
  return (
    !isCall(path) ||
    (kind !== 'chained' &&
      !(kind === 'awaited' && t.isAwaitExpression(path.parent) && (isInTest(path) || isDeferred(path))))
  );
});

/** Whether each caller of `fn` only adds links, and then awaits the chain or returns it to a test or from a handler. */
const isChainedAtOnce = (fn: FunctionPath): boolean =>
  !!firstWaiter(resultNode(fn)) && !firstInterruption(resultNode(fn));
