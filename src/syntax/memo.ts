// Remembers answers on their paths. A long-lived WeakMap would keep every syntax tree alive until a full collection.
import type { Note, Path } from './path.js';

function noteOn(path: Path, question: object): Note | undefined {
  let note = path.notes;
  while (note && note.question !== question) note = note.next;
  return note;
}

const addNote = (path: Path, question: object, answer: unknown): Note =>
  (path.notes = { question, answer, next: path.notes });

/** For a question that never leads back to itself. */
export function perPath<P extends Path, R>(ask: (path: P) => R): (path: P) => R {
  // eslint-disable-next-line @typescript-eslint/consistent-type-assertions -- Only `ask` gives the answers that are filed under it.
  return (path) => (noteOn(path, ask) ?? addNote(path, ask, ask(path))).answer as R;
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
export function recursivePerPath<P extends Path, R>(
  pending: NoInfer<R>,
  ask: (path: P) => R,
  tooDeep: (path: P) => R = () => pending,
): (path: P) => R {
  const slotOn = perPath<P, { known?: Known<R> }>(() => ({ known: undefined }));
  return (path) => {
    const { depth, deepest, usedStandIn } = state;
    if (depth === 0) state.round++;
    const slot = slotOn(path);
    const { known } = slot;
    if (known && (known.round === undefined ? depth + known.height <= MAX_DEPTH : known.round === state.round)) {
      state.usedStandIn ||= known.round !== undefined;
      state.deepest = Math.max(deepest, depth + known.height);
      return known.answer;
    }
    state.usedStandIn = depth >= MAX_DEPTH;
    if (state.usedStandIn) return tooDeep(path);
    slot.known = { answer: pending, height: 0, round: state.round };
    state.depth = state.deepest = depth + 1;
    try {
      const answer = ask(path);
      slot.known = { answer, height: state.deepest - depth, round: state.usedStandIn ? state.round : undefined };
      return answer;
    } finally {
      state.depth = depth;
      state.deepest = Math.max(deepest, state.deepest);
      state.usedStandIn ||= usedStandIn;
    }
  };
}
