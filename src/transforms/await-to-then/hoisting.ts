// Each await starts a new callback, and with it a new scope. Code that relies on hoisting across an await needs care.
import { skip } from '../../engine/skip.js';
import { declaresType, mentionsOf } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { isWithin, type Path } from '../../syntax/shapes.js';
import { isAsync, type Item, type Variable } from './items.js';

/** Moves the function declarations that are used before an earlier await to the front. */
export function hoistingFunctions(items: readonly Item[]): Item[] {
  const isEarly = (item: Item, index: number): boolean => {
    if (item.kind !== 'plain' || !t.isFunctionDeclaration(item.path?.node)) return false;
    const before = items.slice(0, index);
    const earlier = before.slice(0, before.findLastIndex(isAsync) + 1);
    return earlier.some(({ uses }) => item.declares.some((variable) => uses.has(variable)));
  };
  const early = items.filter(isEarly);
  const others = items.filter((item) => !early.includes(item));
  // Those below a `return` go above it, so that the return stays last.
  const exit = others.findIndex((item) => item.kind === 'return' || item.kind === 'jump');
  const isMovable =
    exit >= 0 &&
    others.slice(exit + 1).every((item) => item.kind === 'plain' && t.isFunctionDeclaration(item.path?.node));
  if (exit >= 0 && !isMovable) skip('complex-flow', 'there is unreachable code after a return');
  return exit < 0
    ? [...early, ...others]
    : [...early, ...others.slice(0, exit), ...others.slice(exit + 1), ...others.slice(exit, exit + 1)];
}

/** Skips unless every variable of `items` is declared in a scope that all its uses will be inside. */
export function checkScopes(items: readonly Item[], statements: readonly Path[]): void {
  if (items.some(isAsync) && declaresType(statements))
    skip('changes-scope', 'a local type is declared beside the awaits');
  const usedEarlier = new Set<Variable>();
  let segment: Item[] = [];
  for (const item of items) {
    segment.push(item);
    if (isAsync(item)) {
      segment.forEach(({ uses }) => uses.forEach((variable) => usedEarlier.add(variable)));
      segment = [];
    }
    for (const variable of item.declares) {
      if (typeof variable === 'string') continue;
      const isOuterVar =
        variable.kind !== 'let' &&
        variable.kind !== 'const' &&
        !mentionsOf(variable).every((mention) => statements.some((statement) => isWithin(mention, statement)));
      const isRedeclared =
        variable.kind === 'var' && isAsync(item) && variable.writes.some(({ node }) => t.isVariableDeclarator(node));
      if (usedEarlier.has(variable) || isRedeclared || isOuterVar)
        skip('changes-scope', `${variable.identifier.name} is used outside the callback that would declare it`);
    }
  }
}
