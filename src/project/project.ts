// One project: its files, and the indexes over them. Each part is worked out when first needed.
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { libraryNamed, packageOf } from '../analysis/libraries/known.js';
import { hasModernSyntax } from '../analysis/platform.js';
import { looksLikePackage, type Usage } from '../analysis/project-context.js';
import { once } from '../syntax/once.js';
import { type ArrowHabit } from '../syntax/style.js';
import type { Host } from './host.js';
import { GENERATED, isSource, type Listed, takeInventory } from './inventory.js';
import { asRecord, stringsOf } from './json.js';
import { type ImportComponent, isAsset, isRelative, Loads, specifiersIn } from './loads.js';
import { isInside, type Packages, rangeOf } from './packages.js';
import { Tsconfigs } from './tsconfigs.js';
import { anywhereIn, hasUsage, WordIndex } from './words.js';

/** The folders that compilers write to, where a workspace's `main` may point. */
const BUILT = /(^|\/)(dist|lib|build|out)(\/(cjs|esm|es|src))?\//;

const PLATFORM = /\.(?:ios|android|native|web|browser|windows|macos)(?=\.\w+$)/;

const ENDINGS = ['', '.js', '.ts', '.tsx', '.jsx', '.mjs', '.cjs', '.mts', '.cts', '.vue', '.svelte'];
const SCRIPT = /\.[cm]?[jt]sx?$/;

/** Two components of this many files that share no import are taken for separate programs. A name in one makes the other's callers unknown, but is not followed. */
const PROGRAM_FILES = 25;
/** A plain search is quicker than the index until this many have been made. */
const FEW_SEARCHES = 8;

export const areApart = (one: ImportComponent | undefined, other: ImportComponent | undefined): boolean =>
  one !== other && one !== undefined && other !== undefined;

function commonFolder(files: readonly string[]): string {
  let folder = path.dirname(files[0] ?? '');
  for (const file of files)
    while (!isInside(file, folder) && path.dirname(folder) !== folder) folder = path.dirname(folder);
  return folder;
}

/** A file that has a word. */
export interface Holder {
  readonly entry: Listed;
  /** It belongs to another program than the file that asked. */
  readonly isApart: boolean;
}

export class Project {
  private readonly texts = new Map<string, string | undefined>();
  private readonly targets = new Map<string, string | undefined>();
  private searches = 0;
  private readonly relevance = new Map<Listed, boolean>();

  readonly inventory = once(() => {
    const inventory = takeInventory(this.root, this.host, (file) => this.textOf(file));
    if (inventory.excess)
      this.caution(
        `the project at ${this.root} ${inventory.excess}. Until then it is read only in part, and sites that need all their callers are skipped`,
      );
    return inventory;
  });

  readonly loads = once(
    () =>
      new Loads(
        this.inventory().files,
        (specifier, from) => this.resolve(specifier, from),
        (specifier, from) => this.isPackage(specifier, from),
      ),
  );

  readonly hasModernSyntax = once(() =>
    this.inventory().files.some(
      ({ file, text, isIgnored }) =>
        !isIgnored && isSource(file) && (/\.(tsx?|m[jt]s)$/.test(file) || hasModernSyntax(text)),
    ),
  );

