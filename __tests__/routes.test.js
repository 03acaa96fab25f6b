// Each question must have the same answer by whichever route a value travels. With a harmless use at its end, each route is converted.
import { describe, expect, test } from 'vitest';
import { transformProject } from './support/worker.mjs';

const manifest = JSON.stringify({
  private: true,
  dependencies: { async: '3', bluebird: '3', lodash: '4', sinon: '1' },
});

function rewritten(job, use, transform, options) {
  const files = { 'package.json': manifest, 'job.js': job, 'use.js': `const job = require('./job');\n${use}\n` };
  return transformProject(files, { names: ['job.js'], transforms: [transform], ...options }).files['job.js'];
}

/** Each brings `job.run` to the name `run` at USE. */
const ROUTES = {
  'a pattern': 'const { run } = job; USE',
  'a pattern for a parameter': 'function take({ run }) { USE } take(job);',
  'the rest of an object': 'const { other, ...rest } = job; const run = rest.run; USE',
  'a pattern that sets a field': 'const box = {}; ({ run: box.held } = job); const run = box.held; USE',
  'the values of an object': 'Object.values(job).forEach(run => { USE });',
  'the entries of an object': 'Object.entries(job).forEach(([name, run]) => { USE });',
  'a set': 'new Set([job.run]).forEach(run => { USE });',
  'a setter': 'let run; const box = { set held(value) { run = value; } }; box.held = job.run; USE',
  'a promise': 'Promise.resolve(job.run).then(run => { USE });',
  'an await': 'const get = async () => job.run; get().then(async () => { const run = await get(); USE });',
  'an event': "process.on('job', run => { USE }); process.emit('job', job.run);",
  'a global': 'global.run = job.run; USE',
  'a tagged template': 'function tag(strings, run) { USE } tag`${job.run}`;',
  'spread arguments': 'function take(first, run) { USE } take(...[1, job.run]);',
  'bound arguments': 'function take(run) { USE } take.bind(null, job.run)();',
  "a package's callback": "require('lodash').each(job, run => { USE });",
};

describe.each([
  ["a library's method", 'then-to-await', 'id => start(id).then(show)', 'run(1).spread(show);'],
  [
    'a try',
    'then-to-await',
    "id => { if (!id) throw new Error('no id'); return start(id).then(show); }",
    'try { run(1); } catch {}',
  ],
  ['async.js', 'await-to-then', 'async id => { await start(id); }', "require('async').each([1], run, show);"],
])('%s', (_, transform, fn, observer) => {
  const job = `exports.run = ${fn};\n`;
  test.each(Object.entries(ROUTES))('is reached through %s', (_, route) => {
    const after = (use) => rewritten(job, route.replace('USE', use), transform, { unsafe: true });
    expect(after(observer)).toBe(job);
    expect(after('run(1).then(show, show);')).not.toBe(job);
  });
});

describe.each([
  ['is awaited', 'then-to-await', '1', 'start().then(() => api.get()).then(value => show(value))', 'await api.get()'],
  ['is wrapped', 'await-to-then', 'Promise.resolve(1)', 'show(await api.get())', 'Promise.resolve(api.get())'],
])("a method's result %s", (_, transform, result, site, careful) => {
  const job = `const api = { get() { return ${result}; } };
exports.api = api;
exports.site = ${site.includes('await') ? 'async ' : ''}() => ${site};
`;
  const after = (use) => rewritten(job, `const { api } = job;\nexports.patch = (key, more) => { ${use} };`, transform);

  test('only if something replaces the method', () => expect(after('show(api);')).not.toContain(careful));

  test.each([
    'api[key] = more;',
    '[api.get] = more;',
    'Object.assign(api, more);',
    'Object.defineProperty(api, key, more);',
    'Reflect.set(api, key, more);',
    "require('lodash').extend(api, more);",
    "require('sinon').stub(api);",
    'function set() { this[key] = more; } set.call(api);',
  ])('after %s', (use) => expect(after(use)).toContain(careful));
});
