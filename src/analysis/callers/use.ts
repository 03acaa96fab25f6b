// One place that a value reaches.
import * as t from '../../syntax/nodes.js';
import {
  calledName,
  callOf,
  callTaking,
  keyName,
  memberOn,
  receiverOf,
  valueAssignedTo,
  type CallPath,
  type Path,
} from '../../syntax/shapes.js';

export interface Use {
  /**
   * - `value`: `path` evaluates to it.
   * - `result`: `path` is a function that returns it, on its way to code that is not in sight.
   * - `relay`: `path` hands it to the project's own code. Where it goes from there is listed too.
   * - `lost`: it cannot be followed from `path`, which may be an object that has it.
   */
  readonly kind: 'value' | 'result' | 'relay' | 'lost';
  readonly path: Path;
  /** How many steps on the way went by a name alone, and so may have been another value's. */
  readonly doubts: number;
  /** The first argument or prop by which it came here. */
  readonly relay?: Path;
  /** `path` may be a collection that holds it. */
  readonly isHeld?: boolean;
  /** It is a promise that `then`, `catch` or `finally` made of the one that is followed. */
  readonly isDerived?: boolean;
}

// Every use has all its fields, in one order, which keeps the code that follows values quick.
const useAt = (kind: Use['kind'], path: Path, doubts: number): Use => ({
  kind,
  path,
  doubts,
  relay: undefined,
  isHeld: false,
  isDerived: false,
});

export const valueAt = (path: Path, doubts = 0): Use => useAt('value', path, doubts);
export const lostAt = (path: Path): Use => useAt('lost', path, 0);

/** A use that came the same way as `use`. */
export const useLike = (
  { path: own, doubts, relay, isHeld: wasHeld, isDerived }: Use,
  kind: Use['kind'],
  path = own,
  isHeld = wasHeld,
): Use => ({ kind, path, doubts, relay, isHeld, isDerived });

/** `next`, reached by way of `first`. */
export const after = (first: Use, next: Use): Use => ({
  kind: next.kind,
  path: next.path,
  doubts: first.doubts + next.doubts,
  relay: first.relay ?? next.relay,
  isHeld: first.isHeld || next.isHeld,
  isDerived: first.isDerived || next.isDerived,
});

/** The call that `path` makes of its function, also by `call` or `apply`. */
export function invocationOf(path: Path): CallPath | undefined {
  const member = memberOn(path);
  return callOf(member && /^(call|apply)$/.test(keyName(member.node) ?? '') ? member : path);
}

/** Whether the value of `path` is only tested for truth, or for its type. */
export function isTested({ key, parent }: Path): boolean {
  return (
    key === 'test' ||
    (key === 'left' && t.isLogicalExpression(parent)) ||
    (t.isUnaryExpression(parent) && parent.operator !== 'void')
  );
}

/** A use of a function that neither calls it nor hands it on. */
export function isIdle({ kind, path }: Use): boolean {
  if (kind !== 'value' || path.key === 'callee') return false;
  const member = memberOn(path);
  const name = member && keyName(member.node);
  return (
    isTested(path) ||
    t.isExpressionStatement(path.parent) ||
    (t.isBinaryExpression(path.parent) && /^[!=]=/.test(path.parent.operator)) ||
    (member !== undefined &&
      (name === 'name' || name === 'length' || valueAssignedTo(path.parentPath ?? path) !== undefined))
  );
}

/** The expressions that give what `fn` returns, from its `flow`. A function that nothing uses is called from out of sight. */
export function resultsAmong(flow: readonly Use[], fn: Path): Use[] {
  const isGetter = t.isMethod(fn.node) && fn.node.kind === 'get';
  const uses = flow.filter((use) => isGetter || !isIdle(use));
  if (uses.length === 0) return [lostAt(fn)];
  return uses
    .filter(({ kind }) => kind !== 'relay')
    .map((use) => {
      const { kind, path } = use;
      if (kind !== 'value') return useLike(use, 'lost');
      if (isGetter) return useLike(use, kind, path, false);
      const call = invocationOf(path);
      if (call) return useLike(use, kind, call, false);
      const taker = path.key === 0 ? callTaking(path) : undefined;
      const method = taker && receiverOf(taker) && calledName(taker);
      return taker && (method === 'map' || method === 'reduce')
        ? useLike(use, kind, taker, method === 'map')
        : useLike(use, 'result', path, false);
    });
}
