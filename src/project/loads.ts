// Which files load which, from a scan of their text.
import path from 'node:path';
import { type Library, libraryNamed } from '../analysis/libraries/known.js';
import type { ComputedLoad } from '../analysis/project-context.js';
import { lineStart } from '../syntax/text.js';
import type { Listed } from './inventory.js';
import { isInside } from './packages.js';

export interface Load {
  readonly from: Listed;
  readonly specifier: string;
  /** Otherwise a bundler or another platform may take it to the file. */
  readonly isSure: boolean;
}

/** `from '…'`, `import '…'`, `require('…')`, and any other call that starts with a relative path, as `jest.mock` does. */
const NAMED =
  /(?:\b(?:from|import|(?:require|import)\s{0,20}\((?:\s{0,80}\/\*[^*]{0,200}\*\/)?)\s{0,80}|\(\s{0,80}(?=['"]\.\.?['"/]))['"]([^'"\n]{1,300})['"]/g;
const COMPUTED =
  /\b(?:require|import)(?:\.context|\.meta\.glob|All|Dir)?\((?!\s{0,80}(?:\/\*|\)|['"][^'"\n]{1,300}['"]\s{0,80}\)))([^\n]{1,200})/g;

export const specifiersIn = (text: string): Set<string> =>
  new Set(Array.from(text.matchAll(NAMED), ([, specifier = '']) => specifier));

/** The scan also finds prose, such as `// read from 'the cache'`, which must not count as a load of any file at all. */
const isLoadedInCode = (specifier: string, text: string): boolean =>
  !/\s|\$\{/.test(specifier) &&
  Array.from(text.matchAll(NAMED)).some(
    ({ 1: found, index }) => found === specifier && !/^\s*(\/\/|\*)/.test(text.slice(lineStart(text, index), index)),
  );

export const isAsset = (specifier: string): boolean =>
  /\.(json|s?css|less|svg|png|jpe?g|gif|html?|node|md|txt|wasm)$/.test(specifier);

export const isRelative = (specifier: string): boolean => /^\.\.?(\/|$)/.test(specifier);

const stemOf = (file: string): string =>
  path.join(
    path.dirname(file),
    path
      .basename(file)
      .replace(/[.?].*/, '')
      .replace(/^index$/, ''),
  );

/** Files that imports tie together, in either direction. A project may hold several programs that share nothing. */
export interface ImportComponent {
  readonly files: string[];
  readonly libraries: Set<Library>;
}

export class Loads {
  private readonly byTarget = new Map<string, Load[]>();
  /** The loads that may lead elsewhere than they resolve to, by the path without extensions: `./store` may be store.ios.js. */
  private readonly byStem = new Map<string, Load[]>();
  /** The loads that may lead to any file: an alias that does not resolve, or an entry of `imports`, which has conditions. */
  private readonly wildcards: Load[] = [];
  private readonly components = new Map<string, ImportComponent>();
  /** For each load by a computed name, the folder that it likely picks from. */
  private readonly computed = new Set<string | undefined>();

  /** `isPackage` says which names lead out of the project. */
  constructor(
    files: readonly Listed[],
    resolve: (specifier: string, from: string) => string | undefined,
    isPackage: (specifier: string, from: string) => boolean,
  ) {
    const add = (map: Map<string, Load[]>, key: string, load: Load): unknown =>
      map.get(key)?.push(load) ?? map.set(key, [load]);
    for (const from of files) {
      for (const specifier of specifiersIn(from.text)) {
        const [target, library] = [resolve(specifier, from.file), libraryNamed(specifier)];
        if (target !== undefined) {
          add(this.byTarget, target, { from, specifier, isSure: true });
          this.join(from.file, target);
        } else if (library) this.componentOf(from.file).libraries.add(library);
        const unsure = { from, specifier, isSure: false };
        if (isAsset(specifier)) continue;
        if (isRelative(specifier)) add(this.byStem, stemOf(path.resolve(path.dirname(from.file), specifier)), unsure);
        else if (
          specifier.startsWith('#') ||
          (target === undefined && !isPackage(specifier, from.file) && isLoadedInCode(specifier, from.text))
        )
          this.wildcards.push(unsure);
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
    const sure = this.byTarget.get(file) ?? [];
    const variants = (this.byStem.get(stemOf(file)) ?? []).filter(
      ({ specifier }) => !/\.\w+$/.test(specifier) || specifier.includes('?'),
    );
    const isSure = new Set(sure.map(({ from, specifier }) => `${specifier} ${from.file}`));
    return [
      ...sure,
      ...[...variants, ...this.wildcards].filter(
        ({ from, specifier }) => from.file !== file && !isSure.has(`${specifier} ${from.file}`),
      ),
    ];
  }

  get hasWildcards(): boolean {
    return this.wildcards.length > 0;
  }

  componentOf(file: string): ImportComponent {
    let component = this.components.get(file);
    if (!component) this.components.set(file, (component = { files: [file], libraries: new Set() }));
    return component;
  }

  private join(a: string, b: string): void {
    const [one, other] = [this.componentOf(a), this.componentOf(b)];
    if (one === other) return;
    const [large, small] = one.files.length < other.files.length ? [other, one] : [one, other];
    for (const library of small.libraries) large.libraries.add(library);
    for (const file of small.files) {
      large.files.push(file);
      this.components.set(file, large);
    }
  }

  computedLoadOf(file: string): ComputedLoad {
    if ([...this.computed].some((folder) => folder !== undefined && isInside(file, folder))) return 'likely';
    return this.computed.has(undefined) ? 'may' : undefined;
  }
}
