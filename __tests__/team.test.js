// The configuration, suggestions, other people's transforms, Prettier and the interactive mode.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import Ajv from 'ajv';
import { describe, expect, test } from 'vitest';
import { CONFIG_KINDS, OVERRIDE_KINDS } from '../dist/driver/config/file.js';
import { ALLOWABLE_REASONS } from '../dist/engine/reasons.js';
import { TRANSFORM_NAMES } from '../dist/transforms/catalogue.js';
import { awaiting, BIN, chained, project, ROOT, SKIPPED } from './support/project.js';
import { RDJSON } from './support/rdjson.js';
import { typeErrors } from './support/typescript.js';

const NAME = 'awaitshift.config.json';

describe('the configuration', () => {
  const stored = {
    transforms: ['then-to-await'],
    paths: ['src'],
    ignore: ['/src/old'],
    overrides: [{ files: ['src/lax'], allow: ['plain-return'] }],
  };
  const files = {
    'src/a.js': chained(),
    'src/b.js': SKIPPED,
    'src/lax/c.js': SKIPPED,
    'src/old/d.js': chained(),
    'e.js': chained(),
  };

  test.each([
    [NAME, `// ours\n${JSON.stringify(stored)}`],
    ['package.json', JSON.stringify({ awaitshift: stored })],
  ])('in %s holds from any folder', (name, text) => {
    const folder = project({ ...files, [name]: text });
    expect(folder.run([], { cwd: 'src/lax' }).status).toBe(0);
    expect(folder.converted(Object.keys(files))).toEqual(['src/a.js', 'src/lax/c.js']);
  });

  test('gives way to flags, and never takes a named file for a transform', () => {
    const folder = project({ ...files, [NAME]: JSON.stringify(stored) });
    folder.run([folder.at('e.js'), 'src/lax', '--allow', 'sync-throw']);
    expect(folder.converted(Object.keys(files))).toEqual(['e.js']);
  });

  test.each([
    ['{ "extrakt": true }', 'Did you mean extract?'],
    ['{ "verify": "rm -rf ." }', '"verify" cannot be stored'],
    ['{ "prettier": true }', '"prettier" cannot be stored'],
    ['{ "transforms": ["./run.js"] }', "a transform's path cannot be stored"],
    ['{ "allow": "sync-throw" }', '"allow" must be a list of strings'],
    ['{ "overrides": [{ "unsafe": true }] }', 'each override needs "files"'],
    ['{\n"paths" }', 'line 2 is not valid JSON'],
  ])('%s is refused', (text, message) => {
    const { status, stderr } = project({ [NAME]: text, 'a.js': chained() }).run('then-to-await .');
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
    expect(stderr).toContain(NAME);
  });

  test('has a schema with the same keys and words', () => {
    const schema = JSON.parse(fs.readFileSync(path.join(ROOT, 'schema.json'), 'utf8'));
    const { properties } = schema;
    expect(Object.keys(properties).sort()).toEqual(Object.keys(CONFIG_KINDS).sort());
    expect(Object.keys(properties.overrides.items.properties).sort()).toEqual(Object.keys(OVERRIDE_KINDS).sort());
    expect([properties.transforms.items.enum, schema.definitions.allow.items.enum]).toEqual([
      TRANSFORM_NAMES,
      ALLOWABLE_REASONS,
    ]);
    expect([stored, { verify: 'x' }].map((one) => new Ajv().validate(schema, one))).toEqual([true, false]);
  });
});

describe('suggestions', () => {
  const text = `/* é🙂 */ ${chained('first')}${chained('second')}`;
  const report = (format, files = { 'a b.js': text }, transform = 'then-to-await') =>
    JSON.parse(project(files).run([transform, '.', '--check', '--format', format]).stdout);

  test('rdjson counts bytes, and has one suggestion for each function', () => {
    const { diagnostics } = report('rdjson');
    expect(diagnostics.map(({ suggestions: [{ range }] }) => range.start)).toEqual([
      { line: 1, column: 14 },
      { line: 4, column: 1 },
    ]);
    expect(diagnostics[1].suggestions[0].text).toBe(awaiting('second').slice(0, -';\n}\n'.length));
  });

  test("rdjson fits reviewdog's format, for a suggestion, a skip and a failure", () => {
    const folder = project({ 'a.js': text, 'b.js': SKIPPED, 'c.js': 'a.then(' });
    const result = JSON.parse(folder.run('then-to-await . --check --show-skipped --format rdjson').stdout);
    expect(result.diagnostics.map(({ severity }) => severity)).toEqual(['WARNING', 'WARNING', 'INFO', 'ERROR']);
    const misspelt = { diagnostics: [{ ...result.diagnostics[0], severity: 'NOTE' }] };
    expect([result, misspelt].map((one) => new Ajv().validate(RDJSON, one))).toEqual([true, false]);
  });

  test('rdjson suggests nothing that needs an edit elsewhere', () => {
    const code = 'async function a() {\n  try {\n    await b();\n  } catch {\n    c();\n  }\n}\n\nd();\n';
    const [{ message, suggestions }] = report('rdjson', { 'a.js': code }, 'try-to-tuple').diagnostics;
    expect([suggestions, message]).toEqual([[], expect.stringContaining('npx awaitshift try-to-tuple a.js')]);
  });

  test("SARIF counts UTF-16 units, and fits the standard's types", () => {
    const log = report('sarif');
    const [{ artifactLocation, replacements }] = log.runs[0].results[0].fixes[0].artifactChanges;
    expect([artifactLocation.uri, replacements[0].deletedRegion.startColumn]).toEqual(['a%20b.js', 11]);
    const types = fs.readFileSync(path.join(ROOT, 'node_modules/@types/sarif/index.d.ts'), 'utf8');
    const errors = (value) => typeErrors({ 'log.ts': `${types}\nexport const log: Log = ${JSON.stringify(value)};` });
    // The declarations alone have errors outside a .d.ts file.
    const before = errors({ version: '2.1.0', runs: [] }).length;
    expect([log, { ...log, runs: [{ results: [] }] }].map((one) => errors(one).length - before)).toEqual([0, 1]);
  });
});

