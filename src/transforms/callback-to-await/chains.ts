import { matchChain } from '../../analysis/chains.js';
import { bodyOf, resultsOf } from '../../analysis/control-flow.js';
import { parametersOf } from '../../analysis/function-shapes.js';
import { libraryOfPromise, whyNotPromise } from '../../analysis/kinds/thenables.js';
import { actsAs } from '../../analysis/libraries/known.js';
import { librariesAround } from '../../analysis/provenance.js';
import { skip } from '../../engine/skip.js';
import { usesGlobal } from '../../syntax/bindings.js';
import { Path } from '../../syntax/path.js';
import { bindingOf } from '../../syntax/scopes.js';
import {
  argumentsOf,
  calledName,
  calleeOf,
  callOf,
  type CallPath,
  type FunctionPath,
  isCall,
  isMember,
  isNullish,
  keyName,
  memberOn,
  receiverOf,
  spineOf,
} from '../../syntax/shapes.js';
import { allParts, type Completion, type Flow, type Line, type Part, type Settle } from './flow.js';
import { linesOf } from './lines.js';

// A chain whose last handlers end the work: `load().then(value => { check(value); done(); }).catch(done)`.

export const isChainEnd = (call: CallPath): boolean =>
  isMember(calleeOf(call)) &&
  (['then', 'catch', 'finally', 'callback'] as const).some((role) => actsAs(role, calledName(call)));

/** What the chain's reader needs of the one that found it. */
interface Reader {
  readonly completion: Completion;
  read(lines: readonly Line[]): Part[];
  ends(code: Path): boolean;
  check(code: Path): void;
}

export function readChain(statement: Path, chain: CallPath, reader: Reader): Settle {
  const lookalike = lookalikeBehind(chain);
  if (lookalike) skip('not-a-promise', `this is ${lookalike}`);
  const handlers = new Map<FunctionPath, Flow>();
  const dropped: Path[] = [];
  const flowOf = (handler: Path): Flow => {
    if (!handler.is('Function') || handler.node.generator)
      return skip('callback-flow', 'a handler of the chain is not written inline');
    const flow = reader.read(linesOf(bodyOf(handler)));
    handlers.set(handler, flow);
    return flow;
  };
  let last = withoutHandOver(chain, reader.completion);
  if (!reader.ends(last)) {
    reader.check(last);
    // Only a last link that hands the outcome on can have ended the work.
    if (!endsOnSuccess(chain, last, reader.completion)) skip('callback-flow', 'some path never calls the callback');
    return { kind: 'settle', statement, last, handlers, dropped };
  }
  const end = last;
  // A test may as well wait for its clean-up.
  while (reader.completion.kind === 'test' && isCall(last) && actsAs('finally', calledName(last))) {
    argumentsOf(last).forEach((handler) => reader.check(handler));
    last = receiverOf(last) ?? chain;
  }
  const isCaught = isCall(last) && actsAs('catch', calledName(last)) && last.node.arguments.length === 1;
  if (isCaught && isCall(last)) {
    flowOf(argumentsOf(last)[0] ?? last);
    last = receiverOf(last) ?? last;
  }
  const [onValue, onError, other] = isCall(last) && actsAs('then', calledName(last)) ? argumentsOf(last) : [];
  if (!isCall(last) || !onValue || other || endsOnSuccess(chain, end, reader.completion))
    return skip('callback-flow', "the callback is not called from the chain's last handlers");
  const flows = [flowOf(onValue)];
  if (onError && handsErrorOn(onError, reader.completion) && !isCaught) dropped.push(onError);
  else if (onError) flows.push(flowOf(onError));
  // The catch never saw an error that was given to the callback, or anything that happened in a callback.
  if (isCaught && flows.flatMap(allParts).some(({ kind }) => kind === 'fail' || kind === 'wait' || kind === 'settle'))
    skip('callback-flow', 'the catch block would get an error that now goes to the callback');
  reader.check(receiverOf(last) ?? last);
  return { kind: 'settle', statement, last: end, handlers, dropped };
}

