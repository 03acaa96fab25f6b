// Times whole processes.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const PROBE = path.join(import.meta.dirname, 'memory-probe.cjs');

// Node loads extra certificates at start, which would flatter every ratio to `node -e 0`.
const ENV = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

function once({ args, cwd, mayFail, timesItself }, env) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd,
    env,
    stdio: ['ignore', timesItself ? 'pipe' : 'ignore', 'pipe'],
    maxBuffer: 1 << 28,
  });
  if (status !== 0 && !mayFail) throw new Error(`node ${args.join(' ')} exited with ${status}:\n${stderr}`);
  return timesItself ? Number(stdout) : (performance.now() - start) / 1000;
}

/** The sum of the peak resident sizes of a command's processes, in MB. */
function peakMemory(command) {
  const log = path.join(os.tmpdir(), `awaitshift-bench-${process.pid}.log`);
  fs.writeFileSync(log, '');
  once(command, { ...ENV, MEMORY_LOG: log, NODE_OPTIONS: `--require ${JSON.stringify(PROBE)}` });
  const kilobytes = fs
    .readFileSync(log, 'utf8')
    .trim()
    .split('\n')
    .reduce((sum, line) => sum + Number(line), 0);
  fs.rmSync(log);
  return kilobytes / 1024;
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * The median seconds and the peak memory of each of `commands`, by name. The run that measures memory also warms the disk cache.
 * The commands take turns, so that a slow spell of the machine falls on all of them.
 */
export function measure(commands, runs) {
  const rows = Object.entries(commands).map(([name, command]) => ({
    name,
    command,
    megabytes: peakMemory(command),
    times: [],
  }));
  for (let run = 0; run < runs; run++) for (const row of rows) row.times.push(once(row.command, ENV));
  return Object.fromEntries(rows.map(({ name, megabytes, times }) => [name, { seconds: median(times), megabytes }]));
}
