// try-to-tuple's helper, from each of its sources, run by Node.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { project, ROOT } from './support/project.js';

const PROGRAM = `async function outcome(step) {
  let value;
  try {
    value = await Promise.resolve().then(step);
  } catch (error) {
    return \`failed: \${error.message}\`;
  }
  return value;
}
Promise.all([async () => 'fine', () => Promise.reject(new Error('no'))].map(outcome)).then(results => console.log(results.join()));
`;
const runFile = (folder, name) => execFileSync(process.execPath, [folder.at(name)], { encoding: 'utf8' });

test.each([
  ['a.mjs', 'lib/try.mjs', {}, "import { tryCatch } from './lib/try.mjs';"],
  ['deep/a.cjs', 'try.cjs', {}, "const { tryCatch } = require('../try.cjs');"],
  ['a.js', 'try.js', {}, "const { tryCatch } = require('./try.js');"],
  ['a.js', 'try.js', { type: 'module' }, "import { tryCatch } from './try.js';"],
  ['a.mjs', 'await-to-js', {}, "import { to } from 'await-to-js';"],
  ['a.cjs', 'await-to-js', {}, "const { to } = require('await-to-js');"],
])('%s runs with --helper %s in a package with %j', (name, helper, manifest, line) => {
  const folder = project({ [name]: PROGRAM, 'package.json': JSON.stringify(manifest) });
  fs.symlinkSync(path.join(ROOT, 'node_modules'), folder.at('node_modules'));
  expect(folder.run(['try-to-tuple', '.', '--helper', helper]).status).toBe(0);
  expect(folder.read(name)).toContain(line);
  expect(runFile(folder, name)).toBe('fine,failed: no\n');
  expect(folder.run(['try-to-tuple', '.', '--helper', helper, '--check']).status).toBe(0);
});

test('a falsy rejection is a failure, with the value as its cause', () => {
  const folder = project({
    'a.mjs': 'try { await Promise.reject(0); } catch (error) { console.log(error instanceof Error, error.cause); }\n',
  });
  folder.run('try-to-tuple .');
  expect(runFile(folder, 'a.mjs')).toBe('true 0\n');
});

test.each([
  ['nothing', {}, false],
  ['TypeScript that imports it', { 'main.ts': "import './a.js';\n" }, true],
  [
    'a script of Node that imports it too',
    {
      'main.ts': "import './a.js';\n",
      'check.js': "import './a.js';\n",
      'package.json': '{"type":"module","scripts":{"check":"node check.js"}}',
    },
    false,
  ],
])('JavaScript imports a TypeScript helper only if it is compiled, as shown by %s', (_, files, imports) => {
  const folder = project({ 'package.json': '{"type":"module"}', 'a.js': PROGRAM, ...files });
  folder.run('try-to-tuple a.js --helper lib/try.ts');
  expect(folder.read('a.js').includes('lib/try')).toBe(imports);
});

test('a preview shows the new helper file and does not create it', () => {
  const folder = project({ 'a.mjs': PROGRAM });
  expect(folder.run('try-to-tuple . --helper lib/try.mjs --check').stdout).toBe('a.mjs\nlib/try.mjs\n');
  const { stdout } = folder.run('try-to-tuple . --helper lib/try.mjs --dry-run');
  expect(folder.list()).toEqual(['a.mjs']);
  folder.git('apply', { input: stdout });
  expect(runFile(folder, 'a.mjs')).toBe('fine,failed: no\n');
});

test.each([
  ['utils.mjs', [], /holds something other than/],
  ['a.mjs/try.mjs', [], /cannot be written: a\.mjs is not a folder/],
  ['try.mjs', ['--order', 'value-first'], /holds the helper for --order error-first/],
])('--helper %s %j is an error before any file changes', (helper, flags, message) => {
  const folder = project({ 'first.mjs': PROGRAM, 'utils.mjs': 'export const tryCatch = promise => promise;\n' });
  folder.run('try-to-tuple first.mjs --helper try.mjs');
  folder.write({ 'a.mjs': PROGRAM });
  expect(folder.run(['try-to-tuple', '.', '--helper', helper, ...flags])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
  expect(folder.read('a.mjs')).toBe(PROGRAM);
});
