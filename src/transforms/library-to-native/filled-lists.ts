// Q's `all` writes each value over its promise, in the list that it is given. A standard promise leaves the list alone.
import { matchChain } from '../../analysis/chains.js';
import { resultsOf } from '../../analysis/control-flow.js';
import { passedFor } from '../../analysis/flow/callers.js';
import { firstOf } from '../../analysis/flow/graph.js';
import { isPlainList } from '../../analysis/kinds/lists.js';
import { closure } from '../../analysis/reach.js';
import { externalNameOf } from '../../analysis/values/externals.js';
import { functionsOf } from '../../analysis/values/functions.js';
import { nameReadBy, sourcesOf } from '../../analysis/values/origins.js';
import { stop } from '../../engine/skip.js';
import { bindingOf } from '../../syntax/scopes.js';
import { argumentsOf, calleeOf, isCall, type Path, spanOf } from '../../syntax/shapes.js';
import type { Linker, Producer } from './site.js';

/** Gives up unless `list` goes nowhere but to Q: no field holds it, and its variables only build it beforehand. */
function checkUnshared(list: Path): void {
  if (isPlainList(list)) return;
  const aliases = closure(list, (one) => [...sourcesOf(one), ...passedFor(one)]);
  const otherUseOf = (alias: Path): Path | undefined => {
    const uses = bindingOf(alias)?.references ?? [];
    const isBuilding = (use: Path): boolean => use.key === 'object' && spanOf(use).start < spanOf(alias).start;
    return uses.includes(alias) ? uses.find((use) => !aliases.has(use) && !isBuilding(use)) : undefined;
  };
  const reader = firstOf(aliases, (alias) => (nameReadBy(alias) === undefined ? otherUseOf(alias) : alias));
  if (reader) stop('library-feature', reader, 'may read the list later, and Q replaces its promises with their values');
}

/** For `Q.all(list)`. */
export const filling =
  (producer: Producer): Producer =>
  (site) => {
    site.args.slice(0, 1).forEach(checkUnshared);
    return producer(site);
  };

/** For `Q(list).all()` and `.then(() => list).spread(…)`. */
export const fillingLink =
  (linker: Linker): Linker =>
  (site, receiver) => {
    const handlers = matchChain(receiver)?.links.at(-1)?.handlers.flatMap(functionsOf);
    const isWrapped = isCall(receiver) && /^q:(\.when|\.resolve)?$/.test(externalNameOf(calleeOf(receiver)) ?? '');
    (handlers?.flatMap(resultsOf) ?? (isWrapped ? argumentsOf(receiver).slice(0, 1) : [])).forEach(checkUnshared);
    return linker(site, receiver);
  };
