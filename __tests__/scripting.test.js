// What scripts, hooks and stored settings rely on.
import { expect, test } from 'vitest';
import { transformFiles } from '../dist/index.js';
import { awaiting, chained, project, SKIPPED } from './support/project.js';

test('--ignore takes an extended glob', () => {
  const folder = project({ 'lib/a.js': chained(), 'lib/new/b.js': chained(), 'lib/old/c.js': chained() });
  expect(folder.run('then-to-await lib --check --ignore lib/!(new)/**').stdout).toBe('lib/new/b.js\n');
});

test.each(['a.es6', 'a.es', 'a.jsm'])('%s is taken when it is named, and not from a folder', (name) => {
  const folder = project({ [name]: chained(), 'b.js': '' });
  expect([folder.run('then-to-await . --check').stdout, folder.run(`then-to-await ${name} --check`).stdout]).toEqual([
    '',
    `${name}\n`,
  ]);
});

test('transformFiles works in another folder, with its configuration', async () => {
  const folder = project({
    'awaitshift.config.json': '{"transforms":["then-to-await"],"ignore":["src/old.js"]}',
    'src/a.js': chained(),
    'src/old.js': chained(),
  }).commit();
  const { files } = await transformFiles(['src/*.js'], {
    cwd: folder.root,
    config: true,
    verify: 'test -f src/old.js',
  });
  expect([files.map(({ path }) => path), folder.read('src/a.js'), folder.read('src/old.js')]).toEqual([
    ['src/a.js'],
    awaiting(),
    chained(),
  ]);
  await expect(transformFiles(['.'], { cwd: folder.at('missing'), config: true })).rejects.toThrow(
    /must name a folder/,
  );
  await expect(transformFiles(['.'], { cwd: folder.root, config: true, dryrun: true })).rejects.toThrow(
    /Did you mean dryRun/,
  );
});

test("an override's handler is not imported from the module of another", () => {
  const code = "export function ping() {\n  fetch('/ping');\n}\n";
  const overrides = [
    { files: ['a.js'], handler: 'console.warn' },
    { files: ['b.js'], handler: 'log.warn' },
  ];
  const folder = project({
    'awaitshift.config.json': JSON.stringify({ handler: 'log.error', handlerFrom: 'log-kit', overrides }),
    'a.js': code,
    'b.js': code,
  });
  folder.run('add-missing-catch .');
  expect(['a.js', 'b.js'].map((name) => folder.read(name).includes('log-kit'))).toEqual([false, true]);
});

test('--since works below the top of a tree when a hook has set GIT_DIR', () => {
  const folder = project({ 'web/old.js': chained() }).commit().write({ 'web/new.js': chained() });
  const env = { ...process.env, GIT_DIR: folder.at('.git') };
  expect(folder.run('then-to-await . --since main --check', { cwd: 'web', env }).stdout).toBe('new.js\n');
});

test("a module gets its options as jscodeshift's runner gives them", () => {
  const folder = project({
    'a.js': '',
    'show.cjs': 'module.exports = (file, api, options) => api.report(JSON.stringify(options));\n',
  });
  expect(folder.run('./show.cjs a.js --check -- --tag=a --tag b --no-sort').stderr).toContain(
    '{"tag":["a","b"],"sort":false,"dry":true}',
  );
});

test('with stored transforms, a first word that may be meant as a module gets a warning', () => {
  const folder = project({
    'awaitshift.config.json': '{"transforms":["then-to-await"]}',
    'mod.js': '',
    'src/a.js': chained(),
  });
  expect(folder.run('./mod.js src --check').stderr).toContain('./mod.js is taken as a file to rewrite');
});

test('after a write, a person gets the new line of a skip, and a script the old one', () => {
  const run = (flags) => project({ 'a.js': chained() + SKIPPED }).run(`then-to-await . ${flags}`).stdout;
  expect([run('--show-skipped'), run('--show-skipped --check')]).toEqual([
    expect.stringMatching(/^a\.js:7:10 plain-return/),
    expect.stringMatching(/^a\.js:6:10 plain-return/m),
  ]);
  expect(JSON.parse(run('--format json')).files[0].sites[1].line).toBe(6);
});

test('a handler that the run has added is not reported as a skipped chain', () => {
  const folder = project({
    'package.json': '{"private":true}',
    'a.js': 'export function ping() {\n  send().then(reply => show(reply));\n}\n',
    'b.js': "import { ping } from './a.js';\nping();\nfetch('/up');\nstart();\n",
  });
  const { summary } = JSON.parse(folder.run('then-to-await,add-missing-catch . --format json').stdout);
  expect([summary.skipped, folder.read('b.js').match(/\.catch\(/g).length]).toEqual([0, 2]);
});
