// oxc must give the tree that Babel gives, or leave the text to it.
import fc from 'fast-check';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './support/project.js';
import { compareParsers } from './support/trees.js';

const SCRIPTS = [
  '#!/usr/bin/env node\n// a\n/* b */ "use strict"; \'a\\n\'\n("no directive"); function f() { "use x"; "y" }',
  '\ufeffconst é = "😀", b = `😀${é}\r\n${`${1}`}\\n`; tag`\\u`; /* 😀 */ é(b);',
  'a?.b.c(d)?.[e]?.(f).g; (a?.b).c; (a?.b)(); a.b?.c; delete a?.b; new (a?.b)();',
  '((a)).b; (a, b); (() => ({}))(); (function () {})(); /** @type {T} */ (a); (a) ? (b) : (c); [(a)]; f((a));',
  'x = [1, 1e999, "\\ud800", `\\ud800`, 0x1f, 1_0n, .5, /a\\//gi, /[/]/mg, null, true, , ...a]; y = { a, b: 1, [c]: 2, d() {}, async *e() {}, get f() {}, set f(v) {}, ...g, "h": 1, 2: 3 };',
  '({ a, b = 1, c: [d, , ...e], ...f } = g); [h.i, j = 2] = k; l++; --m; n ||= 1; delete o.p; for (q in r); for (s.t of u);',
  'class A extends (B) { static #a = 1; b; [c] = 2; static { d; } constructor() { super(); new.target; } get #e() { return #a in this; } static async *f() {} accessor g = 1; }',
  '@a @b.c() class A { @d e() {} @f g = 1; } @h export class B {} export default @i class {}',
  'import a, { b, c as d, "e" as f } from "a"; import * as g from "b" with { type: "json" }; import "c"; import("d"); import("e", {}); import.meta.url;',
  'const a = 1; export { a, a as b }; export * from "a"; export /* c */ * as c from "c"; export { default as d } from "d"; export default async function () {}',
  'await a;',
  'for await (const a of b);',
  '{ await using a = b(); using c = d(); }',
  'async function f() { await a; } class A { async b() { await c; } } async () => await d;',
  'class A { [await a]() {} }',
  'a: for (;;) { do { continue a; } while (b); switch (c) { case 1: default: break a; } try {} catch {} finally {} debugger; ; } function* g() { yield* a; }',
  '<a.b c d="e" f={g} {...h} i:j=<k /> >l &amp; {/* m */}{n}<></>{...o}</a.b>; <this.a />;',
  'a\n;[b]\n;(c)\nlet d\nif (e) f\nelse g',
];

const TYPED = [
  'function f<const T extends A = B, U>(this: C, a?: T, { b }: D = {}, ...c: E[]): asserts a is T {} function g(): void; function g() {} declare function h(): void;',
  'abstract class A<in out T> extends B<T> implements C.D<T>, E { [k: string]: any; private readonly a?: T; declare b: U; c!: V; abstract d(): void; abstract e: T; override f?<W>(): void; constructor(@G() private g: T, h = 1, @I i: T) { super(); } }',
  'interface A<T> extends B.C<T> { a?: T; readonly b: 1; c<U>(d: U): void; get e(): T; (f: T): U; new (g: T): U; [h: number]: T }',
  'type A = (B | C & D)[] | [a: 1, b?: -2, ...c: E[]] | [F?] | keyof G["h"] | typeof i.j<K> | typeof this | typeof this.l | `m${N}o` | `p` | import("q").R<S> | (new () => T) | (abstract new () => T) | ((u) => u is V) | this | unique symbol;',
  'type A<T> = T extends (infer U extends B)[] ? { readonly [K in keyof U as `a${K}`]-?: U[K] } : { [K in T] };',
  'enum A { a, b = 1, "c" = 2 } declare const enum B {} namespace C { export const a = 1; } declare module "d" { const e: 1; } declare global { var f: 1; }',
  'a as B; <C>d; e!; f satisfies G; h<I>; j<K>(); new L<M>(); n<O>`p`; q?.r!.s; q?.r!; q?.<T>(); (q?.r)!.s; async <T,>(a: T): U => a; let b!: T; try {} catch (e: unknown) {}',
  'import type A from "a"; import { type B, C } from "b"; import D = require("d"); export type { B }; export type * as E from "e";',
  'export = D;',
];

