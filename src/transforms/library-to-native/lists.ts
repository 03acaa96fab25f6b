import { headOf, isHandlerUse, matchChain } from '../../analysis/chains.js';
import { hostOf, isGuarded, resultsOf } from '../../analysis/control-flow.js';
import { isInvariantAcrossAwait, isPrivateList } from '../../analysis/effects/invariance.js';
import { parameterNames, parametersOf, usesArguments } from '../../analysis/function-shapes.js';
import { givesPlainList, isPlainList } from '../../analysis/kinds/lists.js';
import { isPlain } from '../../analysis/kinds/plain.js';
import { nameFor } from '../../analysis/name-ideas.js';
import { isDeferred, matchStep } from '../../analysis/steps.js';
import { externalNameOf } from '../../analysis/values/externals.js';
import { functionOf } from '../../analysis/values/functions.js';
import { isNothing, originsOf } from '../../analysis/values/origins.js';
import { skip } from '../../engine/skip.js';
import type { Statement } from '../../printing/code.js';
import { arrow, atom, call, member, original, promiseCall } from '../../printing/expressions.js';
import { assign, clause, declare, evaluate, forOf, returning } from '../../printing/statements.js';
import { expression, type Expression } from '../../printing/template.js';
import { isMentionedIn } from '../../syntax/bindings.js';
import { mentionsIn } from '../../syntax/mentions.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { bindingOf } from '../../syntax/scopes.js';
import {
  argumentsOf,
  calledName,
  dottedName,
  type FunctionPath,
  isCall,
  isMember,
  receiverOf,
  spanOf,
} from '../../syntax/shapes.js';
import { calledLater, movable, opened, type Opened } from './callbacks.js';
import {
  allOf,
  argumentsBetween,
  type Call,
  differs,
  endOfChain,
  freeName,
  inBluebird2,
  isValueIgnored,
  later,
  type Linker,
  originals,
  type Producer,
  startsAtOnce,
  thenOn,
} from './site.js';

// Bluebird's functions over lists. It waits for the list and for each promise in it, and keeps the items that were there at the start.
// So each of them is converted only for an array of plain values.

/** What one of these functions does with `items`, given its other arguments. */
export interface Walk {
  /** The value or promise that it gives. Nothing if that takes a loop. */
  readonly value?: Expression;
  /** The value is the new list itself. */
  readonly isPlain?: boolean;
  /** Statements for an async function. They leave the result in `result`. */
  readonly loop?: readonly Statement[];
  readonly result?: Expression;
}

/** `name` is the variable that the user gives the result. */
export type Walker = (site: Call, items: Expression, rest: readonly Path[], name?: string) => Walk;

const LIMITS_CONCURRENCY = 'it limits how many run at once';
const HOLDS_PROMISES = 'the library awaits each item of the list, and this list may hold promises';

/** The callback, as a list's own method can take it: that passes the list where Bluebird passes its length. */
function callbackOf(site: Call, [callback, options]: readonly Path[]): Expression {
  if (!callback || options) return differs(LIMITS_CONCURRENCY);
  if (movable(callback, 2)) return original(callback);
  const name = freeName(site, parameterNames(checkedArity(callback, 1))[0] || 'item');
  return arrow(name, calledLater(callback, site, atom(name)));
}

function checkedArity(callback: Path, most: number): FunctionPath {
  const fn = functionOf(callback);
  const fits =
    fn &&
    fn.node.params.length <= most &&
    !usesArguments(fn) &&
    !parametersOf(fn).some((parameter) => parameter.is('RestElement'));
  return fits
    ? fn
    : skip('computed-handler', 'the callback is not in sight, or takes more arguments than the standard form gives');
}

export const mapped: Walker = (site, items, rest) => ({
  value: allOf(call(member(items, 'map'), callbackOf(site, rest))),
});

