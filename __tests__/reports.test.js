import { execSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { awaiting, BIN, chained, project, SKIPPED } from './support/project.js';

test('json', () => {
  const folder = project({ 'a.js': chained(), 'b.js': SKIPPED, 'c.js': 'a.then(', 'd.js': 'export {};\n' });
  const { status, stdout } = folder.run('then-to-await . --dry-run --format json');
  expect(status).toBe(2);
  expect(JSON.parse(stdout)).toEqual({
    version: 1,
    files: [
      {
        path: 'a.js',
        changed: true,
        error: null,
        diff: expect.stringMatching(/^--- a\/a\.js\n/),
        sites: [{ transform: 'then-to-await', line: 2, column: 10, status: 'rewritten' }],
      },
      {
        path: 'b.js',
        changed: false,
        error: null,
        diff: '',
        sites: [
          {
            transform: 'then-to-await',
            line: 3,
            column: 10,
            status: 'skipped',
            reason: 'plain-return',
            message: expect.any(String),
          },
        ],
      },
      { path: 'c.js', changed: false, error: 'c.js:1:8: Unexpected token', diff: '', sites: [] },
    ],
    summary: { files: 4, changed: 1, failed: 1, rewritten: 1, skipped: 1 },
  });
  expect(JSON.parse(folder.run('then-to-await a.js --format json').stdout).files[0]).not.toHaveProperty('diff');
});

test('github escapes paths, and names them from the top of the repository', () => {
  const folder = project({ 'web/a:b,c%\n::error d.js': chained() }).commit();
  expect(folder.run('then-to-await . --check --format github', { cwd: 'web' }).stdout).toBe(
    "::warning file=web/a%3Ab%2Cc%25%0A%3A%3Aerror d.js,line=2,col=10,title=awaitshift then-to-await::This promise chain can be written with async/await. To apply it, run in web/: npx awaitshift then-to-await 'a:b,c%25%0A::error d.js'\n" +
      'awaitshift: Would rewrite 1 site in 1 of 1 file.\n',
  );
});

test('the default report keeps a file name on one line, free of escape sequences', () => {
  expect(project({ 'a\n\x1b[2J.js': chained() }).run('then-to-await . --check').stdout).toBe('a\\x0a\\x1b[2J.js\n');
});

test('markdown keeps paths and code as text', () => {
  const folder = project({ '<b>@team.js': `// \`\`\`\`\n${chained()}`, '`*x*`.js': SKIPPED });
  const { stdout } = folder.run('then-to-await . --dry-run --format markdown');
  expect(stdout).toContain('<summary><code>&lt;b&gt;@team.js</code> (1 site)</summary>\n\n`````diff\n');
  expect(stdout).toContain('- <code>&#96;&#42;x&#42;&#96;.js&#58;3&#58;10</code> `plain-return`');
});

test('markdown fits in a comment, and says what it left out', () => {
  const big = Array.from(
    { length: 100 },
    (_, index) => chained(`load${index}`) + SKIPPED.replace('peek', `peek${index}`),
  ).join('');
  const { stdout } = project(Object.fromEntries(['a', 'b', 'c', 'd', 'e'].map((name) => [`${name}.js`, big]))).run(
    'then-to-await . --dry-run --format markdown',
  );
  expect(stdout.length).toBeLessThan(65_536);
  expect(stdout).toContain('<code>a.js</code>');
  expect(stdout).toMatch(/Left out to fit in a comment: \d+ skipped sites, \d diffs\./);
});

test.each(['github', 'markdown'])("the command in %s's advice makes the change that was checked", (format) => {
  const name = "-it's $(touch made).js";
  const folder = project({ [name]: chained('old') }).commit();
  folder.write({ [name]: chained('old') + SKIPPED });
  const { stdout } = folder.run(`then-to-await . --since main --allow plain-return --check --format ${format}`);
  execSync(`node "${BIN}" ${/npx awaitshift (.*)/.exec(stdout)[1]}`, { cwd: folder.root, stdio: 'pipe' });
  expect(folder.read(name)).toBe(chained('old') + awaiting('peek').replace('() {', '(id) {\n  if (!id) return null;'));
  expect(folder.list()).toEqual([name, '.git']);
});

test("a file name is not taken for a runner's command", () => {
  expect(project({ '##[error]a.js': chained() }).run('then-to-await . --check').stdout).toBe('##\\[error]a.js\n');
});
