// let page = await a(); …; page = await b();  →  a().then(page => { …; return b(); }).then(page => …)
import { hostOf } from '../../analysis/control-flow.js';
import { matchStep } from '../../analysis/steps.js';
import { type Binding, bindingOf } from '../../syntax/bindings.js';
import type { Path } from '../../syntax/shapes.js';
import type { Item, Variable } from './items.js';

/** The variable that `statement` assigns, if it gets all its values from awaits in one block, and no closure sees it. */
export function awaitedAgain(statement: Path): Binding | undefined {
  const step = matchStep(statement);
  const variable = step?.use === 'assign' && step.target ? bindingOf(step.target) : undefined;
  const isAwaitedBeside = (write: Path): boolean => {
    const holder = write.getStatementParent();
    const own = holder?.inList && holder.parent === statement.parent ? matchStep(holder) : undefined;
    return !!own?.isAwaited && !!own.target && bindingOf(own.target) === variable && own.target.parentPath === write;
  };
  return variable?.kind === 'let' &&
    [variable.path, ...variable.writes].every(isAwaitedBeside) &&
    variable.references.every((use) => hostOf(use) === hostOf(statement))
    ? variable
    : undefined;
}

/** Makes each later value of such a variable a variable of its own, so that the earlier one need not stay in reach. */
export function withValuesApart(items: readonly Item[]): Item[] {
  const latest = new Map<Variable, Variable>();
  const current = (variables: Iterable<Variable>): Variable[] => [...variables].map((one) => latest.get(one) ?? one);
  return items.map((item, index) => {
    const uses = new Set(current(item.uses));
    if ((item.kind !== 'await' && item.kind !== 'choice') || !item.parameter) return { ...item, uses };
    for (const variable of item.declares)
      if (typeof variable !== 'string' && variable.kind === 'let')
        latest.set(variable, latest.has(variable) ? `${variable.identifier.name} ${index}` : variable);
    const declares = current(item.declares);
    const parameter = { ...item.parameter, variables: declares, uses: new Set(current(item.parameter.uses)) };
    return { ...item, uses, declares, parameter };
  });
}
