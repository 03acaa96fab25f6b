// Remembers answers on their paths. A long-lived WeakMap would keep every syntax tree alive until a full collection.
import type { NodePath } from '@babel/traverse';

/** For a question that never leads back to itself. */
export function perPath<P extends NodePath, R>(ask: (path: P) => R): (path: P) => R {
  const key = Symbol();
  return (path) => {
    const known: { answer: R } = path.getData(key) ?? path.setData(key, { answer: ask(path) });
    return known.answer;
  };
}

/** How many questions may wait for one another. It keeps a line of thousands of functions from overflowing the stack. */
const MAX_DEPTH = 100;

interface Known<R> {
  readonly answer: R;
  /** How many levels of questions it took. */
  readonly height: number;
  /** Set for an answer that leant on a stand-in: the outermost question during which it holds. */
  readonly round: number | undefined;
}

const state = { round: 0, depth: 0, deepest: 0, usedStandIn: false };

/**
 * For a question that recursive code may ask of itself. Meanwhile the answer is `pending`, and beyond the depth limit it is `tooDeep`.
 * What leant on either is not kept, so no answer depends on which questions were asked before it, or by which worker.
 */
export function recursivePerPath<P extends NodePath, R>(
  pending: NoInfer<R>,
  ask: (path: P) => R,
  tooDeep: (path: P) => R = () => pending,
): (path: P) => R {
  const key = Symbol();
  return (path) => {
    const { depth, deepest, usedStandIn } = state;
    if (depth === 0) state.round++;
    const known: Known<R> | undefined = path.getData(key);
    if (known && (known.round === undefined ? depth + known.height <= MAX_DEPTH : known.round === state.round)) {
      state.usedStandIn ||= known.round !== undefined;
      state.deepest = Math.max(deepest, depth + known.height);
      return known.answer;
    }
    state.usedStandIn = depth >= MAX_DEPTH;
    if (state.usedStandIn) return tooDeep(path);
    path.setData(key, { answer: pending, height: 0, round: state.round });
    state.depth = state.deepest = depth + 1;
    try {
      const answer = ask(path);
      path.setData(key, { answer, height: state.deepest - depth, round: state.usedStandIn ? state.round : undefined });
      return answer;
    } finally {
      Object.assign(state, {
        depth,
        deepest: Math.max(deepest, state.deepest),
        usedStandIn: usedStandIn || state.usedStandIn,
      });
    }
  };
}

/** For a value that may never be needed. */
export function once<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => (made ??= { value: make() }).value;
}
