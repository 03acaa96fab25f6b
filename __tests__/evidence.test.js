// What other files show stops a rewrite, or allows one.
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { transformFiles } from '../dist/index.js';
import { project } from './support/project.js';
import { transformProject } from './support/worker.mjs';

const FLOATS = 'export function ping() {\n  send().then(reply => show(reply));\n}\n';
const THROWS =
  "export function ping(id) {\n  if (!id) throw new Error('no id');\n  return send(id).then(reply => show(reply));\n}\n";
const PLAIN = 'export function ping(id) {\n  if (!id) return null;\n  return send(id).then(reply => show(reply));\n}\n';
const BLUEBIRD =
  "import Lib from './lib.js';\nexport const ping = () => Lib.resolve(send()).then(reply => show(reply));\n";
const calling = (code) => `import { ping } from './ping.js';\n${code}\n`;

/** What becomes of the site in ping.js. */
function verdict(files, options) {
  const [{ status, reason, evidence }] = transformProject(
    { 'lib.js': "export { default } from 'bluebird';", ...files },
    { names: ['ping.js'], ...options },
  ).sites;
  return [reason ?? status, evidence].join(' ').trim();
}

test.each([
  ['drops a floating result', FLOATS, 'ping();', 'rewritten'],
  ['hands a floating function to a timer', FLOATS, 'setTimeout(ping, 5);', 'rewritten'],
  ['awaits a floating function', FLOATS, 'await ping();', 'floating-chain'],
  ['hands it to unknown code', FLOATS, 'ping();\nregister(ping);', 'floating-chain'],
  ['never calls it', FLOATS, '', 'floating-chain'],
  ['awaits a function that throws', THROWS, 'await ping();', 'rewritten'],
  ['handles its rejection', THROWS, 'ping().catch(report);', 'sync-throw'],
  ['awaits a plain value', PLAIN, 'show(await ping());', 'rewritten'],
  ["awaits a library's promise", BLUEBIRD, 'await ping();', 'rewritten'],
  ["passes a library's promise on", BLUEBIRD, 'track(ping());', 'library-promise'],
])('a caller that %s', (_, ping, use, expected) => {
  expect(verdict({ 'ping.js': ping, 'use.js': calling(use) })).toBe(expected);
});

test.each([
  ['catches the throw', THROWS, 'try { ping(); } catch {}', 'sync-throw use.js:2'],
  ['catches it two calls up', THROWS, 'const go = () => ping();\ntry { go(); } catch {}', 'sync-throw use.js:3'],
  ['expects it in a test', BLUEBIRD, 'expect(ping).to.throw();', 'sync-throw use.js:2'],
  ['tests the result', PLAIN, 'if (ping()) show();', 'plain-return use.js:2'],
  ['calls .spread', BLUEBIRD, 'const go = () => ping().then(show);\ngo().spread(show);', 'not-a-promise use.js:3'],
  ['compares results', PLAIN.replace('null', 'cache[id]'), 'show(ping(1) === ping(1));', 'same-object use.js:2'],
  ['gives it to async.js', THROWS, "import { queue } from 'async';\nqueue(ping);", 'must-stay-sync use.js:3'],
])('a caller that %s stops the rewrite, whatever is allowed', (_, ping, use, expected) => {
  expect(verdict({ 'ping.js': ping, 'use.js': calling(use) }, { unsafe: true })).toBe(expected);
});

test("a listener that the project's own emitter awaits keeps its error, though the emitter is passed in", () => {
  const { sites } = transformProject(
    {
      'bus.js':
        'const all = [];\nexport default { on(name, run) { all.push(run); }, async emit() { for (const run of all) await run(); } };',
      'a.js': "export default bus => bus.on('save', async () => { await save(); });",
    },
    { transforms: ['add-missing-catch'] },
  );
  expect(sites).toEqual([]);
});

test('a function that a command calls keeps the exit status', () => {
  const files = {
    'cli.js': "#!/usr/bin/env node\nrequire('./a')();",
    'a.js': "module.exports = () => { fetch('/'); };",
  };
  expect(transformProject(files, { transforms: ['add-missing-catch'] }).files['a.js']).toContain(
    'process.exitCode = 1',
  );
});

describe('callers are not all known', () => {
  const files = { 'ping.js': FLOATS, 'use.js': calling('ping();') };
  const published = { ...files, 'package.json': '{"main":"ping.js"}' };
  test.each([
    ['in a published package', published],
    ['beside a file that does not parse', { ...files, 'draft.js': calling('ping( +* 1') }],
    [
      'beside a page that imports it',
      { ...files, 'page.html': `<script type="module">${calling('ping();')}</script>` },
    ],
    [
      'beside a script with no extension',
      { ...files, 'bin/www': "#!/usr/bin/env node\nregister(require('../ping.js').ping);" },
    ],
    ['if a name is computed', { ...files, 'all.js': "import * as all from './ping.js';\nawait all[name]();" }],
    ['if a folder is loaded', { ...files, 'all.js': 'await import(`./${name}.js`);' }],
  ])('%s', (_, all) => expect(verdict(all)).toBe('floating-chain'));

  test('unless the project is closed', () => expect(verdict(published, { closed: true })).toBe('rewritten'));
  test('unless the exports leave the file out', () =>
    expect(verdict({ ...files, 'package.json': '{"exports":"./use.js"}' })).toBe('rewritten'));
});

