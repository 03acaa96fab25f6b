// Where a chain's value goes, and where the statements that replace it are put.
import { type Chain, handlesErrors, linkMethod } from '../../analysis/chains.js';
import {
  ancestorsInHost,
  bodyOf,
  exitAfter,
  hasBlockBody,
  hostOf,
  isConciseBody,
  isDiscarded,
  isGuarded,
  isInLoop,
  isReturned,
  needsReturnAwait,
  returnsIn,
} from '../../analysis/control-flow.js';
import { canReject, targetCanThrow } from '../../analysis/effects/can-throw.js';
import { blockAround } from '../../analysis/free-names.js';
import { libraryOfPromise } from '../../analysis/kinds/thenables.js';
import { isConditionalIn, isStable, operandsBefore } from '../../analysis/order.js';
import { isModuleScript } from '../../analysis/platform.js';
import { isTargetStable, matchStep } from '../../analysis/steps.js';
import type { Rewrite } from '../../engine/edits/rewrite.js';
import { skip } from '../../engine/skip.js';
import type { Statement } from '../../printing/code.js';
import { substituted } from '../../printing/expressions.js';
import { keptWith, returning } from '../../printing/statements.js';
import { bindingOf, programOf } from '../../syntax/bindings.js';
import { perPath } from '../../syntax/memo.js';
import * as t from '../../syntax/nodes.js';
import {
  annotationOf,
  child,
  dottedName,
  encloses,
  type FunctionPath,
  hull,
  isCast,
  isWithin,
  type Path,
  promisedType,
  search,
  spanOf,
} from '../../syntax/shapes.js';
import type { Source } from '../../syntax/source.js';
import { nextLineStart } from '../../syntax/text.js';
import { prepareFloatingHost, prepareReturningHost } from './host.js';
import { dropReturn, endsFunction } from './returns.js';
import { declaringSink, deliver, DISCARD, followed, guarded, operandOf, type Sink, valueOf } from './sinks.js';
import { nameForValueOf, type Place } from './variables.js';

export interface Target extends Place {
  /** The chain, or the conditional that has it as an arm. */
  readonly value: Path;
  readonly sink: Sink;
  /** Other code goes on while the chain runs, so a deferral at its start must stay. */
  readonly isConcurrent?: boolean;
}

export interface Destination extends Target {
  place(statements: readonly Statement[]): void;
}

export const isFloating = (path: Path): boolean =>
  isDiscarded(t.isUnaryExpression(path.parent, { operator: 'void' }) ? (path.parentPath ?? path) : path);

export function destinationOf(chain: Chain, rewrite: Rewrite): Destination {
  const value = withConditionals(chain.path);
  const { parent, parentPath } = value;
  if (parentPath && t.isAwaitExpression(parent)) return awaitedDestination(chain, value, parentPath, rewrite);
  if (isReturned(value)) return returnedDestination(value, rewrite);
  if (parentPath && t.isExpressionStatement(parent)) return floatingDestination(chain, value, parentPath, rewrite);
  const voided = t.isUnaryExpression(parent, { operator: 'void' }) ? parentPath?.parentPath : undefined;
  if (voided && t.isExpressionStatement(voided.node)) return floatingDestination(chain, value, voided, rewrite);
  if (parentPath && isCast(parentPath)) skip('types', 'the chain as a whole is cast to another type');
  return skip(
    t.isLogicalExpression(parent) || t.isMemberExpression(parent) ? 'inside-expression' : 'runs-concurrently',
  );
}

function withConditionals(path: Path): Path {
  return path.parentPath && t.isConditionalExpression(path.parent) && path.key !== 'test'
    ? withConditionals(path.parentPath)
    : path;
}

function returnedDestination(value: Path, rewrite: Rewrite): Destination {
  const host = hostOf(value) ?? skip('must-stay-sync', 'it is not inside a function');
  if (isGuarded(value)) skip('unawaited-return');
  const destination = replacing(value, value, returnSink(value, host), rewrite);
  prepareReturningHost(host, rewrite);
  unwrapReturns(host, rewrite);
  return destination;
}

