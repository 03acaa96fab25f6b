// Fixes that another tool applies are right in any combination that it may choose.
import { ESLint } from 'eslint';
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import plugin from '../dist/eslint/index.js';
import { project } from './support/project.js';

const GET = 'const get = async name => name;\n';
const AWAITS = `${GET}await get('a').then(item => console.log(1, item));\nawait get('b').then(item => console.log(2, item));\nconsole.log('end');\n`;
const FLOATING = `${GET}${['a', 'b', 'c'].map((name) => `get('${name}')\n  .then(item => console.log(item))\n  .catch(console.error);\n`).join('')}console.log('end');\n`;
const TRIES = `${GET}${['a', 'b'].map((name) => `try {\n  console.log(await get('${name}'));\n} catch (error) {\n  console.log(error);\n}\n`).join('')}`;
const LEANING = `${GET}function ping() {\n  get('a').then(item => console.log(item));\n}\n\nfunction start() {\n  ping();\n}\nstart();\n`;

function outputOf(code) {
  const { stdout, stderr } = spawnSync(process.execPath, ['--input-type=module'], { input: code, encoding: 'utf8' });
  return stdout + stderr;
}

/** Each set of `fixes` of which no two overlap, the last fix first. */
const combinationsOf = (fixes) =>
  fixes
    .toSorted((a, b) => b.start - a.start)
    .reduce(
      (sets, fix) => sets.flatMap((set) => (set.some(({ start }) => start < fix.end) ? [set] : [set, [...set, fix]])),
      [[]],
    );

const READERS = {
  rdjson: ({ diagnostics }) =>
    diagnostics
      .flatMap(({ suggestions }) => suggestions)
      .map(({ range, text }) => [range.start.line, range.start.column, range.end.line, range.end.column, text]),
  sarif: ({ runs }) =>
    runs[0].results
      .flatMap(({ fixes = [] }) => fixes.map(({ artifactChanges }) => artifactChanges[0].replacements[0]))
      .map(({ deletedRegion: at, insertedContent }) => [
        at.startLine,
        at.startColumn,
        at.endLine,
        at.endColumn,
        insertedContent.text,
      ]),
};

test.each([
  ['rdjson', 'then-to-await', AWAITS, 2],
  ['sarif', 'then-to-await', AWAITS, 2],
  ['rdjson', 'then-to-await --extract', FLOATING, 3],
  ['sarif', 'try-to-tuple', TRIES, 2],
  ['rdjson', 'then-to-await,add-missing-catch', LEANING, 1],
  ['sarif', 'then-to-await,add-missing-catch', LEANING, 1],
])('every combination of the %s suggestions of %s runs as before', (format, words, code, count) => {
  const { stdout } = project({ 'package.json': '{"private":true}', 'a.mjs': code }).run(
    `${words} a.mjs --check --format ${format}`,
  );
  const offset = (line, column) =>
    code
      .split('\n')
      .slice(0, line - 1)
      .reduce((sum, text) => sum + text.length + 1, column - 1);
  const fixes = READERS[format](JSON.parse(stdout)).map(([a, b, c, d, text]) => ({
    start: offset(a, b),
    end: offset(c, d),
    text,
  }));
  expect(fixes).toHaveLength(count);
  const expected = outputOf(code);
  for (const set of combinationsOf(fixes)) {
    const fixed = set.reduce((text, fix) => text.slice(0, fix.start) + fix.text + text.slice(fix.end), code);
    expect(outputOf(fixed), fixed).toBe(expected);
  }
});

test('rdjson names a file in a way that is right from any folder', () => {
  const folder = project({ 'web/a.mjs': AWAITS }).commit();
  const { diagnostics } = JSON.parse(folder.run('then-to-await . --check --format rdjson', { cwd: 'web' }).stdout);
  expect(diagnostics[0].location.path).toBe(path.join(folder.root, 'web', 'a.mjs'));
});

describe('eslint --fix', () => {
  async function fixed(code, rules, files = {}) {
    const folder = project({ 'package.json': '{"private":true}', 'a.mjs': code, ...files });
    const overrideConfig = {
      plugins: { awaitshift: plugin },
      rules: Object.fromEntries(
        Object.entries(rules).map(([name, options]) => [`awaitshift/${name}`, ['error', options]]),
      ),
    };
    const [{ output = code, messages }] = await new ESLint({
      cwd: folder.root,
      fix: true,
      overrideConfigFile: true,
      overrideConfig,
    }).lintFiles('a.mjs');
    expect(messages).toEqual([]);
    return output;
  }

  const HOISTED =
    "try {\n  const item = await get('c');\n  console.log(item);\n} catch (error) {\n  console.log(error);\n}\n";

  test.each([
    ['two chains that would declare one name', AWAITS, { 'then-to-await': {} }],
    ['chains that would become functions of one name', FLOATING, { 'then-to-await': { extract: true } }],
    ['sites that share a new helper', TRIES, { 'try-to-tuple': {} }],
    ['two rules at the top level', AWAITS + HOISTED, { 'then-to-await': {}, 'try-to-tuple': {} }],
    [
      'two rules in one function',
      `async function main() {\n${AWAITS}${HOISTED}}\nmain();\n`,
      { 'then-to-await': {}, 'try-to-tuple': {} },
    ],
  ])('mends %s', async (_, code, rules) => {
    const output = await fixed(code, rules);
    expect([output === code, outputOf(output)], output).toEqual([false, outputOf(code)]);
  });

  const KEPT = 'await get(2).then(other => show(other));';

  test.each([
    `// eslint-disable-next-line awaitshift/then-to-await -- on purpose\n  ${KEPT}`,
    `${KEPT} // eslint-disable-line`,
    `/* eslint-disable awaitshift/then-to-await */\n  ${KEPT}\n  /* eslint-enable awaitshift/then-to-await */`,
  ])('leaves a disabled line and its comment: %s', async (lines) => {
    const around = (first) => `export async function load() {\n  ${first}\n  ${lines}\n}\n`;
    expect(await fixed(around('await get(1).then(item => show(item));'), { 'then-to-await': {} })).toBe(
      around('const item = await get(1);\n  await show(item);'),
    );
  });

  test("finds the helper from ESLint's folder, and not the process's", async () => {
    const helper =
      'export async function tryCatch(run) { try { return [null, await run()]; } catch (error) { return [error]; } }\n';
    expect(await fixed(TRIES, { 'try-to-tuple': { helper: 'try.mjs' } }, { 'try.mjs': helper })).toContain(
      "from './try.mjs'",
    );
  });
});
