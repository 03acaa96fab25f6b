// Makes the function around a chain async, if its callers could not tell.
import { catchersOf } from '../../analysis/callers/catchers.js';
import { flowOfFunction } from '../../analysis/callers/flows.js';
import { readerOfAsync } from '../../analysis/callers/readers.js';
import {
  isAlwaysTreated,
  isLibraryMember,
  isResultUnused,
  isTelling,
  probeOf,
  sureTreatment,
  treatmentsOf,
  waiterOf,
  type Treatment,
} from '../../analysis/callers/results.js';
import { isReply, routingOf } from '../../analysis/callers/routes.js';
import { whySynchronous } from '../../analysis/callers/synchronous.js';
import { ancestorsInHost, bodyOf, hostOf, isCaught, mayReturnNothing, resultsOf } from '../../analysis/flow.js';
import { parametersOf } from '../../analysis/function-shapes.js';
import { isDeferred } from '../../analysis/steps.js';
import { placeOf, surroundingsOf } from '../../analysis/surroundings.js';
import {
  endsHandled,
  isPromiseNative,
  libraryOfChain,
  matchChain,
  promiseStatic,
  type Chain,
} from '../../analysis/values/chains.js';
import { likelyFunctionOf } from '../../analysis/values/functions.js';
import {
  callsAndThrowsIn,
  distanceToThrow,
  isValidatingCall,
  isVisibleThrow,
  likelyThrowsBefore,
  startCanThrow,
} from '../../analysis/values/likely-throws.js';
import { libraryOrigin, originsOf } from '../../analysis/values/origins.js';
import { isPlain } from '../../analysis/values/plain.js';
import { isPromise } from '../../analysis/values/promises.js';
import { isBuilder, isVisiblyPlain, whySpecial } from '../../analysis/values/returned.js';
import { canThrow } from '../../analysis/values/throwing.js';
import type { Rewrite } from '../../engine/edits/rewrite.js';
import type { Reason } from '../../engine/reasons.js';
import { skip, stop } from '../../engine/skip.js';
import { mentionsIn } from '../../syntax/bindings.js';
import { perPath } from '../../syntax/memo.js';
import * as t from '../../syntax/nodes.js';
import {
  annotationOf,
  argumentsOf,
  calleeOf,
  child,
  children,
  isCall,
  promisedType,
  spanOf,
  type FunctionPath,
  type Path,
  type Span,
} from '../../syntax/shapes.js';

/** How many calls down a `throw` counts against callers out of sight. */
const NEAR_THROW = 2;

export const CATCH_RUNS_LATER = 'every caller awaits it, but one would run its catch later than it does';

/** A chain, or what stands for one: `path` gives the promise, and `head` is the first part of it to run. */
interface Work {
  readonly path: Path;
  readonly head: Path;
}

/** For a function that returns the chain. */
export function prepareReturningHost(host: FunctionPath, chain: Work, rewrite: Rewrite): void {
  if (host.node.async && !host.node.generator) return;
  makeAsync(host, rewrite);
  checkThrows(host, chain, false, rewrite);
  checkPromise(host, chain, rewrite);
  if (returnsPlain(host)) checkPlainResult(host, rewrite);
}

/** For a function that ends in the chain without returning it. */
export function prepareFloatingHost(host: FunctionPath, chain: Work, rewrite: Rewrite): void {
  if (host.node.generator) skip('must-stay-sync', 'it is in a generator');
  if (!isResultUnused(host)) {
    const waiter = waiterOf(host);
    rewrite.risk('floating-chain', waiter && `${placeOf(waiter)} would start to wait for the chain`);
  }
  // A library logs a rejection that nobody handles. Node ends the process.
  if (!endsHandled(chain.path) && libraryOfChain(chain))
    rewrite.risk('library-promise', "a lost rejection would be the platform's, which ends a Node process");
  if (host.node.async) return;
  makeAsync(host, rewrite);
  checkThrows(host, chain, true, rewrite);
  if (rewrite.risks.has('floating-chain')) checkNotRead(host, 'floating-chain');
  if (resultsOf(host).some(isVisiblyPlain)) checkPlainResult(host, rewrite);
}

