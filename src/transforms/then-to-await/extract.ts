// `--extract`: a chain that must not be waited for where it stands moves into an async function of its own.
import { toLosingRejection, toNativePromise } from '../../analysis/async-change.js';
import { type Chain, promiseStatic } from '../../analysis/chains.js';
import { bodyOf, hasAwait, hasYield, hostOf, isCaught, isConciseBody } from '../../analysis/control-flow.js';
import { hasEscapingThrow } from '../../analysis/effects/seen-throws.js';
import { likelyThrowsBefore, startCanThrow } from '../../analysis/effects/starts.js';
import { valueNode } from '../../analysis/flow/graph.js';
import { blockAround } from '../../analysis/free-names.js';
import { needsArrow } from '../../analysis/function-shapes.js';
import { isPlain } from '../../analysis/kinds/plain.js';
import { catcherOf } from '../../analysis/observers/catchers.js';
import { purposesOf } from '../../analysis/purposes.js';
import { whySynchronous } from '../../analysis/roles/synchronous.js';
import { functionOf } from '../../analysis/values/functions.js';
import { noteAsyncSyntax } from '../../engine/edits/add-async.js';
import { callInstead } from '../../engine/edits/call-instead.js';
import type { Rewrite } from '../../engine/edits/rewrite.js';
import { skip, stop } from '../../engine/skip.js';
import { block, type Statement } from '../../printing/code.js';
import { arrow, atom, call } from '../../printing/expressions.js';
import { declare, functionDeclaration } from '../../printing/statements.js';
import * as t from '../../syntax/nodes.js';
import { calleeOf, isCall, isWithin, type Path, spanOf, statementsOf } from '../../syntax/shapes.js';
import type { Source } from '../../syntax/source.js';
import { isFloating, statementOf } from './destination.js';
import { pleasesLinter } from './host.js';
import { statementsFor } from './lower.js';
import { operandOf, type Sink } from './sinks.js';

const HOLDERS = new Set([
  'ExpressionStatement',
  'ReturnStatement',
  'ThrowStatement',
  'VariableDeclaration',
  'IfStatement',
]);

/** One link reads well as it is if the chain has one line, or only hands its error to a handler of one statement. */
export function isWorthExtracting({ path, links: [only, second] }: Chain, source: Source): boolean {
  const isLong = (handler: Path): boolean => handler.is('Function') && statementsOf(bodyOf(handler)).length > 1;
  return !!second || (only?.method === 'catch' ? only.handlers.some(isLong) : source.lineCount(path) > 1);
}

/** `keepsThrows` says that a caller may catch what the head throws at once.  */
export function extractChain(chain: Chain, keepsThrows: boolean, rewrite: Rewrite): void {
  const { path, head } = chain;
  const { source } = rewrite;
  const holder = statementOf(path);
  const statement = holder.parentPath?.is('ExportDeclaration') ? holder.parentPath : holder;
  const host = hostOf(path);
  const hasRoom =
    isConciseBody(holder) ||
    (HOLDERS.has(holder.type) && (statement.inList || /^(body|consequent|alternate)$/.test(String(statement.key))));
  if (
    !hasRoom ||
    hostOf(holder) !== host ||
    (host && !isWithin(path, bodyOf(host))) ||
    (!host && path.findParent(({ node }) => t.isClass(node))) ||
    t.isLabeledStatement(statement.parent)
  )
    skip('inside-expression', 'there is no place for a function beside it');
  if (!host && source.dialect.isEmbedded)
    skip('changes-scope', "a new function at a component's top level would be visible to its template");
  if (mustThrowInPlace(chain) || hasAwait(head) || hasYield(head) || (keepsThrows && startCanThrow(head)))
    skip('not-clearer', 'the chain must start where it is, so a function would have to take it as a promise');
  if (
    host &&
    isFloating(path) &&
    !whySynchronous(host) &&
    statementsOf(bodyOf(host)).length === 1 &&
    statement.parentPath === bodyOf(host)
  )
    skip('not-clearer', 'the chain is all of its function, which would only declare a second function and call it');
  if (operandOf(head, 'resolve')?.every(isPlain))
    skip('not-clearer', 'the function would start by awaiting Promise.resolve()');
  if (chain.links.some(({ handlers }) => handlers.some((handler) => hasAwait(handler) || hasYield(handler))))
    skip('inside-expression', 'the chain holds an await or yield of the function around it');
  if (rewrite.typing.losesNarrowing([head])) skip('types', "a function would lose TypeScript's narrowing of a value");
  checkResult(chain, rewrite);
  noteAsyncSyntax(rewrite);
  const outer = rewrite.namesIn(blockAround(statement));
  const name =
    outer.firstUnused(purposesOf(chain)) ?? skip('not-clearer', 'nothing in the chain gives a name for its function');
  const sink: Sink = isFloating(path)
    ? { kind: 'end', isLast: true, isGuarded: false }
    : { kind: 'return', isLast: true, isGuarded: false, isTyped: false, needsValue: false };
  const body = statementsFor(
    chain,
    { value: path, sink, block: path, body: path, repeats: false, isConcurrent: true },
    rewrite,
  );
  const declaration: Statement = needsArrow(path, source)
    ? declare('const', name, arrow(undefined, body, { isAsync: true, end: spanOf(path).end }))
    : functionDeclaration(name, '', block('body', body, { end: spanOf(path).end }), true);
  const isMarked = path.parentPath?.is('ExpressionStatement') && pleasesLinter(path, source);
  callInstead(path, statement, declaration, [isMarked ? 'void ' : '', call(atom(name)).code], rewrite);
}

/** Whether what the head throws at once must still reach the code around it, and so not move into an async function. */
export function mustThrowInPlace({ path, head }: Chain): boolean {
  const host = hostOf(path);
  // A `try` is taken to be there for the call, unless that has been read or the function has a `throw` of its own.
  const isSuspect =
    isCall(head) &&
    !promiseStatic(head) &&
    !functionOf(calleeOf(head)) &&
    (isCaught(path) || !host || !hasEscapingThrow(bodyOf(host)));
  const mayThrow = isThrowExpected(path) && (isSuspect || startCanThrow(head));
  return mayThrow || likelyThrowsBefore(head).length > 0;
}

/** A `try` around the chain, or a test of its function, shows that even the call which starts it may throw at once. */
function isThrowExpected(path: Path): boolean {
  const host = hostOf(path);
  const catcher = host && !host.node.async ? catcherOf(host, isFloating(path) ? 'readyForAny' : 'ready') : undefined;
  // With no `throw` in sight, what the test provokes may be the very call of `then`.
  if (catcher?.kind === 'expectation' && host && !hasEscapingThrow(bodyOf(host)))
    stop('sync-throw', catcher.path, 'expects the function to throw');
  return isCaught(path) || catcher !== undefined;
}

/** The new function gives a native promise, and handles nothing that the chain did not. */
export function checkResult({ path }: Chain, rewrite: Rewrite): void {
  rewrite.heed(isFloating(path) ? toLosingRejection(path) : toNativePromise(valueNode(path), [path], 'same-object'));
}
