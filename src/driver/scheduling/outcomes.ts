// Reads files, passes over those that cannot hold a site, and gives the outcome for each of the rest, in order.
import { extname } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { isSource } from '../../project/inventory.js';
import type { Span } from '../../syntax/shapes.js';
import { mayHaveSites } from '../../transforms/catalogue.js';
import { optionsFor } from '../config/options.js';
import { failureFrom, FileError } from '../failure.js';
import { readBytes } from '../files/disk.js';
import { decode } from '../files/encoding.js';
import { relativePath, workingFolder } from '../files/paths.js';
import { TypedConfigs } from '../files/typed-config.js';
import type { FoundFile } from '../files/walk-folder.js';
import type { Since } from '../git/since.js';
import { caution } from '../messages.js';
import type { RunRequest } from '../request.js';
import type { SharedOverlay } from '../work/overlay.js';
import type { Results, Task, TaskResult } from '../work/task.js';
import { Pool } from './pool.js';
import { workersFor } from './shares.js';
import type { Workers } from './workers.js';

export interface Outcome extends TaskResult {
  readonly path: string;
  /** The bytes that `output` was made from. */
  readonly input?: Buffer;
  /** Files whose rewrite in an earlier round opened the way for this one. */
  readonly restsOn?: readonly string[];
  /** Files that stopped one of its sites in an earlier round. */
  readonly blockers?: readonly string[];
  readonly diff?: string;
  /** The diff in the file's own bytes, if those are not UTF-8. */
  readonly rawDiff?: Uint8Array;
}

export interface Reading {
  readonly since?: Since;
  /** No rewrite may rely on one in another file. */
  readonly isAlone?: boolean;
  /** For each file, the only units to rewrite. */
  readonly chosen?: ReadonlyMap<string, readonly Span[]>;
  readonly overlay?: SharedOverlay;
  /** Gives a file's content; the default reads the disk. */
  readonly read?: (path: string) => Buffer;
}

interface Candidate extends FoundFile {
  readonly size: number;
  /** The tsconfig.json whose files are worked on together. */
  readonly config?: string;
}

/** One file, or all those that share a `config`. */
interface Unit extends Candidate {
  readonly members: Candidate[];
}

export async function* outcomesOf(
  files: readonly FoundFile[],
  request: RunRequest,
  reading: Reading,
  workers: Workers,
): AsyncGenerator<Outcome> {
  const { flags } = request;
  const candidates: Candidate[] = [];
  const configs = new TypedConfigs();
  for (const [index, file] of files.entries()) {
    // Yielding lets a signal be noticed.
    if (index % 100 === 99) await setImmediate();
    for (const candidate of candidateFor(file, request, reading))
      candidates.push({
        ...candidate,
        config: candidate.failure || flags.types === false || request.foreign ? undefined : configs.of(file.path),
      });
  }
  if (candidates.length === 0) return;
  const unitOf = unitsOf(candidates);
  const units = [...new Set(unitOf.values())];
  const pool = new Pool(units, Math.min(units.length, workersFor(candidates, flags.jobs)));
  const settings = { cwd: workingFolder(), isClosed: flags.closed === true, overlay: reading.overlay };
  const progress = await request.startProgress?.(candidates.length);
  const warned = new Set<string>();
  const warnOnce = ({ results, warnings }: Results): readonly TaskResult[] => {
    for (const warning of warnings) if (!warned.has(warning)) caution(warning);
    for (const warning of warnings) warned.add(warning);
    return results;
  };
  try {
    const underWay = pool.start(({ members, config }, worker) =>
      outcomesFor(members, request, reading, (tasks) =>
        workers.run(worker, { tasks, config, settings }).then(warnOnce),
      ),
    );
    for (const [{ path, config }, unit] of unitOf) {
      if (config !== undefined) progress?.show(`checking types with ${relativePath(config)}`);
      const outcomes = await (config === undefined ? namingIfSlow(path, underWay.get(unit)) : underWay.get(unit));
      if (config === undefined) underWay.delete(unit);
      progress?.advance();
      yield* outcomes?.filter((outcome) => outcome.path === path) ?? [];
    }
  } finally {
    progress?.stop();
    pool.stop();
  }
}

