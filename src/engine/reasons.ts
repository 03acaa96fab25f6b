import { ALLOWABLE, type Explanation } from './judgement-calls.js';

// Every reason to leave a site alone. Reports, `explain` and docs/reasons.md all come from here.

const FINAL = {
  'callback-flow': {
    summary: 'the callback is not called exactly once, as the last thing',
    meaning:
      'An async function ends once. Here some path calls the callback twice or never, works on after it, or hands it to code that stays as it is.',
    example:
      "const fs = require('fs');\nexports.save = function (text, callback) {\n  fs.writeFile('notes', text, error => {\n    callback(error);\n    tidyUp();\n  });\n};",
    command: 'callback-to-await',
    remedy:
      'Make each path end in one call of the callback, with `return` in front of the early ones. Start a callback with `if (error) return callback(error)`, in place of passing the error on at its end. In a test that expects an error, write `await assert.rejects(…)` by hand.',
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
      'A limit on concurrency, cancellation, inspection, `promisifyAll` and a yielded thunk have no standard form. The message names the difference.',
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
      'Nuxt restores its context after an `await` but not in a callback, and a store that `enterWith` sets survives an `await` but not the next `.then` callback.',
    example: 'async function serve() {\n  store.enterWith(await tenant());\n  await bill();\n}',
    command: 'await-to-then',
    remedy: 'Leave it, or pass the context on by hand.',
  },
  'already-idiomatic': {
    summary: 'this short chain reads better as it is',
    meaning:
      'An awaited `.catch` with a one-line fallback is good async style. So are `.catch(noop)`, an awaited `.then` that only takes a part of the value, and a lazy import that is handed to a framework.',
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
    meaning: 'A `finally` runs however its block is left, and only a `try` statement guarantees that.',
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
    summary: 'marked with awaitshift-ignore, generated or minified',
    meaning:
      '`// awaitshift-ignore` stands above the site, around it or inside it, or the file has `// awaitshift-ignore-file`, or its first comment says `@generated` or `DO NOT EDIT`, or it starts with both `eslint-disable` and `@ts-nocheck`, or it is minified.',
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
