// npm run bench [-- section…]. RUNS sets the number of timed runs. docs/performance.md explains the method.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { TRANSFORM_NAMES } from '../dist/transforms/catalogue.js';
import { cached, corpus, peerTransform, secondSet, typedPackage } from './corpus.mjs';
import { measure } from './measure.mjs';
import { workspace } from './workspace.mjs';

const RUNS = Number(process.env.RUNS ?? 3);
const WORKERS = String(Math.min(os.availableParallelism(), 4));
const here = (name) => path.join(import.meta.dirname, name);
const JSCODESHIFT = createRequire(import.meta.url).resolve('jscodeshift/bin/jscodeshift.js');

const awaitshift = (transform, cwd, ...more) => ({
  cwd,
  args: [here('../bin/awaitshift.js'), transform, '.', '--dry-run', ...more],
});
const jscodeshift = (transform, cwd) => ({
  cwd,
  args: [
    JSCODESHIFT,
    '.',
    '-t',
    transform,
    '--dry',
    '--silent',
    '--no-babel',
    '--cpus',
    WORKERS,
    '--parser',
    'tsx',
    '--extensions',
    'js,jsx,ts,tsx',
  ],
});

const site = (index) =>
  `export function load${index}() {\n  return get(${index}).then(item => {\n    show(item);\n  });\n}\n`;
const sites = (count) =>
  cached(`sites-${count}`, (folder) =>
    fs.writeFileSync(path.join(folder, 'a.js'), Array.from({ length: count }, (_, index) => site(index)).join('')),
  );

const idleFiles = () =>
  cached('idle', (folder) => {
    for (let index = 0; index < 10_000; index++) {
      fs.mkdirSync(path.join(folder, String(index % 100)), { recursive: true });
      fs.writeFileSync(
        path.join(folder, String(index % 100), `${index}.js`),
        `export const value${index} = (a, b) => a + b;\n`.repeat(50),
      );
    }
  });

/** A file in the middle of the largest package, with several sites. */
const ONE_FILE = '4/matrix-react-sdk-3-0-0/components/views/settings/DevicesPanel.js';

function copyTenTimes(source, folder) {
  for (let copy = 0; copy < 10; copy++) fs.cpSync(source, path.join(folder, String(copy)), { recursive: true });
}

/** A git repository in which `ONE_FILE` is new. */
const tenfold = () =>
  cached('tenfold-repository', (folder) => {
    copyTenTimes(corpus(), folder);
    const git = (...args) =>
      execFileSync('git', ['-c', 'user.name=bench', '-c', 'user.email=', ...args], { cwd: folder });
    git('init', '--quiet');
    git('add', '.', `:!${ONE_FILE}`);
    git('commit', '--quiet', '--message', 'Add ten copies');
  });

/** Each gives the commands to compare; ratios are to the first. */
const SECTIONS = {
  corpus: () => ({
    'jscodeshift, only parsing': jscodeshift(here('parse-only.cjs'), corpus()),
    'jscodeshift with asyncify': jscodeshift(peerTransform(), corpus()),
    'Babel, only parsing, one thread': { args: [here('read-all.cjs'), corpus(), '--parse'] },
    ...Object.fromEntries(TRANSFORM_NAMES.map((name) => [name, awaitshift(name, corpus())])),
  }),
  peer: () => ({
    'jscodeshift with asyncify': jscodeshift(peerTransform(), corpus()),
    'then-to-await': awaitshift('then-to-await', corpus()),
  }),
  types: () => ({
    'tsc --noEmit': {
      cwd: typedPackage(),
      mayFail: true,
      args: [createRequire(import.meta.url).resolve('typescript/bin/tsc'), '--noEmit'],
    },
    ...Object.fromEntries(TRANSFORM_NAMES.map((name) => [name, awaitshift(name, typedPackage())])),
  }),
  workspace: () => ({
    '4 projects with chained references': awaitshift('then-to-await', workspace(4)),
    '40 projects with chained references': awaitshift('then-to-await', workspace(40)),
  }),
  idle: () => ({
    'list and read 10,000 files': { args: [here('read-all.cjs'), idleFiles()] },
    'then-to-await, nothing to convert': awaitshift('then-to-await', idleFiles()),
  }),
  startup: () => ({
    'node -e 0': { args: ['-e', '0'] },
    'then-to-await, one small file': awaitshift('then-to-await', sites(1)),
  }),
  sites: () => ({
    '500 sites in one file': awaitshift('then-to-await', sites(500)),
    '5,000 sites in one file': awaitshift('then-to-await', sites(5000)),
  }),
  files: () => ({
    'the corpus': awaitshift('then-to-await', corpus(), '--jobs', WORKERS),
    'ten copies of it': awaitshift('then-to-await', tenfold(), '--jobs', WORKERS),
    'one file of the ten copies': {
      cwd: tenfold(),
      args: [here('../bin/awaitshift.js'), 'then-to-await', ONE_FILE, '--dry-run'],
    },
    '--since with that file new': awaitshift('then-to-await', tenfold(), '--since', 'HEAD'),
  }),
  others: () => ({
    'the second set': awaitshift('then-to-await', secondSet(), '--jobs', WORKERS),
    'ten copies of it': awaitshift(
      'then-to-await',
      cached('tenfold-second-set', (folder) => copyTenTimes(secondSet(), folder)),
      '--jobs',
      WORKERS,
    ),
  }),
  eslint: () => ({
    "the command's start-up": awaitshift('then-to-await', sites(1)),
    'a second lint of one file of the ten copies': {
      cwd: tenfold(),
      args: [here('lint-twice.cjs'), ONE_FILE],
      timesItself: true,
    },
  }),
};

console.log(
  `Node ${process.version}, ${os.availableParallelism()} cores (${os.cpus()[0].model}), ${WORKERS} workers, median of ${RUNS} runs`,
);
for (const section of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS)) {
  const results = measure(SECTIONS[section](), ['idle', 'startup'].includes(section) ? RUNS * 5 : RUNS);
  const [first] = Object.values(results);
  console.log(`\n| ${section} | Seconds | Ratio | Peak MB |\n| --- | --- | --- | --- |`);
  for (const [name, { seconds, megabytes }] of Object.entries(results)) {
    console.log(
      `| ${name} | ${seconds.toFixed(seconds < 1 ? 3 : 2)} | ${(seconds / first.seconds).toFixed(2)} | ${megabytes.toFixed(0)} |`,
    );
  }
  const peer = results['jscodeshift with asyncify'];
  if (peer)
    console.log(
      `\nthen-to-await is ${(peer.seconds / results['then-to-await'].seconds).toFixed(1)} times as fast as asyncify.`,
    );
}
