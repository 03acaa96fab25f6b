// What a worker does.
import { ProjectReader } from '../../project/reader.js';
import { DiskHost } from '../files/disk-host.js';
import { type Overlay, overlayIn } from './overlay.js';
import { runTask, type Job, type ReaderSettings, type Results, type TaskResult } from './task.js';

interface Round {
  readonly number: number | undefined;
  readonly overlay: Overlay;
  readonly reader: ProjectReader;
}

let current: Round | undefined;

/** Each round sees the project as the last one left it, so it gets a new reader. That keeps the trees of unchanged files. */
function roundFor({ cwd, isClosed, overlay: shared }: ReaderSettings): Round {
  if (current && current.number === shared?.round) return current;
  const overlay = overlayIn(shared);
  const reader = new ProjectReader(new DiskHost(cwd, overlay), isClosed, current?.reader.trees);
  return (current = { number: shared?.round, overlay, reader });
}

/** The checker is loaded only for a job that needs it. */
export async function work({ config, tasks, settings }: Job): Promise<Results> {
  const { reader, overlay } = roundFor(settings);
  const typed =
    config === undefined ? undefined : (await import('./typed-tasks.js')).settleTypes(config, tasks, reader, overlay);
  const results: TaskResult[] = [];
  for (const task of tasks) results.push(await runTask(task, reader, typed?.settled.get(task)));
  return { results, warnings: [...(typed?.warnings ?? []), ...reader.warnings.splice(0)] };
}
