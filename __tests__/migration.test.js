// library-to-native changes a promise's maker and its users together, or leaves the maker.
import { expect, test } from 'vitest';
import { project } from './support/project.js';

const MAKER = "const Bluebird = require('bluebird');\nexports.pair = () => Bluebird.all([a(), b()]);\n";
const USER = "const { pair } = require('./maker');\nexports.sum = () => pair().spread((a, b) => a + b);\n";
const files = (more) => ({
  'package.json': '{"private":true,"dependencies":{"bluebird":"3"}}',
  'maker.js': MAKER,
  'user.js': USER,
  ...more,
});

test('both change, and the summary says that the dependency can go', () => {
  const folder = project(files());
  expect(folder.run('library-to-native .').stderr).toContain('npm uninstall bluebird');
  expect(folder.read('maker.js')).toBe('exports.pair = () => Promise.all([a(), b()]);\n');
  expect(folder.read('user.js')).toContain('pair().then(([a, b]) => a + b)');
});

test.each([
  ['was not given', 'maker.js', {}],
  ['is marked to be ignored', '.', { 'user.js': `// awaitshift-ignore-file\n${USER}` }],
  ['needs a method with no standard form', '.', { 'user.js': USER.replace('spread', 'asCallback') }],
])('the maker stays if its user %s', (_, target, more) => {
  const folder = project(files(more));
  const { stdout, stderr } = folder.run(['library-to-native', target, '--show-skipped']);
  expect(folder.read('maker.js')).toBe(MAKER);
  expect(stdout).toMatch(/maker\.js:2:22 library-promise user\.js:\d uses/);
  expect(stderr).not.toContain('uninstall');
});

test.each([
  ["get('length')", 'sum().timeout(5).then(show, show);', 'main.js:2 uses .timeout'],
  ["get('rows')", 'sum().map(show, { concurrency: 1 }).catch(show);', 'main.js:2 uses .map'],
  ['return(1)', 'sum().then(show);', 'main.js:2 drops this promise'],
])('the maker stays if a user behind .%s needs the library', (link, use, message) => {
  const folder = project(
    files({
      'user.js': USER.replace('spread((a, b) => a + b)', link),
      'main.js': `const { sum } = require('./user');\n${use}\n`,
    }),
  );
  const { stdout } = folder.run('library-to-native . --show-skipped');
  expect(folder.read('maker.js')).toBe(MAKER);
  expect(stdout).toContain(`maker.js:2:22 library-promise ${message}`);
});

test("what a package gives may be the library's promise of a list", () => {
  const rows = (ids) => `exports.rows = async () => await Bluebird.all(${ids}.map(load));\n`;
  const folder = project({
    'package.json': '{"private":true,"dependencies":{"bluebird":"3","db":"1"}}',
    'a.js': `const Bluebird = require('bluebird');\nconst db = require('db');\n${rows('db.ids()')}${rows('(await db.ids())')}`,
  });
  folder.run('library-to-native .');
  expect(folder.read('a.js')).toContain('await Promise.all(await db.ids().map(load))');
  expect(folder.read('a.js')).toContain('await Promise.all((await db.ids()).map(load))');
});

test('a handler of .spread that cannot take a pattern is not called where it stands', () => {
  const user = USER.replace('(a, b) => a + b', '(a, ...others) => a + others.length');
  const folder = project(files({ 'user.js': user }));
  expect(folder.run('library-to-native . --show-skipped').stdout).toContain('user.js:2:21 not-clearer');
  expect([folder.read('maker.js'), folder.read('user.js')]).toEqual([MAKER, user]);
});

test("a package's promise of a list is followed through parameters", () => {
  const folder = project({
    'package.json': '{"private":true,"dependencies":{"bluebird":"3","db":"1"}}',
    'a.js': `const Bluebird = require('bluebird');
const db = require('db');
const rows = async ids => await Bluebird.all(ids.map(load));
const table = ids => rows(ids);
table(db.ids());
`,
  });
  folder.run('library-to-native .');
  expect(folder.read('a.js')).toContain('await Promise.all(await ids.map(load))');
});

