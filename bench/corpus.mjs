// Fetches the packages that the benchmark runs on, and the peer that it compares with, into a cache outside the project.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const PACKAGES = {
  'lighthouse@2.9.4': 'lighthouse-core',
  '@node-red/runtime@1.2.9': 'lib',
  'matrix-react-sdk@3.0.0': 'src',
  '@jupyterlab/services@7.0.0': 'src',
  'sequelize@5.22.5': 'lib',
};
/** Packages of another kind, with their tests. */
const OTHERS = { 'serverless@1.40.0': 'lib', 'cordova-lib@7.1.0': 'src', 'bower@1.3.12': 'lib' };
const PEER = '@codemodsquad/asyncify@2.0.5';
const CACHE = path.join(os.tmpdir(), 'awaitshift-bench');

/** The folder `name` in the cache, made by `fill` unless it is there. */
export function cached(name, fill) {
  const folder = path.join(CACHE, name);
  if (!fs.existsSync(folder)) {
    const partial = `${folder}.partial`;
    fs.rmSync(partial, { recursive: true, force: true });
    fs.mkdirSync(partial, { recursive: true });
    fill(partial);
    fs.renameSync(partial, folder);
  }
  return folder;
}

const run = (command, args, cwd) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] }).trim();

export const corpus = () => sourcesOf('corpus', PACKAGES);
export const secondSet = () => sourcesOf('second-set', OTHERS);

/** The source files of `packages`, side by side. */
const sourcesOf = (label, packages) =>
  cached(label, (folder) => {
    for (const [spec, sources] of Object.entries(packages)) {
      const name = spec.replace(/\W+/g, '-');
      const unpacked = cached(name, (into) => run('tar', ['xzf', run('npm', ['pack', spec, '--silent'], into)], into));
      const isSource = (file) => fs.statSync(file).isDirectory() || /(?<!\.d|\.min)\.[jt]sx?$/.test(file);
      fs.cpSync(path.join(unpacked, 'package', sources), path.join(folder, name), {
        recursive: true,
        filter: isSource,
      });
    }
  });

/** The path of the peer's jscodeshift transform. */
export function peerTransform() {
  const folder = cached('peer', (into) => {
    fs.writeFileSync(path.join(into, 'package.json'), '{}');
    run('npm', ['install', '--silent', '--ignore-scripts', '--legacy-peer-deps', PEER], into);
  });
  return path.join(folder, 'node_modules/@codemodsquad/asyncify/index.js');
}

/** The TypeScript source of RxDB, with its dependencies and a strict tsconfig.json. */
export const typedPackage = () =>
  cached('typed', (folder) => {
    const unpacked = path.join(
      cached('rxdb', (into) => run('tar', ['xzf', run('npm', ['pack', 'rxdb@15.39.0', '--silent'], into)], into)),
      'package',
    );
    fs.cpSync(path.join(unpacked, 'src'), path.join(folder, 'src'), { recursive: true });
    const { dependencies } = JSON.parse(fs.readFileSync(path.join(unpacked, 'package.json'), 'utf8'));
    fs.writeFileSync(path.join(folder, 'package.json'), JSON.stringify({ dependencies }));
    const compilerOptions = {
      strict: true,
      noEmit: true,
      target: 'es2022',
      module: 'preserve',
      skipLibCheck: true,
      allowImportingTsExtensions: true,
    };
    fs.writeFileSync(path.join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, include: ['src'] }));
    run(
      'npm',
      ['install', '--silent', '--ignore-scripts', '--legacy-peer-deps', 'rxjs@7.8.1', '@types/node@20.19.0'],
      folder,
    );
  });
