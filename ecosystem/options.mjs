// Reads the command line. A usage error ends the process with status 2.
import { Command, InvalidArgumentError } from 'commander';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { resolveCommit } from './builds.mjs';
import { nameOf, problemsOf } from './list.mjs';
import { RUNS, unknownTransforms } from './runs.mjs';

function addRun(run, runs = []) {
  const [unknown] = unknownTransforms(run);
  if (unknown !== undefined) throw new InvalidArgumentError(`There is no transform "${unknown}".`);
  return [...runs, run];
}

function count(text) {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a whole number from 1.');
  return Number(text);
}

function commit(name) {
  const hash = resolveCommit(name);
  if (!hash) throw new InvalidArgumentError('This repository has no such commit.');
  return hash;
}

const command = new Command('npm run ecosystem --')
  .description('Rewrites published packages, then runs their own tests.')
  .argument('[package...]', 'names from the list (default: all)')
  .option('--transform <run>', 'one run, such as a,b or "a --flag"; may be repeated', addRun)
  .option('--against <commit>', 'also print the sites that this commit treats differently', commit)
  .option('--keep', 'keep every rewritten copy')
  .option('--jobs <n>', 'how many jobs run at a time', count, os.availableParallelism())
  .option('--no-cache', 'run tests and the type checker even on code that they have seen')
  .option('--list <file>', 'another list of packages', path.join(import.meta.dirname, 'packages.json'))
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2));

function readList(file) {
  try {
    const list = JSON.parse(fs.readFileSync(file, 'utf8'));
    const problems = problemsOf(list);
    if (problems.length > 0) throw new Error(problems.join('\n'));
    return list;
  } catch (error) {
    command.error(`error: cannot use ${file}:\n${error.message}`);
  }
}

export function readOptions() {
  const { list: file, transform = RUNS, ...options } = command.parse().opts();
  const list = readList(file);
  const named = command.args.flatMap((name) => {
    const entries = list.filter((entry) => name === entry.package || name === nameOf(entry));
    if (entries.length === 0) command.error(`error: "${name}" is not in the list: ${list.map(nameOf).join(', ')}`);
    return entries;
  });
  return { ...options, runs: [...new Set(transform)], entries: named.length > 0 ? [...new Set(named)] : list };
}
