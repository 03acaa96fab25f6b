// The work on one file's bytes, in a worker.
import { isUtf8 } from 'node:buffer';
import { resolve } from 'node:path';
import type { Checker } from '../../analysis/types/checker.js';
import { SourceError } from '../../engine/errors.js';
import { transformScripts } from '../../engine/file.js';
import { settingsFrom, type LooseOptions, type Settings } from '../../engine/options.js';
import type { Site, TransformResult } from '../../engine/result.js';
import { ProjectReader } from '../../project/reader.js';
import type { TransformName } from '../../transforms/catalogue.js';
import { loadTransform } from '../../transforms/load.js';
import { describe, FileError, type Failure } from '../failure.js';
import { DiskHost } from '../files/disk-host.js';
import { decode } from '../files/encoding.js';

export interface Task {
  readonly bytes: Uint8Array;
  readonly transforms: readonly TransformName[];
  readonly options: LooseOptions & { readonly path: string };
  readonly wantsDiff: boolean;
  readonly cwd: string;
  readonly isClosed: boolean;
  readonly isAlone?: boolean;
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
  readonly reliances?: readonly string[];
}

export interface Results {
  /** In the order of the tasks. */
  readonly results: readonly TaskResult[];
  readonly warnings: readonly string[];
}

/** A worker serves one run, so what it has read of the project stays true. */
let shared: ProjectReader | undefined;

export const readerFor = ({ cwd, isClosed }: Task): ProjectReader =>
  (shared ??= new ProjectReader(new DiskHost(cwd), isClosed));

export function transformTask(
  task: Task,
  text: string,
  checker?: Checker,
  complaints?: Settings['complaints'],
): ReturnType<typeof transformScripts> {
  const reader = readerFor(task);
  reader.trees.trim();
  const surroundings = reader.surroundingsOf(resolve(task.cwd, task.options.path));
  const settings = {
    ...settingsFrom({ ...task.options, packageType: surroundings.packageType }),
    complaints,
    isAlone: task.isAlone,
  };
  return transformScripts(text, task.transforms.map(loadTransform), settings, { surroundings, checker });
}

/** `known` is the result, if that has been worked out. */
export async function runTask(task: Task, known?: TransformResult): Promise<TaskResult> {
  const { bytes, options, wantsDiff } = task;
  const input = Buffer.from(bytes);
  try {
    const { text, encode } = decode(input);
    const { code, ...result } = known ?? transformTask(task, text).result;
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
