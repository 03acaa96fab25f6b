// A temporary folder to run the command in.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';

export const ROOT = path.resolve(import.meta.dirname, '../..');
export const BIN = path.join(ROOT, 'bin/awaitshift.js');

export const chained = (name = 'load') => `function ${name}() {\n  return fetchPage().then(page => page.title);\n}\n`;
export const awaiting = (name = 'load') =>
  `async function ${name}() {\n  const page = await fetchPage();\n  return page.title;\n}\n`;
/** Skipped as `plain-return`, at 3:10. */
export const SKIPPED =
  'function peek(id) {\n  if (!id) return null;\n  return fetchPage().then(page => page.title);\n}\n';

const words = (args) => (Array.isArray(args) ? args : args.split(' '));

export function project(files = {}) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'awaitshift-test-')));
  onTestFinished(() => fs.rmSync(root, { recursive: true, force: true }));
  const at = (name) => path.join(root, name);
  const self = {
    root,
    at,
    write(more) {
      for (const [name, content] of Object.entries(more)) {
        fs.mkdirSync(path.dirname(at(name)), { recursive: true });
        fs.writeFileSync(at(name), content);
      }
      return self;
    },
    read: (name, encoding = 'utf8') => fs.readFileSync(at(name), encoding),
    list: (folder = '.') => fs.readdirSync(at(folder)).sort(),
    /** Those of `names` that have been converted to await. */
    converted: (names) => names.filter((name) => self.read(name).includes('await ')),
    run: (args, { cwd = '.', ...options } = {}) =>
      spawnSync(process.execPath, [BIN, ...words(args)], {
        cwd: at(cwd),
        encoding: 'utf8',
        maxBuffer: 1 << 28,
        ...options,
      }),
    start: (args) => spawn(process.execPath, [BIN, ...words(args)], { cwd: root }),
    git: (args, options) =>
      execFileSync('git', ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', ...words(args)], {
        cwd: root,
        encoding: 'utf8',
        stdio: 'pipe',
        ...options,
      }),
    commit() {
      if (!fs.existsSync(at('.git'))) self.git('init -b main');
      self.git('add -A');
      self.git('commit --allow-empty -m change');
      return self;
    },
  };
  return self.write(files);
}
