// What names usually mean, on the platform and by convention. They count only where the code does not show otherwise.

const words = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

// Callbacks

export const TIMERS = words(
  'setTimeout setInterval setImmediate requestAnimationFrame requestIdleCallback queueMicrotask process.nextTick',
);
export const LISTENER_METHODS = words('addEventListener addListener on once prependListener prependOnceListener');
/** `target.onload = …`. A `beforeunload` handler's result is read. */
export const EVENT_PROPERTY = /^on(?!beforeunload$|ce$)[a-z]{3,}$/;
/** Browser extensions answer a message with the listener's promise. */
export const ANSWERING_EVENTS = /\.on(Message\w*|Before\w+|HeadersReceived|AuthRequired)$/;
export const ROUTE_METHODS = words('get post put patch delete del head options all use');
export const UNREAD_METHODS = words('componentDidMount componentDidUpdate componentDidCatch');
export const EFFECT_HOOKS = words(`useEffect useLayoutEffect useInsertionEffect useFocusEffect useImperativeHandle
  useIsomorphicLayoutEffect useDeepCompareEffect useUpdateEffect createEffect $effect`);
export const COMPUTED_HOOKS = words('computed createMemo $derived.by $effect.pre $effect.root derived');
/** Callbacks whose result is a decision, where a promise would always mean yes. */
export const PREDICATE_METHODS = words('filter find findIndex findLast findLastIndex some every sort');
export const SYNCHRONOUS_METHODS = words(
  'render shouldComponentUpdate getDerivedStateFromProps getSnapshotBeforeUpdate getInitialState',
);
export const TEST_FUNCTIONS = words('it test specify fit xit before after beforeEach afterEach beforeAll afterAll');
export const TEST_SUITES = words('describe context suite');
/** What a test's parameter is called when it is not a `done` callback. */
export const TEST_CONTEXTS = words('t ctx context assert');
/** Runners such as Mocha, Fastify and async.js treat an async function that takes one of these differently. */
export const COMPLETION_CALLBACKS = words('done cb callback');
/** Browser drivers send these callbacks elsewhere as text. */
export const SERIALIZING_METHODS = words(
  'evaluate evaluateHandle evaluateOnNewDocument $eval $$eval addInitScript waitForFunction executeScript executeAsyncScript execute executeAsync',
);
/** Their factories are hoisted above the file's imports. */
export const MOCK_CALLS = words('jest.mock jest.doMock jest.unstable_mockModule vi.mock vi.doMock vi.hoisted');
/** `sinon.stub(object, 'name')` and its kin. */
export const STUB_METHODS = words('stub spy spyOn replace replaceProperty method defineProperty');
/** Nuxt's compiler restores its context after each await in the functions that these are given. */
export const CONTEXT_CALLS = words(
  'defineNuxtPlugin defineNuxtRouteMiddleware defineNuxtComponent definePageMeta addRouteMiddleware withAsyncContext',
);
/** A function with one of these directives is read by a compiler, which minds whether it is async. */
export const ASYNC_DIRECTIVES = ['use server', 'use cache', 'worklet'];
/** The methods by which a value enters a collection, and those by which it comes out. */
export const STORING_METHODS = words('push unshift add set');
export const TAKING_METHODS = words('get pop shift at find findLast slice concat filter values reverse');
export const VISITING_METHODS = words('forEach map some every flatMap');
export const COLLECTION_MEMBERS = words('length size has includes indexOf delete clear splice keys sort');
/** Calls that look at an object but call none of its methods. */
export const INSPECTING_CALLS =
  /^(console\.\w+|JSON\.stringify|Object\.(keys|freeze|defineProperty)|Array\.isArray|expect|assert(\.\w+)?)$/;

// Promises and their look-alikes

export const PROMISE_STATICS = words('resolve reject all allSettled any race try');
/** Methods that a library's promise has and a native one lacks. */
export const LIBRARY_METHODS =
  words(`spread tap tapCatch done fail always fin otherwise ensure nodeify asCallback timeout delay return thenReturn
  thenResolve throw thenThrow catchReturn catchThrow caught lastly error map mapSeries each filter reduce props all any some get call bind
  reflect cancel abort progress yield disposer finallyDo isFulfilled isPending isRejected should invoke fcall fapply`);
/** Those that give another promise of the same library. */
export const CHAINING_METHODS = words(
  'spread tap tapCatch fail fin caught lastly return thenReturn thenResolve thenReject delay',
);
/** Those of them that arrays, maps and functions have too, so that they say nothing about an unknown value. */
export const COMMON_METHODS =
  words(`map filter reduce each some all any get call bind error return throw done delay timeout abort cancel
  progress props should`);
