// A file on its way through the transforms: a script, or the script blocks of a component.
import { KnownFile, type ProjectContext } from '../analysis/project-context.js';
import type { Checker } from '../analysis/types/checker.js';
import { scriptsIn, type Script } from '../syntax/components.js';
import { isStackOverflow } from '../syntax/overflow.js';
import { ParseError, TOO_DEEP } from '../syntax/parse.js';
import { placedAt } from '../syntax/placement.js';
import type { Span } from '../syntax/shapes.js';
import { Source } from '../syntax/source.js';
import type { Position } from '../syntax/text.js';
import { SourceError } from './errors.js';
import type { FileResult, FileSite } from './file-result.js';
import type { Settings } from './options.js';
import { ScriptDraft, type ScriptResult } from './script.js';
import type { Transform } from './transform.js';

/** What a rewrite lists among its needs when it imports the helper file. */
export const HELPER_IMPORT = { esm: 'helper file, imported', commonjs: 'helper file, required' } as const;

/** What is known beyond the text. */
export interface Knowledge {
  readonly projectContext?: ProjectContext;
  readonly checker?: Checker;
}

export interface Transformed {
  readonly result: FileResult;
  /** Each script's own result, whose offsets count from the script's start. */
  readonly scripts: ReadonlyMap<Script, ScriptResult>;
}

export class Draft {
  private readonly file: KnownFile;
  /** The module block of a component goes first, so that the other can use what it imports. */
  private readonly scripts = new Map<Script, ScriptDraft>();

  constructor(
    private readonly original: string,
    private readonly settings: Settings,
    { projectContext, checker }: Knowledge = {},
  ) {
    this.file = new KnownFile(original, projectContext, checker);
    const scripts = this.located(0, () => scriptsIn(original, settings.path));
    for (const script of scripts.toSorted((a, b) => Number(a.isInner) - Number(b.isInner))) {
      const content = original.slice(script.start, script.end);
      const reading = {
        ...script,
        treeOf: projectContext?.treeOf.bind(projectContext),
        arrowHabit: () => this.file.project.arrowHabit,
        placement: placedAt(script.start, this.file),
      };
      const source = this.located(
        script.start,
        () => new Source(hasLoneReturns(content) ? content.replaceAll('\r', '\n') : content, reading),
      );
      this.scripts.set(script, new ScriptDraft(source, settings, (span) => this.isWanted(script, span)));
    }
  }

  /** Gives the file's new text. */
  apply(transform: Transform): string {
    // A malformed option is an error whether or not this file has a site.
    transform.globals?.(this.settings);
    for (const [script, draft] of this.scripts) {
      const other = [...this.scripts].find(([{ isInner }]) => isInner !== script.isInner)?.[1].source;
      if (other) draft.source = draft.source.beside(other.beside(undefined));
      this.located(script.start, () => draft.apply(transform));
    }
    return this.transformed.result.code;
  }

  get transformed(): Transformed {
    const results = new Map<Script, ScriptResult>();
    for (const [script, { result }] of this.scripts) {
      const hasReturns = hasLoneReturns(this.original.slice(script.start, script.end));
      results.set(script, hasReturns ? { ...result, text: result.text.replaceAll('\n', '\r') } : result);
    }
    return { result: assemble(this.original, results, this.file.positionOf), scripts: results };
  }

  private isWanted({ start: offset }: Script, span: Span): boolean {
    const [{ lines, within }, start, end] = [this.settings, offset + span.start, offset + span.end];
    return (
      (lines?.some(([first, last]) => first <= this.file.lineOf(end - 1) && this.file.lineOf(start) <= last) ?? true) &&
      (within?.some((other) => other.start <= start && start < other.end) ?? true)
    );
  }

  /** Runs `work`, and gives its complaints about the text a line and column in the whole file. */
  private located<T>(offset: number, work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (isStackOverflow(error)) throw new SourceError(TOO_DEEP);
      if (!(error instanceof ParseError)) throw error;
      const position = error.offset === undefined ? undefined : this.file.positionOf(offset + error.offset);
      throw new SourceError(error.message, position?.line, position?.column);
    }
  }
}

/** Such line ends are worked on as line feeds, which keeps every offset. */
const hasLoneReturns = (text: string): boolean => text.includes('\r') && !text.includes('\n');

function assemble(
  text: string,
  results: ReadonlyMap<Script, ScriptResult>,
  positionOf: (at: number) => Position,
): FileResult {
  const sites: FileSite[] = [];
  let code = '';
  let copied = 0;
  for (const [script, result] of [...results].sort(([a], [b]) => a.start - b.start)) {
    for (const { transform, span, verdict } of result.found)
      sites.push({ transform, ...positionOf(script.start + span.start), ...verdict });
    code += text.slice(copied, script.start) + result.text;
    copied = script.end;
  }
  sites.sort((a, b) => a.line - b.line || a.column - b.column);
  const all = [...results.values()];
  const helperImport = (['esm', 'commonjs'] as const).find((style) =>
    all.some(({ needs }) => needs.has(HELPER_IMPORT[style])),
  );
  const reliances = all.flatMap((result) => result.reliances);
  const warnings = [...new Set(all.flatMap((result) => result.warnings))];
  return {
    code: code + text.slice(copied),
    sites,
    ...(helperImport && { helperImport }),
    ...(reliances.length > 0 && { reliances }),
    ...(warnings.length > 0 && { warnings }),
  };
}
