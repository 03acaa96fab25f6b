// What is evaluated before an expression, and whether that could tell if the order changed.
import { bindingOf, globalName, moduleOf } from '../syntax/bindings.js';
import * as t from '../syntax/nodes.js';
import { child, children, dottedName, isCall, isMember, spanOf, withoutCasts, type Path } from '../syntax/shapes.js';

/** Whether `path` has no effect and gives the same value whenever it is evaluated. */
export function isStable(path: Path): boolean {
  const value = withoutCasts(path);
  const { node } = value;
  if (t.isIdentifier(node)) return bindingOf(value)?.constant ?? true;
  if (
    t.isTemplateLiteral(node) ||
    t.isArrayExpression(node) ||
    t.isObjectExpression(node) ||
    t.isUnaryExpression(node, { operator: '-' })
  ) {
    return children(value).every(isStable);
  }
  if (t.isObjectProperty(node)) return !node.computed && isStable(child(value, 'value') ?? value);
  // `Status.Active`: a constant of another module or of the platform.
  if (t.isMemberExpression(node))
    return (
      !node.computed &&
      /^[A-Z]/.test(t.isIdentifier(node.object) ? node.object.name : '') &&
      (moduleOf(value) ?? globalName(value)) !== undefined
    );
  return (
    t.isLiteral(node) ||
    t.isFunction(node) ||
    t.isThisExpression(node) ||
    t.isSuper(node) ||
    t.isTemplateElement(node) ||
    t.isImport(node)
  );
}

/** Whether `path` is evaluated only some of the times that its parent is. */
export function isConditional({ parent, key, listKey }: Path): boolean {
  if (t.isLogicalExpression(parent)) return key === 'right';
  if (t.isConditionalExpression(parent)) return key !== 'test';
  if (t.isAssignmentExpression(parent)) return key === 'right' && ['||=', '&&=', '??='].includes(parent.operator);
  if (t.isOptionalCallExpression(parent)) return listKey === 'arguments';
  return (t.isOptionalMemberExpression(parent) && key === 'property') || t.isPattern(parent) || t.isClass(parent);
}

/** Whether `path` is evaluated only some of the times that `root`, around it, is. */
export const isConditionalIn = (path: Path, root: Path): boolean =>
  path !== root && path.parentPath !== undefined && (isConditional(path) || isConditionalIn(path.parentPath, root));

/**
 * The operands whose values are taken before `path` starts, within `root`, in order.
 * Looking up a method or an assignment's target is not listed, only the objects involved.
 */
export function operandsBefore(path: Path, root: Path): Path[] {
  const parent = path.parentPath;
  if (path === root || !parent) return [];
  const earlier = children(parent).filter((sibling) => spanOf(sibling).end <= spanOf(path).start);
  return [...operandsBefore(parent, root), ...earlier.flatMap(operandsOf)];
}

function operandsOf(path: Path): Path[] {
  const { node, parent, parentPath, key } = path;
  if (
    t.isTSType(node) ||
    t.isTSTypeParameterInstantiation(node) ||
    t.isTemplateElement(node) ||
    (key === 'id' && t.isVariableDeclarator(parent))
  )
    return [];
  if (key === 'key') return 'computed' in parent && parent.computed ? [path] : [];
  if (t.isObjectProperty(node) || (t.isJSX(node) && !t.isJSXSpreadAttribute(node) && !t.isJSXMemberExpression(node)))
    return children(path).flatMap(operandsOf);
  if (t.isJSXMemberExpression(node)) return [];
  if (key === 'left' && t.isAssignmentExpression(parent, { operator: '=' }))
    return isMember(path) ? objectsOf(path) : [];
  if (key === 'tag') return objectsOf(path);
  return key === 'callee' && parentPath && (isCall(parentPath) || t.isNewExpression(parent)) ? objectsOf(path) : [path];
}

/** `a.b` and `key` in `a.b[key]`. The parts of a module or of the platform, such as `assert.strict`, are taken to stay put. */
function objectsOf(path: Path): Path[] {
  const value = withoutCasts(path);
  if (!isMember(value)) return [value];
  const object = value.get('object');
  const isFixed = dottedName(object) !== undefined && (moduleOf(object) ?? globalName(object)) !== undefined;
  return [...(isFixed ? [] : [object]), ...(value.node.computed ? [value.get('property')] : [])];
}
