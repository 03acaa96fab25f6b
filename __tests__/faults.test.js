// Bad files, dying workers and interrupts cost only what they must.
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test, vi } from 'vitest';
import { namingIfSlow } from '../dist/driver/scheduling/outcomes.js';
import { sharesOf, workersFor } from '../dist/driver/scheduling/shares.js';
import { awaiting, chained, project } from './support/project.js';

const many = (count) => Object.fromEntries(Array.from({ length: count }, (_, index) => [`f${index}.js`, chained()]));

test.each([
  ['does not parse', `${chained()}const = 1;\n`, /bad\.js:4:7: Unexpected token/],
  ['is too large', chained() + ' '.repeat(5 * 1024 * 1024), /bad\.js: is over the limit of 5 MB/],
  ['overflows the parser', `${chained()}a = ${'('.repeat(100_000)}`, /bad\.js: the code nests too deeply/],
  [
    'nests too deeply',
    `${chained()}a = b${'.c'.repeat(900)};`,
    /bad\.js:4:5: the code nests too deeply \(over 800 levels\)/,
  ],
  [
    'nests without brackets',
    `${chained()}${'do '.repeat(100_000)};`,
    /bad\.js(:\d+)*: (the code nests too deeply|Unexpected)/,
  ],
  ['is UTF-16 without a mark', Buffer.from(chained(), 'utf16le'), /bad\.js: looks like UTF-16/],
  [
    'is Shift JIS',
    Buffer.from(`const a = "\x95\x5c";\n${chained()}`, 'latin1'),
    /bad\.js:1:11: Unterminated string constant \(the file is not UTF-8/,
  ],
])('a file that %s is named, and the others go on', (_, content, message) => {
  const folder = project({ 'a.js': chained(), 'bad.js': content, 'c.js': chained() });
  const { status, stderr } = folder.run('then-to-await .');
  expect([status, folder.converted(['a.js', 'c.js'])]).toEqual([2, ['a.js', 'c.js']]);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(folder.read('bad.js', 'latin1')).toBe(Buffer.from(content).toString('latin1'));
});

test('a worker that runs out of memory fails its own file only', () => {
  const folder = project({ 'a.js': chained(), 'big.js': chained() + 'a(b, c);\n'.repeat(400_000), 'c.js': chained() });
  const { status, stderr } = folder.run('then-to-await .', {
    env: { ...process.env, NODE_OPTIONS: '--max-old-space-size=100' },
  });
  expect(stderr).toMatch(/big\.js: needs more memory/);
  expect([status, folder.converted(['a.js', 'big.js', 'c.js'])]).toEqual([2, ['a.js', 'c.js']]);
});

test('a project that does not fit in memory is named once, and what needs all its callers is skipped', () => {
  const data = Array.from({ length: 30 }, (_, index) => [`data/${index}.js`, ' '.repeat(2_000_000)]);
  const folder = project({
    'package.json': '{}',
    'a.js': 'export function ping() {\n  send().then(reply => show(reply));\n}\n',
    'b.js': `import { ping } from './a.js';\nping();\n${chained()}`,
    ...Object.fromEntries(data),
  });
  const short = folder.run('then-to-await a.js b.js', {
    env: { ...process.env, NODE_OPTIONS: '--max-old-space-size=100' },
  });
  expect(short.stderr.match(/does not fit in \d+ MB of memory. Allow more with NODE_OPTIONS/g)).toHaveLength(1);
  expect([short.status, folder.converted(['a.js', 'b.js'])]).toEqual([0, ['b.js']]);
  expect([folder.run('then-to-await a.js').status, folder.converted(['a.js'])]).toEqual([0, ['a.js']]);
});

test('small runs start one worker', () => {
  const files = (count) => Array(count).fill({ path: 'a.js', size: 500 });
  expect([workersFor(files(2), undefined), workersFor(files(2), 4), workersFor(files(400), 3)]).toEqual([1, 1, 3]);
});

test.each([
  ['keeps folders whole', ['a/1', 'b/1', 'b/2', 'b/c/3', 'd/1', 'd/2'], ['b/1 b/2 b/c/3', 'a/1 d/1 d/2']],
  ['splits one that is too large', ['a/b/1', 'a/b/2', 'a/c/1', 'd/1'], ['a/b/1 a/b/2', 'a/c/1 d/1']],
])('the sharing of files among workers %s', (_, paths, expected) => {
  const shares = sharesOf(
    paths.map((path) => ({ path, size: 1 })),
    2,
  );
  expect(
    shares.map((share) =>
      share
        .map(({ path }) => path)
        .sort()
        .join(' '),
    ),
  ).toEqual(expected);
});

test('the output does not depend on the number of workers', () => {
  const folder = project({ ...many(400), 'f200.js': 'a.then(' });
  const [one, three] = [1, 3].map((jobs) => folder.run(`then-to-await . --dry-run --jobs ${jobs}`));
  expect(one.stdout.match(/^--- /gm)).toHaveLength(399);
  expect(three.stdout).toBe(one.stdout);
});

test('a closed pipe ends the run quietly', async () => {
  const child = project(many(1500)).start('then-to-await . --dry-run');
  await once(child.stdout, 'data');
  child.stdout.destroy();
  const [errors, [status]] = await Promise.all([text(child.stderr), once(child, 'exit')]);
  expect([status, errors]).toEqual([0, '']);
});

test('an interrupt leaves each file old or new', async () => {
  const files = many(1500);
  const folder = project(files);
  const child = folder.start('then-to-await . --jobs 1');
  await vi.waitUntil(() => folder.read('f0.js') !== chained(), { timeout: 60_000, interval: 5 });
  child.kill('SIGINT');
  expect((await once(child, 'exit'))[0]).toBe(130);
  expect(folder.list()).toEqual(Object.keys(files).sort());
  expect(new Set(folder.list().map((name) => folder.read(name)))).toEqual(new Set([chained(), awaiting()]));
});

test('a file of moderate size that exhausts a small heap is named', () => {
  const folder = project({ 'a.js': Array.from({ length: 5000 }, (_, index) => chained(`f${index}`)).join('') });
  expect(
    folder.run('then-to-await . --check', { env: { ...process.env, NODE_OPTIONS: '--max-old-space-size=48' } }),
  ).toMatchObject({ status: 2, stderr: expect.stringMatching(/a\.js: needs more memory/) });
});

test('a slow file is named', async () => {
  vi.useFakeTimers();
  const write = vi.spyOn(process.stderr, 'write').mockImplementation(() => true);
  onTestFinished(() => void (vi.useRealTimers(), write.mockRestore()));
  await namingIfSlow('quick.js', Promise.resolve());
  void namingIfSlow('slow.js', new Promise(() => {}));
  await vi.runAllTimersAsync();
  expect(write.mock.calls).toEqual([[expect.stringContaining('still working on slow.js')]]);
});

test('a signal ends a run that is busy with one file', async () => {
  const busy = Array.from({ length: 40_000 }, (_, index) => chained(`f${index}`)).join('');
  const folder = project({ 'a.js': chained(), 'b.js': busy });
  const child = folder.start(['then-to-await', '.', '--jobs', '1', '--verify', 'true']);
  await once(child.stderr, 'data');
  child.kill('SIGTERM');
  expect((await once(child, 'exit'))[0]).toBe(143);
  expect(folder.read('b.js') === busy).toBe(true);
});
