// Walks over bare nodes, so that paths are made only for those that are wanted.
import { fieldsOf, keysOf } from './keys.js';
import type * as t from './nodes.js';
import { countBelow } from './text.js';

/** A node and the way to it from where the walk began. */
export interface Trail {
  readonly node: t.Node;
  readonly parent: Trail | undefined;
  readonly key: string;
  /** Its place in the list at `key`, or -1. */
  readonly index: number;
  readonly depth: number;
  /** Its path, once that has been made. */
  path: { readonly node: t.Node } | undefined;
}

/** Visits `root` and all below it in source order, except below a node for which `visit` returns `false`. */
export function walk(root: t.Node, visit: (trail: Trail) => unknown): void {
  enter(trailAt(root), visit);
}

const trailAt = (node: t.Node): Trail => ({ node, parent: undefined, key: '', index: -1, depth: 0, path: undefined });

function enter(parent: Trail, visit: (trail: Trail) => unknown): void {
  if (visit(parent) === false) return;
  const keys = keysOf(parent.node);
  if (keys.length === 0) return;
  const fields = fieldsOf(parent.node);
  const depth = parent.depth + 1;
  for (const key of keys) {
    const value = fields[key];
    if (Array.isArray(value)) {
      for (let index = 0; index < value.length; index++) {
        const node = value[index];
        if (node) enter({ node, parent, key, index, depth, path: undefined }, visit);
      }
    } else if (value) enter({ node: value, parent, key, index: -1, depth, path: undefined }, visit);
  }
}

/** Like `walk`, but quicker, for a visitor that needs only each node's key. */
export function walkBare(node: t.Node, visit: (node: t.Node, key: string) => void, key = ''): void {
  visit(node, key);
  const keys = keysOf(node);
  if (keys.length === 0) return;
  const fields = fieldsOf(node);
  for (const inner of keys) {
    const value = fields[inner];
    if (Array.isArray(value)) {
      for (const item of value) if (item) walkBare(item, visit, inner);
    } else if (value) walkBare(value, visit, inner);
  }
}

/** Like `walk`, but only through the nodes that hold one of the sorted `offsets`. */
export function walkNear(root: t.Node, offsets: readonly number[], visit: (trail: Trail) => void): void {
  if (offsets.length > 0 && holdsOne(root, '', offsets)) enterNear(trailAt(root), offsets, visit);
}

function enterNear(parent: Trail, offsets: readonly number[], visit: (trail: Trail) => void): void {
  visit(parent);
  const fields = fieldsOf(parent.node);
  const depth = parent.depth + 1;
  for (const key of keysOf(parent.node)) {
    const value = fields[key];
    if (Array.isArray(value)) {
      for (let index = 0; index < value.length; index++) {
        const node = value[index];
        if (node && holdsOne(node, key, offsets))
          enterNear({ node, parent, key, index, depth, path: undefined }, offsets, visit);
        else if (node && value.length > LONG) index = Math.max(index, lastBeforeNext(value, node, offsets));
      }
    } else if (value && holdsOne(value, key, offsets))
      enterNear({ node: value, parent, key, index: -1, depth, path: undefined }, offsets, visit);
  }
}

/** A list that is worth jumping through. */
const LONG = 8;

/** The index of the last item of `list` that ends before the first offset past `node`. */
function lastBeforeNext(list: readonly (t.Node | null)[], node: t.Node, offsets: readonly number[]): number {
  const next = offsets[countBelow(offsets, node.end ?? 0, Number)] ?? Infinity;
  return countBelow(list, next, (item) => item?.end ?? Infinity) - 1;
}

/** Babel starts a decorated parameter or exported class after its decorators. */
export function startOf(node: t.Node): number {
  const { decorators } = fieldsOf(node);
  return Math.min(node.start ?? 0, (Array.isArray(decorators) ? decorators[0]?.start : undefined) ?? Infinity);
}

function holdsOne(node: t.Node, key: string, offsets: readonly number[]): boolean {
  const end = node.end ?? 0;
  let low = 0;
  let high = offsets.length;
  let last = -1;
  while (low < high) {
    const middle = (low + high) >> 1;
    const offset = offsets[middle] ?? end;
    if (offset >= end) high = middle;
    else {
      low = middle + 1;
      last = offset;
    }
  }
  const mayBeDecorated = key === 'params' || key === 'declaration' || key === '';
  return last >= 0 && last >= (mayBeDecorated ? startOf(node) : (node.start ?? 0));
}

/** The nearest node above `trail` that passes `test`. */
export function closest({ parent }: Trail, test: (node: t.Node) => boolean): t.Node | undefined {
  return parent && (test(parent.node) ? parent.node : closest(parent, test));
}
