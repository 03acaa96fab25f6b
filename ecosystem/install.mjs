// Installs a package of the list into the cache, and makes copies of it to work in.
import fs from 'node:fs';
import path from 'node:path';
import { digest, filled, inCache, remove, slug } from './cache.mjs';
import { succeed } from './processes.mjs';

/** Version ranges resolve as they did on this day, so that everyone gets the same dependencies. */
const BEFORE = '2025-08-01';
const NPM_FLAGS = ['--ignore-scripts', '--legacy-peer-deps', '--no-package-lock', '--no-audit', '--no-fund'];

export const installName = (entry) => `${slug(entry.package)}-${digest([entry.install, BEFORE])}`;
const folderOf = (entry) => inCache('packages', installName(entry));

export const install = (entry) =>
  filled(folderOf(entry), async (folder) => {
    const tarball = await succeed(['npm', 'pack', entry.package, '--ignore-scripts', '--loglevel=error'], folder);
    await succeed(['tar', 'xzf', tarball, '--strip-components=1'], folder);
    remove(path.join(folder, tarball));

    // npm sees only what the package needs to run. awaitshift sees the manifest as it was published.
    const manifest = path.join(folder, 'package.json');
    const published = fs.readFileSync(manifest, 'utf8');
    fs.writeFileSync(manifest, JSON.stringify({ dependencies: JSON.parse(published).dependencies }));
    await succeed(['npm', 'install', ...NPM_FLAGS, `--before=${BEFORE}`, ...(entry.install ?? [])], folder);
    fs.writeFileSync(manifest, published);
  });

/** Copies the installed package to `copy`, with its support files and a link to its dependencies. */
export function makeCopy(entry, copy) {
  const folder = folderOf(entry);
  const modules = path.join(folder, 'node_modules');
  fs.cpSync(folder, copy, { recursive: true, verbatimSymlinks: true, filter: (file) => file !== modules });
  if (fs.existsSync(modules)) fs.symlinkSync(modules, path.join(copy, 'node_modules'));
  for (const [name, content] of Object.entries(entry.files ?? {})) {
    const file = path.join(copy, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, `${Array.isArray(content) ? content.join('\n') : JSON.stringify(content, null, 2)}\n`);
  }
  return copy;
}

/** The text of a file as it was published. A file that a rewrite adds was empty. */
export function originalText(entry, name) {
  const file = path.join(folderOf(entry), name);
  return fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '';
}
