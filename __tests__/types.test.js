// The type checker, as evidence and as guard.
import { expect, test } from 'vitest';
import { transformSource } from '../dist/index.js';
import { project } from './support/project.js';

const OPTIONS = { strict: true, target: 'es2022', module: 'preserve', types: [], lib: ['es2022', 'dom'] };
const config = (more = {}, rest = {}) => JSON.stringify({ compilerOptions: { ...OPTIONS, ...more }, ...rest });
const typed = (files) => project({ 'package.json': '{"private":true}', 'tsconfig.json': config(), ...files });
const sitesOf = (folder, args) =>
  JSON.parse(folder.run(`${args} --dry-run --format json`).stdout).files.flatMap(({ path, sites }) =>
    sites.map(({ line, status, reason }) => `${path}:${line} ${reason ?? status}`),
  );

const NARROWED = `declare function wait(): Promise<void>;
const known: Record<string, { name: string } | undefined> = {};
export async function fine() {
  await wait();
}
export async function greet(id: string): Promise<string> {
  if (!known[id]) return '';
  await wait();
  return known[id].name;
}
export const broken: number = 'before';
`;

test('only the site at fault is skipped, with the message of the checker, and an old error does not count', () => {
  const folder = typed({ 'a.ts': NARROWED });
  expect(sitesOf(folder, 'await-to-then .')).toEqual(['a.ts:3 rewritten', 'a.ts:6 types']);
  expect(folder.run('await-to-then . -d --show-skipped').stdout).toContain("TS2532 Object is possibly 'undefined'");
  expect(sitesOf(folder, 'await-to-then . --no-types')).toEqual(['a.ts:3 rewritten', 'a.ts:6 rewritten']);
});

test('an error in a file that imports the rewritten one counts', () => {
  const folder = typed({
    'a.ts':
      'declare function get(): Promise<void>;\nexport function ping() {\n  get().then(() => {});\n}\nexport const other = () => get().then(() => 1);\n',
    'b.ts':
      "import { ping } from './a';\nexport const check: ReturnType<typeof ping> extends Promise<unknown> ? never : 1 = 1;\n",
  });
  expect(sitesOf(folder, 'then-to-await a.ts --allow floating-chain')).toEqual(['a.ts:3 types', 'a.ts:5 rewritten']);
});

test('an importer can tell void from void | undefined', () => {
  const folder = typed({
    'a.ts':
      'declare function save(): Promise<void>;\nexport const sync = () => save().then(save).catch(() => undefined);\n',
    'b.ts': "import { sync } from './a';\nexport const main = async () => ((await sync()) ? 1 : 2);\n",
  });
  expect(folder.run('then-to-await a.ts -d --show-skipped').stdout).toContain('types TS1345 in b.ts');
});

test('an error gets any only where the code needs it', () => {
  const chain = (use) => `get().catch(error => {\n  show(${use});\n});\n`;
  const folder = typed({
    'a.ts': `declare function get(): Promise<void>;\ndeclare const show: (value: unknown) => void;\nexport const a = () => ${chain('{ error }')}export const b = () => ${chain('error.message')}`,
  });
  folder.run('then-to-await .');
  expect(folder.read('a.ts').match(/catch \(.*\)/g)).toEqual(['catch (error)', 'catch (error: any)']);
});

test("a dependency's types say what is a promise", () => {
  const folder = typed({
    'node_modules/kit/index.d.ts':
      'export function save(): Promise<void>;\nexport function query(): PromiseLike<void>;\nexport function count(): number;',
    'a.ts':
      "import { count, query, save } from 'kit';\nsave();\ncount();\nquery().then(count);\nexport const b = () => save().then(() => count()).then(total => [total]);\n",
  });
  expect(sitesOf(folder, 'add-missing-catch .')).toEqual(['a.ts:2 rewritten', 'a.ts:4 not-a-promise']);
  folder.run('then-to-await .');
  expect(folder.read('a.ts')).toContain('const total = count();');
});

test.each([
  [
    'a reference',
    { 'tsconfig.json': '{"files":[],"references":[{"path":"./tsconfig.app.json"}]}', 'tsconfig.app.json': config() },
  ],
  ['a base', { 'tsconfig.json': '{"extends":"./base.json"}', 'base.json': config() }],
  ['a base that is not installed', { 'tsconfig.json': '{"extends":"@missing/config"}' }],
  [
    'options from a newer TypeScript',
    { 'tsconfig.json': config({ target: 'es2099', lib: ['es2099'], futureFlag: true }) },
  ],
])('the guard works with %s', (_, files) => {
  expect(sitesOf(typed({ ...files, 'a.ts': NARROWED }), 'await-to-then .')).toEqual([
    'a.ts:3 rewritten',
    'a.ts:6 types',
  ]);
});