const ANNOTATED = [
  'function f(a: string, [e]: F[], b?: number, { c }: D = {}, ...g: Array<any>): Promise<H | null | "i", void> { let i: boolean = j < k; }',
  'export default class A extends B<C> { d: E = 1; static f: string[][]; #g: H; i(j: K): void {} get l(): M {} } n((o: P) => <Q r={s} />, { t(u: V): W {} });',
  'let a: { b: C, d?: E[]; "f": {}, [g: string]: H } = {}; i = async (j: K): L<M> => n ? (o) : p => q;',
];

test.each([
  ...ANNOTATED.map((code) => ['js', code]),
  ...SCRIPTS.flatMap((code) => [
    ['js', code],
    ['tsx', code],
  ]),
  ...TYPED.map((code) => ['ts', code]),
])('%s: %s', (extension, code) => expect(compareParsers(code, extension)).toBe('same'));

test.each([
  ['js', '// @flow\nf<T>(x);'],
  ['js', 'function f(a: ?string) {}'],
  ['js', 'function f(a: mixed) {}'],
  ['js', 'let a: B; f<T>(x);'],
  ['js', 'c ? (d) : E => f : g;'],
  ['js', 'class A { private b: C; }'],
  ['js', 'let a = b as C;'],
  ['js', 'let a; export { a, a };'],
  ['js', 'let a; let a;'],
  ['js', 'with (a) b;'],
  ['js', '(a) = 1;'],
  ['js', '"\ud800";'],
  ['js', '<a b="&amp;" />;'],
  ['js', 'import defer * as a from "a";'],
  ['js', `${'['.repeat(500)}${']'.repeat(500)}`],
  ['js', '[(a)] = b;'],
  ['ts', 'class A { constructor(@B c = 1) {} }'],
  ['ts', 'namespace A.B {}'],
  ['ts', 'export import a = require("a");'],
])('left to Babel, %s: %s', (extension, code) => expect(compareParsers(code, extension)).toBe('left to Babel'));

test('the fixtures and our own source', () => {
  const results = ['__testfixtures__', 'src']
    .flatMap((folder) =>
      fs.readdirSync(path.join(ROOT, folder), { recursive: true }).map((name) => path.join(ROOT, folder, name)),
    )
    .filter((file) => /\.[cm]?[jt]sx?$/.test(file))
    .map((file) => [file, compareParsers(fs.readFileSync(file, 'utf8'), path.extname(file).slice(1))]);
  const others = results.filter(([, result]) => result !== 'same');
  expect(others.filter(([, result]) => result !== 'left to Babel')).toEqual([]);
  expect(others.length).toBeLessThan(results.length / 20);
});

test('with a token dropped, doubled or moved, the two never read a text differently', () => {
  const samples = [...[...SCRIPTS, ...ANNOTATED].map((code) => ['js', code]), ...TYPED.map((code) => ['ts', code])];
  const damaged = fc.tuple(fc.constantFrom(...samples), fc.nat(), fc.nat(), fc.nat(2));
  fc.assert(
    fc.property(damaged, ([[extension, code], from, to, how]) => {
      const tokens = code.match(/\w+ ?|[^]/gu);
      const moved = how === 0 ? [tokens[from % tokens.length]] : tokens.splice(from % tokens.length, 1);
      if (how < 2) tokens.splice(to % tokens.length, 0, ...moved);
      // oxc leaves a few of TypeScript's errors to its compiler.
      const expected = SCRIPTS.includes(code) ? /^(same|left to Babel)$/ : /^(same$|left to Babel$|only oxc)/;
      expect(compareParsers(tokens.join(''), extension)).toMatch(expected);
    }),
    { seed: 1, numRuns: 3000 },
  );
});
