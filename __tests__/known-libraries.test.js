// Each fact about a library decides a site, and the same code is judged otherwise with a package of which nothing is known.
import { expect, test } from 'vitest';
import { LIBRARIES } from '../dist/analysis/libraries/known.js';
import { transformProject } from './support/worker.mjs';

function verdict(transform, name, code) {
  const manifest = JSON.stringify({ private: true, dependencies: { [name]: '*' } });
  const { sites } = transformProject({ 'package.json': manifest, 'main.js': code }, { transforms: [transform] });
  return sites.map(({ reason, status }) => reason ?? status).join();
}

const IMPORT = (name) => `import lib from '${name}';\n`;
const CHAIN = 'load().then(page => show(page))';

/** For each fact: the transform, the code that follows the import, and the verdicts with the library and without. */
function trialsOf({ thenables, members, readsAsync, readsAsyncAt, keepsContext, routes, bases }) {
  const member = [...(members ?? [])].find((name) => ['spread', 'cancel', 'unwrap'].includes(name));
  const [method] = readsAsyncAt ?? [];
  const start = 'export const go = () => lib.start().then(page => show(page));';
  return Object.entries({
    lookalike: thenables === 'lookalike' && ['then-to-await', start, 'not-a-promise'],
    'own promise': thenables === 'own-promise' && ['then-to-await', start, 'library-promise'],
    builder: thenables === 'builder' && [
      'then-to-await',
      `export const go = raw => raw ? lib.start() : ${CHAIN};`,
      'same-object',
    ],
    members: member && [
      'then-to-await',
      `const go = () => ${CHAIN};\ntable[key] = go;\ntable[other]().${member}(show);`,
      'not-a-promise',
    ],
    keyword: readsAsync && ['then-to-await', `lib.use((a, b, c) => ${CHAIN});`, 'must-stay-sync'],
    option: !readsAsync && method && ['then-to-await', `lib.path().${method}(() => ${CHAIN});`, 'must-stay-sync'],
    context: keepsContext && [
      'await-to-then',
      'lib.transaction(async () => { show(await load()); });',
      'async-context',
    ],
    route: routes === 'ignored' && [
      'then-to-await',
      `lib().get(path, a => { const id = JSON.parse(a); return ${CHAIN}; });`,
      'sync-throw',
    ],
    base: bases && [
      'then-to-await',
      `export class View extends lib.${bases.at(-1)} { open() { this.go(); } go() { ${CHAIN}; } }`,
      'rewritten',
      'floating-chain',
    ],
  }).filter(([, trial]) => trial);
}

const modulesOf = ({ modules }) => modules.map((name) => (name.endsWith('/') ? `${name}client` : name));

test.each(
  LIBRARIES.flatMap((library) =>
    modulesOf(library).flatMap((name) => trialsOf(library).map(([fact, trial]) => [name, fact, trial])),
  ),
)('%s: %s', (name, _, [transform, code, known, unknown = 'rewritten']) => {
  expect(verdict(transform, name, IMPORT(name) + code)).toBe(known);
  expect(verdict(transform, 'other', IMPORT('other') + code)).toBe(unknown);
});

function outputOf(transform, name, code, options) {
  const manifest = JSON.stringify({ private: true, dependencies: { express: '4', [name]: '*' } });
  const files = { 'package.json': manifest, 'main.js': code.replaceAll('NAME', name) };
  return transformProject(files, { transforms: [transform], ...options }).files['main.js'];
}

const THEN_ONLY =
  "import lib from 'NAME';\nexport const go = async () => { try { await lib.ask(); } catch { show(); } };";
const ACT = THEN_ONLY.replace('ask', 'act');
const ROUTE = "import 'NAME';\napp.get('/', async (req, res, next) => { res.json(await load()); });";
const FLOATING = `import { redirect } from 'NAME';\nsetTimeout(async () => { await load(); redirect('/'); });`;

const PLAIN_TEST = "import { test } from 'NAME';\ntest('adds', async () => { check(1 + 1); });";
const reload = (call) => `import lib from 'NAME';\n${call}.then(() => {});`;

const DECORATED = `import { Hook } from 'NAME';
export class Order { @Hook() async notify() { await send(); } async save() { try { await this.notify(); } catch { show(); } } }`;

const shown = (call, setup = '') =>
  `import lib from 'NAME';\n${setup}\nexport async function go(url) { show(await ${call}); }`;