export const sifted: Walker = (site, items, rest) => {
  const [callback, fn] = [callbackOf(site, rest), functionOf(rest[0] ?? site.path)];
  if (fn && !fn.node.async && resultsOf(fn).every(isPlain))
    return { value: call(member(items, 'filter'), callback), isPlain: true };
  const name = freeName(site, 'matches');
  const kept = call(member(items, 'filter'), arrow(['_, index'], expression`${name}[index]`));
  return { value: thenOn(allOf(call(member(items, 'map'), callback)), arrow(name, kept)) };
};

function turnOf(site: Call, [callback, extra]: readonly Path[], index = 0): Opened {
  if (!callback || extra) return differs('it has arguments that the standard form lacks');
  checkedArity(callback, index + 1);
  const turn = opened(callback, site, ['item', 'entry'], index);
  const hidden = [turn.name, ...(callback.is('Function') ? parameterNames(callback) : [])];
  if (site.args.some((other) => other !== callback && hidden.some((name) => mentionsIn(other).has(name))))
    skip('changes-scope', 'the item would hide a name that the list uses');
  return turn;
}

const loopOver = (
  items: Expression,
  { name }: Opened,
  body: readonly Statement[],
  callback: Path | undefined,
): Statement => forOf(name, items, clause(body, callback));

export const visited: Walker = (site, items, rest) => {
  const turn = turnOf(site, rest);
  return { loop: [loopOver(items, turn, turn.awaiting, rest[0])], result: items };
};

export const collected: Walker = (site, items, rest, name = freeName(site, 'results')) => {
  if (inBluebird2(site)) differs('this version has no mapSeries');
  const turn = turnOf(site, rest);
  if (isValueIgnored(site.path)) return visited(site, items, rest);
  const body = turn.giving((value, span) => evaluate(call(member(atom(name), 'push'), value), span));
  return { loop: [declare('const', name, atom('[]')), loopOver(items, turn, body, rest[0])], result: atom(name) };
};

export const reduced: Walker = (site, items, [callback = site.path, initial, extra]) => {
  const isSet = (origin: Path): boolean =>
    isPlain(origin) && !isNothing(origin) && !origin.is('Identifier') && !isMember(origin) && !isCall(origin);
  if (!initial || extra) return differs('it has no initial value, or has options');
  if (!originsOf(initial).every(isSet)) differs('its initial value may be a promise, or undefined');
  const total = callback.is('Function') ? bindingOf(parametersOf(callback)[0] ?? callback) : undefined;
  // One variable holds each total in turn, so no function may keep it.
  if (!total?.constant || total.references.some((use) => hostOf(use) !== callback))
    skip('not-clearer', 'the callback assigns to its accumulator, or uses it in a closure');
  const { name } = total.identifier;
  const turn = turnOf(site, [callback], 1);
  const body = turn.giving((value, span) => assign(name, value, span));
  return { loop: [declare('let', name, later(initial)), loopOver(items, turn, body, callback)], result: atom(name) };
};

/** The walk as a handler that takes the list as `name`, if it takes it at all. */
function handlerOf({ value, loop = [], result }: Walk, name: string | undefined, site: Call): Expression {
  const statements = result && !isValueIgnored(site.path) ? [...loop, returning(result)] : loop;
  return value ? arrow(name, value) : arrow(name, statements, { isAsync: true });
}

const copyOf = (list: Expression): Expression => expression`[...${list}]`;

export const overList =
  (walk: Walker): Producer =>
  (site) => {
    const [list = site.path, ...rest] = argumentsBetween(site, 2, 3);
    if (walk === mapped && rest.length > 1) differs(LIMITS_CONCURRENCY);
    if (!isPlainList(list)) differs(HOLDS_PROMISES);
    return walked(walk, site, list, rest);
  };

