// Runs two versions of a program along every path of success and failure, and finds the first on which they differ.
//
// A program defines `main`, and may call:
//   op(label, value?)     a promise that settles on a later turn, with `value` or an error
//   risky(label, value?)  returns `value` at once, or throws
//   fx(...values)         is recorded, and returns its last argument
//   flip(label)           true or false
import { setImmediate as nextTurn } from 'node:timers/promises';
import { createRequire } from 'node:module';
import { inspect } from 'node:util';

/** The libraries settle within a turn here, as native promises do. */
function load(name) {
  const found = createRequire(import.meta.url)(name);
  if (name.startsWith('bluebird')) found.setScheduler(queueMicrotask);
  return found;
}

/** Both styles of `fs.readFile`, with the same effects. */
const diskOn = (op) => ({
  readFile: (name, callback) => void op(name).then((text) => callback(null, text), callback),
  promises: { readFile: (name) => op(name) },
});

const show = (value) =>
  inspect(value, { depth: 4, breakLength: Infinity })
    .replace(/\n\s+at .*/g, '')
    .replace(/Promise \{[^]*/, 'a promise')
    .replace(/\[(Async)?Function[^\]]*\]/g, 'a function')
    .replace(/(Type|Reference)Error: .*/, '$1Error');

/** An error without a stack, which would cost more than the rest of a run. */
function failure(label) {
  return Object.assign(Object.create(Error.prototype), { message: label, [inspect.custom]: () => `error ${label}` });
}

/** One run. The nth question gets `answers[n]`, or `false` once those run out. */
async function observe(program, answers) {
  const events = [];
  const waiting = [];
  let asked = 0;
  const decide = () => answers[asked++] ?? false;
  const log =
    (name) =>
    (...values) =>
      void events.push(`${name} ${values.map(show).join(' ')}`);
  const world = {
    op(label, value = label) {
      log('op')(label, value);
      const fails = decide();
      // Two chains that wait for one promise would race, tick against tick.
      const result = value instanceof Promise ? 'a promise' : value;
      return new Promise((resolve, reject) =>
        waiting.push(() => (log('settled')(label), fails ? reject(failure(label)) : resolve(result))),
      );
    },
    risky(label, value = label) {
      log('risky')(label, value);
      if (decide()) throw failure(label);
      return value;
    },
    fx: (...values) => (log('fx')(...values), values.at(-1)),
    flip: (label) => (log('flip')(label), decide()),
    require: (name) => (name === 'fs' ? diskOn(world.op) : load(name)),
    console: { log: log('log'), warn: log('warn'), error: log('error') },
    setTimeout: (callback) => void waiting.push(callback),
  };
  const onUnhandled = (error) => log('unhandled')(error);
  const onLate = () => {};
  process.on('unhandledRejection', onUnhandled).on('rejectionHandled', onLate);
  try {
    const result = program(world)();
    log('returned')(result?.then ? 'a promise' : result);
    if (result?.then) result.then(log('fulfilled'), log('rejected'));
  } catch (error) {
    log('threw')(error);
  }
  let isReversed;
  for (await nextTurn(); waiting.length > 0; await nextTurn()) {
    if (waiting.length > 1) isReversed ??= decide();
    (isReversed ? waiting.pop() : waiting.shift())();
  }
  process.off('unhandledRejection', onUnhandled).off('rejectionHandled', onLate);
  return { events, asked };
}

const compile = (code) =>
  new Function(
    '{ op, risky, fx, flip, console, setTimeout, require }',
    `return (() => { 'use strict';\n${code}\n;return main; })();`,
  );

const isSame = (before, after) => before.join('\n') === after.join('\n');

/** The first path on which the two do not `agree`, with what each did there. */
export async function findDifference(before, after, agree = isSame) {
  const [original, rewritten] = [compile(before), compile(after)];
  for (let answers = []; answers;) {
    const expected = await observe(original, answers);
    const actual = await observe(rewritten, answers);
    if (!agree(expected.events, actual.events)) return { answers, before: expected.events, after: actual.events };
    // Counts upward in binary over the questions that were asked.
    const given = Array.from({ length: expected.asked }, (_, index) => answers[index] ?? false);
    const last = given.lastIndexOf(false);
    answers = last < 0 ? undefined : [...given.slice(0, last), true];
  }
  return undefined;
}

/** For add-missing-catch: the same events, except that unhandled errors may be logged instead, a little earlier. */
export function isSameButLogged(before, after) {
  const isError = (event) => /^(unhandled|error) /.test(event);
  const errors = (events) =>
    events
      .filter(isError)
      .map((event) => event.replace(/^\w+/, ''))
      .sort();
  return (
    isSame(errors(before), errors(after)) &&
    isSame(
      before.filter((event) => !isError(event)),
      after.filter((event) => !isError(event)),
    )
  );
}

/** For try-to-tuple, whose helper wraps a falsy rejection in an error. */
export const isSameOrWrapped = (before, after) => isSame(before, after.map(unwrapped));

const unwrapped = (event) =>
  event.replace(/(?:error |Error: )Failed with a falsy value\s+\[cause\]: (\S*)\s+\}/g, '$1');
