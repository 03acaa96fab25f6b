// Decides what becomes of one chain.
import * as t from '@babel/types';
import { keeperOfContext } from '../../analysis/callers/readers.js';
import { hostOf } from '../../analysis/flow.js';
import { isContinued, matchChain, whyNotPromise, type Chain } from '../../analysis/values/chains.js';
import { Rewrite } from '../../engine/edits/rewrite.js';
import { attempt, skip, Skip, stop } from '../../engine/skip.js';
import type { Context } from '../../engine/transform.js';
import { hasDynamicScope } from '../../syntax/bindings.js';
import { isWithin, spanOf, type Path } from '../../syntax/shapes.js';
import { destinationOf, iifeDestination, isFloating, type Destination } from './destination.js';
import { isNamedFallback, isShortFallback } from './handlers.js';
import { checkLazyStart } from './host.js';
import { lowerChain } from './lower.js';

export function planChain(path: Path, context: Context): Rewrite | undefined {
  const chain = isContinued(path) ? undefined : matchChain(path);
  if (!chain) return undefined;
  const { source, settings } = context;
  const lookalike = whyNotPromise(chain, settings.notPromise);
  if (lookalike) skip('not-a-promise', `this is ${lookalike}`);
  const [only, second] = chain.links;
  if (only && !second && (isNamedFallback(only) || (t.isAwaitExpression(path.parent) && isShortFallback(only, source))))
    skip('already-idiomatic');
  if (chain.links.some(({ call }) => t.isOptionalCallExpression(call.node)))
    skip('inside-expression', 'the chain is optional, so it may not run at all');
  if (hasDynamicScope(path.getFunctionParent() ?? path))
    skip('changes-scope', 'eval or with may look its variables up by name');

  const host = hostOf(path);
  const keeper = host ? keeperOfContext(host) : undefined;
  if (keeper) stop('async-context', keeper, 'keeps a context that a callback and an await do not share');
  checkLazyStart(chain);
  const inPlace = attempt(() => convert(chain, context, destinationOf));
  // `void` says that the chain is meant to float, so with an IIFE on offer it stays floating.
  const isAccepted = !t.isUnaryExpression(path.parent) && !(inPlace instanceof Skip) && !inPlace.isRefused;
  if (!isAccepted && settings.floating === 'iife' && isFloating(path)) return convert(chain, context, iifeDestination);
  if (inPlace instanceof Skip) throw inPlace;
  return inPlace;
}

/** The most lines of a chain that may stay in front of the converted rest. */
const MAX_KEPT_LINES = 4;

/** Converts the chain. If one link cannot be, it stays in the head, and the links after it are converted. */
function convert(
  chain: Chain,
  context: Context,
  findDestination: (chain: Chain, rewrite: Rewrite) => Destination,
): Rewrite {
  const rewrite = new Rewrite(context, spanOf(chain.path));
  const failure = attempt(() => lowerChain(chain, findDestination(chain, rewrite), rewrite));
  if (!(failure instanceof Skip)) return rewrite;
  const { at } = failure;
  const index = chain.links.findIndex(({ handlers }) => at && handlers.some((handler) => isWithin(at, handler)));
  const [head, links] = [chain.links[index]?.call, chain.links.slice(index + 1)];
  if (!head || !links.some(({ method }) => method === 'then') || context.source.lineCount(head) > MAX_KEPT_LINES)
    throw failure;
  return convert({ ...chain, head, links }, context, findDestination);
}
