// Which library a call belongs to, if any.
import { linkMethod, matchChain } from '../../analysis/chains.js';
import { firstOf } from '../../analysis/flow/graph.js';
import { isLibraryMember } from '../../analysis/libraries/known.js';
import { firstSource, librariesAround } from '../../analysis/provenance.js';
import { closure } from '../../analysis/reach.js';
import { externalNameOf, libraryAt } from '../../analysis/values/externals.js';
import { functionsOf } from '../../analysis/values/functions.js';
import { isNothing, originsOf } from '../../analysis/values/origins.js';
import { resolved, usesGlobal } from '../../syntax/bindings.js';
import { bindingOf } from '../../syntax/scopes.js';
import {
  argumentsOf,
  calledName,
  calleeOf,
  type CallPath,
  callTaking,
  isCall,
  type Path,
  receiverOf,
  spineOf,
} from '../../syntax/shapes.js';
import type { Table } from './site.js';
import { TABLES } from './tables.js';

/** The table of the library that `path` is: a `require` of it, or a name for it, also by way of a wrapper module. */
export function tableAt(path: Path): Table | undefined {
  const name = externalNameOf(path);
  return TABLES.find(({ module }) => name === `${module}:`);
}

/** These methods mark a library's promise wherever they stand. */
const LIBRARY_ONLY = new Set([
  'spread',
  'fail',
  'fin',
  'thenResolve',
  'thenReject',
  'thenReturn',
  'thenThrow',
  'tapCatch',
  'caught',
  'lastly',
]);

/** What `value` is, and the promises that it is a link of. Unlike `sourcesBehind`, this does not go on to the object of a field. */
const promisesBehind = (value: Path): Path[] => [
  ...closure(value, (path) =>
    originsOf(path).flatMap((origin) => {
      const name = isCall(origin) ? (calledName(origin) ?? '') : '';
      const before =
        isCall(origin) && (linkMethod(origin.node) || isLibraryMember(name)) ? receiverOf(origin) : undefined;
      return [origin, ...(before ? [before] : [])];
    }),
  ),
];

const firstMaker = firstSource('code', (path) => {
  const table = firstOf(spineOf(path).filter(isCall), (call) => tableAt(receiverOf(call) ?? calleeOf(call)));
  return table && { path, table };
});
const firstLookalike = firstSource('code', (path) => libraryAt(path)?.thenables === 'lookalike' && { path });

/** The library's functions that give a function, which in turn gives its promise. */
export const WRAPS_FUNCTION = /^(method|promisify|denodeify|nfbind|coroutine)$/;
const ADDS_METHODS = /^promisifyAll$/;

/** The table of the library that made the function which `call` calls: by wrapping one, or as an `…Async` method of `promisifyAll`. */
function tableOfWrapped(call: Path): Table | undefined {
  if (!isCall(call) || functionsOf(calleeOf(call)).length > 0) return undefined;
  const tableOf = (name: RegExp, maker: Path): Table | undefined =>
    isCall(maker) && name.test(calledName(maker) ?? '') && maker.node.arguments.length === 1
      ? tableAt(receiverOf(maker) ?? maker)
      : undefined;
  const tableOfAll = (name: RegExp, value: Path): Table | undefined => {
    const tables = originsOf(value)
      .filter((origin) => !isNothing(origin))
      .map((origin) => tableOf(name, origin));
    return tables.includes(undefined) ? undefined : tables[0];
  };
  const object = calledName(call)?.endsWith('Async') ? receiverOf(call) : undefined;
  return (
    tableOfAll(WRAPS_FUNCTION, calleeOf(call)) ??
    (object &&
      (tableOfAll(ADDS_METHODS, object) ??
        firstOf(bindingOf(object)?.references ?? [], (use) => tableOf(ADDS_METHODS, callTaking(use) ?? use))))
  );
}

/** The table of the library whose method `link` calls on a promise. */
export function tableOfLink(link: CallPath): Table | undefined {
  const [name, receiver] = [calledName(link) ?? '', receiverOf(link)];
  const knows = ({ links, endings, differences }: Table): boolean =>
    [links, endings, differences].some((entries) => Object.hasOwn(entries, name));
  if (!receiver || !TABLES.some(knows) || (name === 'catch' && link.node.arguments.length < 2)) return undefined;
  const wrapper = firstOf(promisesBehind(receiver), tableOfWrapped);
  if (wrapper) return knows(wrapper) ? wrapper : undefined;
  const made = firstMaker(receiver)?.table;
  // `map` and `get` are also called on the data, and on what `promisifyAll` gives.
  const isChain = matchChain(resolved(receiver)) !== undefined;
  const isMade = (origin: CallPath): boolean =>
    tableAt(receiverOf(origin) ?? calleeOf(origin)) !== undefined &&
    !/^(promisify|defer|pending|method)/.test(calledName(origin) ?? '');
  if (made)
    return knows(made) &&
      (isChain || LIBRARY_ONLY.has(name) || promisesBehind(receiver).some((origin) => isCall(origin) && isMade(origin)))
      ? made
      : undefined;
  const isLookalike = (): boolean => !!firstLookalike(receiver) || usesGlobal(link, '$') || usesGlobal(link, 'jQuery');
  const [handler] = argumentsOf(link);
  const showsLibrary =
    (LIBRARY_ONLY.has(name) || (isChain && /^(tap|return|catch|done|nodeify|asCallback)$/.test(name))) &&
    (isCall(resolved(receiver)) || isChain) &&
    !(name === 'fail' && handler && functionsOf(handler).length === 0 && !isChain);
  const used = TABLES.filter((table) => librariesAround(link).some(({ modules }) => modules.includes(table.module)));
  return showsLibrary && !isLookalike() && !librariesAround(link).some(({ modules }) => modules.includes('jquery'))
    ? used.find(knows)
    : undefined;
}
