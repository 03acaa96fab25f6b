// Where a promise may reject before it has a handler. A library survives that, and Node does not.
//
// Wherever the promise is put, alone or in a list, the same function must hand it on before it waits or ends.
import { programOf } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { isMember, keyName, memberOn, ownCode, spanOf } from '../../syntax/shapes.js';
import { linkMethodNamed } from '../chains.js';
import { bodyOf, hasAwait, hasYield, hostOf, isDiscarded } from '../control-flow.js';
import { isTested } from '../flow/expressions.js';
import { type FlowNode, SURE_ONWARD, valueNode } from '../flow/graph.js';
import { COLLECTION } from '../libraries/built-ins.js';
import { nearest } from '../reach.js';
import { nameCalledWith } from '../roles/callbacks.js';
import { endsHandled } from './results.js';

const textOf = (path: Path): string =>
  path.is('Identifier') ? path.node.name : path.script.text.slice(spanOf(path).start, spanOf(path).end);

/** A loop over a list comes to its later items only when the earlier ones are done. */
function handsOn(use: Path, isList: boolean): boolean {
  const method = keyName(use.parent) ?? '';
  if (isList && memberOn(use))
    return COLLECTION.visits.has(method) || COLLECTION.takesAll.has(method) || !!linkMethodNamed(method);
  return !isTested(use) && use.key !== 'left' && !t.isForXStatement(use.parent);
}

/** For the variable, parameter or field that is given the promise. */
function isHandedOnInTime(target: Path, isList: boolean): boolean {
  const write = target.key === 'left' || target.key === 'id' ? (target.parentPath ?? target) : target;
  if (write.is('AssignmentExpression') && !isDiscarded(write)) return true;
  const host = hostOf(target);
  const later = ownCode(
    host ? bodyOf(host) : programOf(target),
    (node) => node.type === target.type || t.isAwaitExpression(node) || t.isYieldExpression(node),
  ).filter((path) => spanOf(path).start >= spanOf(write).end);
  const deadline = Math.min(...later.filter(({ type }) => type !== target.type).map((wait) => spanOf(wait).end));
  return later.some((use) => spanOf(use).end <= deadline && textOf(use) === textOf(target) && handsOn(use, isList));
}

function idlesAt({ step: { to, place, wrappers } }: FlowNode): Path | undefined {
  if (!(place instanceof Path) || (wrappers !== '' && wrappers !== 'L')) return undefined;
  if (to === 'target' && (place.is('Identifier') || isMember(place)))
    return isHandedOnInTime(place, wrappers === 'L') ? undefined : place;
  // `all([first(), await second()])`
  const isPassedOver =
    to === 'value' && place.inList && place.getAllNextSiblings().some((other) => hasAwait(other) || hasYield(other));
  return isPassedOver ? place : undefined;
}

/** The `map` of an unknown object is most likely a list's, which does not wait for what its callback gives. */
const mappedBy = ({ uses }: FlowNode): FlowNode[] =>
  uses.flatMap(({ kind, path, wrappers }) =>
    kind === 'handed' && wrappers === 'F' && path.key === 0 && nameCalledWith(path) === 'map'
      ? valueNode(path.parentPath ?? path, 'L')
      : [],
  );

const isHandled = ({ step: { to, place, wrappers } }: FlowNode): boolean =>
  to === 'value' && wrappers === '' && place instanceof Path && endsHandled(place);

/** The nearest place where the promise, or one that its rejection goes on to, lies with no handler while time passes. */
export const firstIdler = nearest(
  (node: FlowNode) => (isHandled(node) ? [] : [...node.next(SURE_ONWARD), ...mappedBy(node)]),
  (node) => {
    const path = isHandled(node) ? undefined : idlesAt(node);
    return path && { path };
  },
);
