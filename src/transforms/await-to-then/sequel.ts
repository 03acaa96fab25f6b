// The links that follow a try block's own: its handler, its finally, and the code after it.
import { skip } from '../../engine/skip.js';
import type { Code, Statement } from '../../printing/code.js';
import { parameterCode } from '../../printing/expressions.js';
import { mentionsIn } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { join } from './branches.js';
import type { Callback, Chain } from './chain.js';
import { completes, hasReturn, type Item, type Try } from './items.js';
import { inCallback, type Mode } from './mode.js';
import type { Compiler } from './recursion.js';

/** How the try goes on: the handler's items, and the links after the body's, given the handler as a callback. */
export interface Sequel {
  readonly setup: readonly Statement[];
  readonly handler: readonly Item[];
  readonly bodyValue: Mode['value'];
  readonly handlerValue: Mode['value'];
  attach(chain: Chain, handler: Callback | undefined): Chain;
}

export function errorParameter({ handler }: Try): { code: Code } | undefined {
  const code = handler?.parameter && parameterCode(handler.parameter, true);
  return code === undefined ? undefined : { code };
}

/** `named` is set if the handler and the finally block are named functions. */
export function sequelOf(
  compiler: Compiler,
  item: Try,
  rest: readonly Item[],
  mode: Mode,
  named?: { readonly finalizer?: Callback },
): Sequel {
  const { body, finalizer, parameter } = item;
  const handler = item.handler?.items ?? [];
  const type = compiler.typeFor(mode);
  const caught = (chain: Chain, callback: Callback | undefined, resultType?: Code): Chain => {
    const handled = callback ? chain.add('catch', [callback], resultType) : chain;
    return finalizer
      ? handled.add('finally', [
          named?.finalizer ??
            compiler.callback(undefined, finalizer.items, inCallback(mode, { value: 'ignored' }), finalizer.end),
        ])
      : handled;
  };
  const ending = {
    setup: [],
    handler,
    bodyValue: mode.value,
    handlerValue: mode.value,
    attach: (chain: Chain, callback: Callback | undefined) => caught(chain, callback, type),
  };
  if (rest.length === 0 && !parameter) return ending;
  if (item.tail) {
    const { setup, next } = join(compiler, rest, mode);
    const success = compiler.callback(parameter, [...item.tail, next], inCallback(mode));
    const attach = (chain: Chain, callback: Callback | undefined): Chain =>
      chain.add('then', callback ? [success, callback] : [success], type);
    return {
      ...ending,
      setup,
      handler: completes(handler) ? [...handler, next] : handler,
      bodyValue: 'handed-on',
      attach,
    };
  }
  const bodyValue = parameter ? 'handed-on' : 'ignored';
  const bodyReturns = hasReturn(body.items) && !parameter;
  if (item.recovers && named) skip('complex-flow');
  if (item.recovers || (!bodyReturns && !hasReturn(handler) && !(named && completes(handler)))) {
    return {
      setup: [],
      handler,
      bodyValue,
      handlerValue: item.recovers ? 'handed-on' : 'ignored',
      attach: (chain, callback) => compiler.links(caught(chain, callback), parameter, rest, mode, true),
    };
  }
  if (finalizer || (bodyReturns && completes(body.items)))
    skip('complex-flow', 'the try returns on some paths, and continues with the code after it on others');
  if (bodyReturns && !sharesNames(item, rest))
    return { ...ending, handler: completes(handler) ? [...handler, ...rest] : handler };
  // `.then(rest, handler)`: the handler must not see the errors of the code after the try.
  const { setup, next } = completes(handler) ? join(compiler, rest, mode) : { setup: [], next: undefined };
  const goingOn = { ...ending, setup, handler: next ? [...handler, next] : handler };
  if (bodyReturns) return goingOn;
  const success = compiler.callback(parameter, next ? [next] : rest, inCallback(mode));
  return {
    ...goingOn,
    bodyValue,
    attach: (chain, callback) => chain.add('then', callback ? [success, callback] : [success], type),
  };
}

/** Whether the handler's variables would hide something from `rest`, or be hidden by it, if the two were one block. */
function sharesNames({ handler, paths }: Try, rest: readonly Item[]): boolean {
  const mentioned = (all: readonly Item[]): string[] =>
    all.flatMap((item) => item.paths).flatMap((path) => mentionsIn(path).names);
  const declared = (all: readonly Item[]): string[] =>
    all.flatMap(({ declares }) =>
      declares.flatMap((variable) => (typeof variable === 'string' ? [] : variable.identifier.name)),
    );
  const own = [
    ...declared(handler?.items ?? []),
    ...Object.keys(handler?.parameter ? t.getBindingIdentifiers(handler.parameter.node) : {}),
  ];
  return (
    own.some((name) => mentioned(rest).includes(name)) ||
    declared(rest).some((name) => paths.some((path) => mentionsIn(path).has(name)))
  );
}
