// Values that read the same before and after a wait.
import { resolved } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { bindingOf } from '../../syntax/scopes.js';
import {
  calledName,
  calleeOf,
  children,
  isCall,
  isMember,
  isWithin,
  keyName,
  memberOn,
  rootOf,
  search,
  spanOf,
  valueAssignedTo,
  withoutCasts,
} from '../../syntax/shapes.js';
import { isHandlerUse, matchChain } from '../chains.js';
import { hostOf, isInLoop, resultsOf } from '../control-flow.js';
import { passedFor } from '../flow/callers.js';
import { firstUse, objectNode, SURE, valueNode, variableNode } from '../flow/graph.js';
import { parameterOf } from '../function-shapes.js';
import { COLLECTION, GLOBALS, isBuiltIn } from '../libraries/built-ins.js';
import { looksLikeClass, mayMean } from '../names/cautions.js';
import { isStable } from '../order.js';
import { projectContextOf } from '../project-context.js';
import { closure } from '../reach.js';
import { accessorsAt } from '../values/accessors.js';
import { sameNameDefinitions } from '../values/definitions.js';
import { externalNameOf, isNodeFunction, moduleIn } from '../values/externals.js';
import { functionsOf, mayBeReassigned, sameNameListsOf } from '../values/functions.js';
import { nameReadBy, originsOf } from '../values/origins.js';
import { localOwnerOf } from '../values/owners.js';

/** Like `isStable`, and also for tests, and for properties that nothing in the project can change. */
export function isInvariantAcrossAwait(path: Path): boolean {
  const value = withoutCasts(path);
  const { node } = value;
  if (isStable(value)) return !t.isIdentifier(node) || bindingOf(value) !== undefined || GLOBALS.has(node.name);
  if (t.isIdentifier(node)) return isSetForGood(value);
  if (
    t.isLogicalExpression(node) ||
    t.isUnaryExpression(node, { operator: '!' }) ||
    t.isUnaryExpression(node, { operator: 'typeof' })
  )
    return children(value).every(isInvariantAcrossAwait);
  if (t.isBinaryExpression(node))
    return /^([!=]==?|[<>]=?)$/.test(node.operator) && children(value).every(isInvariantAcrossAwait);
  const name = isMember(value) ? keyName(node) : undefined;
  if (name === undefined || mayMean('changingField', name) || !isInvariantAcrossAwait(value.get('object')))
    return false;
  // Code outside the project, or the platform, may change what a lone text or a global holds.
  const root = rootOf(value);
  if (projectContextOf(value).file === '' || !(root.is('ThisExpression') || bindingOf(root))) return false;
  return !mayBeReplaced(value) && accessorsAt(value).length === 0;
}

/** `var path; path = …; read(path)`: only its own function sets the variable, and is past the last place that does. */
function isSetForGood(name: Path): boolean {
  const [binding, host] = [bindingOf(name), hostOf(name)];
  const isPast = (write: Path): boolean => hostOf(write) === host && spanOf(write).end <= spanOf(name).start;
  return (
    !!binding &&
    !!host &&
    isWithin(binding.path, host) &&
    !isInLoop(name) &&
    [binding.name, ...binding.writes].every(isPast)
  );
}

/** Whether the project may give the property that `read` takes another value, under its name or without that. */
export const mayBeReplaced = (read: Path): boolean =>
  mayBeReassigned(read) || (isMember(read) && mayBeMergedInto(read.get('object')));

const firstChange = firstUse(SURE, (use) => use.kind === 'changed' && use);

/** Whether `object` may be given properties that the code does not name, as by `Object.assign(object, saved)`. */
export const mayBeMergedInto = (object: Path): boolean =>
  [object, ...originsOf(object).flatMap(passedFor)].flatMap(originsOf).some((origin) => {
    const owner = origin.is('Program') ? origin : localOwnerOf(origin);
    return firstChange(
      owner ? objectNode(owner) : origin.is('Identifier') ? variableNode(origin, 'O') : valueNode(origin, 'O'),
    );
  });

/** Whether `callee` is a method of the project's that may be replaced in that way. */
export const mayBeSwapped = (callee: Path): boolean =>
  isMember(callee) && functionsOf(callee).length > 0 && mayBeMergedInto(callee.get('object'));

/** The methods of the same name that `callee` may be, if its object is unknown or has others merged into it. */
export const namesakesOf = (callee: Path): readonly (readonly Path[])[] =>
  mayBeSwapped(callee) ? sameNameDefinitions(callee, nameReadBy(callee) ?? '') : sameNameListsOf(callee);

/** Whether the variable or pattern `target` takes the same from a value before and after a wait. */
export const picksInvariant = (target: Path): boolean =>
  search(target, ({ node }) => t.isObjectProperty(node)).every(
    (property) => nameReadBy(property) !== undefined && !mayBeReassigned(property),
  );

/** Whether nothing can change the items of the list `path`: it is made on the spot, or is a constant that is only read. */
export function isPrivateList(path: Path): boolean {
  const value = resolved(path);
  // A Map's or a Set's own `keys`, `values` and `entries` follow its changes.
  const isFresh =
    value.is('ArrayExpression') ||
    (isCall(value) &&
      (COLLECTION.makesList.has(calledName(value) ?? '') || isBuiltIn('makesList', externalNameOf(calleeOf(value)))));
  const binding = bindingOf(withoutCasts(path));
  const isRead = (use: Path): boolean =>
    use === path ||
    (use.key === 'right' && t.isForOfStatement(use.parent)) ||
    COLLECTION.onlyReads.has(keyName(memberOn(use)?.node ?? use.node) ?? '');
  return isFresh && (!binding || (binding.references.every(isRead) && !valueAssignedTo(path)));
}

/** Whether `list` may be a map or a package's collection, whose `forEach` and `reduce` give other items than `for…of` does. */
export function mayBeKeyed(list: Path): boolean {
  const given = (origin: Path): readonly Path[] => {
    if (origin.is('AwaitExpression')) return [origin.get('argument')];
    const handler = parameterOf(bindingOf(origin))?.fn;
    const before =
      handler && isHandlerUse(handler)
        ? matchChain(handler.parentPath ?? handler)?.links.at(-2)?.handlers[0]
        : undefined;
    return before?.is('Function') ? resultsOf(before) : passedFor(origin);
  };
  return [...closure(list, (value) => originsOf(value).flatMap((origin) => [origin, ...given(origin)]))].some(
    (origin) => {
      const name = isCall(origin) || origin.is('NewExpression') ? externalNameOf(origin.get('callee')) : undefined;
      return (
        name === 'Map' ||
        (moduleIn(name) !== undefined && !isNodeFunction(name) && looksLikeClass(name?.split('.').at(-1)))
      );
    },
  );
}
