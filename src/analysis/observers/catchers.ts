// Where an error that a function throws at once ends up, and whether a rejection would end up there too.
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import {
  calledName,
  callOf,
  callTaking,
  isCall,
  keyName,
  memberOn,
  withCasts,
  type FunctionPath,
} from '../../syntax/shapes.js';
import { isHandlerUse } from '../chains.js';
import { hostOf, isCaught, isGuarded, isReturned, isTail } from '../control-flow.js';
import { throughOwner } from '../flow/callers.js';
import { isExecutorUse } from '../flow/calls.js';
import { emitsFor } from '../flow/events.js';
import { firstOf, FlowNode, functionNode, POSSIBLE, SURE } from '../flow/graph.js';
import type { Basis, Use } from '../flow/moves.js';
import { COLLECTION } from '../libraries/built-ins.js';
import { mayMean } from '../names/cautions.js';
import { nearest } from '../reach.js';
import { expectsThrow, isTestUse, isUnreadUse, nameCalledWith } from '../roles/callbacks.js';
import { routeOf } from '../roles/routes.js';
import { isDeferred } from '../steps.js';
import { isAwaitedAtOnce, isResultUnused } from './results.js';

export interface Catcher {
  /**
   * - `try`: it gets the throw, and would not get a rejection.
   * - `expectation`: a test expects the throw.
   * - `route`: a server answers the throw with an error page, and would not see a rejection.
   * - `promise`: the throw rejects a promise that a rejection would not reach.
   * - `later`: the same `catch` gets both, but would run later than it does.
   * - `unseen`, `published`, `nobody`: a caller out of sight gets it, or the top of the program does.
   */
  readonly kind: 'try' | 'expectation' | 'route' | 'promise' | 'later' | 'unseen' | 'published' | 'nobody';
  readonly path: Path;
}

/** The throw goes on to the callers of `host`. It `isCarried` if the promise that would reject does so too. */
interface Onward {
  readonly kind: 'onward';
  readonly host: FunctionPath;
  readonly path: Path;
  readonly isCarried: boolean;
}

/** An emitter calls its listeners within `emit`, and drops what they give. */
function landingsOf(use: Use, isCarried: boolean): (Catcher | Onward)[] {
  const listening = use.kind === 'handed' && use.wrappers === '' ? callTaking(use.path) : undefined;
  const emits = listening && mayMean('subscription', calledName(listening)) ? emitsFor(listening) : [];
  return [landingOf(use, isCarried), ...emits.map((emit) => fromCall(emit, false))].filter((one) => one !== undefined);
}

/** Nothing where a throw and a rejection come to the same. */
function landingOf(original: Use, isCarried: boolean): Catcher | Onward | undefined {
  const use = throughOwner(original);
  if (!use) return undefined;
  const { kind, path } = use;
  if (kind === 'called') return fromCall(path, isCarried);
  if (kind === 'published') return { kind, path };
  // The graph takes what is awaited for a promise, so a function that a promise gives is out of sight.
  if (kind === 'lost' || kind === 'awaited') return { kind: 'unseen', path };
  if (kind !== 'handed') return undefined;
  const route = routeOf(use);
  if (route && (route.routing === 'ignored' || !isCarried)) return { kind: 'route', path };
  if (use !== original || use.wrappers !== '') return { kind: 'unseen', path };
  if (expectsThrow(path)) return { kind: 'expectation', path };
  if (isHandlerUse(path) || isTestUse(path)) return isCarried ? undefined : { kind: 'promise', path };
  if (isExecutorUse(path) || nameCalledWith(path) === 'promisify') return { kind: 'promise', path };
  const call = callTaking(path);
  if (call && path.key === 0 && COLLECTION.visits.has(calledName(call) ?? '')) return fromCall(call, false);
  if (isUnreadUse(path)) return { kind: 'nobody', path };
  // Code out of sight may call it at once.
  return call && isCaught(call) && !t.isAwaitExpression(call.parent)
    ? { kind: 'try', path: call }
    : { kind: 'unseen', path };
}

