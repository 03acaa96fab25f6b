// Text in, `{ code, sites }` out, for a script or for the script blocks of a component.
import { KnownFile, type ProjectContext } from '../analysis/project-context.js';
import type { Checker } from '../analysis/types/checker.js';
import { scriptsIn, type Script } from '../syntax/components.js';
import { isStackOverflow, ParseError, TOO_DEEP } from '../syntax/parse.js';
import { placedAt } from '../syntax/placement.js';
import type { Span } from '../syntax/shapes.js';
import { Source, type Reading } from '../syntax/source.js';
import { positionsIn, type Position } from '../syntax/text.js';
import { SourceError } from './errors.js';
import type { Settings } from './options.js';
import type { Site, TransformResult } from './result.js';
import { runScript, type ScriptResult } from './script.js';
import type { Transform } from './transform.js';

/** What a rewrite lists among its needs when it imports the helper file. */
export const HELPER_IMPORT = { esm: 'helper file, imported', commonjs: 'helper file, required' } as const;

/** What is known beyond the text. */
export interface Knowledge {
  readonly projectContext?: ProjectContext;
  readonly checker?: Checker;
}

export interface Transformed {
  readonly result: TransformResult;
  /** Each script's own result, whose offsets count from the script's start. */
  readonly scripts: ReadonlyMap<Script, ScriptResult>;
}

export const transformFile = (
  text: string,
  transforms: readonly Transform[],
  settings: Settings,
  knowledge: Knowledge = {},
): TransformResult => transformScripts(text, transforms, settings, knowledge).result;

export function transformScripts(
  text: string,
  transforms: readonly Transform[],
  settings: Settings,
  { projectContext, checker }: Knowledge,
): Transformed {
  // A malformed option is an error whether or not this file has a site.
  for (const transform of transforms) transform.globals?.(settings);
  const positionOf = positionsIn(text);
  const scripts = located(0, positionOf, () => scriptsIn(text, settings.path));
  const results = new Map<Script, ScriptResult>();
  const placed = (script: Script): Script & Reading => ({
    ...script,
    treeOf: projectContext?.treeOf.bind(projectContext),
    placement: placedAt(script.start, new KnownFile(text, projectContext, checker)),
  });
  // The module block goes first, so that the other can use what it imports.
  for (const script of scripts.toSorted((a, b) => Number(a.isInner) - Number(b.isInner))) {
    const other = scripts.find(({ isInner }) => isInner !== script.isInner);
    const otherText = other && (results.get(other)?.text ?? text.slice(other.start, other.end));
    const sibling = other && located(other.start, positionOf, () => new Source(otherText ?? '', placed(other)));
    results.set(
      script,
      located(script.start, positionOf, () =>
        transformScript(text, { ...placed(script), sibling }, transforms, settings, positionOf),
      ),
    );
  }
  return { result: assemble(text, results, positionOf), scripts: results };
}

function assemble(
  text: string,
  results: ReadonlyMap<Script, ScriptResult>,
  positionOf: (at: number) => Position,
): TransformResult {
  const sites: Site[] = [];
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
  const reliances = [...new Set(all.flatMap((result) => result.reliances))];
  const warnings = [...new Set(all.flatMap((result) => result.warnings))];
  return {
    code: code + text.slice(copied),
    sites,
    ...(helperImport && { helperImport }),
    ...(reliances.length > 0 && { reliances }),
    ...(warnings.length > 0 && { warnings }),
  };
}

function transformScript(
  text: string,
  script: Script & Reading,
  transforms: readonly Transform[],
  settings: Settings,
  positionOf: (at: number) => Position,
): ScriptResult {
  const lineOf = (at: number): number => positionOf(script.start + at).line;
  const isWanted = ({ start, end }: Span): boolean =>
    (settings.lines?.some(([first, last]) => first <= lineOf(end - 1) && lineOf(start) <= last) ?? true) &&
    (settings.within?.some((span) => span.start <= script.start + start && script.start + start < span.end) ?? true);
  const content = text.slice(script.start, script.end);
  // Lone carriage returns as line ends: worked on as line feeds, which keeps every offset.
  if (content.includes('\r') && !content.includes('\n')) {
    const result = runScript(content.replaceAll('\r', '\n'), script, transforms, settings, isWanted);
    return { ...result, text: result.text.replaceAll('\n', '\r') };
  }
  return runScript(content, script, transforms, settings, isWanted);
}

/** Runs `work`, and gives its complaints about the text a line and column in the whole file. */
function located<T>(offset: number, positionOf: (at: number) => Position, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (isStackOverflow(error)) throw new SourceError(TOO_DEEP);
    if (!(error instanceof ParseError)) throw error;
    const position = error.offset === undefined ? undefined : positionOf(offset + error.offset);
    throw new SourceError(error.message, position?.line, position?.column);
  }
}
