// The last check before a result leaves the engine. No known input should fail it.
import type { Origins } from '../printing/writer.js';
import { bindingOf, mentionsIn, scopeOf, usesGlobal, variableName } from '../syntax/bindings.js';
import * as t from '../syntax/nodes.js';
import { pathOf } from '../syntax/path.js';
import { spanOf, type Span } from '../syntax/shapes.js';
import type { Comment, Source } from '../syntax/source.js';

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
  if (!hasSameComments(before, after)) return 'a comment would be lost or doubled';
  if (!isSubset(texts(before, before.literalText), texts(after, after.literalText)))
    return 'the text of a template would change';
  const jsx = (source: Source): string[] =>
    texts(source, source.jsxText).map((text) => text.replace(/\s+/g, (gap) => (gap.includes('\n') ? '\n' : gap)));
  if (!isSubset(jsx(before), jsx(after))) return 'JSX text would change';
  const isChanged = (fn: Span): boolean => after.textOf(fn) !== before.textOf(origins(fn));
  const suspects = [
    ...undeclaredIn(after, isChanged),
    ...[...scopeOf(before.program).bindings.keys()].filter((name) => !scopeOf(after.program).hasOwnBinding(name)),
  ];
  const wasGlobal = (name: string): boolean => usesGlobal(before.program, name);
  // The names of types have no bindings.
  const isVariable = (name: string): boolean =>
    mentionsIn(after.program)
      .get(name)
      .some((path) => !bindingOf(path) && !path.findParent(({ node }) => t.isTSType(node) || t.isFlow(node)));
  const name = suspects.find(
    (global) => !PLATFORM.has(global) && !expectedGlobals.has(global) && !wasGlobal(global) && isVariable(global),
  );
  return name && `${name} would lose its declaration`;
}

/** Comments may move, and be indented anew. */
function hasSameComments({ comments: before }: Source, { comments: after }: Source): boolean {
  const changed = (comments: readonly Comment[], others: readonly Comment[]): string =>
    comments
      .filter(({ value }, index) => value !== others[index]?.value)
      .map(({ value }) => value.replace(/\s+/g, ' '))
      .sort()
      .join('\n');
  return before.length === after.length && changed(before, after) === changed(after, before);
}

/** The undeclared names of the top-level code, and of the outermost functions that `isChanged`. */
function undeclaredIn(source: Source, isChanged: (fn: Span) => boolean): Set<string> {
  const names = new Set<string>();
  let changedUntil = 0;
  source.walk((trail) => {
    const { node, parent, key } = trail;
    if (t.isFunction(node) && spanOf(node).start >= changedUntil) {
      if (!isChanged(spanOf(node))) return false;
      changedUntil = spanOf(node).end;
    }
    const name = parent && variableName({ node, parent: parent.node, key });
    if (name !== undefined && !names.has(name) && !bindingOf(pathOf(trail, source.program))) names.add(name);
    return true;
  });
  return names;
}

const texts = (source: Source, spans: readonly Span[]): string[] => spans.map((span) => source.textOf(span));

function isSubset(some: readonly string[], all: readonly string[]): boolean {
  const present = new Set(all);
  return some.every((item) => present.has(item));
}
