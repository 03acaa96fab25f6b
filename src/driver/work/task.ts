// The work on one file's bytes.
import { resolve } from 'node:path';
import type { Checker } from '../../analysis/types/checker.js';
import { applied, changesOf, replacementBetween, wholeChange, type Change } from '../../engine/changes.js';
import type { Transformed } from '../../engine/draft.js';
import { SourceError } from '../../engine/errors.js';
import type { FileResult } from '../../engine/file-result.js';
import { settingsFrom, type LooseOptions, type Settings } from '../../engine/options.js';
import { ProjectReader } from '../../project/reader.js';
import type { Span } from '../../syntax/shapes.js';
import type { TransformName } from '../../transforms/catalogue.js';
import { describe, FileError, type Failure } from '../failure.js';
import { decode } from '../files/encoding.js';
import type { Foreign } from '../request.js';
import type { SharedOverlay } from './overlay.js';
import { FileRun, ownStep } from './steps.js';

export interface Task {
  readonly bytes: Uint8Array;
  readonly transforms: readonly TransformName[];
  readonly options: LooseOptions & { readonly path: string };
  readonly cwd: string;
  readonly isAlone?: boolean;
  readonly within?: readonly Span[];
  readonly wantsChanges?: boolean;
  readonly usesPrettier?: boolean;
  /** All the steps in order, if one of them is the absolute path of a jscodeshift module. */
  readonly foreign?: Foreign;
}

export interface TaskResult extends Omit<FileResult, 'code'> {
  readonly failure?: Failure;
  /** The new content, if it differs. */
  readonly output?: Uint8Array;
  readonly changes?: readonly Change[];
}

export interface Job {
  readonly tasks: readonly Task[];
  /** The tsconfig.json whose program the tasks share. */
  readonly config?: string;
  readonly settings: ReaderSettings;
}

export interface Results {
  /** In the order of the tasks. */
  readonly results: readonly TaskResult[];
  readonly warnings: readonly string[];
}

/** How a run reads the project. */
export interface ReaderSettings {
  readonly cwd: string;
  readonly isClosed: boolean;
  readonly overlay?: SharedOverlay;
}

/** What the type guard has settled on for a file. */
export interface Checked {
  readonly checker: Checker;
  readonly complaints: Settings['complaints'];
}

type TextTask = Omit<Task, 'bytes'>;

function startRun(
  { cwd, options, isAlone, within }: TextTask,
  text: string,
  reader: ProjectReader,
  checked?: Checked,
): FileRun {
  const projectContext = reader.projectContextOf(resolve(cwd, options.path));
  reader.trees.trim(projectContext.whole);
  const settings = settingsFrom({ ...options, packageType: projectContext.packageType });
  return new FileRun(
    text,
    { ...settings, complaints: checked?.complaints, isAlone, within },
    { projectContext, checker: checked?.checker },
  );
}

/** For a task of our own transforms alone. */
export const transformTask = (task: TextTask, text: string, reader: ProjectReader, checked?: Checked): Transformed =>
  startRun(task, text, reader, checked).applySync(task.transforms.map(ownStep));

/** The type guard's last word on a file, with the result that it led to. */
export type Settled = Checked & { readonly known: Transformed };

/** The task's result, formatted if it asks for that, and its changes one by one. */
async function resultOf(
  task: Task,
  text: string,
  reader: ProjectReader,
  checked?: Settled,
): Promise<FileResult & { changes?: Change[] }> {
  const format = task.usesPrettier ? await (await import('./prettier.js')).formatterFor(task, text) : undefined;
  const finish = async (result: FileResult): Promise<FileResult> =>
    format && result.code !== text ? { ...result, code: await format(result.code) } : result;
  if (task.foreign) {
    const steps = await (await import('./foreign.js')).stepsFor(task.foreign, task.options.path);
    const whole = await finish(await startRun(task, text, reader).apply(steps));
    return { ...whole, changes: task.wantsChanges ? wholeChange(text, whole) : undefined };
  }
  const transformed = checked?.known ?? transformTask(task, text, reader, checked);
  const whole = await finish(transformed.result);
  if (!task.wantsChanges) return whole;
  const changes: Change[] = [];
  for (const change of changesOf(
    text,
    transformed,
    (unit) => transformTask({ ...task, within: [unit] }, text, reader, checked).result.code,
  ))
    changes.push(
      format
        ? { ...change, replacement: replacementBetween(text, await format(applied(text, change.replacement))) }
        : change,
    );
  return { ...whole, changes };
}

export async function runTask(task: Task, reader: ProjectReader, checked?: Settled): Promise<TaskResult> {
  const { bytes } = task;
  const input = Buffer.from(bytes);
  try {
    const { text, encode } = decode(input);
    const { code, ...result } = await resultOf(task, text, reader, checked);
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
