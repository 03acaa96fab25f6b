// What manifests and configurations say is read as their own tools read it. What cannot be read never makes a site look safe.
import { expect, test } from 'vitest';
import { project } from './support/project.js';

const MAKER =
  "export function load(id) {\n  if (!id) throw new Error('no id');\n  return get(id).then(user => show(user));\n}\n";
const CALLER = "import { load } from './index.js';\nawait load(1);\n";
const catching = (specifier) =>
  `import { load } from '${specifier}';\ntry { load(); } catch (error) { report(error); }\n`;

function verdict(files, words = 'then-to-await parts/store') {
  const { stdout, stderr } = project(files).run(`${words} --check --format json`);
  const [site] = JSON.parse(stdout).files.flatMap(({ sites }) => sites);
  return { seen: site.evidence ?? site.reason ?? site.status, warnings: stderr.match(/^warning: .*/gm) ?? [] };
}

const PARTS = {
  'parts/store/package.json': '{"name":"store","private":true}',
  'parts/store/index.js': MAKER,
  'parts/store/main.js': CALLER,
  'parts/shop/package.json': '{"name":"shop","private":true}',
  'parts/shop/index.js': catching('store'),
};

test.each([
  ['nx.json', '{}'],
  ['lerna.json', '{}'],
  ['pnpm-workspace.yaml', "packages: [\n  '{parts,tools}/*'\n]\n"],
  ['package.json', '{"workspaces":{"packages":["{parts,tools}/*"]}}'],
])('%s makes a workspace', (name, text) => {
  expect(verdict({ ...PARTS, [name]: text })).toEqual({ seen: 'parts/shop/index.js:2', warnings: [] });
});

test('a package that is in no workspace is a project of its own', () => {
  expect(verdict({ ...PARTS, 'package.json': '{}' })).toEqual({ seen: 'rewritten', warnings: [] });
});

test.each(['{"workspaces":["parts/*"],}', '[]', ''])(
  'a root manifest that reads %j may be that of a workspace',
  (text) => {
    expect(verdict({ ...PARTS, 'package.json': text })).toEqual({
      seen: 'parts/shop/index.js:2',
      warnings: [expect.stringContaining('package.json: cannot be read')],
    });
  },
);

const PATHS = '"compilerOptions":{"paths":{"~/*":["./parts/*"]}}';

test.each([
  ['in UTF-16', { 'tsconfig.json': Buffer.from(`\ufeff{${PATHS}}`, 'utf16le') }, 0],
  ['in a base', { 'tsconfig.json': '{"extends":["./base"]}', 'base.json': `{${PATHS}}` }, 0],
  ['beside a missing base', { 'tsconfig.json': `{"extends":"not-installed",${PATHS}}` }, 1],
  ['behind a reference', { 'tsconfig.json': '{"references":[{"path":"./app.json"}]}', 'app.json': `{${PATHS}}` }, 0],
  ['in a file that does not parse', { 'tsconfig.json': `{${PATHS}` }, 1],
])('an alias %s still leads to its caller', (_, configs, warnings) => {
  const found = verdict({
    'package.json': '{"private":true}',
    'parts/store/index.js': MAKER,
    'shop.js': catching('~/store'),
    ...configs,
  });
  expect([found.seen === 'rewritten', found.warnings.length]).toEqual([false, warnings]);
});

test('a package with an index.js and no main is published', () => {
  const seen = (manifest) =>
    verdict({ 'package.json': manifest, 'index.js': MAKER, 'main.js': CALLER }, 'then-to-await .').seen;
  expect([seen('{"name":"store"}'), seen('{"name":"store","private":true}')]).toEqual(['sync-throw', 'rewritten']);
});

test.each([
  ['<5', undefined, 'sync-throw'],
  ['5 || 4', undefined, 'sync-throw'],
  ['latest', undefined, 'sync-throw'],
  ['^5.1.0', undefined, 'rewritten'],
  ['*', '5.0.0', 'rewritten'],
  ['^5.0.0', '4.21.0', 'sync-throw'],
])(
  'with the range %s and the installed version %s of Express, a route that may throw is %s',
  (express, version, expected) => {
    const files = {
      'package.json': JSON.stringify({ private: true, dependencies: { express } }),
      ...(version && { 'node_modules/express/package.json': JSON.stringify({ version }) }),
      'a.js':
        "require('express')().get('/', (req, res) => {\n  const { id } = req.body.user;\n  return get(id).then(user => res.send(user));\n});\n",
    };
    expect(verdict(files, 'then-to-await .').seen.replace(/^a\.js:\d+$/, 'sync-throw')).toBe(expected);
  },
);

test.each([
  [
    'Node is told to run it',
    { scripts: { start: 'NODE_ENV=test node --no-warnings a.js' }, devDependencies: { esbuild: '*' } },
    'rewritten',
  ],
  ['nothing else could run it', {}, 'rewritten'],
  ['a bundler may build it', { devDependencies: { esbuild: '*' } }, 'runs-concurrently'],
  ['Electron may start it', { devDependencies: { electron: '*' } }, 'runs-concurrently'],
])('a last chain of a module, where %s', (_, manifest, expected) => {
  const files = {
    'package.json': JSON.stringify({ private: true, type: 'module', ...manifest }),
    'a.js': "import { readFile } from 'node:fs/promises';\nreadFile('a').then(text => console.log(text));\n",
  };
  expect(verdict(files, 'then-to-await .').seen).toBe(expected);
});

const typed = (version, code, compilerOptions) => ({
  'package.json': JSON.stringify({ private: true, devDependencies: { typescript: version } }),
  'tsconfig.json': JSON.stringify({ compilerOptions: { target: 'es2022', types: [], ...compilerOptions } }),
  'a.ts': code,
});

test('before TypeScript 5.4, a narrowed let does not move into a callback', () => {
  const code = `declare function send(text: string): Promise<void>;
export async function greet(name: string | undefined) {
  name ??= 'you';
  try {
    await send(name);
  } catch {
    return;
  }
}
`;
  const seen = (version) => verdict(typed(version, code, { strict: true }), 'try-to-tuple .').seen;
  expect([seen('~5.3.0'), seen('^5.4.0')]).toEqual(['types', 'rewritten']);
});

test('TypeScript 6 is strict unless told otherwise', () => {
  const code =
    'declare function get(): Promise<string>;\nexport const load = () => get().then(text => text.trim()).catch(error => error.message);\n';
  const isAnnotated = (...settings) =>
    project(typed(settings[0], code, settings[1]))
      .run('then-to-await . -d')
      .stdout.includes('(error: any)');
  expect([isAnnotated('^6.0.0'), isAnnotated('^6.0.0', { strict: false }), isAnnotated('^5.9.0')]).toEqual([
    true,
    false,
    false,
  ]);
});

test('checkJs counts in a configuration that another refers to', () => {
  const folder = project({
    'tsconfig.json': '{"files":[],"references":[{"path":"./web.json"}]}',
    'web.json': '{"compilerOptions":{"checkJs":true,"allowJs":true,"target":"es2022","module":"preserve","types":[]}}',
    'api.d.ts': 'export declare function ping(): Promise<void>;\n',
    'a.js': "import { ping } from './api';\nping();\n",
  });
  folder.run('add-missing-catch a.js');
  expect(folder.read('a.js')).toContain('ping().catch(');
});
