// The functions by which Bluebird and Q make a promise, in their standard form.
import { linkMethod, matchChain } from '../../analysis/chains.js';
import {
  bodyOf,
  hasAwait,
  hasBlockBody,
  hasYield,
  hostOf,
  isCaught,
  jumpsOutOf,
  returnsIn,
} from '../../analysis/control-flow.js';
import { anyCanThrow } from '../../analysis/effects/can-throw.js';
import { activePartsOf, seenThrowAt } from '../../analysis/effects/seen-throws.js';
import { refusesInput } from '../../analysis/effects/starts.js';
import { passedFor } from '../../analysis/flow/callers.js';
import { allUses, ONWARD, valueNode } from '../../analysis/flow/graph.js';
import { blockAround } from '../../analysis/free-names.js';
import { usesArguments, usesThis } from '../../analysis/function-shapes.js';
import { isPromise } from '../../analysis/kinds/promises.js';
import { catcherOf } from '../../analysis/observers/catchers.js';
import { isStable } from '../../analysis/order.js';
import { sourcesBehind } from '../../analysis/provenance.js';
import { matchStep } from '../../analysis/steps.js';
import { definedValue, sameNameDefinitions } from '../../analysis/values/definitions.js';
import { libraryAt } from '../../analysis/values/externals.js';
import { functionsOf } from '../../analysis/values/functions.js';
import { originsOf } from '../../analysis/values/origins.js';
import { skip, stop } from '../../engine/skip.js';
import { block, moved } from '../../printing/code.js';
import { arrow, atom, call, construct, original, promiseCall, withParentheses } from '../../printing/expressions.js';
import { allKept, returning } from '../../printing/statements.js';
import type { Expression } from '../../printing/template.js';
import { bindingOf, declaredBy, mentionsOf, resolved } from '../../syntax/bindings.js';
import {
  argumentsOf,
  calledName,
  callOf,
  child,
  dottedName,
  isCall,
  isMember,
  isNullish,
  isWithin,
  keyName,
  memberOn,
  rootOf,
  spanOf,
  type Path,
} from '../../syntax/shapes.js';
import { calledLater, movable } from './callbacks.js';
import { isCollecting, isListed } from './collections.js';
import { timer } from './links.js';
import {
  allOf,
  argumentsBetween,
  differs,
  freeName,
  later,
  originals,
  thenOn,
  type Call,
  type Producer,
} from './site.js';

const mayBePromise = (value: Path): boolean =>
  isPromise(value) ||
  matchChain(resolved(value)) !== undefined ||
  (isCall(value) && libraryAt(value)?.thenables === 'own-promise');

/** The result of a call that the project does not show to give a list. */
function isUnknownResult(value: Path): boolean {
  const isList = (origin: Path): boolean => isListed(origin) || (isCall(origin) && isCollecting(origin));
  return isCall(resolved(value)) && !sourcesBehind(value).some(isList);
}

/** The libraries wait for the list itself, too. */
export const all: Producer = (site) => {
  const [list] = argumentsBetween(site, 0, 1);
  return list && isUnknownResult(list)
    ? thenOn(promiseCall('resolve', original(list)), arrow('items', allOf(atom('items'))))
    : sameCall('Promise.all')(site);
};

/** Keeps the arguments as they are laid out, under another callee. */
export const sameCall =
  (callee: string, most = 1): Producer =>
  (site) => {
    const [first] = argumentsBetween(site, 0, most);
    if (/all$|race$/.test(callee) && first && [first, ...originsOf(first), ...passedFor(first)].some(mayBePromise))
      differs('it also takes a promise of a list');
    if (callee.startsWith('new') && (functionsOf(first ?? site.path)[0]?.node.params.length ?? 0) > 2)
      differs('its executor takes a third callback, for cancellation or progress');
    const { path, rewrite } = site;
    rewrite.replace({ start: spanOf(path).start, end: withParentheses(child(path, 'callee') ?? path).end }, callee);
    return undefined;
  };

/** `Q.when(value, onValue, onError)` */
export const when: Producer = (site) => {
  const [value, ...handlers] = argumentsBetween(site, 0, 3);
  return value && handlers.length > 0
    ? thenOn(promiseCall('resolve', original(value)), ...originals(handlers))
    : sameCall('Promise.resolve')(site);
};

function asAsync(fn: Path): Expression {
  if (!fn.is('Function') || fn.node.generator || fn.node.returnType)
    return differs('it wraps a function that is not written in place');
  return fn.node.async ? original(fn) : { ...original(fn), code: ['async ', moved(spanOf(fn))] };
}

export const wrapMethod: Producer = (site) => asAsync(argumentsBetween(site, 1, 1)[0] ?? site.path);

/** Bluebird calls the function at once. */
export const attemptNow: Producer = (site) => {
  const [fn = site.path] = argumentsBetween(site, 1, 1);
  const inline = movable(fn, 0);
  const name = freeName(site, 'resolve', 'done');
  if (fn.is('Function') && (!inline || hasBlockBody(inline) || inline.node.async)) return call(asAsync(fn));
  return construct('Promise', arrow(name, call(atom(name), inline ? original(bodyOf(inline)) : calledLater(fn))));
};

/** Q calls it later. */
export const attemptLater: Producer = (site) => {
  const [fn = site.path, ...values] = argumentsBetween(site, 1, Infinity);
  return thenOn(
    promiseCall('resolve'),
    fn.is('Function') && values.length === 0 ? original(fn) : arrow(undefined, calledLater(fn, ...values.map(later))),
  );
};

