// How a program is spelled never changes what its result does. PROGRAMS and SEED work as for properties.test.js.
import { parse } from '@babel/parser';
import traverse from '@babel/traverse';
import fc from 'fast-check';
import { format } from 'prettier';
import { expect, test } from 'vitest';
import { findDifference, isSameOrWrapped } from './support/behaviour.js';
import { bundled } from './support/memory.mjs';
import { awaitPrograms, chainPrograms, shapePrograms, tryPrograms } from './support/programs.js';
import { projects } from './support/projects.js';
import { transformProject } from './support/worker.mjs';

const numRuns = Number(process.env.PROGRAMS ?? 60);
const seed = Number(process.env.SEED ?? 1);

/** Names that mean something to the analysis, and some that do not. */
const NAMES = 'req res next done callback resolve reject id data error logger self x y'.split(' ');

/** Gives each variable inside a function another name, which is one of `NAMES` while those last. */
function renamed(code, shift) {
  const unused = [...NAMES.slice(shift), ...NAMES.slice(0, shift)].filter((name) => !code.includes(name));
  const [edits, seen] = [new Map(), new Set()];
  (traverse.default ?? traverse)(parse(code, { allowReturnOutsideFunction: true }), {
    Identifier(path) {
      const binding =
        (path.isReferencedIdentifier() || path.isBindingIdentifier()) && path.scope.getBinding(path.node.name);
      if (!binding || binding.scope.path.isProgram()) return;
      // One new name for each old one keeps what shadows what.
      seen.add(path.node.name);
      const name = unused[[...seen].indexOf(path.node.name)] ?? `${path.node.name}Renamed`;
      edits.set(path.node.start, [path.node.end, path.parent.shorthand ? `${path.node.name}: ${name}` : name]);
    },
  });
  return [...edits]
    .sort(([a], [b]) => b - a)
    .reduce((text, [start, [end, name]]) => text.slice(0, start) + name + text.slice(end), code);
}

const withoutSemicolons = (code) => format(code, { parser: 'babel', semi: false });

const alone = (programs) => programs.map((code) => ({ 'main.js': `${code}\nexports.main = main;` }));

test.for(
  [
    ['then-to-await', 'chains', alone(chainPrograms)],
    ['then-to-await', 'other shapes', alone(shapePrograms)],
    ['then-to-await', 'projects', projects],
    ['await-to-then', 'awaits', alone(awaitPrograms)],
    ['try-to-tuple', 'try statements', alone(tryPrograms), isSameOrWrapped],
  ].flatMap((row) => [
    ['renaming', ...row.slice(0, 2), renamed, ...row.slice(2)],
    ['dropping semicolons', ...row.slice(0, 2), withoutSemicolons, ...row.slice(2)],
  ]),
)('%s does not change what %s makes of %s', { timeout: 0 }, async ([, transform, , respell, generated, agree]) => {
  let changed = 0;
  await fc.assert(
    fc.asyncProperty(generated, fc.nat(NAMES.length - 1), async (project, shift) => {
      const respelled = {};
      for (const [name, code] of Object.entries(project)) respelled[name] = await respell(code, shift);
      const { files, sites } = transformProject(respelled, { transforms: [transform] });
      expect(sites.filter(({ reason }) => reason === 'guard-failed')).toEqual([]);
      if (sites.every(({ status }) => status === 'skipped')) return;
      changed++;
      expect(await findDifference(bundled(project), bundled(files), agree), bundled(files)).toBeUndefined();
    }),
    { numRuns, seed, endOnFailure: true },
  );
  expect(changed / numRuns).toBeGreaterThan(0.2);
});