function fromCall(call: Path, isCarried: boolean): Catcher | Onward | undefined {
  const [promise, host] = [passingErrorsOn(call), hostOf(call)];
  // Before its first await, a function runs its `catch` while its own caller still waits for it to return.
  if (isCarried && t.isAwaitExpression(promise.parent))
    return isGuarded(call) && !isDeferred(call) && !isAwaitedAtOnce(host) ? { kind: 'later', path: call } : undefined;
  if (isCaught(call)) return { kind: 'try', path: call };
  const carries = isCarried && isReturned(promise) && !isGuarded(promise);
  if (!host || host.node.generator) return { kind: 'nobody', path: call };
  // Either way, the last call of an async function whose promise is dropped gives a rejection that nobody handles.
  const isLostAnyway = (): boolean => isCarried && isTail(call) && isResultUnused(host);
  if (host.node.async) return carries || isLostAnyway() ? undefined : { kind: 'promise', path: call };
  return { kind: 'onward', host, path: call, isCarried: carries };
}

/** `promise` with the `then` links after it that have no rejection handler, and the conditional that it is an arm of. */
function passingErrorsOn(promise: Path): Path {
  const value = withCasts(promise);
  const member = memberOn(value);
  const link = member && keyName(member.node) === 'then' ? callOf(member) : undefined;
  if (link && link.node.arguments.length < 2 && link.node.arguments.every((handler) => !t.isCallExpression(handler)))
    return passingErrorsOn(link);
  return value.parentPath?.is('ConditionalExpression') && value.key !== 'test'
    ? passingErrorsOn(value.parentPath)
    : value;
}

type Question = (node: FlowNode) => Catcher | undefined;

/** Follows the throw up through callers, for as long as the promise `isCarried` with it or, if not, all the way. */
function firstCatcher(
  bases: readonly Basis[],
  isCarried: boolean,
  pick: (landing: Catcher | Onward) => Catcher | false | undefined,
  follows = (onward: Onward): boolean => onward.isCarried === isCarried,
): Question {
  const landings = ({ uses }: FlowNode): (Catcher | Onward)[] => uses.flatMap((use) => landingsOf(use, isCarried));
  const goesOn = (landing: Catcher | Onward): landing is Onward => landing.kind === 'onward' && follows(landing);
  return nearest(
    (node: FlowNode) => [
      ...node.next(bases),
      ...landings(node)
        .filter(goesOn)
        .map(({ host }) => functionNode(host)),
    ],
    (node) => firstOf(landings(node), (landing) => !goesOn(landing) && pick(landing)),
  );
}

/** Once the promise is left behind, whoever gets the throw gets something that a rejection would not give. */
function firstOfKinds(bases: readonly Basis[], kinds: readonly Catcher['kind'][]): Question {
  const pick = (landing: Catcher | Onward): Catcher | false =>
    landing.kind !== 'onward' && kinds.includes(landing.kind) && landing;
  const above = firstCatcher(SURE, false, pick);
  return firstCatcher(bases, true, (landing) =>
    landing.kind === 'onward' ? above(functionNode(landing.host)) : pick(landing),
  );
}

const firstDifference = firstCatcher(POSSIBLE, true, (landing) =>
  landing.kind === 'onward' ? { kind: 'nobody', path: landing.path } : landing.kind !== 'later' && landing,
);
const READY: readonly Catcher['kind'][] = ['try', 'expectation', 'route'];
const QUESTIONS = {
  readyForAny: firstCatcher(
    POSSIBLE,
    false,
    (landing) => landing.kind !== 'onward' && READY.includes(landing.kind) && landing,
  ),
  minding: firstCatcher(
    POSSIBLE,
    true,
    (landing) =>
      landing.kind === 'onward'
        ? { kind: 'nobody', path: landing.path }
        : landing.kind !== 'later' && !(landing.kind === 'nobody' && !isCall(landing.path)) && landing,
    ({ isCarried, path, host }) => isCarried || (isTail(path) && isResultUnused(host)),
  ),
  ready: firstOfKinds(POSSIBLE, READY),
  expectation: firstOfKinds(SURE, ['expectation']),
  promise: firstOfKinds(SURE, ['promise']),
  later: firstOfKinds(POSSIBLE, ['later']),
  unseen: firstOfKinds(POSSIBLE, ['unseen']),
  different: firstDifference,
};

/**
 * The nearest place of a kind that a throw of `fn` reaches.
 * - `ready`: a try, a test or a route that a rejection of `fn` would miss. `readyForAny` is for a rejection that `fn` would not even return.
 * - `different`: any but `later`. `minding` leaves out timers and listeners, where a throw and a rejection both end the program.
 */
export const catcherOf = (fn: FunctionPath, kind: keyof typeof QUESTIONS): Catcher | undefined =>
  QUESTIONS[kind](functionNode(fn));
