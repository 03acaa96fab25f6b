// Makes an awaited value into something with `then` and `catch`.
import { isPromiseNative } from '../analysis/chains.js';
import { isPromise, isThenableOnly } from '../analysis/promises.js';
import { withoutCasts, type Path } from '../analysis/syntax.js';
import { promiseCall, type Expression } from './expressions.js';
import type { Rewrite } from './rewrite.js';
import type { Context } from './transform.js';

export const isTakenForPromise = (path: Path, { settings }: Context): boolean =>
  isPromise(path) || (settings.assumePromises && withoutCasts(path).type === 'CallExpression' && !isThenableOnly(path));

/** Notes that new code at `path` uses the name `Promise`. */
export function usePromise(path: Path, rewrite: Rewrite): void {
  if (!isPromiseNative(path)) rewrite.risk('library-promise', "the new code would use the file's own Promise");
}

/** `value`, which stands for the awaited `path`, in `Promise.resolve()` unless it is known to be a promise. */
export function asPromise(path: Path, value: Expression, context: Context, rewrite: Rewrite): Expression {
  if (isTakenForPromise(path, context)) return value;
  usePromise(path, rewrite);
  return promiseCall('resolve', value);
}
