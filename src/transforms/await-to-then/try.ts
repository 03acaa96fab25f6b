// try/catch/finally as links of a chain.
import * as t from '@babel/types';
import { bindingOf, mentionsIn } from '../../analysis/bindings.js';
import { annotationOf, spanOf } from '../../analysis/syntax.js';
import { likelyThrowsBefore, likelyThrowsIn } from '../../analysis/throwing.js';
import { errorType } from '../../analysis/error-types.js';
import { block, moved, type Code, type Statement } from '../../engine/code.js';
import { atom, call, parameterCode, promiseCall } from '../../engine/expressions.js';
import { declare, evaluate, returning, tryStatement, typed } from '../../engine/statements.js';
import { skip } from '../../engine/transform.js';
import { Chain, unwrapped, type Callback } from './chain.js';
import type { Compiled, Compiler } from './compile.js';
import { completes, hasReturn, isAsync, type Item, type Try } from './items.js';
import { inCallback, type Mode } from './mode.js';

/** How the try goes on: the handler's items, and the links after the body's, given the handler as a callback. */
interface Sequel {
  readonly setup: readonly Statement[];
  readonly handler: readonly Item[];
  readonly bodyValue: Mode['value'];
  readonly handlerValue: Mode['value'];
  attach(chain: Chain, handler: Callback | undefined): Chain;
}

export function compileTry(compiler: Compiler, item: Try, rest: readonly Item[], mode: Mode): Compiled {
  const { body, handler, finalizer } = item;
  if (finalizer && hasReturn(finalizer.items)) skip('complex-flow', 'a finally block returns');
  if (!body.items.some(isAsync)) return keepingTry(compiler, item, rest, mode);
  // Before the first await, a handler runs while the caller is still waiting for the function to return. A link never does.
  if (!mode.isDeferred && !startsWithAwait(body.items)) return withNamedHandler(compiler, item, rest, mode);
  const sequel = sequelOf(compiler, item, rest, mode, false);
  const start = bodyChain(compiler, item, { ...inCallback(mode), isDeferred: mode.isDeferred, value: sequel.bodyValue, isFollowed: true });
  const callback = handler && compiler.callback(errorParameter(item), sequel.handler, inCallback(mode, { value: sequel.handlerValue, isFollowed: !!finalizer }), handler.end);
  return { statements: sequel.setup, result: sequel.attach(start, callback), from: item.span };
}

function errorParameter({ handler }: Try): { code: Code } | undefined {
  const code = handler?.parameter && parameterCode(handler.parameter, true);
  return code === undefined ? undefined : { code };
}

/** Whether `items` reach an await on every path, with nothing before it that is likely to throw. */
function startsWithAwait(items: readonly Item[]): boolean {
  for (const item of items) {
    if (item.kind === 'try') return startsWithAwait(item.body.items);
    if (item.kind === 'await' || (item.kind === 'return' && item.isAwaited)) return !item.value || likelyThrowsBefore(item.value.path).length === 0;
    if (item.kind !== 'plain' || hasReturn([item]) || item.paths.some((path) => likelyThrowsIn(path).length > 0)) return false;
  }
  return false;
}

/** The try block as one expression that never throws. */
function bodyChain(compiler: Compiler, { body, parameter }: Try, mode: Mode): Chain {
  const { source } = compiler.context;
  let mayThrow = false;
  const compiled = compiler.compile(body.items, { ...mode, onThrow: () => (mayThrow = true) });
  const { statements, result } = compiled;
  if (result && statements.length === 0 && !mayThrow && body.items.every((item) => item.kind !== 'if' && item.kind !== 'choice')) return result;
  if (mode.isDeferred) return new Chain(promiseCall('resolve'), undefined).add('then', [compiler.callback(undefined, body.items, mode, body.end)], compiler.typeFor(mode));
  if (!result) return skip('complex-flow');
  if (!source.isTypeScript && statements.length === 0) return new Chain(compiler.constructed((resolve) => resolve(unwrapped(result)), undefined), result.span, result.links);
  const type = !source.isTypeScript ? undefined : mode.value === 'ignored' ? 'unknown' : ((mode.value === 'result' ? compiler.resultType : parameter?.type) ?? skip('types', 'the new Promise would need a type; declare the return type'));
  const span = result.span && { start: result.span.start, end: result.span.start };
  return new Chain(compiler.constructed((resolve) => [...statements, evaluate(resolve(result.toExpression(source)), span)], type), undefined);
}

