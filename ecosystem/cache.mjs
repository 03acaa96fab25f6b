// The cache, outside the checkout: folders that are filled once, and results that are worked out once.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const CACHE = path.resolve(process.env.ECOSYSTEM_CACHE || path.join(os.tmpdir(), 'awaitshift-ecosystem'));

export const digest = (value) => createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 20);

export const slug = (text) => text.replace(/[^\w.]+/g, '-').replace(/^-/, '');

export const remove = (folder) => fs.rmSync(folder, { recursive: true, force: true });

/** The path of `name` in a section of the cache. The section is made if need be. */
export function inCache(section, name) {
  fs.mkdirSync(path.join(CACHE, section), { recursive: true });
  return path.join(CACHE, section, name);
}

/** Makes `folder` with `fill` unless it is there. It appears whole or not at all. */
export async function filled(folder, fill) {
  if (fs.existsSync(folder)) return folder;
  const partial = fs.mkdtempSync(`${folder}.partial-`);
  try {
    await fill(partial);
    if (!fs.existsSync(folder)) fs.renameSync(partial, folder);
  } finally {
    remove(partial);
  }
  return folder;
}

/** What `compute` gave for `key` before, or else gives now. Only what `worthKeeping` accepts is stored. */
export async function remembered(key, compute, { cache, worthKeeping = () => true }) {
  const file = inCache('results', `${digest(key)}.json`);
  if (cache && fs.existsSync(file)) return JSON.parse(fs.readFileSync(file, 'utf8'));
  const value = await compute();
  if (worthKeeping(value)) {
    // Another run may read the file meanwhile, so it appears whole.
    const draft = `${file}.${process.pid}`;
    fs.writeFileSync(draft, JSON.stringify(value));
    fs.renameSync(draft, file);
  } else remove(file);
  return value;
}
