// How a plan gives up on a site.
import { locationOf, placeOf } from '../analysis/project-context.js';
import type { Location } from '../syntax/location.js';
import type { Path } from '../syntax/shapes.js';
import { type Reason, REASONS } from './reasons.js';

export class Skip extends Error {
  /** `detail` replaces the reason's summary. `at` is the code at fault, for a transform that can work around it. */
  constructor(
    readonly reason: Reason,
    readonly detail?: string,
    readonly at?: Path,
    /** The code that would notice the rewrite. No flag overrides such a skip. */
    readonly observer?: Location,
  ) {
    super(reason);
  }
}

export const messageOf = ({ reason, detail }: Skip): string => detail ?? REASONS[reason].summary;

export function skip(reason: Reason, detail?: string, at?: Path): never {
  throw new Skip(reason, detail, at);
}

/** Gives up because of `witness`, which may be in another file. `deed` says what it does, as in `compares the result`. */
export function stop(reason: Reason, witness: Path, deed: string): never {
  throw new Skip(reason, `${placeOf(witness)} ${deed}`, undefined, locationOf(witness));
}

/** The result of `plan`, or the reason that it gave up. */
export function attempt<T>(plan: () => T): T | Skip {
  try {
    return plan();
  } catch (error) {
    if (error instanceof Skip) return error;
    throw error;
  }
}
