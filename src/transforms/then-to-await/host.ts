// Makes the function around a chain async, if its callers could not tell.
import * as t from '@babel/types';
import { isOnlyHandler, isResultUnused, libraryMethodCalledOn, whySynchronous } from '../../analysis/callers/needs.js';
import { isHandlerUse, isReply, isRoute } from '../../analysis/callers/roles.js';
import { usesOf } from '../../analysis/callers/uses.js';
import { ancestorsInHost, bodyOf, hostOf, isCaught, mayReturnNothing, resultsOf } from '../../analysis/flow.js';
import { isLibraryChain, isPromiseNative, type Chain } from '../../analysis/values/chains.js';
import { parametersOf } from '../../analysis/values/functions.js';
import { isVisiblyPlain } from '../../analysis/values/plain.js';
import {
  callsAndThrowsIn,
  canThrow,
  isValidatingCall,
  isVisibleThrow,
  likelyThrowsBefore,
  startCanThrow,
} from '../../analysis/values/throwing.js';
import type { Rewrite } from '../../engine/edits/rewrite.js';
import { skip } from '../../engine/skip.js';
import { mentionsIn } from '../../syntax/bindings.js';
import {
  annotationOf,
  argumentsOf,
  calledName,
  calleeOf,
  callTaking,
  child,
  children,
  isCall,
  perPath,
  promisedType,
  spanOf,
  type FunctionPath,
  type Path,
  type Span,
} from '../../syntax/shapes.js';

/** For a function that returns the chain. */
export function prepareReturningHost(host: FunctionPath, chain: Chain, rewrite: Rewrite): void {
  if (host.node.async && !host.node.generator) return;
  makeAsync(host, rewrite);
  const method = libraryMethodCalledOn(host);
  if (method) skip('not-a-promise', `this file calls .${method} on the function's result`);
  if (isLibraryChain(chain)) rewrite.risk('library-promise');
  if (isOnlyHandler(host)) return;
  if (throwsVisibly(host) || isThrowExpected(host, chain, isInTry) || throwsInRoute(host, chain))
    rewrite.risk('sync-throw');
  if (isResultUnused(host) ? returnsVerdict(host) : returnsPlain(host)) rewrite.risk('plain-return');
}

/** For a function that ends in the chain without returning it. */
export function prepareFloatingHost(host: FunctionPath, chain: Chain, rewrite: Rewrite): void {
  if (host.node.generator) skip('must-stay-sync', 'it is in a generator');
  const isUnused = isResultUnused(host);
  if (!isUnused) rewrite.risk('floating-chain');
  if (host.node.async) return;
  makeAsync(host, rewrite);
  if (isOnlyHandler(host)) return;
  // Nobody receives this function's promise, so an error that reaches a caller today would be lost.
  const validates = uncaughtCode(host).some(isValidatingCall);
  if (
    throwsVisibly(host) ||
    validates ||
    throwsInRoute(host, chain) ||
    isThrowExpected(host, chain, (use) => isInTry(use) || isInHandler(use))
  )
    rewrite.risk('sync-throw');
  if (isUnused ? returnsVerdict(host) : resultsOf(host).some(isVisiblyPlain)) rewrite.risk('plain-return');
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

/** Whether code before the chain may throw, and a caller in this file stands ready to catch that. */
function isThrowExpected(host: FunctionPath, chain: Chain, catches: (use: Path) => boolean): boolean {
  const takesApart = parametersOf(host).some(({ node }) => t.isObjectPattern(node) || t.isArrayPattern(node));
  return usesOf(host).paths.some(catches) && (takesApart || startCanThrow(chain.head) || canThrowBefore(chain.path));
}

/** Express 4 answers a throw with an error page, but ignores a rejection, which then ends the process. */
const throwsInRoute = (host: FunctionPath, chain: Chain): boolean =>
  isRoute(host) && (canThrowBefore(chain.path) || likelyThrowsBefore(chain.head).length > 0);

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

function isInTry(use: Path): boolean {
  const host = hostOf(use);
  const expectation = host && callTaking(host);
  if (expectation && /^(throws|expect)$/.test(calledName(expectation) ?? '')) return true;
  return (
    isCaught(use) &&
    !use.findParent(({ node }) => t.isAwaitExpression(node) || t.isStatement(node))?.isAwaitExpression()
  );
}

function isInHandler(use: Path): boolean {
  const host = hostOf(use);
  return host !== undefined && isHandlerUse(host);
}

function makeAsync(host: FunctionPath, rewrite: Rewrite): void {
  const role = whySynchronous(host);
  if (role) skip('must-stay-sync', `it is in ${role}`);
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
