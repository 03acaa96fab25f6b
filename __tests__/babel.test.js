// What src/syntax/babel.ts relies on in @babel/traverse.
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { borrowBinding, childPath, forgetPaths, programPath } from '../dist/syntax/babel.js';

const { parse } = createRequire(import.meta.url)('@babel/parser');

function programOf(code, hub = {}) {
  const file = parse(code, { sourceType: 'module' });
  return programPath(
    file,
    hub,
    file.program.body.filter(({ type }) => type === 'FunctionDeclaration'),
  );
}

test("a hidden function's variables and references arrive when a path inside it is made", () => {
  const program = programOf('let count; function step(by) { const next = count + by; count = next; }');
  const [count, step] = [program.scope.getBinding('count'), childPath(program, 'body', 1)];
  expect([count.references, count.constant, step.scope.hasOwnBinding('by')]).toEqual([0, true, false]);
  expect(Object.keys(childPath(step, 'body', -1).scope.bindings)).toEqual(['by', 'next']);
  expect([count.references, count.constant]).toEqual([1, false]);
});

test("a child's path is the one that Babel gives, and has the program's hub and its data", () => {
  const hub = {};
  const program = programOf('a; b;', hub);
  const second = childPath(program, 'body', 1);
  second.setData('seen', true);
  expect(program.get('body')[1]).toBe(second);
  expect([second.key, second.listKey, second.scope, second.getData('seen')]).toEqual([1, 'body', program.scope, true]);
  expect(second.get('expression').hub).toBe(hub);
  forgetPaths();
  expect(childPath(program, 'body', 1)).not.toBe(second);
});

test('an export that is never assigned is constant', () => {
  expect(programOf('export let a = 1;').scope.getBinding('a').constant).toBe(true);
});

test('a borrowed variable is found from an inner scope', () => {
  const [program, shared] = [programOf('{ a; }'), programOf('let a;').scope.getBinding('a')];
  borrowBinding(program, shared);
  expect(childPath(program, 'body', 0).scope.getBinding('a')).toBe(shared);
});
