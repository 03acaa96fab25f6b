import { resolved } from '../../syntax/bindings.js';
import { recursivePerPath } from '../../syntax/memo.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { bindingOf } from '../../syntax/scopes.js';
import {
  annotationOf,
  argumentsOf,
  calledName,
  calleeOf,
  callOf,
  type CallPath,
  child,
  children,
  type FunctionPath,
  isCall,
  isComputedMember,
  memberOn,
  receiverOf,
  valueAssignedTo,
} from '../../syntax/shapes.js';
import { linkMethod, matchChain, promiseStatic } from '../chains.js';
import { mayReturnNothing, resultsOf } from '../control-flow.js';
import { allPassedFor, passedFor } from '../flow/callers.js';
import { allUses, POSSIBLE, valueNode } from '../flow/graph.js';
import type { Use } from '../flow/moves.js';
import { parameterOf } from '../function-shapes.js';
import { COLLECTION, isBuiltIn } from '../libraries/built-ins.js';
import { librariesAround } from '../provenance.js';
import { nearest } from '../reach.js';
import { externalNameOf, isNodeFunction, libraryAt, moduleIn } from '../values/externals.js';
import { functionOf, functionsOf } from '../values/functions.js';
import { originsOf } from '../values/origins.js';
import { isPlain } from './plain.js';
import { isPromise } from './promises.js';
import { libraryOfPromise } from './thenables.js';

// Is it an array, and what is in it? What does a promise settle with?

/** An array with no holes. */
export interface List {
  /** The expressions that it may hold, besides values that are known to be plain. */
  readonly items: readonly Path[];
  /** It may hold others too. */
  readonly isOpen: boolean;
}

const PLAIN: List = { items: [], isOpen: false };
const OPEN: List = { items: [], isOpen: true };

const joinedLists = (lists: readonly (List | undefined)[]): List | undefined =>
  lists.length > 0 && lists.every((list) => list !== undefined)
    ? { items: lists.flatMap(({ items }) => items), isOpen: lists.some(({ isOpen }) => isOpen) }
    : undefined;

/** Nothing if `value` may be anything but an array. */
export const listIn = recursivePerPath(
  () => undefined,
  (value: Path): List | undefined => joinedLists(originsOf(value).map(listMadeBy)),
);

/** Whether `value` is an array that holds no promise. */
export function isPlainList(value: Path): boolean {
  const list = listIn(value);
  return !!list && !list.isOpen && list.items.every(isPlain);
}

function listMadeBy(origin: Path): List | undefined {
  if (origin.is('AwaitExpression')) return settledList(origin.get('argument'));
  if (origin.is('Identifier')) return listPassedAs(origin);
  const list = origin.is('ArrayExpression') ? literalList(origin) : isCall(origin) ? calledList(origin) : undefined;
  return list && joinedLists([list, ...allUses(valueNode(origin), POSSIBLE).map(addedBy)]);
}

function literalList(array: Path): List | undefined {
  if (!array.is('ArrayExpression') || array.node.elements.includes(null)) return undefined;
  const parts = children(array).map((item) =>
    item.is('SpreadElement') ? (listIn(item.get('argument')) ?? OPEN) : { items: [item], isOpen: false },
  );
  return joinedLists([PLAIN, ...parts]);
}

/** Nothing for a use that may leave a hole. */
function addedBy({ kind, path, member, wrappers }: Use): List | undefined {
  const access = wrappers !== '' ? undefined : kind === 'changed' ? path : memberOn(path);
  if (access && t.isUnaryExpression(access.parent, { operator: 'delete' })) return undefined;
  if (access && isComputedMember(access)) return { items: [valueAssignedTo(access) ?? []].flat(), isOpen: false };
  const call = kind === 'member' && COLLECTION.stores.has(member ?? '') && access ? callOf(access) : undefined;
  return call
    ? { items: argumentsOf(call), isOpen: argumentsOf(call).some((item) => item.is('SpreadElement')) }
    : PLAIN;
}

const HELPERS = /^(lodash|underscore)\b/;

/** In a project on Bluebird or Q, `db.ids()` may return that library's promise. Its `.map` then gives a promise, and no array. */
function mayBePromiseOfPackage(origin: Path): boolean {
  const name = isCall(origin) ? externalNameOf(calleeOf(origin)) : undefined;
  const isOfPackage = moduleIn(name) !== undefined && !isNodeFunction(name) && !HELPERS.test(name ?? '');
  return (
    isOfPackage && librariesAround(origin).some(({ thenables }) => thenables === 'own-promise') && !isPlain(origin)
  );
}

