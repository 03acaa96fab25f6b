// Where control goes.
import { perPath } from '../syntax/memo.js';
import * as t from '../syntax/nodes.js';
import {
  child,
  children,
  isWithin,
  ownCode,
  search,
  statementsOf,
  type FunctionPath,
  type Path,
} from '../syntax/shapes.js';

export const bodyOf = (fn: FunctionPath): Path => fn.get('body');
export const hasBlockBody = (fn: FunctionPath): boolean => t.isBlockStatement(fn.node.body);

/** The function whose body holds `path`. A class field or static block has none. */
export function hostOf(path: Path): FunctionPath | undefined {
  const host = path.findParent(({ node }) => t.isFunction(node) || t.isClassBody(node));
  return host?.is('Function') ? host : undefined;
}

export const returnsIn = (path: Path): Path[] =>
  search(
    path,
    ({ node }) => node.type === 'ReturnStatement',
    ({ node }) => !t.isFunction(node) && !t.isExpression(node),
  );

/** The expressions that `fn` returns. */
export const resultsOf = perPath((fn: FunctionPath): readonly Path[] =>
  hasBlockBody(fn) ? returnsIn(bodyOf(fn)).flatMap((statement) => child(statement, 'argument') ?? []) : [bodyOf(fn)],
);

/** Whether `fn` has a bare `return` or can reach its end. */
export function mayReturnNothing(fn: FunctionPath): boolean {
  return (
    hasBlockBody(fn) &&
    (completes(bodyOf(fn)) || returnsIn(bodyOf(fn)).some((statement) => !child(statement, 'argument')))
  );
}

const suspends = (node: t.Node): boolean =>
  t.isAwaitExpression(node) ||
  t.isForOfStatement(node, { await: true }) ||
  t.isVariableDeclaration(node, { kind: 'await using' });
export const awaitsIn = (path: Path): Path[] => ownCode(path, suspends);
export const hasAwait = (path: Path): boolean => awaitsIn(path).length > 0;
export const hasYield = (path: Path): boolean => ownCode(path, t.isYieldExpression).length > 0;
export const isUsing = ({ node }: Path): boolean => t.isVariableDeclaration(node) && node.kind.endsWith('using');

/** The statement that a `break` or `continue` leaves. */
function targetOf(jump: Path): Path | undefined {
  const label = child(jump, 'label')?.node;
  return jump.findParent(({ node }) => {
    if (t.isIdentifier(label)) return t.isLabeledStatement(node) && node.label.name === label.name;
    return t.isLoop(node) || (t.isSwitchStatement(node) && jump.type === 'BreakStatement');
  });
}

const jumpsIn = (path: Path): Path[] =>
  ownCode(path, ({ type }) => type === 'BreakStatement' || type === 'ContinueStatement');

/** The `break` and `continue` statements that leave `path`. */
export const jumpsOutOf = (path: Path): Path[] =>
  jumpsIn(path).filter((jump) => !isWithin(targetOf(jump) ?? jump, path));

const isBrokenOutOf = (path: Path): boolean =>
  jumpsIn(path).some((jump) => jump.type === 'BreakStatement' && targetOf(jump) === path);

export const allComplete = (statements: readonly Path[]): boolean => statements.every(completes);

/** Whether control may go on to whatever follows `statement`. In doubt, it may. */
export function completes(statement: Path | undefined): boolean {
  if (!statement) return true;
  const { node } = statement;
  const part = (key: string): boolean => completes(child(statement, key));
  switch (node.type) {
    case 'ReturnStatement':
    case 'ThrowStatement':
    case 'BreakStatement':
    case 'ContinueStatement':
      return false;
    case 'BlockStatement':
      return allComplete(statementsOf(statement));
    case 'IfStatement':
      return part('consequent') || part('alternate');
    case 'CatchClause':
      return part('body');
    case 'TryStatement':
      return (part('block') || (node.handler != null && part('handler'))) && part('finalizer');
    case 'SwitchStatement': {
      const lastCase = children(statement).at(-1);
      return (
        node.cases.every(({ test }) => test) || isBrokenOutOf(statement) || !lastCase || allComplete(children(lastCase))
      );
    }
    case 'WhileStatement':
    case 'ForStatement':
      return (
        (node.test != null && !t.isBooleanLiteral(node.test, { value: true })) ||
        isBrokenOutOf(statement) ||
        jumpsOutOf(statement).length > 0
      );
    default:
      return true;
  }
}

