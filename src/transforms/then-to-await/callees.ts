// What is known of a handler that is called by its name.
import { isKnownCallback } from '../../analysis/callers/roles.js';
import { everyUse } from '../../analysis/callers/uses.js';
import { mayReturnNothing, resultsOf } from '../../analysis/flow.js';
import { parameterOf, parametersOf, usesArguments } from '../../analysis/function-shapes.js';
import { surroundingsOf } from '../../analysis/surroundings.js';
import { definitionOf } from '../../analysis/values/definitions.js';
import {
  declaredFunction,
  functionOf,
  likelyFunctionOf,
  mayBeReassigned,
  valuesAssignedTo,
} from '../../analysis/values/functions.js';
import { bindingOf, globalName, moduleOf } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import {
  annotationOf,
  argumentsOf,
  calledName,
  calleeOf,
  callOf,
  child,
  children,
  isCall,
  isMember,
  rootOf,
  type CallPath,
  type FunctionPath,
  type Path,
} from '../../syntax/shapes.js';

/** The parameters of `callee`, if this file shows all that it can receive. */
export function signatureOf(callee: Path): Path[] | undefined {
  const fn = functionOf(callee);
  if (fn) return usesArguments(fn) ? undefined : parametersOf(fn);
  const signature = declaredSignature(callee);
  return signature && children(signature).filter(({ listKey }) => listKey === 'params' || listKey === 'parameters');
}

function declaredSignature(callee: Path): Path | undefined {
  const declaration = bindingOf(callee)?.path;
  if (!declaration) return declaredFunction(callee);
  const id = child(declaration, 'id') ?? declaration;
  const type = t.isIdentifier(id.node) && !id.node.optional ? annotationOf(id) : undefined;
  return t.isTSFunctionType(type?.node) ? type : undefined;
}

/** Whether `path` is a function, and the same one, both when the chain is built and when the handler runs. */
export function isAlwaysFunction(path: Path): boolean {
  if (functionOf(path) || isKnownCallback(path)) return true;
  const binding = bindingOf(rootOf(path));
  if (binding?.constant === false || (isMember(path) && valuesAssignedTo(path).length > 0)) return false;
  if (mayBeReassigned(path)) return false;
  const parameter = isMember(path) ? undefined : parameterOf(binding);
  if (parameter && !declaredSignature(path)) return isAlwaysGiven(parameter);
  const value = definitionOf(path);
  if (likelyFunctionOf(path) || globalName(value) !== undefined || declaredSignature(path)) return true;
  // What a module of the project does not visibly export may be missing.
  const module = moduleOf(value);
  if (module !== undefined && !isCall(value)) return surroundingsOf(value).resolve(module) === undefined;
  if (value === path) return false;
  if (t.isLogicalExpression(value.node))
    return value.node.operator !== '&&' && functionOf(child(value, 'right') ?? value) !== undefined;
  // `const save = debounce(…)` makes a function; `const save = handlers.get(…)` may find none.
  if (!isCall(value)) return false;
  const factory = functionOf(calleeOf(value));
  return factory
    ? !mayReturnNothing(factory) && resultsOf(factory).every((result) => functionOf(result))
    : !/^(get|find|pop|shift|at)/.test(calledName(value) ?? '');
}

/** Whether all the callers of `fn` are known, and pass a function at `index`. */
function isAlwaysGiven({ fn, index }: { fn: FunctionPath; index: number }): boolean {
  const passes = (call: CallPath | undefined): boolean => {
    const given = call ? argumentsOf(call).slice(0, index + 1) : [];
    return (
      given.length > index &&
      given.every((argument) => !argument.is('SpreadElement')) &&
      functionOf(given[index] ?? fn) !== undefined
    );
  };
  return everyUse(fn, (use) => passes(callOf(use)), passes);
}
