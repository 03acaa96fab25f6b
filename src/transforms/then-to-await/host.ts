// Makes the function around a chain async, if its callers could not tell.
import { objectionsToReturning, objectionsToWaiting } from '../../analysis/async-change.js';
import { type Chain, endsInHandler, matchChain } from '../../analysis/chains.js';
import { hostOf } from '../../analysis/control-flow.js';
import { sureUsesOf } from '../../analysis/flow/callers.js';
import { ONWARD, resultNode } from '../../analysis/flow/graph.js';
import { isBuilder } from '../../analysis/kinds/thenables.js';
import { firstTreatment } from '../../analysis/observers/results.js';
import { projectContextOf } from '../../analysis/project-context.js';
import { isDeferred } from '../../analysis/steps.js';
import { addAsync } from '../../engine/edits/add-async.js';
import type { Rewrite } from '../../engine/edits/rewrite.js';
import { skip } from '../../engine/skip.js';
import * as t from '../../syntax/nodes.js';
import { calledName, callTaking, type FunctionPath, type Path } from '../../syntax/shapes.js';
import type { Source } from '../../syntax/source.js';

/** For a function that returns the chain. */
export function prepareReturningHost(host: FunctionPath, rewrite: Rewrite): void {
  if (host.node.async && !host.node.generator) return;
  if (isReducer(host))
    skip('not-clearer', 'an async callback of reduce reads worse than the chain; write a for…of by hand');
  rewrite.heed(objectionsToReturning(host));
  addAsync(host, rewrite);
}

/** For a function that ends in `chain` without returning it. */
export function prepareFloatingHost(host: FunctionPath, chain: Chain, rewrite: Rewrite): void {
  rewrite.heed(objectionsToWaiting(host, chain.path));
  if (host.node.async) return;
  const isCalled = (): boolean =>
    sureUsesOf(host).some(({ kind, path }) => kind === 'called' && path.key === 'expression');
  if (pleasesLinter(chain.path, rewrite.source) && isCalled())
    rewrite.risk('floating-chain', 'its callers would drop a promise, which no-floating-promises reports');
  addAsync(host, rewrite);
}

/** typescript-eslint accepts a dropped chain that is marked `void` or ends in a handler, and no dropped call of an async function. */
export const pleasesLinter = (chain: Path, { isTypeScript }: Source): boolean =>
  isTypeScript &&
  (endsInHandler(chain) || t.isUnaryExpression(chain.parent)) &&
  projectContextOf(chain).hasLintRule('no-floating-promises');

const firstGoingOn = firstTreatment(
  ONWARD,
  ({ kind, isCallback, path }) =>
    kind !== 'awaited' && kind !== 'chained' && !(kind === 'dropped' && (isCallback || matchChain(path))),
);

/** A builder starts when its `then` is called. `await` does that a tick later, after whatever the caller does next. */
export function checkLazyStart(chain: Chain): void {
  const host = hostOf(chain.path);
  if (host && !isDeferred(chain.path) && isBuilder(chain.head) && firstGoingOn(resultNode(host)))
    skip('same-object', 'the query starts when then is called, and await would call that a tick later');
}

function isReducer(fn: FunctionPath): boolean {
  const call = callTaking(fn);
  return !!call && fn.key === 0 && calledName(call) === 'reduce';
}
