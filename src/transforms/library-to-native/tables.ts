// What each library's functions and methods become. Another library is another table.
import { promiseCall } from '../../printing/expressions.js';
import { done, nodeify } from './endings.js';
import { filling, fillingLink } from './filled-lists.js';
import { coroutine, runGenerator, wrapGenerator } from './generators.js';
import { joinAll, props } from './joins.js';
import { delay, gather, get, invoke, renamed, returnValue, spread, tap, tapCatch, throwValue } from './links.js';
import { collected, mapped, onItems, overList, reduced, sifted, visited } from './lists.js';
import { attemptLater, attemptNow, bind, defer, gathering, pause, sameCall, when, wrapMethod } from './producers.js';
import { denodeify, fromCallback, nfcall, ninvoke, promisify } from './promisify.js';
import { argumentsBetween, originals, type Table } from './site.js';

const standard = (...names: string[]): Table['producers'] =>
  Object.fromEntries(names.map((name) => [name, sameCall(`Promise.${name}`)]));
const each = (names: string, difference: string): Table['differences'] =>
  Object.fromEntries(names.split(' ').map((name) => [name, difference]));

const SHARED = {
  ...each('isPending isFulfilled isRejected inspect reflect value reason', 'it inspects a promise without waiting'),

  timeout: "it rejects with the library's own error",
  allSettled: 'its results have another shape than the standard ones',
};

const BLUEBIRD: Table = {
  module: 'bluebird',
  producers: {
    ...standard('resolve', 'reject'),
    cast: sameCall('Promise.resolve'),
    fulfilled: sameCall('Promise.resolve'),
    rejected: sameCall('Promise.reject'),
    all: gathering('all'),
    race: gathering('race'),
    new: sameCall('new Promise'),
    try: attemptNow,
    attempt: attemptNow,
    method: wrapMethod,
    bind,
    delay: pause,
    each: overList(visited),
    mapSeries: overList(collected),
    map: overList(mapped),
    filter: overList(sifted),
    reduce: overList(reduced),
    coroutine,
    join: joinAll,
    props,
    promisify,
    fromCallback,
    fromNode: fromCallback,
    defer,
    pending: defer,
  },
  links: {
    catch: renamed('catch'),
    caught: renamed('catch'),
    lastly: renamed('finally'),
    spread: spread(1),
    all: gather,
    tap,
    tapCatch,
    return: returnValue,
    thenReturn: returnValue,
    throw: throwValue,
    thenThrow: throwValue,
    get,
    call: invoke,
    delay,
    map: onItems(mapped),
    filter: onItems(sifted),
    reduce: onItems(reduced),
    each: onItems(visited),
    mapSeries: onItems(collected),
  },
  endings: { done, asCallback: nodeify(true), nodeify: nodeify(true) },
  differences: {
    ...SHARED,
    ...each('cancel config', 'standard promises cannot be cancelled or configured'),
    ...each('any some', "it rejects with the library's own error"),
    promisifyAll: 'it adds an Async method for every function of an object',
  },
};

const Q: Table = {
  module: 'q',
  producers: {
    ...standard('resolve', 'reject'),
    all: filling(gathering('all')),
    race: gathering('race'),
    '()': sameCall('Promise.resolve'),
    new: (site) => promiseCall('resolve', ...originals(argumentsBetween(site, 0, 1))),
    when,
    Promise: sameCall('new Promise'),
    promise: sameCall('new Promise'),
    fcall: attemptLater,
    try: attemptLater,
    delay: pause,
    nfcall,
    ninvoke,
    denodeify,
    nfbind: denodeify,
    defer,
  },
  links: {
    fail: renamed('catch'),
    fin: renamed('finally'),
    spread: fillingLink(spread(2)),
    all: fillingLink(gather),
    tap,
    thenResolve: returnValue,
    thenReject: throwValue,
    get,
    invoke,
    delay,
  },
  endings: { done, nodeify: nodeify(false) },
  differences: { ...SHARED, progress: 'standard promises report no progress' },
};

const CO: Table = {
  module: 'co',
  producers: { '()': runGenerator, wrap: wrapGenerator },
  links: {},
  endings: {},
  differences: {},
  isNative: true,
};

export const TABLES: readonly Table[] = [BLUEBIRD, Q, CO];
