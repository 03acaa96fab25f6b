// Generated programs must do the same before and after. PROGRAMS=20000 makes a long run; SEED picks other programs; SHRINK=1 shrinks a failure.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findDifference, isSameButLogged, isSameOrWrapped } from './support/behaviour.js';
import {
  awaitPrograms,
  chainPrograms,
  libraryPrograms,
  nestedTryPrograms,
  shapePrograms,
  tryPrograms,
} from './support/programs.js';
import { callbackPrograms } from './support/callback-programs.js';
import { transformSource } from './support/worker.mjs';

const numRuns = Number(process.env.PROGRAMS ?? 200);
const seed = Number(process.env.SEED ?? 1);

/** There add-missing-catch may add an await, which is meant to send an error elsewhere. */
const hasNoAsyncTry = (program) => !(program.includes('async ') && program.includes('try {'));

// `least` is the share of programs that must change, so that skipping everything cannot pass.
test.for(
  [
    { name: 'then-to-await', programs: chainPrograms, least: 0.6 },
    {
      name: 'then-to-await',
      flags: '--floating iife',
      options: { floating: 'iife' },
      programs: chainPrograms,
      least: 0.6,
    },
    { name: 'then-to-await', flags: 'on other shapes', programs: shapePrograms, least: 0.3 },
    { name: 'then-to-await', flags: '--extract', options: { extract: true }, programs: shapePrograms, least: 0.6 },
    { name: 'library-to-native', options: { allow: ['library-promise'] }, programs: libraryPrograms, least: 0.9 },
    {
      name: 'library-to-native,then-to-await',
      options: { allow: ['library-promise'] },
      programs: libraryPrograms,
      least: 0.9,
    },
    { name: 'callback-to-await', programs: callbackPrograms, least: 0.4 },
    { name: 'await-to-then', programs: awaitPrograms, least: 0.5 },
    {
      name: 'await-to-then',
      flags: '--assume-promises',
      options: { assumePromises: true },
      programs: tryPrograms,
      least: 0.2,
    },
    { name: 'try-to-tuple', programs: tryPrograms, least: 0.4 },
    { name: 'try-to-catch', programs: tryPrograms, least: 0.05 },
    { name: 'flatten-try', programs: nestedTryPrograms, least: 0.1 },
    { name: 'flatten-try', flags: '--extract', options: { extract: true }, programs: nestedTryPrograms, least: 0.1 },
    { name: 'add-missing-catch', programs: chainPrograms.filter(hasNoAsyncTry), agree: isSameButLogged, least: 0.05 },
    { name: 'await-to-then,then-to-await', programs: awaitPrograms, undoesItself: true, least: 0.5 },
    { name: 'then-to-await,await-to-then', programs: chainPrograms, undoesItself: true, least: 0.6 },
    { name: 'then-to-await,flatten-try,try-to-tuple', programs: chainPrograms, agree: isSameOrWrapped, least: 0.6 },
  ].map((row) => [`${row.name} ${row.flags ?? ''}`.trim(), row]),
)('%s keeps behaviour', { timeout: 0 }, async ([title, row]) => {
  const options = { transforms: row.name.split(','), ...row.options };
  let [changed, whole] = [0, 0];
  await fc.assert(
    fc.asyncProperty(row.programs, async (program) => {
      const { code, sites } = transformSource(program, options);
      expect(sites.filter(({ reason }) => reason === 'guard-failed')).toEqual([]);
      if (code === program) return;
      changed++;
      if (sites.every(({ status }) => status === 'rewritten')) whole++;
      expect(await findDifference(program, code, row.agree), code).toBeUndefined();
      if (!row.undoesItself) expect(transformSource(code, options).code).toBe(code);
    }),
    { numRuns, seed, endOnFailure: !process.env.SHRINK },
  );
  if (process.env.PROGRAMS)
    console.log(`${title}: ${numRuns} programs, ${changed} changed, ${whole} with no site skipped`);
  expect(changed / numRuns).toBeGreaterThan(row.least);
});
