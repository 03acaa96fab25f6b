import { expect, test } from 'vitest';
import { awaiting, chained, project } from './support/project.js';

const edited = (code) => code.replace('fetchPage()', 'fetchPage(1)');

test('takes the sites that the branch touched, from a subfolder, through renames and odd names', () => {
  const both = chained('old') + chained('touched');
  const folder = project({
    'web/kept.js': chained(),
    'web/before.js': both,
    'web/ü "x" [1].js': both,
    'web/moved-on.js': chained(),
  }).commit();
  folder.git('checkout -b topic');
  folder.git('mv web/before.js web/after.js');
  folder.write({ 'web/after.js': chained('old') + edited(chained('touched')) }).commit();
  folder.git('checkout main');
  folder.write({ 'web/moved-on.js': edited(chained()) }).commit();
  folder.git('checkout topic');
  folder.write({ 'web/ü "x" [1].js': chained('old') + edited(chained('touched')), 'web/new.js': chained() });

  expect(folder.run('then-to-await . --since main', { cwd: 'web' }).status).toBe(0);
  for (const name of ['web/after.js', 'web/ü "x" [1].js'])
    expect(folder.read(name)).toBe(chained('old') + edited(awaiting('touched')));
  expect(folder.converted(['web/kept.js', 'web/moved-on.js', 'web/new.js'])).toEqual(['web/new.js']);
});

test('a deleted line touches the site around it, and not its neighbours', () => {
  const long = (line) => `function long() {\n  return get().then(page => {\n${line}    show(page);\n  });\n}\n`;
  const folder = project({ 'a.js': `${long('    log(page);\n')}const gone = 1;\n${chained()}` }).commit();
  folder.write({ 'a.js': long('') + chained() }).run('then-to-await . --since HEAD');
  expect(folder.read('a.js')).toBe(
    `async function long() {\n  const page = await get();\n  show(page);\n}\n${chained()}`,
  );
});

test('says what to do without a repository, a ref or a merge base', () => {
  const folder = project({ 'a.js': chained() });
  const failure = (message) => ({ status: 2, stderr: expect.stringMatching(message) });
  expect(folder.run('then-to-await . --since main')).toMatchObject(failure(/only in a git repository/));
  folder.commit().git('checkout -b topic');
  expect(folder.run('then-to-await . --since=--all')).toMatchObject(failure(/knows no branch.*fetch it first/));
  folder.write({ 'b.js': '' }).commit().git('checkout main');
  folder.commit().git(['clone', '--depth=1', '--no-single-branch', `file://${folder.root}`, 'shallow']);
  expect(folder.run('then-to-await . --since origin/topic', { cwd: 'shallow' })).toMatchObject(
    failure(/no merge base.*fetch-depth: 0/),
  );
});

test("passes on git's refusal of a repository", () => {
  const folder = project({ 'a.js': chained() }).commit();
  const env = {
    ...process.env,
    GIT_TEST_ASSUME_DIFFERENT_OWNER: '1',
    GIT_CONFIG_NOSYSTEM: '1',
    GIT_CONFIG_GLOBAL: '/dev/null',
  };
  expect(folder.run('then-to-await . --since main', { env })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('dubious ownership'),
  });
  expect(folder.run('then-to-await . --check', { env }).stderr).toMatch(/only the \.gitignore files count[^]*dubious/);
});

test('refuses a file of a submodule', () => {
  const folder = project({ 'a.js': chained() }).commit().write({ 'vendor/b.js': chained() });
  folder.git('init vendor');
  expect(folder.run('then-to-await vendor/b.js --since main')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('cannot see changes to vendor/b.js'),
  });
});
