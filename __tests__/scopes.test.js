// Our scopes, which are worked out on demand, must agree with those of @babel/traverse.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './support/project.js';

const load = createRequire(import.meta.url);
const traverse = load('@babel/traverse').default;
const { bindingOf, mentionsIn } = load('../dist/syntax/bindings.js');
const { ScriptContext } = load('../dist/syntax/path.js');
const { Tree } = load('../dist/syntax/tree.js');

const starts = (paths) => [...new Set(paths.map(({ node }) => node.start))].sort((a, b) => a - b).join();
const summary = ({ identifier, kind, path, scope }, writes, references) =>
  `${identifier.name}@${identifier.start} ${kind} ${path.type} in ${scope.path.type}, set ${starts(writes)}, read ${starts(references)}`;

/** The names on which the two differ, and how many have a variable. */
function compare(text, extension) {
  const tree = new Tree(text, { extension, isEmbedded: false });
  const ours = new Map(
    mentionsIn(new ScriptContext(tree, undefined).program)
      .all()
      .map((mention) => [mention.node, bindingOf(mention)]),
  );
  const [differences, seen] = [[], new Set()];
  traverse(tree.file, {
    ReferencedIdentifier({ node, scope }) {
      if (!ours.has(node)) return;
      const [theirs, own] = [scope.getBinding(node.name), ours.get(node)];
      if (own && seen.has(own) && own.identifier === theirs?.identifier) return;
      if (own) seen.add(own);
      const expected = theirs && summary(theirs, theirs.constantViolations, theirs.referencePaths);
      const actual = own && summary(own, own.writes, own.references);
      if (actual !== expected) differences.push({ expected, actual });
    },
  });
  return { differences, count: seen.size };
}

test.each([
  'function f(a = b, { c = a } = {}) { var b; let d = c; { let d; d++; } return [b, d, arguments]; } let b;',
  'for (var i = 0; i < 3; i++) { var j = i; function g() { return j; } g(); } for (var k in o) k; for (i of o);',
  'let a, b, c; [a, { b = c, [c]: a }, ...c] = list; c.d = 1; a[b]++; use(a, b, c);',
  'let x; switch (x) { case 1: let x; x = 1; use(x); } try {} catch ({ e, f = e }) { var v = f; } use(v);',
  'const k = 1; class A { [k](k) { return [A, k]; } static { var s; use(s); } } (class B { m() { B; } }); (function h() { h; });',
  "import d, { n as m } from 'a'; export const p = 1, q = () => <d.X y={m} />; export default function r() { p; q; r; }",
  'var a = 1; var a = 2; function f(p) { var p; return p; } l: { let a; use(a); } if (a) { var z; } use(z, f);',
])('%s', (code) => {
  const { differences, count } = compare(code, 'js');
  expect(differences).toEqual([]);
  expect(count).toBeGreaterThan(2);
});

test('real JavaScript and TypeScript', () => {
  const files = ['src/analysis', 'src/cli', 'node_modules/bluebird/js/release', 'node_modules/fastify/lib'].flatMap(
    (folder) =>
      fs
        .readdirSync(path.join(ROOT, folder), { recursive: true })
        .filter((name) => /\.[jt]s$/.test(name))
        .map((name) => path.join(ROOT, folder, name)),
  );
  const results = files.map((file) => compare(fs.readFileSync(file, 'utf8'), path.extname(file).slice(1)));
  expect(results.flatMap(({ differences }) => differences)).toEqual([]);
  expect(results.reduce((sum, { count }) => sum + count, 0)).toBeGreaterThan(5000);
});
