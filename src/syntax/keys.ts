// Where each kind of node has its children.
import { VISITOR_KEYS, type Node } from './nodes.js';

const KEYS = new Map<string, readonly string[]>(Object.entries(VISITOR_KEYS));

const NONE: readonly string[] = [];
const MEMBER = ['object', 'property'];
const CALL = ['callee', 'arguments'];
const PROPERTY = ['key', 'value'];
const ARROW = ['params', 'body'];

/** The keys under which `node` may have children. */
export function keysOf(node: Node): readonly string[] {
  const { type } = node;
  // Most nodes are one of these, and looking for a key that is not there is the slowest part of a walk.
  if (type === 'Identifier' && !node.typeAnnotation && !node.decorators) return NONE;
  if (type === 'MemberExpression') return MEMBER;
  if (type === 'CallExpression' && !node.typeParameters && !node.typeArguments) return CALL;
  if (type === 'ObjectProperty' && !node.decorators) return PROPERTY;
  if (type === 'ArrowFunctionExpression' && !node.returnType && !node.typeParameters && !node.predicate) return ARROW;
  return KEYS.get(type) ?? NONE;
}

type Fields = Partial<Record<string, Node | (Node | null)[] | null>>;

/** A node, seen as a table of its children. */
// eslint-disable-next-line @typescript-eslint/consistent-type-assertions -- Babel's types do not tie a node to its VISITOR_KEYS.
export const fieldsOf = (node: Node): Fields => node as Node & Fields;