/** The entries whose fact shows in the code that is written, or in whether any is. */
const WRITTEN = [
  ['vscode', 'try-to-catch', THEN_ONLY, /Promise\.resolve/, true, { assumePromises: true }],
  ['@supabase/client', 'try-to-catch', THEN_ONLY, /Promise\.resolve/, true, { assumePromises: true }],
  ['@testing-library/client', 'try-to-catch', ACT, /Promise\.resolve/, true, { assumePromises: true }],
  ['@testing-library/react', 'try-to-catch', THEN_ONLY.replace('ask', 'waitFor'), /Promise\.resolve/, false],
  ['axios', 'await-to-then', shown('client.get(url)', 'const client = lib.create();'), /Promise\.resolve/, false],
  ['vue', 'await-to-then', shown('lib.nextTick()'), /Promise\.resolve/, false],
  ['node-fetch', 'await-to-then', shown('lib(url)'), /Promise\.resolve/, false],
  ['react-dom', 'try-to-catch', ACT, /Promise\.resolve/, true, { assumePromises: true }],
  ['react', 'try-to-catch', ACT, /Promise\.resolve/, true, { assumePromises: true }],
  ['express-async-errors', 'add-missing-catch', ROUTE, /catch/, false],
  ['express-promise-router', 'add-missing-catch', ROUTE, /catch/, false],
  ['msw', 'add-missing-catch', ROUTE, /catch/, false],
  ['next', 'add-missing-catch', FLOATING, /catch/, false],
  ['vitest', 'await-to-then', PLAIN_TEST, /Promise/, false],
  ['typeorm', 'try-to-catch', DECORATED, /Promise\.resolve/, false],
  ['@nestjs/common', 'try-to-catch', DECORATED, /Promise\.resolve/, false],
  ['swr', 'add-missing-catch', reload('const { mutate: reload } = lib(key); reload()'), /catch/, false],
  ['@tanstack/react-query', 'add-missing-catch', reload('lib().invalidateQueries(key)'), /catch/, false],
];

test.each(WRITTEN)('%s changes what %s writes', (name, transform, code, pattern, isThere, options) => {
  expect(pattern.test(outputOf(transform, name, code, options))).toBe(isThere);
  expect(pattern.test(outputOf(transform, 'other', code, options))).toBe(!isThere);
});

test('new data for a cache may still reject', () => {
  expect(outputOf('add-missing-catch', 'swr', reload('const { mutate } = lib(key); mutate(save())'))).toMatch(/catch/);
});

test.each([
  ['client', 'client.get = () => cached;'],
  ['client', 'Object.assign(client, { get: () => cached });'],
  ['client', "mock.method(client, 'get', () => cached);"],
  ['client', 'export function withCache(instance) { instance.get = () => cached; }'],
  ['client', 'lib.create = () => cache;'],
  ['lib', 'lib.get = () => cached;'],
])("%s.get is not axios's after %s", (object, change) => {
  const code = shown(`${object}.get(url)`, `const client = lib.create();\n${change}`);
  expect(outputOf('await-to-then', 'axios', code)).toMatch(/resolve\(\w+\.get/);
});

test('every entry is tried', () => {
  const isTried = (library) =>
    trialsOf(library).length > 0 || WRITTEN.some(([name]) => modulesOf(library).includes(name));
  // Fixtures have co, and tape is tried below.
  expect(LIBRARIES.filter((library) => !isTried(library)).map(({ modules }) => modules[0])).toEqual(['co', 'tape']);
});

test('under tape, a test that awaits nothing keeps the promise that ends it', () => {
  expect(outputOf('await-to-then', 'tape', PLAIN_TEST)).toMatch(/return Promise/);
});

const TRY = 'async () => { try { return await load(); } catch { return null; } }';

test.each([
  ['a worklet', 'then-to-await', `export function go() { 'WORD'; return ${CHAIN}; }`, 'worklet', 'must-stay-sync'],
  [
    'a server action',
    'await-to-then',
    "export async function go() { 'WORD'; show(await load()); }",
    'use server',
    'no-chain-form',
  ],
  [
    'a Nuxt plugin',
    'await-to-then',
    'export default WORD(async () => { show(await load()); });',
    'defineNuxtPlugin',
    'async-context',
  ],
  ['a Jest factory', 'try-to-tuple', `WORD.mock('./a', ${TRY});`, 'jest', 'changes-scope'],
  ['a Vitest factory', 'try-to-tuple', `WORD.mock('./a', ${TRY});`, 'vi', 'changes-scope'],
  ['a function for a browser', 'try-to-tuple', `page.WORD(${TRY});`, 'evaluate', 'changes-scope'],
])('%s is known by a word', (_, transform, code, word, reason) => {
  expect(verdict(transform, 'other', code.replace('WORD', word))).toBe(reason);
  expect(verdict(transform, 'other', code.replace('WORD', 'plain'))).toBe('rewritten');
});
