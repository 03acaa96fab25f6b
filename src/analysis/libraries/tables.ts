// What is known about the platform and popular libraries, as tables.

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
/** Servers whose handlers look like Express's, but whose promise is the reply. */
export const PROMISE_SERVERS = /fastify|restify|^msw|^(rest|graphql)$/i;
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

// Promises and their look-alikes

export const PROMISE_STATICS = words('resolve reject all allSettled any race try');
export const PROMISE_LIBRARIES = /^(bluebird|q|when|rsvp|kew|vow|p-cancelable)(\/|$)/;
export const PROMISE_LIBRARY_GLOBALS = words('Q Bluebird RSVP');
/** Methods that a library's promise has and a native one lacks. */
export const LIBRARY_METHODS =
  words(`spread tap tapCatch done fail always fin otherwise ensure nodeify asCallback timeout delay return thenReturn
  thenResolve throw thenThrow catchReturn catchThrow caught lastly error map mapSeries each filter reduce props all any some get call bind
  reflect cancel abort progress yield disposer finallyDo isFulfilled isPending isRejected should`);
export const LOOKALIKE_MODULES = /^(jquery|zod|valibot|yup|joi|angular|cypress)(\/|$)/;
export const LOOKALIKE_GLOBALS = words('cy Cypress $ jQuery z');
export const ANGULARJS_SERVICES = words(
  '$http $q $timeout $interval $resource $uibModal $modal $mdDialog $translate $state $animate $promise',
);
/** Modules whose promises have `then` only. */
export const THENABLE_MODULES = words('vscode');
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
export const REQUEST_PARTS = /^(req|request|res)(\.(params|query|headers|body|locals))?$/;
export const RESPONSE_METHODS = words('json jsonp send sendStatus sendFile end redirect render status');