/** Callers would get a new, native promise in place of the very one that the function returns. */
function checkPromise(host: FunctionPath, chain: Work, rewrite: Rewrite): void {
  const others = resultsOf(host).filter((result) => !matchChain(result) && result !== chain.path);
  const mayBeSpecial = others.some((result) => !isPlain(result) && !promiseStatic(result));
  const isOwnKind = originsOf(chain.head).some((origin) => origin.is('NewExpression') && !isPromise(origin));
  const probe = probeOf(
    host,
    mayBeSpecial ||
      isOwnKind ||
      (surroundingsOf(host).libraries?.some(({ thenables }) => thenables === 'own-promise') ?? true),
  );
  if (probe?.member && (probe.use.doubts === 0 || !isPromise(chain.head)))
    stop(
      isLibraryMember(probe.member) ? 'not-a-promise' : returnsPlain(host) ? 'plain-return' : 'same-object',
      probe.use.path,
      `uses .${probe.member} on the function's result`,
    );
  const comparison = mayBeSpecial ? sureTreatment(host, 'compared') : undefined;
  if (comparison) stop('same-object', comparison.use.path, "compares the function's result");
  const special = others.map(whySpecial).find((why) => why !== undefined);
  // A builder that is dropped never runs, but an async function would call its `then`.
  if (special && !isAlwaysTreated(host, 'awaited', 'chained'))
    skip('same-object', `the function also returns ${special}`);
  const library =
    libraryOfChain(chain) ??
    others
      .map((result) => libraryOrigin(result, ({ thenables }) => thenables === 'own-promise'))
      .find((origin) => origin !== undefined);
  const isUsedAsStandard = ({ kind, use }: Treatment): boolean =>
    kind === 'awaited' ||
    kind === 'chained' ||
    (kind === 'dropped' && endsHandled(use.isDerived ? use.path : chain.path));
  const loser =
    library &&
    treatmentsOf(host).find(
      (treatment) =>
        treatment.kind === 'dropped' &&
        treatment.use.kind === 'value' &&
        !isUsedAsStandard(treatment) &&
        isTelling(treatment.use),
    );
  if (loser)
    stop(
      'library-promise',
      loser.use.path,
      "leaves the promise running, on the library's schedule and with no handler",
    );
  if (library && !(treatmentsOf(host).length > 0 && treatmentsOf(host).every(isUsedAsStandard)))
    rewrite.risk(
      'library-promise',
      library.home === host.home
        ? undefined
        : `callers would get a native promise in place of the one from ${placeOf(library)}`,
    );
}

function checkPlainResult(host: FunctionPath, rewrite: Rewrite): void {
  checkNotRead(host, 'plain-return');
  const isIgnored = isResultUnused(host) || isAlwaysTreated(host, 'awaited', 'dropped');
  const isCallback = treatmentsOf(host).some(({ kind, use }) => kind === 'dropped' && use.kind !== 'value');
  if (!isIgnored || (isCallback && returnsVerdict(host))) rewrite.risk('plain-return');
}

function checkNotRead(host: FunctionPath, reason: Reason): void {
  const reader = sureTreatment(host, 'tested', 'compared', 'probed');
  if (reader) stop(reason, reader.use.path, "looks at the function's result without awaiting it");
}

/** What the function throws before its first await would become a rejection. If it `floats`, nobody receives that. */
function checkThrows(host: FunctionPath, chain: Work, floats: boolean, rewrite: Rewrite): void {
  const takesApart = parametersOf(host).some(({ node }) => t.isObjectPattern(node) || t.isArrayPattern(node));
  const mayThrow = takesApart || canThrowBefore(chain.path) || startCanThrow(chain.head) || throwsVisibly(host);
  const isLikely = throwsVisibly(host) || uncaughtCode(host).some(isValidatingCall);
  const { isSame, isSooner, catcher, route, expectation, absorber } = catchersOf(
    host,
    isLikely ? 'likely' : mayThrow ? 'possible' : 'unseen',
  );
  if (isSame && !isSooner) return;
  if (expectation) stop('sync-throw', expectation, 'expects the function to throw');
  if (catcher && mayThrow) stop('sync-throw', catcher, 'is in a try that gets what the function throws');
  if (route && mayThrow) stop('sync-throw', route, 'is in a route, whose server answers a throw but not a rejection');
  // A caller in sight shows whether it minds. For one out of sight, a throw far down is like a bug that any call may have.
  const reach =
    throwsVisibly(host) && flowOfFunction(host).some(({ kind, doubts }) => kind !== 'value' || doubts > 0) && !absorber
      ? NEAR_THROW
      : Infinity;
  const thrower = uncaughtCode(host).find((path) => isVisibleThrow(path) && distanceToThrow(path) <= reach);
  if (thrower && isSame) {
    rewrite.risk('sync-throw', CATCH_RUNS_LATER);
    return;
  }
  if (thrower)
    rewrite.risk(
      'sync-throw',
      t.isThrowStatement(thrower.node)
        ? undefined
        : `the call at ${placeOf(thrower)} throws, and that would become a rejection`,
    );
  else if (throwsInRoute(host, chain) || (floats && uncaughtCode(host).some(isValidatingCall)))
    rewrite.risk('sync-throw');
  else if (floats && absorber && mayThrow)
    rewrite.risk('sync-throw', `a throw would no longer reject the promise at ${placeOf(absorber)}`);
}

