// Runs a package's own tests, with a home of their own and, where the system allows it, no network but loopback.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import pLimit from 'p-limit';
import { remove } from './cache.mjs';
import { execute } from './processes.mjs';

const SECONDS = 300;

// `ip` is often in a folder that only root has in its PATH.
const LOOPBACK_ONLY = ['--net', 'sh', '-c', 'PATH="$PATH:/usr/sbin:/sbin" ip link set lo up && exec "$@"', 'sh'];

/** The words to put before a command so that it has only loopback. Undefined where that cannot be done. */
export const findIsolation = () =>
  [
    ['unshare', ...LOOPBACK_ONLY],
    ['unshare', '--map-root-user', ...LOOPBACK_ONLY],
  ].find(([program, ...args]) => spawnSync(program, [...args, 'true']).status === 0);

async function runInFreshHome(entry, copy, prefix) {
  const home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'awaitshift-home-')));
  const env = {
    PATH: [path.join(copy, 'node_modules/.bin'), path.dirname(process.execPath), process.env.PATH].join(path.delimiter),
    HOME: home,
    TMPDIR: path.join(home, 'tmp'),
    TZ: 'UTC',
    CI: 'true',
    LEFT_OUT: Object.keys(entry.leftOut ?? {}).join('|'),
  };
  fs.mkdirSync(env.TMPDIR);
  try {
    const { status, output } = await execute([...prefix, 'sh', '-c', entry.test], { cwd: copy, env, seconds: SECONDS });
    return { passed: status === 0, output };
  } finally {
    remove(home);
  }
}

// Suites that share a network would take each other's ports.
const oneAtATime = pLimit(1);

export const runSuite = (entry, copy, isolation) =>
  isolation ? runInFreshHome(entry, copy, isolation) : oneAtATime(() => runInFreshHome(entry, copy, []));
