// How a run spends its workers and its memory.
import { expect, test } from 'vitest';
import { Turns } from '../dist/cli/run/turns.js';
import { Trees } from '../dist/project/trees.js';

test('a free worker takes the largest work that waits for another', async () => {
  const turns = new Turns(['busy', 'free']);
  const started = [];
  let release;
  const held = new Promise((resolve) => (release = resolve));
  const take = (index, name, size) =>
    turns.take(index, size, async (worker) => {
      started.push(`${name} on ${worker}`);
      if (worker === 'busy') await held;
    });
  const first = [take(0, 'a', 9), take(0, 'b', 9)];
  await Promise.all([take(0, 'c', 1), take(0, 'd', 5), take(1, 'e', 1)]);
  release();
  await Promise.all(first);
  expect(started).toEqual(['a on busy', 'b on busy', 'e on free', 'd on free', 'c on free']);
});

test('work that fails does not hold up its line', async () => {
  const turns = new Turns(['only']);
  const results = await Promise.allSettled(
    [1, 2, 3].map((number) => turns.take(0, 1, async () => (number < 3 ? Promise.reject(number) : number))),
  );
  expect(results.map(({ reason, value }) => reason ?? value)).toEqual([1, 2, 3]);
});

test('when trees are dropped, those that other components read last stay', () => {
  // Room for 300 characters, of which 200 may stay.
  const trees = new Trees(300 * 120);
  for (const name of ['a', 'b', 'c', 'd']) trees.treeOf(name, 'x;'.repeat(50), { extension: 'js' });
  for (const name of ['a', 'b', 'c', 'a']) trees.share(name);
  trees.trim();
  expect(trees.files).toEqual(['a', 'c']);
});