test('JavaScript is checked under checkJs only', () => {
  const code = `/** @param {{ name?: string }} user */
export async function greet(user) {
  if (!user.name) return 0;
  await Promise.resolve();
  return user.name.length;
}
`;
  const sites = (checkJs) =>
    sitesOf(typed({ 'tsconfig.json': config({ allowJs: true, checkJs }), 'a.js': code }), 'await-to-then .');
  expect([sites(true), sites(false)]).toEqual([['a.js:2 types'], ['a.js:2 rewritten']]);
});

test('a broken tsconfig.json gives one warning, and the run goes on', () => {
  const { status, stderr } = typed({
    'tsconfig.json': '{ "compilerOptions": ',
    'a.ts': NARROWED,
    'b.ts': NARROWED,
  }).run('await-to-then .');
  expect([status, stderr.match(/warning: tsconfig.json: .*Going on without types/g).length]).toEqual([0, 1]);
  expect(stderr).toContain('Rewrote 4 sites');
});

test.each([
  ['// eslint-disable-next-line no-console\n  return get().then(a => console.log(a));', 'tool-comment'],
  ['/* istanbul ignore next */\n  return get().then(a => a || fallback);', 'tool-comment'],
  ['// @ts-ignore\n  return get().then(a => a.missing);', 'types'],
  ['return get().then(a => {\n    // eslint-disable-next-line no-console\n    console.log(a);\n  });', 'rewritten'],
  ['// eslint-disable-next-line no-undef\n  return get()\n    .then(() => other());', 'rewritten'],
])('a tool comment keeps its code: %s', (body, expected) => {
  const [{ reason, status }] = transformSource(`function load() {\n  ${body}\n}\n`, {
    transforms: ['then-to-await'],
  }).sites;
  expect(reason ?? status).toBe(expected);
});

test.each([
  [true, ['writes[key]', 'writes.a', 'entry', 'first', 'later', 'job.ready'], ['made', 'job.done', 'load()']],
  [false, ['pending.get(key)', 'skip()'], ['made', 'job.done', 'load()']],
])('with strict: %s, a typed promise that may be missing gets Promise.resolve', (strict, doubted, trusted) => {
  const values = [...doubted, ...trusted];
  const folder = typed({
    'tsconfig.json': config({ strict }),
    'a.ts': `declare function load(): Promise<void>;
declare const key: string, writes: Record<string, Promise<void>>, list: Promise<void>[];
declare const pending: Map<string, Promise<void>>;
class Job { ready!: Promise<void>; done = load(); }
const job = new Job(), made = load(), entry = writes[key], [first] = list;
let later: Promise<void>;
export function start() { later = load(); }
${strict ? '' : 'function skip(): Promise<void> { if (key) return; return load(); }'}
${values.map((value, index) => `export async function wait${index}() {\n  await ${value};\n  console.log(1);\n}\n`).join('')}`,
  });
  folder.run('await-to-then .');
  const code = folder.read('a.ts');
  expect(code).not.toContain('await');
  expect(values.filter((value) => code.includes(`Promise.resolve(${value})`))).toEqual(doubted);
});

test('a call typed as a promise gets no catch where the code shows that it may give none', () => {
  const folder = typed({
    'tsconfig.json': config({ strict: false }),
    'a.ts': `declare function load(): Promise<void>;
declare const Debounce: any;
function debounce<T extends () => unknown>(fn: T): T { return (() => { setTimeout(fn); }) as T; }
const search = debounce(async () => { await load(); });
class Queue { flush(): Promise<void> { if (Math.random()) return; return load(); } }
export class Editor {
  constructor() { this.save = debounce(this.save.bind(this)); }
  async save() { await load(); }
  @Debounce async sync() { await load(); }
  type(queue: Queue) {
    queue.flush();
    this.save();
    this.sync();
    search();
    load();
  }
}
`,
  });
  expect(sitesOf(folder, 'add-missing-catch .')).toEqual([
    'a.ts:4 rewritten',
    'a.ts:11 not-a-promise',
    'a.ts:12 not-a-promise',
    'a.ts:13 not-a-promise',
    'a.ts:14 cannot-reject',
    'a.ts:15 rewritten',
  ]);
});