const firstPromiseOfPackage = nearest(
  (value: Path) => originsOf(value).flatMap((origin) => [origin, ...passedFor(origin)]),
  (path) => (mayBePromiseOfPackage(path) ? { path } : undefined),
);

function calledList(call: CallPath): List | undefined {
  const [name, receiver, args] = [externalNameOf(calleeOf(call)), receiverOf(call), argumentsOf(call)];
  if (isBuiltIn('listsNames', name)) return PLAIN;
  if (isBuiltIn('makesList', name)) return OPEN;
  const method = calledName(call) ?? '';
  const isHelper = HELPERS.test(name ?? '');
  // A library's promise has `map` and `filter` too.
  if (
    !receiver ||
    functionsOf(calleeOf(call)).length > 0 ||
    isPromise(receiver) ||
    matchChain(resolved(receiver)) ||
    libraryOfPromise(call)
  )
    return undefined;
  if (method === 'split' || (isHelper && method === 'keys')) return PLAIN;
  if (firstPromiseOfPackage(receiver)) return undefined;
  if (method === 'map') {
    const mapper = functionOf(args[Number(isHelper)] ?? call);
    return mapper && !mapper.node.async && !mapper.node.generator ? { items: resultsOf(mapper), isOpen: false } : OPEN;
  }
  if (!COLLECTION.takesAll.has(method) && !COLLECTION.makesList.has(method)) return undefined;
  const source = isHelper ? (listIn(args[0] ?? call) ?? OPEN) : listIn(receiver);
  if (method === 'flatMap' || (method === 'values' && !isHelper)) return method === 'flatMap' ? OPEN : undefined;
  const added = method === 'concat' ? args.map((item) => listIn(item) ?? OPEN) : [];
  return joinedLists([source ?? (method === 'filter' && args[0]?.is('Function') ? OPEN : undefined), ...added]);
}

function listPassedAs(name: Path): List | undefined {
  const parameter = parameterOf(bindingOf(name));
  const link =
    parameter?.index === 0 && parameter.fn.key === 0 && parameter.fn.parentPath
      ? matchChain(parameter.fn.parentPath)?.links.at(-1)
      : undefined;
  if (link?.method === 'then') return settledList(link.receiver);
  const item = annotationOf(name)?.is('TSArrayType') ? child(annotationOf(name) ?? name, 'elementType') : undefined;
  if (item) return /^TS(String|Number|Boolean)Keyword$/.test(item.type) ? PLAIN : OPEN;
  return joinedLists(allPassedFor(name)?.map(listIn) ?? []);
}

/** The array that `promise` settles with. */
export const settledList = recursivePerPath(
  () => undefined,
  (promise: Path): List | undefined => joinedLists(originsOf(promise).flatMap(settledListsOf)),
);

function settledListsOf(origin: Path): (List | undefined)[] {
  if (!isCall(origin)) return [listIn(origin)];
  const [name, receiver, args] = [calledName(origin) ?? '', receiverOf(origin), argumentsOf(origin)];
  const isStatic =
    promiseStatic(origin) !== undefined || libraryAt(receiver ?? calleeOf(origin))?.thenables === 'own-promise';
  const isLink = !!receiver && (linkMethod(origin.node) !== undefined || libraryOfPromise(receiver) !== undefined);
  if (isStatic && name === 'reject') return [];
  if (isStatic && (!receiver || name === 'resolve' || name === 'when'))
    return [args[0] && !args[1] ? settledList(args[0]) : undefined];
  if ((isStatic || isLink) && /^(all|map|mapSeries|filter|each)$/.test(name)) return [PLAIN];
  if (
    isBuiltIn(
      'listsNames',
      externalNameOf(calleeOf(origin))
        ?.replace(/\/promises:|:\.promises/, ':')
        .concat('Sync'),
    )
  )
    return [PLAIN];
  const resultLists = (fn: FunctionPath | undefined): (List | undefined)[] =>
    !fn || fn.node.generator || mayReturnNothing(fn)
      ? [undefined]
      : resultsOf(fn).flatMap((result) => (promiseStatic(result) === 'reject' ? [] : [settledList(result)]));
  if (!receiver || !linkMethod(origin.node))
    return functionOf(calleeOf(origin)) ? resultLists(functionOf(calleeOf(origin))) : [listIn(origin)];
  const handled = name === 'finally' ? [] : args.flatMap((handler) => resultLists(functionOf(handler)));
  return name === 'then' ? handled : [settledList(receiver), ...handled];
}

/** Whether `promise` gives an array with no promise in it. */
export function givesPlainList(promise: Path): boolean {
  const list = settledList(promise);
  return !!list && !list.isOpen && list.items.every(isPlain);
}
