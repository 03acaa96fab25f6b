// A value that goes out of sight may come back at an observer. Each row has a near miss that is converted.
import { expect, test } from 'vitest';
import { transformProject } from './support/worker.mjs';

const manifest = JSON.stringify({ private: true, dependencies: { bluebird: '3', proxyquire: '2', queue: '1' } });

function verdict(files, transform = 'then-to-await', options = {}) {
  const { sites } = transformProject(
    { 'package.json': manifest, ...files },
    { names: ['job.js'], transforms: [transform], ...options },
  );
  return sites.map(({ reason, status }) => reason ?? status).join();
}

const JOB = 'exports.run = id => start(id).then(reply => show(reply));\n';
const THROWS =
  "exports.run = id => { if (!id) throw new Error('no id'); return start(id).then(reply => show(reply)); };\n";
const PARSES = 'exports.run = text => { const id = JSON.parse(text); return start(id).then(reply => show(reply)); };\n';
const USER = "require('bluebird');\nconst job = require('./job');\n";

test.each([
  ['a computed name', JOB, 'job[name](1).WHAT(show);', ['spread', 'then'], 'not-a-promise'],
  [
    'a name that is spelled out',
    JOB,
    "const key = fast ? 'WHAT' : 'walk';\njob[key](1).spread(show);",
    ['run', 'stop'],
    'not-a-promise',
  ],
  ['a package', JOB, "const queue = require('queue');\nqueue(job.run).WHAT(show);", ['tap', 'then'], 'not-a-promise'],
  [
    'a callback of unknown code',
    JOB,
    'register(job.run);\neach(work => work.WHAT(show));',
    ['tap', 'then'],
    'not-a-promise',
  ],
  [
    'a list and a test of the type tag',
    JOB,
    "hooks.push(...[job.run]);\nhooks.map(fn => fn.constructor.name === 'WHAT');",
    ['AsyncFunction', 'Object'],
    'must-stay-sync',
  ],
  [
    "a library's promise and a test of its class",
    "const Bluebird = require('bluebird');\nexports.run = id => Bluebird.resolve(id).then(reply => show(reply));\n",
    'exports.ask = async () => show(WHAT);',
    ['job.run(1) instanceof Promise', 'await job.run(1)'],
    'library-promise',
  ],
  [
    'a lazy export',
    PARSES,
    "Object.defineProperty(exports, 'job', { get: () => job });\ntry { exports.job.WHAT(text); } catch {}",
    ['run', 'stop'],
    'sync-throw',
  ],
])('an observer is reached by way of %s', (_, job, use, [observing, other], reason) => {
  const files = (word) => ({ 'job.js': job, 'use.js': USER + use.replace('WHAT', word) });
  expect(verdict(files(observing), 'then-to-await', { unsafe: true })).toBe(reason);
  expect(verdict(files(other))).toBe('rewritten');
});

test('a throw that can be seen comes back at a try around a call from a table', () => {
  const files = (call) => ({
    'job.js': THROWS,
    'use.js': `${USER}register(job.run);\nasync function go() { try { ${call}; } catch {} }`,
  });
  expect(verdict(files('table[name]()'), 'then-to-await', { unsafe: true })).toBe('sync-throw');
  expect(verdict(files('await table[name]()'), 'then-to-await', { unsafe: true })).toBe('rewritten');
});

test('a handler that a helper may replace is not read after the wait', () => {
  const files = (body) => ({
    'log.js': 'exports.note = text => show(text);',
    'job.js': "const log = require('./log');\nexports.run = () => start().then(log.note);",
    'use.js': `const swap = (target, name, fake) => { ${body}; };\nswap(require('./log'), 'note', show);`,
  });
  expect(verdict(files('target[name] = fake'))).toBe('unknown-handler');
  expect(verdict(files('show(name)'))).toBe('rewritten');
});

test.each([
  ['let', 'export function reset() { state = {}; }', false],
  ['const', '', true],
])('an imported %s is assigned to across a wait only if it cannot change', (kind, more, isMerged) => {
  const { files } = transformProject(
    {
      'state.js': `export ${kind} state = {};\n${more}`,
      'job.js': "import { state } from './state.js';\nexport const run = () => start().then(id => { state.id = id; });",
    },
    { transforms: ['then-to-await'] },
  );
  expect(files['job.js']).toContain('await start()');
  expect(files['job.js'].includes('state.id = await')).toBe(isMerged);
});

