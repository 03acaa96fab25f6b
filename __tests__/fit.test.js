// New code follows the project's imports and syntax, and the summary says what to do next.
import { expect, test } from 'vitest';
import { chained, project } from './support/project.js';

const TRY =
  'export async function stock(id) {\n  let count;\n  try {\n    count = await fetch(id);\n  } catch {\n    return 0;\n  }\n  return count;\n}\n';

test.each(['src/util/result.js', '~/util/result'])(
  '--helper %s is imported by its alias, in its place among the imports',
  (helper) => {
    const folder = project({
      'package.json': '{"private":true,"type":"module"}',
      'jsconfig.json': JSON.stringify({
        compilerOptions: { moduleResolution: 'bundler', paths: { '~/*': ['./src/*'] } },
      }),
      'src/api.js': 'export const api = 1;\n',
      'src/view.js': 'export const view = 1;\n',
      'src/shop/near.js': 'export const near = 1;\n',
      'src/shop/stock.js': `import { api } from '~/api';\nimport { view } from '~/view';\nimport { near } from './near';\n\n${TRY}`,
    });
    folder.run(['try-to-tuple', 'src', '--helper', helper]);
    expect(folder.read('src/shop/stock.js').split('\n').slice(0, 3)).toEqual([
      "import { api } from '~/api';",
      "import { tryCatch } from '~/util/result';",
      "import { view } from '~/view';",
    ]);
    expect(folder.read('src/util/result.js')).toContain('export async function tryCatch');
  },
);

test('a helper in another package is imported by the alias that its neighbours use, ahead of styles and types', () => {
  const folder = project({
    'package.json': '{"private":true,"workspaces":["packages/*"]}',
    'tsconfig.json': JSON.stringify({
      compilerOptions: { moduleResolution: 'bundler', paths: { '@shop/common/*': ['./packages/common/*'] } },
    }),
    'packages/common/package.json': '{"name":"common"}',
    'packages/common/money.ts': 'export const money = 1;\n',
    'packages/web/package.json': '{"name":"web"}',
    'packages/web/price.ts':
      "import { money } from '@shop/common/money';\nexport const price = money;\nexport type Price = 1;\n",
    'packages/web/stock.ts': `import React from 'react';\nimport { price } from './price';\nimport './stock.css';\nimport type { Price } from './price';\n\n${TRY}`,
  });
  folder.run('try-to-tuple packages/web --no-types --helper packages/common/result.ts');
  expect(folder.read('packages/web/stock.ts').split('\n').slice(0, 3)).toEqual([
    "import React from 'react';",
    "import { tryCatch } from '@shop/common/result';",
    "import { price } from './price';",
  ]);
});

test.each([
  [{ rules: { 'consistent-return': 'error' } }, 2],
  [{ extends: 'airbnb-base' }, 2],
  [{ extends: 'airbnb-base', rules: { 'consistent-return': 'off' } }, 0],
])('with the lint settings %j, a callback says return undefined %i times', (settings, count) => {
  const folder = project({
    'package.json': '{"main":"a.js"}',
    '.eslintrc.json': JSON.stringify(settings),
    'a.js': `export async function sync() {
  const reply = await fetch('/state');
  if (reply.status === 204) return;
  if (reply.ok) {
    show(await reply.json());
  }
}
`,
  });
  expect(folder.run('await-to-then a.js').stderr).toContain('Rewrote 1 site');
  expect(folder.read('a.js').split('return undefined;').length - 1).toBe(count);
});

test.each([
  [
    'no-promise-executor-return',
    'await-to-then',
    'export async function read(text) {\n  return await fetch(JSON.parse(text));\n}\n',
    'resolve => resolve(',
  ],
  [
    'no-param-reassign',
    'await-to-then',
    "export async function read() {\n  let reply = await fetch('/');\n  if (!reply.ok) reply = null;\n  return reply;\n}\n",
    '.then(reply =>',
  ],
  [
    'no-return-await',
    'try-to-catch',
    "export async function read() {\n  try {\n    return await fetch('/');\n  } catch {\n    return null;\n  }\n}\n",
    "return await fetch('/').catch",
  ],
])('%s keeps %s from writing what it refuses', (rule, transform, code, refused) => {
  const outputWith = (level) => {
    const folder = project({
      'package.json': '{"main":"a.js"}',
      '.eslintrc.json': JSON.stringify({ rules: { [rule]: level } }),
      'a.js': code,
    });
    folder.run([transform, 'a.js']);
    return folder.read('a.js');
  };
  expect(outputWith('off')).toContain(refused);
  expect(outputWith('error')).not.toContain(refused);
});

