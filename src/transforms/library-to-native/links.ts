// The methods that Bluebird's and Q's promises add, as standard links.
import { matchChain, type Method } from '../../analysis/chains.js';
import { resultsOf } from '../../analysis/control-flow.js';
import { isInvariantAcrossAwait } from '../../analysis/effects/invariance.js';
import { usesThis } from '../../analysis/function-shapes.js';
import { givesPlainList } from '../../analysis/kinds/lists.js';
import { isStable } from '../../analysis/order.js';
import { runsOnModern } from '../../analysis/platform.js';
import { functionsOf } from '../../analysis/values/functions.js';
import { originsOf } from '../../analysis/values/origins.js';
import { skip } from '../../engine/skip.js';
import { arrow, atom, binary, call, construct, member, not, original } from '../../printing/expressions.js';
import { guardClause, returning, throwing } from '../../printing/statements.js';
import { expression, type Expression } from '../../printing/template.js';
import { mentionsIn, scopeOf } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { child, children, dottedName, keyName, type Path, rootOf, spanOf } from '../../syntax/shapes.js';
import { opened, spreading } from './callbacks.js';
import {
  allOf,
  argumentsBetween,
  type Call,
  checkArray,
  differs,
  freeName,
  later,
  type Linker,
  originals,
  thenOn,
} from './site.js';

const then = (...handlers: Expression[]): ReturnType<Linker> => ({ method: 'then', handlers });

export const renamed =
  (method: Method): Linker =>
  (site) =>
    method === 'catch' && site.args.length > 1
      ? filtered(site, site.path)
      : { method, handlers: originals(argumentsBetween(site, 1, 1)) };

/** Q's takes a second handler, which Bluebird 3 ignores. */
export const spread =
  (most: number): Linker =>
  (site, receiver) => {
    const [handler = site.path, failure] = argumentsBetween(site, 1, most);
    if (givesPlainList(receiver)) return then(spreading(handler, site), ...originals(failure ? [failure] : []));
    for (const before of matchChain(receiver)?.links.at(-1)?.handlers.flatMap(functionsOf) ?? [])
      resultsOf(before).forEach(checkArray);
    // The libraries wait for the promises in the list.
    if (failure) differs('its second handler also sees the failures of the promises in the list');
    const name = freeName(site, 'results');
    return then(arrow(name, thenOn(allOf(atom(name)), spreading(handler, site))));
  };

/** `.all()` */
export const gather: Linker = (site) => {
  argumentsBetween(site, 0, 0);
  return then(arrow('list', allOf(atom('list'))));
};

export const tap: Linker = (site) => {
  const { name, awaiting, waits } = opened(argumentsBetween(site, 1, 1)[0] ?? site.path, site, ['value', 'result']);
  return then(arrow(name, [...awaiting, returning(atom(name))], { isAsync: waits, end: spanOf(site.path).end - 1 }));
};

export const tapCatch: Linker = (site) => {
  const { name, awaiting, waits } = opened(argumentsBetween(site, 1, 1)[0] ?? site.path, site, ['error', 'reason']);
  return {
    method: 'catch',
    handlers: [arrow(name, [...awaiting, throwing(atom(name))], { isAsync: waits, end: spanOf(site.path).end - 1 })],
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
  return construct(
    'Promise',
    arrow(
      name,
      call(
        atom(scopeOf(site.path).getBinding('setTimeout') ? 'globalThis.setTimeout' : 'setTimeout'),
        atom(name),
        milliseconds,
        ...value,
      ),
    ),
  );
};

export const delay: Linker = (site) => {
  const name = freeName(site, 'value');
  return then(arrow(name, timer(later(argumentsBetween(site, 1, 1)[0] ?? site.path), site, atom(name))));
};

/** `.catch(SyntaxError, handler)` and `.catch({ code: 'ENOENT' }, handler)` */
const filtered: Linker = (site) => {
  const filters = argumentsBetween(site, 2, Infinity).slice(0, -1);
  const { name, returning: statements, isAsync } = opened(site.args.at(-1) ?? site.path, site, ['error', 'reason']);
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
        : expression`!${name} || ${name}.${key} !== ${original(value)}`;
    const isErrorClass = (origin: Path): boolean =>
      origin.is('Class') ||
      (origin.is('Function')
        ? usesThis(origin)
        : !origin.is('ObjectExpression') && /(Error|Exception)$/.test(dottedName(filter) ?? ''));
    const isClass =
      dottedName(filter) !== undefined &&
      isInvariantAcrossAwait(rootOf(filter)) &&
      originsOf(filter).every(isErrorClass);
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