test.each([
  ['a stub', { 'test.js': "const load = require('proxyquire');\nload('./use', { './store': require('./job') });" }],
  ["a platform's file", { 'store.ios.js': "module.exports = require('./job');" }],
])('%s may stand in for a module', (_, files) => {
  const base = {
    'job.js': JOB,
    'store.js': "exports.run = () => require('bluebird').resolve();",
    'use.js': "require('./store').run().spread(show);",
  };
  expect(verdict({ ...base, ...files })).toBe('not-a-promise');
  expect(verdict(base)).toBe('rewritten');
});

test.each([
  ['a parameter', 'exports.run = async step => show(await step());', true],
  [
    'a method that some class defines to give a value',
    'class A { read() { return 1; } }\nexports.run = async a => show(await a.read());',
    true,
  ],
  ['an unknown method', 'exports.run = async a => show(await a.read());', false],
])('--assume-promises and %s', (_, code, isWrapped) => {
  const { files } = transformProject({ 'job.js': code }, { transforms: ['await-to-then'], assumePromises: true });
  expect(files['job.js']).toContain('.then(');
  expect(/resolve\(/.test(files['job.js'])).toBe(isWrapped);
});

test.each([
  ['~jobs', 'plain-return'],
  ['queue', 'rewritten'],
])('a named import from %s, which does not resolve, makes the site %s', (specifier, expected) => {
  expect(
    verdict({
      'job.js': 'export function run(id) { if (!id) return 0; return start(id).then(reply => show(reply)); }',
      'main.js': "import { run } from './job.js';\nawait run(1);",
      'use.js': `import { run } from '${specifier}';\nif (run() === 0) show();`,
    }),
  ).toBe(expected);
});

test("a stub's promise comes back at a user of the module that it replaces", () => {
  const files = (loader) => ({
    'job.js': JOB,
    'open.js': "module.exports = () => require('bluebird').resolve();",
    'use.js': "const open = require('./open');\nopen().then(show).done();",
    'test.js': `require('${loader}')('./use', { './open': require('./job').run });`,
  });
  expect([verdict(files('proxyquire')), verdict(files('queue'))]).toEqual(['not-a-promise', 'rewritten']);
});

test.each([
  ['goes on after it', "run(fail);\nshow('next');", 'sync-throw'],
  ['is a timer', 'setTimeout(run, 5);', 'rewritten'],
])('a function that leaves a chain running and calls a callback, whose caller %s', (_, use, expected) => {
  expect(verdict({ 'job.js': `function run(step) { step(); start().then(reply => show(reply)); }\n${use}` })).toBe(
    expected,
  );
});

test('a Fastify route still throws what the start of its extracted chain throws', () => {
  const code =
    "const app = require('fastify')();\napp.get('/', (request, reply) => { reply.sign().then(a => show(a)).then(b => show(b)); });";
  const { files } = transformProject({ 'job.js': code }, { extract: true });
  expect(files['job.js']).not.toContain('await reply.sign()');
});

test('a try around a function that is handed in is no tuple if the project throws a number', () => {
  const files = (thrown) => ({
    'job.js': 'exports.run = step => { try { step(); } catch (error) { show(error); } };',
    'use.js': `require('./job').run(() => { throw ${thrown}; });`,
  });
  expect([verdict(files('0'), 'try-to-tuple'), verdict(files('new Error()'), 'try-to-tuple')]).toEqual([
    'not-clearer',
    'rewritten',
  ]);
});

test("a map's get is not taken for Q's because its holder makes promises", () => {
  const code = `const Q = require('q');
function Store() { return Q.resolve(); }
mixIn(Store, Base);
Store[key] = 1;
Store.cache = new Map();
show(Store.cache.get('a'));`;
  const { files } = transformProject({ 'job.js': code }, { transforms: ['library-to-native'], closed: true });
  expect(files['job.js']).toContain("Store.cache.get('a')");
});

test.each([
  ['Form', 'throw new Error()', false],
  ['ui.Form', 'throw new Error()', false],
  ['Form', 'show()', true],
  ['form', 'throw new Error()', true],
])('a function given to <%s> that runs `%s` may be called inside a new try: %s', (tag, statement, isInside) => {
  const { files } = transformProject({
    'form.js':
      'export const Form = props => <a onClick={() => { props.onSave().then(a => show(a)).catch(e => show(e)); }} />;',
    'page.js': `export const page = <${tag} onSave={() => { if (isEmpty()) ${statement}; return start(); }} />;`,
  });
  expect(files['form.js']).toContain('async');
  expect(files['form.js'].includes('await props.onSave()')).toBe(isInside);
});