describe("anyone's jscodeshift module", () => {
  const rename = `import type { API } from 'jscodeshift';
export default async function (file: { path: string; source: string }, { jscodeshift: j }: API, options: { to: string }) {
  if (file.path.includes('bad')) throw new Error('no luck');
  return j(file.source).find(j.Identifier, { name: 'fetchPage' }).forEach(({ node }) => { node.name = options.to; }).toSource();
}`;

  test('runs beside ours, with its own options, and fails only the file that it throws on', () => {
    const folder = project({ 'rename.ts': rename, 'src/a.js': chained(), 'src/bad.js': chained() });
    const { status, stderr } = folder.run('./rename.ts,then-to-await src -- --to getPage');
    expect([status, stderr]).toEqual([2, expect.stringContaining('src/bad.js: ./rename.ts failed on it: no luck')]);
    expect([folder.read('src/a.js'), folder.read('src/bad.js')]).toEqual([
      awaiting().replace('fetchPage', 'getPage'),
      chained(),
    ]);
  });

  test("sees the nodes of jscodeshift's default parser, and still gets Flow files", () => {
    const folder = project({
      'count.js':
        'module.exports = ({ source }, { j }) => `${source}// ${j(source).find(j.VariableDeclarator).get("init").value.type}`;',
      'src/a.js': "const a = 'a';\n",
      'src/b.js': "const b: string = 'b';\n",
    });
    expect(folder.run('./count.js src').status).toBe(0);
    expect([folder.read('src/a.js'), folder.read('src/b.js')]).toEqual([
      "const a = 'a';\n// Literal",
      "const b: string = 'b';\n// StringLiteral",
    ]);
  });

  test('is refused before any work if it exports no function', () => {
    const { status, stderr } = project({ 'none.js': 'exports.a = 1;', 'a.js': chained() }).run('./none.js a.js');
    expect([status, stderr]).toEqual([2, expect.stringContaining('must export a function')]);
  });
});

describe('--prettier', () => {
  const clean =
    'function load() {\n  return get().then((page) =>\n    page ? show(theFirstLongArgument, theSecondLongArgument, third) : null,\n  );\n}\n';

  test('formats only what was clean', () => {
    const folder = project({
      'a.js': clean.replace('null', 'no'),
      'b.js': `const  a = 1;\n${chained()}`,
      '.prettierrc': '{ "printWidth": 74 }',
    });
    fs.symlinkSync(path.join(ROOT, 'node_modules'), folder.at('node_modules'));
    expect(folder.run('then-to-await . --check').stderr).toContain('Pass --prettier');
    folder.run('then-to-await . --prettier');
    expect(folder.read('a.js')).toContain('  return page\n    ? show(');
    expect(folder.read('b.js')).toBe(`const  a = 1;\n${awaiting()}`);
  });

  test('says that Prettier is missing before it writes', () => {
    const folder = project({ 'a.js': clean });
    expect([folder.run('then-to-await . --prettier').stderr, folder.read('a.js')]).toEqual([
      expect.stringContaining('needs Prettier'),
      clean,
    ]);
  });
});

describe('--interactive', () => {
  /** `script` gives the command a pseudo-terminal. */
  async function answer(folder, args, answers) {
    const command = [process.execPath, BIN, 'then-to-await', '.', '-i', ...args];
    const child = spawn(
      'script',
      process.platform === 'darwin'
        ? ['-q', '/dev/null', ...command]
        : ['-qec', command.map((word) => `'${word}'`).join(' '), '/dev/null'],
      { cwd: folder.root },
    );
    let [shown, given] = ['', 0];
    child.stdout.on('data', (chunk) => {
      shown += chunk;
      if (shown.split('[q]uit').length - 1 > given) child.stdin.write(`${answers[given++]}\n`);
    });
    await once(child, 'exit');
    return shown;
  }

  test('writes what was accepted, also on q, and shows each risk', async () => {
    const folder = project({
      'a.js': chained('a') + chained('b'),
      'b.js': SKIPPED + chained('c'),
      'c.js': chained('d'),
    });
    const shown = await answer(folder, ['--unsafe'], ['n', 'y', 'a', 'q']);
    expect(folder.read('a.js')).toBe(chained('a') + awaiting('b'));
    expect([folder.read('b.js').includes('.then'), folder.read('c.js')]).toEqual([false, chained('d')]);
    expect(shown).toContain('Risk at line 3 (plain-return)');
  });

  test('needs a terminal', () => {
    expect(project({ 'a.js': chained() }).run('then-to-await . -i').stderr).toContain('needs a terminal');
  });
});

test('--check gives lines beside the list of files, a syntax error gets a frame, and other files can be passed over', () => {
  const { stdout, stderr } = project({ 'a.js': chained(), 'b.js': 'a.then(;\n', 'c.md': '' }).run(
    'then-to-await a.js b.js c.md --check --ignore-unknown',
  );
  expect(stdout).toBe('a.js\n');
  expect(stderr).toContain('  a.js:2:10 then-to-await\n');
  expect(stderr).toContain('  1 | a.then(;\n    |        ^\n');
  expect(stderr).not.toContain('c.md');
});
