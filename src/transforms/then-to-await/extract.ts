// `--extract`: a chain that must not be waited for where it stands moves into an async function of its own.
import { toLosingRejection, toNativePromise } from '../../analysis/async-change.js';
import { promiseStatic, type Chain } from '../../analysis/chains.js';
import { bodyOf, hasAwait, hasYield, hostOf, isCaught, isConciseBody } from '../../analysis/control-flow.js';
import { hasEscapingThrow } from '../../analysis/effects/seen-throws.js';
import { likelyThrowsBefore, startCanThrow } from '../../analysis/effects/starts.js';
import { valueNode } from '../../analysis/flow/graph.js';
import { blockAround } from '../../analysis/free-names.js';
import { nameFor, upperFirst } from '../../analysis/name-ideas.js';
import { catcherOf } from '../../analysis/observers/catchers.js';
import type { Rewrite } from '../../engine/edits/rewrite.js';
import { skip, stop } from '../../engine/skip.js';
import { block, moved, movedRest, type Statement } from '../../printing/code.js';
import { arrow, atom, call, original } from '../../printing/expressions.js';
import { declare, functionDeclaration, returning, typed } from '../../printing/statements.js';
import { terminated } from '../../printing/template.js';
import * as t from '../../syntax/nodes.js';
import { calledName, child, dottedName, isCall, isWithin, search, spanOf, type Path } from '../../syntax/shapes.js';
import type { Source } from '../../syntax/source.js';
import { isFloating, statementOf } from './destination.js';
import { statementsFor } from './lower.js';
import type { Sink } from './sinks.js';
import { nameForResult } from './variables.js';

const HOLDERS = new Set([
  'ExpressionStatement',
  'ReturnStatement',
  'ThrowStatement',
  'VariableDeclaration',
  'IfStatement',
]);

/** A one-line chain of one link reads well as it is. */
export const isWorthExtracting = ({ path, links }: Chain, source: Source): boolean =>
  links.length > 1 || source.lineCount(path) > 1;

/** `keepsThrows` says that a caller may catch what the head throws at once. The head is then evaluated where it is, and passed in. */
export function extractChain(chain: Chain, keepsThrows: boolean, rewrite: Rewrite): void {
  const { path, head } = chain;
  const { source, typing } = rewrite;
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
  const passesHead =
    mustThrowInPlace(chain) || hasAwait(head) || hasYield(head) || (keepsThrows && startCanThrow(head));
  if (chain.links.some(({ handlers }) => handlers.some((handler) => hasAwait(handler) || hasYield(handler))))
    skip('inside-expression', 'the function around it pauses in the middle of the chain');
  checkResult(chain, rewrite);

  const outer = rewrite.namesIn(blockAround(statement));
  const name = outer.invent(namesFor(chain));
  const parameter = passesHead ? rewrite.namesIn(path).invent(['promise', 'pending']) : undefined;
  const type =
    parameter && typing.isTypeScript
      ? (typing.spelt(head, 'value') ?? skip('types', 'the new function would need a type for its parameter'))
      : undefined;
  const sink: Sink = isFloating(path)
    ? { kind: 'end', isLast: true, isGuarded: false }
    : { kind: 'return', isLast: true, isGuarded: false, isTyped: false, needsValue: false };
  const start = parameter === undefined ? undefined : { value: { expression: atom(parameter), needsAwait: true } };
  const body = statementsFor(
    chain,
    { value: path, sink, block: path, body: path, repeats: false, isConcurrent: true },
    rewrite,
    start,
  );
  const parameters = parameter && typed(parameter, type);
  const declaration: Statement = needsArrow(path, source)
    ? declare('const', name, arrow(parameters, body, { isAsync: true, end: spanOf(path).end }))
    : functionDeclaration(name, parameters ?? '', block('body', body, { end: spanOf(path).end }), true);
  const calling = call(atom(name), ...(passesHead ? [original(head)] : [])).code;
  const whole = spanOf(statement);
  const rest = [
    moved({ start: whole.start, end: spanOf(path).start }),
    calling,
    movedRest({ start: spanOf(path).end, end: whole.end }, passesHead ? spanOf(head).end : spanOf(path).start),
  ];
  rewrite.region = whole;
  if (host && isConciseBody(statement))
    rewrite.replaceBody(host, [declaration, returning({ ...original(statement), code: rest })]);
  else
    rewrite.replaceStatement(statement, [
      declaration,
      { code: statement.node.extra?.unterminated ? terminated(rest) : rest, form: 'other' },
    ]);
}

/** Whether what the head throws at once must still reach the code around it, and so not move into an async function. */
export function mustThrowInPlace({ path, head }: Chain): boolean {
  const mayThrow = isThrowExpected(path) && ((isCall(head) && !promiseStatic(head)) || startCanThrow(head));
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

/** An arrow function sees the `this` and `arguments` around it. In TypeScript it also keeps what is known about constants. */
const needsArrow = (path: Path, source: Source): boolean =>
  source.isTypeScript ||
  search(
    path,
    ({ node }) =>
      t.isThisExpression(node) ||
      t.isSuper(node) ||
      t.isMetaProperty(node) ||
      t.isJSXIdentifier(node, { name: 'this' }) ||
      t.isIdentifier(node, { name: 'arguments' }),
  ).length > 0;

const VAGUE =
  /^(then|catch|finally|res|rej|resolve|reject|callback|done|next|all|allSettled|race|any|try|map|get|call|apply|bind|log|error|warn|push|filter|forEach|dispatch|emit|setState|require|(set|clear)(Timeout|Immediate)|nextTick|queueMicrotask|(is|has)[A-Z]\w*)$/;

/** The first thing that the chain does gives the name, or else the variable that gets it. */
function namesFor({ path, head, links }: Chain): (string | undefined)[] {
  const first = isCall(head) ? calledName(head)?.replace(/^[#_]+/, '') : undefined;
  const calls = [
    head,
    ...links.filter(({ method }) => method === 'then').flatMap(({ handlers }) => handlers.slice(0, 1)),
  ].flatMap((code) => search(code, ({ node }) => t.isCallExpression(node)));
  const verbs = calls
    .flatMap((step) => (isCall(step) ? (calledName(step)?.replace(/^[#_]+/, '') ?? []) : []))
    .filter((verb) => /^[a-z]\w{2}/.test(verb) && !VAGUE.test(verb) && t.isValidIdentifier(verb) && verb !== 'async');
  const target =
    path.parentPath && (path.key === 'init' || path.key === 'right')
      ? (child(path.parentPath, 'id') ?? child(path.parentPath, 'left'))
      : undefined;
  const stored = (target && dottedName(target))
    ?.split('.')
    .at(-1)
    ?.replace(/^[#_]+|(^p|P)rom(ise)?$/g, '');
  const noun = nameFor(head) ?? nameForResult(links[0]);
  const [verb] = verbs;
  const isOwn = verb !== undefined && verb === first;
  return [
    isOwn ? verb : undefined,
    stored && stored.length > 2 ? `get${upperFirst(stored)}` : undefined,
    verb,
    noun && `load${upperFirst(noun)}`,
    verb ? `run${upperFirst(verb)}` : 'finish',
  ];
}