export const pause: Producer = (site) => timer(original(argumentsBetween(site, 1, 1)[0] ?? site.path), site);

/** `Bluebird.bind(this).then(this.step)`: each handler is called on that object. */
export const bind: Producer = (site) => {
  const { path, rewrite } = site;
  const [self = path] = argumentsBetween(site, 1, 1);
  if (!isStable(self)) differs('it binds its handlers to a value that may change');
  let whole = path;
  for (let link = callOf(memberOn(whole) ?? whole); link && memberOn(whole); link = callOf(memberOn(whole) ?? whole)) {
    for (const handler of argumentsOf(link))
      bindHandler(handler, self, whole === path || calledName(link) === 'finally', site);
    whole = link;
  }
  const heir = allUses(valueNode(whole), ONWARD).find(({ path: use }) => {
    const link = callOf(memberOn(use) ?? use);
    return (
      link &&
      linkMethod(link.node) &&
      argumentsOf(link).some((handler) =>
        handler.is('Function') ? usesThis(handler) : isMember(handler) && rootOf(handler).is('ThisExpression'),
      )
    );
  });
  if (heir) stop('library-feature', heir.path, 'adds a handler that gets its this from the binding');
  rewrite.region = spanOf(whole);
  return promiseCall('resolve');
};

function bindHandler(handler: Path, self: Path, getsNothing: boolean, site: Call): void {
  const { rewrite } = site;
  const fn = functionsOf(handler)[0];
  if (isNullish(handler) || (isCall(handler) && calledName(handler) === 'bind')) return;
  if (handler.is('Function'))
    return usesThis(handler)
      ? rewrite.wrap(spanOf(handler), '', ['.bind(', dottedName(self) ?? differs('it binds its handlers'), ')'])
      : undefined;
  if (!isMember(handler) || dottedName(handler.get('object')) !== dottedName(self))
    return fn && !usesThis(fn) ? undefined : differs('it gives a this to a handler that is not in sight');
  // A class may get its methods from other files, as by `Object.assign(this, steps)`.
  const name = keyName(handler.node) ?? '';
  const methods = fn ? [fn] : sameNameDefinitions(handler, name).flat().map(definedValue).flatMap(functionsOf);
  if (methods.length === 0) rewrite.risk('unknown-handler');
  const takesValue =
    !getsNothing &&
    (methods.length === 0 || methods.some((method) => method.node.params.length > 0 || usesArguments(method)));
  const value = ['result', 'value'].find((other) => other !== dottedName(self)) ?? 'result';
  rewrite.replace(
    spanOf(handler),
    arrow(takesValue ? value : undefined, call(original(handler), ...(takesValue ? [atom(value)] : []))).code,
  );
}

/** `const deferred = Q.defer(); …; return deferred.promise;` */
export const defer: Producer = ({ path, rewrite }) => {
  const statement = path.getStatementParent();
  const step = statement && matchStep(statement);
  const binding = step?.use === 'declare' && step.value === path && step.target ? bindingOf(step.target) : undefined;
  const following = statement?.inList ? statement.getAllNextSiblings() : [];
  const [body, last] = [following.slice(0, -1), following.at(-1)];
  const result = last?.is('ReturnStatement') ? child(last, 'argument') : undefined;
  const uses = (binding ? binding.references : []).map((use) => memberOn(use) ?? use).filter((use) => use !== result);
  const isSettling = (use: Path): boolean =>
    /^(resolve|reject)$/.test(keyName(use.node) ?? '') && body.some((other) => isWithin(use, other));
  if (
    !statement ||
    !last ||
    !binding?.constant ||
    !result ||
    dottedName(result) !== `${binding.identifier.name}.promise` ||
    !uses.every(isSettling)
  )
    return differs('the deferred is used in other ways than to settle the promise that is returned');
  if (
    body.some(
      (other) => returnsIn(other).length > 0 || hasAwait(other) || hasYield(other) || jumpsOutOf(other).length > 0,
    )
  )
    skip('complex-flow', 'the function can leave before it returns the promise');
  if (
    body
      .flatMap(declaredBy)
      .some((other) => !mentionsOf(other).every((mention) => body.some((part) => isWithin(mention, part))))
  )
    skip('changes-scope', 'a variable is used outside the new executor');
  if (body.flatMap(activePartsOf).some((code) => !isCaught(code) && (seenThrowAt(code, 'code') || refusesInput(code))))
    rewrite.risk('sync-throw');
  const host = hostOf(statement);
  const catcher = host && !host.node.async && anyCanThrow(body) ? catcherOf(host, 'ready')?.path : undefined;
  const witness = catcher ?? (isCaught(statement) && anyCanThrow(body) ? statement : undefined);
  if (witness) stop('sync-throw', witness, 'stands ready for what the function throws at once');
  const names = rewrite.namesIn(blockAround(statement));
  const [resolve, reject] = [names.invent(['resolve']), names.invent(['reject'])];
  for (const use of uses) rewrite.replace(spanOf(use), keyName(use.node) === 'resolve' ? resolve : reject);
  const parameters = uses.some((use) => keyName(use.node) === 'reject') ? [`${resolve}, ${reject}`] : resolve;
  rewrite.region = { start: spanOf(statement).start, end: spanOf(last).end };
  rewrite.replace(
    rewrite.region,
    block('spliced', [
      returning(construct('Promise', arrow(parameters, allKept(body), { end: spanOf(last).start + 1 }))),
    ]),
  );
  return undefined;
};
