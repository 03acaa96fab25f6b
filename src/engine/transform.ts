// What a transform gives the engine.
import type { Edit } from '../printing/code.js';
import type { Path } from '../syntax/shapes.js';
import type { Source } from '../syntax/source.js';
import type { Trail } from '../syntax/walk.js';
import type { Rewrite } from './edits/rewrite.js';
import type { Settings } from './options.js';
import type { Reason } from './reasons.js';

export interface Context {
  readonly source: Source;
  readonly settings: Settings;
}

export interface Transform {
  readonly name: string;
  /** The transforms whose output this one would rewrite back. */
  readonly undoes?: readonly string[];
  /** A global pattern that the text of every site matches. */
  readonly keyword?: RegExp;
  /** A quick test on the bare nodes of `source`. Only code with a candidate is analysed. */
  candidates(source: Source): (trail: Trail) => boolean;
  /** The rewrite for `path`, or nothing if it is not a site. Calls `skip` for a site that must stay. */
  plan(path: Path, context: Context): Rewrite | undefined;
  /** The edits that give the file the `needs` of a pass's rewrites. */
  provide?(needs: ReadonlySet<string>, context: Context): Edit[];
  /** Undeclared names that the options ask the new code to use. Throws an `OptionError` if those options are malformed. */
  globals?(settings: Settings): readonly string[];
}

export class Skip extends Error {
  /** `detail` replaces the reason's summary. `at` is the code at fault, for a transform that can work around it. */
  constructor(
    readonly reason: Reason,
    readonly detail?: string,
    readonly at?: Path,
  ) {
    super(reason);
  }
}

export function skip(reason: Reason, detail?: string, at?: Path): never {
  throw new Skip(reason, detail, at);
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
