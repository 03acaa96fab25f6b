// Walks over bare nodes, many times faster than a traversal, and makes paths only for the nodes that are wanted.
import type { NodePath } from '@babel/traverse';
import * as t from '@babel/types';
import { childPath } from './babel.js';

/** A node and the way to it from where the walk began. */
export interface Trail {
  readonly node: t.Node;
  readonly parent: Trail | undefined;
  readonly key: string;
  /** Its place in the list at `key`, or -1. */
  readonly index: number;
  readonly depth: number;
  path?: NodePath;
}

// Babel's exports are getters, too slow to call for every node.
const { VISITOR_KEYS } = t;

const isNode = (value: unknown): value is t.Node => typeof value === 'object' && value !== null;

/** Visits `root` and all below it in source order, except below a node for which `visit` returns `false`. */
export function walk(root: t.Node, visit: (trail: Trail) => unknown): void {
  const enter = (trail: Trail): void => {
    if (visit(trail) === false) return;
    const depth = trail.depth + 1;
    const fields: Partial<Record<string, unknown>> = Object(trail.node);
    for (const key of VISITOR_KEYS[trail.node.type] ?? []) {
      const value = fields[key];
      if (Array.isArray(value)) {
        for (let index = 0; index < value.length; index++) {
          const node: unknown = value[index];
          if (isNode(node)) enter({ node, parent: trail, key, index, depth, path: undefined });
        }
      } else if (isNode(value)) enter({ node: value, parent: trail, key, index: -1, depth, path: undefined });
    }
  };
  enter({ node: root, parent: undefined, key: '', index: -1, depth: 0, path: undefined });
}

/** The nearest node above `trail` that passes `test`. */
export function closest({ parent }: Trail, test: (node: t.Node) => boolean): t.Node | undefined {
  return parent && (test(parent.node) ? parent.node : closest(parent, test));
}

/** The path of `trail`, from a walk that began at `root`. */
export function pathOf(trail: Trail, root: NodePath): NodePath {
  if (!trail.parent) return root;
  return (trail.path ??= childPath(pathOf(trail.parent, root), trail.key, trail.index));
}

/** The nodes below `root` that have a name, by that name. */
export class NameIndex {
  private readonly trails = new Map<string, Trail[]>();

  constructor(
    private readonly root: NodePath,
    nameOf: (trail: Trail) => string | undefined,
  ) {
    walk(root.node, (trail) => {
      const name = nameOf(trail);
      if (name !== undefined) (this.trails.get(name) ?? this.trails.set(name, []).get(name))?.push(trail);
    });
  }

  get names(): string[] {
    return [...this.trails.keys()];
  }

  has(name: string): boolean {
    return this.trails.has(name);
  }

  get(name: string): NodePath[] {
    return this.trails.get(name)?.map((trail) => pathOf(trail, this.root)) ?? [];
  }

  all(): NodePath[] {
    return this.names.flatMap((name) => this.get(name));
  }
}
