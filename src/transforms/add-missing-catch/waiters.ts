// A request or a promise that waits for some work. Its error must go there, since logging would leave it waiting for good.
import { hostOf, isDiscarded } from '../../analysis/control-flow.js';
import { isTested } from '../../analysis/flow/expressions.js';
import { functionName, parametersOf } from '../../analysis/function-shapes.js';
import { mayMean } from '../../analysis/names/cautions.js';
import { isExecutor } from '../../analysis/roles/callbacks.js';
import { hasRouteParameters, isMiddleware, isStrayController } from '../../analysis/roles/routes.js';
import { membersIn } from '../../analysis/values/by-name.js';
import type { Rewrite } from '../../engine/edits/rewrite.js';
import { skip } from '../../engine/skip.js';
import type { Statement } from '../../printing/code.js';
import { atom, call } from '../../printing/expressions.js';
import { clause, evaluate, ifStatement } from '../../printing/statements.js';
import { type Binding, bindingOf, isMentionedIn, mentionsOf, resolved, scopeOf } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import {
  annotationOf,
  argumentsOf,
  calledName,
  callOf,
  dottedName,
  type FunctionPath,
  isCall,
  isNullish,
  isWithin,
  type Path,
  spanOf,
} from '../../syntax/shapes.js';
import type { Reporter } from './handler.js';

export const EXECUTOR_PARAMETERS = ['_resolve', 'reject'];

export const routeParameters = (fn: FunctionPath): string[] =>
  parametersOf(fn).length === 4 ? ['error', 'req', 'res', 'next'] : ['req', 'res', 'next'];

/** The name of the `next` or `reject` that should get the error of `promise`, if that is to answer a request or settle a promise. */
export function waiterFor(promise: Path, rewrite: Rewrite): string | undefined {
  for (let host = hostOf(promise); host; host = hostOf(host)) {
    const parameters = parametersOf(host).map(bindingOf);
    const mentions = (bindings: readonly (Binding | undefined)[]): boolean =>
      bindings.some((binding) => binding && isMentionedIn(binding, [promise]));
    const expected =
      mentions(parameters) && isExecutor(host)
        ? EXECUTOR_PARAMETERS
        : mentions(parameters.slice(parameters.length === 4 ? 2 : 1)) && (isMiddleware(host) || isStrayController(host))
          ? routeParameters(host)
          : undefined;
    if (!expected) {
      const callback = errorFirstCallback(host, promise);
      if (callback !== undefined) return callback;
      if (parameters.length === 2 && hasRouteParameters(host) && mentions(parameters.slice(1)))
        skip('handler-shadowed', 'it answers a request, and there is no next in sight to take the error');
      continue;
    }
    const isAdded = parameters.length < expected.length;
    const name = lastParameter(host, expected, rewrite);
    if (!isAdded && scopeOf(promise).getBinding(name) !== parameters[expected.length - 1])
      skip('handler-shadowed', `another ${name} hides the one that should get the error`);
    // Other sites of the function see the new parameter in the next pass.
    if (isAdded) rewrite.locks.push(host.node);
    return name;
  }
  return deferredIn(promise);
}

/** The last parameter of `host`, if `promise` calls it in Node's manner: as `done(null, value)`, or to end a stream's step. */
function errorFirstCallback(host: FunctionPath, promise: Path): string | undefined {
  const binding = bindingOf(parametersOf(host).at(-1) ?? host);
  const name = binding?.constant ? binding.identifier.name : '';
  const isStep = mayMean('streamStep', functionName(host));
  const isCallback = mayMean('completion', name) || (isStep && name === 'next');
  if (!binding || !isCallback || scopeOf(promise).getBinding(name) !== binding) return undefined;
  const saysSuccess = (use: Path): boolean => {
    const call = callOf(use);
    const [first, second] = call ? argumentsOf(call) : [];
    return !!call && (first ? !!second && isNullish(first) : isStep);
  };
  return mentionsOf(binding, promise).some(saysSuccess) ? name : undefined;
}

const isStandardDeferred = (made: Path): boolean =>
  isCall(made) && /^(defer|withResolvers)$/.test(calledName(made) ?? '');

/** `deferred.reject`, for a chain that resolves a deferred which was made outside it. */
function deferredIn(promise: Path): string | undefined {
  const [deferred] = membersIn(promise)
    .get('resolve')
    .filter((member) => {
      const [object, made] = [member.get('object'), resolved(member.get('object'))];
      const isMade = isCall(made) || made.is('NewExpression');
      // Of an unknown object, only a `resolve` that gives nothing is taken to settle a promise.
      const settles = isStandardDeferred(made) || isDiscarded(callOf(member) ?? member);
      return object.is('Identifier') && isMade && settles && !isWithin(made, promise);
    })
    .map((member) => member.get('object'));
  if (deferred && !isStandardDeferred(resolved(deferred)))
    skip('handler-shadowed', `it resolves ${dottedName(deferred)}, which logging would leave waiting`);
  return deferred && `${dottedName(deferred)}.reject`;
}

/** The name of the last of the `expected` parameters of `fn`, which is added if the function leaves it out. */
export function lastParameter(fn: FunctionPath, expected: readonly string[], rewrite: Rewrite): string {
  const { source } = rewrite;
  const parameters = parametersOf(fn);
  const declared = parameters[expected.length - 1];
  const binding = declared && bindingOf(declared);
  if (
    (declared && (!binding?.constant || binding.identifier.optional)) ||
    parameters.some(({ node }) => t.isRestElement(node))
  )
    skip('handler-shadowed', `the function has no usable ${expected.at(-1)} parameter`);
  const added = expected.slice(parameters.length).map((name) => rewrite.namesIn(fn).invent([name]));
  const isAnnotated = source.isTypeScript && parameters.some((parameter) => annotationOf(parameter));
  const list = added.map((name) => (isAnnotated ? `${name}: (error: unknown) => void` : name)).join(', ');
  const last = parameters.at(-1);
  if (last && list) {
    const isBare =
      !/[(,]/.test(source.text.charAt(source.endOfTokenBefore(spanOf(last).start) - 1)) ||
      source.endOfTokenBefore(spanOf(last).start) <= spanOf(fn).start;
    rewrite.wrap(spanOf(last), isBare ? '(' : '', `, ${list}${isBare ? ')' : ''}`);
  } else if (list) {
    const start = source.text.indexOf('(', spanOf(fn).start);
    rewrite.replace({ start, end: start + 1 }, `(${list}`);
  }
  return binding?.identifier.name ?? added.at(-1) ?? '';
}

/** Whether the code shows that the callback `name` may be left out: it is tested, called with `?.`, or declared optional. */
export function isOptionalCallback(name: string, place: Path): boolean {
  const binding = scopeOf(place).getBinding(name);
  const isDoubted = (use: Path): boolean => isTested(use) || t.isOptionalCallExpression(callOf(use)?.node);
  return !!binding && (binding.identifier.optional === true || binding.references.some(isDoubted));
}

/** `if (callback) callback(error); else …`, for a callback that may be missing. */
export const callOrReport = (callback: string, { error, statements }: Reporter): Statement =>
  ifStatement(atom(callback), clause([evaluate(call(atom(callback), atom(error)))]), clause(statements));
