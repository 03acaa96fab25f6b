// All that leans on how @babel/traverse works inside. __tests__/babel.test.js fails if that changes.
import traverse, { NodePath, type Binding, type Hub } from '@babel/traverse';
import t = require('@babel/types');

const EMPTY = t.blockStatement([]);

/**
 * The path of `file`'s program, whose `hub` is handed down to every path below it.
 * Babel is not shown the inside of the `hidden` functions until `workOutScope` is called on them.
 */
export function programPath(file: t.File, hub: Hub, hidden: readonly t.Function[]): NodePath {
  const parts = hidden.map(({ params, body }) => ({ params, body }));
  for (const node of hidden) Object.assign(node, { params: [], body: EMPTY });
  const program: NodePath = NodePath.get({
    hub,
    parentPath: null,
    parent: file,
    container: file,
    key: 'program',
  }).setContext();
  hidden.forEach((node, index) => Object.assign(node, parts[index], { extra: { ...node.extra, unscoped: true } }));
  // Babel allows for an export that its module reassigns. Code that relied on that between two statements is too rare to skip for.
  for (const binding of Object.values(program.scope.bindings))
    binding.constant = binding.constantViolations.length === 0;
  return program;
}

export function workOutScope({ node: { extra }, scope }: NodePath): void {
  if (!extra?.unscoped) return;
  extra.unscoped = false;
  scope.crawl();
}

/** Like `parentPath.get(key)[index]`, which would make a path for every sibling too. */
export function childPath(parentPath: NodePath, key: string, index: number): NodePath {
  workOutScope(parentPath);
  const parent = parentPath.node;
  const path: NodePath =
    index < 0
      ? NodePath.get({ parentPath, parent, container: Object(parent), key })
      : NodePath.get({ parentPath, parent, container: Reflect.get(parent, key), listKey: key, key: index });
  return path.scope ? path : path.setContext();
}

/** Makes a variable of another tree visible at the top level of `program`. */
export function borrowBinding(program: NodePath, binding: Binding): void {
  program.scope.bindings[binding.identifier.name] = binding;
}

/**
 * Call when no path is in use. Babel keeps paths in one WeakMap. Once that is old, all that it holds survives the quick
 * collections, which then take a third of the time.
 */
export function forgetPaths(): void {
  traverse.cache.clear();
}
