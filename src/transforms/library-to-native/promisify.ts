import { bodyOf, hostOf } from '../../analysis/control-flow.js';
import { anyCanThrow } from '../../analysis/effects/can-throw.js';
import { allUses, POSSIBLE, valueNode } from '../../analysis/flow/graph.js';
import { parametersOf } from '../../analysis/function-shapes.js';
import { isPlain } from '../../analysis/kinds/plain.js';
import { hasOddCallback, promiseFormOf } from '../../analysis/libraries/node-callbacks.js';
import { projectContextOf } from '../../analysis/project-context.js';
import { closure } from '../../analysis/reach.js';
import { matchStep } from '../../analysis/steps.js';
import { membersIn } from '../../analysis/values/by-name.js';
import { definedValue, ownDefinitions } from '../../analysis/values/definitions.js';
import { externalNameOf } from '../../analysis/values/externals.js';
import { callbackifiedBy, functionOf, functionsOf } from '../../analysis/values/functions.js';
import { originsOf } from '../../analysis/values/origins.js';
import { fromUtil, promiseForm } from '../../engine/edits/promise-form.js';
import { stop } from '../../engine/skip.js';
import { arrow, call, member, original, promiseCall } from '../../printing/expressions.js';
import type { Expression } from '../../printing/template.js';
import { programOf, resolved } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { bindingOf } from '../../syntax/scopes.js';
import {
  argumentsOf,
  calleeOf,
  callOf,
  callTaking,
  dottedName,
  type FunctionPath,
  isCall,
  keyName,
  statementsOf,
  valueAssignedTo,
} from '../../syntax/shapes.js';
import { movable } from './callbacks.js';
import {
  argumentsBetween,
  type Call,
  differs,
  inBluebird2,
  isValueIgnored,
  later,
  originals,
  type Producer,
  startsAtOnce,
  thenOn,
} from './site.js';

// Functions that take a Node callback, by way of Node's own promise forms.

const isCallbackified = (fn: Path): boolean => originsOf(fn).every(callbackifiedBy);

/** Whether `fn` never gives its callback more than one result. */
function givesOne(fn: Path): boolean {
  const own = functionOf(fn);
  const callback = own && bindingOf(parametersOf(own).at(-1) ?? own);
  if (!callback) return promiseFormOf(externalNameOf(fn)) !== undefined || isCallbackified(fn);
  return callback.references.every((use) => {
    const forwarder = use.listKey === 'arguments' ? callTaking(use) : undefined;
    return forwarder
      ? promiseFormOf(externalNameOf(calleeOf(forwarder))) !== undefined
      : (callOf(use)?.node.arguments.length ?? 3) <= 2;
  });
}

function checkResults(fn: Path, gathers: boolean, isIgnored: boolean): void {
  const name = externalNameOf(fn) ?? keyName(resolved(fn).node) ?? dottedName(fn);
  // Node's own form of `exists` never rejects, and that of `exec` adds to its error.
  if (
    !functionOf(fn) &&
    !isCallbackified(fn) &&
    hasOddCallback(name) &&
    !(isIgnored && !/exists$|^set/.test(name ?? ''))
  )
    differs("Node's promisify gives this function's results another shape");
  if (gathers && !isIgnored && !givesOne(fn)) differs('it gives a list if the callback gets several results');
}

/** What `fn`, and the functions that it hands its callback to, give that as an error. */
function errorsGivenBy(fn: Path): Path[] {
  const usesIn = (own: FunctionPath): readonly Path[] => bindingOf(parametersOf(own).at(-1) ?? own)?.references ?? [];
  const takers = (own: FunctionPath): FunctionPath[] =>
    usesIn(own).flatMap((use) => functionsOf(callTaking(use)?.get('callee') ?? use));
  return functionsOf(fn)
    .flatMap((own) => [...closure(own, takers)])
    .flatMap(usesIn)
    .flatMap((use) => callOf(use)?.child('arguments') ?? []);
}

/** Bluebird wraps a callback's error in one of its own, which has more properties. */
function checkErrorReaders({ path, args: [fn = path] }: Call): void {
  if (
    errorsGivenBy(fn)
      .flatMap(originsOf)
      .some((error) => /^(StringLiteral|TemplateLiteral|BinaryExpression)$/.test(error.type))
  )
    differs('it wraps a string that the callback gets in an Error');
  const reader = ['cause', 'isOperational', 'OperationalError']
    .flatMap((name) =>
      [programOf(path), ...projectContextOf(path).mentioning(name, 'reads').programs].flatMap((program) =>
        membersIn(program).get(name),
      ),
    )
    .find((read) => !valueAssignedTo(read));
  if (reader) stop('library-feature', reader, "may read what Bluebird adds to a callback's error");
}

