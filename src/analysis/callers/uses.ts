// Questions about all the uses of a function, or about any.
import { bindingOf } from '../../syntax/scopes.js';
import { argumentsOf, callOf, callTaking, type CallPath, type FunctionPath, type Path } from '../../syntax/shapes.js';
import { parameterOf } from '../function-shapes.js';
import { linkMethod } from '../values/chains.js';
import { originsOf } from '../values/origins.js';
import { flowOfFunction } from './flows.js';
import { invocationOf, isIdle } from './use.js';

const placesOf = (fn: FunctionPath, doubts: number): Path[] =>
  flowOfFunction(fn)
    .filter((use) => use.doubts <= doubts && use.kind !== 'lost')
    .map(({ path }) => path);

/** The places that certainly get `fn`. */
export const sureUsesOf = (fn: FunctionPath): Path[] => placesOf(fn, 0);

/** The places that may get `fn`, going by a method's name too. Enough to stop a rewrite. */
export const likelyUsesOf = (fn: FunctionPath): Path[] => placesOf(fn, 1);

/** Like `likelyUsesOf`, with the places that get an object which has `fn`. */
export const handOversOf = (fn: FunctionPath): Path[] =>
  flowOfFunction(fn)
    .filter(({ doubts }) => doubts <= 1)
    .map(({ path }) => path);

/**
 * Whether all the uses of `fn` are known, and pass `test`.
 * Where one that passes leads into the project's own code, as `bus.on('x', fn)` may, the calls there must pass `testCall`.
 */
export function everyUse(
  fn: FunctionPath,
  test: (use: Path) => boolean,
  testCall: (call: CallPath) => boolean,
): boolean {
  const uses = flowOfFunction(fn).filter((use) => !isIdle(use) && (use.kind !== 'relay' || test(use.path)));
  return (
    uses.length > 0 &&
    uses.every(({ kind, path, relay }) => {
      const call = kind === 'value' ? invocationOf(path) : undefined;
      if (relay && test(relay))
        return call ? testCall(call) : linkMethod(callTaking(path)?.node ?? path.node) === undefined;
      return kind !== 'lost' && test(path);
    })
  );
}

/** What the callers in sight pass for `value`, if that is a parameter. */
export function passedFor(value: Path): Path[] {
  const parameter = parameterOf(bindingOf(value));
  const calls = parameter ? likelyUsesOf(parameter.fn).flatMap((use) => callOf(use) ?? []) : [];
  return calls.flatMap((call) => argumentsOf(call)[parameter?.index ?? 0] ?? []);
}

/** Like `originsOf`, and on into the arguments of the nearest callers. */
export const originsWithCallers = (value: Path): Path[] =>
  originsOf(value).flatMap((origin) => [origin, ...passedFor(origin).flatMap(originsOf)]);
