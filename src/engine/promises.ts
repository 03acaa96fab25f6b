// Makes an awaited value into something with `then` and `catch`.
import { isPromiseNative } from '../analysis/chains.js';
import { declaredFunction, functionOf } from '../analysis/functions.js';
import { isPromise, isThenableOnly } from '../analysis/promises.js';
import { calleeOf, isCall, withoutCasts, type Path } from '../analysis/syntax.js';
import type { Code } from './code.js';
import { atom, call, promiseCall, type Expression } from './expressions.js';
import type { Rewrite } from './rewrite.js';
import type { Context } from './transform.js';

export const isTakenForPromise = (path: Path, { settings }: Context): boolean =>
  isPromise(path) || (settings.assumePromises && withoutCasts(path).type === 'CallExpression' && !isThenableOnly(path));

/** Notes that new code at `path` uses the name `Promise`. */
export function usePromise(path: Path, rewrite: Rewrite): void {
  if (!isPromiseNative(path)) rewrite.risk('library-promise', "the new code would use the file's own Promise");
}

/** `value`, which stands for the awaited `path`, in `Promise.resolve()` unless it is known to be a promise. `type` is what TypeScript expected of it. */
export function asPromise(path: Path, value: Expression, context: Context, rewrite: Rewrite, type?: Code): Expression {
  // `get<T>()` infers T from where its result goes, which is now a method call.
  const callee = isCall(path) && !path.node.typeParameters && context.source.isTypeScript && type ? calleeOf(path) : undefined;
  const declaration = callee && (functionOf(callee)?.node ?? declaredFunction(callee)?.node);
  const isGeneric = declaration && 'typeParameters' in declaration ? declaration.typeParameters != null : undefined;
  const isTaken = isTakenForPromise(path, context);
  const needsType = callee !== undefined && (declaration ? isGeneric === true : !isTaken);
  if (isTaken && !needsType) return value;
  usePromise(path, rewrite);
  return type && needsType ? { ...call(atom(['Promise.resolve<', type, '>']), value), resolved: value } : promiseCall('resolve', value);
}
