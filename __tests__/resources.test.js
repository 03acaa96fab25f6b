// How a run spends its workers and its memory.
import { expect, test } from 'vitest';
import { Pool } from '../dist/driver/scheduling/pool.js';
import { overlayIn, shareOverlay } from '../dist/driver/work/overlay.js';
import { Trees } from '../dist/project/trees.js';

const units = (...paths) => paths.map((path) => ({ path, size: 1 }));

test.each([
  ['takes much work from the end of another line', 4_000_000, ['a/4', 'a/3']],
  ['leaves a little work to the worker that has read its program', 1, []],
])('a free worker %s', async (_, size, taken) => {
  const all = ['a/1', 'a/2', 'a/3', 'a/4', 'b/1', 'b/2', 'b/3', 'b/4'].map((path) => ({ path, size }));
  const pool = new Pool(all, 2);
  const started = [];
  pool.start(({ path }) => {
    started.push(path);
    return ['a/1', 'a/2'].includes(path) ? new Promise(() => {}) : Promise.resolve();
  });
  await new Promise(setImmediate);
  expect(started).toEqual(['a/1', 'a/2', 'b/1', 'b/2', 'b/3', 'b/4', ...taken]);
});

test('work that fails does not hold up its line', async () => {
  const pool = new Pool(units('a', 'b', 'c'), 1);
  const results = await Promise.allSettled(
    pool.start(async ({ path }) => (path < 'c' ? Promise.reject(path) : path)).values(),
  );
  expect(results.map(({ reason, value }) => reason ?? value)).toEqual(['a', 'b', 'c']);
});

test('when trees are dropped, those that other components read last stay', () => {
  // Room for 300 characters, of which 200 may stay.
  const trees = new Trees(300 * 120);
  for (const name of ['a', 'b', 'c', 'd']) trees.treeOf(name, 'x;'.repeat(50), { extension: 'js' });
  for (const name of ['a', 'b', 'c', 'a']) trees.share(name);
  trees.trim('a program');
  expect(trees.files).toEqual(['a', 'c']);
});

test('with memory to spare, trees are dropped only between two programs', () => {
  const trees = new Trees(2 ** 32);
  const [one, other] = ['one program', 'another'];
  trees.trim(one);
  trees.treeOf('a', ' '.repeat(2_000_000), { extension: 'js' });
  const after = (next) => (trees.trim(next), trees.files);
  expect([after(one), after(other)]).toEqual([['a'], []]);
  // Programs that take turns are not read again and again.
  trees.treeOf('b', ' '.repeat(2_000_000), { extension: 'js' });
  expect([after(one), after(other)]).toEqual([['b'], ['b']]);
});

test('a later round parses only the files that have changed, and keeps no answers', () => {
  const trees = new Trees(2 ** 32);
  const read = (file, text) => trees.of(file, text, undefined)[0];
  const [same, changed, epoch] = [read('a.js', 'a();'), read('b.js', 'b();'), trees.epochOf('a program')];
  trees.dropPaths();
  expect(read('a.js', 'a();')).not.toBe(same);
  expect(read('a.js', 'a();').node).toBe(same.node);
  expect([changed.script.text, read('b.js', 'c();').script.text]).toEqual(['b();', 'c();']);
  expect(trees.epochOf('a program')).not.toBe(epoch);
});

test('workers get the texts of an earlier round whole', () => {
  const texts = new Map([['/é.js', '\ufeffconst half = "\ud83d";\r\n']]);
  expect(overlayIn(structuredClone(shareOverlay(texts, 2)))).toEqual(texts);
});
