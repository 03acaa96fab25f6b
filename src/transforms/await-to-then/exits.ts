// The exits of a statement that stays. Before the first await, its returns must give promises, and its throws rejections.
import { isCaught, returnsIn } from '../../analysis/control-flow.js';
import { canThrow } from '../../analysis/effects/can-throw.js';
import { isAlwaysPromise } from '../../analysis/kinds/promises.js';
import type { Edit, Statement } from '../../printing/code.js';
import { atom, original, promiseCall, withParentheses } from '../../printing/expressions.js';
import { kept } from '../../printing/statements.js';
import type { Expression } from '../../printing/template.js';
import * as t from '../../syntax/nodes.js';
import { child, children, ownCode, spanOf, type Path } from '../../syntax/shapes.js';

/** Whether `statement` can throw only by a `throw` in plain sight, as a guard clause does. */
export function throwsOnlyExplicitly(statement: Path): boolean {
  const { node } = statement;
  if (t.isThrowStatement(node)) return !children(statement).some(canThrow);
  return t.isIfStatement(node) || t.isBlockStatement(node)
    ? children(statement).every(throwsOnlyExplicitly)
    : !canThrow(statement);
}

export const promised = (value: Expression | undefined, path: Path | undefined): Expression =>
  value && path && isAlwaysPromise(path) ? value : promiseCall('resolve', ...(value ? [value] : []));

/** The statement keeps its own semicolon, or lack of one. */
function replaced(exit: Path, value: (operand: Path | undefined) => Expression): Edit {
  const [{ start }, operand] = [spanOf(exit), child(exit, 'argument')];
  return {
    start,
    end: operand ? withParentheses(operand).end : start + 'return'.length,
    code: ['return ', value(operand).code],
  };
}

/** `statement`, with `return undefined` for each bare `return`. */
export function withSpeltExits(statement: Path): Statement {
  const bare = returnsIn(statement).filter((exit) => !child(exit, 'argument'));
  return kept(
    statement,
    bare.map((exit) => replaced(exit, () => atom('undefined'))),
  );
}

/** `statement`, with each `return` giving a promise, and each `throw` too if it `rejects`. With `keepsBare`, a `return;` stays. */
export function withPromisedExits(statement: Path, rejects: boolean, keepsBare: boolean): Statement {
  const throws = rejects ? ownCode(statement, t.isThrowStatement).filter((path) => !isCaught(path)) : [];
  const returns = returnsIn(statement).filter((exit) =>
    children(exit).length > 0 ? !children(exit).some(isAlwaysPromise) : !keepsBare,
  );
  return kept(statement, [
    ...returns.map((exit) => replaced(exit, (result) => promised(result && original(result), undefined))),
    ...throws.map((exit) => replaced(exit, (error) => promiseCall('reject', ...(error ? [original(error)] : [])))),
  ]);
}
