// Every reason to leave a site alone. Reports, `explain` and docs/reasons.md all come from here.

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

const ALLOWABLE = {
  'sync-throw': {
    summary: 'a direct throw would become a rejection',
    meaning:
      'The function throws before it has a promise, by `throw`, an assertion or a function of the project. Once it is async, callers get a rejected promise instead.',
    example: "function load(id) {\n  if (!id) throw new Error('no id');\n  return get(id).then(user => user.name);\n}",
    command: 'then-to-await',
    remedy: 'If no caller catches the error synchronously, use `--allow sync-throw`.',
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
      'The function ends in a chain that it does not return, and its callers are not all in sight. Awaiting the chain makes those that await the function wait for it, and get its errors. What the function throws at once becomes a rejection, which a caller that does not await it loses.',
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
      'Run `library-to-native` first, with `--closed` if the project has no other callers. If callers use only `then`, `catch` and `finally`, use `--allow library-promise`.',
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
    remedy: "If the package's docs say that it does, use `--allow unknown-callback`.",
  },
} satisfies Record<string, Explanation>;

const FINAL = {
  'callback-flow': {
    summary: 'the callback is not called exactly once, as the last thing',
    meaning:
      'An async function ends once. Here some path calls the callback twice or never, works on after it, or hands it to code that stays as it is.',
    example:
      "const fs = require('fs');\nexports.save = function (text, callback) {\n  fs.writeFile('notes', text, error => {\n    callback(error);\n    tidyUp();\n  });\n};",
    command: 'callback-to-await',
    remedy: 'Make each path end in one call of the callback, with `return` in front of the early ones.',
  },
  'callback-shape': {
    summary: 'the callback takes more than an error and one result',
    meaning: 'A promise has one value or one error. This callback gets several results or no error, or it is optional.',
    example:
      "const fs = require('fs');\nexports.open = function (name, callback) {\n  fs.readFile(name, (error, text) => {\n    if (error) return callback(error);\n    callback(null, text, text.length);\n  });\n};",
    command: 'callback-to-await',
    remedy: 'Give the results as one object, or convert it by hand.',
  },
  'runs-concurrently': {
    summary: 'awaiting here would delay the code after it',
    meaning: 'The chain is stored, passed on, or left to run while other code goes on.',
    example: 'function start() {\n  get().then(user => show(user));\n  showSpinner();\n}',
    command: 'then-to-await',
    remedy: 'Leave it, or use `--extract`, which moves it into an async function of its own.',
  },
  'not-a-promise': {
    summary: 'the chain is not made of standard promises',
    meaning:
      "The chain belongs to Cypress, jQuery, AngularJS, a schema builder or a `--not-promise` root, or it uses a library's extra methods or arguments. `await` would not do the same.",
    example: 'const load = () => getPair().then(check).spread((a, b) => a + b);',
    command: 'then-to-await',
    remedy:
      "For Bluebird and Q, run `library-to-native` first. Otherwise replace the library's methods with standard ones.",
  },
  'library-feature': {
    summary: 'the library does something here that standard promises do not',
    meaning:
      'A limit on concurrency, cancellation, inspection, `promisifyAll`, `.done` and a yielded thunk have no standard form. The message names the difference.',
    example:
      "const Bluebird = require('bluebird');\nexports.save = files => Bluebird.map(files, file => put(file), { concurrency: 2 });",
    command: 'library-to-native',
    remedy: 'Replace it by hand or with a small package, then run again.',
  },
  'must-stay-sync': {
    summary: 'the function around it cannot be async',
    meaning:
      'Constructors, accessors, generators, `Promise` executors, effect callbacks, computed properties and callbacks that take `done` cannot be async, or are treated differently when they are.',
    example: 'useEffect(() => {\n  get().then(user => show(user));\n}, []);',
    command: 'then-to-await',
    remedy: 'Use `--extract`, which moves the chain into an async function and calls that.',
  },
  'same-object': {
    summary: 'callers may need the very object that the function returns',
    meaning:
      'An async function wraps its result in a new promise. That hides a query builder, a promise with `abort` or the like attached, and the identity of a cached one.',
    example: "const first = Promise.resolve('');\nexport const page = n => (n > 0 ? get(n).then(show) : first);",
    command: 'then-to-await',
    remedy: 'Use `--extract`, which leaves the function as it is.',
  },
  'async-context': {
    summary: 'a context would be lost or gained across the wait',
    meaning:
      'Nuxt restores its context after an `await` but not in a callback, and a store that `enterWith` sets lasts through later awaits but not into the next link.',
    example: 'async function serve() {\n  store.enterWith(await tenant());\n  await bill();\n}',
    command: 'await-to-then',
    remedy: 'Leave it, or pass the context on by hand.',
  },
  'already-idiomatic': {
    summary: 'a short fallback reads better than try/catch',
    meaning: 'An awaited `.catch` with a one-line fallback is good async style, and so is `.catch(noop)`.',
    example: 'async function load() {\n  return await get().catch(() => null);\n}',
    command: 'then-to-await',
    remedy: 'Nothing to do.',
  },
  'inside-expression': {
    summary: 'it is in the middle of an expression',
    meaning:
      'The new code takes statements, and putting them before the expression would change what runs, or in which order.',
    example: 'const load = pending => pending?.then(user => user.name);',
    command: 'then-to-await',
    remedy: 'Give it a statement of its own, then run again.',
  },
  'unawaited-return': {
    summary: 'a promise is returned from inside try without await',
    meaning:
      'The `catch` or `finally` does not wait for that promise now, and would after the rewrite. This is often a bug.',
    example:
      'function load() {\n  try {\n    return get().then(user => user.name);\n  } finally {\n    unlock();\n  }\n}',
    command: 'then-to-await',
    remedy:
      'Write `return await` if the `try` should cover the promise, or move the `return` out of it. Then run again.',
  },
  'handler-context': {
    summary: 'the handler depends on being a function of its own',
    meaning:
      'It uses its own `this`, `arguments` or name, or is a method passed without its object. Inlined or called directly, it would see other values.',
    example:
      'const load = () => get().then(function retry(page) {\n  return page.done ? page : get().then(retry);\n});',
    command: 'then-to-await',
    remedy: 'Make it an arrow function, a bound method or a separate named function.',
  },
  'computed-handler': {
    summary: 'the handler is built before the promise settles',
    meaning: 'The expression that gives the handler runs at once. After an `await` it would run later, or not at all.',
    example: "const load = () => get().then(pluck('name'));",
    command: 'then-to-await',
    remedy: 'Put the handler in a constant first, then run again.',
  },
  'complex-flow': {
    summary: 'the control flow has no readable equivalent',
    meaning: 'The same behaviour would take a label, a flag variable or a copy of the code that follows.',
    example:
      'const load = () => list().then(users => {\n  for (const user of users) if (user.admin) return user;\n}).then(admin => show(admin));',
    command: 'then-to-await',
    remedy: 'Move the part with the early exits into a function of its own, then run again.',
  },
  'changes-scope': {
    summary: 'a variable would no longer be the same one',
    meaning:
      "Moving the code would change what a name means: through `var` or function hoisting, `eval` or `with`, a component's top level, or a function that is sent elsewhere as text.",
    example: "const load = () => get().then(user => eval('user.name'));",
    command: 'then-to-await',
    remedy: 'Declare variables with `const` or `let` before their use, or rewrite the site by hand.',
  },
  types: {
    summary: 'the result would not type-check',
    meaning:
      "TypeScript's checker finds a new error with the rewrite in place, or the code would move from under `@ts-expect-error`. Without a `tsconfig.json` there is no checker, and a site is skipped wherever a type or a narrowing might be lost.",
    example: 'export function load(): PromiseLike<string> {\n  return get().then(user => user.name);\n}',
    command: 'then-to-await',
    remedy:
      'Declare `Promise<…>`, call an imported handler from an arrow function, or put the narrowed value in a constant. Then run again.',
  },
  'tool-comment': {
    summary: 'a comment for a tool would no longer cover its code',
    meaning:
      'Comments such as `eslint-disable-next-line`, `istanbul ignore next` and `prettier-ignore` cover one line or one statement. The rewrite would move a part of that code elsewhere.',
    example: '// eslint-disable-next-line no-console\nconst load = () => get().then(user => console.log(user));',
    command: 'then-to-await',
    remedy: 'Move the comment onto the very line that needs it, then run again.',
  },
  'has-finally': {
    summary: 'its finally must run on every path',
    meaning: 'Only a `try` statement guarantees that.',
    example: 'async function load() {\n  try {\n    return await get();\n  } finally {\n    unlock();\n  }\n}',
    command: 'try-to-tuple',
    remedy: 'Leave it.',
  },
  'not-one-step': {
    summary: 'the try block is not a plain step, or a plain row of steps',
    meaning:
      'What can fail is inside a branch or a loop, or is an explicit `throw`, or there are more steps than the new form can cover clearly.',
    example:
      'async function save(users) {\n  try {\n    for (const user of users) await put(user);\n  } catch (error) {\n    report(error);\n  }\n}',
    command: 'try-to-catch',
    remedy: 'Leave it, or move the block into a function and run again.',
  },
  'not-clearer': {
    summary: 'the result would not read better',
    meaning:
      'The rewrite would be exact, but would repeat a long handler, need extra variables or leave a handler that never runs.',
    example: 'let count = 0;\ntry {\n  count++;\n} catch (error) {\n  report(error);\n}',
    command: 'try-to-tuple',
    remedy: 'Leave it.',
  },
  'no-chain-form': {
    summary: 'it has no readable form as a chain',
    meaning:
      'A `switch` that awaits and falls through, `for await`, `using`, async generators and top-level `await` would need a runtime helper. Some libraries need a function to be async.',
    example: 'async function save(users) {\n  for await (const user of users) put(user);\n}',
    command: 'await-to-then',
    remedy: 'Rewrite it by hand, or leave it to a compiler.',
  },
  'handler-shadowed': {
    summary: "the handler's name means something else here",
    meaning:
      'The error should go to a name that a local variable hides at this place, or to a parameter that cannot be added, such as the `next` of a request.',
    example: "const logger = createLogger();\nfunction track(logger) {\n  fetch('/events');\n}",
    command: 'add-missing-catch --handler logger.error',
    remedy:
      'Rename the local variable, or use `--handler-from`, which imports the handler under a free name. Answer a request in a `catch` of your own.',
  },
  'cannot-reject': {
    summary: 'the floating promise has no error to lose',
    meaning:
      "The promise floats, so typescript-eslint's `no-floating-promises` reports it, but it handles its own errors.",
    example:
      "async function refresh() {\n  try {\n    await fetch('/feed');\n  } catch (error) {\n    console.error(error);\n  }\n}\nrefresh();",
    command: 'add-missing-catch',
    remedy: 'Pass `--void` to mark it with `void`.',
  },
  'meant-to-fail': {
    summary: 'a handler would hide an error that something waits for',
    meaning:
      'The promise floats in a test, whose runner fails on its rejection, or it throws a signal for a framework, or it is a bare `Promise.reject()`.',
    example: "it('saves', () => {\n  fetch('/save');\n});",
    command: 'add-missing-catch',
    remedy: 'Return or await the promise.',
  },
  ignored: {
    summary: 'marked with awaitshift-ignore',
    meaning:
      '`// awaitshift-ignore` stands above the site, around it or inside it, or the file has `// awaitshift-ignore-file`, or its first comment says `@generated` or `DO NOT EDIT`.',
    example: '// awaitshift-ignore\nconst load = () => get().then(user => user.name);',
    command: 'then-to-await',
    remedy: 'Remove the comment to have it rewritten.',
  },
  'verify-failed': {
    summary: 'the tests failed with this file rewritten',
    meaning: 'The `--verify` command failed with the rewrite of this file in place, so the file was restored.',
    example:
      '// A test that depends on the number of microtask ticks\nconst load = () => get().then(user => show(user));',
    command: 'then-to-await --verify "npm test"',
    remedy: 'Read the diff with `--dry-run`, and see which of the five assumptions the code or its test breaks.',
  },
  'guard-failed': {
    summary: "the rewrite failed awaitshift's own check",
    meaning:
      'Each result must parse and keep every comment, template text and declaration. This one did not, so it was dropped. That is a bug in awaitshift.',
    example: '// No known input does this.',
    command: 'then-to-await',
    remedy: 'Please report it, with the code of the site.',
  },
} satisfies Record<string, Explanation>;

export type AllowableReason = keyof typeof ALLOWABLE;
export type Reason = AllowableReason | keyof typeof FINAL;

const codesOf = <K extends string>(table: Record<K, Explanation>): K[] =>
  Object.keys(table).filter((key): key is K => key in table);

export const REASONS: Readonly<Record<Reason, Explanation>> = { ...ALLOWABLE, ...FINAL };
export const REASON_CODES: readonly Reason[] = codesOf(REASONS);
export const ALLOWABLE_REASONS: readonly AllowableReason[] = codesOf(ALLOWABLE);
export const isAllowable = (reason: string): reason is AllowableReason => Object.hasOwn(ALLOWABLE, reason);

const EXTRACTABLE: readonly Reason[] = [
  'runs-concurrently',
  'floating-chain',
  'must-stay-sync',
  'sync-throw',
  'plain-return',
  'same-object',
  'inside-expression',
  'unawaited-return',
];

/** Whether `--extract` can get round it: it is about the place of a chain, or the function that holds it. */
export const isExtractable = (reason: Reason): boolean => EXTRACTABLE.includes(reason);
