// Our transforms under jscodeshift's own runner.
import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { project } from './support/project.js';

const { resolve } = createRequire(import.meta.url);

function underBoth(transform, files, name, ...flags) {
  const [ours, theirs] = [project(files), project(files)];
  ours.run([transform, name]);
  const runner = [resolve('jscodeshift/bin/jscodeshift.js'), '-t', resolve(`awaitshift/transforms/${transform}`), name];
  const output = execFileSync(process.execPath, [...runner, ...flags], { cwd: theirs.root, encoding: 'utf8' });
  expect(theirs.read(name)).toBe(ours.read(name));
  return { code: theirs.read(name), output };
}

test('reads the callers in other files, and the configuration', () => {
  const { code, output } = underBoth(
    'then-to-await',
    {
      'awaitshift.config.json': '{ "allow": ["plain-return"] }',
      'a.js':
        'exports.pair = () => get().then(a => [a, 1]);\nexports.one = id => {\n  if (!id) return null;\n  return get().then(a => use(a));\n};\n',
      'b.js': "require('./a').pair().spread(show);\n",
    },
    'a.js',
  );
  expect(code).toMatch(/pair = \(\) => get[^]*one = async/);
  expect(output).toContain('b.js:1 uses .spread');
});

test('asks the type checker', () => {
  const { code } = underBoth(
    'then-to-await',
    {
      'tsconfig.json': '{ "compilerOptions": { "strict": true, "target": "es2022", "types": [] } }',
      'show.ts': 'export const show = () => 1;\n',
      'a.ts':
        "import { show } from './show';\ndeclare const tools: { show: typeof show };\nexport const a = (n: Promise<number>) => n.then(value => tools.show() + value).then(show);\n",
    },
    'a.ts',
    '--no-babel',
  );
  expect(code).toContain('return show();');
});
