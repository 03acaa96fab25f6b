// The work on all the files under one tsconfig.json, which share TypeScript's program.
import path from 'node:path';
import type { Transformed } from '../../engine/draft.js';
import { SourceError } from '../../engine/errors.js';
import { type Complaint, settingsFrom } from '../../engine/options.js';
import { type Guarded, type Rewritten, TypeGuard } from '../../engine/type-guard.js';
import { siteKey } from '../../engine/typing.js';
import { ProjectReader } from '../../project/reader.js';
import { asTsPath, type Config, Configs } from '../../project/types/configs.js';
import { FileChecker } from '../../project/types/file-checker.js';
import { type Sources, TypedProgram } from '../../project/types/program.js';
import type { Span } from '../../syntax/shapes.js';
import { loadTransform } from '../../transforms/load.js';
import { describe } from '../failure.js';
import { decode } from '../files/encoding.js';
import { relativePath } from '../files/paths.js';
import type { Overlay } from './overlay.js';
import { type Settled, type Task, transformTask } from './task.js';

/** `nearest` is the tsconfig.json that is nearest to each of `tasks`. A task that is not among those `settled` goes without types. */
export function settleTypes(
  nearest: string,
  tasks: readonly Task[],
  reader: ProjectReader,
  overlay: Overlay = new Map(),
): { settled: Map<Task, Settled>; warnings: string[] } {
  const configs = new Configs((file) => reader.projectContextOf(file).versionOf('typescript'));
  const groups = new Map<Config, Task[]>();
  for (const task of tasks) {
    const file = fileOf(task);
    const config = configs.ownerOf(file, nearest, reader.packages.rootOf(file));
    if (config) groups.set(config, [...(groups.get(config) ?? []), task]);
  }
  const [known, warnings]: [Map<Task, Settled>, string[]] = [new Map(), []];
  for (const [config, members] of groups) {
    const giveUp = (why: string): unknown =>
      warnings.push(`${relativePath(config.file, tasks[0]?.cwd)}: ${why.replace(/\.$/, '')}. Going on without types`);
    try {
      if (config.fault === undefined)
        for (const [task, result] of guarded(config, members, reader, overlay)) known.set(task, result);
      else giveUp(config.fault);
    } catch (error) {
      giveUp(`the type checker failed: ${describe(error)}`);
    }
  }
  return { settled: known, warnings };
}

/** What the last program of this thread has parsed. */
let lastRead: Sources = new Map();

const fileOf = ({ cwd, options }: Task): string => path.resolve(cwd, options.path);

function guarded(config: Config, tasks: readonly Task[], reader: ProjectReader, overlay: Overlay): Map<Task, Settled> {
  const texts = new Map(tasks.map((task) => [asTsPath(fileOf(task)), decode(Buffer.from(task.bytes)).text]));
  const program = new TypedProgram(
    config,
    new Map([...[...overlay].map(([file, text]) => [asTsPath(file), text] as const), ...texts]),
    lastRead,
  );
  lastRead = program.sources;
  const results = new Map<Guarded, Map<string, Settled | undefined>>();
  const keyOf = (complaints: ReadonlyMap<string, Complaint> | undefined): string =>
    JSON.stringify([...(complaints ?? [])]);
  const owners = new Map<Guarded, Task>();
  for (const task of tasks) {
    const file = asTsPath(fileOf(task));
    const source = program.original.getSourceFile(file);
    if (!source || (/\.[cm]?jsx?$/.test(file) && !config.parsed.options.checkJs)) continue;
    const checker = new FileChecker(program.original, source);
    const owner: Guarded = {
      file,
      text: source.text,
      checker,
      rewrite(complaints) {
        const made = attemptTask(task, reader, checker, complaints);
        results
          .get(owner)
          ?.set(keyOf(complaints), made && { checker, complaints: new Map(complaints), known: made.known });
        return made;
      },
    };
    owners.set(owner, task);
    results.set(owner, new Map());
  }
  const settled = new TypeGuard(program, [...owners.keys()]).settle();
  return new Map(
    [...owners].flatMap(([owner, task]) => {
      const result = results.get(owner)?.get(keyOf(settled.get(owner)));
      return result ? [[task, result] as const] : [];
    }),
  );
}

function attemptTask(
  task: Task,
  reader: ProjectReader,
  checker: FileChecker,
  complaints: ReadonlyMap<string, Complaint>,
): (Rewritten & { known: Transformed }) | undefined {
  try {
    const known = transformTask(task, checker.text, reader, { checker, complaints });
    const { result, scripts } = known;
    const [entry] = scripts;
    if (!entry) return undefined;
    const [{ start: offset }, { origins, found }] = entry;
    const shifted = ({ start, end }: Span, by: number): Span => ({ start: start + by, end: end + by });
    const companion =
      result.helperImport &&
      task.transforms.map((name) => loadTransform(name).companion?.(settingsFrom(task.options))).find(Boolean);
    return {
      known,
      code: result.code,
      origins: (span) => shifted(origins(shifted(span, -offset)), offset),
      sites: found.flatMap(({ transform, span, verdict }) =>
        verdict.status === 'rewritten'
          ? { key: siteKey(transform, span.start + offset), span: shifted(span, offset) }
          : [],
      ),
      additions:
        companion?.textFor &&
        new Map([
          [
            asTsPath(path.resolve(task.cwd, companion.path)),
            companion.textFor(result.helperImport ?? 'esm', checker.text),
          ],
        ]),
    };
  } catch (error) {
    // The file is then run without types, which reports the same error in its place.
    if (error instanceof SourceError) return undefined;
    throw error;
  }
}
