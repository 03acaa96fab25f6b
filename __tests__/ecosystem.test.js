// The command that tries the transforms on published packages. Nothing here needs the network.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { compare } from '../ecosystem/compare.mjs';
import { installName } from '../ecosystem/install.mjs';
import { lintErrors } from '../ecosystem/lint.mjs';
import { KINDS, problemsOf } from '../ecosystem/list.mjs';
import list from '../ecosystem/packages.json';
import { execute } from '../ecosystem/processes.mjs';
import { findIsolation } from '../ecosystem/suite.mjs';
import { typeErrors } from '../ecosystem/types.mjs';
import { countSites, newErrors } from '../ecosystem/verdicts.mjs';
import { awaiting, chained, project, ROOT, SKIPPED } from './support/project.js';

const ENTRY = { package: 'fake@1.0.0', kind: 'chains', paths: ['index.js'], test: 'true' };

describe('the list', () => {
  test('is valid, and has packages of every kind', () => {
    expect(problemsOf(list)).toEqual([]);
    expect(list.length).toBeGreaterThanOrEqual(30);
    expect(new Set(list.map(({ kind }) => kind))).toEqual(new Set(KINDS));
  });

  test.each([
    [{ package: 'fake@^1.0.0' }, 'needs an exact version'],
    [{ install: ['mocha'] }, 'mocha needs an exact version'],
    [{ kind: 'other' }, '"kind" must be'],
    [{ paths: [] }, '"paths" is empty'],
    [{ tests: 'true' }, '"tests" is no field'],
    [{ leftOut: { slow: '' }, test: 'mocha -i -g "$LEFT_OUT"' }, 'without a reason'],
    [{ leftOut: { slow: 'It needs a server.' } }, 'go together'],
  ])('refuses %j', (fields, problem) => {
    expect(problemsOf([{ ...ENTRY, ...fields }])).toEqual([expect.stringContaining(problem)]);
  });

  test('refuses a package that comes twice', () => {
    expect(problemsOf([ENTRY, ENTRY])).toEqual(['fake@1.0.0: it is listed twice']);
  });
});

describe('counting', () => {
  test('skips are counted by reason, the most frequent first', () => {
    const sites = ['a', 'b', 'b'].map((reason) => ({ status: 'skipped', reason }));
    const reasons = Object.entries({ b: 2, a: 1 });
    expect(countSites([...sites, { status: 'rewritten' }])).toEqual({ converted: 1, skipped: 3, reasons });
  });

  test.each(['a.js', 'a.ts'])('a lint error in %s that only moved is not new, but a second one is', (name) => {
    const before = lintErrors(name, 'debugger;\n');
    expect(newErrors(before, lintErrors(name, '\n\ndebugger;\n'))).toEqual([]);
    expect(newErrors(before, lintErrors(name, 'debugger;\ndebugger;\nexport {};\n'))).toEqual([
      expect.stringContaining(`${name}: no-debugger`),
    ]);
  });

  test('a type error that only moved is not new', async () => {
    const wrong = 'export const a: string = 1;\n';
    const folder = project({ 'tsconfig.json': '{"compilerOptions":{"lib":["es5"],"types":[]}}', 'a.ts': wrong });
    const before = await typeErrors(folder.root);
    folder.write({ 'a.ts': `missing();\n${wrong}` });
    expect(newErrors(before, await typeErrors(folder.root))).toEqual(["a.ts: TS2304: Cannot find name 'missing'."]);
  });
});

describe('comparing two builds', () => {
  const original = chained('one') + chained('two');
  const site = (line, reason) => {
    const status = reason ? 'skipped' : 'rewritten';
    return { path: 'a.js', transform: 'then-to-await', line, column: 10, status, reason };
  };
  const both = { sites: [site(2), site(5)], texts: { 'a.js': awaiting('one') + awaiting('two') } };
  const differences = (before, after) => compare(before, after, () => original);

  test('equal results have no difference', () => {
    expect(differences(both, both)).toEqual([]);
  });

  test('names a site whose verdict differs', () => {
    const first = { sites: [site(2), site(5, 'sync-throw')], texts: { 'a.js': awaiting('one') + chained('two') } };
    expect(differences(both, first)).toMatchObject([
      { place: 'a.js:5:10 then-to-await', before: 'rewritten', after: 'skipped (sync-throw)' },
    ]);
  });

  test('names a site whose reason differs, and one that is gone', () => {
    const skipped = (...sites) => ({ sites, texts: {} });
    expect(differences(skipped(site(2, 'a'), site(5, 'a')), skipped(site(2, 'b')))).toMatchObject([
      { before: 'skipped (a)', after: 'skipped (b)' },
      { before: 'skipped (a)', after: 'no site' },
    ]);
  });

  test('names the site whose output alone differs', () => {
    const other = { ...both, texts: { 'a.js': awaiting('one') + awaiting('two').replace('.title', '.name') } };
    const lines = ['-  return page.title;', '+  return page.name;'];
    expect(differences(both, other)).toEqual([
      { place: 'a.js:5:10 then-to-await', before: 'rewritten', after: 'rewritten', lines },
    ]);
  });
});