/** The methods by which a query builder or model gives a real promise. */
export const RUNNING_METHODS = words(
  'exec save create insertMany bulkWrite connect disconnect transaction destroy latest rollback run',
);
export const ANGULARJS_SERVICES = words(
  '$http $q $timeout $interval $resource $uibModal $modal $mdDialog $translate $state $animate $promise',
);
export const PROMISE_MODULES = /^(node:)?(fs|dns|timers|stream)\/promises$/;
/** The exports of those modules that give something other than a promise. */
export const NON_PROMISE_EXPORTS = words(
  'watch glob setInterval getServers setServers getDefaultResultOrder setDefaultResultOrder',
);

// Built-ins

export const BUILT_INS =
  words(`undefined NaN Infinity globalThis Array ArrayBuffer BigInt Boolean Date Error EvalError Function Intl JSON Map Math Number
  Object Promise Proxy RangeError ReferenceError Reflect RegExp Set String Symbol SyntaxError TypeError URIError URL URLSearchParams Uint8Array
  WeakMap WeakSet AggregateError AbortController TextDecoder TextEncoder Buffer console process module exports arguments __dirname __filename`);
/** Calls and constructions that cannot throw, whatever their arguments. */
export const TOTAL_CALLS =
  /^(Math\.\w+|Date|Date\.now|performance\.now|Array\.isArray|Number(\.is\w+)?|String|Boolean|parseInt|parseFloat|isNaN|isFinite|\w*Error|Promise(\.(resolve|reject|all|allSettled|any|race))?|clear(Timeout|Interval|Immediate))$/;
/** Calls that throw on bad input as a matter of course. */
export const VALIDATING_CALLS = words('JSON.parse URL RegExp BigInt decodeURIComponent decodeURI atob');
export const VALIDATING_METHODS = /^(parse|validate|verify|assert)(Sync)?$/;
export const ASSERTIONS = /^(assert|invariant)(\.|$)/;
export const LOGGERS = /(^|\.)(console|_?logger)\.\w+$|^(window\.)?alert$/i;
/** Global calls that never give a promise. */
export const PLAIN_CALLS =
  /^((JSON|Math|Date|Number|console|Buffer)\.\w+|Object\.(keys|values|entries|fromEntries)|Array\.(from|of|isArray)|String|Number|Boolean|BigInt|parseInt|parseFloat|isNaN|alert|(set|clear)(Timeout|Interval|Immediate)|(en|de)codeURI(Component)?|process\.(exit|nextTick))$/;
export const PLAIN_METHODS =
  words(`toString toFixed toUpperCase toLowerCase toISOString trim trimStart trimEnd startsWith endsWith padStart padEnd
  indexOf substring substr charAt hasOwnProperty setState forceUpdate preventDefault stopPropagation`);
/** With no argument these are a file's `Stats`. With one, they are a library's, and ask the disk. */
export const PLAIN_QUESTIONS = words('isFile isDirectory isSymbolicLink');
/** Array methods: they give no promise when the receiver is not one and the argument is a function. */
export const PLAIN_ARRAY_METHODS = words('map filter flatMap sort findIndex');
/** Array methods that give no promise when the receiver is known to be an array. */
export const PLAIN_LIST_METHODS = words('join slice concat includes some every reverse');
/** The fields of an HTTP client's response, which hold data. */
export const RESPONSE_FIELDS = /^(res|resp|response)\.(data|body|status|statusCode|headers|ok)$/;
/** Fields that hold data on any awaited value. */
export const DATA_FIELDS =
  /^(id|name|title|email|url|type|status|size|count|total|message|code|\w+(Id|Name|Count|Url))$/;
export const BODY_READERS = words('json text blob arrayBuffer formData');
/** What Express always puts on a request. */
export const REQUEST_PARTS = /^(req|request|res)(\.(params|query|headers|locals))?$/;
export const RESPONSE_METHODS = words('json jsonp send sendStatus sendFile end redirect render status');
/** The methods of arrays, strings, maps and the like. A call of one on an unknown value is not taken for a call of the project's own. */
export const BUILT_IN_METHODS =
  words(`add apply at bind call catch clear concat delete entries every exec fill filter finally find
  findIndex flat flatMap forEach get has includes indexOf join keys map match pop push reduce replace reverse set shift slice some
  sort splice split test then toJSON toString trim unshift valueOf values`);
