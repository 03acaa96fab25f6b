// Would anybody notice if this function became async?
//
// Four things change: the keyword, when a throw arrives, which promise is returned, and that a promise is returned at all.
// For each there is an observer, or a proof that there is none, or neither. Then it is a judgement call, which the user may allow.
import { programOf } from '../syntax/bindings.js';
import { perPath } from '../syntax/memo.js';
import * as t from '../syntax/nodes.js';
import { Path } from '../syntax/path.js';
import { calledName, calleeOf, dottedName, type FunctionPath, isCall } from '../syntax/shapes.js';
import { headOf, isContinued, matchChain, promiseStatic } from './chains.js';
import { hostOf, mayReturnNothing, resultsOf } from './control-flow.js';
import { seenThrowAt } from './effects/seen-throws.js';
import {
  canThrowAtOnce,
  doubtfulReadAt,
  isLikelyToThrow,
  isLikelyToThrowItself,
  openingOf,
  refusalAt,
  startCanThrow,
} from './effects/starts.js';
import { firstOf, FlowNode, resultNode } from './flow/graph.js';
import { isPlain, isVisiblyPlain, whySpecial } from './kinds/plain.js';
import { isNative } from './kinds/promises.js';
import { libraryOfPromise } from './kinds/thenables.js';
import { COLLECTION } from './libraries/built-ins.js';
import { isLibraryMember } from './libraries/known.js';
import { catcherOf } from './observers/catchers.js';
import { firstIdler } from './observers/late-handlers.js';
import {
  endsHandled,
  firstCallbackUse,
  firstClassTest,
  firstComparer,
  firstDropper,
  firstEscape,
  firstMemberUse,
  firstNotAdopting,
  firstNotDropping,
  firstNotStandard,
  firstNotWaiting,
  firstReader,
  firstWaiter,
  isResultIdle,
  isResultUnused,
} from './observers/results.js';
import { readerOfAsync } from './observers/source-readers.js';
import { strayCatcher, strayCode, strayMemberUses, untracedPromise } from './observers/strays.js';
import { placeOf } from './project-context.js';
import { nameCalledWith } from './roles/callbacks.js';
import { mayBeIgnoredRoute } from './roles/routes.js';
import { whySynchronous } from './roles/synchronous.js';
import { nameReadBy } from './values/origins.js';

export interface Objection {
  readonly reason:
    | 'must-stay-sync'
    | 'sync-throw'
    | 'not-a-promise'
    | 'same-object'
    | 'library-promise'
    | 'plain-return'
    | 'floating-chain';
  readonly message?: string;
  /** The code that would notice. No flag overrules it. `message` then says what it does. */
  readonly observer?: Path;
}

export const CATCH_RUNS_LATER = "every caller awaits it, but one caller's catch block would run a tick later";

/** For a function that returns a chain. */
export const objectionsToReturning = perPath((fn: FunctionPath): readonly Objection[] => {
  const keyword = toKeyword(fn);
  return keyword.length > 0
    ? keyword
    : [...toRejecting(fn, false), ...toNewPromise(fn), ...(returnsPlain(fn) ? toAlwaysPromise(fn) : [])];
});

/** For a function that ends in `chain` without returning it. */
export function objectionsToWaiting(fn: FunctionPath, chain: Path): readonly Objection[] {
  const keyword = fn.node.async && !fn.node.generator ? [] : toKeyword(fn);
  if (keyword.length > 0) return keyword;
  const isPlainToo = !fn.node.async && resultsOf(fn).some(isVisiblyPlain);
  return [
    ...toWaiting(fn),
    ...toLosingRejection(chain),
    ...(fn.node.async ? [] : toRejecting(fn, true)),
    ...(isPlainToo ? toAlwaysPromise(fn) : []),
  ];
}

function toKeyword(fn: FunctionPath): Objection[] {
  const role = whySynchronous(fn);
  if (role) return [{ reason: 'must-stay-sync', message: `it is in ${role}` }];
  const observer = readerOfAsync(fn);
  return observer
    ? [{ reason: 'must-stay-sync', observer, message: 'behaves differently if the function is async' }]
    : [];
}

const DEEDS = {
  try: "is in a try that catches the function's synchronous throw",
  expectation: 'expects the function to throw',
  route: 'adds a route that calls this. Its server handles a throw, but not a rejection',
};

