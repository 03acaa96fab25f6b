// The functions by which Bluebird and Q make a promise, in their standard form.
import { linkMethod } from '../../analysis/chains.js';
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
import { allUses, ONWARD, valueNode } from '../../analysis/flow/graph.js';
import { blockAround } from '../../analysis/free-names.js';
import { usesArguments, usesThis } from '../../analysis/function-shapes.js';
import { listIn } from '../../analysis/kinds/lists.js';
import { isPlain } from '../../analysis/kinds/plain.js';
import { catcherOf } from '../../analysis/observers/catchers.js';
import { isStable } from '../../analysis/order.js';
import { matchStep } from '../../analysis/steps.js';
import { definedValue, sameNameDefinitions } from '../../analysis/values/definitions.js';
import { functionsOf } from '../../analysis/values/functions.js';
import { originsOf } from '../../analysis/values/origins.js';
import { skip, stop } from '../../engine/skip.js';
import { block, moved } from '../../printing/code.js';
import {
  arrow,
  atom,
  awaited,
  call,
  construct,
  original,
  promiseCall,
  withParentheses,
} from '../../printing/expressions.js';
import { allKept, returning } from '../../printing/statements.js';
import type { Expression } from '../../printing/template.js';
import { bindingOf, declaredBy, mentionsOf } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import {
  argumentsOf,
  calledName,
  callOf,
  child,
  dottedName,
  type FunctionPath,
  isCall,
  isMember,
  isNullish,
  isWithin,
  keyName,
  memberOn,
  type Path,
  rootOf,
  spanOf,
} from '../../syntax/shapes.js';
import { calledLater, movable } from './callbacks.js';
import { runInPlace } from './in-place.js';
import { timer } from './links.js';
import {
  argumentsBetween,
  type Call,
  checkArray,
  differs,
  freeName,
  later,
  originals,
  type Producer,
  startsAtOnce,
  thenOn,
} from './site.js';

/** Whether the standard `all` and `race` take `list` as the libraries do, which wait for a promise of one. */
export const isNoPromise = (list: Path | undefined): boolean => !list || listIn(list) !== undefined || isPlain(list);

export const gathering =
  (method: 'all' | 'race'): Producer =>
  (site) => {
    const [list] = argumentsBetween(site, 0, 1);
    checkArray(list);
    if (!list || isNoPromise(list)) return sameCall(`Promise.${method}`)(site);
    const gather = (items: Expression): Expression => call(atom(`Promise.${method}`), items);
    if (t.isAwaitExpression(site.path.parent)) return gather(awaited(original(list)));
    return thenOn(promiseCall('resolve', original(list)), arrow('list', gather(atom('list'))));
  };

/** Keeps the arguments as they are laid out, under another callee. */
export const sameCall =
  (callee: string, most = 1): Producer =>
  (site) => {
    const [first] = argumentsBetween(site, 0, most);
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

function checkedInPlace(fn: Path): FunctionPath {
  if (!fn.is('Function') || fn.node.generator || fn.node.returnType)
    return differs('it wraps a function that is not written inline');
  if (bindingOf(child(fn, 'id') ?? fn)?.references.length)
    differs('the function calls itself by a name that gives no promise');
  return fn;
}

export const wrapMethod: Producer = (site) => {
  const fn = checkedInPlace(argumentsBetween(site, 1, 1)[0] ?? site.path);
  return fn.node.async ? original(fn) : { ...original(fn), code: ['async ', moved(spanOf(fn))] };
};

/** Bluebird calls the function at once. */
export const attemptNow: Producer = (site) => {
  const [fn = site.path] = argumentsBetween(site, 1, 1);
  if (fn.is('Function') && fn.node.params.length === 0 && startsAtOnce(site))
    return thenOn(promiseCall('resolve'), original(fn));
  const inline = movable(fn, 0);
  const name = freeName(site, 'resolve', 'done');
  if (fn.is('Function') && (!inline || hasBlockBody(inline) || inline.node.async))
    return runInPlace(checkedInPlace(fn), [], site);
  return construct('Promise', arrow(name, call(atom(name), inline ? original(bodyOf(inline)) : calledLater(fn, site))));
};

/** Q calls it later. */
export const attemptLater: Producer = (site) => {
  const [fn = site.path, ...values] = argumentsBetween(site, 1, Infinity);
  return thenOn(
    promiseCall('resolve'),
    fn.is('Function') && values.length === 0
      ? original(fn)
      : arrow(undefined, calledLater(fn, site, ...values.map(later))),
  );
};

export const pause: Producer = (site) => timer(original(argumentsBetween(site, 1, 1)[0] ?? site.path), site);

/** `Bluebird.bind(this).then(this.step)`: each handler is called on that object. */
export const bind: Producer = (site) => {
  const { path, rewrite } = site;
  const [self = path] = argumentsBetween(site, 1, 1);
  if (
    !isStable(self) ||
    !(self.is('ThisExpression') || isPlain(self) || originsOf(self).every((origin) => origin.is('ThisExpression')))
  )
    differs('it binds its handlers to a value that may change, or be a promise');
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
    return fn && !usesThis(fn) ? undefined : differs('it binds this for a handler that may use it');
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
  if (body.flatMap(activePartsOf).some((code) => !isCaught(code) && (seenThrowAt(code, 'name') || refusesInput(code))))
    rewrite.risk('sync-throw');
  const host = hostOf(statement);
  const catcher = host && !host.node.async && anyCanThrow(body) ? catcherOf(host, 'ready')?.path : undefined;
  const witness = catcher ?? (isCaught(statement) && anyCanThrow(body) ? statement : undefined);
  if (witness) stop('sync-throw', witness, "may catch the function's synchronous throw");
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
