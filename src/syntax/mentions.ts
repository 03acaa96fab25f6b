// The places where a variable's name is written.
import { perPath } from './memo.js';
import { NameIndex } from './name-index.js';
import * as t from './nodes.js';
import type { Path } from './path.js';

/** The variable that `path` names, as opposed to a property, label or tag. */
export function variableName({ node, parent, key }: Pick<Path, 'node' | 'parent' | 'key'>): string | undefined {
  if (t.isJSXIdentifier(node)) {
    const isVariable = t.isJSXMemberExpression(parent)
      ? key === 'object'
      : !t.isJSXAttribute(parent) && /^[^a-z]/.test(node.name);
    return isVariable ? node.name : undefined;
  }
  if (!t.isIdentifier(node) || t.isPrivateName(parent) || t.isMetaProperty(parent)) return undefined;
  if (key === 'property' || key === 'key') return 'computed' in parent && parent.computed ? node.name : undefined;
  if (key === 'label' || key === 'imported' || key === 'exported' || (key === 'right' && t.isTSQualifiedName(parent)))
    return undefined;
  return node.name;
}

/** Every variable written below `root`, by name. */
export const mentionsIn = perPath(
  (root: Path): NameIndex =>
    new NameIndex(root, 'bare', ({ node, parent, key }) =>
      node.type !== 'Identifier' && node.type !== 'JSXIdentifier'
        ? undefined
        : variableName(parent ? { node, parent: parent.node, key } : root),
    ),
);
