// What tsconfig.json and jsconfig.json say about imports and JavaScript, read without loading TypeScript.
import { createRequire } from 'node:module';
import path from 'node:path';
import type * as Tsconfig from 'get-tsconfig';
import type * as Jsonc from 'jsonc-parser';
import { isStackOverflow } from '../syntax/overflow.js';
import type { Host } from './host.js';
import { asRecord, isRecord, type Json, stringsOf } from './json.js';

const load = createRequire(__filename);

/** Nx keeps a workspace's aliases in the last. */
const NAMES = ['tsconfig.json', 'jsconfig.json', 'tsconfig.base.json'];

/** With its paths made absolute. */
interface Options {
  readonly baseUrl?: string;
  readonly paths?: { readonly folder: string; readonly patterns: Record<string, string[]> };
  readonly checkJs?: boolean;
  readonly moduleResolution?: string;
  readonly target?: string;
  readonly noEmit?: boolean;
}

interface Config {
  readonly options: Options;
  readonly references: readonly string[];
}

export class Tsconfigs {
  private readonly configs = new Map<string, Config>();
  private readonly matchers = new Map<string, readonly Tsconfig.PathsMatcher[]>();

  /** `caution` is told of each file that cannot be read. An import by one of its aliases then leads nowhere known. */
  constructor(
    private readonly host: Host,
    private readonly caution: (file: string, trouble: string) => void,
  ) {}

  /** The paths that `specifier` may stand for in `folder`, by `paths` and `baseUrl`. */
  aliased(specifier: string, folder: string): string[] {
    return this.matchersIn(folder).flatMap((match) => match(specifier));
  }

  /** Whether `file`, or a configuration that it refers to, has `checkJs`. */
  checksJs(file: string): boolean {
    return this.familyOf(file).some(({ checkJs }) => checkJs);
  }

  /** The specifiers that stand for `file` in `folder`, by `paths` and `baseUrl`. */
  aliasesOf(file: string, folder: string): string[] {
    return this.optionsIn(folder).flatMap(({ baseUrl, paths }) =>
      Object.entries({ ...paths?.patterns, ...(baseUrl !== undefined && { '*': ['*'] }) }).flatMap(
        ([alias, [target]]) => {
          if (!alias.endsWith('*') || !target?.endsWith('*')) return [];
          const start = path.resolve(baseUrl ?? paths?.folder ?? '', target).slice(0, -1);
          return file.startsWith(start) ? alias.slice(0, -1) + file.slice(start.length).replaceAll(path.sep, '/') : [];
        },
      ),
    );
  }

  /** Whether a bundler resolves the imports in `folder`. */
  isBundled(folder: string): boolean {
    return this.optionsIn(folder).some(({ moduleResolution }) => moduleResolution?.toLowerCase() === 'bundler');
  }

  /** Whether the files in `folder` are emitted for a target before ES2017. With none named, that is ES5 before TypeScript 6. */
  compilesAsyncAway(folder: string): boolean {
    const [own] = this.optionsIn(folder);
    return !!own && !own.noEmit && /^es(3|5|6|2015|2016)$/i.test(own.target ?? 'es5');
  }

  private optionsIn(folder: string): Options[] {
    const file = NAMES.map((name) => path.join(folder, name)).find((name) => this.host.exists(name));
    const above = path.dirname(folder);
    return file ? this.familyOf(file) : above === folder ? [] : this.optionsIn(above);
  }

  private matchersIn(folder: string): readonly Tsconfig.PathsMatcher[] {
    let matchers = this.matchers.get(folder);
    if (!matchers) this.matchers.set(folder, (matchers = this.optionsIn(folder).flatMap(matcherFor)));
    return matchers;
  }

  private familyOf(file: string): Options[] {
    const family = new Set([file]);
    for (const member of family) for (const other of this.read(member).references) family.add(other);
    return [...family].map((member) => this.read(member).options);
  }

  private read(file: string): Config {
    const known = this.configs.get(file);
    if (known) return known;
    // A circle of bases ends here.
    this.configs.set(file, { options: {}, references: [] });
    const [folder, json] = [path.dirname(file), this.parse(file)];
    const { baseUrl, paths, checkJs, moduleResolution, target, noEmit } = asRecord(json.compilerOptions);
    const inherited = stringsOf(json.extends).map((name) => this.baseOptions(name, file));
    const patterns = Object.fromEntries(Object.entries(asRecord(paths)).map(([key, list]) => [key, stringsOf(list)]));
    const own: Options = {
      ...(typeof baseUrl === 'string' && { baseUrl: path.resolve(folder, baseUrl) }),
      ...(isRecord(paths) && { paths: { folder, patterns } }),
      ...(typeof checkJs === 'boolean' && { checkJs }),
      ...(typeof moduleResolution === 'string' && { moduleResolution }),
      ...(typeof target === 'string' && { target }),
      ...(typeof noEmit === 'boolean' && { noEmit }),
    };
    const references = Object.values(asRecord(json.references))
      .flatMap((reference) => stringsOf(asRecord(reference).path))
      .map((other) => path.resolve(folder, other, other.endsWith('.json') ? '' : 'tsconfig.json'))
      .filter((other) => this.host.exists(other));
    const config = { options: Object.assign({}, ...inherited, own), references };
    this.configs.set(file, config);
    return config;
  }

  private baseOptions(name: string, from: string): Options {
    const base = [name, `${name}.json`, `${name}/tsconfig.json`]
      .map((candidate) => this.host.resolve(candidate, from))
      .find((file) => file?.endsWith('.json'));
    if (base === undefined) this.caution(from, `its base ${name} cannot be found, so what that sets is unknown`);
    return base === undefined ? {} : this.read(base).options;
  }

  private parse(file: string): Json {
    const { parse }: typeof Jsonc = load('jsonc-parser');
    const [text, errors] = [this.host.text(file), new Array<Jsonc.ParseError>()];
    let json: unknown;
    try {
      json = parse(text?.replace(/^\ufeff/, '') ?? '', errors, { allowTrailingComma: true, allowEmptyContent: true });
    } catch (error) {
      if (!isStackOverflow(error)) throw error;
    }
    const isSound = text !== undefined && errors.length === 0 && (isRecord(json) || !/[[{]/.test(text));
    if (!isSound) this.caution(file, 'cannot be read as JSON, so what it sets is unknown');
    return isSound ? asRecord(json) : {};
  }
}

function matcherFor({ baseUrl, paths }: Options): Tsconfig.PathsMatcher[] {
  if (baseUrl === undefined && !paths) return [];
  const { createPathsMatcher }: typeof Tsconfig = load('get-tsconfig');
  const folder = baseUrl ?? paths?.folder ?? '';
  // TypeScript refuses a pattern with two stars, and so does the library.
  const patterns = Object.entries(paths?.patterns ?? {}).filter((entry) =>
    entry.flat().every((text) => text.split('*').length < 3),
  );
  const compilerOptions = { baseUrl: '.', paths: Object.fromEntries(patterns) };
  return [createPathsMatcher({ path: path.join(folder, 'tsconfig.json'), config: { compilerOptions } }) ?? []].flat();
}