test.each([
  [
    'export async function guard(run) {\n  try {\n    const value = await run();\n    return [value, null];\n  } catch (error) {\n    return [null, error];\n  }\n}\n',
    'const [count, error] = await guard(() => fetch(id));',
  ],
  [
    'export const guard = promise => promise.then(ok => ({ ok }), failure => ({ failure }));\n',
    'const { ok: count, failure: error } = await guard(fetch(id));',
  ],
])("a team's helper is read for what it takes and gives", (helper, line) => {
  const folder = project({ 'guard.mjs': helper, 'stock.mjs': TRY });
  folder.run('try-to-tuple stock.mjs --helper guard.mjs#guard');
  expect(folder.read('stock.mjs')).toContain(line);
});

test.each([
  [
    'does more',
    {
      'guard.mjs':
        'export async function guard(run) {\n  try {\n    return [null, await run()];\n  } catch (error) {\n    console.log(error);\n    return [error];\n  }\n}\n',
    },
    'exports no guard that',
  ],
  ['is missing', {}, 'does not exist'],
])("a team's helper that %s is refused", (_, more, message) => {
  const folder = project({ 'stock.mjs': TRY, ...more });
  const { status, stderr } = folder.run('try-to-tuple stock.mjs --helper guard.mjs#guard');
  expect([status, folder.read('stock.mjs')]).toEqual([2, TRY]);
  expect(stderr).toContain(message);
});

test.each([
  ['engines in package.json', { 'package.json': '{"engines":{"node":">=4"}}' }],
  ['browserslist in package.json', { 'package.json': '{"browserslist":["ie 11"]}' }],
  ['ecmaVersion in .eslintrc.yml', { 'package.json': '{}', '.eslintrc.yml': 'parserOptions:\n  ecmaVersion: 2015\n' }],
])('a run warns once that async functions are newer than %s', (setting, settings) => {
  const { stderr } = project({ 'a.js': chained(), 'b.js': chained(), ...settings }).run('then-to-await .');
  expect(stderr.split(setting)).toHaveLength(2);
});

test.each([
  [{ target: 'es6' }, 'Promise', false],
  [{}, 'Promise', false],
  [{ target: 'es6' }, 'Bluebird', true],
  [{ target: 'es2017' }, 'Promise', true],
  [{ target: 'es6', noEmit: true }, 'Promise', true],
])('under %j, a TypeScript file that imports %s may get an async function: %s', (compilerOptions, name, isAllowed) => {
  const folder = project({
    'package.json': '{"private":true}',
    'tsconfig.json': JSON.stringify({ compilerOptions, include: ['src'] }),
    'test/a.ts': `import ${name} from 'bluebird';\nit('loads', () => ${name}.resolve(1).then(one => show(one)));\n`,
  });
  const { stdout } = folder.run('then-to-await . --show-skipped');
  expect([folder.read('test/a.ts').includes('async'), stdout.includes('types below ES2017')]).toEqual([
    isAllowed,
    !isAllowed,
  ]);
});

test('a project that compiles its code gets no such warning', () => {
  const manifest = '{"browserslist":["ie 11"],"devDependencies":{"@babel/core":"7"}}';
  expect(project({ 'a.js': chained(), 'package.json': manifest }).run('then-to-await .').stderr).not.toContain(
    'warning',
  );
});

test("the summary gives the linter's command, and the place that blocks most sites", () => {
  const { stderr } = project({
    'biome.json': '{}',
    'package.json': '{"private":true,"dependencies":{"q":"1"}}',
    'a.js': 'exports.one = () => get().then(use);\nexports.two = () => exports.one().then(use);\n',
    'b.js': "require('./a').two().done();\n",
    'c.js': chained(),
  }).run('then-to-await .');
  expect(stderr).toContain('b.js:1 (2)');
  expect(stderr).toContain('npx biome check --write .');
});

test.each([
  ['another module', 'other.test.js', "vi.mock('./log.js', () => ({ default: vi.fn() }));", false],
  ['the module, in another suite', 'other.test.js', "vi.mock('./handler.js');", false],
  ['the module, in a set-up file', 'setup.js', "vi.mock('./handler.js');", true],
  ['the export, in another suite', 'other.test.js', "vi.spyOn(await loadAny(), 'default');", false],
  ['the export, in a set-up file', 'setup.js', "vi.spyOn(await loadAny(), 'default');", true],
  [
    'it with a promise',
    'setup.js',
    "const spy = vi.spyOn(await loadAny(), 'default');\nspy.mockResolvedValue(1);",
    false,
  ],
  ['it with a value', 'setup.js', "const spy = vi.spyOn(await loadAny(), 'default');\nspy.mockReturnValue(1);", true],
])("where a test replaces %s, a suite's call is wrapped only if that can reach it", (_, file, code, isWrapped) => {
  const folder = project({
    'package.json': '{"private":true,"type":"module","devDependencies":{"vitest":"4"}}',
    'handler.js': 'export default async function handle() {}\n',
    'log.js': 'export default function log() {}\n',
    'handler.test.js':
      "import handle from './handler.js';\ntest('works', async () => {\n  await handle();\n  check();\n});\n",
    [file]: `${code}\n`,
  });
  folder.run('await-to-then handler.test.js');
  expect(folder.read('handler.test.js')).toContain(
    isWrapped ? 'Promise.resolve(handle()).then' : 'return handle().then',
  );
});

