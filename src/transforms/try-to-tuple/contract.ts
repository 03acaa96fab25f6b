import { matchChain } from '../../analysis/chains.js';
import { bodyOf, resultsOf } from '../../analysis/control-flow.js';
import { parametersOf } from '../../analysis/function-shapes.js';
import { exportsOf } from '../../analysis/modules/exports.js';
import { tryParts } from '../../analysis/steps.js';
import { definedValue, ownDefinitions } from '../../analysis/values/definitions.js';
import { functionOf } from '../../analysis/values/functions.js';
import { originsOf } from '../../analysis/values/origins.js';
import type { Layout } from '../../engine/options.js';
import { isMentionedIn, mentionsOf, resolved } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { Binding, bindingOf } from '../../syntax/scopes.js';
import {
  callOf,
  child,
  children,
  type FunctionPath,
  isNullish,
  isWithin,
  keyName,
  statementsOf,
  withoutCasts,
} from '../../syntax/shapes.js';

// What a helper takes, and where its result has the error and the value. A team's own helper is read for this.

/** A place in a tuple, or a key of an object. */
export type Slot = number | string;

export interface Contract {
  /** `thenable` is whatever `await` takes, and `promise` something with `then` and `catch`. */
  readonly takes: 'function' | 'thenable' | 'promise';
  readonly isAsync: boolean;
  readonly error: Slot;
  readonly value: Slot;
}

export const SLOTS: Record<Layout, Pick<Contract, 'error' | 'value'>> = {
  'error-first': { error: 0, value: 1 },
  'value-first': { error: 1, value: 0 },
  object: { error: 'error', value: 'data' },
};

/** One way out of a helper: its result, and a test for the part of that which holds the value or the error. */
interface Outcome {
  readonly result: Path | undefined;
  holds(part: Path): boolean;
}

/** The contract of the function that `program` exports as `name`, if that does nothing else. */
export function contractOf(program: Path, name: string): Contract | undefined {
  const fn = exportedFunction(program, name);
  const input = fn && bindingOf(parametersOf(fn)[0] ?? fn);
  const [only, second] = fn ? statementsOf(bodyOf(fn)) : [];
  if (!fn || !input || !only || second || fn.node.generator) return undefined;
  const shape = only.is('TryStatement') ? readTry(only, input, fn) : readChain(resultsOf(fn)[0], input);
  if (!shape) return undefined;
  const { success, failure, ...rest } = shape;
  const [good, bad] = [slotsOf(success.result), slotsOf(failure.result)];
  const [value] = [...good].find(([, part]) => success.holds(part)) ?? [];
  const [error] = [...bad].find(([slot, part]) => slot !== value && failure.holds(part)) ?? [];
  if (value === undefined || error === undefined || typeof value !== typeof error) return undefined;
  const unset = good.get(error);
  return !unset || isNullish(unset) ? { ...rest, error, value } : undefined;
}

function exportedFunction(program: Path, name: string): FunctionPath | undefined {
  const { named, wholes } = exportsOf(program);
  const assigned = [...wholes.flatMap(originsOf), program]
    .flatMap((owner) => ownDefinitions(owner, name))
    .map(definedValue);
  const [definition] = [named.get(name) ?? [], assigned].flat();
  return definition && functionOf(definition);
}

type Shape = Pick<Contract, 'takes' | 'isAsync'> & { readonly success: Outcome; readonly failure: Outcome };

/** `try { return [null, await run()]; } catch (error) { return [error]; }` */
function readTry(statement: Path, input: Binding, fn: FunctionPath): Shape | undefined {
  const { body, parameter, handler, finalizer } = tryParts(statement);
  const isAsync = fn.node.async === true;
  const uses = mentionsOf(input, statement);
  const isWork = (part: Path): boolean => {
    const value = resolved(part);
    return value.is('AwaitExpression') === isAsync && uses.some((use) => isWithin(use, value));
  };
  const takes = uses.some((use) => callOf(use)) ? 'function' : 'thenable';
  if (finalizer || (!isAsync && takes !== 'function')) return undefined;
  return {
    takes,
    isAsync,
    success: { result: onlyResult(body), holds: isWork },
    failure: failureOf(parameter, statementsOf(handler)),
  };
}

/** `promise.then(value => [null, value]).catch(error => [error])`, or the same with one `then`. */
function readChain(result: Path | undefined, input: Binding): Shape | undefined {
  const chain = result && matchChain(withoutCasts(result));
  const [onValue, onError, other] = chain?.links.flatMap(({ handlers }) => handlers) ?? [];
  if (!chain || chain.links[0]?.method !== 'then' || !onValue?.is('Function') || !onError?.is('Function') || other)
    return undefined;
  if (bindingOf(chain.head) !== input || (chain.links[1] && chain.links[1].method !== 'catch')) return undefined;
  const value = bindingOf(parametersOf(onValue)[0] ?? onValue);
  return {
    takes: 'promise',
    isAsync: true,
    success: {
      result: onlyResult(statementsOf(bodyOf(onValue))),
      holds: (part) => !!value && bindingOf(part) === value,
    },
    failure: failureOf(parametersOf(onError)[0], statementsOf(bodyOf(onError))),
  };
}

function failureOf(parameter: Path | undefined, statements: readonly Path[]): Outcome {
  const error = parameter && bindingOf(parameter);
  return { result: onlyResult(statements), holds: (part) => !!error && isMentionedIn(error, [part, resolved(part)]) };
}

/** What `statements` return, if all that they do before is to declare constants. */
function onlyResult(statements: readonly Path[]): Path | undefined {
  const last = statements.at(-1);
  if (!statements.slice(0, -1).every(({ node }) => t.isVariableDeclaration(node, { kind: 'const' }))) return undefined;
  return last?.is('ReturnStatement') ? child(last, 'argument') : last;
}

function slotsOf(result: Path | undefined): Map<Slot, Path> {
  const literal = result && withoutCasts(result);
  const parts = literal?.is('ArrayExpression') || literal?.is('ObjectExpression') ? children(literal) : [];
  return new Map(
    parts.flatMap((part): [Slot, Path][] => {
      const [slot, value] =
        part.listKey === 'elements' ? [Number(part.key), part] : [keyName(part.node), child(part, 'value')];
      return slot === undefined || !value || (typeof slot === 'string' && !t.isValidIdentifier(slot))
        ? []
        : [[slot, withoutCasts(value)]];
    }),
  );
}
