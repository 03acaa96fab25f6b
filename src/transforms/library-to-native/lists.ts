// Bluebird's functions over lists. It waits for the list, and for each promise in it, before a callback gets an item.
import { bodyOf, hasBlockBody, resultsOf } from '../../analysis/control-flow.js';
import { passedFor } from '../../analysis/flow/callers.js';
import { parametersOf } from '../../analysis/function-shapes.js';
import { isPlain } from '../../analysis/kinds/plain.js';
import { isPromise } from '../../analysis/kinds/promises.js';
import { COLLECTION } from '../../analysis/libraries/built-ins.js';
import { isStable } from '../../analysis/order.js';
import { sourcesBehind } from '../../analysis/provenance.js';
import { isDeferred, matchStep } from '../../analysis/steps.js';
import { membersIn } from '../../analysis/values/by-name.js';
import { functionsOf } from '../../analysis/values/functions.js';
import { originsOf } from '../../analysis/values/origins.js';
import { skip } from '../../engine/skip.js';
import { moved } from '../../printing/code.js';
import {
  arrow,
  atom,
  awaited,
  braced,
  call,
  listOf,
  member,
  original,
  parameterCode,
  promiseCall,
} from '../../printing/expressions.js';
import { clause, declare, evaluate, forOf } from '../../printing/statements.js';
import { expression, type Expression } from '../../printing/template.js';
import { bindingOf, mentionsIn, programOf, resolved } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import {
  argumentsOf,
  calledName,
  calleeOf,
  callOf,
  child,
  children,
  dottedName,
  isCall,
  isComputedMember,
  isMember,
  keyName,
  memberOn,
  spanOf,
  valueAssignedTo,
  type FunctionPath,
  type Path,
} from '../../syntax/shapes.js';
import { movable, opened, spreading, withParameters } from './callbacks.js';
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

/** Whether the project shows that `list`, or an item of it, may be a promise. */
const mayHoldPromises = (list: Path): boolean =>
  [list, ...passedFor(list)]
    .flatMap((value) => [value, ...(isMember(value) ? originsOf(value) : [])])
    .some(showsPromises);

function showsPromises(list: Path): boolean {
  const value = resolved(list);
  const binding = bindingOf(list);
  const isDoubted = (item: Path): boolean => !isPlain(item) && (isCall(resolved(item)) || isPromise(item));
  const uses = binding
    ? binding.references
    : isMember(list)
      ? membersIn(programOf(list)).get(keyName(list.node) ?? '')
      : [];
  const pushed = uses.flatMap((use) => {
    const entry = memberOn(use) ?? use;
    const adding = callOf(entry);
    if (isComputedMember(entry)) return valueAssignedTo(entry) ?? [];
    return adding && COLLECTION.stores.has(calledName(adding) ?? '') ? argumentsOf(adding) : [];
  });
  const [mapper] = isCall(value) && calledName(value) === 'map' ? argumentsOf(value).slice(-1) : [];
  if (mapper) return !mapper.is('Function') || mapper.node.async === true || resultsOf(mapper).some(isDoubted);
  const isData =
    isCall(value) &&
    /^(keys|values|entries|split|filter|slice|concat|sort|uniq|\w+Sync)$/.test(calledName(value) ?? '');
  return (
    pushed.some(isDoubted) ||
    (value.is('ArrayExpression') ? children(value).some(isDoubted) : !isData && isDoubted(value))
  );
}

/** Whether the project shows that `list` may be iterable without being an array. */
const mayBeNoArray = (list: Path): boolean =>
  sourcesBehind(list).some((origin) =>
    origin.is('NewExpression')
      ? /^(Set|Map)$/.test(dottedName(origin.get('callee')) ?? '')
      : isCall(origin) &&
        ((/^(keys|values|entries)$/.test(calledName(origin) ?? '') && origin.node.arguments.length === 0) ||
          functionsOf(calleeOf(origin))[0]?.node.generator === true),
  );

const LIMIT = 'it limits how many run at once';

function callbackOf(site: Call, [callback, options]: readonly Path[], count: number): FunctionPath {
  if (options) differs(LIMIT);
  return (
    (callback && movable(callback, count)) ??
    skip('computed-handler', 'the callback is not a plain function in place, so it may take more arguments')
  );
}

export const mapped = (site: Call, items: Expression, rest: readonly Path[]): Expression =>
  allOf(call(member(items, 'map'), original(callbackOf(site, rest, 2))));

export function sifted(site: Call, items: Expression, rest: readonly Path[]): Expression {
  const name = freeName(site, 'verdicts');
  return thenOn(
    mapped(site, items, rest),
    arrow(name, call(member(items, 'filter'), arrow(['_, index'], expression`${name}[index]`))),
  );
}

