// The entries of library-to-native's tables, against the real libraries, with every kind of argument.
import { expect, test } from 'vitest';
import { findDifference } from './support/behaviour.js';
import { project } from './support/project.js';

const LISTS = {
  plain: "['a', 'b']",
  empty: '[]',
  keys: 'Object.keys({ a: 1, b: 2 })',
  promises: "[op('a'), op('b')]",
  'promise of a list': "op('list', ['a', 'b'])",
  holes: 'new Array(2)',
  set: "new Set(['a', 'b'])",
  'array-like': "({ length: 1, 0: 'a' })",
  missing: 'undefined',
};
const STEPS = {
  waits: "item => op('step', item)",
  plain: "item => item !== 'a'",
  shrinks: "item => op('step', [item, list?.pop?.()])",
};
const HANDLERS = { arrow: "value => fx('handler', value)", waits: "value => op('handler', value)", missing: 'absent' };

const across = (...groups) =>
  groups.reduce((rows, group) => rows.flatMap((row) => Object.values(group).map((one) => [...row, one])), [[]]);
const overLists = (write) => across(LISTS, STEPS).map(([list, step]) => [list, write(step)]);
const eachList = (code) => Object.values(LISTS).map((list) => [list, code]);
const withHandlers = (...methods) =>
  methods.flatMap((method) =>
    Object.values(HANDLERS).map((handler) => ['[]', `Lib.resolve(op('a')).${method}(${handler})`]),
  );
const alone = (...codes) => codes.map((code) => ['[]', code]);

const SHARED = [
  ...eachList('Lib.all(list)'),
  ...eachList("Lib.resolve(op('a')).then(() => list).spread((a, b) => fx(a, b))"),
  ...withHandlers('tap'),
  ...alone("Lib.resolve(op('a', { id: 1 })).get('id')", "Lib.reject(new Error('no'))", "Lib.try(() => risky('a'))"),
];
const BLUEBIRD = [
  ...SHARED,
  ...['map', 'filter', 'each', 'mapSeries'].flatMap((method) => [
    ...overLists((step) => `Lib.${method}(list, ${step})`),
    ...eachList(`Lib.resolve(op('a')).then(() => list).${method}(${STEPS.waits})`),
  ]),
  ...['0', 'undefined'].flatMap((first) =>
    eachList(`Lib.reduce(list, (sum, item) => op('add', sum + item), ${first})`),
  ),
  ...alone(
    "Lib.join(op('a'), op('b'), (a, b) => fx(a, b))",
    "Lib.props({ a: op('a'), b: 2 })",
    "Lib.resolve(op('a')).return('b')",
    "Lib.resolve(op('a')).catch(TypeError, () => fx('typed'))",
    "Lib.method(name => risky(name))('a')",
    "Lib.coroutine(function* () { return yield op('a'); })()",
    "Lib.promisify(twoResults)('a')",
    "Lib.promisify(oneResult)('a')",
  ),
];
const Q = [
  ...SHARED,
  ...withHandlers('fail'),
  ...alone(
    "Lib(op('a')).thenResolve('b')",
    "Lib.fcall(name => op(name), 'a')",
    "Lib.nfcall(twoResults, 'a')",
    "Lib.nfcall(oneResult, 'a')",
    "Lib.nfcall(twoResults, 'a').then(() => fx('done'))",
  ),
];
const CO = [
  ...eachList('Lib(function* () { return yield list; })'),
  ...alone(
    "Lib.wrap(function* (name) { return yield op(name); })('a')",
    'Lib(function* () { return yield (done) => oneResult(1, done); })',
  ),
];

const programOf = (library, [list, code]) => `const Lib = require('${library}');
let absent;
function oneResult(name, callback) {
  op(name).then(value => callback(null, value), () => callback(new TypeError('failed')));
}
function twoResults(name, callback) {
  op(name).then(value => callback(null, value, 2), () => callback(new TypeError('failed')));
}
async function main() {
  await op('start');
  const list = ${list};
  return await ${code};
}
`;

/** On the quick scheduler of these tests, Bluebird 2 reports a rejection before `await` has attached its handler. */
const isSameButEarlyAlarms = (before, after) =>
  before.filter((event) => !event.startsWith('unhandled')).join() ===
  after.filter((event) => !event.startsWith('unhandled')).join();

// `least` keeps a transform that skips everything from passing.
test.for([
  ['bluebird', '3.7.2', 'bluebird', BLUEBIRD, 60],
  ['bluebird', '2.11.0', 'bluebird2', BLUEBIRD, 40],
  ['q', '1.5.1', 'q', Q, 20],
  ['co', '4.6.0', 'co', CO, 4],
])('%s %s', { timeout: 0 }, async ([library, version, installed, rows, least]) => {
  const programs = rows.map((row) => programOf(library, row));
  const folder = project({
    'package.json': JSON.stringify({ private: true, dependencies: { [library]: version } }),
    ...Object.fromEntries(programs.map((program, index) => [`${index}.js`, program])),
  });
  expect(folder.run('library-to-native .').status).toBe(0);
  const changed = programs
    .map((program, index) => [program, folder.read(`${index}.js`)])
    .filter(([before, after]) => before !== after);
  const loading = (code) => code.replace(`require('${library}')`, `require('${installed}')`);
  for (const [before, after] of changed)
    expect
      .soft(
        await findDifference(
          loading(before),
          loading(after),
          installed === 'bluebird2' ? isSameButEarlyAlarms : undefined,
        ),
        `${before.split('start')[1]}\n${after}`,
      )
      .toBeUndefined();
  expect(changed.length).toBeGreaterThan(least);
});