function sequelOf(compiler: Compiler, item: Try, rest: readonly Item[], mode: Mode, isHandlerNamed: boolean): Sequel {
  const { body, finalizer, parameter } = item;
  const handler = item.handler?.items ?? [];
  const type = compiler.typeFor(mode);
  const caught = (chain: Chain, callback: Callback | undefined, resultType?: Code): Chain => {
    const handled = callback ? chain.add('catch', [callback], resultType) : chain;
    return finalizer ? handled.add('finally', [compiler.callback(undefined, finalizer.items, inCallback(mode, { value: 'ignored' }), finalizer.end)]) : handled;
  };
  const ending = { setup: [], handler, bodyValue: mode.value, handlerValue: mode.value, attach: (chain: Chain, callback: Callback | undefined) => caught(chain, callback, type) };
  if (rest.length === 0 && !parameter) return ending;
  const bodyValue = parameter ? 'handed-on' : 'ignored';
  const bodyReturns = hasReturn(body.items) && !parameter;
  if (!bodyReturns && !hasReturn(handler) && !(isHandlerNamed && completes(handler))) {
    return { setup: [], handler, bodyValue, handlerValue: 'ignored', attach: (chain, callback) => compiler.links(caught(chain, callback), parameter, rest, mode, true) };
  }
  if (finalizer || (bodyReturns && completes(body.items))) skip('complex-flow', 'the try both returns early and goes on to the code after it');
  if (bodyReturns && !sharesNames(item, rest)) return { ...ending, handler: completes(handler) ? [...handler, ...rest] : handler };
  // `.then(rest, handler)`: the handler must not see the errors of the code after the try.
  const { setup, next } = completes(handler) ? compiler.join(rest, mode) : { setup: [], next: undefined };
  const goingOn = { ...ending, setup, handler: next ? [...handler, next] : handler };
  if (bodyReturns) return goingOn;
  const success = compiler.callback(parameter, next ? [next] : rest, inCallback(mode));
  return { ...goingOn, bodyValue, attach: (chain, callback) => chain.add('then', callback ? [success, callback] : [success], type) };
}

/** Whether the handler's variables would hide something from `rest`, or be hidden by it, if the two were one block. */
function sharesNames({ handler, paths }: Try, rest: readonly Item[]): boolean {
  const mentioned = (all: readonly Item[]): string[] => all.flatMap((item) => item.paths).flatMap((path) => mentionsIn(path).names);
  const declared = (all: readonly Item[]): string[] => all.flatMap(({ declares }) => declares.flatMap((variable) => (typeof variable === 'string' ? [] : variable.identifier.name)));
  const own = [...declared(handler?.items ?? []), ...Object.keys(handler?.parameter ? t.getBindingIdentifiers(handler.parameter.node) : {})];
  return own.some((name) => mentioned(rest).includes(name)) || declared(rest).some((name) => paths.some((path) => mentionsIn(path).has(name)));
}

/** Only the handler awaits, so the statement stays, and its handler is a branch like any other. */
function keepingTry(compiler: Compiler, item: Try, rest: readonly Item[], mode: Mode): Compiled {
  const { body, handler, finalizer, span } = item;
  if (finalizer || !handler) return skip('complex-flow', 'only the catch or finally block awaits');
  const { setup, branches: [attempt = [], recovery = []], after } = compiler.rejoined([body.items, handler.items], rest, mode, true);
  const parameter = handler.parameter && moved(spanOf(handler.parameter));
  const statement = tryStatement({ body: block('clause', attempt, { end: body.end }), parameter, handler: block('clause', recovery, { end: handler.end }) });
  return { statements: [...setup, { ...statement, span }, ...after.statements], result: after.result };
}

/** A try statement for what runs at once, and a link for what runs later, both with the same handler. */
function withNamedHandler(compiler: Compiler, item: Try, rest: readonly Item[], mode: Mode): Compiled {
  const { body, handler, finalizer, span } = item;
  const { isTypeScript } = compiler.context.source;
  const isStraight = body.items.slice(0, body.items.findIndex(isAsync) + 1).every((step) => (step.kind === 'plain' ? !hasReturn([step]) : step.kind === 'await' || step.kind === 'return'));
  if (!handler || finalizer || mode.finish || (rest.length > 0 && !isStraight)) skip('complex-flow', 'the try may finish or fail before its first await, and a chain would go on later');
  if (isTypeScript && mode.isOutermost && !compiler.resultType) skip('types', 'the new Promise would need a type; declare the return type');
  const sequel = sequelOf(compiler, item, rest, mode, true);
  const name = compiler.names.invent(['handleError', 'recover']);
  const parameter = errorParameter(item);
  const code = parameter && isTypeScript && handler.parameter && !annotationOf(handler.parameter) ? [typed(parameter.code, errorType(bindingOf(handler.parameter)))] : parameter?.code;
  const callback = compiler.callback(code === undefined ? undefined : { code }, sequel.handler, inCallback(mode, { isDeferred: false, value: sequel.handlerValue }), handler.end);
  const finish = (chain: Chain): Chain => sequel.attach(chain, { expression: atom(name) });
  const attempt = compiler.statements(body.items, { ...mode, value: sequel.bodyValue, isFollowed: true, onThrow: undefined, finish, keepsThrows: true });
  const recover = call(atom(name), ...(parameter ? [atom('error')] : []));
  const recovery = mode.isOutermost ? compiler.constructed((resolve) => resolve(recover), undefined) : recover;
  if (!mode.isOutermost) mode.onThrow?.();
  const statement = tryStatement({ body: block('clause', attempt, { end: body.end }), parameter: parameter && 'error', handler: block('clause', [returning(recovery)]) });
  return { statements: [...sequel.setup, declare('const', name, callback.expression), { ...statement, span }] };
}
