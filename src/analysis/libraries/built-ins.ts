// What the language and Node define. A name here is a global's, or `module:export`, and never a variable's.
import { words } from '../names/usual.js';

const ERRORS = 'Error EvalError RangeError ReferenceError SyntaxError TypeError URIError AggregateError';

export const GLOBALS =
  words(`undefined NaN Infinity globalThis Array ArrayBuffer BigInt Boolean Date Function Intl JSON Map Math Number
  Object Promise Proxy Reflect RegExp Set String Symbol URL URLSearchParams Uint8Array WeakMap WeakSet AbortController TextDecoder
  TextEncoder Buffer console process module exports arguments __dirname __filename ${ERRORS}`);

/** A browser's own objects. Unlike the above, they may not exist. */
export const PAGE_OBJECTS = words('document history localStorage sessionStorage');

/** `Math.*` stands for all the members of `Math`. */
const FACTS = {
  /** Whatever its arguments. */
  neverThrows:
    words(`Math.* Date Date.now performance.now Array.isArray Number Number.isNaN Number.isFinite Number.isInteger String Boolean
    parseInt parseFloat isNaN isFinite Promise Promise.* clearTimeout clearInterval clearImmediate alert console.* ${ERRORS}`),
  throwsOnBadInput: words('JSON.parse URL RegExp BigInt decodeURIComponent decodeURI atob'),
  givesPlain:
    words(`JSON.* Math.* Date.* Number.* console.* Buffer.* Object.keys Object.values Object.entries Object.fromEntries Array.from Array.of
    Array.isArray String Number Boolean BigInt parseInt parseFloat isNaN alert setTimeout setInterval setImmediate clearTimeout clearInterval
    clearImmediate encodeURI encodeURIComponent decodeURI decodeURIComponent process.exit process.nextTick path:.*`),
  givesPromise:
    words(`fetch Promise.resolve Promise.reject Promise.all Promise.allSettled Promise.any Promise.race Promise.try fs/promises:.* dns/promises:.*
    timers/promises:.* stream/promises:.* fs:.promises.* dns:.promises.* caches.open caches.match crypto.subtle.* navigator.clipboard.readText
    navigator.clipboard.writeText assert:.rejects assert:.doesNotReject assert:.strict.rejects assert/strict:.rejects
    assert/strict:.doesNotReject`),
  /** The exceptions among those. */
  givesNoPromise:
    words(`fs/promises:.watch fs/promises:.glob fs:.promises.watch fs:.promises.glob timers/promises:.setInterval dns/promises:.getServers
    dns/promises:.setServers dns/promises:.getDefaultResultOrder dns/promises:.setDefaultResultOrder`),
  /** Only some browsers have it, or only on a secure page. */
  mayBeAbsent: words('navigator.* crypto.subtle caches Notification'),
  /** It calls its first argument later, and ignores the result. */
  isTimer: words(
    'setTimeout setInterval setImmediate requestAnimationFrame requestIdleCallback queueMicrotask process.nextTick',
  ),
  /** It neither calls, keeps nor changes what it is given. */
  onlyLooks:
    words(`console.* JSON.stringify Object.keys Object.getOwnPropertyNames Object.prototype.hasOwnProperty.call Array.isArray Boolean
    util:.inherits util:.inspect util:.format`),
  /** Its result is its first argument. */
  handsBack: words('Object.freeze Object.seal Object.assign'),
  makesList: words('Array.from Object.keys Object.values Object.entries'),
  /** Its result is a list of strings, or of other plain values. */
  listsNames: words('Object.keys Object.getOwnPropertyNames fs:.readdirSync'),
  isCollection: words('Map Set WeakMap WeakSet Array'),
  /** It calls no method of a subclass. */
  isQuietBase: words(`EventTarget HTMLElement Map Set Array events: events:.EventEmitter ${ERRORS}`),
} as const;

export function isBuiltIn(fact: keyof typeof FACTS, name: string | undefined): boolean {
  return (
    name !== undefined && (FACTS[fact].has(name) || FACTS[fact].has(`${name.slice(0, name.lastIndexOf('.') + 1)}*`))
  );
}

export const PROMISE_STATICS = words('resolve reject all allSettled any race try');
export const BODY_READERS = words('json text blob arrayBuffer formData');

/** What the methods of lists, maps and sets do with their items. */
export const COLLECTION = {
  stores: words('push unshift add set'),
  takesOne: words('get pop shift at find findLast'),
  takesAll: words('slice concat filter values reverse sort splice toSorted toReversed'),
  /** The callback gets each item. */
  visits: words('forEach map flatMap some every filter find findLast findIndex'),
  /** The callback's result is a decision, where a promise would always mean yes. */
  decides: words('filter find findIndex findLast findLastIndex some every sort'),
  looks: words('length size has includes indexOf delete clear keys join'),
  onlyReads: words('forEach reduce map filter length join includes some every slice'),
  /** The result is a new list. */
  makesList: words('map flatMap filter slice concat split'),
} as const;
