// `--verify`: keeps the rewrites with which the user's tests pass, and finds the others by bisection.
import { setImmediate } from 'node:timers/promises';
import { stripVTControlCharacters } from 'node:util';
import { OptionError } from '../../engine/errors.js';
import { REASONS } from '../../engine/reasons.js';
import type { Site } from '../../engine/result.js';
import { located } from '../failure.js';
import { counted, printable, printableLines, warn } from '../terminal.js';
import type { CompanionFile } from './companion-file.js';
import { selfContained, usersFirst } from './groups.js';
import type { Outcome } from './outcomes.js';
import { restore, save } from './save.js';
import { TestCommand } from './test-command.js';

const ending = (output: string): string =>
  output && `\nIts output ends with:\n${stripVTControlCharacters(output).replace(/^/gm, '  ')}`;

export class Verifier {
  private readonly command: TestCommand;
  private readonly applied = new Set<Outcome>();
  private readonly failed = new Map<Outcome, Outcome>();
  /** For each file at fault, the output of the run that showed it. */
  private readonly evidence = new Map<Outcome, string>();
  /** A rewrite is on the disk that should not be, so further runs would blame other files for it. */
  private isTainted = false;

  constructor(
    command: string,
    private readonly companion: CompanionFile | undefined,
  ) {
    this.command = new TestCommand(command);
    process.on('exit', this.abandon);
  }

  async checkBaseline(): Promise<void> {
    const failure = await this.command.failure('no file rewritten');
    if (failure !== undefined)
      throw new OptionError(`The --verify command fails before any change, so nothing was written.${ending(failure)}`);
  }

  /** Writes `outcomes`, and returns them as they stand in the end. */
  async keepWhatPasses(outcomes: readonly Outcome[]): Promise<Outcome[]> {
    const changed = usersFirst(outcomes).filter(({ output }) => output);
    await this.show(changed.length > 0 ? await this.bisect([], changed) : []);
    process.off('exit', this.abandon);
    for (const [outcome, output] of this.evidence)
      if (!this.failed.has(outcome))
        warn(`verify: restored ${printable(outcome.path)}, which fails the command.${printableLines(ending(output))}`);
    return outcomes.map(
      (outcome) =>
        this.failed.get(outcome) ?? (outcome.output && !this.applied.has(outcome) ? rejected(outcome) : outcome),
    );
  }

  /**
   * Returns `good` and those `suspects` that pass along with it. Whatever it returns has passed a run as a whole.
   * `known` is the output of a run that has already failed with all of them.
   */
  private async bisect(
    good: readonly Outcome[],
    suspects: readonly Outcome[],
    known?: string,
  ): Promise<readonly Outcome[]> {
    const all = [...good, ...suspects];
    const failure = known ?? (await this.failureWith(all));
    if (failure === undefined) return all;
    const [only, second] = suspects;
    if (only && !second) {
      this.evidence.set(only, failure);
      return good;
    }
    const half = suspects.length >> 1;
    const kept = await this.bisect(good, suspects.slice(0, half));
    // If the first half is innocent, the second needs no run to be found guilty.
    return this.bisect(kept, suspects.slice(half), kept.length === good.length + half ? failure : undefined);
  }

  private async failureWith(outcomes: readonly Outcome[]): Promise<string | undefined> {
    await this.show(outcomes);
    if (this.isTainted)
      throw new OptionError(
        '--verify stopped: a rewritten file could not be restored, so the files at fault cannot be found.',
      );
    return this.command.failure(`${counted(outcomes.length, 'file')} rewritten`);
  }

  /** Leaves `chosen` rewritten on the disk, less those that rely on others. */
  private async show(chosen: readonly Outcome[]): Promise<void> {
    const wanted = selfContained(chosen);
    this.restoreAllBut(wanted);
    for (const outcome of wanted) {
      if (this.applied.has(outcome) || this.failed.has(outcome)) continue;
      const result = save(outcome);
      if (result.failure) this.failed.set(outcome, result);
      else this.applied.add(outcome);
      // Yielding lets a signal be noticed.
      await setImmediate();
    }
  }

  private restoreAllBut(wanted: readonly Outcome[]): void {
    const keep = new Set(wanted);
    for (const outcome of [...this.applied].filter((other) => !keep.has(other))) {
      const result = restore(outcome);
      if (result.failure) this.failed.set(outcome, result);
      this.isTainted ||= result.failure !== undefined;
      this.applied.delete(outcome);
    }
    // A file that could not be restored may still import the companion.
    if ([...wanted, ...this.failed.keys()].some(({ helperImport }) => helperImport)) this.companion?.create();
    else this.companion?.remove();
  }

  /** Runs if the process ends early, by a signal or an error. */
  private readonly abandon = (): void => {
    this.command.stop();
    const rewritten = [...this.applied];
    this.restoreAllBut([]);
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
