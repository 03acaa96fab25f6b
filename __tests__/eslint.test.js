import { ESLint } from 'eslint';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import plugin from '../dist/eslint/index.js';
import { awaiting, chained, project, SKIPPED } from './support/project.js';

const linter = (folder, fix, ...options) =>
  new ESLint({
    cwd: folder.root,
    fix,
    overrideConfigFile: true,
    overrideConfig: { plugins: { awaitshift: plugin }, rules: { 'awaitshift/then-to-await': ['error', ...options] } },
  });

test('a rule reports only what it can fix, and takes options', async () => {
  const folder = project({ 'a.js': chained('a') + SKIPPED + chained('b') });
  const lines = async (...options) =>
    (await linter(folder, false, ...options).lintFiles('a.js'))[0].messages.map(({ line }) => line);
  expect([await lines(), await lines({ allow: ['plain-return'] })]).toEqual([
    [2, 9],
    [2, 6, 9],
  ]);
  expect((await linter(folder, true).lintFiles('a.js'))[0].output).toBe(awaiting('a') + SKIPPED + awaiting('b'));
});

test.each([0, 2100])('it notices when another file changes, or a new one comes, among %i others', async (others) => {
  const use = (code) => `import { ping } from './a.js';\n${code}\n`;
  const folder = project({
    ...Object.fromEntries(Array.from({ length: others }, (_, index) => [`others/${index}.js`, ''])),
    'package.json': '{}',
    'a.js': 'export function ping() {\n  send().then(() => {});\n}\n',
    'b.js': use('ping();'),
  });
  const count = async () => (await linter(folder, false).lintFiles('a.js'))[0].messages.length;
  const counts = [await count()];
  for (const files of [
    { 'b.js': use('await ping();') },
    { 'b.js': use('ping(); ping();') },
    { 'c.js': use('track(ping);') },
  ]) {
    folder.write(files);
    // A large project is watched, and the system takes a moment to report.
    if (others > 0) await setTimeout(200);
    counts.push(await count());
  }
  expect(counts).toEqual([1, 0, 1, 0]);
});