test.each([
  ['a required parameter', 'user: User', '', false],
  ['a destructured parameter', '{ user }: { user: User }', '', false],
  ['a tested parameter', 'user?: User', 'if (!user) return;', false],
  ['a parameter with a default', 'users: User[], user: User = users[0]', '', true],
  ['a parameter that a caller takes from a list', 'user: User', 'const again = (all: User[]) => save(all[0]);', true],
  ['a parameter of any type', 'user: any', '', true],
  ['an entry of a list', 'users: User[]', 'const user = users[0];', true],
  ['a variable that only its first value narrows', 'users: User[]', 'const user: User | undefined = users[0];', true],
])('a read from %s needs a wrapper only if it may be missing', (_, parameter, opening, isWrapped) => {
  const folder = typed({
    'a.ts': `interface User { id: string }
declare function put(id: string): Promise<void>;
export async function save(${parameter}): Promise<void> {
  ${opening}
  await put(user.id);
}
`,
  });
  expect(sitesOf(folder, 'await-to-then .')).toEqual(['a.ts:3 rewritten']);
  expect(folder.run('await-to-then . -d').stdout.includes('Promise.reject(error)')).toBe(isWrapped);
});

test.each([
  ['a field of a mock', 'export const app = { save: vi.fn() };', true],
  ['a spy', "vi.spyOn(app, 'save').mockReturnValue(undefined);", true],
  ['a mocked module', "vi.mock('./app');", true],
  ['a double that resolves', 'export const app = { save: vi.fn().mockResolvedValue(1) };', false],
  ['a double of another name', 'export const app = { load: vi.fn() };', false],
])('with %s in the tests, a typed promise gets a handler only if it is always there', (_, double, mayBeMissing) => {
  const folder = typed({
    'app.ts': 'export declare const app: { save(): Promise<number> };\n',
    'a.ts': "import { app } from './app';\nexport function click() {\n  app.save();\n}\n",
    'a.test.js': `${double}\n`,
  });
  expect(sitesOf(folder, 'add-missing-catch a.ts')).toEqual([`a.ts:3 ${mayBeMissing ? 'not-a-promise' : 'rewritten'}`]);
});

test('await-to-then puts only the start of a try block in a constructor', () => {
  const folder = typed({
    'a.ts': `declare function post(body: string): Promise<number>;
export async function send(note: object): Promise<void> {
  try {
    const status = await post(JSON.stringify(note));
    console.log(status);
  } catch {
    console.log('offline');
  }
}
`,
  });
  folder.run('await-to-then .');
  expect(folder.read('a.ts')).toMatch(/new Promise<number>\(.* resolve\(post\(JSON.stringify\(note\)\)\)\)\n +\.then/);
});

