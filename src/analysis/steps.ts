// Statements that compute one value, and what they do with it.
import { type Binding, bindingOf, isMentionedIn, mentionsOf } from '../syntax/bindings.js';
import { perPath } from '../syntax/memo.js';
import * as t from '../syntax/nodes.js';
import { child, children, isNullish, isWithin, ownCode, type Path, spanOf, statementsOf } from '../syntax/shapes.js';
import { ancestorsInHost, completes, hostOf } from './control-flow.js';
import { activePartsOf, seenThrowAt } from './effects/seen-throws.js';
import { isStable, operandsBefore } from './order.js';

export interface Step {
  readonly statement: Path;
  readonly use: 'discard' | 'return' | 'declare' | 'assign';
  /** The variable, pattern or property that gets the value. */
  readonly target?: Path;
  /** The computation, without the `await` in front of it. */
  readonly value: Path;
  readonly isAwaited: boolean;
}

export function matchStep(statement: Path): Step | undefined {
  const step = (use: Step['use'], value: Path | undefined, target?: Path): Step | undefined => {
    const operand = value && t.isAwaitExpression(value.node) ? child(value, 'argument') : undefined;
    return value && { statement, use, target, value: operand ?? value, isAwaited: operand !== undefined };
  };
  const { node } = statement;
  const [only, second] = children(statement);
  if (!only || second) return undefined;
  if (t.isReturnStatement(node)) return step('return', only);
  if (t.isVariableDeclaration(node))
    return node.kind.endsWith('using') ? undefined : step('declare', child(only, 'init'), child(only, 'id'));
  if (!t.isExpressionStatement(node)) return undefined;
  return t.isAssignmentExpression(only.node, { operator: '=' })
    ? step('assign', child(only, 'right'), child(only, 'left'))
    : step('discard', only);
}

/** Whether the target means the same if it is looked up after the value is ready rather than before. */
export const isTargetStable = ({ value, statement }: Step): boolean => operandsBefore(value, statement).every(isStable);

export interface TryParts {
  readonly body: readonly Path[];
  readonly clause?: Path;
  readonly parameter?: Path;
  readonly handler?: Path;
  readonly finalizer?: Path;
}

export function tryParts(statement: Path): TryParts {
  const clause = child(statement, 'handler');
  const [parameter, handler] = [clause && child(clause, 'param'), clause && child(clause, 'body')];
  return {
    body: statementsOf(child(statement, 'block')),
    clause,
    parameter,
    handler,
    finalizer: child(statement, 'finalizer'),
  };
}

/**
 * The variable that `step` sets, if it is declared outside the `try` only so that later code can see it, and so can be a constant
 * declared where the `try` is. After a failure the caller gives it `replacement`: what the handler assigns, or its initial value.
 */
export function hoistedVariable(step: Step, tryStatement: Path, replacement?: Step | 'initial'): Binding | undefined {
  const fallback = replacement === 'initial' ? undefined : replacement;
  const binding = step.target && bindingOf(step.target);
  const block = tryStatement.parentPath;
  if (
    !binding ||
    !block ||
    !tryStatement.inList ||
    t.isSwitchCase(block.node) ||
    (binding.kind !== 'let' && binding.kind !== 'var')
  )
    return undefined;
  const declarator = binding.path;
  if (
    !t.isVariableDeclarator(declarator.node) ||
    declarator.node.definite ||
    !t.isIdentifier(declarator.node.id) ||
    !declarator.parentPath?.inList
  )
    return undefined;
  const loopOf = (path: Path): Path | undefined => ancestorsInHost(path).find(({ node }) => t.isLoop(node));
  const isFresh =
    hostOf(declarator) === hostOf(tryStatement) &&
    loopOf(tryStatement) === (binding.kind === 'var' ? undefined : loopOf(declarator));
  const { handler } = tryParts(tryStatement);
  const initial = isWithin(declarator, step.statement) ? undefined : child(declarator, 'init');
  const isInitialDead =
    !initial ||
    (isNullish(initial) && !t.isNullLiteral(initial.node)) ||
    (isStable(initial) && (replacement !== undefined || !completes(handler)));
  const isLater = (mention: Path): boolean =>
    isWithin(mention, block) &&
    spanOf(mention).start >= spanOf(step.statement).end &&
    !(handler && isWithin(mention, handler)) &&
    !mention.find((path) => t.isFunctionDeclaration(path.node) && path.parentPath === block);
  const others = mentionsOf(binding).filter(
    (mention) => mention.node !== binding.identifier && mention !== step.target && mention !== fallback?.target,
  );
  const isWrittenOnce = binding.writes.every(
    (write) => isWithin(write, step.statement) || (fallback && isWithin(write, fallback.statement)),
  );
  const isShared = t.isProgram(binding.scope.path.node) && binding.scope.path.node.extra?.embedded === true;
  return isFresh &&
    isInitialDead &&
    isWrittenOnce &&
    !isShared &&
    others.every(isLater) &&
    !isMentionedIn(binding, [step.value])
    ? binding
    : undefined;
}

/** Whether the function has certainly awaited by the time `path` runs, so that its caller has already gone on. */
export function isDeferred(path: Path): boolean {
  return (
    !hostOf(path) ||
    ancestorsInHost(path).some(
      (ancestor) =>
        ancestor.inList &&
        t.isStatement(ancestor.node) &&
        ancestor.parentPath !== undefined &&
        firstAwaitIn(ancestor.parentPath) < spanOf(ancestor).start,
    )
  );
}

/** Where the first statement of `block` that always awaits starts. */
const firstAwaitIn = perPath((block: Path): number => children(block).find(alwaysAwaits)?.node.start ?? Infinity);

export function alwaysAwaits(statement: Path): boolean {
  if (!t.isTryStatement(statement.node)) return matchStep(statement)?.isAwaited ?? false;
  const [first] = tryParts(statement).body;
  const step = first && matchStep(first);
  return !!step?.isAwaited && !activePartsOf(step.value).some((part) => seenThrowAt(part, 'code'));
}

export const holdsTry = (code: Path): boolean => ownCode(code, t.isTryStatement).length > 0;
