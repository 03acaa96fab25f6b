// One call of a library, and the table entries that say what it becomes.
import { isHandlerUse, linkMethod, type Method } from '../../analysis/chains.js';
import { hostOf, isDiscarded, isReturned } from '../../analysis/control-flow.js';
import { isInvariantAcrossAwait } from '../../analysis/effects/invariance.js';
import { Names } from '../../analysis/free-names.js';
import { usesArguments } from '../../analysis/function-shapes.js';
import { listIn } from '../../analysis/kinds/lists.js';
import { isPlain } from '../../analysis/kinds/plain.js';
import { actsAs } from '../../analysis/libraries/known.js';
import { projectContextOf } from '../../analysis/project-context.js';
import { functionOf } from '../../analysis/values/functions.js';
import { originsOf } from '../../analysis/values/origins.js';
import { isNamedBefore } from '../../analysis/versions.js';
import type { Rewrite } from '../../engine/edits/rewrite.js';
import { canStartSooner } from '../../engine/edits/start-sooner.js';
import { skip } from '../../engine/skip.js';
import type { Context } from '../../engine/transform.js';
import { atom, call, member, original } from '../../printing/expressions.js';
import type { Expression } from '../../printing/template.js';
import { mentionsIn } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { argumentsOf, calledName, callOf, isNullish, memberOn, type Path } from '../../syntax/shapes.js';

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
  /** The methods that end a chain. Each makes its own edits. */
  readonly endings: Readonly<Partial<Record<string, (call: Call, receiver: Path) => void>>>;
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
    : skip('computed-handler', 'an argument would be evaluated later, and may have changed by then');

export const allOf = (list: Expression): Expression => call(atom('Promise.all'), list);
export const thenOn = (promise: Expression, ...handlers: Expression[]): Expression =>
  call(member(promise, 'then'), ...handlers);

/** The end of the chain that `promise` starts, with the library's methods too. */
export function endOfChain(promise: Path): Path {
  const link = memberOn(promise) && callOf(memberOn(promise) ?? promise);
  return link ? endOfChain(link) : promise;
}

/** The libraries start a callback later. Whether nothing could tell if it started at once: its chain is waited for right away. */
export function startsAtOnce({ path, rewrite }: Pick<Call, 'path' | 'rewrite'>): boolean {
  const [whole, host] = [endOfChain(path), hostOf(path)];
  if (!t.isAwaitExpression(whole.parent) && !isReturned(whole)) return false;
  return (!!host && isHandlerUse(host)) || canStartSooner(path, rewrite);
}

/** Whether nothing reads the value that `promise` settles with. */
export function isValueIgnored(promise: Path): boolean {
  const link = memberOn(promise) && callOf(memberOn(promise) ?? promise);
  const host = isReturned(promise) ? hostOf(promise) : undefined;
  if (host)
    return (
      isHandlerUse(host) && !!host.parentPath && linkMethod(host.parent) === 'then' && isValueIgnored(host.parentPath)
    );
  if (!link) return isDiscarded(t.isAwaitExpression(promise.parent) ? (promise.parentPath ?? promise) : promise);
  const [name, [handler]] = [calledName(link) ?? '', argumentsOf(link)];
  if (actsAs('catch', name) || actsAs('finally', name)) return isValueIgnored(link);
  if (actsAs('replace', name) || (name === 'done' && !handler)) return true;
  const fn = name === 'then' && handler ? functionOf(handler) : undefined;
  return !!fn && fn.node.params.length === 0 && !usesArguments(fn);
}

/** It has no `mapSeries`, and like Q it gives a list where a callback gets several results. */
export const inBluebird2 = ({ path }: Call): boolean =>
  isNamedBefore(projectContextOf(path).versionOf('bluebird'), '3');

/** Only Bluebird 3 takes a set for a list, and each library fails in its own way for what is none. */
export function checkArray(list: Path | undefined): void {
  if (
    list &&
    originsOf(list).some(
      (origin) => origin.is('NewExpression') || origin.is('ObjectExpression') || isNullish(origin),
    ) &&
    !listIn(list) &&
    isPlain(list)
  )
    differs('its argument may not be an array');
}
