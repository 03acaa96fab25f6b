// Reads package.json files, and finds the root of the project around a file.
import path from 'node:path';
import type { Host } from './host.js';
import { asRecord, isRecord, type Json, stringsOf } from './json.js';

export interface Package {
  readonly folder: string;
  /** Nothing if the file cannot be read. */
  readonly manifest: Json | undefined;
  /** The nearest package above. */
  readonly parent: Package | undefined;
}

export const isInside = (file: string, folder: string): boolean =>
  file === folder || file.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep);

const WORKSPACE_FILES = ['pnpm-workspace.yaml', 'lerna.json', 'nx.json', 'rush.json'];
const DEPENDENCY_LISTS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'];

export class Packages {
  private readonly nearest = new Map<string, Package | undefined>();
  private readonly stores = new Map<string, readonly string[]>();
  private readonly roots = new Map<string, string>();
  private readonly versions = new Map<string, string | undefined>();

  /** `caution` is told of each package.json that cannot be read. */
  constructor(
    private readonly host: Host,
    private readonly caution: (file: string, trouble: string) => void = () => {},
  ) {}

  /** The package that `folder` is in. */
  around(folder: string): Package | undefined {
    if (!this.nearest.has(folder)) {
      const above = path.dirname(folder);
      const parent = above === folder || path.basename(folder) === 'node_modules' ? undefined : this.around(above);
      const file = path.join(folder, 'package.json');
      const own = this.host.exists(file) ? { folder, manifest: this.read(file), parent } : undefined;
      if (own && !own.manifest) this.caution(file, 'cannot be read as JSON, so what it says is unknown');
      this.nearest.set(folder, own ?? parent);
    }
    return this.nearest.get(folder);
  }

  /** The package around `file`, widened to its workspace; or else its repository; or else the working folder. */
  rootOf(file: string): string {
    const folder = path.dirname(file);
    const root = this.roots.get(folder) ?? this.findRoot(folder);
    this.roots.set(folder, root);
    return root;
  }

  /** A package whose package.json cannot be read may be published too. */
  isPublished({ folder, manifest }: Package): boolean {
    if (!manifest) return true;
    const hasEntry = ['main', 'exports', 'module'].some((key) => key in manifest);
    return manifest.private !== true && (hasEntry || this.host.exists(path.join(folder, 'index.js')));
  }

  /** The version of `dependency` that code in `folder` gets: the installed one, or else the range that a package within `root` names. */
  versionOf(dependency: string, folder: string, root: string): string | undefined {
    return this.installed(dependency, folder) ?? rangeOf(dependency, this.around(folder), root);
  }

  isInstalled(dependency: string, folder: string): boolean {
    return this.storesAbove(folder).some((store) => this.host.exists(path.join(store, dependency)));
  }

  /** The node_modules folders that code in `folder` can load from. */
  private storesAbove(folder: string): readonly string[] {
    const [store, above] = [path.join(folder, 'node_modules'), path.dirname(folder)];
    const stores = this.stores.get(folder) ?? [
      ...(this.host.exists(store) ? [store] : []),
      ...(above === folder ? [] : this.storesAbove(above)),
    ];
    this.stores.set(folder, stores);
    return stores;
  }

  private installed(dependency: string, folder: string): string | undefined {
    const file = path.join(folder, 'node_modules', dependency, 'package.json');
    if (!this.versions.has(file)) {
      const above = path.dirname(folder);
      const [own] = this.host.exists(file) ? stringsOf(this.read(file)?.version) : [];
      this.versions.set(file, own ?? (above === folder ? undefined : this.installed(dependency, above)));
    }
    return this.versions.get(file);
  }

  private findRoot(start: string): string {
    let own = this.around(start);
    // A package.json that only sets `type` marks a part of a package.
    while (
      own?.parent &&
      own.manifest &&
      Object.keys(own.manifest).every((key) => key === 'type' || key === 'sideEffects')
    )
      own = own.parent;
    const folders = [own?.folder ?? start];
    for (const folder of folders)
      if (path.dirname(folder) !== folder && path.basename(folder) !== 'node_modules')
        folders.push(path.dirname(folder));
    const repository = folders.find((folder) => this.host.exists(path.join(folder, '.git')));
    const workspace = folders.findLast((folder) => this.mayBeWorkspace(folder, start, repository));
    return workspace ?? own?.folder ?? repository ?? (isInside(start, this.host.cwd) ? this.host.cwd : start);
  }

  /** Reading too much is safe, so a workspace takes in all that is below it, whatever its patterns say. */
  private mayBeWorkspace(folder: string, member: string, repository: string | undefined): boolean {
    if (WORKSPACE_FILES.some((name) => this.host.exists(path.join(folder, name)))) return true;
    const own = this.around(folder);
    if (own?.folder !== folder) return false;
    const { manifest } = own;
    if (!manifest) return repository === undefined || isInside(folder, repository);
    const links = DEPENDENCY_LISTS.flatMap((list) => stringsOf(manifest[list])).flatMap(
      (range) => /^(?:file|link):(.+)/.exec(range)?.[1] ?? [],
    );
    return 'workspaces' in manifest || links.some((link) => isInside(member, path.resolve(folder, link)));
  }

  private read(file: string): Json | undefined {
    try {
      const json: unknown = JSON.parse((this.host.text(file) ?? '').replace(/^\ufeff/, ''));
      return isRecord(json) && !Array.isArray(json) ? json : undefined;
    } catch {
      return undefined;
    }
  }
}

/** The range under which `own`, or a package above it within `root`, names `dependency`. */
export function rangeOf(dependency: string, own: Package | undefined, root: string): string | undefined {
  if (!own || !isInside(own.folder, root)) return undefined;
  for (const list of DEPENDENCY_LISTS) {
    const range = asRecord(own.manifest?.[list])[dependency];
    if (typeof range === 'string') return range;
  }
  return rangeOf(dependency, own.parent, root);
}
