import { once } from 'node:events';
import fs from 'node:fs';
import { expect, test, vi } from 'vitest';
import { awaiting, chained, project } from './support/project.js';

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

test('shows why a file was restored, as text', () => {
  const { stderr } = verify(sixteen(), 'if grep -q await 15.js; then echo "##[error]$((6 * 7)) failed"; false; fi');
  expect(stderr).toContain('Its output ends with:\n  ##\\[error]42 failed\nverify: run 3');
  expect(stderr).toContain('verify: restored 15.js, which fails the command.\n');
});

test('restores a file that the command edits, and keeps the edited text in a copy', () => {
  const [folder, temporary] = [sixteen(), project()];
  const { status, stderr } = folder.run(
    ['then-to-await', '.', '--verify', 'if grep -q await 12.js; then echo "// mine" >> 12.js; false; fi'],
    { env: { ...process.env, TMPDIR: temporary.root } },
  );
  expect([status, folder.read('12.js'), folder.converted(NAMES).length]).toEqual([0, chained(), 15]);
  expect(fs.readFileSync(/12\.js was edited.* kept in (.*)/.exec(stderr)[1], 'utf8')).toBe(`${awaiting()}// mine\n`);
});

test('stops if a rewritten file cannot be restored', () => {
  const folder = sixteen();
  const result = verify(folder, 'if grep -q await 12.js; then rm 12.js; false; fi');
  expect(result).toMatchObject({ status: 2, stderr: expect.stringMatching(/12\.js: cannot be restored/) });
  expect(folder.converted(NAMES.filter((name) => name !== '12.js'))).toEqual([]);
});

test('says so when a run takes far longer than the first', async () => {
  const folder = project({ 'a.js': chained() });
  const child = folder.start(['then-to-await', '.', '--verify', 'if grep -q await a.js; then sleep 600; fi']);
  let errors = '';
  child.stderr.on('data', (chunk) => (errors += chunk));
  await vi.waitUntil(() => errors.includes('the first run took'), { timeout: 100_000 });
  child.kill('SIGINT');
  await once(child, 'exit');
  expect(folder.read('a.js')).toBe(chained());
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
