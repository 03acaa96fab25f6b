// `--verify`: keeps the rewrites with which the user's tests pass, and finds the others by bisection.
import { spawn, type ChildProcess } from 'node:child_process';
import { OptionError } from '../engine/errors.js';
import { REASONS } from '../engine/reasons.js';
import type { Site } from '../engine/result.js';
import { located } from './failure.js';
import type { HelperFile } from './helper-file.js';
import type { Outcome } from './outcomes.js';
import { save } from './save.js';
import { counted, printable, warn } from './terminal.js';

const KEPT_OUTPUT = 4000;

export class Verifier {
  private readonly applied = new Set<Outcome>();
  private readonly failed = new Map<Outcome, Outcome>();
  private child: ChildProcess | undefined;
  private runs = 0;
  /** A rewrite is on the disk that should not be, so further runs would blame other files for it. */
  private isTainted = false;

  constructor(
    private readonly command: string,
    private readonly helper: HelperFile | undefined,
  ) {
    process.on('exit', this.abandon);
  }

  async checkBaseline(): Promise<void> {
    const { passes, output } = await this.test('no file rewritten');
    if (!passes)
      throw new OptionError(
        `The --verify command fails before any change, so nothing was written.${output && `\nIts output ends with:\n${output.replaceAll('\r', '').replaceAll('\t', '  ')}`}`,
      );
  }

  /** Writes `outcomes`, and returns them as they stand in the end. */
  async keepWhatPasses(outcomes: readonly Outcome[]): Promise<Outcome[]> {
    const changed = outcomes.filter(({ output }) => output);
    this.show(changed.length > 0 ? await this.bisect([], changed, false) : []);
    process.off('exit', this.abandon);
    for (const outcome of changed)
      if (!this.applied.has(outcome) && !this.failed.has(outcome)) warn(`verify: restored ${printable(outcome.path)}`);
    return outcomes.map(
      (outcome) =>
        this.failed.get(outcome) ?? (outcome.output && !this.applied.has(outcome) ? rejected(outcome) : outcome),
    );
  }

  /** Returns `good` and those `suspects` that pass along with it. Whatever it returns has passed a run as a whole. */
  private async bisect(
    good: readonly Outcome[],
    suspects: readonly Outcome[],
    isKnownToFail: boolean,
  ): Promise<readonly Outcome[]> {
    const all = [...good, ...suspects];
    if (!isKnownToFail) {
      this.show(all);
      if (this.isTainted)
        throw new OptionError(
          '--verify stopped: a rewritten file could not be restored, so the files at fault cannot be found. The command must not edit source files.',
        );
      if ((await this.test(`${counted(all.length, 'file')} rewritten`)).passes) return all;
    }
    if (suspects.length === 1) return good;
    const half = suspects.length >> 1;
    const kept = await this.bisect(good, suspects.slice(0, half), false);
    // If the first half is innocent, the second needs no run to be found guilty.
    return this.bisect(kept, suspects.slice(half), kept.length === good.length + half);
  }

  /** Leaves exactly `wanted` rewritten on the disk. */
  private show(wanted: readonly Outcome[]): void {
    const keep = new Set(wanted);
    const swap = (outcome: Outcome, direction: 'apply' | 'restore'): void => {
      const result = save(outcome, direction);
      if (result.failure) this.failed.set(outcome, result);
      this.isTainted ||= result.failure !== undefined && direction === 'restore';
      if (direction === 'apply' && !result.failure) this.applied.add(outcome);
      else this.applied.delete(outcome);
    };
    for (const outcome of [...this.applied]) if (!keep.has(outcome)) swap(outcome, 'restore');
    // A file that could not be restored may still import the helper.
    if ([...wanted, ...this.failed.keys()].some(({ helperImport }) => helperImport)) this.helper?.create();
    else this.helper?.remove();
    for (const outcome of wanted) if (!this.applied.has(outcome) && !this.failed.has(outcome)) swap(outcome, 'apply');
  }

  private test(state: string): Promise<{ passes: boolean; output: string }> {
    warn(`verify: run ${++this.runs}, ${state}`);
    return new Promise((resolve, reject) => {
      // In a group of its own, so that an interrupt can end all that it started.
      const child = spawn(this.command, {
        shell: true,
        detached: process.platform !== 'win32',
        stdio: ['ignore', 'pipe', 'pipe'],
      });
      this.child = child;
      let output = '';
      for (const stream of [child.stdout, child.stderr])
        stream.on('data', (chunk: Buffer) => (output = (output + chunk.toString()).slice(-KEPT_OUTPUT)));
      child.on('error', reject);
      child.on('exit', (status) => {
        this.child = undefined;
        warn(`verify: ${status === 0 ? 'passed' : 'failed'}`);
        // A server that the tests left running may hold the pipes open for good.
        const timer = setTimeout(() => [child.stdout, child.stderr].forEach((stream) => stream.destroy()), 200);
        child.on('close', () => {
          clearTimeout(timer);
          resolve({ passes: status === 0, output: output.trim() });
        });
      });
    });
  }

  /** Runs if the process ends early, by a signal or an error. */
  private readonly abandon = (): void => {
    const pid = this.child?.pid;
    try {
      if (pid !== undefined) process.kill(process.platform === 'win32' ? pid : -pid);
    } catch {
      // It has just ended by itself.
    }
    const rewritten = [...this.applied];
    this.show([]);
    const count = rewritten.filter((outcome) => !this.failed.has(outcome)).length;
    for (const { path, failure } of this.failed.values())
      if (failure) warn(`error: ${printable(located(path, failure))}`);
    if (count > 0) warn(`verify: stopped early, and restored ${counted(count, 'file')}`);
  };
}

function rejected({ path, sites }: Outcome): Outcome {
  const skipped = ({ transform, line, column }: Site): Site => ({
    transform,
    line,
    column,
    status: 'skipped',
    reason: 'verify-failed',
    message: REASONS['verify-failed'].summary,
  });
  return { path, sites: sites.map((site) => (site.status === 'rewritten' ? skipped(site) : site)) };
}