function nextToRun(statement: Path): Path | undefined {
  let next = statement.sibling(1);
  while (next?.type === 'EmptyStatement' || next?.type === 'FunctionDeclaration') next = next.sibling(1);
  return next;
}

/** The jump that does the same as reaching the end of `statement`, if there is one. `isNothing` tells a result that is as good as none. */
export function exitAfter(statement: Path, isNothing?: (result: Path) => boolean): 'return' | 'continue' | undefined {
  const { parentPath: parent } = statement;
  const next = nextToRun(statement);
  if (next)
    return next.is('ReturnStatement') && (!next.node.argument || isNothing?.(next.get('argument')))
      ? 'return'
      : undefined;
  if (!parent) return undefined;
  if (t.isFunction(parent.node)) return 'return';
  if (t.isLoop(parent.node)) return 'continue';
  const isTransparent =
    ['BlockStatement', 'IfStatement', 'CatchClause', 'TryStatement'].includes(parent.type) &&
    statement.key !== 'finalizer';
  return isTransparent ? exitAfter(parent, isNothing) : undefined;
}

/** The ancestors of `path` within its function, innermost first, `path` included. */
export function ancestorsInHost(path: Path): Path[] {
  const ancestors = [path];
  for (let parent = path.parentPath; parent && !t.isFunction(parent.node); parent = parent.parentPath)
    ancestors.push(parent);
  return ancestors;
}

/** Whether a `catch` of the same function gets what `path` throws. */
export const isCaught = (path: Path): boolean =>
  ancestorsInHost(path).some(
    ({ key, parent }) => key === 'block' && t.isTryStatement(parent) && parent.handler != null,
  );

/** Leaving `for await`, or a loop over what a call gives, closes an iterator that may have work to do. */
const closesIterator = (node: t.Node): boolean =>
  t.isForOfStatement(node) && (node.await || (t.isCallExpression(node.right) && t.isIdentifier(node.right.callee)));

/** Whether a `catch`, `finally`, `using` or iterator of the same function makes `return await x` differ from `return x` at `path`. */
export function isGuarded(path: Path): boolean {
  return ancestorsInHost(path).some(({ key, parent }) => {
    if (t.isTryStatement(parent)) return key === 'block' || (key === 'handler' && parent.finalizer != null);
    if (key === 'body' && closesIterator(parent)) return true;
    return (
      t.isBlockStatement(parent) &&
      parent.body.some((node) => t.isVariableDeclaration(node) && node.kind.endsWith('using'))
    );
  });
}

/** Whether `return await x` at `path` must keep its `await`: any `for…of` may be over a generator. */
export const needsReturnAwait = (path: Path): boolean =>
  isGuarded(path) || ancestorsInHost(path).some(({ node }) => t.isForOfStatement(node));

export const isInLoop = (path: Path): boolean => ancestorsInHost(path).some(({ node }) => t.isLoop(node));

/** Whether nothing reads the value of the expression `path`. */
export function isDiscarded(path: Path): boolean {
  const { parent, parentPath, key } = path;
  if (t.isExpressionStatement(parent)) return true;
  if (!parentPath) return false;
  if (t.isSequenceExpression(parent)) return key !== parent.expressions.length - 1 || isDiscarded(parentPath);
  const passesValueOn =
    (t.isLogicalExpression(parent) && key === 'right') || (t.isConditionalExpression(parent) && key !== 'test');
  return passesValueOn && isDiscarded(parentPath);
}

export const isConciseBody = (path: Path): boolean =>
  path.key === 'body' && t.isArrowFunctionExpression(path.parent) && t.isExpression(path.node);
export const isReturned = (path: Path): boolean => t.isReturnStatement(path.parent) || isConciseBody(path);

/** Whether its function does nothing more after the expression `path`, not even in a `catch` or `finally`. */
export const isTail = (path: Path): boolean =>
  !isGuarded(path) &&
  (isReturned(path) ||
    (isDiscarded(path) && exitAfter(path.find(({ node }) => t.isStatement(node)) ?? path) === 'return'));
