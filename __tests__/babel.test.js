// What src/syntax/nodes.ts and keys.ts rely on in @babel/types.
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';

const load = createRequire(import.meta.url);
const [babel, { babelKeysOf, ...parts }, { KEYS }] = [
  '@babel/types',
  '../dist/syntax/nodes.js',
  '../dist/syntax/keys.js',
].map((name) => load(name));

test('each part that is loaded alone is the one that Babel exports', () => {
  expect(Object.keys(parts).length).toBeGreaterThan(100);
  expect(Object.keys(parts).filter((name) => !babel[name] || parts[name] !== babel[name])).toEqual([]);
});

test("the keys of each kind of node are Babel's", () => {
  for (const [type, keys] of KEYS) expect([type, keys]).toEqual([type, babel.VISITOR_KEYS[type]]);
  expect(babelKeysOf('JSXElement')).toEqual(['openingElement', 'children', 'closingElement']);
});
