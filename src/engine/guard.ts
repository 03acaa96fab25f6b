// The last check before a result leaves the engine. No known input should fail it.
import t = require('@babel/types');
import type { Origins } from '../printing/writer.js';
import { bindingOf, mentionsIn, usesGlobal } from '../syntax/bindings.js';
import type { Span } from '../syntax/shapes.js';
import type { Source } from '../syntax/source.js';

/** Globals that new code may use. */
const PLATFORM = new Set([
  'Promise',
  'Error',
  'Object',
  'console',
  'process',
  'undefined',
  'globalThis',
  'require',
  'setTimeout',
  'Symbol',
]);

/** What is wrong with `after` as a rewrite of `before`, if anything. It has already been parsed. */
export function findDamage(
  before: Source,
  after: Source,
  origins: Origins,
  expectedGlobals: ReadonlySet<string>,
): string | undefined {
  const comments = (source: Source): string =>
    source.comments
      .map(({ value }) => value.replace(/\s+/g, ' '))
      .sort()
      .join('\n');
  if (comments(before) !== comments(after)) return 'a comment would be lost or doubled';
  if (!isSubset(texts(before, before.literalText), texts(after, after.literalText)))
    return 'the text of a template would change';
  const jsx = (source: Source): string[] =>
    texts(source, source.jsxText).map((text) => text.replace(/\s+/g, (gap) => (gap.includes('\n') ? '\n' : gap)));
  if (!isSubset(jsx(before), jsx(after))) return 'JSX text would change';
  const isChanged = (fn: Span): boolean => after.textOf(fn) !== before.textOf(origins(fn));
  const suspects = [
    ...after.globalsIn(isChanged),
    ...Object.keys(before.program.scope.bindings).filter((name) => !after.program.scope.hasOwnBinding(name)),
  ];
  const wasGlobal = (name: string): boolean => before.program.scope.hasGlobal(name) || usesGlobal(before.program, name);
  // Babel lists the names in a type among the globals, in some places only.
  const isVariable = (name: string): boolean =>
    mentionsIn(after.program)
      .get(name)
      .some((path) => !bindingOf(path) && !path.findParent(({ node }) => t.isTSType(node) || t.isFlow(node)));
  const name = suspects.find(
    (global) => !PLATFORM.has(global) && !expectedGlobals.has(global) && !wasGlobal(global) && isVariable(global),
  );
  return name && `${name} would lose its declaration`;
}

const texts = (source: Source, spans: readonly Span[]): string[] => spans.map((span) => source.textOf(span));

function isSubset(some: readonly string[], all: readonly string[]): boolean {
  const present = new Set(all);
  return some.every((item) => present.has(item));
}