function walked(walk: Walker, site: Call, list: Path, rest: readonly Path[]): Expression | undefined {
  const { path } = site;
  const isPrivate = isPrivateList(list);
  const isAtOnce = startsAtOnce(site);
  const isRepeatable = isPrivate && list.is('Identifier');
  // `map` and `filter` read the list as they go, and `each` gives the very list that it was given.
  const variable = isPrivate ? undefined : bindingOf(list);
  const isLive = walk === mapped || walk === sifted;
  if (isLive ? variable && isMentionedIn(variable, rest) : walk === visited && !isPrivate && !isValueIgnored(path))
    differs('its result depends on changes to the list');
  const own = isPrivate || walk === mapped ? original(list) : copyOf(original(list));
  const usesOnce =
    isRepeatable ||
    walk === mapped ||
    walk === reduced ||
    walk === collected ||
    isValueIgnored(path) ||
    walk(site, own, rest).isPlain;
  if (usesOnce && isAtOnce) {
    const direct = asStatements(walk, site, own, rest) ?? asValue(walk(site, own, rest), site);
    if (direct) return direct === 'done' ? undefined : direct;
  }
  if (usesOnce && (isAtOnce || (isPrivate && isInvariantAcrossAwait(list))))
    return thenOn(promiseCall('resolve'), handlerOf(walk(site, own, rest), undefined, site));
  const name = freeName(site, nameFor(list) ?? 'list', 'entries');
  return thenOn(promiseCall('resolve', own), handlerOf(walk(site, atom(name), rest), name, site));
}

/** A callback that throws at once must still reject, and reach the handlers further on. */
function asValue({ value, isPlain: isList }: Walk, { path }: Call): Expression | undefined {
  const [whole, host] = [endOfChain(path), hostOf(path)];
  const onlyGoesOn =
    whole === path ||
    (headOf(whole) === path &&
      matchChain(whole)?.links.every(({ method, handlers }) => method === 'then' && handlers.length === 1));
  const rejects =
    t.isAwaitExpression(whole.parent) || (!!host && (host.node.async || isHandlerUse(host)) && !isGuarded(path));
  if (!value || !onlyGoesOn || !rejects) return undefined;
  return isList && whole !== path ? promiseCall('resolve', value) : value;
}

/** `await each(list, callback)` and `const results = await mapSeries(list, callback)` are loops where they stand. */
function asStatements(walk: Walker, site: Call, items: Expression, rest: readonly Path[]): 'done' | undefined {
  const statement = site.path.getStatementParent();
  const step = statement && matchStep(statement);
  if (!statement || step?.value !== site.path || !step.isAwaited || !isDeferred(site.path)) return undefined;
  const target =
    walk === collected && t.isVariableDeclaration(statement.node, { kind: 'const' })
      ? dottedName(step.target ?? statement)
      : undefined;
  if (target === undefined ? step.use !== 'discard' || walk === reduced : mentionsIn(site.path).has(target))
    return undefined;
  const { loop } = walk(site, items, rest, target);
  if (!loop) return undefined;
  site.rewrite.region = spanOf(statement);
  site.rewrite.replaceStatement(statement, loop);
  return 'done';
}

/** The method of the same name, as `.then(list => …)`. */
export const onItems =
  (walk: Walker): Linker =>
  (site, receiver) => {
    if (!givesPlainList(receiver)) differs(HOLDS_PROMISES);
    const name = freeName(site, 'list', 'entries');
    return { method: 'then', handlers: [handlerOf(walk(site, atom(name), site.args), name, site)] };
  };

/** `Bluebird.filter(list, test).map(step)`, where the test is plain, is `Bluebird.map(list.filter(test), step)`. */
export function foldFilter(site: Call, receiver: Path): boolean {
  const library = isCall(receiver) && calledName(receiver) === 'filter' ? receiverOf(receiver) : undefined;
  if (
    !library ||
    !isCall(receiver) ||
    !isCall(site.path) ||
    externalNameOf(library) !== 'bluebird:' ||
    !/^(map|each|mapSeries)$/.test(calledName(site.path) ?? '')
  )
    return false;
  const [list, ...rest] = argumentsOf(receiver);
  if (!list || !isPlainList(list) || !isPrivateList(list) || !startsAtOnce(site) || !asValue({ value: atom('') }, site))
    return false;
  const { value, isPlain: isList } = sifted(site, original(list), rest);
  if (value && isList)
    site.rewrite.replace(
      spanOf(site.path),
      call(member(original(library), calledName(site.path) ?? ''), value, ...originals(site.args)).code,
    );
  return isList === true;
}
