// What the analysis asks about the world outside one file.
import { type Location, locationText } from '../syntax/location.js';
import { once } from '../syntax/once.js';
import { Dialect } from '../syntax/parse.js';
import type { SourceFile } from '../syntax/placement.js';
import { type Path, spanOf } from '../syntax/shapes.js';
import { type ArrowHabit } from '../syntax/style.js';
import { type Position, positionsIn } from '../syntax/text.js';
import { Tree } from '../syntax/tree.js';
import type { Library } from './libraries/known.js';
import { Checker } from './types/checker.js';

/**
 * How a word is written: in any way, as a property that something `reads` or `defines`, or as an `accessor`.
 * `assigns` is for the definitions that can be of another file's object: an assignment, a stub or `Object.assign`.
 */
export type Usage = 'any' | 'reads' | 'defines' | 'assigns' | 'accessor';

export interface Found {
  readonly programs: readonly Path[];
  /** Set if there may be more: a file that has the word but is not readable code, or a limit that was reached. */
  readonly hiddenBy?: string;
}

/** A file that loads a module. It `isSure` unless its specifier does not resolve, and only looks like that module's. */
export interface Importer {
  readonly program: Path;
  readonly specifier: string;
  readonly isSure: boolean;
}

export interface Importers {
  readonly all: readonly Importer[];
  readonly hiddenBy?: string;
}

/** By the rules for npm's names, which an alias such as `@utils`, `$lib` or `~/store` breaks. */
export const looksLikePackage = (specifier: string): boolean => /^(@[\w.-]+\/)?\w[\w.:-]*(\/|$)/.test(specifier);

/** Stands for the answers that several files share. */
export type Epoch = Readonly<Record<string, never>>;

/** The rules that new code can keep or break by its form. */
export type LintRule =
  | 'no-floating-promises'
  | 'consistent-return'
  | 'no-console'
  | 'no-param-reassign'
  | 'no-promise-executor-return'
  | 'no-return-await';

export type ComputedLoad = 'may' | 'likely' | undefined;

/** This class knows nothing, as for a lone text. The project reader overrides it. */
export class ProjectContext {
  /** The file's name, as reports give it. */
  readonly file: string = '';

  /** Its path from the folder of its package. */
  readonly fileInPackage: string = '';

  /** Whether code outside the project may call the public methods of this file's classes. */
  get isOpen(): boolean {
    return true;
  }

  /** Whether code outside the project may import this file. */
  get isImportable(): boolean {
    return true;
  }

  /** Whether `package.json` names this file as a command. */
  get isCommand(): boolean {
    return false;
  }

  /** Whether this file's markup has the word. */
  markupHas(_word: string): boolean {
    return true;
  }

  /** The tree of one of this file's scripts. */
  treeOf(text: string, dialect: Dialect): Tree {
    return new Tree(text, dialect);
  }

  /** The program of the project's file that `specifier` names. */
  resolve(_specifier: string): Path | undefined {
    return undefined;
  }

  /** With a `pattern`, only those whose text matches it. */
  importers(): Importers {
    return { all: [] };
  }

  /** Some file loads a module by a computed name: one that `may` be this one, or that `likely` is, by its folder. */
  get computedLoad(): ComputedLoad {
    return undefined;
  }

  /** Files that get the same answers from `mentioning` share this object, for as long as the paths in those answers last. */
  get epoch(): Epoch {
    return {};
  }

  /** Whether `specifier` leads to another file on another platform. */
  isAmbiguous(_specifier: string): boolean {
    return false;
  }

  /** Whether `specifier` names code outside the project. One that is neither that nor resolved may lead to any file. */
  isPackage(specifier: string): boolean {
    return looksLikePackage(specifier);
  }

  /** The files that have `word`, as they were read. This file may be among them. */
  mentioning(_word: string, _usage: Usage): Found {
    return { programs: [] };
  }

  /** The known libraries that `package.json` names, or that files which imports tie to this one load. Nothing for a lone text. */
  get libraries(): readonly Library[] | undefined {
    return undefined;
  }

  /** Whether `package.json`, or the syntax of some file, shows that the project runs on ES2019 or later. */
  get isModern(): boolean {
    return false;
  }

  /** That of most of the project. */
  get arrowHabit(): ArrowHabit {
    return {};
  }

  /** Whether the project's ESLint settings turn `rule` on. */
  hasLintRule(_rule: LintRule): boolean {
    return false;
  }

  /** Whether a script of `package.json` hands this file to Node as it is. */
  get isRunByNode(): boolean {
    return false;
  }

  /** The versions of Node that `package.json` allows. */
  get nodeRange(): string | undefined {
    return undefined;
  }

  /** The `type` in the nearest `package.json`. */
  get packageType(): 'module' | 'commonjs' | undefined {
    return undefined;
  }

  /** The aliases by which this file could import what the relative `specifier` names. */
  aliasesOf(_specifier: string): string[] {
    return [];
  }

  /** Whether a bundler resolves this file's imports, so that they need no extension. */
  get isBundled(): boolean {
    return false;
  }

  /** Whether TypeScript emits this file for a target that has no async functions. */
  get compilesAsyncAway(): boolean {
    return false;
  }

  /** The setting, as in `engines in package.json`, by which the project's syntax is older than the edition of `year`. */
  settingBefore(_year: 2015 | 2017): string | undefined {
    return undefined;
  }

  /** Whether `package.json` names `dependency`. */
  dependsOn(_dependency: string): boolean {
    return false;
  }

  /** The installed version of `dependency`, or else the range under which `package.json` names it. */
  versionOf(_dependency: string): string | undefined {
    return undefined;
  }
}

const NONE = new ProjectContext();

/** A file with what is known beyond its text. */
export class KnownFile implements SourceFile {
  readonly positionOf: (offset: number) => Position;

  constructor(
    text: string,
    readonly project = NONE,
    readonly checker?: Checker,
  ) {
    const positions = once(() => positionsIn(text));
    this.positionOf = (offset) => positions()(offset);
  }

  lineOf(offset: number): number {
    return this.positionOf(offset).line;
  }
}

export function knownFileOf({ script: { placement } }: Path): KnownFile | undefined {
  return placement?.file instanceof KnownFile ? placement.file : undefined;
}

export const projectContextOf = (path: Path): ProjectContext => knownFileOf(path)?.project ?? NONE;

export function locationOf(path: Path): Location {
  const { placement } = path.script;
  const line = placement?.file.lineOf(placement.toFile(spanOf(path)).start) ?? 1;
  return { file: projectContextOf(path).file, line };
}

export const placeOf = (path: Path): string => locationText(locationOf(path));
