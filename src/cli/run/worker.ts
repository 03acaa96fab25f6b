import { runTask, type Results, type Task } from './task.js';

/** With a `config`, the tasks share a TypeScript program. The checker is loaded only then. */
async function work({ config, tasks }: { config: string | undefined; tasks: readonly Task[] }): Promise<Results> {
  if (config !== undefined) return (await import('./typed-tasks.js')).runTypedTasks(config, tasks);
  return { results: await Promise.all(tasks.map((task) => runTask(task))), warnings: [] };
}

export = work;
