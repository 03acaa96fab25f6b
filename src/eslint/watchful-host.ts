// The disk, for a process that runs for hours: it can tell whether anything that was read has changed.
import { statSync } from 'node:fs';
import { DiskHost } from '../cli/files/disk-host.js';
import type { Entry } from '../project/host.js';

function stampOf(path: string): string {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return `${stats?.mtimeMs} ${stats?.size}`;
  } catch {
    return '';
  }
}

export class WatchfulHost extends DiskHost {
  private readonly stamps = new Map<string, string>();

  override entries(folder: string): Entry[] | undefined {
    this.stamps.set(folder, stampOf(folder));
    // The aliases in these are read by the resolver.
    const entries = super.entries(folder);
    for (const { name } of entries ?? [])
      if (/^[jt]sconfig.*\.json$/.test(name)) this.stamps.set(`${folder}/${name}`, stampOf(`${folder}/${name}`));
    return entries;
  }

  override text(file: string): string | undefined {
    this.stamps.set(file, stampOf(file));
    return super.text(file);
  }

  /** The text of the file that is being linted comes from the editor, so a change of that one alone does not count. */
  isStaleFor(linted: string): boolean {
    return [...this.stamps].some(([path, stamp]) => path !== linted && stampOf(path) !== stamp);
  }
}
