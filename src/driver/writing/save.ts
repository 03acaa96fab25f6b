// Puts outcomes on the disk, or takes them back.
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { failureFrom, type Failure } from '../failure.js';
import { absolutePath } from '../files/paths.js';
import { stageReplacement, type Staged } from '../files/write.js';
import { caution, printable } from '../messages.js';
import type { Outcome } from '../scheduling/outcomes.js';
import { CompanionFile } from './companion-file.js';
import { filesReliedOn, groupsOf } from './groups.js';
import { noticeSignals } from './signals.js';

/**
 * Writes `group` with no turn of the event loop that a signal could take.
 * A file is written only if all that it relies on is. `failures` has the files that stay as they were, by path, and gets this group's.
 */
export function saveGroup(group: readonly Outcome[], failures: Map<string, Failure>): void {
  const [staged, written] = [new Map<Outcome, Staged>(), new Set<Outcome>()];
  const fail = (outcome: Outcome, failure: Failure): void => {
    if (failures.has(outcome.path)) return;
    staged.get(outcome)?.discard();
    failures.set(outcome.path, (written.has(outcome) && restore(outcome)) || failure);
    failDependents(outcome.path);
  };
  const failDependents = (path: string): void => {
    for (const other of group.filter((one) => filesReliedOn(one).includes(path)))
      fail(other, { message: `was left alone, since it must change together with ${path}` });
  };
  [...failures.keys()].forEach(failDependents);
  const forEach = (step: (outcome: Outcome) => void): void => {
    for (const outcome of group)
      try {
        if (!failures.has(outcome.path)) step(outcome);
      } catch (error) {
        fail(outcome, failureFrom('written', error));
      }
  };
  forEach((outcome) => {
    const { path, input, output } = outcome;
    if (input && output) staged.set(outcome, stageReplacement(path, input, output));
  });
  forEach((outcome) => {
    staged.get(outcome)?.commit();
    written.add(outcome);
  });
}

/** Undoes the write, or says why not. A test script that formats files may have edited this one since, so what it holds then is kept in a copy. */
export function restore({ path, input, output }: Outcome): Failure | undefined {
  if (!input || !output) return undefined;
  try {
    const current = readFileSync(absolutePath(path));
    if (!current.equals(output) && !current.equals(input)) {
      const copy = join(mkdtempSync(join(tmpdir(), 'awaitshift-')), basename(path));
      writeFileSync(copy, current);
      caution(`${printable(path)} was edited while it held the rewrite. The edited text is kept in ${printable(copy)}`);
    }
    stageReplacement(path, current, input).commit();
    return undefined;
  } catch (error) {
    return { message: `${failureFrom('restored', error).message}; it may still hold the rewrite` };
  }
}

export const failed = ({ path }: Outcome, failure: Failure): Outcome => ({ path, sites: [], failure });

/** Writes `outcomes`, and returns them as they stand in the end. The helper file is there exactly while a written file imports it. */
export async function saveAll(outcomes: readonly Outcome[], companion: CompanionFile | undefined): Promise<Outcome[]> {
  const failures = new Map<string, Failure>();
  let isImported = false;
  for (const group of groupsOf(outcomes.filter(({ output }) => output))) {
    const importers = group.filter(({ helperImport }) => helperImport);
    if (importers.length > 0) companion?.create();
    saveGroup(group, failures);
    isImported ||= importers.some(({ path }) => !failures.has(path));
    if (!isImported) companion?.remove();
    await noticeSignals();
  }
  return outcomes.map((outcome) => {
    const failure = failures.get(outcome.path);
    return failure ? failed(outcome, failure) : outcome;
  });
}
