// callback-to-await across files, and under the real test runners.
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { expect, test } from 'vitest';
import { project, ROOT } from './support/project.js';

const SIZE = `const fs = require('fs');
exports.size = function (name, callback) {
  fs.stat(name, (error, stats) => {
    if (error) return callback(error);
    callback(null, stats.size);
  });
};
`;
const USER = `const { size } = require('./size');
exports.sizeOf = name => new Promise((resolve, reject) => {
  size(name, (error, bytes) => (error ? reject(error) : resolve(bytes)));
});
`;
const MAIN = "require('./user').sizeOf('package.json').then(console.log);\n";
const files = (more) => ({
  'package.json': '{"private":true}',
  'size.js': SIZE,
  'user.js': USER,
  'main.js': MAIN,
  ...more,
});
const node = (folder, ...args) =>
  spawnSync(process.execPath, args, { cwd: folder.root, encoding: 'utf8', timeout: 100_000 });

test('a function and its caller in another file lose the callback together', () => {
  const folder = project(files());
  folder.run('callback-to-await .');
  expect(folder.read('size.js')).toContain('exports.size = async function (name) {');
  expect(folder.read('user.js')).toContain('name => size(name);');
  expect(node(folder, 'main.js').stdout).toBe('16\n');
});

test.each([
  ['only the function is given', ['size.js'], {}],
  ['only the caller is given', ['user.js'], {}],
  ['the caller is ignored', ['.'], { 'user.js': `// awaitshift-ignore-file\n${USER}` }],
  ['--verify refuses the caller', ['.', '--verify', 'grep -q resolve user.js'], {}],
])('neither changes if %s', (_, args, more) => {
  const folder = project(files(more));
  folder.run(['callback-to-await', ...args]);
  expect([folder.read('size.js'), folder.read('user.js')]).toEqual([SIZE, files(more)['user.js']]);
});

test('each shard leaves a working project', () => {
  const folder = project(files());
  for (const shard of ['1/3', '2/3', '3/3']) {
    folder.run(['callback-to-await', '.', '--shard', shard]);
    expect(node(folder, 'main.js').stdout).toBe('16\n');
  }
});

test('a caller that cannot wait keeps the signature', () => {
  const folder = project(
    files({ 'main.js': "require('./size').size('package.json', (error, bytes) => console.log(error, bytes));\n" }),
  );
  folder.run('callback-to-await .');
  expect(folder.read('size.js')).toContain('callbackify(async function (name) {');
  expect(node(folder, 'main.js').stdout).toBe('null 16\n');
});

test('a function that a test stubs is looked up at each call', () => {
  const stub = "const fs = require('fs');\nfs.stat = (name, callback) => callback(null, { size: 7 });\n";
  const folder = project(
    files({ 'main.js': `const user = require('./user');\n${stub}user.sizeOf('x').then(console.log);\n` }),
  );
  folder.run('callback-to-await .');
  expect(folder.read('size.js')).toContain('await');
  expect(node(folder, 'main.js').stdout).toBe('7\n');
});

const SUITE = `const assert = require('assert');
const fs = require('fs');
it('passes', done => {
  Promise.resolve(1).then(one => {
    assert.equal(one, 1);
    done();
  }).catch(done);
});
it('fails in a handler', done => {
  Promise.resolve(1).then(one => {
    assert.equal(one, 2);
    done();
  }).catch(done);
});
it('fails in a callback', done => {
  fs.stat('absent', error => {
    if (error) return done(error);
    done();
  });
});
it('fails for want of a rejection', done => {
  Promise.resolve().then(() => done(new Error('no rejection')), () => done());
});
`;

test.each([
  ['Mocha', ['mocha/bin/mocha.js', 'a.test.js', '--reporter', 'json'], ({ stats }) => [stats.passes, stats.failures]],
  ['Jest', ['jest/bin/jest.js', '--json'], (report) => [report.numPassedTests, report.numFailedTests]],
])(
  'under %s, a converted test still fails when its assertion does',
  { timeout: 120_000 },
  (_, [bin, ...args], counts) => {
    const folder = project({ 'package.json': '{"private":true}', 'a.test.js': SUITE });
    const run = () => counts(JSON.parse(node(folder, path.join(ROOT, 'node_modules', bin), ...args).stdout));
    expect(run()).toEqual([1, 3]);
    folder.run('callback-to-await,then-to-await .');
    expect(folder.read('a.test.js')).not.toContain('done');
    expect(run()).toEqual([1, 3]);
  },
);