function lookalikeBehind(chain: CallPath): string | undefined {
  const standard = spineOf(chain).flatMap((link) => matchChain(link) ?? [])[0];
  return !standard
    ? libraryOfPromise(chain)
      ? undefined
      : 'not known to be a promise'
    : libraryOfPromise(chain) ||
        (calledName(chain) === 'done' &&
          !usesGlobal(chain, '$') &&
          librariesAround(chain).some(({ thenables }) => thenables === 'own-promise'))
      ? undefined
      : whyNotPromise(standard, []);
}

function handsErrorOn(handler: Path, completion: Completion): boolean {
  const name =
    completion.kind === 'promise' ? completion.reject : completion.kind === 'none' ? undefined : completion.callback;
  if (!handler.is('Function'))
    return (
      !!name &&
      bindingOf(isMember(handler) && keyName(handler.node) === 'fail' ? handler.get('object') : handler) === name
    );
  const [call, error] = [onlyCallOf(handler), bindingOf(parametersOf(handler)[0] ?? handler)];
  return (
    !!call &&
    !!name &&
    !!error &&
    bindingOf(calleeOf(call)) === name &&
    call.node.arguments.length === 1 &&
    bindingOf(argumentsOf(call)[0] ?? call) === error
  );
}

function onlyCallOf(handler: FunctionPath): CallPath | undefined {
  const [only, second] = linesOf(bodyOf(handler));
  return only?.kind === 'simple' && !second && only.value && isCall(only.value) ? only.value : undefined;
}

/** For a test: `() => done()`, `done.bind(null, null)`, or `done` after a handler that gives nothing. */
function handsSuccessOn(handler: Path, before: Path, completion: Completion): boolean {
  if (completion.kind !== 'test') return false;
  const isDone = (name: Path | undefined): boolean => !!name && bindingOf(name) === completion.callback;
  if (isCall(handler))
    return (
      calledName(handler) === 'bind' &&
      isDone(receiverOf(handler)) &&
      argumentsOf(handler).length === 2 &&
      isNullish(argumentsOf(handler)[1] ?? handler)
    );
  const call = handler.is('Function') ? onlyCallOf(handler) : undefined;
  if (call) return isDone(calleeOf(call)) && call.node.arguments.length === 0;
  const earlier = isCall(before) && actsAs('then', calledName(before)) ? argumentsOf(before) : [];
  return (
    isDone(handler) &&
    earlier.length > 0 &&
    earlier.every((other) => other.is('Function') && resultsOf(other).length === 0)
  );
}

/** `.asCallback(done)` */
const isNodeified = (link: CallPath, completion: Completion): boolean =>
  actsAs('callback', calledName(link)) &&
  completion.kind === 'test' &&
  link.node.arguments.length === 1 &&
  bindingOf(argumentsOf(link)[0] ?? link) === completion.callback;

/** `chain` without the last links that only hand its outcome to the completion, or throw its error. */
function withoutHandOver(chain: Path, completion: Completion): Path {
  const receiver = isCall(chain) && isChainEnd(chain) ? receiverOf(chain) : undefined;
  if (!receiver || !isCall(chain)) return chain;
  const [name, [first, second]] = [calledName(chain) ?? '', argumentsOf(chain)];
  if (!first) return name === 'done' ? withoutHandOver(receiver, completion) : chain;
  if (isNodeified(chain, completion)) return receiver;
  if (actsAs('catch', name))
    return !second && handsErrorOn(first, completion) ? withoutHandOver(receiver, completion) : chain;
  const passesError = !second || handsErrorOn(second, completion);
  if (!actsAs('then', name) || name === 'spread' || !passesError) return chain;
  return isNullish(first)
    ? withoutHandOver(receiver, completion)
    : handsSuccessOn(first, receiver, completion)
      ? receiver
      : chain;
}

/** Whether a link of `chain` after `last` calls the completion for a success. */
function endsOnSuccess(chain: Path, last: Path, completion: Completion): boolean {
  const link = last === chain ? undefined : callOf(memberOn(last) ?? last);
  const [handler] = link && !actsAs('catch', calledName(link)) ? argumentsOf(link) : [];
  return !!link && !!handler && (isNodeified(link, completion) || handsSuccessOn(handler, last, completion));
}
