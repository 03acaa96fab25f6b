// Makes an awaited value into something with `then` and `catch`.
import { isPromiseNative } from '../../analysis/chains.js';
import { resultsOf } from '../../analysis/control-flow.js';
import { isChosenAtRunTime } from '../../analysis/effects/starts.js';
import { isVisiblyPlain, whySpecial } from '../../analysis/kinds/plain.js';
import { isAlwaysPromise } from '../../analysis/kinds/promises.js';
import { isThenableOnly } from '../../analysis/kinds/thenables.js';
import { typeKindOf } from '../../analysis/types/questions.js';
import { declaredFunction, functionOf, possibleFunctionsOf } from '../../analysis/values/functions.js';
import type { Code } from '../../printing/code.js';
import { cast, promiseCall } from '../../printing/expressions.js';
import type { Expression } from '../../printing/template.js';
import { annotationOf, calleeOf, child, isCall, promisedType, withoutCasts, type Path } from '../../syntax/shapes.js';
import type { Context } from '../transform.js';
import type { Rewrite } from './rewrite.js';

/** `--assume-promises` fills gaps. It does not speak for a function from a list or a parameter, or for one that can be seen to give none. */
const mayGivePlain = (call: Path): boolean =>
  isCall(call) &&
  (isChosenAtRunTime(calleeOf(call)) ||
    possibleFunctionsOf(calleeOf(call)).some((fn) => !fn.node.async && resultsOf(fn).some(isVisiblyPlain)));

const isTakenForPromise = (path: Path, { settings }: Context): boolean =>
  isAlwaysPromise(path) ||
  (settings.assumePromises &&
    withoutCasts(path).type === 'CallExpression' &&
    !isThenableOnly(path) &&
    !isVisiblyPlain(path) &&
    !mayGivePlain(withoutCasts(path)) &&
    typeKindOf(path) !== 'plain' &&
    !whySpecial(path));

/** Notes that new code at `path` uses the name `Promise`. */
export function usePromise(path: Path, rewrite: Rewrite): void {
  if (!isPromiseNative(path)) rewrite.risk('library-promise', "the new code would use the file's own Promise");
}

/** `value`, which stands for the awaited `path`, in `Promise.resolve()` unless it is known to be a promise. `type` is what TypeScript expected of it. */
export function asPromise(path: Path, value: Expression, context: Context, rewrite: Rewrite, type?: Code): Expression {
  // `get<T>()` inferred T from where its result went, which is now a method call.
  const spelt = isCall(path) && !path.node.typeParameters ? context.typing.spelt(path, 'settled') : undefined;
  const callee = isCall(path) && !path.node.typeParameters && context.typing.annotates ? calleeOf(path) : undefined;
  const expected = type ?? spelt;
  const declaration = callee && (functionOf(callee) ?? declaredFunction(callee));
  if (
    expected &&
    declaration &&
    child(declaration, 'typeParameters') &&
    promisedType(annotationOf(declaration, 'returnType'))
  )
    return cast(value, ['Promise<', expected, '>']);
  if (isTakenForPromise(path, context)) return value;
  usePromise(path, rewrite);
  return promiseCall('resolve', value);
}
