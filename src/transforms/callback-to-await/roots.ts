import { bodyOf, hostOf } from '../../analysis/control-flow.js';
import { isExecutorUse } from '../../analysis/flow/calls.js';
import { parameterNames, parametersOf, usesArguments } from '../../analysis/function-shapes.js';
import { mayMean } from '../../analysis/names/cautions.js';
import { usually } from '../../analysis/names/usual.js';
import { isTestUse } from '../../analysis/roles/callbacks.js';
import { isMiddleware } from '../../analysis/roles/routes.js';
import { externalNameOf } from '../../analysis/values/externals.js';
import { attempt, skip, Skip } from '../../engine/skip.js';
import { hasDynamicScope } from '../../syntax/bindings.js';
import { perPath } from '../../syntax/memo.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { bindingOf } from '../../syntax/scopes.js';
import {
  argumentsOf,
  callTaking,
  dottedName,
  type FunctionPath,
  isCall,
  ownCode,
  rootOf,
} from '../../syntax/shapes.js';
import { isChainEnd } from './chains.js';
import { type Completion, type Flow, waitsIn } from './flow.js';
import { linesOf } from './lines.js';
import { FlowReader, takesCallback } from './read.js';
import { namesOf } from './signals.js';

// The functions whose work is converted as a whole, and their flows.

export interface Root {
  readonly fn: FunctionPath;
  readonly completion: Completion;
}

/** Nothing for a function that waits for no callback, and for a callback itself, which goes with the function around it. */
export const rootAt = perPath((fn: FunctionPath): Root | undefined => {
  const parameters = parametersOf(fn).map(bindingOf);
  const last = parameters.at(-1);
  if (isTestUse(fn) && last && takesDone(fn)) return { fn, completion: { kind: 'test', callback: last } };
  if (isStepCallback(fn)) return undefined;
  const calls = ownCode(bodyOf(fn), t.isCallExpression);
  const isCallback = !!last && mayMean('callback', last.identifier.name) && !isMiddleware(fn) && !isExecutorUse(fn);
  const handsOn = (call: Path): boolean =>
    isCallback && bindingOf(call.list('arguments').at(-1) ?? call) === last && !(isCall(call) && isChainEnd(call));
  if (!calls.some((call) => takesCallback(call) || handsOn(call))) return undefined;
  if (isExecutorUse(fn)) return { fn, completion: { kind: 'promise', resolve: parameters[0], reject: parameters[1] } };
  return { fn, completion: isCallback ? { kind: 'callback', callback: last } : { kind: 'none' } };
});

export const isStepCallback = (fn: FunctionPath): boolean => {
  const call = callTaking(fn);
  return !!call && argumentsOf(call).at(-1) === fn && takesCallback(call);
};

function takesDone(fn: FunctionPath): boolean {
  const callee = fn.parentPath?.child('callee');
  const count = externalNameOf(rootOf(callee ?? fn))?.startsWith('node:test') ? 2 : 1;
  // `it.each(table)(…)` passes a row.
  return (
    !!callee &&
    dottedName(callee) !== undefined &&
    parametersOf(fn).length === count &&
    !usually('testContext', parameterNames(fn).at(-1))
  );
}

/** The flow of a root, or why it has none. */
export const flowOf = perPath((fn: FunctionPath): Flow | Skip =>
  attempt(() => {
    const { completion } = rootAt(fn) ?? skip('callback-flow');
    if (fn.node.generator || hasDynamicScope(fn) || (completion.kind !== 'none' && usesArguments(fn)))
      skip('handler-context', 'the function is a generator, or reads its arguments');
    if (namesOf(completion).some(({ constant }) => !constant))
      skip('callback-shape', 'the callback is optional, or may be in the place of another parameter');
    const flow = new FlowReader(completion).read(linesOf(bodyOf(fn)));
    if (completion.kind !== 'test' && waitsIn(flow).length === 0)
      skip('runs-concurrently', 'the function goes on without waiting for the callback');
    return flow;
  }),
);

/** The root whose flow waits for `call`. */
export function rootWaitingFor(call: Path): Root | undefined {
  for (let host = hostOf(call); host; host = hostOf(host)) {
    const [root, flow] = [rootAt(host), rootAt(host) && flowOf(host)];
    if (root && flow && !(flow instanceof Skip) && waitsIn(flow).some((wait) => wait.call === call)) return root;
  }
  return undefined;
}