test('an alias that only types use is not taken for the helper, and their import stays in use', () => {
  const folder = typed({
    'tsconfig.json': config({ paths: { 'src/*': ['./src/*'] } }),
    'src/user.ts': 'export interface User { id: string }\n',
    'src/pages/a.ts': `import { User } from 'src/user';
declare function load(): Promise<{ id: string }>;
export async function idOf() {
  let user: User;
  try {
    user = await load();
  } catch {
    return '';
  }
  return user.id;
}
`,
  });
  folder.run('try-to-tuple src --helper src/try-catch.ts');
  expect(folder.read('src/pages/a.ts')).toMatch(/from '\.\.\/try-catch'[^]*tryCatch<User>\(/);
});

test('an extracted chain that had a handler is marked for typescript-eslint', () => {
  const folder = typed({
    'package.json': '{"private":true}',
    'eslint.config.mjs': 'export default tseslint.configs.recommendedTypeChecked;\n',
    'a.ts': `declare const api: { getNews(): Promise<string> };
export function open() {
  api.getNews().then(news => console.log(news)).catch(error => console.error(error));
  console.log('opening');
}
`,
  });
  folder.run('then-to-await a.ts --extract');
  expect(folder.read('a.ts')).toContain('  void loadNews();');
});

test.each([
  ['error', 'function open'],
  ['off', 'async function open'],
])('with no-floating-promises at %s, a function whose callers drop its result starts as %s', (level, start) => {
  const folder = typed({
    'package.json': '{"private":true}',
    '.eslintrc.json': JSON.stringify({ rules: { '@typescript-eslint/no-floating-promises': level } }),
    'a.ts': `function open() {
  fetch('/news').then(news => console.log(news)).catch(error => console.error(error));
}
open();
export {};
`,
  });
  folder.run('then-to-await a.ts');
  expect(folder.read('a.ts').split('(')[0]).toBe(start);
});

test("a tuple's variable keeps its declared type where the value has another", () => {
  const reading = (value) =>
    `export function port(text: string) {\n  let port: number;\n  try {\n    port = ${value};\n  } catch {\n    return;\n  }\n  return port;\n}\n`;
  const folder = typed({ 'a.ts': reading('JSON.parse(text)'), 'b.ts': reading('new URL(text).port.length') });
  folder.run('try-to-tuple .');
  expect(folder.read('a.ts')).toContain('const [error, port] = tryCatchSync<number>(() =>');
  expect(folder.read('b.ts')).toContain('const [error, port] = tryCatchSync(() =>');
});

test('a tuple is not worth a new any', () => {
  const handling = (part) =>
    `export async function ping() {\n  try {\n    await fetch('/');\n  } catch (e) {\n    console.log(e.${part});\n  }\n}\n`;
  const folder = typed({
    'tsconfig.json': config({ useUnknownInCatchVariables: false }),
    'a.ts': handling('message'),
    'b.ts': handling('response'),
  });
  expect(sitesOf(folder, 'try-to-tuple .')).toEqual(['a.ts:2 rewritten', 'b.ts:2 types']);
});

test('a link gets a type argument only if it does not compile without', () => {
  const folder = typed({
    'a.ts': `export async function status(): Promise<string | null> {
  const reply = await fetch('/');
  if (!reply.ok) return null;
  return reply.statusText;
}
`,
  });
  folder.run('await-to-then a.ts');
  expect(folder.read('a.ts')).toContain('.then(reply => {');
});

test("React's act is typed as a promise, and still gets a wrapper", () => {
  const folder = typed({
    'package.json': '{"private":true,"devDependencies":{"@testing-library/react":"16"}}',
    'node_modules/@testing-library/react/index.d.ts':
      'export function act(run: () => Promise<void>): Promise<void>;\nexport function waitFor(run: () => void): Promise<void>;\n',
    'a.ts': `import { act, waitFor } from '@testing-library/react';
export async function mount() {
  await act(() => Promise.resolve());
  console.log('mounted');
}
export async function settle() {
  await waitFor(() => {});
  console.log('settled');
}
`,
  });
  folder.run('await-to-then a.ts');
  expect(folder.read('a.ts')).toMatch(/return Promise\.resolve\(act\([^]*return waitFor\(/);
});

test.each([
  ['a spy on its module', "import * as sound from './sound';\nvi.spyOn(sound, 'play').mockImplementation(vi.fn());"],
  ['a double in a variable', 'const double = vi.fn();\nprovide({ play: double });'],
])('an imported function that a test replaces with %s may give no promise', (_, replacement) => {
  const folder = typed({
    'package.json': '{"private":true}',
    'sound.ts': "export async function play() {\n  await fetch('/ping.mp3');\n}\n",
    'a.ts': "import { play } from './sound';\nexport function notify() {\n  play();\n}\n",
    'a.test.js': `${replacement}\n`,
  });
  expect(sitesOf(folder, 'add-missing-catch a.ts')).toEqual(['a.ts:3 not-a-promise']);
});

test('a changed result type is followed through an index file', () => {
  const files = (check) => ({
    'a.ts': 'declare function get(): Promise<void>;\nexport function ping() {\n  get().then(() => {});\n}\n',
    'index.ts': "export * from './a';\n",
    'b.ts': `import type * as all from './index';\nexport const check: ${check} = 1;\n`,
  });
  const verdict = (check) => sitesOf(typed(files(check)), 'then-to-await a.ts --allow floating-chain');
  expect(verdict('ReturnType<typeof all.ping> extends void ? 1 : never')).toEqual(['a.ts:3 types']);
  expect(verdict('number')).toEqual(['a.ts:3 rewritten']);
});

test('a tuple is not worth a copy of an error that was declared any', () => {
  const files = (use) => ({
    'a.ts': `declare function save(): void;\ndeclare function log(text: string): void;
export function run() {\n  try {\n    save();\n  } catch (error: any) {\n    log(${use});\n  }\n}\n`,
  });
  expect(sitesOf(typed(files('error')), 'try-to-tuple .')).toEqual(['a.ts:4 types']);
  expect(sitesOf(typed(files('error.message')), 'try-to-tuple .')).toEqual(['a.ts:4 rewritten']);
});

test('where declarations are emitted, an exported function keeps its inferred type', () => {
  const state = (name) =>
    `async function ${name}(id: number) {\n  if (id === 0) return 'none';\n  await fetch('/');\n  return 'some';\n}\n`;
  const files = { 'a.ts': `export ${state('open')}${state('own')}export const broken: number = 'before';\n` };
  const emitting = typed({ ...files, 'tsconfig.json': config({ declaration: true }) });
  expect(sitesOf(emitting, 'await-to-then .')).toEqual(['a.ts:1 types', 'a.ts:6 rewritten']);
  expect(sitesOf(typed(files), 'await-to-then .')).toEqual(['a.ts:1 rewritten', 'a.ts:6 rewritten']);
});
