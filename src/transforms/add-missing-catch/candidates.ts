// The bare nodes that may lose an error.
import * as t from '../../syntax/nodes.js';
import { closest, type Trail } from '../../syntax/walk.js';

const DISCARDING = new Set(['ExpressionStatement', 'LogicalExpression', 'ConditionalExpression', 'SequenceExpression']);

export function isCandidate(trail: Trail): boolean {
  const { node, parent } = trail;
  if (node.type === 'ReturnStatement')
    return (
      node.argument != null &&
      t.isTryStatement(closest(trail, (above) => t.isTryStatement(above) || t.isFunction(above)))
    );
  if (node.type !== 'CallExpression' && node.type !== 'OptionalCallExpression' && node.type !== 'NewExpression')
    return t.isFunction(node) && node.async === true;
  return DISCARDING.has(parent?.node.type ?? '') || trail.key === 'body';
}
