// What a worker does.
import { parentPort } from 'node:worker_threads';
import { readerFor, runTask, type Job, type Results } from './task.js';

/** The checker is loaded only for a job that needs it. */
async function work({ config, tasks }: Job): Promise<Results> {
  const { results, warnings } =
    config === undefined
      ? { results: await Promise.all(tasks.map((task) => runTask(task))), warnings: [] }
      : await (await import('./typed-tasks.js')).runTypedTasks(config, tasks);
  return { results, warnings: [...warnings, ...tasks.flatMap((task) => readerFor(task).warnings.splice(0))] };
}

let queue = Promise.resolve();

// Jobs are answered in order. A rejection ends the worker, and the main thread reports it.
parentPort?.on('message', (job: Job) => {
  queue = queue.then(async () => parentPort?.postMessage(await work(job)));
});
// An empty message says that the code is loaded.
parentPort?.postMessage(undefined);
