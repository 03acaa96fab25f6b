// What a list of items is being compiled into.
import type { Chain } from './chain.js';

export interface Mode {
  /** The function's own body, whose every exit must give a promise. A callback may give a plain value, or throw. */
  readonly isOutermost: boolean;
  /** Nothing reads the function's result, so an exit that has no promise to give needs none. */
  readonly mayEndBare?: boolean;
  /** An await has passed or the caller only waits, so nobody can tell whether code runs now or a tick later. */
  readonly isDeferred: boolean;
  /** The value is the function's result, is for the next link, or is ignored. */
  readonly value: 'result' | 'handed-on' | 'ignored';
  /** Further links follow the one that gives the result. */
  readonly isFollowed?: boolean;
  /** A way out that gives nothing is written `return undefined`, since others give a value. */
  readonly spellsNothing?: boolean;
  /** The code ends a branch, and what follows the branch leaves the function. */
  readonly fallsThrough?: boolean;
  /** The callback is declared as a constant. */
  readonly isNamed?: boolean;
  /** Called for code that may throw before the statements being written have a promise. */
  readonly onThrow?: () => void;
  /** A `catch` of the user's is around the code, so a `throw` must stay one. */
  readonly keepsThrows?: boolean;
  /** Adds links to each chain that is returned. */
  readonly finish?: (chain: Chain) => Chain;
  /** How many named functions enclose the code. */
  readonly depth: number;
}

export const endsBare = ({ mayEndBare, spellsNothing, finish }: Mode): boolean =>
  mayEndBare === true && !spellsNothing && !finish;

/** The mode for the body of a `then`, `catch` or `finally` callback. */
export const inCallback = ({ value, isFollowed, depth }: Mode, more: Partial<Mode> = {}): Mode => ({
  isOutermost: false,
  isDeferred: true,
  value,
  isFollowed,
  depth,
  ...more,
});
