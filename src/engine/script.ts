// Runs transforms over one script until nothing is left to do, and tracks each site back to the original text.
import type { Origins } from '../printing/writer.js';
import type { Span } from '../syntax/shapes.js';
import { Source, type Reading } from '../syntax/source.js';
import type { Rewrite } from './edits/rewrite.js';
import type { Settings } from './options.js';
import { runPass, type Pass, type Planned } from './pass.js';
import { REASONS } from './reasons.js';
import type { Verdict } from './result.js';
import { undoEachOther, type Transform } from './transform.js';
import { Typing } from './typing.js';

export interface Found {
  readonly transform: string;
  /** In the original text. */
  readonly span: Span;
  readonly verdict: Verdict;
  readonly made?: Made;
}

/** How a site was rewritten. */
export interface Made extends Pick<Planned, 'unit' | 'isTopLevel'> {
  /** It needs a helper or an import, or a rewrite in another file. */
  readonly needsMore: boolean;
  /** It was planned on a text that other rewrites had changed, so it may lean on them. */
  readonly isLate: boolean;
}

export interface ScriptResult {
  readonly text: string;
  readonly found: readonly Found[];
  readonly needs: ReadonlySet<string>;
  readonly warnings: readonly string[];
  readonly reliances: readonly string[];
  /** Where helpers and imports were put in, in the original text. */
  readonly provisions: readonly number[];
  /** Leads from `text` to the original. */
  readonly origins: Origins;
}

export function runScript(
  text: string,
  dialect: Reading,
  transforms: readonly Transform[],
  settings: Settings,
  isWanted: (span: Span) => boolean,
): ScriptResult {
  let state: State = {
    source: new Source(text, dialect),
    history: [],
    rewritten: [],
    skipped: [],
    made: [],
    provisions: [],
  };
  // One transform can open the way for an earlier one, so the list is repeated until it settles. Two that undo each other never would.
  const canSettle = transforms.length > 1 && !undoEachOther(transforms);
  let before;
  do {
    before = state.source;
    state = transforms.reduce<State>((current, transform) => runTransform(transform, current, settings, isWanted), {
      ...state,
      skipped: [],
    });
  } while (canSettle && state.source !== before);
  return {
    text: state.source.text,
    reliances: state.made.flatMap(({ reliances }) => reliances),
    provisions: state.provisions,
    origins: through(state.history),
    found: [...state.rewritten, ...state.skipped.filter((skip) => !isOwnHandler(skip, state, transforms, text))],
    needs: new Set(state.made.flatMap(({ needs }) => [...needs])),
    warnings: state.made.flatMap(({ warnings }) => warnings),
  };
}

/** Whether the skipped site is only there because this run gave a promise its handler. */
function isOwnHandler(
  { transform, span }: Found,
  { rewritten }: State,
  transforms: readonly Transform[],
  text: string,
): boolean {
  const { keyword } = transforms.find(({ name }) => name === transform) ?? {};
  const adders = transforms.filter(({ addsHandlers }) => addsHandlers).map(({ name }) => name);
  return (
    adders.length > 0 &&
    keyword !== undefined &&
    text.slice(span.start, span.end).search(keyword) < 0 &&
    rewritten.some((other) => adders.includes(other.transform) && other.span.start === span.start)
  );
}

/** From the last version to the first. It holds on to no syntax tree. */
const through =
  (history: readonly Origins[]): Origins =>
  (span) =>
    history.reduceRight((current, origins) => origins(current), span);

interface State {
  readonly source: Source;
  /** How each version's offsets lead to the one before. */
  readonly history: readonly Origins[];
  readonly rewritten: readonly Found[];
  readonly skipped: readonly Found[];
  readonly provisions: readonly number[];
  readonly made: readonly Pick<Rewrite, 'needs' | 'warnings' | 'reliances'>[];
}

/** Outer sites go first; what they held is planned in the next pass, on freshly parsed code. The last pass finds only skips. */
function runTransform(
  transform: Transform,
  start: State,
  settings: Settings,
  isWanted: (span: Span) => boolean,
): State {
  for (let state = start; ;) {
    const { history } = state;
    const toOriginal = through(history);
    const pass = runPass(
      transform,
      {
        source: state.source,
        settings,
        typing: new Typing(state.source.isTypeScript, settings.complaints !== undefined),
      },
      (span) => isWanted(toOriginal(span)),
    );
    if (!pass.next)
      return { ...state, skipped: [...state.skipped, ...skipsOf(pass, transform, toOriginal, state.rewritten)] };
    const rewritten = pass.rewritten.map(({ span, unit, isTopLevel, rewrite: { risks, needs, reliances } }): Found => ({
      made: {
        unit: toOriginal(unit),
        isTopLevel,
        needsMore: needs.size + reliances.length > 0,
        isLate: history.length > 0,
      },
      transform: transform.name,
      span: toOriginal(span),
      verdict: { status: 'rewritten', ...(risks.size > 0 && { allowed: [...risks.keys()] }) },
    }));
    const done = new Set(
      state.rewritten.filter((old) => old.transform === transform.name).map(({ span }) => span.start),
    );
    state = {
      source: pass.next.source,
      history: [...history, pass.next.origins],
      // A site that takes two passes counts once.
      rewritten: [...state.rewritten, ...rewritten.filter(({ span }) => !done.has(span.start))],
      skipped: state.skipped,
      provisions: [
        ...state.provisions,
        ...pass.next.provisions.map((at) => toOriginal({ start: at, end: at + 1 }).start),
      ],
      made: [
        ...state.made,
        ...pass.rewritten.map(({ rewrite: { needs, warnings, reliances } }) => ({ needs, warnings, reliances })),
      ],
    };
  }
}

function skipsOf(
  { skipped }: Pass,
  { name }: Transform,
  toOriginal: (span: Span) => Span,
  rewritten: readonly Found[],
): Found[] {
  const done = new Set(rewritten.filter(({ transform }) => transform === name).map(({ span }) => span.start));
  return skipped.flatMap(({ span, skip: { reason, detail, evidence } }): Found[] => {
    const original = toOriginal(span);
    // A short fallback that a rewrite left in place is part of its result.
    if (reason === 'already-idiomatic' && done.has(original.start)) return [];
    return [
      {
        transform: name,
        span: original,
        verdict: {
          status: 'skipped',
          reason,
          message: detail ?? REASONS[reason].summary,
          ...(evidence && { evidence }),
        },
      },
    ];
  });
}