export function returnSink(result: Path, host: FunctionPath | undefined): Sink {
  const isLast = isConciseBody(result) || endsFunction(result.parentPath ?? result);
  const type = host && annotationOf(host, 'returnType');
  const needsValue =
    !!type &&
    t.isTSType(type.node) &&
    !t.isTSVoidKeyword(promisedType(type)?.node) &&
    !t.isTSAnyKeyword(promisedType(type)?.node);
  return {
    kind: 'return',
    isLast,
    isGuarded: t.isAwaitExpression(result.node) && needsReturnAwait(result),
    isTyped: type !== undefined,
    needsValue,
  };
}

function floatingDestination(chain: Chain, value: Path, statement: Path, rewrite: Rewrite): Destination {
  const host = hostOf(value);
  if (!host) {
    const isLast =
      t.isProgram(statement.parent) &&
      statement.getAllNextSiblings().every(({ node }) => t.isFunctionDeclaration(node));
    if (!isLast || !isModuleScript(rewrite.source) || libraryOfPromise(chain.path)) skip('runs-concurrently');
    return replacing(value, value, DISCARD, rewrite);
  }
  if (exitAfter(statement) !== 'return' || (isGuarded(statement) && !isSelfContained(chain, statement)))
    skip('runs-concurrently');
  prepareFloatingHost(host, chain, rewrite);
  return replacing(value, value, { kind: 'end', isLast: true, isGuarded: false }, rewrite);
}

/** Whether waiting for `chain` inside the `try` around `statement` gives that `catch` no new error, and delays no `finally`. */
function isSelfContained({ links }: Chain, statement: Path): boolean {
  const [handler] = links.at(-1)?.method === 'catch' ? (links.at(-1)?.handlers ?? []) : [];
  const isInPlainTry = ancestorsInHost(statement).every(
    ({ node }) =>
      !(t.isTryStatement(node) && node.finalizer) &&
      !(
        t.isBlockStatement(node) &&
        node.body.some((inner) => t.isVariableDeclaration(inner) && inner.kind.endsWith('using'))
      ),
  );
  return isInPlainTry && !!handler?.is('Function') && !canReject(handler);
}

function awaitedDestination(chain: Chain, value: Path, awaiting: Path, rewrite: Rewrite): Destination {
  const { parent, parentPath: holder } = awaiting;
  const to = (sink: Sink): Destination => replacing(value, awaiting, sink, rewrite);
  if (isReturned(awaiting)) return to(returnSink(awaiting, hostOf(awaiting)));
  if (holder && t.isExpressionStatement(parent)) {
    const isLast = hostOf(holder) !== undefined && exitAfter(holder) === 'return';
    return to(isLast ? { kind: 'end', isLast, isGuarded: isGuarded(holder) } : { kind: 'discard' });
  }
  const declaration = holder?.parent;
  const target = holder && (child(holder, 'id') ?? child(holder, 'left'));
  if (
    target &&
    t.isVariableDeclarator(parent) &&
    t.isVariableDeclaration(declaration) &&
    declaration.declarations.length === 1
  ) {
    const { kind } = declaration;
    const exit = chain.links.some(handlesErrors) ? returnOnlyOf(target, rewrite.source) : undefined;
    if (exit) {
      const sink = returnSink(exit.get('argument'), hostOf(exit));
      const destination = to(needsReturnAwait(exit) ? guarded(sink) : sink);
      rewrite.replace({ start: rewrite.region.end, end: spanOf(exit).end }, '');
      rewrite.region = hull(rewrite.region, spanOf(exit));
      return destination;
    }
    if (kind === 'const' || kind === 'let' || kind === 'var') return to(declaringSink(kind, target));
  }
  // A `finally` handler must not see the variable already set.
  const isSetLast = chain.links.every(({ method }) => method !== 'finally');
  const step = holder?.parentPath && isSetLast ? matchStep(holder.parentPath) : undefined;
  const name = step?.use === 'assign' && step.target && rewrite.source.textOf(step.target);
  // A property is set inside the new `try`, so that must not be able to fail.
  if (
    name &&
    step.target &&
    dottedName(step.target) === name &&
    (step.target.is('Identifier') || (isTargetStable(step) && !targetCanThrow(step)))
  )
    return to({ kind: 'assign', name, isFresh: false, isTyped: false });
  return hoistedDestination(chain, value, awaiting, rewrite);
}

