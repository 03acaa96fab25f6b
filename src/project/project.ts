// One project: its files, and the indexes over them. Each part is worked out when first needed.
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { packageOf } from '../analysis/libraries/known.js';
import { hasModernSyntax } from '../analysis/platform.js';
import type { Usage } from '../analysis/surroundings.js';
import { once } from '../syntax/memo.js';
import type { Host } from './host.js';
import { GENERATED, SOURCE, takeInventory, type Listed } from './inventory.js';
import { isRelative, Loads, specifiersIn } from './loads.js';
import { asRecord, isInside, rangeOf, stringsOf, type Packages } from './packages.js';
import { hasUsage, WordIndex } from './words.js';

/** The folders that compilers write to, where a workspace's `main` may point. */
const BUILT = /(^|\/)(dist|lib|build|out)(\/(cjs|esm|es|src))?\//;

const SCRIPT = /\.[cm]?[jt]sx?$/;

/** The files that may have a word, and a test for each by its index. The test searches the text, once. */
export interface Holders {
  readonly candidates: readonly Listed[];
  hasIt(index: number): boolean;
}

export class Project {
  private readonly texts = new Map<string, string | undefined>();
  private readonly targets = new Map<string, string | undefined>();
  private readonly holders = new Map<string, Holders>();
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
        (specifier, from) => this.isDependency(specifier, from),
      ),
  );

  readonly hasModernSyntax = once(() =>
    this.inventory().files.some(
      ({ file, text, isIgnored }) =>
        !isIgnored && SOURCE.test(file) && (/\.(tsx?|m[jt]s)$/.test(file) || hasModernSyntax(text)),
    ),
  );

  readonly listed = once(() => new Map(this.inventory().files.map((entry) => [entry.file, entry])));

  private readonly words = once(() => new WordIndex(this.inventory().files));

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

  /** The files that may have `word` in the way of `usage`. */
  holdersOf(word: string, usage: Usage): Holders {
    const key = `${usage} ${word}`;
    const known = this.holders.get(key);
    if (known) return known;
    // A plain search is quicker until many words have been asked for.
    const candidates = word === '' ? [] : this.holders.size > 8 ? this.words().mayHave(word) : this.inventory().files;
    const answers = new Array<boolean | undefined>(candidates.length);
    const search = ({ file = '', text = '' }: Partial<Listed> = {}): boolean =>
      hasUsage(text, word, usage === 'reads' && !SCRIPT.test(file) ? 'any' : usage);
    const found = { candidates, hasIt: (index: number) => (answers[index] ??= search(candidates[index])) };
    this.holders.set(key, found);
    return found;
  }

  /** What git ignores is mostly a built copy of the project. It counts only if it loads a file that git keeps. */
  isRelevant(entry: Listed): boolean {
    if (!entry.isIgnored) return true;
    const loadsKept = (specifier: string): boolean =>
      this.listed().get(this.resolve(specifier, entry.file) ?? '')?.isIgnored === false;
    if (!this.relevance.has(entry)) this.relevance.set(entry, [...specifiersIn(entry.text)].some(loadsKept));
    return this.relevance.get(entry) ?? true;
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
    return isOwn && SOURCE.test(file) && !GENERATED.test(file) ? file : undefined;
  }

  /** The file at `target`, if just one has that path with or without an extension. That spares most imports the resolver. */
  private only(target: string): string | undefined {
    const [file, second] = ['', '.js', '.ts', '.tsx', '.jsx', '.mjs', '.cjs']
      .map((end) => target + end)
      .filter((name) => this.listed().has(name));
    const hasTwin = file === target && this.listed().has(target.replace(/js(x?)$/, 'ts$1')) && /jsx?$/.test(target);
    return second === undefined && !hasTwin ? this.own(file) : undefined;
  }

  private find(specifier: string, from: string): string | undefined {
    if (isRelative(specifier))
      return this.only(path.join(path.dirname(from), specifier)) ?? this.own(this.host.resolve(specifier, from));
    if (this.isDependency(specifier, from)) return undefined;
    const name = packageOf(specifier);
    const member = this.members().get(name);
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
