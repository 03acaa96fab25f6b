// The work on one file's bytes, the same in a worker as in the main thread.
import { isUtf8 } from 'node:buffer';
import { SourceError } from '../../engine/errors.js';
import { transformFile } from '../../engine/file.js';
import { settingsFrom, type LooseOptions } from '../../engine/options.js';
import type { Site, TransformResult } from '../../engine/result.js';
import { forgetPaths } from '../../syntax/babel.js';
import type { TransformName } from '../../transforms/catalogue.js';
import { loadTransform } from '../../transforms/load.js';
import { describe, FileError, type Failure } from '../failure.js';
import { decode } from '../files/encoding.js';

export interface Task {
  readonly bytes: Uint8Array;
  readonly transforms: readonly TransformName[];
  readonly options: LooseOptions & { readonly path: string };
  readonly wantsDiff: boolean;
}

export interface TaskResult {
  readonly sites: readonly Site[];
  readonly failure?: Failure;
  /** The new content, if it differs. */
  readonly output?: Uint8Array;
  readonly diff?: string;
  /** The diff in the file's own bytes, if those are not UTF-8. */
  readonly rawDiff?: Uint8Array;
  readonly helperImport?: TransformResult['helperImport'];
  readonly warnings?: readonly string[];
}

export async function runTask({ bytes, transforms, options, wantsDiff }: Task): Promise<TaskResult> {
  forgetPaths();
  const input = Buffer.from(bytes);
  try {
    const { text, encode } = decode(input);
    const { code, ...result } = transformFile(text, transforms.map(loadTransform), settingsFrom(options));
    if (code === text) return result;
    const output = encode(code);
    if (!wantsDiff) return { ...result, output };
    const { header, hunks } = await import('../diff.js');
    const top = header(options.path, false);
    const rawDiff = isUtf8(input)
      ? undefined
      : Buffer.concat([
          Buffer.from(top),
          Buffer.from(hunks(input.toString('latin1'), output.toString('latin1')), 'latin1'),
        ]);
    return { ...result, output, diff: top + hunks(text, code), rawDiff };
  } catch (error) {
    if (error instanceof SourceError) {
      // In Shift JIS and its kin, the second byte of a character can be a backslash.
      const hint = decode(input).isLegacy ? ' (the file is not UTF-8, which may be the cause)' : '';
      return { sites: [], failure: { message: error.message + hint, line: error.line, column: error.column } };
    }
    return {
      sites: [],
      failure: {
        message:
          error instanceof FileError ? error.message : `awaitshift failed on it, which is a bug: ${describe(error)}`,
      },
    };
  }
}
