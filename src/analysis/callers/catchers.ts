// Where an error that a function throws at once ends up, and whether a rejection would end up there too.
import { perPath } from '../../syntax/memo.js';
import * as t from '../../syntax/nodes.js';
import {
  argumentsOf,
  calledName,
  callOf,
  callTaking,
  isWithin,
  keyName,
  memberOn,
  withCasts,
  type FunctionPath,
  type Path,
} from '../../syntax/shapes.js';
import { hostOf, isCaught, isDiscarded, isGuarded, isReturned } from '../flow.js';
import { functionName } from '../function-shapes.js';
import { BUILT_IN_METHODS, LISTENER_METHODS } from '../libraries/tables.js';
import { isDeferred } from '../steps.js';
import { programsWith } from '../surroundings.js';
import { stringsIn } from '../values/rivals.js';
import { flowOfFunction } from './flows.js';
import { isAwaitedAtOnce } from './results.js';
import { isExecutorUse, isHandlerUse, isTestUse } from './roles.js';
import { routingOf } from './routes.js';
import { invocationOf, isIdle } from './use.js';

export interface Catchers {
  /** All callers are known, and a rejection would reach the same handlers. */
  readonly isSame: boolean;
  /** One of those handlers would then run later than it does. */
  readonly isSooner?: boolean;
  /** A `try` that gets the throw, and would not get a rejection. */
  readonly catcher?: Path;
  /** A call in a route whose server answers the throw with an error page, and would not see a rejection. */
  readonly route?: Path;
  /** A test that expects the throw. */
  readonly expectation?: Path;
  /** A promise that the throw rejects, and that a rejection would not reach. */
  readonly absorber?: Path;
}

const SAME: Catchers = { isSame: true };
const UNKNOWN: Catchers = { isSame: false };
/** How many calls up to look, by how likely a throw is. Where none can be seen, a test may still expect one. */
const LEVELS = { likely: 6, possible: 1, unseen: 0 };

export const catchersOf = (fn: FunctionPath, chance: keyof typeof LEVELS): Catchers =>
  above(fn, true, LEVELS[chance], new Map());

const activeUsesOf = perPath((fn: FunctionPath) =>
  flowOfFunction(fn).filter((use) => use.kind !== 'relay' && !isIdle(use)),
);

/** `isCarried` says that the promise which would reject is what `fn` returns. */
function above(fn: FunctionPath, isCarried: boolean, levels: number, seen: Map<Path, boolean>): Catchers {
  const isFirst = seen.size === 0;
  if (seen.get(fn) === false || seen.get(fn) === isCarried) return SAME;
  seen.set(fn, isCarried);
  if (levels < 0) return UNKNOWN;
  const isOrdinary = BUILT_IN_METHODS.has(functionName(fn) ?? '');
  const uses = activeUsesOf(fn);
  // A function that only calls itself is called from out of sight.
  const hasCaller = uses.some(({ path }) => path === fn || !isWithin(path, fn));
  const all = uses.map(({ kind, path, doubts, relay }): Catchers => {
    // Code that takes callbacks from all over would tie each to every caller, so it is not followed far.
    const isWitness = isFirst ? doubts === 0 || (doubts === 1 && !isOrdinary && !relay) : doubts === 0 && !relay;
    // A doubtful caller proves nothing, so it is followed only for as long as it may turn out the same.
    if (kind !== 'value' || (!isWitness && !isCarried)) return UNKNOWN;
    const found = at(path, isCarried, (host, carries) =>
      isWitness || (carries && levels > LEVELS.possible) ? above(host, carries, levels - 1, seen) : UNKNOWN,
    );
    return isWitness || found === SAME || found === UNKNOWN
      ? found
      : { isSame: found.isSame, isSooner: found.isSooner };
  });
  const telling = all.filter((one) => one !== SAME && one !== UNKNOWN);
  const first = (key: 'catcher' | 'route' | 'expectation' | 'absorber'): Path | undefined =>
    telling.find((one) => one[key])?.[key];
  return {
    isSame: isCarried && hasCaller && all.every(({ isSame }) => isSame),
    isSooner: telling.some(({ isSooner }) => isSooner),
    catcher: first('catcher'),
    route: first('route'),
    expectation: first('expectation'),
    absorber: first('absorber'),
  };
}

type Onward = (host: FunctionPath, isCarried: boolean) => Catchers;

function at(use: Path, isCarried: boolean, onward: Onward): Catchers {
  const call = invocationOf(use);
  if (!call) {
    const loop = use.key === 0 ? callTaking(use) : undefined;
    if (loop && calledName(loop) === 'forEach') return from(loop, false, onward);
    const emit = emitsFor(use).find(isCaught);
    if (emit) return { ...UNKNOWN, catcher: emit };
    if (expectsThrow(use)) return { ...UNKNOWN, expectation: use };
    if (isHandlerUse(use) || isTestUse(use)) return isCarried ? SAME : { ...UNKNOWN, absorber: use };
    return isExecutorUse(use) ? { ...UNKNOWN, absorber: use } : UNKNOWN;
  }
  return from(call, isCarried, onward);
}

/** For a `call` that runs the function at once. */
function from(call: Path, isCarried: boolean, onward: Onward): Catchers {
  const promise = passingErrorsOn(call);
  // Before its first await, a function runs its `catch` while its own caller still waits for it to return.
  if (isCarried && t.isAwaitExpression(promise.parent))
    return isGuarded(call) && !isDeferred(call) && !isAwaitedAtOnce(hostOf(call))
      ? { isSame: true, isSooner: true }
      : SAME;
  if (isCaught(call)) return { ...UNKNOWN, catcher: call };
  const host = hostOf(call);
  const carries = isCarried && isReturned(promise) && !isGuarded(promise);
  if (!host || host.node.generator) return UNKNOWN;
  if (host.node.async) return carries ? SAME : { ...UNKNOWN, absorber: call };
  if (routingOf(host) === 'ignored' && (!isCarried || carries || isDiscarded(promise)))
    return { ...UNKNOWN, route: call };
  const found = onward(host, carries);
  return { ...found, isSame: carries && found.isSame };
}

/** Every emitter has these, so the name does not tie an `emit` to a listener. */
const COMMON_EVENTS = /^(error|data|end|close|finish|message|change|open|connect|ready|exit)$/;

/** For `bus.on('order', use)`: the project's calls of `emit('order')`. */
function emitsFor(use: Path): Path[] {
  const call = use.key === 1 ? callTaking(use) : undefined;
  const [event] = call && LISTENER_METHODS.has(calledName(call) ?? '') ? argumentsOf(call) : [];
  if (!event?.is('StringLiteral') || COMMON_EVENTS.test(event.node.value)) return [];
  const name = event.node.value;
  return programsWith(use, name, 'writes', 'emit(')
    .programs.flatMap((program) => stringsIn(program).get(name))
    .flatMap((string) => (string.key === 0 && callTaking(string)) || [])
    .filter((other) => calledName(other) === 'emit');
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

/** `expect(use).toThrow()` or `assert.throws(use)`. */
function expectsThrow(use: Path): boolean {
  const call = use.key === 0 ? callTaking(use) : undefined;
  if (!call || calledName(call) !== 'expect') return /^throws?$/.test((call && calledName(call)) ?? '');
  const words: string[] = [];
  for (let member = memberOn(call); member; member = memberOn(member)) words.push(keyName(member.node) ?? '');
  return !words.includes('not') && words.some((word) => /throw/i.test(word));
}