/** `items.reduce((previous, item) => previous.then(total => …), Promise.resolve(initial))` */
function inTurn(
  site: Call,
  items: Expression,
  fn: FunctionPath,
  [total, item]: readonly (Path | undefined)[],
  ...initial: Expression[]
): Expression {
  const name = freeName(site, 'previous');
  const step = thenOn(atom(name), withParameters(total && parameterCode(total, true), fn));
  return call(
    member(items, 'reduce'),
    arrow([name, item ? [', ', moved(spanOf(item))] : ''], step),
    promiseCall('resolve', ...initial),
  );
}

export function reduced(site: Call, items: Expression, [callback, initial, extra]: readonly Path[]): Expression {
  if (!callback || !initial || extra) return differs('with no first value it starts from the first item');
  const fn = callbackOf(site, [callback], 2);
  return inTurn(site, items, fn, parametersOf(fn), later(initial));
}

export function visited(site: Call, items: Expression, rest: readonly Path[]): Expression {
  const fn = callbackOf(site, rest, 1);
  return thenOn(inTurn(site, items, fn, [undefined, parametersOf(fn)[0]]), arrow(undefined, items));
}

/** `build` may use the list twice, and `isEager` says that it calls the callback at once, which the library does later. */
export const overList =
  (build: typeof mapped, isEager: boolean): Producer =>
  (site) => {
    const [list = site.path, ...rest] = argumentsBetween(site, 2, 3);
    const name = freeName(site, 'items', 'list');
    if (mayHoldPromises(list)) differs('it waits for the promises in its list, each in its turn');
    if (mayBeNoArray(list)) differs('it also takes a list that is no array');
    const isAtOnce = !isEager || (t.isAwaitExpression(site.path.parent) && isDeferred(site.path));
    const isRepeatable = build === mapped || build === reduced || (list.is('Identifier') && isStable(list));
    return isAtOnce && isRepeatable
      ? build(site, original(list), rest)
      : thenOn(promiseCall('resolve', original(list)), arrow(name, build(site, atom(name), rest)));
  };

/** `await each(list, callback)` and `const results = await mapSeries(list, callback)` are loops. */
export const inSeries =
  (collects: boolean): Producer =>
  (site) => {
    const { path, rewrite } = site;
    const [list = path, callback = path] = argumentsBetween(site, 2, 2);
    const statement = path.getStatementParent();
    const step = statement && matchStep(statement);
    const fn = callbackOf(site, [callback], 1);
    const isLoop = step?.value === path && step.isAwaited && isDeferred(path) && !mayHoldPromises(list);
    const results =
      collects && step?.use === 'declare' && step.target?.is('Identifier') && !hasBlockBody(fn)
        ? step.target
        : undefined;
    if (!statement || !isLoop || (step.use !== 'discard' && !results)) {
      return collects
        ? differs('it collects results one at a time, which takes a loop in an async function')
        : overList(visited, false)(site);
    }
    const { name, awaiting } = opened(callback, site, 'item');
    if (mentionsIn(list).has(name)) skip('changes-scope', 'the item would hide a name that the list uses');
    const body = results
      ? [
          evaluate(
            call(member(atom(dottedName(results) ?? ''), 'push'), awaited(original(bodyOf(fn)))),
            spanOf(bodyOf(fn)),
          ),
        ]
      : awaiting;
    const loop = forOf(name, original(list), clause(body, fn));
    rewrite.region = spanOf(statement);
    rewrite.replaceStatement(statement, [
      ...(results
        ? [
            declare(
              t.isVariableDeclaration(statement.node, { kind: 'const' }) ? 'const' : 'let',
              moved(spanOf(results)),
              atom('[]'),
            ),
          ]
        : []),
      loop,
    ]);
    return undefined;
  };

export const joinAll: Producer = (site) => {
  const values = argumentsBetween(site, 1, Infinity);
  const last = values.at(-1);
  if (last && functionsOf(last)[0]) return thenOn(allOf(listOf(originals(values.slice(0, -1)))), spreading(last, site));
  return last && isCall(last) ? allOf(listOf(originals(values))) : differs('its last argument may be a handler');
};

export const props: Producer = (site) => {
  const [object] = argumentsBetween(site, 1, 1);
  const entries = (object?.is('ObjectExpression') ? children(object) : []).map((entry) => ({
    key: keyName(entry.node) ?? '',
    value: entry.is('ObjectProperty') ? child(entry, 'value') : undefined,
  }));
  const keys = entries.map(({ key }) => key);
  if (
    entries.length === 0 ||
    new Set(keys).size < keys.length ||
    entries.some(({ key, value }) => !value || !t.isValidIdentifier(key))
  )
    differs('it takes an object whose keys are not in sight');
  const values = listOf(originals(entries.flatMap(({ value }) => value ?? [])));
  return thenOn(allOf(values), arrow([`[${keys.join(', ')}]`], braced(`{ ${keys.join(', ')} }`)));
};
