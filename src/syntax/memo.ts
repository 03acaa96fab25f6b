// Remembers answers on their paths. A long-lived WeakMap would keep every syntax tree alive until a full collection.
import type { Note, Path } from './path.js';

/** A path, or anything else that keeps its own answers. */
export interface Noted {
  notes: Note | undefined;
}

/** The answers to one question. It is used like a WeakMap. */
export class Answers<R> {
  get(subject: Noted): { readonly answer: R } | undefined {
    let note = subject.notes;
    while (note && note.question !== this) note = note.next;
    // eslint-disable-next-line @typescript-eslint/consistent-type-assertions -- Only `set` files notes under this question.
    return note as { readonly answer: R } | undefined;
  }

  set(subject: Noted, answer: R): { readonly answer: R } {
    const note = { question: this, answer, next: subject.notes };
    subject.notes = note;
    return note;
  }
}

/** For a question that never leads back to itself. */
export function perPath<P extends Path, R>(ask: (path: P) => R): (path: P) => R {
  const answers = new Answers<R>();
  return (path) => (answers.get(path) ?? answers.set(path, ask(path))).answer;
}

/** This many questions may wait for one another on the stack. A longer line goes on through a work list. */
const MAX_DEPTH = 60;

interface Entry<R> {
  state: 'new' | 'open' | { readonly answer: R };
  /** Its answer depends on a question that depends on itself. */
  isCircular: boolean;
}

/** Unwinds the stack, so that `path` can be answered first. */
class TooDeep<P> {
  constructor(readonly path: P) {}
}

/**
 * For a question that recursive code may ask of itself. Whatever depends on a circle gets the answer `unknown`, which must be
 * the safe one. That holds wherever the circle is entered, so no answer depends on which questions were asked before it.
 */
export function recursivePerPath<P extends Path, R>(
  unknown: (path: P) => NoInfer<R>,
  ask: (path: P) => R,
): (path: P) => R {
  class Postponed extends TooDeep<P> {}
  const entryOf = perPath<P, Entry<R>>(() => ({ state: 'new', isCircular: false }));
  const askers: Entry<R>[] = [];
  const answer = (path: P): R => {
    const [entry, asker] = [entryOf(path), askers.at(-1)];
    if (entry.state === 'new') {
      if (askers.length >= MAX_DEPTH) throw new Postponed(path);
      entry.state = 'open';
      askers.push(entry);
      try {
        const found = ask(path);
        entry.state = { answer: entry.isCircular ? unknown(path) : found };
      } finally {
        askers.pop();
        if (entry.state === 'open') entry.state = 'new';
      }
    }
    if (asker && (entry.isCircular || entry.state === 'open')) asker.isCircular = true;
    return typeof entry.state === 'string' ? unknown(path) : entry.state.answer;
  };
  return (first) => {
    if (askers.length > 0) return answer(first);
    const waiting: P[] = [];
    for (let path = first; ;)
      try {
        const found = answer(path);
        const next = waiting.pop();
        if (!next) return found;
        entryOf((path = next)).state = 'new';
      } catch (error) {
        if (!(error instanceof Postponed)) {
          for (const other of waiting) entryOf(other).state = 'new';
          throw error;
        }
        entryOf(path).state = 'open';
        waiting.push(path);
        path = error.path;
      }
  };
}

/** For a question about a list that keeps its identity. */
export function perList<R extends NonNullable<unknown>>(
  ask: (list: readonly Path[]) => R,
): (list: readonly Path[]) => R {
  const answers = new WeakMap<readonly Path[], R>();
  return (list) => {
    const answer = answers.get(list) ?? ask(list);
    answers.set(list, answer);
    return answer;
  };
}

/** For a question about a name. */
export function byName<R extends NonNullable<unknown>>(ask: (name: string) => R): (name: string) => R {
  const answers = new Map<string, R>();
  return (name) => {
    const answer = answers.get(name) ?? ask(name);
    answers.set(name, answer);
    return answer;
  };
}
