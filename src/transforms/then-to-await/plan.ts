// Decides what becomes of one chain.
import { CATCH_RUNS_LATER } from '../../analysis/async-change.js';
import { type Chain, isContinued, matchChain } from '../../analysis/chains.js';
import { hasBlockBody, hostOf, isConciseBody, isReturned } from '../../analysis/control-flow.js';
import { whyNotPromise } from '../../analysis/kinds/thenables.js';
import { specifierLoadedBy } from '../../analysis/modules/exports.js';
import { keeperOfContext } from '../../analysis/observers/source-readers.js';
import { Rewrite } from '../../engine/edits/rewrite.js';
import { isAllowable, isExtractable } from '../../engine/reasons.js';
import { attempt, messageOf, skip, Skip, stop } from '../../engine/skip.js';
import type { Context } from '../../engine/transform.js';
import { hasDynamicScope } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { isWithin, type Path, spanOf } from '../../syntax/shapes.js';
import { destinationOf, isFloating } from './destination.js';
import { extractChain, isWorthExtracting } from './extract.js';
import { planGrowing } from './growing.js';
import { isDoubtfulPick, isNamedFallback, isShortFallback } from './handlers.js';
import { checkLazyStart } from './host.js';
import { wrapChain } from './iife.js';
import { lowerChain } from './lower.js';
import { planUnwrapping } from './wrapper.js';

export function planChain(path: Path, context: Context): Rewrite | undefined {
  const chain = isContinued(path) ? undefined : matchChain(path);
  if (!chain) return undefined;
  const { source, settings } = context;
  const lookalike = whyNotPromise(chain, settings.notPromise);
  if (lookalike) skip('not-a-promise', `this is ${lookalike}`);
  const [only, second] = chain.links;
  const isAwaited = t.isAwaitExpression(path.parent);
  if (only && !second && (isNamedFallback(only) || (isAwaited && isShortFallback(only, source))))
    skip('already-idiomatic');
  if (only && !second && isAwaited && !isReturned(path.parentPath ?? path) && isDoubtfulPick(only))
    skip('already-idiomatic', 'the .then only reads a part of the value, and a second await would not be clearer');
  if (isLazyLoader(chain)) skip('already-idiomatic', 'this is how frameworks are given a lazy import');
  if (chain.links.some(({ call }) => t.isOptionalCallExpression(call.node)))
    skip('inside-expression', 'the chain is optional, so it may not run at all');
  if (hasDynamicScope(path.getFunctionParent() ?? path))
    skip('changes-scope', 'eval or with may look its variables up by name');

  const host = hostOf(path);
  if (host?.key === 'callee' && !host.node.async)
    skip('not-clearer', 'the function around it is called where it is written, and would become an async IIFE');
  const keeper = host ? keeperOfContext(host) : undefined;
  if (keeper)
    stop('async-context', keeper, 'sets a context that would differ between a callback and code after an await');
  checkLazyStart(chain);
  const isAccepted = (plan: Rewrite | Skip | undefined): plan is Rewrite => plan instanceof Rewrite && !plan.isRefused;
  const whole = attempt(() => planUnwrapping(chain, context) ?? planGrowing(chain, context));
  if (isAccepted(whole)) return whole;
  const inPlace = attempt(() =>
    convert(chain, context, (own, rewrite) => lowerChain(own, destinationOf(own, rewrite), rewrite)),
  );
  // `void` says that the chain is meant to float, so with another form on offer it stays floating.
  const hasOtherForm = settings.floating === 'iife' || (settings.extract && isWorthExtracting(chain, source));
  if (isAccepted(inPlace) && !(hasOtherForm && t.isUnaryExpression(path.parent))) return inPlace;
  if (settings.floating === 'iife' && isFloating(path)) return convert(chain, context, wrapChain);
  const reasons = inPlace instanceof Skip ? [inPlace.reason] : [...inPlace.risks.keys()];
  // Where only the timing of a caller's catch stands in the way, keeping the throw is the exact form.
  const isCalledFor =
    inPlace instanceof Rewrite && reasons.length === 1 && inPlace.risks.get('sync-throw') === CATCH_RUNS_LATER;
  if (
    isCalledFor ||
    (settings.extract &&
      isWorthExtracting(chain, source) &&
      reasons.every((reason) => isExtractable(reason) || (isAllowable(reason) && settings.allow.has(reason))))
  ) {
    const extracted = attempt(() =>
      convert(chain, context, (own, rewrite) =>
        extractChain(own, reasons.includes('sync-throw') && (inPlace instanceof Skip || isFloating(path)), rewrite),
      ),
    );
    if (isAccepted(extracted) || (extracted instanceof Skip && extracted.reason === 'types')) return orThrow(extracted);
    if (extracted instanceof Skip && inPlace instanceof Skip && !inPlace.observer && !whole)
      skip(inPlace.reason, `${messageOf(inPlace)}. It is not extracted, since ${messageOf(extracted)}`);
  }
  return orThrow(
    whole instanceof Rewrite || (whole?.detail && reasons.includes('runs-concurrently')) ? whole : inPlace,
  );
}

/** `loadChildren: () => import('./shop').then(m => m.ShopModule)`, or the same as an argument. */
function isLazyLoader({ path, head, links: [only, second] }: Chain): boolean {
  const [loader, pick] = [isConciseBody(path) ? path.parentPath : undefined, only?.handlers[0]];
  const isHandedOver = loader?.key === 'value' || loader?.listKey === 'arguments';
  const isPick = only?.method === 'then' && !second && !!pick?.is('Function') && !hasBlockBody(pick);
  return isHandedOver && isPick && specifierLoadedBy(head, 'import') !== undefined;
}

function orThrow(plan: Rewrite | Skip): Rewrite {
  if (plan instanceof Skip) throw plan;
  return plan;
}

/** The most lines of a chain that may stay in front of the converted rest. */
const MAX_KEPT_LINES = 4;

/** Converts the chain. If one link cannot be, it stays in the head, and the links after it are converted. */
function convert(chain: Chain, context: Context, write: (chain: Chain, rewrite: Rewrite) => void): Rewrite {
  const rewrite = new Rewrite(context, spanOf(chain.path));
  const failure = attempt(() => write(chain, rewrite));
  if (!(failure instanceof Skip)) return rewrite;
  const { at } = failure;
  const index = chain.links.findIndex(({ handlers }) => at && handlers.some((handler) => isWithin(at, handler)));
  const [head, links] = [chain.links[index]?.call, chain.links.slice(index + 1)];
  if (!head || !links.some(({ method }) => method === 'then') || context.source.lineCount(head) > MAX_KEPT_LINES)
    throw failure;
  return convert({ ...chain, head, links }, context, write);
}