function promisified(fn: Path, site: Call): Expression {
  const isOwnName = site.path.key === 'init' && !hostOf(site.path);
  const isNodes = promiseFormOf(externalNameOf(fn)) !== undefined;
  const use = callOf(site.path);
  return isOwnName || !isNodes || !use
    ? call(fromUtil('promisify', site.path, site.rewrite), original(fn))
    : promiseForm(fn, argumentsOf(use), false, site.rewrite);
}

export const promisify: Producer = (site) => {
  const [fn = site.path] = argumentsBetween(site, 1, 1, 'it has options, or arguments to bind');
  const use = callOf(site.path);
  checkResults(fn, inBluebird2(site), !!use && isValueIgnored(use));
  checkErrorReaders(site);
  return promisified(fn, site);
};

/** The callback is the only argument. A function that only hands it to one call is that call. */
export const fromCallback: Producer = (site) => {
  const [fn = site.path] = argumentsBetween(site, 1, 1, 'it has options');
  checkErrorReaders(site);
  const inline = movable(fn, 1);
  const [only, second] = inline ? statementsOf(bodyOf(inline)) : [];
  const inner = only && !second ? (matchStep(only)?.value ?? only) : undefined;
  const callback = inline && bindingOf(parametersOf(inline)[0] ?? inline);
  const args = inner && isCall(inner) ? argumentsOf(inner) : [];
  const isForwarded =
    !!inner &&
    isCall(inner) &&
    callback?.references.length === 1 &&
    callback.references[0] === args.at(-1) &&
    !anyCanThrow(args);
  if (!isForwarded || !promiseFormOf(externalNameOf(calleeOf(inner)))) {
    checkResults(fn, inBluebird2(site), isValueIgnored(site.path));
    return call(call(fromUtil('promisify', site.path, site.rewrite), original(fn)));
  }
  return call(promiseForm(calleeOf(inner), args, true, site.rewrite), ...originals(args.slice(0, -1)));
};

/** Q makes each call later.  */
export const denodeify: Producer = (site) => {
  const [fn = site.path] = argumentsBetween(site, 1, 1, 'it has arguments to bind');
  const uses = allUses(valueNode(site.path), POSSIBLE);
  const calls = uses.flatMap(({ kind, path }) => (kind === 'called' ? path : []));
  const areAllKnown = calls.length === uses.length;
  checkResults(fn, true, areAllKnown && calls.every(isValueIgnored));
  if (!(areAllKnown && calls.every((path) => startsAtOnce({ path, rewrite: site.rewrite }))))
    site.rewrite.risk('starts-sooner', 'Q calls the function only after its caller has gone on');
  return promisified(fn, site);
};

function calledInTime(site: Call, fn: Expression, values: readonly Path[]): Expression {
  return startsAtOnce(site)
    ? call(fn, ...originals(values))
    : thenOn(promiseCall('resolve'), arrow(undefined, call(fn, ...values.map(later))));
}

export const nfcall: Producer = (site) => {
  const [fn = site.path, ...values] = argumentsBetween(site, 1, Infinity);
  checkResults(fn, true, isValueIgnored(site.path));
  return calledInTime(site, promiseForm(fn, values, false, site.rewrite), values);
};

export const ninvoke: Producer = (site) => {
  const [object = site.path, key, ...values] = argumentsBetween(site, 2, Infinity);
  const name =
    key?.is('StringLiteral') &&
    t.isValidIdentifier(key.node.value, false) &&
    dottedName(object) &&
    (originsOf(object).every(isPlain) || externalNameOf(object))
      ? key.node.value
      : differs('its object or method is computed, or may be a promise');
  const isNodes = promiseFormOf(`${externalNameOf(object)}.${name}`) !== undefined;
  const own = originsOf(object).flatMap((owner) => ownDefinitions(owner, name));
  const isSingle = own.length > 0 && own.map(definedValue).every(givesOne);
  if (!isSingle && (hasOddCallback(name) || !(isNodes || isValueIgnored(site.path))))
    differs('it gives a list if the callback gets several results');
  const method = call(fromUtil('promisify', site.path, site.rewrite), member(original(object), name));
  return calledInTime(site, isNodes ? method : call(member(method, 'bind'), later(object)), values);
};
