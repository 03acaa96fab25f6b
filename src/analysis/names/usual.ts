// The fifth assumption: the names that may allow a rewrite. Each counts only where the code does not show otherwise.
// docs/names.md is made from this table.

export const words = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

const entry = (meaning: string, names: string): { meaning: string; names: ReadonlySet<string> } => ({
  meaning,
  names: words(names),
});

export const USUAL = {
  listenerMethod: entry(
    'A method that takes an event name and a listener, and ignores what the listener returns',
    'addEventListener addListener on once prependListener prependOnceListener removeEventListener removeListener off',
  ),
  eventHandler: entry('An event property or a JSX prop, whose result nothing reads', 'on…'),
  visitor: entry(
    'A method that ignores what its callback returns, unless the call itself is awaited',
    'forEach setState',
  ),
  lifecycle: entry(
    'A method whose result its framework ignores',
    'componentDidMount componentDidUpdate componentDidCatch',
  ),
  routeMethod: entry(
    'A method of an unknown object that adds a route, if the handler has the parameters below',
    'get post put patch delete del head options all use',
  ),
  routeParameter: entry(
    "A route's request, response and `next`, in this order. `next` is then always there",
    'req request res resp response next',
  ),
  requestPart: entry("A part of a route's request that is always there", 'params query headers locals'),
  requestData: entry("A part of a route's request that holds no promise", 'body params query headers'),
  reply: entry(
    "A method of a route's response that gives no promise and does not throw",
    'json jsonp send sendStatus sendFile end redirect render status',
  ),
  test: entry(
    'A test or hook, which waits for the promise of its callback',
    'it test specify fit xit before after beforeEach afterEach beforeAll afterAll',
  ),
  testContext: entry("A test's parameter that is no `done` callback", 't ctx context assert'),
  waitingMatcher: entry('What follows `expect(…)` in an assertion that gives a promise', 'resolves rejects'),
  wrapper: entry('A function whose result gives what the function that it wraps gives', 'useCallback memoize once'),
  functionMaker: entry("A package's function that always gives a function", 'debounce throttle promisify'),
  stateHook: entry('A hook whose second value is a function that gives no promise', 'useState useReducer'),
  logger: entry('An object whose methods below neither throw nor give a promise', 'console logger _logger Logger'),
  logMethod: entry('The methods of a logger', 'log trace debug info warn error'),
  noop: entry('A function that does nothing', 'noop'),
  dataField: entry(
    'A field of an awaited value that holds no promise. `length` holds none on any value',
    'length id name title email url type status statusCode size count total message code data body payload items rows headers ok …Id …Name …Count …Url',
  ),
  plainMethod: entry(
    'A method that gives no promise',
    `toString toFixed toUpperCase toLowerCase toISOString trim trimStart trimEnd startsWith endsWith padStart padEnd indexOf
    substring substr charAt hasOwnProperty setState forceUpdate preventDefault stopPropagation`,
  ),
  fileTest: entry('A method that gives no promise when it has no argument', 'isFile isDirectory isSymbolicLink'),
  listMethod: entry(
    'A method of a list, a map or a string, and not one of the project, unless its result is awaited',
    `add at clear concat delete entries every fill filter find findIndex findLast flat flatMap forEach get has includes indexOf join
    keys map match pop push reduce replace reverse set shift slice some sort splice split test toJSON toString trim unshift valueOf values`,
  ),
  constant: entry('A constant of a package, which does not change and is no promise', 'UPPER_CASE'),
} as const;

const PATTERNS = new Map([
  ['on…', /^on(?!beforeunload$|ce$)([A-Z]|[a-z]{3})/],
  ['…Id', /\wId$/],
  ['…Name', /\wName$/],
  ['…Count', /\wCount$/],
  ['…Url', /\wUrl$/],
  ['UPPER_CASE', /^[A-Z][A-Z\d_]+$/],
]);

/** Whether `name` is listed under `key`. */
export function usually(key: keyof typeof USUAL, name: string | undefined): boolean {
  const { names } = USUAL[key];
  if (name === undefined) return false;
  if (names.has(name)) return true;
  for (const [spelling, pattern] of PATTERNS) if (names.has(spelling) && pattern.test(name)) return true;
  return false;
}
