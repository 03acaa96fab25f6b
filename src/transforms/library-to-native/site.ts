// One call of a library, and the table entries that say what it becomes.
import type { Method } from '../../analysis/chains.js';
import { isInvariantAcrossAwait } from '../../analysis/effects/invariance.js';
import { Names } from '../../analysis/free-names.js';
import type { Rewrite } from '../../engine/edits/rewrite.js';
import { skip } from '../../engine/skip.js';
import type { Context } from '../../engine/transform.js';
import { atom, call, member, original } from '../../printing/expressions.js';
import type { Expression } from '../../printing/template.js';
import { mentionsIn } from '../../syntax/bindings.js';
import type { Path } from '../../syntax/shapes.js';

export interface Call {
  readonly path: Path;
  readonly args: readonly Path[];
  readonly rewrite: Rewrite;
  readonly context: Context;
}

/** The standard form of a function of the library. Nothing if the entry has made its own edits. */
export type Producer = (call: Call) => Expression | undefined;

/** The standard link that does what a method of the library's promise does to `receiver`. */
export type Linker = (
  call: Call,
  receiver: Path,
) => { readonly method: Method; readonly handlers: readonly Expression[] };

export interface Table {
  readonly module: string;
  /** By name. `()` is a call of the library itself, and `new` its construction. */
  readonly producers: Readonly<Partial<Record<string, Producer>>>;
  readonly links: Readonly<Partial<Record<string, Linker>>>;
  /** For the functions and methods that have no standard form, how they differ. */
  readonly differences: Readonly<Partial<Record<string, string>>>;
  /** Its promises are native already. */
  readonly isNative?: boolean;
}

/** Gives up on a call, because of how the library differs from the standard. */
export const differs = (difference: string): never => skip('library-feature', difference);

/** A name that no code in `call` uses, and that hides nothing from it. */
export const freeName = ({ path }: Call, ...candidates: string[]): string =>
  candidates.find((name) => !mentionsIn(path).has(name)) ?? new Names(path).invent(candidates);

export const originals = (paths: readonly Path[]): Expression[] => paths.map((path) => original(path));

/** Its arguments, if there are from `least` to `most` of them. */
export function argumentsBetween(
  { args }: Call,
  least: number,
  most: number,
  difference = 'it has arguments that the standard form lacks',
): readonly Path[] {
  return args.length >= least && args.length <= most && args.every((argument) => !argument.is('SpreadElement'))
    ? args
    : differs(difference);
}

/** For an argument that is evaluated at once, and will be evaluated in a callback. */
export const later = (path: Path): Expression =>
  isInvariantAcrossAwait(path)
    ? original(path)
    : skip('computed-handler', 'an argument is evaluated at once, and would be later');

export const allOf = (list: Expression): Expression => call(atom('Promise.all'), list);
export const thenOn = (promise: Expression, ...handlers: Expression[]): Expression =>
  call(member(promise, 'then'), ...handlers);
