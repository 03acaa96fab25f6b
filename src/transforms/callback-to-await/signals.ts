import { mayBeUnwrapped } from '../../analysis/effects/once.js';
import { parameterOf } from '../../analysis/function-shapes.js';
import { isErrorVariable } from '../../analysis/kinds/plain.js';
import { isStable } from '../../analysis/order.js';
import { externalNameOf } from '../../analysis/values/externals.js';
import { originsOf } from '../../analysis/values/origins.js';
import { skip } from '../../engine/skip.js';
import { isMentionedIn } from '../../syntax/bindings.js';
import { recursivePerPath } from '../../syntax/memo.js';
import { Path } from '../../syntax/path.js';
import { Binding, bindingOf } from '../../syntax/scopes.js';
import { argumentsOf, calleeOf, children, isCall, isMember, isNullish, keyName } from '../../syntax/shapes.js';
import type { Completion, End, Simple } from './flow.js';
import { folded } from './lines.js';

// The calls by which a function ends its work.

export const namesOf = (completion: Completion): Binding[] =>
  completion.kind === 'none'
    ? []
    : completion.kind === 'promise'
      ? [completion.resolve ?? [], completion.reject ?? []].flat()
      : [completion.callback];

/** For the errors of the callbacks around a place: whether each is set there. */
export type Errors = ReadonlyMap<Binding, boolean>;

/** What `line` says about the work, if it calls the completion. */
export function signalAt({ statement, value: call }: Simple, completion: Completion, errors: Errors): End | undefined {
  if (!call?.is('CallExpression') || completion.kind === 'none') return undefined;
  const [callee, args] = [calleeOf(call), argumentsOf(call)];
  const isJasmines = completion.kind === 'test' && isMember(callee) && keyName(callee.node) === 'fail';
  const binding = bindingOf(isJasmines ? callee.get('object') : callee);
  if (!binding || !namesOf(completion).includes(binding)) return undefined;
  const [first, second] = args;
  if (
    args.some(
      (argument) => argument.is('SpreadElement') || namesOf(completion).some((name) => isMentionedIn(name, [argument])),
    ) ||
    args.length > (completion.kind === 'promise' ? 1 : 2)
  )
    skip('callback-shape', 'the callback is given several results');
  if (completion.kind === 'promise' || isJasmines) {
    if (completion.kind === 'promise' && binding === completion.resolve)
      return { kind: 'succeed', statement, value: first };
    return {
      kind: 'fail',
      statement,
      value: first ?? skip('callback-shape', 'it reports a failure without passing an error'),
    };
  }
  const isSet = first ? isErrorSet(first, errors) : false;
  const value = second && decided(second, errors);
  const result = value && !(isNullish(value) && (isSet || !value.is('NullLiteral'))) ? value : undefined;
  if (!isSet) {
    if (result && mayBeUnwrapped(result) && completion.kind !== 'test')
      skip('callback-shape', 'the result may be a promise, which an async function would unwrap');
    return {
      kind: 'succeed',
      statement,
      value: completion.kind === 'test' && result && isStable(result) ? undefined : result,
    };
  }
  // `callback(error, result)` only hands on what the step before gave.
  const owner = result && parameterOf(bindingOf(result));
  if (result && !(owner?.index === 1 && parameterOf(bindingOf(first ?? result))?.fn === owner.fn))
    skip('callback-shape', 'the callback is given both an error and a result');
  return { kind: 'fail', statement, value: first };
}

/** `value`, or the arm of it that a known error chooses. */
function decided(value: Path, errors: Errors): Path {
  if (!value.is('ConditionalExpression')) return value;
  const test = [...errors]
    .map(([error, isSet]) => folded(value.get('test'), error, isSet))
    .find((result) => typeof result === 'boolean');
  return test === undefined ? value : value.get(test ? 'consequent' : 'alternate');
}

function isErrorSet(error: Path, errors: Errors): boolean {
  const binding = bindingOf(error);
  const known = binding && errors.get(binding);
  if (known !== undefined || isNullish(error)) return known ?? false;
  return (
    isSurelyError(error) || skip('callback-shape', 'the code does not show whether the callback is given an error')
  );
}

const isSurelyError = recursivePerPath(
  () => false,
  (error: Path): boolean =>
    isErrorVariable(error) ||
    originsOf(error).every((origin) => {
      if (origin.is('StringLiteral')) return origin.node.value !== '';
      const isText =
        origin.is('BinaryExpression') && origin.node.operator === '+' && children(origin).some(isSurelyError);
      return (
        isText ||
        isErrorVariable(origin) ||
        origin.is('NewExpression') ||
        origin.is('ObjectExpression') ||
        (isCall(origin) && externalNameOf(calleeOf(origin)) === 'Error')
      );
    }),
);
