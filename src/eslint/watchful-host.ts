// The disk, for a process that runs for hours: it can tell whether anything that was read has changed.
import { statSync, watch, type FSWatcher } from 'node:fs';
import { join } from 'node:path';
import { DiskHost } from '../driver/files/disk-host.js';
import type { Entry } from '../project/host.js';

function stampOf(path: string): string {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return `${stats?.mtimeMs} ${stats?.size}`;
  } catch {
    return '';
  }
}

/** Looking at more files than this for each lint would be felt, and would make `eslint .` quadratic. Their folders are watched. */
const MAX_SWEPT = 2000;
/** A watcher may miss a change, as on a network drive, so everything is still looked at this often. */
const SWEEP_MILLISECONDS = 10_000;

export class WatchfulHost extends DiskHost {
  private readonly stamps = new Map<string, string>();
  private readonly folders: string[] = [];
  private readonly watchers: FSWatcher[] = [];
  /** What the watchers have reported. */
  private readonly touched = new Set<string>();
  private canWatch = true;
  private sweptAt = performance.now();

  override entries(folder: string): Entry[] | undefined {
    this.folders.push(folder);
    this.stamps.set(folder, stampOf(folder));
    if (this.stamps.size > MAX_SWEPT) this.watchFolders();
    // The aliases in these are read by the resolver.
    const entries = super.entries(folder);
    for (const { name } of entries ?? [])
      if (/^[jt]sconfig.*\.json$/.test(name)) this.stamps.set(join(folder, name), stampOf(join(folder, name)));
    return entries;
  }

  override text(file: string): string | undefined {
    this.stamps.set(file, stampOf(file));
    if (this.stamps.size > MAX_SWEPT) this.watchFolders();
    return super.text(file);
  }

  /**
   * The text of the `linted` file comes from the editor, so a change of that one alone does not count.
   * `inUse` has the files that earlier answers rest on. They do not wait for a watcher.
   */
  isStaleFor(linted: string, inUse: readonly string[]): boolean {
    const sweeps =
      this.stamps.size <= MAX_SWEPT || !this.canWatch || performance.now() - this.sweptAt > SWEEP_MILLISECONDS;
    const suspects = sweeps ? [...this.stamps.keys()] : [...this.touched, ...inUse];
    if (sweeps) this.sweptAt = performance.now();
    return suspects.some((path) => path !== linted && this.stamps.has(path) && stampOf(path) !== this.stamps.get(path));
  }

  close(): void {
    for (const watcher of this.watchers.splice(0)) watcher.close();
  }

  /** Watches the folders that have been read since the last call. */
  private watchFolders(): void {
    const giveUp = (): void => {
      this.canWatch = false;
      this.close();
    };
    try {
      for (const folder of this.canWatch ? this.folders.splice(0) : []) {
        const note = (_: string, name: string | null): unknown =>
          this.touched.add(folder).add(join(folder, name ?? ''));
        this.watchers.push(watch(folder, { persistent: false }, note).on('error', giveUp));
      }
    } catch {
      // The system limits the number of watchers.
      giveUp();
    }
  }
}
