// Each __testfixtures__/<transform>/<case>.input.<ext> must become its .output.<ext>, byte for byte.
// <case>.json, if there is one, gives the options and the sites that are skipped.
import fs from 'node:fs';
import { applyTransform } from 'jscodeshift/dist/testUtils.js';
import { createRequire } from 'node:module';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import * as library from '../dist/index.js';
import { findDifference, isSameButLogged, isSameOrWrapped } from './support/behaviour.js';
import { project, ROOT } from './support/project.js';
import { typeErrors } from './support/typescript.js';
import { fitsStack, transformSource } from './support/worker.mjs';

const FOLDER = path.join(ROOT, '__testfixtures__');
const read = (name) => fs.readFileSync(path.join(FOLDER, name), 'utf8');

const fixtures = fs
  .readdirSync(FOLDER, { recursive: true })
  .filter((name) => name.includes('.input.'))
  .map((name) => {
    const settings = name.replace(/input\.\w+$/, 'json');
    const { options, skipped = [] } = fs.existsSync(path.join(FOLDER, settings)) ? JSON.parse(read(settings)) : {};
    const transform = path.dirname(name);
    return {
      name,
      transform,
      skipped,
      input: read(name),
      output: read(name.replace('.input.', '.output.')),
      options: { transforms: [transform], path: path.basename(name), ...options },
    };
  });

describe.each(fixtures)('$name', ({ transform, input, output, options, skipped }) => {
  test('gives its output and its skips', () => {
    const { code, sites } = transformSource(input, options);
    expect(code).toBe(output);
    expect(sites.filter(({ status }) => status === 'skipped').map(({ line, reason }) => `${line} ${reason}`)).toEqual(
      skipped,
    );
  });

  test('gives the same from the library, which parses with Babel', () => {
    expect(fitsStack(input)).toBe(true);
    expect(library.transformSource(input, options)).toEqual(transformSource(input, options));
  });

  test("gives the same through jscodeshift's test helper", () => {
    const { path: name, transforms, ...own } = options;
    const module = createRequire(import.meta.url)(`awaitshift/transforms/${transforms[0]}`);
    expect(applyTransform(module, own, { path: name, source: input })).toBe(output.trim());
  });

  test('is finished after one run', () => {
    expect(transformSource(output, options).code).toBe(output);
  });

  test('gives the same with CRLF and a byte-order mark', () => {
    const asWindows = (code) => `\ufeff${code.replaceAll('\n', '\r\n')}`;
    expect(transformSource(asWindows(input), options).code).toBe(asWindows(output));
  });

  if (/\b(function|const) main\b/.test(input)) {
    test('behaves as before', async () => {
      expect(
        await findDifference(input, output, transform === 'add-missing-catch' ? isSameButLogged : undefined),
      ).toBeUndefined();
    });
  }
});

test.each([...new Set(fixtures.map(({ transform }) => transform))])(
  'the command gives the outputs of %s',
  (transform) => {
    const plain = fixtures.filter(
      (fixture) => fixture.transform === transform && Object.keys(fixture.options).length === 2,
    );
    // Each is a published package of its own, since a lone text has callers out of sight too.
    const folder = project(
      Object.fromEntries(
        plain.flatMap(({ name, input }) => [
          [`${name}/package.json`, '{"main":"index.js"}'],
          [`${name}/index${path.extname(name)}`, input],
        ]),
      ),
    );
    expect(folder.run([transform, '.']).status).toBe(0);
    expect(plain.map(({ name }) => folder.read(`${name}/index${path.extname(name)}`))).toEqual(
      plain.map(({ output }) => output),
    );
  },
);

test('the TypeScript fixtures pass tsc --strict before and after', () => {
  const typed = fixtures.filter(({ name }) => name.endsWith('types.input.ts'));
  expect(typed.length).toBeGreaterThan(3);
  expect(
    typeErrors(
      Object.fromEntries(
        typed.flatMap(({ name, input, output }) => [
          [name, input],
          [name.replace('input', 'output'), output],
        ]),
      ),
    ),
  ).toEqual([]);
});

test('the comparison of behaviour notices a catch that reaches further', async () => {
  const difference = await findDifference(
    "const main = () => op('a').then(a => risky('b', a), () => 'failed');",
    "const main = () => op('a').then(a => risky('b', a)).catch(() => 'failed');",
  );
  expect(difference.answers).toEqual([false, true]);
});

test('a wrapped falsy rejection excuses no other difference', async () => {
  const original = "const main = () => { fx('failed', 0); fx('next'); };";
  const wrapped = (last) =>
    `const main = () => { fx('failed', new Error('Failed with a falsy value', { cause: 0 })); fx('${last}'); };`;
  expect(await findDifference(original, wrapped('next'), isSameOrWrapped)).toBeUndefined();
  expect(await findDifference(original, wrapped('other'), isSameOrWrapped)).toBeDefined();
});

test('a long loop does not overflow the stack, and one whose turns seldom wait is skipped', async () => {
  const convert = (turn) =>
    transformSource(`async function count() { await 0; let n = 0; while (n < 1e5) { ${turn} } return n; }`, {
      transforms: ['await-to-then'],
    });
  const { code } = convert('n++; await 0;');
  expect([code.includes('await'), await new Function(`return ${code}`)()()]).toEqual([false, 1e5]);
  expect(convert('if (++n % 50000 === 0) await 0;').sites[0].reason).toBe('complex-flow');
});
