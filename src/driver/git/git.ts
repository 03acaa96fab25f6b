import { existsSync } from 'node:fs';
import path from 'node:path';
import { absolutePath } from '../files/paths.js';

interface Answer {
  /** What git printed, or nothing if it failed or is not installed. */
  readonly output: Buffer | undefined;
  /** Its own words for a failure. */
  readonly complaint: string;
}

/** A hook of a linked worktree gets `GIT_DIR` alone, under which git would take any folder that it runs in for the top. */
function environment(): NodeJS.ProcessEnv {
  const { GIT_DIR, ...others } = process.env;
  return GIT_DIR === undefined || others.GIT_WORK_TREE !== undefined ? process.env : others;
}

export function askGit(cwd: string, ...args: string[]): Answer {
  // Loaded here, since a worker seldom needs it and a small run would wait for it.
  const { spawnSync } = process.getBuiltinModule('node:child_process');
  const { status, stdout, stderr, error } = spawnSync(
    'git',
    ['-c', 'core.fsmonitor=false', '--literal-pathspecs', ...args],
    { cwd: absolutePath(cwd), env: environment(), maxBuffer: 1 << 30, stdio: ['ignore', 'pipe', 'pipe'] },
  );
  const complaint = error ? 'git cannot be started' : stderr.toString().replaceAll('\t', '  ').trim();
  return { output: status === 0 ? stdout : undefined, complaint };
}

export const git = (cwd: string, ...args: string[]): Buffer | undefined => askGit(cwd, ...args).output;

export const line = (output: Buffer | undefined): string | undefined => output?.toString().replace(/\n$/, '');

/** The entries of output made with `-z`. */
export const entries = (output: Buffer | undefined): string[] | undefined =>
  output?.toString().split('\0').slice(0, -1);

const roots = new Map<string, string | undefined>();

/** The top of the working tree that holds the absolute path `folder`. */
export function repositoryOf(folder: string): string | undefined {
  if (!roots.has(folder)) {
    const parent = path.dirname(folder);
    roots.set(
      folder,
      existsSync(path.join(folder, '.git')) ? folder : parent === folder ? undefined : repositoryOf(parent),
    );
  }
  return roots.get(folder);
}

export const forgetRepositories = (): void => roots.clear();