test('a program that outlasts its time is ended, with its children', async () => {
  const { status, output } = await execute(['sh', '-c', 'sleep 600 & wait'], { seconds: 0.1 });
  expect(status).toBe(null);
  expect(output).toContain('Stopped after');
});

describe('the command', () => {
  /** A package that is in the cache already. `timesTested` counts the runs of its suite. */
  function fakePackage(suite, source = chained() + SKIPPED) {
    const folder = project({ tested: '' });
    const entry = { ...ENTRY, test: `printf x >> '${folder.at('tested')}'; ${suite}` };
    const installed = `cache/packages/${installName(entry)}`;
    folder.write({
      'list.json': JSON.stringify([entry]),
      [`${installed}/package.json`]: '{ "name": "fake", "main": "index.js" }',
      [`${installed}/index.js`]: source,
    });
    const command = [path.join(ROOT, 'ecosystem/run.mjs'), '--list', folder.at('list.json')];
    return {
      folder,
      timesTested: () => folder.read('tested').length,
      run: (args = '--transform then-to-await', env) =>
        spawnSync(process.execPath, [...command, ...args.split(' ')], {
          env: { ...process.env, ECOSYSTEM_CACHE: folder.at('cache'), ...env },
          encoding: 'utf8',
        }),
    };
  }

  test('reports a pass, remembers it, and leaves no copy', () => {
    const fake = fakePackage('true');
    const { status, stdout } = fake.run();
    expect(status).toBe(0);
    expect(stdout).toContain('then-to-await: passed, 1 converted, 1 skipped\n    skipped: 1 plain-return');
    expect(stdout).toContain('| `then-to-await` | 1 | 1 | 50% | 1 | 0 | 0 | 0 | 0 |');
    expect(fake.folder.list('cache/work')).toEqual([]);
    expect(fake.run().stdout).toBe(stdout);
    expect(fake.timesTested()).toBe(2);
    fake.run('--transform then-to-await --no-cache');
    expect(fake.timesTested()).toBe(4);
  });

  test('a run that changes nothing is no pass, and is not tested', () => {
    const fake = fakePackage('true');
    const { status, stdout } = fake.run('fake --transform flatten-try');
    expect(status).toBe(0);
    expect(stdout).toContain('flatten-try: no change');
    expect(stdout).toContain('| `flatten-try` | 0 | 0 | - | 0 | 0 | 1 | 0 | 0 |');
    expect(fake.timesTested()).toBe(1);
  });

  test('a broken suite gives status 1, a log and the copy, and is not remembered', () => {
    const fake = fakePackage('! grep await index.js');
    const { status, stdout } = fake.run();
    expect(status).toBe(1);
    expect(stdout).toContain('then-to-await: BROKEN');
    expect(fs.readFileSync(stdout.match(/log: (.*)/)[1], 'utf8')).toContain('await fetchPage()');
    expect(fs.readFileSync(`${stdout.match(/copy: (.*)/)[1]}/index.js`, 'utf8')).toContain(awaiting());
    expect(fake.run().status).toBe(1);
    expect(fake.timesTested()).toBe(3);
  });

  test.each([
    ['FAULT OF THE LIST', 'false', chained()],
    ['REWRITE FAILED', 'true', `${chained()}}`],
  ])('%s gives status 1', (verdict, suite, source) => {
    const { status, stdout } = fakePackage(suite, source).run();
    expect(status).toBe(1);
    expect(stdout).toContain(`${verdict}: fake@1.0.0`);
  });

  test.skipIf(!findIsolation())('tests have only loopback', () => {
    const { status } = fakePackage(`test "$(node -p 'Object.keys(os.networkInterfaces()).join()')" = lo`).run();
    expect(status).toBe(0);
  });

  test('says so once where tests cannot be kept off the network', () => {
    const fake = fakePackage('true');
    fs.chmodSync(fake.folder.write({ 'bin/unshare': '#!/bin/sh\nexit 1\n' }).at('bin/unshare'), 0o755);
    const { status, stderr } = fake.run(undefined, { PATH: `${fake.folder.at('bin')}:${process.env.PATH}` });
    expect(status).toBe(0);
    expect(stderr.match(/can reach the network/g)).toHaveLength(1);
  });

  test.each([
    ['other', '"other" is not in the list: fake'],
    ['--transform then-to-wait', 'no transform "then-to-wait"'],
    ['--against no-such-commit', 'no such commit'],
    ['--jobs 0', 'whole number'],
  ])('%s is a usage error', (args, message) => {
    const { status, stderr } = fakePackage('true').run(args);
    expect(status).toBe(2);
    expect(stderr).toContain(message);
  });
});
