// How many workers a run gets, and which files go to each.
import { availableParallelism } from 'node:os';

export interface Sized {
  /** With forward slashes. */
  readonly path: string;
  readonly size: number;
}

/** A further worker must load and warm up its own code, which pays only with about this much to work on. */
const BYTES_PER_WORKER = 1_000_000;
/** Until a worker has done this much, V8's compiler keeps a second core busy beside it. */
const BYTES_TO_WARM_UP = 1_500_000;
/** With `--jobs` the user has chosen, and is overruled only for a run that would be over before a worker had started. */
const BYTES_PER_REQUESTED_WORKER = 100_000;
/** Reading a program for its first site takes about as long as rewriting this much of it. */
const BYTES_PER_READING = 3_000_000;
/** What a file costs besides its size. */
const BYTES_PER_FILE = 1000;
const MAX_DEFAULT_WORKERS = 8;

const workIn = (files: readonly Sized[]): number => files.reduce((sum, { size }) => sum + size + BYTES_PER_FILE, 0);

export function workersFor(files: readonly Sized[], jobs: number | undefined): number {
  const work = workIn(files);
  const cores = availableParallelism();
  const fitting = Math.max(Math.min(cores >> 1, work / BYTES_PER_WORKER), Math.min(cores, work / BYTES_TO_WARM_UP));
  const useful = Math.floor(
    jobs === undefined ? Math.min(fitting, MAX_DEFAULT_WORKERS) : Math.min(jobs, work / BYTES_PER_REQUESTED_WORKER),
  );
  return Math.max(1, Math.min(useful, files.length));
}

/** A second worker must read the neighbours of `files` anew, and with few of them the first would be done before that. */
export const isWorthSharing = (files: readonly Sized[]): boolean => workIn(files) >= BYTES_PER_READING;

/** How far over an even share a worker may go to keep a folder whole. */
const SLACK = 1.15;

/** The files of each worker. Those in one folder read the same neighbours, so a folder is split only if no worker has room for it. */
export function sharesOf<T extends Sized>(files: readonly T[], workers: number): T[][] {
  const room = (workIn(files) / workers) * SLACK;
  const shares = Array.from({ length: workers }, () => ({ files: new Array<T>(), work: 0 }));
  const place = (group: readonly T[], depth: number): void => {
    const share = shares.reduce((least, other) => (other.work < least.work ? other : least));
    const work = workIn(group);
    if (share.work + work > room && group.some(({ path }) => path.split('/').length > depth))
      return partsOf(group, depth).forEach((part) => place(part, depth + 1));
    share.work += work;
    for (const file of group) share.files.push(file);
  };
  place(files, 0);
  return shares.map((share) => share.files);
}

/** Groups `files` by the name at `depth` in their paths, the largest group first. */
function partsOf<T extends Sized>(files: readonly T[], depth: number): T[][] {
  const parts = new Map<string | undefined, T[]>();
  for (const file of files) {
    const name = file.path.split('/')[depth];
    if (!parts.get(name)?.push(file)) parts.set(name, [file]);
  }
  return [...parts.values()]
    .map((part) => ({ part, work: workIn(part) }))
    .sort((a, b) => b.work - a.work)
    .map(({ part }) => part);
}
