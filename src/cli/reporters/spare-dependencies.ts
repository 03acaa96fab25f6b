// The promise libraries that a project no longer loads once a run is applied.
import path from 'node:path';
import { packageOf } from '../../analysis/libraries/known.js';
import { takeInventory } from '../../project/inventory.js';
import { specifiersIn } from '../../project/loads.js';
import { Packages, rangeOf } from '../../project/packages.js';
import { DiskHost } from '../../driver/files/disk-host.js';
import { absolutePath, relativePath, workingFolder } from '../../driver/files/paths.js';

/** `outputs` has the new text of each changed file. */
export function spareDependencies(retired: readonly string[], outputs: ReadonlyMap<string, string>): string[] {
  const host = new DiskHost(workingFolder());
  const packages = new Packages(host);
  const files = [...outputs.keys()].map((file) => absolutePath(file));
  const listed = retired.filter((name) =>
    files.some((file) => rangeOf(name, packages.around(path.dirname(file)), packages.rootOf(file))),
  );
  const inventories = (listed.length > 0 ? [...new Set(files.map((file) => packages.rootOf(file)))] : []).map((root) =>
    takeInventory(root, host, (file) => outputs.get(relativePath(file)) ?? host.text(file)),
  );
  const loaded = new Set(
    inventories
      .flatMap((inventory) => inventory.files)
      .flatMap(({ text, isIgnored }) => (isIgnored ? [] : [...specifiersIn(text)].map(packageOf))),
  );
  return inventories.some(({ unread }) => unread) ? [] : listed.filter((name) => !loaded.has(name));
}
