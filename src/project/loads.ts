// Which files load which, from a scan of their text.
import path from 'node:path';
import { libraryNamed, type Library } from '../analysis/libraries/known.js';
import type { ComputedLoad } from '../analysis/surroundings.js';
import type { Listed } from './inventory.js';
import { isInside } from './packages.js';

export interface Load {
  readonly from: Listed;
  readonly specifier: string;
  /** Otherwise it does not resolve, and only ends in the file's name. */
  readonly isSure: boolean;
}

/** `from '…'`, `import '…'`, `require('…')`, and any other call that starts with a relative path, as `jest.mock` does. */
const NAMED =
  /(?:\b(?:from|import|(?:require|import)\s{0,20}\((?:\s{0,80}\/\*[^*]{0,200}\*\/)?)\s{0,80}|\(\s{0,80}(?=['"]\.))['"]([^'"\n]{1,300})['"]/g;
const COMPUTED =
  /\b(?:require|import)(?:\.context|\.meta\.glob|All|Dir)?\((?!\s{0,80}(?:\/\*|\)|['"][^'"\n]{1,300}['"]\s{0,80}\)))([^\n]{1,200})/g;

export const specifiersIn = (text: string): Set<string> =>
  new Set(Array.from(text.matchAll(NAMED), ([, specifier = '']) => specifier));

export const isRelative = (specifier: string): boolean => /^\.\.?(\/|$)/.test(specifier);

const stemOf = (file: string): string => path.basename(file).replace(/[.?].*/, '');

/** Files that imports tie together, in either direction. A project may hold several programs that share nothing. */
export interface Island {
  readonly files: string[];
  readonly libraries: Set<Library>;
}

export class Loads {
  private readonly byTarget = new Map<string, Load[]>();
  /** The loads that do not resolve, by the name that they end in. */
  private readonly unresolved = new Map<string, Load[]>();
  private readonly islands = new Map<string, Island>();
  /** For each load by a computed name, the folder that it likely picks from. */
  private readonly computed = new Set<string | undefined>();

  /** `isDependency` says which names lead out of the project. */
  constructor(
    files: readonly Listed[],
    resolve: (specifier: string, from: string) => string | undefined,
    isDependency: (specifier: string, from: string) => boolean,
  ) {
    const add = (map: Map<string, Load[]>, key: string, load: Load): unknown =>
      map.get(key)?.push(load) ?? map.set(key, [load]);
    for (const from of files) {
      for (const specifier of specifiersIn(from.text)) {
        const [target, library] = [resolve(specifier, from.file), libraryNamed(specifier)];
        if (target !== undefined) {
          add(this.byTarget, target, { from, specifier, isSure: true });
          this.join(from.file, target);
        } else if (library) this.islandOf(from.file).libraries.add(library);
        else if (!isDependency(specifier, from.file) && !/\.(json|s?css|less|svg|png)$/.test(specifier))
          add(this.unresolved, stemOf(specifier), { from, specifier, isSure: false });
      }
      for (const [, argument = ''] of from.isIgnored ? [] : from.text.matchAll(COMPUTED)) {
        const start = /['"`](\.\.?\/[\w./-]*)/.exec(argument)?.[1]?.replace(/[^/]{1,200}$/, '');
        this.computed.add(
          start !== undefined || argument.includes('__dirname')
            ? path.resolve(path.dirname(from.file), start ?? '.')
            : undefined,
        );
      }
    }
  }

  of(file: string): Load[] {
    const name = stemOf(file) === 'index' ? stemOf(path.dirname(file)) : stemOf(file);
    return [...(this.byTarget.get(file) ?? []), ...(this.unresolved.get(name) ?? [])];
  }

  islandOf(file: string): Island {
    let island = this.islands.get(file);
    if (!island) this.islands.set(file, (island = { files: [file], libraries: new Set() }));
    return island;
  }

  private join(a: string, b: string): void {
    const [one, other] = [this.islandOf(a), this.islandOf(b)];
    if (one === other) return;
    const [large, small] = one.files.length < other.files.length ? [other, one] : [one, other];
    for (const library of small.libraries) large.libraries.add(library);
    for (const file of small.files) {
      large.files.push(file);
      this.islands.set(file, large);
    }
  }

  computedLoadOf(file: string): ComputedLoad {
    if ([...this.computed].some((folder) => folder !== undefined && isInside(file, folder))) return 'likely';
    return this.computed.has(undefined) ? 'may' : undefined;
  }
}
