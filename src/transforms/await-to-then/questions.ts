// What the compiler needs to know about items.
import { resultsOf, returnsIn } from '../../analysis/control-flow.js';
import { isPlain } from '../../analysis/kinds/plain.js';
import { functionOf } from '../../analysis/values/functions.js';
import * as t from '../../syntax/nodes.js';
import { calleeOf, children, isCall, type Path } from '../../syntax/shapes.js';
import {
  completes,
  hasReturn,
  isAsync,
  parameterOf,
  type Await,
  type Item,
  type Parameter,
  type Variable,
} from './items.js';

/** Whether every path through `item` awaits. What follows any other item must not go into a link, which would be a new wait. */
export function alwaysWaits(item: Item): boolean {
  if (item.kind === 'choice')
    return [item.yes, item.no].every(({ isAwaited, before = [] }) => before.length === 0 && isAwaited);
  if (item.kind === 'if') return [item.yes, item.no].every((items) => items.some(alwaysWaits) || !completes(items));
  if (item.kind === 'try') return item.body.items.some(alwaysWaits);
  return item.kind === 'await' || (item.kind === 'return' && item.isAwaited);
}

/** Whether the awaited value is known to be `undefined`. */
export function isVoid({ value: { path } }: Await): boolean {
  const fn = isCall(path) ? functionOf(calleeOf(path)) : undefined;
  return fn !== undefined && !fn.node.generator && resultsOf(fn).length === 0;
}

/** For the path of a statement, or of a returned value. */
export function returnsUnknown(path: Path): boolean {
  return t.isReturnStatement(path.parent)
    ? isCall(path) && !isPlain(path)
    : returnsIn(path).flatMap(children).some(returnsUnknown);
}

export function returnsLiteral(item: Item): boolean {
  const node = item.kind === 'return' ? item.value?.path.node : undefined;
  return (
    t.isObjectExpression(node) ||
    t.isArrayExpression(node) ||
    t.isLiteral(node) ||
    t.isConditionalExpression(node) ||
    t.isFunction(node)
  );
}

/** The index of the first step after which the chain can go on flat: nothing before it returns, or declares what comes after needs. */
export function flatStep(parameter: Parameter | undefined, items: readonly Item[]): number {
  const lastUse = new Map<Variable, number>();
  items.forEach((item, index) => {
    item.uses.forEach((variable) => lastUse.set(variable, index));
    parameterOf(item)?.uses.forEach((variable) => lastUse.set(variable, index + 1));
  });
  let neededUntil = Math.max(-1, ...(parameter?.variables ?? []).map((variable) => lastUse.get(variable) ?? -1));
  for (const [index, item] of items.entries()) {
    if (hasReturn([item])) return -1;
    const isStep =
      item.kind === 'await' || (isAsync(item) && alwaysWaits(item) && !parameterOf(item) && index < items.length - 1);
    if (isStep && neededUntil <= index) return index;
    neededUntil = Math.max(neededUntil, ...item.declares.map((variable) => lastUse.get(variable) ?? -1));
  }
  return -1;
}