function unitsOf(candidates: readonly Candidate[]): Map<Candidate, Unit> {
  const groups = new Map<Candidate | string, Candidate[]>();
  for (const file of candidates)
    if (!groups.get(file.config ?? file)?.push(file)) groups.set(file.config ?? file, [file]);
  const units = new Map<Candidate | string, Unit>();
  return new Map(
    candidates.map((file) => {
      const [key, members = []] = [file.config ?? file, groups.get(file.config ?? file)];
      const unit = units.get(key) ?? { ...file, members, size: members.reduce((sum, { size }) => sum + size, 0) };
      units.set(key, unit);
      return [file, unit];
    }),
  );
}

const PATIENCE_SECONDS = 10;

/** Tasks start in order, so the oldest is under way. */
export async function namingIfSlow<T>(path: string | undefined, work: Promise<T> | undefined): Promise<T | undefined> {
  const timer = setTimeout(
    () => caution(`still working on ${path} after ${PATIENCE_SECONDS} s. To leave it out, use --ignore`),
    PATIENCE_SECONDS * 1000,
  );
  try {
    return await work;
  } finally {
    clearTimeout(timer);
  }
}

/** A file with no extension is a script, unless its first line names another language. */
function checkKind(path: string, text: () => string): void {
  const extension = extname(path);
  if (extension !== '' && !isSource(path))
    throw new FileError(`${extension} files are not supported, only JavaScript, TypeScript, Vue and Svelte`);
  if (
    extension === '' &&
    /^#!.*\b((ba|da|z|k|fi)?sh|python\d?|perl|ruby|php)\b/.test(text()) &&
    !/\bnode\b/.test(text().slice(0, 200))
  )
    throw new FileError('is a script in a language that is not supported');
}

function candidateFor(
  file: FoundFile,
  { transforms, foreign }: RunRequest,
  { since, read = readBytes }: Reading,
): Candidate[] {
  if (file.failure) return [{ ...file, size: 0 }];
  if (since && !since.touches(file.path)) return [];
  try {
    checkKind(file.path, () => decode(read(file.path)).text);
    const bytes = read(file.path);
    return foreign || mayHaveSites(decode(bytes).text, transforms) ? [{ ...file, size: bytes.length }] : [];
  } catch (error) {
    return [{ ...file, size: 0, failure: failureFrom('read', error) }];
  }
}

/** `candidates` is one file, or all those that share a `config`. */
async function outcomesFor(
  candidates: readonly Candidate[],
  request: RunRequest,
  { since, isAlone, chosen, read = readBytes }: Reading,
  run: (tasks: readonly Task[]) => Promise<readonly TaskResult[]>,
): Promise<Outcome[]> {
  const { transforms, options, flags } = request;
  const common = {
    transforms,
    cwd: workingFolder(),
    isAlone,
    foreign: request.foreign,
    usesPrettier: flags.prettier,
    wantsChanges: (flags.interactive && !chosen) || flags.format === 'rdjson' || flags.format === 'sarif',
  };
  const [failed, tasks]: [Outcome[], (Task & { bytes: Buffer })[]] = [[], []];
  for (const { path, failure } of candidates) {
    try {
      const bytes = failure ? undefined : read(path);
      if (bytes)
        tasks.push({
          ...common,
          bytes,
          within: chosen?.get(path),
          options: {
            ...optionsFor(path, options, request.configuration),
            path,
            lines: since?.linesOf(path, decode(bytes).text),
          },
        });
      else failed.push({ path, sites: [], failure });
    } catch (error) {
      failed.push({ path, sites: [], failure: failureFrom('read', error) });
    }
  }
  const pending = tasks.length > 0 ? run(tasks) : [];
  // Diffs are made here, as this thread has nothing else to do while a worker works.
  const [results, differ] = await Promise.all([
    pending,
    flags.dryRun || flags.format === 'markdown' ? import('../diff.js') : undefined,
  ]);
  return [
    ...failed,
    ...tasks.map(({ bytes, options: { path } }, index): Outcome => {
      const { output } = results[index] ?? {};
      return {
        path,
        input: bytes,
        sites: [],
        ...results[index],
        ...(output && differ?.diffOf(path, bytes, Buffer.from(output))),
      };
    }),
  ];
}
