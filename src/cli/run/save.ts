// Puts an outcome on the disk, or takes it back.
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { failureFrom } from '../failure.js';
import { replaceBytes } from '../files/write.js';
import { caution, printable } from '../terminal.js';
import type { Outcome } from './outcomes.js';

/** Returns `outcome`, or a failed one if the file had to be left as it is. */
export function save(outcome: Outcome): Outcome {
  const { path, input, output } = outcome;
  try {
    if (input && output) replaceBytes(path, input, Buffer.from(output));
    return outcome;
  } catch (error) {
    return { path, sites: [], failure: failureFrom('written', error) };
  }
}

/** Undoes `save`. A test script that formats files may have edited this one since, so what it holds then is kept in a copy. */
export function restore(outcome: Outcome): Outcome {
  const { path, input, output } = outcome;
  if (!input || !output) return outcome;
  try {
    const current = readFileSync(path);
    if (!current.equals(output) && !current.equals(input)) {
      const copy = join(mkdtempSync(join(tmpdir(), 'awaitshift-')), basename(path));
      writeFileSync(copy, current);
      caution(`${printable(path)} was edited while it held the rewrite. The edited text is kept in ${printable(copy)}`);
    }
    replaceBytes(path, current, input);
    return outcome;
  } catch (error) {
    const { message } = failureFrom('restored', error);
    return { path, sites: [], failure: { message: `${message}; it may still hold the rewrite` } };
  }
}