  readonly arrowHabit = once((): ArrowHabit => {
    const count = (arrow: RegExp): number =>
      this.inventory().files.reduce(
        (sum, { text, isIgnored }) => sum + ((!isIgnored && text.match(arrow)?.length) || 0),
        0,
      );
    const isUsual = (bare: RegExp, enclosed: RegExp): boolean | undefined => {
      const lead = count(enclosed) - count(bare);
      return lead === 0 ? undefined : lead > 0;
    };
    return {
      block: isUsual(/ => \{(?<=\w => \{)/g, / => \{(?<=\(\w+\) => \{)/g),
      concise: isUsual(/ =>(?! \{)(?<=\w =>)/g, / =>(?! \{)(?<=\(\w+\) =>)/g),
    };
  });

  readonly listed = once(() => new Map(this.inventory().files.map((entry) => [entry.file, entry])));

  /** `store.js`, if there is a `store.ios.js`. */
  private readonly varied = once(
    () =>
      new Set(this.inventory().files.flatMap(({ file }) => (PLATFORM.test(file) ? file.replace(PLATFORM, '') : []))),
  );

  /** The large components, those in the deepest folders first. */
  private readonly programs = once(() =>
    [...new Set(this.inventory().files.map(({ file }) => this.loads().componentOf(file)))]
      .filter(({ files }) => files.length >= PROGRAM_FILES)
      .map((component) => ({ component, folder: commonFolder(component.files) }))
      .sort((a, b) => b.folder.length - a.folder.length),
  );
  /** Each file with its program, so that a search through thousands looks nothing up. */
  private readonly placed = once(() =>
    this.inventory().files.map((entry) => ({ entry, text: entry.text, own: this.programOf(entry.file) })),
  );

  private readonly words = once(() => new WordIndex(this.placed()));

  /** The project's own packages, by name. */
  private readonly members = once(
    () =>
      new Map(
        this.inventory()
          .packages.map((folder) => this.packages.around(folder))
          .map((member) => [member?.manifest?.name, member]),
      ),
  );

  constructor(
    readonly root: string,
    private readonly host: Host,
    private readonly packages: Packages,
    private readonly tsconfigs: Tsconfigs,
    private readonly caution: (text: string) => void,
  ) {}

  textOf(file: string): string | undefined {
    if (!this.texts.has(file)) this.texts.set(file, this.host.text(file));
    return this.texts.get(file);
  }

  /** The file of the project that `specifier` names in the file `from`. */
  resolve(specifier: string, from: string): string | undefined {
    const key = `${path.dirname(from)}\0${/ts/.test(path.extname(from))}\0${specifier}`;
    if (!this.targets.has(key)) this.targets.set(key, this.find(specifier, from));
    return this.targets.get(key);
  }

  /** Whether a bundler may take `specifier` to a file for its platform, such as store.ios.js. */
  hasVariants(specifier: string, from: string): boolean {
    return this.varied().has(this.resolve(specifier, from) ?? '');
  }

  /** The source of `target`, a path in the package at `folder` that may be a compiler's output. */
  sourceOf(target: string, folder: string): string | undefined {
    const from = path.join(folder, 'package.json');
    const name = target.replace(/^\.\//, '');
    const twin = name.replace(BUILT, '$1src/').replace(/(\.d)?\.[cm]?[jt]s$/, '');
    const built = this.own(this.host.resolve(`./${name}`, from));
    return built !== undefined &&
      this.listed().get(built)?.isIgnored === false &&
      !/(^|\/)(dist|build|out)\//.test(name)
      ? built
      : (this.own(this.host.resolve(`./${twin}`, from)) ?? built);
  }

  /** The program that `file` belongs to: its own component if that is large enough, or else the one in whose folder it is. */
  programOf(file: string): ImportComponent | undefined {
    const component = this.loads().componentOf(file);
    if (this.loads().hasWildcards) return undefined;
    if (component.files.length >= PROGRAM_FILES) return component;
    const folder = commonFolder(component.files);
    const [nearest, second] = this.programs().filter((program) => isInside(folder, program.folder));
    return nearest?.folder === second?.folder ? undefined : nearest?.component;
  }

  /** The files that may have `word` in the way of `usage`. Of those apart from `program`, one that counts is enough. */
  holdersOf(word: string, usage: Usage, program: ImportComponent | undefined): Holder[] {
    if (word === '') return [];
    const holders: Holder[] = [];
    let hasApart = false;
    for (const sighting of this.searches++ > FEW_SEARCHES
      ? this.words().mayHave(word)
      : this.placed().map(anywhereIn)) {
      const { entry, own } = sighting.item;
      const isApart = areApart(own, program);
      if (
        (isApart && hasApart) ||
        !hasUsage(sighting, word, usage === 'reads' && !SCRIPT.test(entry.file) ? 'any' : usage)
      )
        continue;
      holders.push({ entry, isApart });
      hasApart ||= isApart && this.isRelevant(entry);
    }
    return holders;
  }

  /** What git ignores is mostly a built copy of the project. It counts only if it loads a file that git keeps. */
  isRelevant(entry: Listed): boolean {
    if (!entry.isIgnored) return true;
    const loadsKept = (specifier: string): boolean =>
      this.listed().get(this.resolve(specifier, entry.file) ?? '')?.isIgnored === false;
    if (!this.relevance.has(entry)) this.relevance.set(entry, [...specifiersIn(entry.text)].some(loadsKept));
    return this.relevance.get(entry) ?? true;
  }

  /**
   * Whether `specifier` leads out of the project: to a dependency, or to something installed.
   * With no package.json to tell, a name that npm allows is taken for one.
   */
  isPackage(specifier: string, from: string): boolean {
    if (this.isDependency(specifier, from)) return true;
    if (
      !looksLikePackage(specifier) ||
      this.resolve(specifier, from) !== undefined ||
      this.members().has(packageOf(specifier))
    )
      return false;
    const folder = path.dirname(from);
    return (
      !this.packages.around(folder) ||
      !!libraryNamed(specifier) ||
      this.packages.isInstalled(packageOf(specifier), folder)
    );
  }

  private isDependency(specifier: string, from: string): boolean {
    const name = packageOf(specifier);
    return (
      isBuiltin(specifier) ||
      (rangeOf(name, this.packages.around(path.dirname(from)), this.root) !== undefined && !this.members().has(name))
    );
  }

  private own(file: string | undefined): string | undefined {
    const isOwn =
      file !== undefined &&
      isInside(file, this.root) &&
      !file.slice(this.root.length).split(path.sep).includes('node_modules');
    return isOwn && isSource(file) && !GENERATED.test(file) ? file : undefined;
  }

  /** The file for `specifier`, which names the path `target`. Where the list of files leaves no doubt, it spares the resolver. */
  private fileAt(target: string, specifier: string, from: string): string | undefined {
    const filesAt = (stem: string): string[] =>
      ENDINGS.map((end) => stem + end).filter((name) => this.listed().has(name));
    const direct = filesAt(target);
    if (direct.length === 0 && isAsset(target)) return undefined;
    const isIndex = direct.length === 0 && !this.host.exists(path.join(target, 'package.json'));
    const [file, second] = isIndex ? filesAt(path.join(target, 'index')) : direct;
    const hasTwin = /\.[cm]?jsx?$/.test(target) && this.listed().has(target.replace(/js(x?)$/, 'ts$1'));
    return this.own(file && !second && !hasTwin ? file : this.host.resolve(specifier, from));
  }

  private find(specifier: string, from: string): string | undefined {
    if (isRelative(specifier)) return this.fileAt(path.join(path.dirname(from), specifier), specifier, from);
    if (this.isDependency(specifier, from)) return undefined;
    const [aliased] = this.tsconfigs
      .aliased(specifier, path.dirname(from))
      .flatMap((target) => this.fileAt(target, target, from) ?? []);
    if (aliased !== undefined) return aliased;
    const name = packageOf(specifier);
    const member = this.members().get(name);
    if (!member && looksLikePackage(specifier) && !this.packages.isInstalled(name, path.dirname(from)))
      return undefined;
    const found = this.own(this.host.resolve(specifier, from));
    if (
      !member ||
      (found !== undefined &&
        this.listed().get(found)?.isIgnored === false &&
        !BUILT.test(found.slice(member.folder.length)))
    )
      return found;
    // A package of the workspace may be neither installed nor built.
    const { folder, manifest = {} } = member;
    const subpath = `.${specifier.slice(name.length)}`;
    const exported = asRecord(manifest.exports);
    const entries =
      subpath === '.'
        ? [exported['.'] ?? manifest.exports, manifest.source, manifest.module, manifest.main, './index']
        : [exported[subpath], String(stringsOf(exported['./*'])[0] ?? './*').replace('*', subpath.slice(2))];
    return (
      stringsOf(entries)
        .map((target) => this.sourceOf(target, folder))
        .find((file) => file !== undefined) ?? found
    );
  }
}
