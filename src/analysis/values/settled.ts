// Values that read the same before and after a wait.
import { bindingOf, resolved } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import {
  calledName,
  children,
  isCall,
  isMember,
  keyName,
  memberOn,
  rootOf,
  search,
  valueAssignedTo,
  withoutCasts,
  type Path,
} from '../../syntax/shapes.js';
import { hostOf } from '../flow.js';
import { BUILT_INS } from '../libraries/tables.js';
import { isStable } from '../order.js';
import { programsWith, surroundingsOf } from '../surroundings.js';
import { getterOf, membersIn } from './functions.js';
import { gettersIn } from './likely-throws.js';

/** Like `isStable`, and also for tests and for properties that the project sets nowhere but in a constructor or a literal. */
export function isSettled(path: Path): boolean {
  const value = withoutCasts(path);
  const { node } = value;
  if (isStable(value)) return !t.isIdentifier(node) || bindingOf(value) !== undefined || BUILT_INS.has(node.name);
  if (
    t.isLogicalExpression(node) ||
    t.isUnaryExpression(node, { operator: '!' }) ||
    t.isUnaryExpression(node, { operator: 'typeof' })
  )
    return children(value).every(isSettled);
  if (t.isBinaryExpression(node)) return /^([!=]==?|[<>]=?)$/.test(node.operator) && children(value).every(isSettled);
  const name = isMember(value) ? keyName(node) : undefined;
  if (
    name === undefined ||
    !isMember(value) ||
    /^(length|size|current|value|state|props)$/.test(name) ||
    !isSettled(value.get('object')) ||
    getterOf(value)
  )
    return false;
  // Code outside the project, or the platform, may change what a lone text or a global holds.
  const root = rootOf(value);
  if (surroundingsOf(value).file === '' || !(root.is('ThisExpression') || bindingOf(root))) return false;
  return isNeverChanged(name, value);
}

/** Whether the project around `place` sets a property `name` nowhere but in a constructor or a literal. */
function isNeverChanged(name: string, place: Path): boolean {
  const { programs, hiddenBy } = programsWith(place, name, 'writes');
  const isInConstructor = (write: Path): boolean => t.isClassMethod(hostOf(write)?.node, { kind: 'constructor' });
  const isChanged = (member: Path): boolean =>
    (member.key === 'left' && t.isAssignmentExpression(member.parent) && !isInConstructor(member)) ||
    t.isUpdateExpression(member.parent) ||
    t.isUnaryExpression(member.parent, { operator: 'delete' });
  return (
    hiddenBy === undefined &&
    !programs.some((program) => membersIn(program).get(name).some(isChanged) || gettersIn(program).has(name))
  );
}

/** Whether the variable or pattern `target` takes the same from a value before and after a wait. */
export const picksSettled = (target: Path): boolean =>
  search(target, ({ node }) => t.isObjectProperty(node)).every((property) => {
    const name = keyName(property.node);
    return name !== undefined && isNeverChanged(name, property);
  });

/** Whether nothing can change the items of the list `path`: it is made on the spot, or is a constant that is only read. */
export function isPrivateList(path: Path): boolean {
  const value = resolved(path);
  // A Map's or a Set's own `keys`, `values` and `entries` follow its changes.
  const isFresh =
    value.is('ArrayExpression') ||
    (isCall(value) &&
      (/^(map|filter|slice|concat|split|from)$/.test(calledName(value) ?? '') ||
        (/^(keys|values|entries)$/.test(calledName(value) ?? '') && value.node.arguments.length === 1)));
  const binding = bindingOf(withoutCasts(path));
  const isRead = (use: Path): boolean =>
    (use.key === 'right' && t.isForOfStatement(use.parent)) ||
    /^(forEach|reduce|map|filter|length|join|includes|some|every|slice)$/.test(
      keyName(memberOn(use)?.node ?? use.node) ?? '',
    );
  return isFresh && (!binding || (binding.references.every(isRead) && !valueAssignedTo(path)));
}
