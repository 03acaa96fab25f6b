// The disk, as the project reader sees it.
import type * as Resolve from 'enhanced-resolve';
import fs, { existsSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { resourceLimits } from 'node:worker_threads';
import type { Entry, Host } from '../../project/host.js';
import { repositoryOf } from '../git/git.js';
import { gitIgnoreTest, type IgnoreTest } from '../git/ignored.js';
import { readBytes } from './disk.js';
import { decode } from './encoding.js';

const load = createRequire(__filename);

/** A file that is too large to parse is still searched for words, up to this size. */
const MAX_SEARCHED_MEGABYTES = 100;

const SCRIPTS = ['.js', '.jsx', '.mjs', '.cjs'];
const TYPED = ['.ts', '.tsx', '.mts', '.cts'];

export class DiskHost implements Host {
  readonly memory = heapLimit();
  private readonly resolvers = new Map<boolean, Resolve.ResolveFunction>();

  /** The texts of `overlay` take the place of those on disk. */
  constructor(
    readonly cwd: string,
    private readonly overlay?: ReadonlyMap<string, string>,
  ) {}

  entries(folder: string): Entry[] | undefined {
    try {
      return readdirSync(folder, { withFileTypes: true })
        .filter((entry) => entry.isDirectory() || entry.isFile())
        .map((entry) => ({ name: entry.name, isFolder: entry.isDirectory() }));
    } catch {
      return undefined;
    }
  }

  exists(file: string): boolean {
    return existsSync(file);
  }

  text(file: string): string | undefined {
    try {
      return this.overlay?.get(file) ?? decode(readBytes(file, MAX_SEARCHED_MEGABYTES)).text;
    } catch {
      return undefined;
    }
  }

  resolve(specifier: string, from: string): string | undefined {
    try {
      return this.resolverFor(!SCRIPTS.includes(path.extname(from)))(path.dirname(from), specifier) || undefined;
    } catch {
      return undefined;
    }
  }

  ignoredIn(root: string): IgnoreTest {
    return repositoryOf(root) === undefined ? () => false : gitIgnoreTest(root, () => {});
  }

  /** TypeScript takes `./a.js` for `./a.ts` first. */
  private resolverFor(isTyped: boolean): Resolve.ResolveFunction {
    const { CachedInputFileSystem, create }: typeof Resolve = load('enhanced-resolve');
    const order = (plain: string[], typed: string[]): string[] =>
      isTyped ? [...typed, ...plain] : [...plain, ...typed];
    const resolver =
      this.resolvers.get(isTyped) ??
      create.sync({
        // The library's own view of the disk is shared by the process, and would outlive a run.
        fileSystem: new CachedInputFileSystem(fs, Infinity),
        extensions: [...order(SCRIPTS, TYPED), '.vue', '.svelte'],
        extensionAlias: {
          '.js': order(['.js', '.jsx'], ['.ts', '.tsx']),
          '.jsx': order(['.jsx'], ['.tsx']),
          '.mjs': order(['.mjs'], ['.mts']),
          '.cjs': order(['.cjs'], ['.cts']),
        },
        conditionNames: ['source', 'node', 'import', 'require'],
      });
    this.resolvers.set(isTyped, resolver);
    return resolver;
  }
}

/** A worker is told its limit, but `--max-old-space-size` overrules that. node:v8 is slow to load, so it is asked only then. */
function heapLimit(): number {
  const isSet = /max[-_]old[-_]space/.test(`${process.env.NODE_OPTIONS} ${process.execArgv.join()}`);
  const megabytes = isSet ? undefined : resourceLimits.maxOldGenerationSizeMb;
  return megabytes ? megabytes * 2 ** 20 : process.getBuiltinModule('node:v8').getHeapStatistics().heap_size_limit;
}