test('a generated file stays', () => {
  const text = `// Made by a tool. DO NOT EDIT.\n${chained()}`;
  const folder = project({ 'a.js': text });
  expect(folder.run('then-to-await . --show-skipped').stdout).toContain('ignored');
  expect(folder.read('a.js')).toBe(text);
});

test.each([
  ['the file before a block', 'items.map(item => item);\nitems.map((item) => { show(item); });\n', '', '((user) => {'],
  ['the rest of the project', '', 'items.map((item) => item);\n', '((user) => {'],
  [
    'the project before a block',
    'items.map(item => item);\n',
    'items.map((item) => { show(item); });\n',
    '((user) => {',
  ],
  ['neither', '', 'items.map(item => item);\n', '(user => {'],
])('a new arrow has parentheses by the habit of %s', (_, own, other, start) => {
  const folder = project({
    'package.json': '{"private":true}',
    'a.js': `${own}async function load() {\n  const user = await fetch('/me');\n  show(user);\n}\n`,
    'b.js': other,
  });
  folder.run('await-to-then a.js');
  expect(folder.read('a.js')).toContain(`.then${start}`);
});

test('a minified file is left and reported, whatever its name', () => {
  const bundle = Array.from({ length: 400 }, (_, at) => `exports.f${at}=a=>get(a).then(b=>b.name);`).join('');
  const folder = project({ 'vendor.js': bundle, 'own.js': bundle.replaceAll(';', ';\n') });
  const { stderr } = folder.run('then-to-await .');
  expect([folder.read('vendor.js'), folder.read('own.js').includes('.then')]).toEqual([bundle, false]);
  expect(stderr).toMatch(/400 {2}ignored/);
});

test('a chain that --extract leaves says why', () => {
  const folder = project({ 'a.js': 'save(JSON.parse(text)).then(show).catch(report);\nspin();\n' });
  const { stdout, stderr } = folder.run('then-to-await a.js --extract --show-skipped');
  expect(stdout + stderr).toMatch(/runs-concurrently .* It is not extracted, since the chain must start where it is/);
});

test("add-missing-catch points to --handler where the project's linter refuses console", () => {
  const folder = project({
    'package.json': '{"private":true}',
    '.eslintrc.json': '{"rules":{"no-console":"error"}}',
    'a.js': "fetch('/ping');\n",
  });
  expect(folder.run('add-missing-catch a.js -d').stderr).toContain('no-console is on');
  expect(folder.run('add-missing-catch a.js -d --handler report').stderr).not.toContain('no-console');
});

test.each(['unhandledRejection', 'uncaughtException'])(
  'add-missing-catch warns that a listener for %s will hear less',
  (event) => {
    const folder = project({
      'a.js': "fetch('/ping');\n",
      'crash.js': `process.on('${event}', report);\n`,
    });
    expect(folder.run('add-missing-catch a.js -d').stderr).toContain('crash.js:1 listens for unhandled rejections');
    expect(folder.run('add-missing-catch a.js -d --handler report').stderr).not.toContain('listens');
  },
);

test.each([
  ['', 'catch {\n    try {'],
  ['// The cache is empty.\n    ', 'catch {\n    // The cache is empty.\n  }\n'],
])('with ESLint, a fallback leaves an empty catch only if a comment stays in it: %j', (comment, expected) => {
  const folder = project({
    'package.json': '{"private":true,"type":"module","devDependencies":{"eslint":"9"}}',
    'a.js': `export function read() {\n  try {\n    return cached();\n  } catch {\n    ${comment}try {\n      return fresh();\n    } catch {\n      return null;\n    }\n  }\n}\n`,
  });
  folder.run('flatten-try a.js');
  expect(folder.read('a.js')).toContain(expected);
});

test("under Mocha, another suite's stub may still be in place", () => {
  const folder = project({
    'package.json': '{"private":true,"type":"module","devDependencies":{"mocha":"10"}}',
    'handler.js': 'export default async function handle() {}\n',
    'handler.test.js': "import handle from './handler.js';\nit('works', async () => {\n  check(await handle());\n});\n",
    'other.test.js': "sinon.stub(await loadAny(), 'default');\n",
  });
  folder.run('await-to-then handler.test.js');
  expect(folder.read('handler.test.js')).toContain('Promise.resolve(handle()).then');
});
