// Walks over bare nodes, many times faster than a traversal, and makes paths only for the nodes that are wanted.
import type { NodePath } from '@babel/traverse';
import t = require('@babel/types');
import { childPath } from './babel.js';
import { homeOf } from './home.js';
import { countBelow } from './text.js';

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

/** Below this many characters, one walk over everything is quicker than a search for each name. */
const SMALL = 1500;

/** The nodes below `root` that have a name, by that name. In large code, only the nodes whose text has the name are visited. */
export class NameIndex {
  private readonly trails = new Map<string, Trail[]>();
  private isComplete = false;
  private readonly text: string;

  constructor(
    private readonly root: NodePath,
    private readonly nameOf: (trail: Trail) => string | undefined,
  ) {
    this.text = homeOf(root).text.slice(root.node.start ?? 0, root.node.end ?? 0);
    // A name may be spelt with an escape.
    if (this.text.length < SMALL || /\\u(00[4-7]|\{)/.test(this.text)) this.complete();
  }

  get names(): string[] {
    this.complete();
    return [...this.trails.keys()];
  }

  has(name: string): boolean {
    return this.trailsOf(name).length > 0;
  }

  get(name: string): NodePath[] {
    return this.trailsOf(name).map((trail) => pathOf(trail, this.root));
  }

  all(): NodePath[] {
    return this.names.flatMap((name) => this.get(name));
  }

  private trailsOf(name: string): readonly Trail[] {
    if (!this.isComplete && !this.trails.has(name)) {
      const found: Trail[] = [];
      walkNear(this.root.node, offsetsOf(name, this.text, this.root.node.start ?? 0), (trail) => {
        if (this.nameOf(trail) === name) found.push(trail);
      });
      this.trails.set(name, found);
    }
    return this.trails.get(name) ?? [];
  }

  private complete(): void {
    if (this.isComplete) return;
    this.isComplete = true;
    this.trails.clear();
    walk(this.root.node, (trail) => {
      const name = this.nameOf(trail);
      if (name !== undefined) (this.trails.get(name) ?? this.trails.set(name, []).get(name))?.push(trail);
    });
  }
}

/** Where `word` stands in `text`, which starts at the offset `start`. */
export function offsetsOf(word: string, text: string, start = 0): number[] {
  const offsets: number[] = [];
  for (let at = word === '' ? -1 : text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1))
    offsets.push(start + at);
  return offsets;
}

/** Like `walk`, but only through the nodes that hold one of the sorted `offsets`. */
export function walkNear(root: t.Node, offsets: readonly number[], visit: (trail: Trail) => void): void {
  if (offsets.length === 0) return;
  walk(root, (trail) => {
    const { node } = trail;
    // Babel starts a decorated parameter or exported class after its decorators.
    const start = ('decorators' in node ? node.decorators?.[0]?.start : undefined) ?? node.start ?? 0;
    const isNear =
      (offsets[countBelow(offsets, Math.min(start, node.start ?? 0), Number)] ?? Infinity) < (node.end ?? 0);
    if (isNear) visit(trail);
    return isNear;
  });
}
