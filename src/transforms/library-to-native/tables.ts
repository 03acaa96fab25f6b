// What each library's functions and methods become. Another library is another table.
import { runGenerator, wrapGenerator } from './generators.js';
import { delay, get, invoke, onItems, renamed, returnValue, spread, tap, tapCatch, throwValue } from './links.js';
import { inSeries, joinAll, mapped, overList, props, reduced, sifted, visited } from './lists.js';
import { all, attemptLater, attemptNow, bind, defer, pause, sameCall, when, wrapMethod } from './producers.js';
import { fromCallback, nfcall, ninvoke, promisify } from './promisify.js';
import type { Table } from './site.js';

const standard = (...names: string[]): Table['producers'] =>
  Object.fromEntries(names.map((name) => [name, sameCall(`Promise.${name}`)]));
const each = (names: string, difference: string): Table['differences'] =>
  Object.fromEntries(names.split(' ').map((name) => [name, difference]));

const SHARED = {
  ...each('isPending isFulfilled isRejected inspect reflect value reason', 'it inspects a promise without waiting'),
  ...each('nodeify asCallback', 'it throws what its callback throws as an uncaught error'),
  done: 'it throws a rejection as an uncaught error',
  timeout: "it rejects with the library's own error",
  allSettled: 'its results have another shape than the standard ones',
};

const BLUEBIRD: Table = {
  module: 'bluebird',
  producers: {
    ...standard('resolve', 'reject', 'race'),
    all,
    new: sameCall('new Promise'),
    try: attemptNow,
    attempt: attemptNow,
    method: wrapMethod,
    bind,
    delay: pause,
    each: inSeries(false),
    mapSeries: inSeries(true),
    map: overList(mapped, true),
    filter: overList(sifted, true),
    reduce: overList(reduced, false),
    join: joinAll,
    props,
    promisify: promisify(false),
    fromCallback,
    fromNode: fromCallback,
    defer,
  },
  links: {
    catch: renamed('catch'),
    caught: renamed('catch'),
    lastly: renamed('finally'),
    spread,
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
  },
  differences: {
    ...SHARED,
    ...each('cancel config', 'standard promises cannot be cancelled or configured'),
    ...each('any some', "it rejects with the library's own error"),
    promisifyAll: 'it adds an Async method for every function of an object',
    mapSeries: 'it collects results one at a time, which takes a loop in an async function',
  },
};

const Q: Table = {
  module: 'q',
  producers: {
    ...standard('resolve', 'reject', 'race'),
    all,
    '()': sameCall('Promise.resolve'),
    when,
    Promise: sameCall('new Promise'),
    promise: sameCall('new Promise'),
    fcall: attemptLater,
    try: attemptLater,
    delay: pause,
    nfcall,
    ninvoke,
    denodeify: promisify(true),
    nfbind: promisify(true),
    defer,
  },
  links: {
    fail: renamed('catch'),
    fin: renamed('finally'),
    spread,
    tap,
    thenResolve: returnValue,
    thenReject: throwValue,
    get,
    invoke,
    delay,
  },
  differences: { ...SHARED, progress: 'standard promises report no progress' },
};

const CO: Table = {
  module: 'co',
  producers: { '()': runGenerator, wrap: wrapGenerator },
  links: {},
  differences: {},
  isNative: true,
};

export const TABLES: readonly Table[] = [BLUEBIRD, Q, CO];
