// What a worker does.
import { Piscina } from 'piscina';
import { ProjectReader } from '../../project/reader.js';
import { DiskHost } from '../files/disk-host.js';
import { runTask, type Job, type ReaderSettings, type Results, type TaskResult } from './task.js';

const { cwd, isClosed, overlay }: ReaderSettings = Piscina.workerData;
/** A worker serves one round of one run, so what it has read of the project stays true. */
const reader = new ProjectReader(new DiskHost(cwd, overlay), isClosed);

/** The checker is loaded only for a job that needs it. */
export async function work({ config, tasks }: Job): Promise<Results> {
  const typed =
    config === undefined ? undefined : (await import('./typed-tasks.js')).settleTypes(config, tasks, reader, overlay);
  const results: TaskResult[] = [];
  for (const task of tasks) results.push(await runTask(task, reader, typed?.settled.get(task)));
  return { results, warnings: [...(typed?.warnings ?? []), ...reader.warnings.splice(0)] };
}
