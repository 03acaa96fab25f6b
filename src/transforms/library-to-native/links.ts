// The methods that Bluebird's and Q's promises add, as standard links.
import { matchChain, type Method } from '../../analysis/chains.js';
import { resultsOf } from '../../analysis/control-flow.js';
import { isInvariantAcrossAwait } from '../../analysis/effects/invariance.js';
import { usesThis } from '../../analysis/function-shapes.js';
import { isPlain } from '../../analysis/kinds/plain.js';
import { isStable } from '../../analysis/order.js';
import { runsOnModern } from '../../analysis/platform.js';
import { functionOf, functionsOf } from '../../analysis/values/functions.js';
import { skip } from '../../engine/skip.js';
import { arrow, atom, binary, call, construct, member, not, original } from '../../printing/expressions.js';
import { guardClause, returning, throwing } from '../../printing/statements.js';
import { expression, type Expression } from '../../printing/template.js';
import { mentionsIn, scopeOf } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import {
  calledName,
  calleeOf,
  child,
  children,
  dottedName,
  isCall,
  keyName,
  rootOf,
  spanOf,
  type Path,
} from '../../syntax/shapes.js';
import { opened, spreading } from './callbacks.js';
import {
  allOf,
  argumentsBetween,
  differs,
  freeName,
  later,
  originals,
  thenOn,
  type Call,
  type Linker,
} from './site.js';

const then = (...handlers: Expression[]): ReturnType<Linker> => ({ method: 'then', handlers });

export const renamed =
  (method: Method): Linker =>
  (site) =>
    method === 'catch' && site.args.length > 1
      ? filtered(site, site.path)
      : { method, handlers: originals(argumentsBetween(site, 1, 1)) };

export const spread: Linker = (site, receiver) => {
  const [handler = site.path, failure] = argumentsBetween(site, 1, 2);
  if (!givesValues(receiver)) {
    const name = freeName(site, 'values');
    // The libraries wait for the promises in the list.
    if (failure) differs('its second handler also sees the failures of the promises in the list');
    return then(arrow(name, thenOn(allOf(atom(name)), spreading(handler, site))));
  }
  return then(spreading(handler, site), ...originals(failure ? [failure] : []));
};

/** Whether `promise` gives a list with no promise in it. */
function givesValues(promise: Path): boolean {
  const [last] =
    matchChain(promise)?.links.at(-1)?.method === 'then' ? (matchChain(promise)?.links.at(-1)?.handlers ?? []) : [];
  const fn = last?.is('Function') ? last : isCall(promise) ? functionOf(calleeOf(promise)) : undefined;
  const results = fn ? resultsOf(fn) : [];
  const isList = (result: Path): boolean =>
    result.is('ArrayExpression') ? children(result).every(isPlain) : isCall(result) && calledName(result) === 'all';
  return (isCall(promise) && calledName(promise) === 'all') || (results.length > 0 && results.every(isList));
}

export const tap: Linker = (site) => {
  const { name, awaiting } = opened(argumentsBetween(site, 1, 1)[0] ?? site.path, site, 'value');
  return then(arrow(name, [...awaiting, returning(atom(name))], { isAsync: true, end: spanOf(site.path).end - 1 }));
};

export const tapCatch: Linker = (site) => {
  const { name, awaiting } = opened(argumentsBetween(site, 1, 1)[0] ?? site.path, site, 'error');
  return {
    method: 'catch',
    handlers: [arrow(name, [...awaiting, throwing(atom(name))], { isAsync: true, end: spanOf(site.path).end - 1 })],
  };
};

export const returnValue: Linker = (site) => {
  const [value] = argumentsBetween(site, 0, 1);
  return then(value ? arrow(undefined, later(value)) : arrow(undefined, []));
};

export const throwValue: Linker = (site) => {
  const [error = site.path] = argumentsBetween(site, 1, 1);
  const isNew =
    error.is('NewExpression') &&
    /Error$/.test(dottedName(error.get('callee')) ?? '') &&
    error.list('arguments').every(isInvariantAcrossAwait);
  return then(arrow(undefined, [throwing(isNew ? original(error) : later(error))]));
};

function propertyOn(name: string, key: Path): Expression {
  const { node } = key;
  if (t.isStringLiteral(node) && t.isValidIdentifier(node.value, false)) return member(atom(name), node.value);
  return t.isStringLiteral(node) || t.isNumericLiteral(node)
    ? expression`${name}[${original(key)}]`
    : differs('a negative or computed key may count from the end');
}

export const get: Linker = (site) =>
  then(arrow('result', propertyOn('result', argumentsBetween(site, 1, 1)[0] ?? site.path)));

export const invoke: Linker = (site) => {
  const [key = site.path, ...values] = argumentsBetween(site, 1, Infinity);
  const name = freeName(site, 'result', 'target');
  return then(arrow(name, call(propertyOn(name, key), ...values.map(later))));
};

export const timer = (milliseconds: Expression, site: Call, ...value: Expression[]): Expression => {
  const name = freeName(site, 'resolve', 'done');
  return construct('Promise', arrow(name, call(atom('setTimeout'), atom(name), milliseconds, ...value)));
};

export const delay: Linker = (site) => {
  const name = freeName(site, 'value');
  return then(arrow(name, timer(later(argumentsBetween(site, 1, 1)[0] ?? site.path), site, atom(name))));
};

/** `.catch(SyntaxError, handler)` and `.catch({ code: 'ENOENT' }, handler)` */
const filtered: Linker = (site) => {
  const filters = argumentsBetween(site, 2, Infinity).slice(0, -1);
  const { name, returning: statements, isAsync } = opened(site.args.at(-1) ?? site.path, site, 'error');
  const handler = site.args.at(-1) ?? site.path;
  if (
    filters.some((filter) =>
      mentionsIn(filter).names.some(
        (used) => used === name || (handler.is('Function') && scopeOf(handler).hasOwnBinding(used)),
      ),
    )
  )
    skip('changes-scope', "the handler would hide a filter's name");
  const misses = filters.map((filter): Expression => {
    const entries = filter.is('ObjectExpression') ? children(filter) : [];
    const [key, value] = [entries[0] && keyName(entries[0].node), entries[0] && child(entries[0], 'value')];
    if (entries.length === 1 && key && t.isValidIdentifier(key, false) && value && isStable(value))
      return runsOnModern(site.context.source)
        ? expression`${name}?.${key} !== ${original(value)}`
        : expression`Object(${name}).${key} !== ${original(value)}`;
    const fn = functionsOf(filter)[0];
    const isPredicate = fn !== undefined && !usesThis(fn);
    const isClass =
      /(^|\.)[A-Z]\w*$/.test(dottedName(filter) ?? '') && isInvariantAcrossAwait(rootOf(filter)) && !isPredicate;
    return isClass
      ? not(expression`${name} instanceof ${original(filter)}`)
      : differs('its filter is a predicate, or has several properties');
  });
  const guard = guardClause(
    misses.reduce((left, right) => binary(left, '&&', right)),
    throwing(atom(name)),
  );
  return {
    method: 'catch',
    handlers: [arrow(name, [guard, ...statements], { isAsync, end: spanOf(site.path).end - 1 })],
  };
};

/** A method for lists, as `.then(items => …)` around the function of the same name. */
export const onItems =
  (build: (site: Call, items: Expression, rest: readonly Path[]) => Expression): Linker =>
  (site, receiver) => {
    const name = freeName(site, 'items', 'list');
    const inner = build(site, atom(name), site.args);
    return then(arrow(name, givesValues(receiver) ? inner : thenOn(allOf(atom(name)), arrow(name, inner))));
  };
