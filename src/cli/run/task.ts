// The work on one file's bytes, in a worker.
import { resolve } from 'node:path';
import { workerData } from 'node:worker_threads';
import type { Checker } from '../../analysis/types/checker.js';
import { applied, changesOf, replacementBetween, wholeChange, type Change } from '../../engine/changes.js';
import { SourceError } from '../../engine/errors.js';
import { transformScripts, type Transformed } from '../../engine/file.js';
import { settingsFrom, type LooseOptions, type Settings } from '../../engine/options.js';
import type { Site, TransformResult } from '../../engine/result.js';
import { ProjectReader } from '../../project/reader.js';
import type { Span } from '../../syntax/shapes.js';
import type { TransformName } from '../../transforms/catalogue.js';
import { loadTransform } from '../../transforms/load.js';
import { describe, FileError, type Failure } from '../failure.js';
import { DiskHost } from '../files/disk-host.js';
import { decode } from '../files/encoding.js';
import type { Foreign } from './foreign.js';

export interface Task {
  readonly bytes: Uint8Array;
  readonly transforms: readonly TransformName[];
  readonly options: LooseOptions & { readonly path: string };
  readonly cwd: string;
  readonly isClosed: boolean;
  readonly isAlone?: boolean;
  readonly within?: readonly Span[];
  readonly wantsChanges?: boolean;
  readonly usesPrettier?: boolean;
  /** All the steps in order, if one of them is the absolute path of a jscodeshift module. */
  readonly foreign?: Foreign;
}

export interface TaskResult {
  readonly sites: readonly Site[];
  readonly failure?: Failure;
  /** The new content, if it differs. */
  readonly output?: Uint8Array;
  readonly helperImport?: TransformResult['helperImport'];
  readonly warnings?: readonly string[];
  readonly reliances?: readonly string[];
  readonly changes?: readonly Change[];
}

export interface Job {
  readonly tasks: readonly Task[];
  /** The tsconfig.json whose program the tasks share. */
  readonly config?: string;
}

export interface Results {
  /** In the order of the tasks. */
  readonly results: readonly TaskResult[];
  readonly warnings: readonly string[];
}

/** The texts that take the place of those on disk, by absolute path. */
export type Overlay = ReadonlyMap<string, string>;

export const overlay: Overlay = workerData ?? new Map();

/** A worker serves one run, so what it has read of the project stays true. */
let shared: ProjectReader | undefined;

export const readerFor = ({ cwd, isClosed }: Task): ProjectReader =>
  (shared ??= new ProjectReader(new DiskHost(cwd, overlay), isClosed));

/** What the type guard has settled on for a file. */
export interface Checked {
  readonly checker: Checker;
  readonly complaints: Settings['complaints'];
}

export function transformTask(task: Task, text: string, checked?: Checked): Transformed {
  const reader = readerFor(task);
  reader.trees.trim();
  const projectContext = reader.projectContextOf(resolve(task.cwd, task.options.path));
  const { isAlone, within } = task;
  const settings = {
    ...settingsFrom({ ...task.options, packageType: projectContext.packageType }),
    complaints: checked?.complaints,
    isAlone,
    within,
  };
  return transformScripts(text, task.transforms.map(loadTransform), settings, {
    projectContext,
    checker: checked?.checker,
  });
}

/** The task's result, formatted if it asks for that, and its changes one by one. */
async function resultOf(
  task: Task,
  text: string,
  checked?: Checked & { readonly known: Transformed },
): Promise<TransformResult & { changes?: Change[] }> {
  const format = task.usesPrettier ? await (await import('./prettier.js')).formatterFor(task, text) : undefined;
  const finish = async (result: TransformResult): Promise<TransformResult> =>
    format && result.code !== text ? { ...result, code: await format(result.code) } : result;
  if (task.foreign) {
    const ours = (transforms: Task['transforms'], code: string): TransformResult =>
      transformTask({ ...task, transforms }, code).result;
    const whole = await finish(
      await (await import('./foreign.js')).runSteps(task.foreign, task.options.path, text, ours),
    );
    return { ...whole, changes: task.wantsChanges ? wholeChange(text, whole) : undefined };
  }
  const transformed = checked?.known ?? transformTask(task, text, checked);
  const whole = await finish(transformed.result);
  if (!task.wantsChanges) return whole;
  const changes: Change[] = [];
  for (const change of changesOf(
    text,
    transformed,
    (unit) => transformTask({ ...task, within: [unit] }, text, checked).result.code,
  ))
    changes.push(
      format
        ? { ...change, replacement: replacementBetween(text, await format(applied(text, change.replacement))) }
        : change,
    );
  return { ...whole, changes };
}

export async function runTask(task: Task, checked?: Checked & { readonly known: Transformed }): Promise<TaskResult> {
  const { bytes } = task;
  const input = Buffer.from(bytes);
  try {
    const { text, encode } = decode(input);
    const { code, ...result } = await resultOf(task, text, checked);
    return code === text ? result : { ...result, output: encode(code) };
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
