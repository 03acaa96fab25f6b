// The reasons that `--allow` can override.

export interface Explanation {
  /** One clause, for summaries and as a site's default message. */
  readonly summary: string;
  readonly meaning: string;
  /** Code that is skipped for this reason. */
  readonly example: string;
  /** The transform that skips the example, with any flags it takes for that. */
  readonly command: string;
  readonly remedy: string;
}

export const ALLOWABLE = {
  'sync-throw': {
    summary: 'a direct throw would become a rejection',
    meaning:
      'The function throws before it has a promise, by `throw`, an assertion or a function of the project. Once it is async, callers get a rejected promise instead.',
    example: "function load(id) {\n  if (!id) throw new Error('no id');\n  return get(id).then(user => user.name);\n}",
    command: 'then-to-await',
    remedy:
      'If no caller catches the error synchronously, use `--allow sync-throw`. If the message names a test that expects the throw, first change it to `await assert.rejects(async () => load())` or the like.',
  },
  'plain-return': {
    summary: 'the function sometimes returns a non-promise',
    meaning: 'Some path returns a plain value, or nothing. Once the function is async, callers always get a promise.',
    example: 'function load(id) {\n  if (!id) return null;\n  return get(id).then(user => user.name);\n}',
    command: 'then-to-await',
    remedy: 'If every caller awaits the result, use `--allow plain-return`.',
  },
  'floating-chain': {
    summary: 'the function would start returning a promise',
    meaning:
      'The function ends in a chain that it does not return, and its callers are not all in sight. Awaiting the chain makes those that await the function wait for it, and get its errors. A synchronous throw becomes a rejection, so callers that do not await the function no longer see it.',
    example: 'export function refresh() {\n  get().then(user => show(user));\n}',
    command: 'then-to-await',
    remedy:
      'If no caller minds, use `--allow floating-chain`. `--extract` converts the chain and leaves the function as it is.',
  },
  'library-promise': {
    summary: "callers would get a native promise in place of a library's",
    meaning:
      'The file rebinds `Promise`, or the chain starts at Bluebird, Q or the like. An async function gives a native promise, which lacks methods such as `.spread` and `.tap`. In the other direction, new calls of `Promise` would go to the library.',
    example: "const Promise = require('bluebird');\nexports.load = () => get().then(user => user.name);",
    command: 'then-to-await',
    remedy:
      'Run `library-to-native` first, with `--closed` if the project has no other callers. If callers use only `then`, `catch` and `finally`, use `--allow library-promise`. If the message names a caller that drops the promise, give that caller a `catch`.',
  },
  'unknown-handler': {
    summary: 'the handler may be missing',
    meaning:
      'The handler is a parameter, an option or a variable that changes. A promise passes over a missing handler; a call of it throws.',
    example: 'function load(onLoad) {\n  return get().then(onLoad);\n}',
    command: 'then-to-await',
    remedy: 'If it is always a function, use `--allow unknown-handler`.',
  },
  'starts-sooner': {
    summary: 'the first step would no longer be deferred',
    meaning:
      'A leading `Promise.resolve().then(step)` runs `step` after the caller has gone on. No site is skipped for this: it keeps an `await Promise.resolve()`, unless no code could run in between.',
    example: 'export const deploy = () => Promise.resolve().then(() => build());',
    command: 'then-to-await',
    remedy: 'If the step may start at once, use `--allow starts-sooner`.',
  },
  'narrows-catch': {
    summary: 'code that may throw would leave the reach of its catch',
    meaning:
      'The new form covers only part of what the `try` covered, and the rest may throw. Any unknown call and most property reads may.',
    example:
      'async function load() {\n  try {\n    await save(JSON.parse(draft));\n  } catch (error) {\n    report(error);\n  }\n}',
    command: 'try-to-catch',
    remedy:
      'If the handler is meant for the awaited step only, use `--allow narrows-catch`. An explicit `throw` is never moved out.',
  },
  'unknown-callback': {
    summary: "a package's function may call its callback twice, or at once",
    meaning:
      "Only Node's functions and a few packages are known to call an error-first callback once, and later. A promise keeps only the first answer.",
    example:
      "const cache = require('cache');\nexports.size = function (key, callback) {\n  cache.get(key, (error, text) => {\n    if (error) return callback(error);\n    callback(null, text.length);\n  });\n};",
    command: 'callback-to-await',
    remedy: "If the package's docs say that it calls back once, and later, use `--allow unknown-callback`.",
  },
} satisfies Record<string, Explanation>;
