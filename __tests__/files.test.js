// Which files a run takes, and how it reads them.
import fs from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { findFiles } from '../dist/driver/files/find.js';
import { asGlob } from '../dist/driver/files/globs.js';
import { awaiting, chained, project } from './support/project.js';

const withSites = (...names) => project(Object.fromEntries(names.map((name) => [name, chained()])));
const listed = (folder, args, options) =>
  folder.run(`then-to-await ${args} --check`, options).stdout.split('\n').slice(0, -1);

test('tool folders and submodules are left out unless named', () => {
  const folder = withSites('a.js', '.yarn/releases/yarn.cjs', '.pnp.cjs', '.hg/a.js', '.svn/a.js', 'vendor/lib/a.js');
  folder.git('init');
  folder.git('init vendor/lib');
  expect([listed(folder, '.'), listed(folder, '**/*.js')]).toEqual([['a.js'], ['a.js']]);
  expect(listed(folder, 'vendor/lib .yarn')).toEqual(['.yarn/releases/yarn.cjs', 'vendor/lib/a.js']);
});

test('a folder of repositories is not one of submodules', () => {
  const folder = withSites('one/a.js');
  folder.git('init one');
  expect(listed(folder, '.')).toEqual(['one/a.js']);
});

test.each([
  [['/src/a.js']],
  [['/a.js']],
  [['a.js']],
  [['lib']],
  [['lib/']],
  [['a.js/']],
  [['/lib']],
  [['src/*.js']],
  [['**/lib/*.js']],
  [['*.js', '!a.js']],
  [['!a.js']],
  [['src', '!src/a.js']],
  [['src/**', '!src/a.js']],
  [['src/*', '!src/lib']],
])('--ignore %j leaves out what git would, also of named files', (patterns) => {
  const names = ['a.js', 'lib/d.js', 'src/a.js', 'src/b.js', 'src/lib/c.js'];
  const folder = withSites(...names).write({ rules: patterns.join('\n') });
  folder.git('init');
  const expected = folder.git('ls-files --others --exclude-from=rules *.js').split('\n').slice(0, -1);
  const flags = patterns.map((pattern) => `--ignore ${pattern}`).join(' ');
  expect([listed(folder, `. ${flags}`), listed(folder, `${names.join(' ')} ${flags}`)]).toEqual([expected, expected]);
});

test('--ignore also takes ./, braces and full paths', () => {
  const folder = withSites('lib/a.js', 'src/lib/a.js', 'src/a.spec.js', 'src/old.js');
  expect(listed(folder, `. --ignore ./lib --ignore *.{test,spec}.js --ignore ${folder.at('src/old.js')}`)).toEqual([
    'src/lib/a.js',
  ]);
  expect(listed(folder, `../src --ignore ${folder.at('src/lib')} --ignore *.spec.js`, { cwd: 'lib' })).toEqual([
    '../src/old.js',
  ]);
});

test('a run whose named files are all ignored is no error', () => {
  const folder = withSites('a.js');
  expect([folder.run('then-to-await a.js --ignore a.js').status, folder.read('a.js')]).toEqual([0, chained()]);
  expect(folder.run('then-to-await --stdin-filepath a.js --ignore a.js', { input: chained() }).stdout).toBe(chained());
});

test('on Windows a backslash in a pattern separates folders', () => {
  expect([asGlob('src\\(shop)\\**\\*.js', '\\'), asGlob('a\\*.js', '/')]).toEqual([
    'src/\\(shop\\)/**/*.js',
    'a\\*.js',
  ]);
});

test.each(['src', 'src/**/*.js'])('a folder that cannot be read is an error under %s', (target) => {
  const folder = withSites('src/a.js', 'src/private/b.js');
  const { readdirSync } = fs;
  const spy = vi.spyOn(fs, 'readdirSync').mockImplementation((name, options) => {
    if (name.endsWith('private')) throw Object.assign(new Error('denied'), { errno: -13, code: 'EACCES' });
    return readdirSync(name, options);
  });
  onTestFinished(() => spy.mockRestore());
  expect(findFiles([folder.at(target)], { gitignore: false }).map(({ failure }) => failure?.message)).toEqual([
    undefined,
    'cannot be read: permission denied (EACCES)',
  ]);
});

test.each([
  ['page.html', '<script>a().then(b)</script>', /page\.html: \.html files are not supported/],
  ['notes.md', 'Nothing to do.', /notes\.md: \.md files are not supported/],
  ['deploy', '#!/bin/sh\nif true\nthen echo; fi\n', /deploy: is a script in a language that is not supported/],
])('%s is refused', (name, content, message) => {
  expect(project({ [name]: content }).run(['then-to-await', name])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});

test.each([
  ['tool', '#!/usr/bin/env -S npx tsx\nuse(a!);\n', ''],
  ['tool', '#!/usr/bin/env bun\nuse(a!);\n', ''],
  ['a.svelte', '<p>{a as B}</p>\n<script lang="typescript">\nlet a: A;\n', '</script>\n'],
  ['a.svelte', '<script module lang="coffee">\nf = (a) -> a\n</script>\n<script>\n', '</script>\n'],
  ['a.vue', '<script lang="">\n', '</script>\n'],
])('%s is read when it starts with %j', (name, start, end) => {
  const folder = project({ [name]: start + chained() + end });
  expect([folder.run(['then-to-await', name]).status, folder.read(name)]).toEqual([0, start + awaiting() + end]);
});