test.each([
  ['export const log = {};', "import { log } from './log.js';"],
  ['export default {};', "import log from './log.js';"],
  ['export function error() {}', "import * as log from './log.js';"],
])('the handler of %s is imported as it is exported', (module, line) => {
  const { files } = transformProject(
    { 'log.js': module, 'a.js': "import './setup.js';\nfetch('/');\n" },
    { transforms: ['add-missing-catch'], handler: 'log.error', handlerFrom: './log.js' },
  );
  expect(files['a.js']).toBe(`import './setup.js';\n${line}\nfetch('/').catch(error => log.error(error));\n`);
});

describe('on the disk', () => {
  const isConverted = (files, target) =>
    project({ 'package.json': '{"private":true}', ...files }).run(['then-to-await', target, '--check']).status === 1;
  const use = (specifier) => `import { ping } from '${specifier}';\nping();\n`;

  test.each([
    [
      'paths',
      { 'jsconfig.json': '{"compilerOptions":{"paths":{"@/*":["./src/*"]}}}', 'src/a.js': FLOATS, 'b.js': use('@/a') },
      'src/a.js',
    ],
    ['imports', { 'package.json': '{"imports":{"#net":"./a.js"}}', 'a.js': FLOATS, 'b.js': use('#net') }, 'a.js'],
    ["a compiled file's name", { 'a.ts': FLOATS, 'b.ts': use('./a.js') }, 'a.ts'],
    [
      'a workspace that is neither installed nor built',
      {
        'pnpm-workspace.yaml': "packages:\n  - 'libs/*'\n",
        'libs/net/package.json': '{"name":"net-kit","private":true,"main":"dist/main.js"}',
        'libs/net/src/main.ts': FLOATS,
        'b.js': use('net-kit'),
      },
      'libs/net',
    ],
  ])('callers are found through %s', (_, files, target) => expect(isConverted(files, target)).toBe(true));

  test('a file that git ignores is read', () => {
    const folder = project({
      'a.js': FLOATS,
      'b.js': use('./a.js'),
      'local.js': use('./a.js').replace('ping()', 'await ping()'),
      '.gitignore': 'local.js',
    }).commit();
    expect(folder.run('then-to-await . --check').status).toBe(0);
  });

  test('transformFiles gives the report of the command, and writes', async () => {
    const folder = project({ 'package.json': '{}', 'a.js': FLOATS, 'b.js': use('./a.js') });
    const preview = await transformFiles([folder.root], { transforms: ['then-to-await'], dryRun: true });
    const printed = folder.run(['then-to-await', folder.root, '-d', '--format', 'json'], {
      cwd: path.relative(folder.root, process.cwd()),
    });
    expect(preview).toEqual(JSON.parse(printed.stdout));
    expect(folder.read('a.js')).toBe(FLOATS);
    await transformFiles([folder.root], { transforms: ['then-to-await'] });
    expect(folder.converted(['a.js'])).toEqual(['a.js']);
    await expect(transformFiles([folder.root], { transforms: ['then-to-await'], dryrun: true })).rejects.toThrow(
      'Did you mean dryRun?',
    );
  });
});

test.each([
  ['options.Promise', 'library-promise'],
  ['Promise', 'rewritten'],
])('a chain on a promise class that is stored from %s', (value, expected) => {
  const ping = `export class Pool {
  constructor(options) { this._Promise = ${value}; }
  drain() { return this._Promise.all(this.jobs).then(all => show(all)); }
}`;
  expect(verdict({ 'ping.js': ping })).toBe(expected);
});

test('.then(noop, noop) stays', () => {
  const ping = 'function noop() {}\nexport const ping = () => send().then(noop, noop);';
  expect(verdict({ 'ping.js': ping })).toBe('already-idiomatic');
});

test.each([
  ['only through super', 'export class Sub extends Base { ping(id) { return super.ping(id); } }', ''],
  [
    'by a computed name too',
    'export default new Base();',
    "import base from './ping.js';\nawait base.ping(1);\nbase[name](0);",
  ],
])('a method that throws and is called %s has callers out of sight', (_, more, use) => {
  const ping = `class Base { ${THROWS.replace('export function ', '')} }\n${more}`;
  expect(verdict({ 'ping.js': ping, 'use.js': use })).toBe('sync-throw');
});
