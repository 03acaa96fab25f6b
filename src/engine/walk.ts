// Walks over bare nodes, many times faster than a traversal with paths and scopes.
import * as t from '@babel/types';
import { TOO_DEEP } from './errors.js';
import { ParseError } from './parse.js';

/** Babel's scope analysis recurses, and runs out of stack not far beyond this. */
export const MAX_DEPTH = 800;

/** A node and the way to it from the root. */
export interface Trail {
  readonly node: t.Node;
  readonly parent: Trail | undefined;
  readonly key: string;
  /** Its place in the list at `key`, or -1. */
  readonly index: number;
}

const isNode = (value: unknown): value is t.Node => typeof value === 'object' && value !== null;

export function walk(root: t.Node, visit: (trail: Trail) => void): void {
  const enter = (trail: Trail, depth: number): void => {
    if (depth > MAX_DEPTH) throw new ParseError(`${TOO_DEEP} (over ${MAX_DEPTH} levels)`, trail.node.start ?? 0);
    visit(trail);
    for (const key of t.VISITOR_KEYS[trail.node.type] ?? []) {
      const value: unknown = Reflect.get(trail.node, key);
      if (Array.isArray(value)) {
        value.forEach((node: unknown, index) => {
          if (isNode(node)) enter({ node, parent: trail, key, index }, depth + 1);
        });
      } else if (isNode(value)) enter({ node: value, parent: trail, key, index: -1 }, depth + 1);
    }
  };
  enter({ node: root, parent: undefined, key: 'program', index: -1 }, 0);
}
