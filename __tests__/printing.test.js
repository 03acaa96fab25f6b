// New syntax must hold the user's expression as one piece, whatever kind that is.
import { parse } from '@babel/parser';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';

const load = createRequire(import.meta.url);
const [e, s, { render }, { Source }] = [
  'printing/expressions',
  'printing/statements',
  'printing/render',
  'syntax/source',
].map((name) => load(`../dist/${name}.js`));

const KINDS =
  `x; x, y; x = y; { x } = y; () => x; x ? y : z; yield x; x + y; x === y; x || y; x ?? y; x as T; x satisfies T; await x; -x; x++;
  <T>x; 1; x?.y; x?.(); new X; new X(); {}; {}.x; function () {}; class {}; async function () {}; x!`.split(/;\s+/);
const name = e.atom('n');
const PLACES = {
  'await (@)': (value) => s.evaluate(e.awaited(value)),
  '(@).n': (value) => s.evaluate(e.member(value, 'n')),
  '(@)(n)': (value) => s.evaluate(e.call(value, name)),
  'n((@))': (value) => s.evaluate(e.call(name, value)),
  '!(@)': (value) => s.evaluate(e.not(value)),
  '(@) ? n : (@)': (value) => s.evaluate(e.conditional(value, name, value)),
  '(@) as N': (value) => s.evaluate(e.cast(value, 'N')),
  '(@) !== (@)': (value) => s.evaluate(e.binary(value, '!==', value)),
  '(@) || (@)': (value) => s.evaluate(e.binary(value, '||', value)),
  'n(() => (@))': (value) => s.evaluate(e.call(name, e.arrow(undefined, value))),
  '(@)': s.evaluate,
  'throw (@)': s.throwing,
  'const n = (@)': (value) => s.declare('const', 'n', value),
};

const inFunction = (code) => `async function* f() { ${code}; }`;
const treeOf = (code) =>
  JSON.stringify(parse(code, { plugins: ['typescript'] }).program.body[0].body.body[0], (key, value) =>
    ['start', 'end', 'loc', 'extra'].includes(key) ? undefined : value,
  );

function print(kind, build) {
  const source = new Source(inFunction(`(${kind})`), { extension: 'ts' });
  const statement = source.program.get('body').get('body').get('body');
  return render(source, [{ ...statement.node, code: build(e.original(statement.get('expression'))).code }]).text;
}

test.each(Object.entries(PLACES))('%s', (shape, build) => {
  for (const kind of KINDS.filter((one) => !(/^(yield|await)/.test(one) && shape.includes('=>'))))
    expect([kind, treeOf(print(kind, build))]).toEqual([kind, treeOf(inFunction(shape.replaceAll('@', kind)))]);
});

test('no parentheses are added where none are needed', () => {
  expect(print('x.y()', PLACES['await (@)'])).toBe(inFunction('await x.y()'));
  expect(print('x + y', PLACES['(@) !== (@)'])).toBe(inFunction('x + y !== x + y'));
});
