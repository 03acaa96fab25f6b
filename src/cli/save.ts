// Puts an outcome on the disk, or takes it back.
import { replaceBytes } from './disk.js';
import { failureFrom } from './failure.js';
import type { Outcome } from './outcomes.js';

/** Returns `outcome`, or a failed one if the file had to be left as it is. */
export function save(outcome: Outcome, direction: 'apply' | 'restore' = 'apply'): Outcome {
  const { path, input, output } = outcome;
  if (!input || !output) return outcome;
  const [from, to] = direction === 'apply' ? [input, Buffer.from(output)] : [Buffer.from(output), input];
  try {
    replaceBytes(path, from, to);
    return outcome;
  } catch (error) {
    const { message } = failureFrom(direction === 'apply' ? 'written' : 'restored', error);
    return {
      path,
      sites: [],
      failure: { message: direction === 'apply' ? message : `${message}; it may still hold the rewrite` },
    };
  }
}