test.each([
  ['({ ids }) => ids.map(String)', 'map'],
  ['options => options.ids.get(0)', 'get'],
])('a promise in an options object stays for %s', (reader, method) => {
  const source = `const Bluebird = require('bluebird');
const read = ${reader};
read({ ids: Bluebird.resolve([1]) });
`;
  const folder = project({ 'package.json': '{"private":true,"dependencies":{"bluebird":"3"}}', 'a.js': source });
  const { stdout } = folder.run('library-to-native . --show-skipped');
  expect(folder.read('a.js')).toBe(source);
  expect(stdout).toContain(`a.js:3:13 library-promise a.js:2 uses .${method} on this promise`);
});

test.each([
  ['const store = Bluebird.promisifyAll(db);', 'store.loadAsync()', true],
  ['Bluebird.promisifyAll(db);', 'db.loadAsync()', true],
  ['const load = Bluebird.method(db.load);', 'load()', true],
  ['const store = Bluebird.promisifyAll(db);', 'store.load()', false],
  ['const store = Bluebird.promisifyAll(db, { promisifier });', 'store.loadAsync()', false],
])('after %s a .get on %s is converted: %s', (setUp, call, isLink) => {
  const folder = project({
    'package.json': '{"private":true,"dependencies":{"bluebird":"3","db":"1"}}',
    'a.js': `const Bluebird = require('bluebird');\nconst db = require('db');\n${setUp}\nexports.size = () => ${call}.get('length');\n`,
  });
  folder.run('library-to-native .');
  expect(folder.read('a.js')).toContain(call + (isLink ? '.then(result => result.length)' : ".get('length')"));
});

test('--verify takes the maker back with a user that fails', () => {
  const folder = project(files());
  folder.run(['library-to-native', '.', '--verify', 'grep -q spread user.js']);
  expect([folder.read('maker.js'), folder.read('user.js')]).toEqual([MAKER, USER]);
});

test("a published package keeps the library's promise unless it is closed", () => {
  const folder = project(files({ 'package.json': '{"main":"maker.js"}', 'user.js': '' }));
  expect(['', ' --closed'].map((flag) => folder.run(`library-to-native . --check${flag}`).status)).toEqual([0, 1]);
});

test('types change along with their values', () => {
  const folder = project({
    'a.ts': "import Bluebird from 'bluebird';\nexport const one = (): Bluebird<number> => Bluebird.resolve(1);\n",
  });
  folder.run('library-to-native .');
  expect(folder.read('a.ts')).toBe('export const one = (): Promise<number> => Promise.resolve(1);\n');
});

test('a site that another file set free follows in the same run, and a dry run shows it', () => {
  const folder = project(
    files({
      'maker.js': "const Q = require('q');\nexports.load = (name) => Q.resolve(name);\n",
      'user.js': `const Q = require('q');
const { load } = require('./maker');
function open(name) {
  const done = Q.defer();
  load(name).then(() => done.resolve(name), done.reject);
  return done.promise;
}
open('a').catch(console.error);
`,
    }),
  ).commit();
  const command = 'library-to-native,then-to-await .';
  folder.git('apply', { input: folder.run(`${command} --dry-run`).stdout });
  const patched = folder.read('user.js');
  expect(patched).toContain('async function open(name) {\n  await load(name);');
  folder.git('checkout .');
  const { sites } = JSON.parse(folder.run(`${command} --format json`).stdout).files[1];
  expect(
    sites.filter(({ transform }) => transform === 'then-to-await').map(({ line, status }) => `${line} ${status}`),
  ).toEqual(['5 rewritten', '8 skipped']);
  expect([folder.read('user.js'), folder.run(`${command} --check`).status]).toEqual([patched, 0]);
});
