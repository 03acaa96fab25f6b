// A run of several transforms finishes what one file's rewrite opens up in another.
import { describe, expect, test } from 'vitest';
import { project } from './support/project.js';

describe('a function that becomes async, and is called in another file', () => {
  const files = {
    'package.json': '{ "private": true }',
    'store.js':
      'export function sync(isOnline) {\n  if (!isOnline) return;\n  return fetch(URL).then(res => show(res));\n}\n',
    'page.js': "import { sync } from './store.js';\n\nsync(navigator.onLine);\n",
  };
  const command = ['then-to-await,add-missing-catch', '.'];

  test('gets its catch in the same run', () => {
    const folder = project(files);
    expect(folder.run(command).status).toBe(0);
    expect(folder.read('page.js')).toContain('sync(navigator.onLine).catch(error => console.error(error));');
    expect(folder.run([...command, '--check']).status).toBe(0);
  });

  test('gets none if --verify takes the function back, since it may then give no promise', () => {
    const folder = project(files);
    folder.run([...command, '--verify', '! grep -q async store.js']);
    expect([folder.read('store.js'), folder.read('page.js')]).toEqual([files['store.js'], files['page.js']]);
  });
});

describe('a site that stays after its first obstacle has gone', () => {
  const files = {
    'package.json': '{ "private": true, "dependencies": { "bluebird": "3" } }',
    'store.js': 'exports.pair = id => get(id).then(row => [row.key, row.value]);\n',
    'user.js': `const Bluebird = require('bluebird');
const store = require('./store');
exports.ready = async () => await Bluebird.resolve(1);
exports.show = async () => await store.pair(1).spread((key, value) => show(key, value));
`,
    'view.js': `const Bluebird = require('bluebird');
const store = require('./store');
exports.ready = async () => await Bluebird.resolve(1);
exports.stop = () => store.pair(2).cancel();
`,
  };
  const command = 'library-to-native,then-to-await . --show-skipped';

  test('names the obstacle that is left, by its line in the written file', () => {
    const folder = project(files);
    const { stdout } = folder.run(command);
    expect(folder.read('user.js')).not.toContain('.spread');
    expect(folder.read('view.js').split('\n')[2]).toContain('.cancel()');
    expect(stdout).toContain('store.js:1:22 not-a-promise view.js:3 uses .cancel');
  });

  test('names it by its original line in a dry run', () => {
    const report = JSON.parse(project(files).run(`${command} --dry-run --format json`).stdout);
    const [site] = report.files.find(({ path }) => path === 'store.js').sites;
    expect(site.evidence).toBe('view.js:4');
    expect(site.message).toMatch(/^view.js:4 uses .cancel/);
  });
});

test('both places in a message are lines of the original in a dry run, however the rewrite indents them', () => {
  const folder = project({
    'package.json': '{ "private": true, "dependencies": { "bluebird": "3" } }',
    'jobs.js': `const Bluebird = require('bluebird');
exports.wait = async () => await Bluebird.resolve(1);
exports.first = () => get().then(rows => rows[0]).catch(report);
exports.start = () => register(Bluebird.resolve(5));
`,
    'main.js': `const { next } = require('queue');
exports.check = () => get().then(() => {
  show('check');
  show(next().isFulfilled());
}).catch(error => { show(error); });
`,
  });
  const { stdout } = folder.run('library-to-native,then-to-await . --unsafe --check --show-skipped');
  expect(stdout).toMatch(/jobs.js:4:32 library-promise main.js:4 uses .isFulfilled .* beyond jobs.js:4\n/);
});
