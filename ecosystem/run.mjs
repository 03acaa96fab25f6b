// Rewrites published packages, and runs their own tests on the result. See docs/ecosystem.md.
import fs from 'node:fs';
import path from 'node:path';
import pLimit from 'p-limit';
import { buildCommit } from './builds.mjs';
import { inCache } from './cache.mjs';
import { readOptions } from './options.mjs';
import { endChildrenOnExit } from './processes.mjs';
import { comparisonLine, failureLines, packageText, totalsTable } from './report.mjs';
import { findIsolation } from './suite.mjs';
import { checkOriginal, tryRun } from './trials.mjs';

const { entries, runs, against, jobs, keep, cache } = readOptions();
endChildrenOnExit();

const isolation = findIsolation();
if (!isolation) console.error('The tests can reach the network: keeping them off it needs `unshare` and `ip`.\n');

const otherBuild =
  against &&
  (await buildCommit(against).catch((error) => {
    console.error(`error: cannot build ${against}: ${error.message}`);
    process.exit(2);
  }));

const work = fs.realpathSync(fs.mkdtempSync(inCache('work', 'run-')));
const options = { keep, cache, isolation, otherBuild, work };
const job = pLimit(jobs);

async function tryPackage(entry) {
  let original;
  try {
    original = await job(() => checkOriginal(entry, options));
  } catch (error) {
    return { entry, fault: error.message, results: [] };
  }
  return { entry, results: await job.map(runs, (run) => tryRun(entry, run, original, options)) };
}

// Few packages are under way at a time, so that the first results come soon.
const underWay = pLimit(jobs + 1);
const packages = [];
for (const pending of entries.map((entry) => underWay(tryPackage, entry))) {
  packages.push(await pending);
  console.log(packageText(packages.at(-1)));
}

for (const folder of [...fs.readdirSync(work).map((name) => path.join(work, name)), work])
  if (fs.readdirSync(folder).length === 0) fs.rmdirSync(folder);

const failures = failureLines(packages);
if (failures.length > 0) console.log(`${failures.join('\n')}\n`);
if (against) console.log(`${comparisonLine(against, packages)}\n`);
console.log(totalsTable(runs, packages));
process.exitCode = failures.length > 0 ? 1 : 0;
