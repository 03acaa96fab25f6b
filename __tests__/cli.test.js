// The command's basics: modes, exit statuses and the choice of files.
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { awaiting, chained, project, SKIPPED } from './support/project.js';

test('rewrites in place, keeps the mode, and says what to do about skips', () => {
  const folder = project({ 'a.js': chained(), 'b.js': SKIPPED });
  fs.chmodSync(folder.at('a.js'), 0o750);
  const { ino } = fs.statSync(folder.at('b.js'));
  const { status, stdout, stderr } = folder.run('then-to-await .');
  expect([status, stdout, folder.read('a.js'), folder.list()]).toEqual([0, '', awaiting(), ['a.js', 'b.js']]);
  expect(fs.statSync(folder.at('a.js')).mode & 0o777).toBe(0o750);
  expect(fs.statSync(folder.at('b.js')).ino).toBe(ino);
  expect(stderr.replace(/[\d.]+ s\)/, 'n s)')).toBe(
    [
      'Rewrote 1 site in 1 of 2 files (n s). Skipped 1:',
      '  1  plain-return  the function sometimes returns a non-promise  (--allow plain-return)',
      'List them with --show-skipped, or run: awaitshift explain <reason>\n',
    ].join('\n'),
  );
});

test.each([
  ['a chain that it would convert', 'getUser().then(user => {\n  show(user);\n});\nspin();\n', true],
  ['a chain that it would leave too', 'getUser(JSON.parse(text)).then(user => {\n  show(user);\n});\nspin();\n', false],
])('the summary advises --extract only where it helps: %s', (_, code, isAdvised) => {
  const folder = project({ 'a.js': code });
  expect(folder.run('then-to-await .').stderr.includes('With --extract')).toBe(isAdvised);
  expect(folder.run('then-to-await . --extract --check').status).toBe(Number(isAdvised));
});

test('--check lists the files that would change, and exits 1', () => {
  const folder = project({ 'b.js': chained(), 'a.js': chained(), 'c.js': SKIPPED });
  expect(folder.run('then-to-await . --check')).toMatchObject({ status: 1, stdout: 'a.js\nb.js\n' });
  expect(folder.run('then-to-await c.js --check --show-skipped')).toMatchObject({
    status: 0,
    stdout: 'c.js:3:10 plain-return the function sometimes returns a non-promise\n',
  });
  expect(folder.read('a.js')).toBe(chained());
});

test('an allowed site is marked', () => {
  expect(project({ 'a.js': SKIPPED }).run('then-to-await . --unsafe').stdout).toBe(
    'a.js:3:22 rewritten with --allow plain-return\n',
  );
});

