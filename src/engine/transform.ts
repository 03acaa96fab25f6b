// What a transform gives the engine.
import type { Edit } from '../printing/code.js';
import type { Path } from '../syntax/shapes.js';
import type { Source } from '../syntax/source.js';
import type { Trail } from '../syntax/walk.js';
import type { Rewrite } from './edits/rewrite.js';
import type { Settings } from './options.js';
import type { Typing } from './typing.js';

export interface Context {
  readonly source: Source;
  readonly settings: Settings;
  readonly typing: Typing;
}

export interface Transform {
  readonly name: string;
  /** The handlers that it adds are as they should be, so other transforms do not report them as skipped. */
  readonly addsHandlers?: boolean;
  /** `--extract` converts more of its chains, so the summary advises that where it would. */
  readonly extracts?: boolean;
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
  /** The file that the options ask the new code to import, if any. A result's `helperImport` says that it does. */
  companion?(settings: Settings): Companion | undefined;
}

/** A file that is made once for all the rewritten files that import it. */
export interface Companion {
  readonly path: string;
  /** The flag that names it. */
  readonly flag: string;
  /** Why an existing file with this `text` cannot serve, as a predicate. */
  whyUnfit(text: string): string | undefined;
  /** Its text, in the manner of `sample`, the first file that imports it. A file of the user's own has none, and must exist. */
  textFor?(moduleStyle: 'esm' | 'commonjs', sample: string): string;
}
