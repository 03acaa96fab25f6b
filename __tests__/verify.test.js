import { once } from 'node:events';
import fs from 'node:fs';
import { expect, test, vi } from 'vitest';
import { chained, project } from './support/project.js';

const NAMES = Array.from({ length: 16 }, (_, index) => `${String(index).padStart(2, '0')}.js`);
const sixteen = () => project(Object.fromEntries(NAMES.map((name) => [name, chained()])));
const verify = (folder, command, ...more) => folder.run(['then-to-await', '.', '--verify', command, ...more]);
const runs = ({ stderr }) => stderr.match(/^verify: run/gm).length;

test('keeps everything after two runs when the tests pass', () => {
  const folder = sixteen();
  expect(runs(verify(folder, 'true'))).toBe(2);
  expect(folder.converted(NAMES)).toEqual(NAMES);
});

test('finds the file at fault in few runs, and reports its sites', () => {
  const folder = sixteen();
  const result = verify(folder, '! grep -q await 11.js', '--format', 'json');
  expect(folder.converted(NAMES)).toEqual(NAMES.filter((name) => name !== '11.js'));
  expect(runs(result)).toBeLessThanOrEqual(9);
  expect(result).toMatchObject({ status: 0, stderr: expect.stringContaining('verify: restored 11.js') });
  expect(JSON.parse(result.stdout).files[11]).toMatchObject({
    changed: false,
    sites: [{ status: 'skipped', reason: 'verify-failed' }],
  });
});

test('of two files that fail only together, keeps one', () => {
  const folder = sixteen();
  verify(folder, '! (grep -q await 02.js && grep -q await 13.js)');
  expect(folder.converted(NAMES)).toEqual(NAMES.filter((name) => name !== '13.js'));
});

test('writes nothing if the tests fail beforehand, and shows why', () => {
  const folder = sixteen();
  expect(verify(folder, 'echo 3 tests failed; false')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/before any change[^]*3 tests failed/),
  });
  expect(folder.converted(NAMES)).toEqual([]);
});

test('leaves alone a file that is edited while the tests run', () => {
  const folder = project({ 'a.js': chained() });
  expect(verify(folder, 'if grep -q await a.js; then echo "// mine" > a.js; false; fi')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('a.js: was edited during the run'),
  });
  expect(folder.read('a.js')).toBe('// mine\n');
});

test('stops if the command edits a rewritten file, and restores the rest', () => {
  const folder = sixteen();
  const result = verify(folder, 'if grep -q await 12.js; then echo >> 12.js; false; fi');
  expect(result).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/12\.js: was edited.*may still hold the rewrite/),
  });
  expect([runs(result), folder.converted(NAMES)]).toEqual([2, ['12.js']]);
});

test('an interrupt restores every file and removes a new helper', async () => {
  const source = 'export async function load() {\n  try { await get(); } catch (error) { console.error(error); }\n}\n';
  const folder = project({ 'a.js': source, 'b.js': source });
  const child = folder.start([
    'try-to-tuple',
    '.',
    '--helper',
    'lib/try.js',
    '--verify',
    'if [ -f lib/try.js ]; then touch started; sleep 60; fi',
  ]);
  await vi.waitUntil(() => fs.existsSync(folder.at('started')), { timeout: 60_000 });
  child.kill('SIGINT');
  expect((await once(child, 'exit'))[0]).toBe(130);
  expect([folder.read('a.js'), folder.read('b.js'), folder.list()]).toEqual([
    source,
    source,
    ['a.js', 'b.js', 'started'],
  ]);
});
