// The builds of awaitshift to run: the one in the checkout, and that of another commit.
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { filled, inCache, remove } from './cache.mjs';
import { succeed } from './processes.mjs';

export const CHECKOUT = path.resolve(import.meta.dirname, '..');

/** The hash of a commit, or '' if there is none by that name. */
export function resolveCommit(name) {
  const args = ['rev-parse', '--verify', '--quiet', '--end-of-options', `${name}^{commit}`];
  return spawnSync('git', args, { cwd: CHECKOUT, encoding: 'utf8' }).stdout?.trim() ?? '';
}

/** The folder in the cache that has a build of the commit. */
export const buildCommit = (hash) =>
  filled(inCache('builds', hash), async (folder) => {
    const archive = path.join(folder, 'source.tar');
    await succeed(['git', 'archive', '--output', archive, hash], CHECKOUT);
    await succeed(['tar', 'xf', archive], folder);
    remove(archive);
    await succeed(['npm', 'ci', '--ignore-scripts', '--no-audit', '--no-fund'], folder);
    await succeed(['npm', 'run', 'build'], folder);
  });
