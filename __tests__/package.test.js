// The package as users get it: packed, and installed in another folder.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { awaiting, chained, project, ROOT, SKIPPED } from './support/project.js';

test('works as a command, a typed library and a jscodeshift transform', { timeout: 600_000 }, () => {
  // Packing the checkout itself would rebuild dist/ under the other tests.
  const manifest = JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json'), 'utf8'));
  const source = project({ 'package.json': JSON.stringify({ ...manifest, scripts: {} }) });
  for (const name of manifest.files) fs.cpSync(path.join(ROOT, name), source.at(name), { recursive: true });
  const user = project({
    'package.json': '{}',
    'a.js': chained(),
    'b.ts': chained() + SKIPPED,
    'use.mts': `import { transformSource, type Site } from 'awaitshift';
      import thenToAwait from 'awaitshift/transforms/then-to-await';
      const { code, sites } = transformSource(${JSON.stringify(chained())}, { transforms: ['then-to-await'] });
      export const first: Site | undefined = sites[0];
      // @ts-expect-error
      export const wrong = () => transformSource('', { transforms: ['nonsense'] });
      console.log(thenToAwait({ path: 'a.js', source: code }).trimEnd());`,
  });
  const run = (command, ...args) => execFileSync(command, args, { cwd: user.root, encoding: 'utf8', stdio: 'pipe' });
  run(
    'npm',
    'install',
    '--prefer-offline',
    '--no-audit',
    '--no-fund',
    `./${run('npm', 'pack', '--silent', source.root).trim()}`,
  );

  run('npx', '--no', 'awaitshift', 'then-to-await', 'a.js');
  expect(user.read('a.js')).toBe(awaiting());

  const transform = run('node', '-p', "require.resolve('awaitshift/transforms/then-to-await')").trim();
  run('npx', '--no', '--', 'jscodeshift', '-t', transform, '--allow=plain-return', 'b.ts');
  expect(user.read('b.ts')).toBe(
    `${awaiting()}async function peek(id) {\n  if (!id) return null;\n  const page = await fetchPage();\n  return page.title;\n}\n`,
  );

  const program = ts.createProgram([user.at('use.mts')], { strict: true, module: ts.ModuleKind.NodeNext, types: [] });
  expect(
    ts.getPreEmitDiagnostics(program).map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' ')),
  ).toEqual([]);
  program.emit();
  expect(run('node', 'use.mjs')).toBe(awaiting());
});
