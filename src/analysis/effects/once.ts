import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { Binding, bindingOf } from '../../syntax/scopes.js';
import {
  argumentsOf,
  calledName,
  calleeOf,
  callOf,
  type CallPath,
  callTaking,
  dottedName,
  type FunctionPath,
  isCall,
  isWithin,
  receiverOf,
  rootOf,
} from '../../syntax/shapes.js';
import { allComplete, ancestorsInHost, completes, hostOf, isCaught, isInLoop } from '../control-flow.js';
import { isTested } from '../flow/expressions.js';
import { parametersOf, usesArguments } from '../function-shapes.js';
import { isPlain } from '../kinds/plain.js';
import { isPromise } from '../kinds/promises.js';
import { isBuilder } from '../kinds/thenables.js';
import { COLLECTION, isBuiltIn } from '../libraries/built-ins.js';
import { isNodeCallbackTaker } from '../libraries/node-callbacks.js';
import { mayMean } from '../names/cautions.js';
import { usually } from '../names/usual.js';
import { closure } from '../reach.js';
import { isTimerUse } from '../roles/callbacks.js';
import { externalNameOf, isNodeFunction, libraryAt, moduleIn } from '../values/externals.js';
import { functionOf, possibleFunctionsOf } from '../values/functions.js';
import { originsOf } from '../values/origins.js';

// Does a function call its callback at most once? It does if every use of the callback is the last one on its path.

/** `shown` by the code, or `assumed` of the packages that it hands the callback to. */
export type Once = 'shown' | 'assumed';

/** For the last parameter of `fn`. A function that calls itself is taken at its word there. */
export function answersOnce(fn: FunctionPath, open: readonly Path[] = []): Once | undefined {
  const callback = bindingOf(
    parametersOf(fn).findLast(({ node }) => t.isIdentifier(node) && mayMean('callback', node.name)) ?? fn,
  );
  if (open.includes(fn)) return 'shown';
  if (!callback || usesArguments(fn)) return undefined;
  let basis: Once = 'shown';
  // The callback, and the local functions that use it. A call of one of those is a use too.
  const names = closure(callback, (name) => name.references.flatMap((use) => localFunctionAround(use, fn) ?? []));
  const takesOnce = (call: Path): boolean => {
    const once = isCall(call) ? onceOfCallee(call, [...open, fn]) : undefined;
    if (once === 'assumed') basis = once;
    return once !== undefined;
  };
  const uses = [...names]
    .flatMap(({ references }) => references)
    .filter((use) => !isTested(use) && !isAsserted(use) && !isDefaulted(use, callback));
  const isLast = (use: Path): boolean => {
    const call = callOf(use) ?? callTaking(use);
    const host = call && hostOf(call);
    if (!call || !host || isInLoop(call) || (!callOf(use) && !(isCallbackPlace(use) && takesOnce(call)))) return false;
    if (
      callOf(use) &&
      bindingOf(use) === callback &&
      (call.list('arguments').length > 2 || call.list('arguments').slice(1).some(mayBeUnwrapped))
    )
      return false;
    if (uses.some((other) => !isWithin(other, use) && (isWithin(other, call) || follows(other, call)))) return false;
    // A function that is written in place is a use itself.
    return host === fn || host.is('FunctionDeclaration') || isLast(host);
  };
  return uses.length > 0 && uses.every(isLast) ? basis : undefined;
}

function localFunctionAround(use: Path, fn: FunctionPath): Binding | undefined {
  const declaration = use.findParent(
    (outer) => outer === fn || outer.is('FunctionDeclaration') || (outer.is('FunctionExpression') && !!outer.node.id),
  );
  return declaration && declaration !== fn ? bindingOf(declaration.get('id')) : undefined;
}

const isAsserted = (use: Path): boolean => moduleIn(externalNameOf(callTaking(use)?.get('callee') ?? use)) === 'assert';

/** `callback = callback || noop` */
const isDefaulted = (use: Path, callback: Binding): boolean => callback.writes.some((write) => isWithin(use, write));

const isCallbackPlace = (argument: Path): boolean => {
  const call = callTaking(argument);
  return (
    !!call &&
    (isTimerUse(argument) ||
      argumentsOf(call).findLast(
        (other) => !other.is('Identifier') || other === argument || mayMean('callback', dottedName(other)),
      ) === argument)
  );
};

/** Whether `use` may run after `call`, in the same function or in a callback that it sets up. */
function follows(use: Path, call: Path): boolean {
  for (const step of ancestorsInHost(call)) {
    if (step.key === 'block' && isWithin(use, step.parentPath ?? step) && !isWithin(use, step)) return true;
    if (!t.isStatement(step.node)) {
      if (step.key === 'test' || step.key === 'left') return isWithin(use, step.parentPath ?? step);
      continue;
    }
    if (step.is('ReturnStatement') && !isCaught(step)) return false;
    for (const later of step.inList ? step.getAllNextSiblings() : []) {
      if (!later.is('FunctionDeclaration') && isWithin(use, later)) return true;
      if (later.is('BreakStatement')) break;
      if (!completes(later)) return false;
    }
    const fallsThrough = step.parentPath?.is('SwitchCase') && allComplete(step.parentPath.list('consequent'));
    if (fallsThrough && step.parentPath?.getAllNextSiblings().some((other) => isWithin(use, other))) return true;
  }
  return false;
}

function onceOfCallee(call: CallPath, open: readonly Path[]): Once | undefined {
  const callee = calleeOf(call);
  const [name, fn] = [externalNameOf(callee), functionOf(callee)];
  if (fn) return answersOnce(fn, open);
  if (isNodeCallbackTaker(name) || (isBuiltIn('isTimer', name) && name !== 'setInterval')) return 'shown';
  const isOthers =
    possibleFunctionsOf(callee).length === 0 &&
    !isNodeFunction(name) &&
    !isBuiltIn('isTimer', name) &&
    !libraryAt(rootOf(callee))?.readsAsync;
  return isOthers && !mayMean('repeater', calledName(call)) ? 'assumed' : undefined;
}

/** Whether a callback's `result` may be a promise, which a promise of it would not hand on as it is. */
export const mayBeUnwrapped = (result: Path): boolean =>
  isPromise(result) ||
  isBuilder(result) ||
  originsOf(result).some(
    (origin) => (origin.is('ObjectExpression') || (isCall(origin) && !isOfPlainList(origin))) && !isPlain(origin),
  );

/** `text.split(' ')` or `names.slice(1)`, where the text or list is no promise itself. */
function isOfPlainList(call: CallPath): boolean {
  const [name = '', receiver] = [calledName(call), receiverOf(call)];
  return (
    usually('listMethod', name) &&
    !COLLECTION.takesOne.has(name) &&
    name !== 'reduce' &&
    !!receiver &&
    (isPlain(receiver) || (isCall(receiver) && isOfPlainList(receiver))) &&
    possibleFunctionsOf(calleeOf(call)).length === 0
  );
}
