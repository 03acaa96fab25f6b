// Reads package.json files, and finds the root of the project around a file.
import path from 'node:path';
import type { Host } from './host.js';

export type Json = Partial<Record<string, unknown>>;

export const asRecord = (value: unknown): Json => (typeof value === 'object' && value !== null ? Object(value) : {});

/** Every string in `value`, at any depth. */
export const stringsOf = (value: unknown): string[] =>
  typeof value === 'string' ? [value] : Object.values(asRecord(value)).flatMap(stringsOf);

export interface Package {
  readonly folder: string;
  /** Nothing if the file is not valid JSON. */
  readonly manifest: Json | undefined;
  /** The nearest package above. */
  readonly parent: Package | undefined;
}

export const isInside = (file: string, folder: string): boolean =>
  file === folder || file.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep);

export class Packages {
  private readonly nearest = new Map<string, Package | undefined>();

  constructor(private readonly host: Host) {}

  /** The package that `folder` is in. */
  around(folder: string): Package | undefined {
    if (!this.nearest.has(folder)) {
      const above = path.dirname(folder);
      const parent = above === folder || path.basename(folder) === 'node_modules' ? undefined : this.around(above);
      const file = path.join(folder, 'package.json');
      this.nearest.set(folder, this.host.exists(file) ? { folder, manifest: this.read(file), parent } : parent);
    }
    return this.nearest.get(folder);
  }

  /** The package around `file`, widened to its workspace; or else its repository; or else the working folder. */
  rootOf(file: string): string {
    let own = this.around(path.dirname(file));
    // A package.json that only sets `type` marks a part of a package.
    while (
      own?.parent &&
      own.manifest &&
      Object.keys(own.manifest).every((key) => key === 'type' || key === 'sideEffects')
    )
      own = own.parent;
    const folders = [path.dirname(file)];
    for (const folder of folders)
      if (path.dirname(folder) !== folder && path.basename(folder) !== 'node_modules')
        folders.push(path.dirname(folder));
    if (own) {
      const { folder: member } = own;
      return folders.findLast((folder) => isInside(member, folder) && this.lists(folder, member)) ?? member;
    }
    const repository = folders.find((folder) => this.host.exists(path.join(folder, '.git')));
    return repository ?? (isInside(file, this.host.cwd) ? this.host.cwd : path.dirname(file));
  }

  /** Whether `folder` is the root of a workspace whose patterns may take in `member`. */
  private lists(folder: string, member: string): boolean {
    const own = this.around(folder);
    const yaml = path.join(folder, 'pnpm-workspace.yaml');
    const patterns = [
      ...stringsOf(own?.folder === folder ? own.manifest?.workspaces : []),
      ...DEPENDENCY_LISTS.flatMap((list) => stringsOf(own?.folder === folder && own.manifest?.[list])).flatMap(
        (range) => /^(?:file|link):(.+)/.exec(range)?.[1] ?? [],
      ),
      ...Array.from(
        ((this.host.exists(yaml) && this.host.text(yaml)) || '').matchAll(/[-[,][ \t]*['"]?([\w@*./-]+)/g),
        ([, pattern = '']) => pattern,
      ),
    ];
    // Reading too much is safe, so only the part before the first wildcard is compared.
    return patterns.some((pattern) => member.startsWith(path.join(folder, pattern.split(/[*{?[]/)[0] ?? '')));
  }

  private read(file: string): Json | undefined {
    try {
      return asRecord(JSON.parse((this.host.text(file) ?? '').replace(/^\ufeff/, '')));
    } catch {
      return undefined;
    }
  }
}

/** A package whose package.json cannot be read may be published too. */
export const isPublished = ({ manifest }: Package): boolean =>
  !manifest || (manifest.private !== true && ['main', 'exports', 'module'].some((key) => key in manifest));

const DEPENDENCY_LISTS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'];

/** The range under which `own`, or a package above it within `root`, names `dependency`. */
export function rangeOf(dependency: string, own: Package | undefined, root: string): string | undefined {
  if (!own || !isInside(own.folder, root)) return undefined;
  for (const list of DEPENDENCY_LISTS) {
    const range = asRecord(own.manifest?.[list])[dependency];
    if (typeof range === 'string') return range;
  }
  return rangeOf(dependency, own.parent, root);
}
