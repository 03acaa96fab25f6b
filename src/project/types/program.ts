// One TypeScript program for a configuration, with rewritten texts laid over it in memory.
import ts from 'typescript';
import type { Config } from './configs.js';

export interface Diagnostic {
  readonly file: string;
  readonly start: number;
  readonly code: number;
  readonly message: string;
}

export type Sources = Map<string, ts.SourceFile>;

export class TypedProgram {
  readonly original: ts.Program;
  private readonly parsed = new Map<string, ts.SourceFile | undefined>();
  /** The unchanged files that it has read, by their name and all that decides how they are parsed. */
  readonly sources: Sources = new Map();
  private readonly settings: string;
  private readonly disk: ts.CompilerHost;
  private readonly resolutions: ts.ModuleResolutionCache;
  /** For each file, those that import it. */
  private readonly importers = new Map<string, Set<string>>();

  /**
   * `texts` has the files that the run was given, by TypeScript's form of their paths.
   * The projects of a workspace read much the same files, so those of an `earlier` program are not parsed again.
   */
  constructor(
    private readonly config: Config,
    private readonly texts: ReadonlyMap<string, string>,
    private readonly earlier: Sources,
  ) {
    const { options } = config.parsed;
    this.settings = ts.createDocumentRegistry().getKeyForCompilationSettings({ ...options, pathsBasePath: undefined });
    this.disk = ts.createCompilerHost(options, true);
    this.resolutions = ts.createModuleResolutionCache(
      this.disk.getCurrentDirectory(),
      this.disk.getCanonicalFileName,
      options,
    );
    this.original = this.create(new Map());
    earlier.clear();
  }

  /** The program in which the files of `overlay` have those texts. */
  with(overlay: ReadonlyMap<string, string>): ts.Program {
    return this.create(overlay, this.original);
  }

  /** `files`, and all that import them, directly or not. Every file sees the names of one that is no module. */
  reachedFrom(files: readonly string[]): Set<string> {
    const isGlobal = (file: string): boolean => {
      const source = this.original.getSourceFile(file);
      return source !== undefined && !ts.isExternalModule(source) && /\.tsx?$/.test(file);
    };
    const reached = new Set(files.some(isGlobal) ? [...files, ...this.config.parsed.fileNames] : files);
    for (const file of reached) for (const importer of this.importers.get(file) ?? []) reached.add(importer);
    return reached;
  }

  /** With an `oldProgram`, the imports of unchanged files are not resolved again. */
  private create(overlay: ReadonlyMap<string, string>, oldProgram?: ts.Program): ts.Program {
    const { fileNames: rootNames, options, projectReferences } = this.config.parsed;
    return ts.createProgram({ rootNames, options, projectReferences, host: this.hostFor(overlay), oldProgram });
  }

  /** TypeScript patches a host with functions that hold on to the program, so a shared one would keep every checker alive. */
  private hostFor(overlay: ReadonlyMap<string, string>): ts.CompilerHost {
    const { disk, resolutions } = this;
    const host: ts.CompilerHost = {
      ...disk,
      jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
      fileExists: (file) => overlay.has(file) || disk.fileExists(file),
      getModuleResolutionCache: () => resolutions,
      getSourceFile: (file, version) => this.sourceFile(file, version, overlay.get(file)),
      resolveModuleNameLiterals: (literals, from, reference, own, source) =>
        literals.map((literal) => {
          const mode = ts.getModeForUsageLocation(source, literal, reference?.commandLine.options ?? own);
          const found = ts.resolveModuleName(literal.text, from, own, host, resolutions, reference, mode);
          const target = found.resolvedModule?.resolvedFileName;
          if (target) this.importers.set(target, (this.importers.get(target) ?? new Set<string>()).add(from));
          return found;
        }),
    };
    // As in an editor, a referenced project is read from its source, so it need not be built.
    return Object.assign(host, { useSourceOfProjectReferenceRedirect: () => true });
  }

  private sourceFile(
    file: string,
    version: ts.ScriptTarget | ts.CreateSourceFileOptions,
    laid: string | undefined,
  ): ts.SourceFile | undefined {
    const key = laid === undefined ? file : `${file}\0`;
    const known = this.parsed.get(key);
    if (known && (laid === undefined || known.text === laid)) return known;
    const text = laid ?? this.texts.get(file) ?? ts.sys.readFile(file);
    const name = `${this.settings} ${typeof version === 'object' ? version.impliedNodeFormat : ''} ${file}`;
    const old = this.earlier.get(name);
    const source = text === undefined ? undefined : old?.text === text ? old : ts.createSourceFile(file, text, version);
    if (source && laid === undefined) this.sources.set(name, source);
    this.parsed.set(key, source);
    return source;
  }
}

export function errorsIn(program: ts.Program, file: string): Diagnostic[] {
  const source = program.getSourceFile(file);
  return (source && !source.isDeclarationFile ? program.getSemanticDiagnostics(source) : [])
    .filter(({ category }) => category === ts.DiagnosticCategory.Error)
    .map(({ start = 0, code, messageText }) => ({
      file,
      start,
      code,
      message: typeof messageText === 'string' ? messageText : messageText.messageText,
    }));
}