/**
 * What the function throws at once would become a rejection. The first of three cases that applies decides:
 * some code is ready for any throw; the function can be seen to throw; or its chain `floats`, so nobody receives a rejection.
 */
function toRejecting(fn: FunctionPath, floats: boolean): Objection[] {
  const objections = toReadyCatcher(fn) ?? toSeenThrow(fn) ?? (floats ? toLostSlip(fn) : []);
  return objections.map((objection) => ({ reason: 'sync-throw', ...objection }));
}

type Detail = Omit<Objection, 'reason'>;

/** A `try`, a test or a route that gets the throw, and would miss a rejection. */
function toReadyCatcher(fn: FunctionPath): Detail[] | undefined {
  // A test may know of a throw that the code does not show.
  const catcher = catcherOf(fn, canThrowAtOnce(fn) ? 'ready' : 'expectation');
  if (catcher?.kind === 'route' && mayBeIgnoredRoute(fn)) return throwsInRoute(fn) ? [{}] : [];
  return catcher?.kind === 'try' || catcher?.kind === 'expectation' || catcher?.kind === 'route'
    ? [{ observer: catcher.path, message: DEEDS[catcher.kind] }]
    : undefined;
}

/** A throw that the code shows is safe only if every caller treats it as it would a rejection. */
function toSeenThrow(fn: FunctionPath): Detail[] | undefined {
  const thrown = seenThrowAt(fn, 'code') ?? noticedRefusal(fn);
  if (!thrown) return undefined;
  if (!catcherOf(fn, 'different')) return catcherOf(fn, 'later') && [{ message: CATCH_RUNS_LATER }];
  const escape = catcherOf(fn, 'unseen');
  const observer = escape && strayCatcher(programOf(fn));
  if (observer) {
    const message = `is in a try, and may call the function, which goes out of sight at ${placeOf(escape.path)}`;
    return [{ observer, message }];
  }
  return [hostOf(thrown) === fn ? {} : { message: `the throw at ${placeOf(thrown)} would become a rejection` }];
}

/** Even a slip, such as reading from `null`, used to reach a caller. */
function toLostSlip(fn: FunctionPath): Detail[] {
  if (!canThrowAtOnce(fn)) return [];
  const promise = catcherOf(fn, 'promise');
  if (promise) return [{ message: `a throw would no longer reject the promise at ${placeOf(promise.path)}` }];
  return isLikelyToThrowItself(fn) && catcherOf(fn, 'minding') ? [{}] : [];
}

/** A `JSON.parse`, or a read from a lookup that may miss, counts as a visible throw where a rejection would go another way. */
function noticedRefusal(fn: FunctionPath): Path | undefined {
  const refusal = refusalAt(fn) ?? doubtfulReadAt(fn);
  // A throw ends the walk over a list, and a rejection does not.
  const isVisitor = fn.key === 0 && COLLECTION.visits.has(nameCalledWith(fn) ?? '');
  if (!refusal || isVisitor || catcherOf(fn, 'promise')) return refusal;
  return catcherOf(fn, 'unseen') && strayCatcher(programOf(fn)) && refusalAt(fn);
}

/** A start that throws still ends at the handler of its chain, if there is one. */
const throwsInRoute = (fn: FunctionPath): boolean =>
  openingOf(fn).canThrow ||
  isLikelyToThrow(fn) ||
  openingOf(fn).calls.some(
    (call) => startCanThrow(call) && !endsHandled(call.find((path) => !isContinued(path)) ?? call),
  );

/** Callers would get a new, native promise in place of the very one that the function returns. */
function toNewPromise(fn: FunctionPath): Objection[] {
  const [result, values] = [resultNode(fn), resultsOf(fn)];
  const others = values.filter((value) => !matchChain(value) && !isPlain(value) && !promiseStatic(value));
  const observed = toNativePromise(result, values, returnsPlain(fn) ? 'plain-return' : 'same-object');
  const comparer = others.length > 0 ? firstComparer(result) : undefined;
  if (comparer)
    observed.push({ reason: 'same-object', observer: comparer.path, message: "compares the function's result" });
  // A builder that is dropped never runs, but an async function would call its `then`.
  const special = firstOf(others, whySpecial);
  return special && firstNotWaiting(result)
    ? [...observed, { reason: 'same-object', message: `the function also returns ${special}` }]
    : observed;
}