const FORMS = {
  'plain.js': (code) => Buffer.from(code),
  'sub folder/"quoted" ü.ts': (code) => Buffer.from(code),
  'no-final-newline.js': (code) => Buffer.from(code.trimEnd()),
  'mixed.js': (code) => Buffer.from(`// a\r\n${code}// b\r\n`),
  'old-mac.js': (code) => Buffer.from(code.replaceAll('\n', '\r')),
  'shebang.js': (code) => Buffer.from(`\ufeff#!/usr/bin/env node\n${code}`),
  'legacy.js': (code) => Buffer.from(`// d\xe9j\xe0 vu \x85\n${code}`, 'latin1'),
  'utf16le.js': (code) => Buffer.from(`\ufeff// 上\r\n${code.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'utf16be.js': (code) => Buffer.from(`\ufeff${code}`, 'utf16le').swap16(),
  'many.js': (code) =>
    Buffer.from(
      Array.from(
        { length: 400 },
        (_, index) => `${code.replace('load', `load${index}`)}${'\n'.repeat(index % 9)}`,
      ).join(''),
    ),
};

test.each(['writing', 'git apply'])('every encoding and line end survives %s', (way) => {
  const folder = project(Object.fromEntries(Object.entries(FORMS).map(([name, form]) => [name, form(chained())])));
  if (way === 'writing') folder.run('then-to-await .');
  else
    folder.git('apply --whitespace=nowarn', {
      input: folder.run('then-to-await . --dry --show-skipped', { encoding: 'buffer' }).stdout,
    });
  for (const [name, form] of Object.entries(FORMS))
    expect(folder.read(name, 'latin1'), name).toBe(form(awaiting()).toString('latin1'));
});

test.each([
  ['flaten-try .', /Did you mean flatten-try\?/],
  ['then-to-await', /Name the files/],
  ['then-to-await . nowhere', /No file matches nowhere/],
  ['then-to-await empty', /No JavaScript.* matches empty/],
  ['then-to-await . --allow sync-trow', /Did you mean sync-throw\?/],
  ['then-to-await . --allow ignored', /cannot be allowed/],
  ['then-to-await . --shard 3/2', /i from 1 to n/],
  ['then-to-await . --jobs 0', /whole number/],
  ['then-to-await . --verify true --dry-run', /cannot be used with/],
  ['then-to-await,add-missing-catch . --handler a,b', /one expression/],
  ['try-to-tuple . --helper await-to-js --order value-first', /error first/],
  ['then-to-await . --write', /writes unless you pass --dry-run/],
  ['explain nonsense', /Choose from/],
])('%s is a usage error', (args, message) => {
  const folder = project({ 'a.js': chained(), 'empty/notes.txt': '' });
  expect(folder.run(args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
  expect(folder.read('a.js')).toBe(chained());
});

test.each(
  [
    ['then-to-await a.js --handler report', /--handler does nothing here: it is for add-missing-catch/],
    ['then-to-await a.js empty', /No JavaScript.* matches empty/],
    ['then-to-await ../a.js --dry-run', /git apply refuses a path such as \.\.\/a\.js/, 'empty'],
    ['add-missing-catch a.js --handler Sentry.captureException', /a\.js: Sentry is not declared.*--handler-from/],
  ].map(([args, message, cwd]) => [args, message, cwd]),
)('%s gets a warning', (args, message, cwd) => {
  const folder = project({ 'a.js': `${chained()}fetch('/');\n`, 'empty/notes.txt': '' });
  expect(folder.run(args, { cwd })).toMatchObject({ status: 0, stderr: expect.stringMatching(message) });
});

test('explain lists the reasons, or explains one', () => {
  expect(project().run('explain').stdout).toMatch(/^\* sync-throw .*\n[^]*^ {2}runs-concurrently /m);
  expect(project().run('explain plain-return').stdout).toMatch(/if \(!id\) return null;[^]*--allow plain-return/);
});

describe('choosing files', () => {
  const TAKEN = ['app/.hidden/a.js', 'app/[slug]/(shop)/page.tsx', 'app/kept.out.js', 'app/main.mts'];
  const LEFT = [
    'app/a.min.js',
    'app/build/a.js',
    'app/deep/local.js',
    'app/generated.out.js',
    'app/node_modules/a/a.js',
    'app/types.d.ts',
    'app/vendor/a.js',
  ];
  const tree = () =>
    project({
      '.gitignore': 'build/\n*.out.js\n!kept.out.js\n',
      'app/deep/.gitignore': 'local.js\n',
      ...Object.fromEntries([...TAKEN, ...LEFT].map((name) => [name, chained()])),
    });

  test.each([
    ['.', '.'],
    ['.', 'app/**'],
    ['.', '*'],
    ['app', '.'],
    ['app/deep', '..'],
  ])('from %s, %s leaves out what git ignores', (cwd, target) => {
    const folder = tree();
    folder.git('init');
    folder.run(['then-to-await', target, '--ignore', 'vendor'], { cwd });
    expect(folder.converted([...TAKEN, ...LEFT])).toEqual(TAKEN);
  });

  test('.gitignore counts outside a repository too, unless --no-gitignore', () => {
    const folder = tree();
    folder.run('then-to-await app --ignore **/vendor/**');
    expect(folder.converted([...TAKEN, ...LEFT])).toEqual(TAKEN);
    folder.run('then-to-await app --no-gitignore');
    expect(folder.converted(LEFT)).toEqual([
      'app/build/a.js',
      'app/deep/local.js',
      'app/generated.out.js',
      'app/vendor/a.js',
    ]);
  });

  test('globs take parentheses in folder names as they are, and a leading ! as --ignore', () => {
    const folder = project({
      'app/(shop)/a.js': chained(),
      'app/(shop)/a.test.js': chained(),
      'app/shop/b.js': chained(),
    });
    expect(folder.run('then-to-await app/(shop)/**/*.js !*.test.js --check').stdout).toBe('app/(shop)/a.js\n');
    expect(folder.run('then-to-await app --ignore app/(shop)/** --check').stdout).toBe('app/shop/b.js\n');
  });

  test('a file named outright is taken, although git ignores it', () => {
    const folder = tree();
    folder.run(['then-to-await', TAKEN[1], LEFT[1]]);
    expect(folder.converted([...TAKEN, ...LEFT])).toEqual([TAKEN[1], LEFT[1]]);
  });

  test('a symlink is followed only when named, and stays a link', () => {
    const folder = project({ 'common/a.js': chained(), 'app/b.js': '' });
    fs.symlinkSync('../common/a.js', folder.at('app/link.js'));
    fs.symlinkSync('../common', folder.at('app/common'));
    folder.run('then-to-await app');
    expect(folder.read('common/a.js')).toBe(chained());
    folder.run('then-to-await app/link.js');
    expect([folder.read('common/a.js'), fs.lstatSync(folder.at('app/link.js')).isSymbolicLink()]).toEqual([
      awaiting(),
      true,
    ]);
  });

  test('shards are disjoint, complete, and do not shift when a file is added', () => {
    const folder = project(Object.fromEntries(Array.from({ length: 12 }, (_, index) => [`${index}.js`, chained()])));
    const shards = () =>
      [1, 2, 3].map((index) =>
        folder.run(`then-to-await . --check --shard ${index}/3`).stdout.split('\n').filter(Boolean),
      );
    const first = shards();
    expect(first.flat().sort()).toEqual(folder.list());
    folder.write({ '00.js': chained() });
    expect(shards().map((names) => names.filter((name) => name !== '00.js'))).toEqual(first);
  });
});

describe('--stdin-filepath', () => {
  test('prints the code and nothing else', () => {
    expect(
      project().run('then-to-await --stdin-filepath a.ts --show-skipped', { input: chained() + SKIPPED }),
    ).toMatchObject({ status: 0, stdout: awaiting() + SKIPPED });
  });

  test('gives back input that does not parse', () => {
    expect(project().run('then-to-await --stdin-filepath a.js', { input: 'a.then(' })).toMatchObject({
      status: 2,
      stdout: 'a.then(',
      stderr: expect.stringContaining('a.js:1:8'),
    });
  });

  test('works with --check', () => {
    expect(project().run('then-to-await --stdin-filepath a.js --check', { input: chained() })).toMatchObject({
      status: 1,
      stdout: 'a.js\n',
    });
  });
});
