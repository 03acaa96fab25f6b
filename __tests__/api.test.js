import { expect, test, vi } from 'vitest';
import { Draft } from '../dist/engine/draft.js';
import { settingsFrom } from '../dist/engine/options.js';
import { Rewrite } from '../dist/engine/edits/rewrite.js';
import { OptionError, SourceError, transformSource } from '../dist/index.js';
import tryToTuple from '../dist/transforms/try-to-tuple/module.js';
import { awaiting, chained, SKIPPED } from './support/project.js';

const convert = (code, options) => transformSource(code, { transforms: ['then-to-await'], ...options });
const places = ({ sites }) =>
  sites.map(({ transform, line, column, status }) => `${transform} ${line}:${column} ${status}`);

test('gives the code and each site', () => {
  expect(convert(chained() + SKIPPED)).toEqual({
    code: awaiting() + SKIPPED,
    sites: [
      { transform: 'then-to-await', line: 2, column: 10, status: 'rewritten' },
      {
        transform: 'then-to-await',
        line: 6,
        column: 10,
        status: 'skipped',
        reason: 'plain-return',
        message: 'the function sometimes returns a non-promise',
      },
    ],
  });
});

test('positions stay those of the original through nested sites and several transforms', () => {
  const code = [
    'function first() {',
    '  return a().then(x => {',
    '    return b(x).then(y => c(y));',
    '  });',
    '}',
    'async function second() {',
    '  try { await d(); } catch (error) { console.error(error); }',
    '}',
  ].join('\n');
  expect(places(convert(code, { transforms: ['then-to-await', 'try-to-tuple'] }))).toEqual([
    'then-to-await 2:10 rewritten',
    'then-to-await 3:12 rewritten',
    'try-to-tuple 7:3 rewritten',
  ]);
});

test("positions in a component are the whole file's", () => {
  expect(
    places(convert(`<template>\n  <p/>\n</template>\n<script>\n${chained()}</script>\n`, { path: 'A.vue' })),
  ).toEqual(['then-to-await 6:10 rewritten']);
  expect(() => convert('<p/>\n<script>\nlet = ;\n</script>', { path: 'A.svelte' })).toThrow(
    expect.objectContaining({ line: 3 }),
  );
});

test('lines picks the sites that touch them', () => {
  expect(convert(chained('a') + chained('b'), { lines: [[5, 5]] }).code).toBe(chained('a') + awaiting('b'));
});

test.each([
  [
    'a.ts',
    "import data from './a.json' with { type: 'json' };\n@sealed export class A { accessor b = <number>c satisfies number; }\n",
  ],
  ['a.ts', 'export @sealed class A {}\n'],
  ['a.tsx', 'const first = <T,>(list: T[]) => <b>{list[0]}</b>;\n'],
  ['a.js', '// @flow\nopaque type Id = string;\nconst a = (b: ?Id);\n'],
  ['a.mjs', 'await using file = await open();\n'],
  ['a.cjs', 'with (Math) { sin(017); }\nif (done) return;\n'],
])('parses %s: %s', (path, start) => {
  expect(convert(start + chained(), { path }).code).toBe(start + awaiting());
});

test.each(['// awaitshift-ignore-file\n\n', '/* awaitshift-ignore: it is clearer so */\n'])(
  '%j keeps a site',
  (comment) => {
    expect(convert(comment + chained())).toMatchObject({ code: comment + chained(), sites: [{ reason: 'ignored' }] });
  },
);

test('an ignore comment covers only what is below it', () => {
  expect(convert(`// awaitshift-ignore\n${chained('a')}${chained('b')}`).code).toBe(
    `// awaitshift-ignore\n${chained('a')}${awaiting('b')}`,
  );
});

test('bad input and bad options throw errors of their own', () => {
  expect(() => convert('a.then(\n  b c)')).toThrow(SourceError);
  expect(() => convert('a.then(\n  b c)')).toThrow(expect.objectContaining({ line: 2, column: 5 }));
  expect(() => convert('', { transforms: ['then-to-wait'] })).toThrow(/Did you mean then-to-await/);
  expect(() => convert('', { allow: ['types'] })).toThrow(OptionError);
  expect(() => convert('', { transforms: ['add-missing-catch'], handler: 'a; b' })).toThrow(OptionError);
});

test.each([
  ['no options', () => transformSource('a'), /as an object/],
  ['a buffer', () => convert(Buffer.from('a')), /must be a string/],
  ['an option of the wrong type', () => convert('', { path: 1 }), /path option must be a string/],
])('%s is an OptionError', (_, call, message) => {
  expect(call).toThrow(OptionError);
  expect(call).toThrow(message);
});

test('a jscodeshift module reports what its runner cannot do', () => {
  const source = 'try { a(); } catch { b(); }\n';
  const report = vi.fn();
  expect(tryToTuple({ path: 'a.js', source: `// caf\ufffd\n${source}` }, { report })).toBe(`// caf\ufffd\n${source}`);
  expect(tryToTuple({ path: 'a.js', source }, { report }, { helper: 'try.js' })).toContain("require('./try.js')");
  expect(report.mock.calls).toEqual([
    [expect.stringContaining('may not be UTF-8')],
    [expect.stringContaining('imports try.js')],
  ]);
});

test.each([
  ['does not parse', 'const ('],
  ['doubles a comment', '/* note */ 0'],
  ['uses an undeclared name', 'missing'],
])('the guard drops only the rewrite that %s', (_, damage) => {
  const transform = {
    name: 'renumber',
    candidates:
      () =>
      ({ node }) =>
        node.type === 'NumericLiteral' && node.value > 0,
    plan({ node }, context) {
      const rewrite = new Rewrite(context, node);
      rewrite.replace(node, node.value === 2 ? damage : '0');
      return rewrite;
    },
  };
  const draft = new Draft('/* note */ [1, 2, 3];', settingsFrom({}));
  draft.apply(transform);
  const { code, sites } = draft.transformed.result;
  expect(code).toBe('/* note */ [0, 2, 0];');
  expect(sites.map(({ reason }) => reason)).toEqual([undefined, 'guard-failed', undefined]);
});

test('an unknown option is a warning, and the text is still converted', () => {
  expect(convert('const load = () => get().then(user => show(user));', { alow: [] })).toMatchObject({
    code: expect.stringContaining('await get()'),
    warnings: ['Unknown option "alow". Did you mean allow?'],
  });
});