/** The users of `promise`, which is one of `values`, would get a native promise. `otherwise` is the reason for a member that is no library's. */
export function toNativePromise(
  promise: FlowNode,
  values: readonly Path[],
  otherwise: Objection['reason'],
): Objection[] {
  const foreign = values.filter((value) => !isNative(value) && !isPlain(value));
  const user = firstMemberUse(promise, foreign.length > 0);
  if (user?.member)
    return [
      {
        reason: isLibraryMember(user.member) ? 'not-a-promise' : otherwise,
        observer: user.path,
        message: `uses .${user.member} on the promise, ${wayTo(user.path)}`,
      },
    ];
  const [stray] = foreign[0] ? strayMemberUses(programOf(foreign[0])) : [];
  const escape = stray && firstEscape(promise);
  if (escape)
    return [
      {
        reason: 'not-a-promise',
        observer: stray,
        message: `uses .${nameReadBy(stray)} on ${untracedPromise(escape.path)}`,
      },
    ];
  const library = firstOf(
    values.filter((value) => !isPlain(value)),
    libraryOfPromise,
  );
  if (!library) return [];
  const reason = 'library-promise';
  const tester = firstClassTest(promise);
  if (tester) return [{ reason, observer: tester.path, message: 'tests the class of the promise' }];
  const code = firstEscape(promise) && strayCode(programOf(library));
  if (code)
    return [{ reason, observer: code, message: "runs code from a string, which may use the library's methods" }];
  const loser = values.every(endsHandled) ? undefined : (firstDropper(promise) ?? firstIdler(promise));
  if (loser)
    return [
      {
        reason,
        observer: loser.path,
        message: "leaves the promise running, on the library's schedule and with no handler",
      },
    ];
  const dissenter = values.every(endsHandled) ? firstNotAdopting(promise) : firstNotStandard(promise);
  const message =
    library.script === values[0]?.script
      ? undefined
      : `callers would get a native promise in place of the one from ${placeOf(library)}`;
  return dissenter ? [{ reason, message }] : [];
}

/** How the promise gets to `value`. */
function wayTo(value: Path): string {
  const start = headOf(value);
  const name = dottedName(isCall(start) ? calleeOf(start) : start) ?? (isCall(start) ? calledName(start) : undefined);
  return name === undefined ? 'which is passed on to it' : `which it gets from ${name}${isCall(start) ? '()' : ''}`;
}

const returnsPlain = perPath((fn: FunctionPath): boolean => mayReturnNothing(fn) || resultsOf(fn).some(isVisiblyPlain));

const toBeingRead = (fn: FunctionPath, reason: Objection['reason']): Objection[] =>
  [firstReader(resultNode(fn)) ?? []].flat().map(({ path }) => ({
    reason,
    observer: path,
    message: `looks at the result without awaiting it, ${wayTo(path)}`,
  }));

/** A function that sometimes gave a plain value would always give a promise. */
function toAlwaysPromise(fn: FunctionPath): Objection[] {
  // jQuery's listeners and lodash's `forEach` do read a `false`.
  const givesVerdict =
    resultsOf(fn).some(({ node }) => t.isBooleanLiteral(node)) && firstCallbackUse(resultNode(fn))?.kind === 'dropped';
  const isIndifferent = isResultUnused(fn) || !firstNotAdopting(resultNode(fn));
  return isIndifferent && !givesVerdict ? [] : [...toBeingRead(fn, 'plain-return'), { reason: 'plain-return' }];
}

/** Whoever waits for the function would also wait for its chain. */
function toWaiting(fn: FunctionPath): Objection[] {
  if (isResultIdle(fn)) return [];
  const [waiter, user] = [firstWaiter(resultNode(fn)), firstNotDropping(resultNode(fn))];
  const message = waiter
    ? `${placeOf(waiter.path)} would start to wait for the chain`
    : user &&
      `the function would start returning a promise, which ${user.kind === 'unseen' || user.kind === 'published' ? 'goes out of sight' : 'may be used'} at ${placeOf(user.path)}`;
  return [...(fn.node.async ? [] : toBeingRead(fn, 'floating-chain')), { reason: 'floating-chain', message }];
}

/** A library logs a rejection that nobody handles. Node ends the process. */
export const toLosingRejection = (chain: Path): Objection[] =>
  !endsHandled(chain) && libraryOfPromise(chain)
    ? [
        {
          reason: 'library-promise',
          message: 'the chain has no catch, and Node exits on the unhandled rejection of a standard promise',
        },
      ]
    : [];
