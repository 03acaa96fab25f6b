// A request or a promise that waits for some work. Its error must go there, since logging would leave it waiting for good.
import { isExecutor } from '../../analysis/callers/roles.js';
import { isMiddleware, isRoute } from '../../analysis/callers/routes.js';
import { isTested } from '../../analysis/callers/use.js';
import { hostOf } from '../../analysis/flow.js';
import { functionName, parameterNames, parametersOf } from '../../analysis/function-shapes.js';
import { COMPLETION_CALLBACKS } from '../../analysis/libraries/tables.js';
import { membersIn } from '../../analysis/values/functions.js';
import type { Rewrite } from '../../engine/edits/rewrite.js';
import { skip } from '../../engine/skip.js';
import type { Statement } from '../../printing/code.js';
import { atom, call } from '../../printing/expressions.js';
import { clause, evaluate, ifStatement } from '../../printing/statements.js';
import { bindingOf, isMentionedIn, mentionsOf, resolved, scopeOf, type Binding } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import {
  annotationOf,
  argumentsOf,
  calledName,
  callOf,
  dottedName,
  isCall,
  isNullish,
  isWithin,
  spanOf,
  type FunctionPath,
  type Path,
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
        : mentions(parameters.slice(parameters.length === 4 ? 2 : 1)) && (isRoute(host) || isMiddleware(host))
          ? routeParameters(host)
          : undefined;
    if (!expected) {
      const callback = errorFirstCallback(host, promise);
      if (callback !== undefined) return callback;
      if (/^_?req(uest)?,res(ponse)?$/.test(parameterNames(host).join()) && mentions(parameters.slice(1)))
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

const STREAM_METHODS = /^_?(write|writev|transform|flush|final|destroy|construct)$/;

/** The last parameter of `host`, if `promise` calls it in Node's manner: as `done(null, value)`, or to end a stream's step. */
function errorFirstCallback(host: FunctionPath, promise: Path): string | undefined {
  const binding = bindingOf(parametersOf(host).at(-1) ?? host);
  const name = binding?.constant ? binding.identifier.name : '';
  const isStep = STREAM_METHODS.test(functionName(host) ?? '');
  const isCallback = COMPLETION_CALLBACKS.has(name) || (isStep && name === 'next');
  if (!binding || !isCallback || scopeOf(promise).getBinding(name) !== binding) return undefined;
  const saysSuccess = (use: Path): boolean => {
    const call = callOf(use);
    const [first, second] = call ? argumentsOf(call) : [];
    return !!call && (first ? !!second && isNullish(first) : isStep);
  };
  return mentionsOf(binding, promise).some(saysSuccess) ? name : undefined;
}

/** `deferred.reject`, for a chain that resolves a deferred which was made outside it. */
function deferredIn(promise: Path): string | undefined {
  const deferred = membersIn(promise)
    .get('resolve')
    .map((member) => member.get('object'))
    .find((object) => {
      const made = resolved(object);
      return (
        object.is('Identifier') &&
        isCall(made) &&
        /^(defer|withResolvers)$/.test(calledName(made) ?? '') &&
        !isWithin(made, promise)
      );
    });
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
