// try/catch/finally as links of a chain.
import { likelyThrowsBefore, readsPartOfArgument } from '../../analysis/effects/starts.js';
import { typeTextOf } from '../../analysis/types/questions.js';
import { skip } from '../../engine/skip.js';
import { block, moved, type Statement } from '../../printing/code.js';
import { evaluate, tryStatement } from '../../printing/statements.js';
import { spanOf } from '../../syntax/shapes.js';
import { isOnlyOfName, rejoined } from './branches.js';
import { Chain, unwrapped } from './chain.js';
import { compileEagerTry } from './eager-try.js';
import { completes, hasReturn, isAsync, type Item, type Try } from './items.js';
import { inCallback, type Mode } from './mode.js';
import type { Compiled, Compiler } from './recursion.js';
import { errorParameter, sequelOf } from './sequel.js';

export function compileTry(compiler: Compiler, whole: Try, rest: readonly Item[], mode: Mode): Compiled {
  const item = rest.length > 0 && (mode.isDeferred || startsWithAwait(whole.body.items)) ? withTailApart(whole) : whole;
  const { body, handler, finalizer } = item;
  if (finalizer && hasReturn(finalizer.items)) skip('complex-flow', 'a finally block returns');
  if (!body.items.some(isAsync)) return keepingTry(compiler, item, rest, mode);
  // Before the first await, a handler runs while the caller is still waiting for the function to return. A link never does.
  // After it, a handler may come a tick late, but the block must start at once and must not yield where it did not.
  if (!(mode.isDeferred ? isStraight(body.items) : startsWithAwait(body.items)))
    return compileEagerTry(compiler, item, rest, mode);
  const sequel = sequelOf(compiler, item, rest, mode);
  const { statements, start } = bodyChain(compiler, item, {
    ...inCallback(mode),
    isDeferred: mode.isDeferred,
    value: sequel.bodyValue,
    isFollowed: true,
  });
  const callback =
    handler &&
    compiler.callback(
      errorParameter(item),
      sequel.handler,
      inCallback(mode, { value: sequel.handlerValue, isFollowed: !!finalizer }),
      handler.end,
    );
  return {
    statements: [...sequel.setup, ...statements],
    result: sequel.attach(start, callback),
    from: statements.length > 0 ? undefined : item.span,
  };
}

/** `try { const a = await b; if (a) return a; }`: what follows the await may return, but cannot throw, so it can leave the try. */
function withTailApart(item: Try): Try {
  const [first, ...tail] = item.body.items;
  const canLeave =
    tail.every((other) => other.kind === 'plain' && !other.canThrow) && hasReturn(tail) && completes(tail);
  if (
    first?.kind !== 'await' ||
    item.finalizer ||
    item.parameter ||
    !canLeave ||
    (first.parameter && !first.parameter.name)
  )
    return item;
  return {
    ...item,
    tail,
    parameter: first.parameter,
    body: { ...item.body, items: [{ ...first, kind: 'return', isAwaited: true }] },
  };
}

/** Whether `items` reach an await on every path, with no statement before it that can throw, and nothing in it that is likely to. */
function startsWithAwait(items: readonly Item[]): boolean {
  for (const item of items) {
    if (item.kind === 'try') return startsWithAwait(item.body.items);
    if (item.paths.some(readsPartOfArgument)) return false;
    if (item.kind === 'await' || (item.kind === 'return' && item.isAwaited))
      return !item.value || likelyThrowsBefore(item.value.path).length === 0;
    if (item.kind !== 'plain' || hasReturn([item]) || item.canThrow) return false;
  }
  return false;
}

/** Whether `items` reach an await with no branch or exit before it. */
function isStraight(items: readonly Item[]): boolean {
  const first = items.find((item) => item.kind !== 'plain' || hasReturn([item]));
  return first?.kind === 'try'
    ? isStraight(first.body.items)
    : first?.kind === 'await' || (first?.kind === 'return' && first.isAwaited);
}

/** The try block as statements and a chain, none of which throws. */
function bodyChain(compiler: Compiler, item: Try, mode: Mode): { statements: readonly Statement[]; start: Chain } {
  const { items } = item.body;
  let mayThrow = false;
  const { statements, result } = compiler.compile(items, { ...mode, onThrow: () => (mayThrow = true) });
  if (!result) return skip('complex-flow');
  const before = items.slice(0, items.findIndex(isAsync));
  return !mayThrow && before.every(({ declares }) => declares.every(isOnlyOfName))
    ? { statements, start: result }
    : { statements: [], start: constructedChain(compiler, item, statements, result, mode) };
}

/** `new Promise(resolve => { statements; resolve(result); })` */
function constructedChain(
  compiler: Compiler,
  { body, parameter }: Try,
  statements: readonly Statement[],
  result: Chain,
  mode: Mode,
): Chain {
  const { source, typing } = compiler.context;
  // Only the head needs the constructor. TypeScript must be told what that gives, by a name that the file can use.
  const [first] = body.items;
  const headType = first?.kind === 'await' && !typing.isRetry ? typeTextOf(first.value.path, 'settled') : undefined;
  if (statements.length === 0 && (!source.isTypeScript || headType))
    return new Chain(
      compiler.constructed((resolve) => resolve(unwrapped(result)), source.isTypeScript ? headType : undefined),
      result.span,
      result.links,
    );
  compiler.checkNarrowing(body.items);
  compiler.scaffolding.add('constructor');
  const type = !source.isTypeScript
    ? undefined
    : mode.value === 'ignored'
      ? 'unknown'
      : ((mode.value === 'result' ? compiler.resultType : parameter?.type) ??
        skip('types', 'the new Promise would need a type; declare the return type'));
  const span = result.span && { start: result.span.start, end: result.span.start };
  return new Chain(
    compiler.constructed((resolve) => [...statements, evaluate(resolve(result.toExpression(source)), span)], type),
    undefined,
  );
}

/** Only the handler awaits, so the statement stays, and its handler is a branch like any other. */
function keepingTry(compiler: Compiler, item: Try, rest: readonly Item[], mode: Mode): Compiled {
  const { body, handler, finalizer, span } = item;
  if (finalizer || !handler) return skip('complex-flow', 'only the catch or finally block awaits');
  const {
    setup,
    branches: [attempt = [], recovery = []],
    after,
  } = rejoined(compiler, [body.items, handler.items], rest, mode, true);
  const parameter = handler.parameter && moved(spanOf(handler.parameter));
  const statement = tryStatement({
    body: block('clause', attempt, { end: body.end }),
    parameter,
    handler: block('clause', recovery, { end: handler.end }),
  });
  return { statements: [...setup, { ...statement, span }, ...after.statements], result: after.result };
}
