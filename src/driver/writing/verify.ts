// `--verify`: keeps the rewrites with which the user's tests pass, and finds the others by bisection.
import { stripVTControlCharacters } from 'node:util';
import { OptionError } from '../../engine/errors.js';
import { REASONS } from '../../engine/reasons.js';
import type { Site } from '../../engine/result.js';
import { type Failure, located } from '../failure.js';
import { counted, printable, printableLines, warn } from '../messages.js';
import type { Outcome } from '../scheduling/outcomes.js';
import type { CompanionFile } from './companion-file.js';
import { groupsOf, selfContained } from './groups.js';
import { failed, restore, saveGroup } from './save.js';
import { noticeSignals } from './signals.js';
import { TestCommand } from './test-command.js';

const ending = (output: string): string =>
  output && `\nIts output ends with:\n${stripVTControlCharacters(output).replace(/^/gm, '  ')}`;

export class Verifier {
  private readonly command: TestCommand;
  private readonly applied = new Set<Outcome>();
  /** The files that could not be written or restored, by path. */
  private readonly failures = new Map<string, Failure>();
  /** The output of the first run that failed, which has been shown. */
  private firstFailure: string | undefined;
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
    const changed = groupsOf(outcomes.filter(({ output }) => output)).flat();
    await this.show(changed.length > 0 ? await this.bisect([], changed) : []);
    process.off('exit', this.abandon);
    return outcomes.map((outcome) => {
      const failure = this.failures.get(outcome.path);
      return failure
        ? failed(outcome, failure)
        : outcome.output && !this.applied.has(outcome)
          ? rejected(outcome)
          : outcome;
    });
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
    if (second && this.firstFailure === undefined) {
      this.firstFailure = failure;
      warn(
        `verify: the command fails with the rewrites. Looking for the files at fault.${printableLines(ending(failure))}`,
      );
    }
    if (only && !second) {
      await this.show(good);
      if (!this.failures.has(only.path))
        warn(
          `verify: restored ${printable(only.path)}, which fails the command.${failure === this.firstFailure ? '' : printableLines(ending(failure))}`,
        );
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
    const wanted = selfContained(chosen.filter(({ path }) => !this.failures.has(path)));
    this.restoreAllBut(wanted);
    for (const group of groupsOf(wanted.filter((outcome) => !this.applied.has(outcome)))) {
      if (group.some(({ helperImport }) => helperImport)) this.companion?.create();
      saveGroup(group, this.failures);
      for (const outcome of group) if (!this.failures.has(outcome.path)) this.applied.add(outcome);
      await noticeSignals();
    }
    this.dropUnusedCompanion();
  }

  private restoreAllBut(wanted: readonly Outcome[]): void {
    const keep = new Set(wanted);
    for (const outcome of [...this.applied].filter((other) => !keep.has(other))) {
      const failure = restore(outcome);
      if (failure) this.failures.set(outcome.path, failure);
      this.isTainted ||= failure !== undefined;
      this.applied.delete(outcome);
    }
    this.dropUnusedCompanion();
  }

  /** A file that could not be restored may still import it. */
  private dropUnusedCompanion(): void {
    if (!this.isTainted && ![...this.applied].some(({ helperImport }) => helperImport)) this.companion?.remove();
  }

  /** Runs if the process ends early, by a signal or an error. */
  private readonly abandon = (): void => {
    this.command.stop();
    const rewritten = [...this.applied];
    this.restoreAllBut([]);
    const count = rewritten.filter(({ path }) => !this.failures.has(path)).length;
    for (const [path, failure] of this.failures) warn(`error: ${printable(located(path, failure))}`);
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
