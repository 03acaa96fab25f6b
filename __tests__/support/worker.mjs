// Runs the build in a worker, as the command does. Only there is the stack known, so only there does oxc parse.
import { isMainThread, MessageChannel, receiveMessageOnPort, Worker, workerData } from 'node:worker_threads';

const PATIENCE_MILLISECONDS = 100_000;

let connection;

function connect() {
  const { port1: port, port2 } = new MessageChannel();
  const done = new Int32Array(new SharedArrayBuffer(4));
  new Worker(import.meta.filename, {
    workerData: { calls: port2, done },
    transferList: [port2],
    execArgv: [],
    resourceLimits: { stackSizeMb: 128 },
  }).unref();
  return { port, done };
}

/** The export `name` of the module at `url`, as a function that waits for the worker's answer. */
const remote =
  (url, name) =>
  (...args) => {
    const { port, done } = (connection ??= connect());
    Atomics.store(done, 0, 0);
    port.postMessage({ url: new URL(url, import.meta.url).href, name, args });
    // The notice of the call before may come late, and wake this one.
    while (Atomics.load(done, 0) === 0)
      if (Atomics.wait(done, 0, 0, PATIENCE_MILLISECONDS) === 'timed-out') throw new Error(`${name} did not finish`);
    const { value, error } = receiveMessageOnPort(port).message;
    if (error) throw error;
    return value;
  };

export const transformSource = remote('../../dist/index.js', 'transformSource');
export const transformProject = remote('./memory.mjs', 'transformProject');
export const fitsStack = remote('../../dist/syntax/parsers/oxc.js', 'fitsStack');

if (!isMainThread && workerData?.calls) {
  const { calls, done } = workerData;
  calls.on('message', async ({ url, name, args }) => {
    try {
      calls.postMessage({ value: (await import(url))[name](...args) });
    } catch (error) {
      calls.postMessage({ error });
    }
    Atomics.store(done, 0, 1);
    Atomics.notify(done, 0);
  });
}
