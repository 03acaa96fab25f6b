// Generated projects of several files must do the same before and after. PROGRAMS and SEED work as for properties.test.js.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findDifference } from './support/behaviour.js';
import { bundled } from './support/memory.mjs';
import { projects } from './support/projects.js';
import { transformProject } from './support/worker.mjs';

const numRuns = Number(process.env.PROGRAMS ?? 200);
const seed = Number(process.env.SEED ?? 1);

test.for([
  ['then-to-await', projects, 0.4],
  // An awaited call that cannot be traced is assumed not to throw at once.
  ['await-to-then', projects.filter((files) => !/Reflect\.apply/.test(Object.values(files).join())), 0.5],
])('%s keeps the behaviour of a project', { timeout: 0 }, async ([transform, generated, least]) => {
  const options = { transforms: [transform] };
  let changed = 0;
  await fc.assert(
    fc.asyncProperty(generated, async (project) => {
      const { files, sites } = transformProject(project, options);
      expect(sites.filter(({ reason }) => reason === 'guard-failed')).toEqual([]);
      if (sites.every(({ status }) => status === 'skipped')) return;
      changed++;
      expect(await findDifference(bundled(project), bundled(files)), bundled(files)).toBeUndefined();
      expect(transformProject(files, options).files).toEqual(files);
      expect(transformProject(project, { ...options, names: Object.keys(project).reverse() }).files).toEqual(files);
    }),
    { numRuns, seed, endOnFailure: true },
  );
  if (process.env.PROGRAMS) console.log(`${transform}: ${numRuns} projects, ${changed} changed`);
  expect(changed / numRuns).toBeGreaterThan(least);
});