/** The `return found` right after `const found = …`, if nothing else uses the variable. Each path can then return for itself. */
function returnOnlyOf(target: Path, source: Source): Path | undefined {
  const [binding, declaration] = [bindingOf(target), statementOf(target)];
  const [use, other] = binding?.constant && !annotationOf(target) ? binding.references : [];
  const exit = use?.parentPath;
  const isNext = !other && !!exit?.is('ReturnStatement') && declaration.inList && declaration.sibling(1) === exit;
  return isNext &&
    source.commentsIn({ start: spanOf(declaration).end, end: nextLineStart(source.text, spanOf(exit).end) }).length ===
      0
    ? exit
    : undefined;
}

/** `use(await chain)`: the chain moves in front of its statement, if nothing there runs before it. */
function hoistedDestination(chain: Chain, value: Path, awaiting: Path, rewrite: Rewrite): Destination {
  const statement = statementOf(awaiting);
  const isFirstPart =
    isConciseBody(statement) ||
    ['ExpressionStatement', 'ReturnStatement', 'ThrowStatement', 'VariableDeclaration', 'IfStatement'].includes(
      statement.type,
    );
  const followsDeclarator =
    t.isVariableDeclaration(statement.node) && !isWithin(awaiting, child(statement, 'declarations') ?? statement);
  if (
    !isFirstPart ||
    followsDeclarator ||
    isConditionalIn(awaiting, statement) ||
    !operandsBefore(awaiting, statement).every(isStable)
  )
    skip('inside-expression');
  const name = rewrite.namesIn(blockAround(statement)).invent([nameForValueOf(chain.path), 'result']);
  const destination = replacing(value, awaiting, { kind: 'declare', keyword: 'const', name }, rewrite);
  const substitutions = new Map([[awaiting, name]]);
  const rest = isConciseBody(statement)
    ? returning(substituted(statement, substitutions))
    : { ...keptWith(statement, substitutions), span: undefined };
  return { ...destination, place: (statements) => destination.place([...statements, rest]) };
}

/** The statement that holds `path`, or the concise body that does. */
export const statementOf = (path: Path): Path =>
  path.find((ancestor) => isConciseBody(ancestor) || t.isStatement(ancestor.node)) ?? path;

function replacing(value: Path, holder: Path, sink: Sink, rewrite: Rewrite): Destination {
  const { source } = rewrite;
  const statement = statementOf(holder);
  const host = hostOf(statement);
  const hasRoom = statement.inList || ['body', 'consequent', 'alternate'].includes(String(statement.key));
  if (
    !hasRoom ||
    t.isLabeledStatement(statement.parent) ||
    (t.isVariableDeclaration(statement.node) && !statement.inList)
  )
    skip('inside-expression');
  if (!host && source.dialect.isEmbedded)
    skip('changes-scope', "new variables at a component's top level would be visible to its template");
  rewrite.region = spanOf(statement);
  const place = (statements: readonly Statement[]): void =>
    host && isConciseBody(statement)
      ? rewrite.replaceBody(host, statements)
      : rewrite.replaceStatement(statement, statements);
  return {
    value,
    sink,
    block: blockAround(statement),
    body: host ? bodyOf(host) : programOf(statement),
    repeats: isInLoop(statement),
    place,
  };
}

/** In a function that becomes async, `return Promise.resolve(x)` is `return x`, and `return Promise.reject(e)` is `throw e`. */
export function unwrapReturns(host: FunctionPath, rewrite: Rewrite): void {
  if (host.node.async || !hasBlockBody(host)) return;
  for (const statement of wrappedReturnsOf(host)) {
    const result = statement.get('argument');
    if (encloses(rewrite.region, spanOf(statement))) continue;
    const [value, sink] = [valueOf(result, spanOf(statement)), returnSink(result, host)];
    if (deliver(value, sink).length > 0 || !dropReturn(statement, rewrite))
      rewrite.replaceStatement(statement, deliver(value, followed(sink)));
  }
}

const wrappedReturnsOf = perPath((host: FunctionPath): Path[] =>
  returnsIn(bodyOf(host)).filter((statement) => {
    const result = child(statement, 'argument');
    // Linters refuse to throw a literal.
    const [reason] = (result && operandOf(result, 'reject')) ?? [];
    const isThrowable = reason && !t.isLiteral(reason.node) && !reason.is('ObjectExpression');
    const isWrapped = result && (isThrowable || operandOf(result, 'resolve'));
    return (
      isWrapped && !isGuarded(statement) && search(statement, ({ node }) => linkMethod(node) !== undefined).length === 0
    );
  }),
);
