// Every write is whole or an error, and files that must change together do so or all stay.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { saveAll } from '../dist/driver/writing/save.js';
import { awaiting, BIN, chained, project } from './support/project.js';

const LONG = `${chained()}${'// A line that must not be lost.\n'.repeat(4000)}`;

/** A limit on the size of files cuts a write short, as a nearly full disk does. */
const withLittleRoom = (folder, words, blocks = 32) =>
  spawnSync('sh', ['-c', `ulimit -f ${blocks}; "$0" "$1" ${words}`, process.execPath, BIN], {
    cwd: folder.root,
    encoding: 'utf8',
  });

test('a file that does not fit stays as it was, and the others go on', () => {
  const folder = project({ 'long.js': LONG, 'short.js': chained() });
  const { status, stderr } = withLittleRoom(folder, 'then-to-await .');
  expect([status, stderr]).toEqual([2, expect.stringMatching(/long\.js: cannot be written: file too large/)]);
  expect([folder.list(), folder.read('long.js') === LONG, folder.read('short.js')]).toEqual([
    ['long.js', 'short.js'],
    true,
    awaiting(),
  ]);
});

test.each([
  'then-to-await --stdin-filepath long.js < long.js',
  'then-to-await . --dry-run --format json',
  '--help',
  'explain',
])('output that does not fit is an error: %s', (words) => {
  const { status, stderr } = withLittleRoom(
    project({ 'long.js': chained('a') + chained('b') + LONG }),
    `${words} > out.txt`,
    1,
  );
  expect([status, stderr]).toEqual([2, expect.stringContaining('cannot write the output')]);
});

test('a helper file is not left behind when its only user cannot be written', () => {
  const code = `async function load() {\n  try {\n    await get();\n  } catch (error) {\n    report(error);\n  }\n}\n${LONG}`;
  const folder = project({ 'long.mjs': code });
  expect(withLittleRoom(folder, 'try-to-tuple . --helper lib/try.mjs').status).toBe(2);
  expect([folder.list(), folder.read('long.mjs') === code]).toEqual([['long.mjs'], true]);
});

const partner = (own, other, padding = '') => `const Bluebird = require('bluebird');
const ${other} = require('./${other}');
exports.${own}Value = () => Bluebird.resolve(1);
exports.${own}Use = async () => { await ${other}.${other}Value().tap(value => show(value)); };
${padding}`;

test.each([
  ['left', ''],
  ['right', ''],
  ['left', '--verify true'],
  ['right', '--verify true'],
])('files that rely on each other both stay if %s.js does not fit %s', (long, flags) => {
  const padding = (name) => (name === long ? LONG.slice(chained().length) : '');
  const files = {
    'left.js': partner('left', 'right', padding('left')),
    'right.js': partner('right', 'left', padding('right')),
  };
  const folder = project({ 'package.json': '{"private":true}', ...files });
  const { status, stderr } = withLittleRoom(folder, `library-to-native . ${flags}`);
  expect([status, stderr]).toEqual([2, expect.stringContaining(`must change together with ${long}.js`)]);
  expect(Object.keys(files).filter((name) => folder.read(name) !== files[name])).toEqual([]);
  expect(folder.list()).toEqual(['left.js', 'package.json', 'right.js']);
});

test('if the second swap of a group fails, the first is taken back', async () => {
  const folder = project({ 'a.js': 'old', 'b.js': 'old' });
  const { renameSync } = fs;
  const spy = vi
    .spyOn(fs, 'renameSync')
    .mockImplementationOnce(renameSync)
    .mockImplementationOnce(() => {
      throw Object.assign(new Error('busy'), { errno: -16 });
    });
  onTestFinished(() => spy.mockRestore());
  const outcome = (own, other) => ({
    path: folder.at(own),
    sites: [],
    input: Buffer.from('old'),
    output: Buffer.from('new'),
    reliances: [{ file: folder.at(other), line: 1 }],
  });
  const saved = await saveAll([outcome('a.js', 'b.js'), outcome('b.js', 'a.js')]);
  expect(saved.map(({ failure }) => failure.message)).toEqual([
    expect.stringContaining('EBUSY'),
    expect.stringContaining('must change together'),
  ]);
  expect([folder.list(), folder.read('a.js'), folder.read('b.js')]).toEqual([['a.js', 'b.js'], 'old', 'old']);
});

test('an interrupt while a group is written ends the run once the group is whole', () => {
  const folder = project({
    'package.json': '{"private":true}',
    'left.js': partner('left', 'right'),
    'right.js': partner('right', 'left'),
    'interrupt.cjs': `const fs = require('fs'), { renameSync } = fs;
      fs.renameSync = (...paths) => { renameSync(...paths); process.kill(process.pid, 'SIGINT'); };`,
  });
  const { status } = folder.run('library-to-native left.js right.js', {
    env: { ...process.env, NODE_OPTIONS: '--require ./interrupt.cjs' },
  });
  expect([status, /bluebird/.test(folder.read('left.js') + folder.read('right.js'))]).toEqual([130, false]);
});

test('a file with the longest possible name is written', () => {
  const name = `${'a'.repeat(252)}.js`;
  const folder = project({ [name]: chained() });
  expect([folder.run('then-to-await .').status, folder.read(name)]).toEqual([0, awaiting()]);
});