const uncaughtCode = perPath((host: FunctionPath): Path[] =>
  callsAndThrowsIn(bodyOf(host)).filter((path) => !isCaught(path)),
);
const throwsVisibly = perPath((host: FunctionPath): boolean => uncaughtCode(host).some(isVisibleThrow));
const returnsPlain = perPath(
  (host: FunctionPath): boolean => mayReturnNothing(host) || resultsOf(host).some(isVisiblyPlain),
);

/** jQuery's listeners and lodash's `forEach` do read a `false`. */
const returnsVerdict = (host: FunctionPath): boolean => resultsOf(host).some(({ node }) => t.isBooleanLiteral(node));

/** Express 4 answers a throw with an error page, but ignores a rejection, which then ends the process. */
const throwsInRoute = (host: FunctionPath, chain: Work): boolean =>
  routingOf(host) === 'ignored' &&
  (canThrowBefore(chain.path) ||
    likelyThrowsBefore(chain.head).length > 0 ||
    (!endsHandled(chain.path) && (startCanThrow(chain.head) || calleeCanThrow(chain.head))));

/** Whether `head` calls a function of the project that may throw before it has a promise. */
function calleeCanThrow(head: Path): boolean {
  const fn = isCall(head) ? likelyFunctionOf(calleeOf(head)) : undefined;
  return !!fn && !fn.node.async && resultsOf(fn).some((result) => canThrowBefore(result) || startCanThrow(result));
}

/** A guard that answers the request, such as `if (!id) return res.sendStatus(400)`, is not a way to fail. */
function canFail(statement: Path): boolean {
  if (t.isIfStatement(statement.node) || t.isBlockStatement(statement.node)) return children(statement).some(canFail);
  const [value] =
    t.isReturnStatement(statement.node) || t.isExpressionStatement(statement.node) ? children(statement) : [];
  return value && isCall(value) && isReply(calleeOf(value)) ? argumentsOf(value).some(canThrow) : canThrow(statement);
}

/** Whether the statements and conditions that lead up to `path` in its function may throw. */
function canThrowBefore(path: Path): boolean {
  return ancestorsInHost(path).some((ancestor) => {
    const earlier = ancestor.inList && t.isStatement(ancestor.node) ? ancestor.getAllPrevSiblings() : [];
    return earlier.some(canFail) || (t.isConditional(ancestor.node) && canThrow(child(ancestor, 'test')));
  });
}

/** A builder starts when its `then` is called. `await` does that a tick later, after whatever the caller does next. */
export function checkLazyStart(chain: Chain): void {
  const host = hostOf(chain.path);
  if (!host || isDeferred(chain.path) || !isBuilder(chain.head)) return;
  const waits = ({ kind, use }: Treatment): boolean =>
    kind === 'awaited' || kind === 'chained' || (kind === 'dropped' && (use.kind === 'result' || !!use.isDerived));
  if (!treatmentsOf(host).every(waits))
    skip('same-object', 'the query starts when then is called, and await would call that a tick later');
}

function makeAsync(host: FunctionPath, rewrite: Rewrite): void {
  const role = whySynchronous(host);
  if (role) skip('must-stay-sync', `it is in ${role}`);
  const reader = readerOfAsync(host);
  if (reader) stop('must-stay-sync', reader, 'minds whether the function is async');
  if (!rewrite.source.isModule && rewrite.source.textOf(host).includes('await') && mentionsIn(host).has('await'))
    skip('must-stay-sync', 'the function uses await as a name');
  const type = annotationOf(host, 'returnType');
  if (type && (t.isTSVoidKeyword(type.node) || t.isVoidTypeAnnotation(type.node)))
    rewrite.wrap(spanOf(type), 'Promise<', '>', 'async');
  else if (type && !promisedType(type)) skip('types', 'an async function cannot have its return type');
  if (type && rewrite.source.isTypeScript && !isPromiseNative(host))
    skip('types', 'Promise is not the global type in this file');
  rewrite.wrap(placeOfAsync(host, rewrite), 'async ', '', 'async');
}

/** The code that `async` goes in front of. */
function placeOfAsync(host: FunctionPath, { source }: Rewrite): Span {
  const key = child(host, 'key');
  if (!key) return spanOf(host);
  const { start, end } = spanOf(key);
  return 'computed' in host.node && host.node.computed
    ? { start: source.text.lastIndexOf('[', start - 1), end }
    : { start, end };
}
