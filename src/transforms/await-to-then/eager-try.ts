// A try block that may throw or finish before the function's first await. Its handler then runs at once, which a link never does,
// so the handler gets a name and is used twice: by a try statement for what runs now, and by a link for what runs later.
import { canThrow } from '../../analysis/effects/can-throw.js';
import { skip } from '../../engine/skip.js';
import { block, type Statement } from '../../printing/code.js';
import { arrow, atom, call, construct, promiseCall } from '../../printing/expressions.js';
import { declare, evaluate, returning, throwing, tryStatement, typed } from '../../printing/statements.js';
import type { Expression } from '../../printing/template.js';
import { bindingOf } from '../../syntax/bindings.js';
import { annotationOf } from '../../syntax/shapes.js';
import type { Chain } from './chain.js';
import { hasReturn, isAsync, type Item, type Try } from './items.js';
import { inCallback, type Mode } from './mode.js';
import type { Compiled, Compiler } from './recursion.js';
import { errorParameter, sequelOf } from './sequel.js';

export function compileEagerTry(compiler: Compiler, item: Try, rest: readonly Item[], mode: Mode): Compiled {
  const { body, handler, finalizer, span } = item;
  const {
    names,
    context: { source },
  } = compiler;
  const start = body.items.slice(0, body.items.findIndex(isAsync) + 1);
  const isStraight = start.every((step) =>
    step.kind === 'plain' ? !hasReturn([step]) : step.kind === 'await' || step.kind === 'return',
  );
  const canFinalize =
    !finalizer || (isStraight && rest.length === 0 && ![...finalizer.items, ...(handler?.items ?? [])].some(isAsync));
  if (mode.finish || !canFinalize || (rest.length > 0 && !isStraight))
    skip('complex-flow', 'the try may finish or fail before its first await, and a chain would go on later');
  if (source.isTypeScript && mode.isOutermost && !compiler.resultType)
    skip('types', 'the new Promise would need a type; declare the return type');

  compiler.scaffolding.add('handler');
  const [handle, cleanUp] = [
    handler && names.invent(['handleError', 'recover']),
    finalizer && names.invent(['cleanUp']),
  ];
  const sequel = sequelOf(compiler, item, rest, mode, {
    finalizer: cleanUp === undefined ? undefined : { expression: atom(cleanUp) },
  });
  const setup = [...sequel.setup];
  const parameter = errorParameter(item);
  if (handler && handle) {
    const needsType = source.isTypeScript && handler.parameter && !annotationOf(handler.parameter);
    const code =
      parameter && needsType
        ? [typed(parameter.code, compiler.context.typing.ofCaught(bindingOf(handler.parameter)))]
        : parameter?.code;
    const callback = compiler.callback(
      code ? { code } : undefined,
      sequel.handler,
      inCallback(mode, { isDeferred: false, isNamed: true, value: sequel.handlerValue }),
      handler.end,
    );
    setup.push(declare('const', handle, callback.expression));
  }
  if (finalizer && cleanUp)
    setup.push(
      declare(
        'const',
        cleanUp,
        compiler.callback(undefined, finalizer.items, inCallback(mode, { value: 'ignored' }), finalizer.end).expression,
      ),
    );

  const finish = (chain: Chain): Chain =>
    sequel.attach(chain, handle === undefined ? undefined : { expression: atom(handle) });
  const attempt = compiler.statements(body.items, {
    ...mode,
    value: sequel.bodyValue,
    isFollowed: true,
    onThrow: undefined,
    finish,
    keepsThrows: true,
  });
  const recovery = recover(
    compiler,
    handle ? call(atom(handle), ...(parameter ? [atom('error')] : [])) : undefined,
    cleanUp,
    mode,
    [...sequel.handler, ...(finalizer?.items ?? [])].every(isHarmless) &&
      (!handler?.parameter || handler.parameter.is('Identifier')),
  );
  const statement = tryStatement({
    body: block('clause', attempt, { end: body.end }),
    parameter: parameter || !handler ? 'error' : undefined,
    handler: block('clause', recovery),
  });
  return { statements: [...setup, { ...statement, span }] };
}

const isHarmless = (item: Item): boolean =>
  item.kind === 'plain' ? !item.canThrow : item.kind === 'return' && !item.isAwaited && !canThrow(item.value?.path);

/** What to do with an `error` that is thrown at once. It `isSafe` if neither the handler nor the finally block can throw. */
function recover(
  compiler: Compiler,
  handling: Expression | undefined,
  cleanUp: string | undefined,
  mode: Mode,
  isSafe: boolean,
): Statement[] {
  if (handling && !cleanUp && mode.isOutermost)
    return [
      returning(
        isSafe ? promiseCall('resolve', handling) : compiler.constructed((resolve) => resolve(handling), undefined),
      ),
    ];
  const cleaning = cleanUp ? [evaluate(call(atom(cleanUp)))] : [];
  const rethrow = [...cleaning, throwing(atom('error'))];
  if (isSafe && mode.isOutermost && mode.onThrow && !handling)
    return [...cleaning, returning(promiseCall('reject', atom('error')))];
  // The finally block may throw too, which the constructor turns into a rejection.
  if (!handling && mode.isOutermost && mode.onThrow) {
    const rejecting = [...cleaning, evaluate(call(atom('reject'), atom('error')))];
    return [returning(construct('Promise', arrow(['_resolve, reject'], rejecting)))];
  }
  mode.onThrow?.();
  if (!handling) return rethrow;
  const result = returning(mode.isOutermost ? promiseCall('resolve', handling) : handling);
  return cleanUp ? [tryStatement({ body: block('clause', [result]), finalizer: block('clause', cleaning) })] : [result];
}
