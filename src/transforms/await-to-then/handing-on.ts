import { hasAwait } from '../../analysis/control-flow.js';
import { likelyThrowsBefore, readsPartOfArgument } from '../../analysis/effects/starts.js';
import { isPlain } from '../../analysis/kinds/plain.js';
import { projectContextOf } from '../../analysis/project-context.js';
import { matchStep, type Step } from '../../analysis/steps.js';
import { reliesOnAssignedType } from '../../analysis/types/narrowing.js';
import { skip } from '../../engine/skip.js';
import { moved } from '../../printing/code.js';
import { parameterCode } from '../../printing/expressions.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { Binding, bindingOf } from '../../syntax/scopes.js';
import { annotationOf, keyName, spanOf } from '../../syntax/shapes.js';
import type { Parameter } from './items.js';
import { variablesIn } from './loops.js';
import { awaitedAgain } from './reassignments.js';

// A variable that an await or a try statement sets becomes the value of its chain, and the next callback's parameter.

/** The handler's last statement, if it gives the variable of `step` a value that a callback can return as it is. */
export function fallbackStep({ target }: Step, handler: readonly Path[]): Step | undefined {
  const last = handler.at(-1);
  const step = last && matchStep(last);
  const isSame =
    step?.use === 'assign' &&
    !!step.target &&
    !!target &&
    !!bindingOf(target) &&
    bindingOf(step.target) === bindingOf(target);
  return isSame && (step.isAwaited || isPlain(step.value)) ? step : undefined;
}

/** Whether the first statement is a plain await, so that the handler can only run later. */
export function startsAtOnce([first]: readonly Path[]): boolean {
  const step = first && matchStep(first);
  return (
    !!step?.isAwaited &&
    !hasAwait(step.value) &&
    !readsPartOfArgument(step.statement) &&
    likelyThrowsBefore(step.value).length === 0
  );
}

/** Whether `variable` has a declaration to itself in the same block as `statement`. */
export const isAloneBeside = ({ path }: Binding, statement: Path): boolean =>
  t.isVariableDeclaration(path.parent) &&
  path.parent.declarations.length === 1 &&
  path.parentPath?.parent === statement.parent;

const isAwaitedAgain = (write: Path): boolean => awaitedAgain(write.getStatementParent() ?? write) !== undefined;

/** The callback's parameter that stands for the user's variable or pattern `target`. */
export function parameterFor(target: Path, variables: readonly Binding[], isHandedOn = false): Parameter {
  const isReassigned = variables.some(({ writes }) => !isHandedOn && writes.some((write) => !isAwaitedAgain(write)));
  if (isReassigned && projectContextOf(target).hasLintRule('no-param-reassign'))
    skip('not-clearer', "a variable that changes would become a parameter, which ESLint's no-param-reassign refuses");
  const declared = annotationOf(target);
  const dropsType =
    reliesOnAssignedType(bindingOf(target)) && variables.every(({ writes }) => writes.length <= (isHandedOn ? 1 : 0));
  const type = dropsType ? undefined : declared;
  const name = bindingOf(target)?.identifier.name;
  const uses = new Set([...variablesIn(target)].filter((variable) => !variables.some((own) => own === variable)));
  return {
    code: (dropsType ? name : parameterCode(target)) ?? '',
    name,
    type: type && moved(spanOf(type)),
    variables,
    uses,
  };
}

/** `const Store = (await import('./store')).default` gives the parameter `{ default: Store }`. */
export function pickedExport(value: Path, target: Path): { load: Path; parameter: Parameter } | undefined {
  const [load, binding] = [value.child('object'), bindingOf(target)];
  const name = t.isMemberExpression(value.node, { computed: false }) ? keyName(value.node) : undefined;
  const isLoad = load?.is('AwaitExpression') && t.isImport(load.get('argument').child('callee')?.node);
  if (!load || !isLoad || name === undefined || !binding?.constant || annotationOf(target)) return undefined;
  const own = binding.identifier.name;
  const code = ['{ ', name === own ? own : `${name}: ${own}`, ' }'];
  return { load, parameter: { code, variables: [binding], uses: new Set() } };
}
