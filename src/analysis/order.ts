// What is evaluated before an expression, and whether that could tell if the order changed.
import { bindingOf, globalName, moduleOf } from '../syntax/bindings.js';
import * as t from '../syntax/nodes.js';
import {
  child,
  children,
  dottedName,
  isMember,
  ownCode,
  rootOf,
  spanOf,
  withoutCasts,
  type Path,
} from '../syntax/shapes.js';
import { hostOf } from './control-flow.js';
import { looksLikeClass } from './names/cautions.js';
import { mayBeReassigned } from './values/functions.js';
import { lookUp } from './values/origins.js';

/** Whether `path` has no effect and gives the same value whenever it is evaluated. */
export function isStable(path: Path): boolean {
  const value = withoutCasts(path);
  const { node } = value;
  if (t.isIdentifier(node)) return isStableVariable(value);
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
  if (isMember(value))
    return (
      !value.node.computed &&
      looksLikeClass(dottedName(value.get('object'))) &&
      (moduleOf(value) ?? globalName(value)) !== undefined &&
      !mayBeReassigned(value)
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

function isStableVariable(name: Path): boolean {
  const binding = bindingOf(name);
  // An import follows the variable that it is of.
  if (binding?.kind === 'module') return !mayBeReassigned(binding.path);
  return !binding || (binding.constant && (hostOf(name) !== hostOf(binding.path) || isSetBefore(name, name)));
}

/** Whether `root`, a name or `this`, has its value by the time that the code at `place` starts. */
export function isSetBefore(root: Path, place: Path): boolean {
  const declaration = bindingOf(root)?.path;
  if (declaration)
    return (
      !declaration.is('VariableDeclarator') ||
      declaration.script !== place.script ||
      spanOf(declaration).end <= spanOf(place).start
    );
  const method = root.is('ThisExpression')
    ? place.findParent(({ node }) => t.isClassMethod(node, { kind: 'constructor' }))
    : undefined;
  return (
    !method ||
    ownCode(method.get('body'), (node) => t.isCallExpression(node) && t.isSuper(node.callee)).every(
      (call) => spanOf(call).end <= spanOf(place).start,
    )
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
 * Looking up an assignment's target is not listed, only the objects involved. Nor is looking up a method, unless that may be replaced.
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
    return isMember(path) ? objectsIn(path) : [];
  if (key === 'tag') return objectsIn(path);
  if (key !== 'callee' || !parentPath) return [path];
  return [
    ...objectsIn(path),
    ...(isMember(path) && lookUp(path).definitions.length > 0 && mayBeReassigned(path) ? [path] : []),
  ];
}

/** `a.b` and `key` in `a.b[key]`. The parts of a module or of the platform, such as `assert.strict`, are taken to stay put. */
function objectsIn(path: Path): Path[] {
  const value = withoutCasts(path);
  if (!isMember(value)) return [value];
  const object = value.get('object');
  const isFixed =
    dottedName(object) !== undefined &&
    (moduleOf(object) ?? globalName(object)) !== undefined &&
    isStable(rootOf(object)) &&
    !mayBeReassigned(object);
  return [...(isFixed ? [] : [object]), ...(value.node.computed ? [value.get('property')] : [])];
}
