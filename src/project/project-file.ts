// The context of one file: the answers that the rest of its project has.
import { dirname, join, relative, sep } from 'node:path';
import { LIBRARIES, type Library } from '../analysis/libraries/known.js';
import {
  ComputedLoad,
  Epoch,
  type Found,
  type Importer,
  type Importers,
  type LintRule,
  ProjectContext,
  type Usage,
} from '../analysis/project-context.js';
import { isAtLeast } from '../analysis/versions.js';
import { containsWord } from '../syntax/bindings.js';
import { once } from '../syntax/once.js';
import { Dialect } from '../syntax/parse.js';
import type { Path } from '../syntax/shapes.js';
import { type ArrowHabit } from '../syntax/style.js';
import { Tree } from '../syntax/tree.js';
import type { Host } from './host.js';
import type { Listed } from './inventory.js';
import { asRecord, stringsOf } from './json.js';
import { hasLintRule } from './lint-rules.js';
import { type ImportComponent } from './loads.js';
import { isInside, type Package, Packages, rangeOf } from './packages.js';
import { areApart, Project } from './project.js';
import type { OldSettings } from './syntax-level.js';
import { markupOf, Trees } from './trees.js';
import { Tsconfigs } from './tsconfigs.js';

export const slashed = (from: string, to: string): string =>
  (to.startsWith(from + sep) ? to.slice(from.length + 1) : relative(from, to)).replaceAll(sep, '/');

/** What the files of a run share. */
export interface Reader {
  readonly host: Host;
  readonly isClosed: boolean;
  readonly packages: Packages;
  readonly tsconfigs: Tsconfigs;
  readonly trees: Trees;
  projectContextOf(file: string, project: Project): ProjectFile;
  oldSettings(own: Package | undefined): OldSettings;
}

export class ProjectFile extends ProjectContext {
  override readonly file: string;
  override readonly fileInPackage: string;
  private readonly key: string;
  private readonly package: Package | undefined;
  private readonly targets = new Map<string, ProjectFile | undefined>();
  private readonly lintRules = new Map<LintRule, boolean>();

  private readonly text = once(() => this.project.textOf(this.path));
  private readonly markup = once(() => markupOf(this.text() ?? '', this.path));
  private readonly loads = once(() => this.project.loads().of(this.path));
  private readonly computed = once(() => this.project.loads().computedLoadOf(this.path));
  private readonly component = once(() => this.project.loads().componentOf(this.path));
  private readonly program = once(() => this.project.programOf(this.path));
  private readonly isIgnored = once(() => this.project.listed().get(this.path)?.isIgnored === true);
  private readonly knownLibraries = once(() =>
    LIBRARIES.filter(
      (library) => this.component().libraries.has(library) || library.modules.some((name) => this.dependsOn(name)),
    ),
  );

  private readonly isExported = once((): boolean => {
    const { folder = '', manifest } = this.package ?? {};
    const targets = stringsOf(manifest?.exports).filter((target) => !/\.(d\.[cm]?ts|json|css)$/.test(target));
    // Without a list of exports, or with one that cannot be followed, any file can be imported.
    return (
      targets.length === 0 ||
      targets.some((target) => (this.project.sourceOf(target, folder) ?? this.path) === this.path)
    );
  });

  constructor(
    private readonly path: string,
    private readonly project: Project,
    private readonly reader: Reader,
  ) {
    super();
    this.key = `${project.root}\0${path}`;
    this.package = reader.packages.around(dirname(path));
    this.file = slashed(reader.host.cwd, path);
    this.fileInPackage = slashed(this.package?.folder ?? project.root, path);
  }

  override get isOpen(): boolean {
    if (this.reader.isClosed) return false;
    for (let own = this.package; own && isInside(own.folder, this.project.root); own = own.parent) {
      if (this.reader.packages.isPublished(own)) return true;
      if (own.manifest?.name !== undefined) break;
    }
    return false;
  }

  override get isImportable(): boolean {
    return this.isOpen && this.isExported();
  }

  override get isCommand(): boolean {
    const { folder = '', manifest } = this.package ?? {};
    return stringsOf(manifest?.bin).some((target) => this.project.sourceOf(target, folder) === this.path);
  }

  override get packageType(): 'module' | 'commonjs' | undefined {
    const manifest = this.package?.manifest;
    return manifest && (manifest.type === 'module' ? 'module' : 'commonjs');
  }

  override get isRunByNode(): boolean {
    const { folder = '', manifest } = this.package ?? {};
    const runs = (script: string): boolean =>
      script.split(/[;&|]+/).some((command) => {
        const words = command
          .trim()
          .split(/\s+/)
          .filter((word) => !word.includes('='));
        const [program, file] = [words[0], words.slice(1).find((word) => !word.startsWith('-'))];
        return (
          program === 'node' &&
          file !== undefined &&
          this.reader.host.resolve(`./${file}`, join(folder, 'package.json')) === this.path
        );
      });
    return stringsOf(manifest?.scripts).some(runs);
  }

