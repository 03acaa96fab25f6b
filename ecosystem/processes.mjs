// Runs programs with a time limit, and leaves none of their children behind.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import os from 'node:os';

const running = new Set();

function endGroup({ pid }) {
  try {
    process.kill(-pid, 'SIGKILL');
  } catch {
    // The group has ended by itself.
  }
}

// Each program leads a group of its own, which a Ctrl-C in the terminal does not reach.
export function endChildrenOnExit() {
  process.on('exit', () => running.forEach(endGroup));
  for (const signal of ['SIGHUP', 'SIGINT', 'SIGTERM'])
    process.on(signal, () => process.exit(128 + os.constants.signals[signal]));
}

/** `status` is null for a program that was ended. `output` has both streams, in the order they came. */
export async function execute([program, ...args], { cwd, env, seconds = 600 } = {}) {
  const child = spawn(program, args, { cwd, env, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
  const text = { stdout: '', output: '' };
  child.stdout.setEncoding('utf8').on('data', (chunk) => (text.stdout += chunk));
  for (const stream of [child.stdout, child.stderr])
    stream.setEncoding('utf8').on('data', (chunk) => (text.output += chunk));
  child.on('exit', () => endGroup(child));
  const timer = setTimeout(() => {
    text.output += `\nStopped after ${seconds} seconds.\n`;
    endGroup(child);
  }, seconds * 1000);
  running.add(child);
  try {
    const [status] = await once(child, 'close');
    return { status, ...text };
  } finally {
    clearTimeout(timer);
    running.delete(child);
  }
}

/** The stdout of a program that must succeed. */
export async function succeed(command, cwd) {
  const { status, stdout, output } = await execute(command, { cwd });
  if (status !== 0) throw new Error(`${command.join(' ')} failed:\n${output.trim()}`);
  return stdout.trim();
}