  override get nodeRange(): string | undefined {
    return stringsOf(asRecord(this.package?.manifest?.engines).node)[0];
  }

  override get isModern(): boolean {
    return this.packageType === 'module' || isAtLeast(this.nodeRange, '10') || this.project.hasModernSyntax();
  }

  override get arrowHabit(): ArrowHabit {
    return this.project.arrowHabit();
  }

  override hasLintRule(rule: LintRule): boolean {
    const isOn = this.lintRules.get(rule) ?? hasLintRule(rule, this.package, this.reader.host);
    this.lintRules.set(rule, isOn);
    return isOn;
  }

  override get isBundled(): boolean {
    return this.reader.tsconfigs.isBundled(dirname(this.path));
  }

  override get compilesAsyncAway(): boolean {
    return /\.[cm]?tsx?$/.test(this.path) && this.reader.tsconfigs.compilesAsyncAway(dirname(this.path));
  }

  override aliasesOf(specifier: string): string[] {
    const folder = dirname(this.path);
    return this.reader.tsconfigs.aliasesOf(join(folder, specifier), folder);
  }

  override settingBefore(year: 2015 | 2017): string | undefined {
    return this.reader.oldSettings(this.package)[year];
  }

  override markupHas(word: string): boolean {
    const markup = this.markup();
    // A template may write `saveAll` as `save-all`, and `<template src>` is in another file.
    return (
      markup === '' ||
      /<template[^>]{1,200}\bsrc=/.test(markup) ||
      containsWord(markup, word) ||
      containsWord(markup, word.replace(/\B[A-Z]/g, '-$&').toLowerCase())
    );
  }

  override treeOf(text: string, dialect: Dialect): Tree {
    return this.reader.trees.treeOf(this.key, text, dialect);
  }

  override resolve(specifier: string): Path | undefined {
    if (!this.targets.has(specifier)) {
      const target = this.project.resolve(specifier, this.path);
      this.targets.set(specifier, target === undefined ? undefined : this.other(target));
    }
    return this.targets.get(specifier)?.programs()?.[0];
  }

  override get computedLoad(): ComputedLoad {
    return this.computed();
  }

  override importers(): Importers {
    const all: Importer[] = [];
    let hiddenBy = this.project.inventory().unread;
    for (const { from, specifier, isSure } of this.loads().filter(
      ({ from }) => this.counts(from) && !areApart(this.project.programOf(from.file), this.program()),
    )) {
      const programs = this.other(from.file).programs();
      if (!programs) hiddenBy ??= from.file;
      for (const program of programs ?? []) all.push({ program, specifier, isSure });
    }
    return { all, hiddenBy };
  }

  override get epoch(): Epoch {
    return this.reader.trees.epochOf(this.isIgnored() ? this : this.whole);
  }

  /** The file's program, or its project if it belongs to none. */
  get whole(): ImportComponent | Project {
    return this.program() ?? this.project;
  }

  override isPackage(specifier: string): boolean {
    return this.project.isPackage(specifier, this.path);
  }

  override isAmbiguous(specifier: string): boolean {
    const entries = specifier.startsWith('#') ? Object.values(asRecord(this.package?.manifest?.imports)) : [];
    return entries.some((entry) => stringsOf(entry).length > 1) || this.project.hasVariants(specifier, this.path);
  }

  override mentioning(word: string, usage: Usage): Found {
    return this.reader.trees.foundIn(this.epoch, `${usage} ${word}`, () => this.search(word, usage));
  }

  override get libraries(): readonly Library[] {
    return this.knownLibraries();
  }

  override versionOf(dependency: string): string | undefined {
    return this.reader.packages.versionOf(dependency, dirname(this.path), this.project.root);
  }

  override dependsOn(dependency: string): boolean {
    return rangeOf(dependency, this.package, this.project.root) !== undefined;
  }

  private search(word: string, usage: Usage): Found {
    const programs: Path[] = [];
    let hiddenBy = this.project.inventory().unread;
    for (const { entry, isApart } of this.project.holdersOf(word, usage, this.program())) {
      if (!this.counts(entry)) continue;
      const other = this.other(entry.file);
      const found = !isApart ? other.programs() : undefined;
      if (found && other.component() !== this.component()) this.reader.trees.share(other.key);
      if (!found || ((usage === 'any' || usage === 'reads') && containsWord(other.markup(), word)))
        hiddenBy ??= entry.file;
      for (const program of found ?? []) programs.push(program);
    }
    return { programs, hiddenBy };
  }

  private counts(entry: Listed): boolean {
    return this.project.isRelevant(entry) || this.isIgnored();
  }

  private other(file: string): ProjectFile {
    return this.reader.projectContextOf(file, this.project);
  }

  private programs(): readonly Path[] | undefined {
    const text = this.text();
    return text === undefined ? undefined : this.reader.trees.of(this.key, text, this);
  }
}
