// One pass of one transform: plan each site, make the rewrites that do not overlap, and check the result.
import type * as t from '@babel/types';
import { removalEdits } from '../printing/removals.js';
import { render } from '../printing/render.js';
import type { Origins } from '../printing/writer.js';
import { ParseError } from '../syntax/parse.js';
import { spanOf, type Path, type Span } from '../syntax/shapes.js';
import { Source } from '../syntax/source.js';
import type { Rewrite } from './edits/rewrite.js';
import { findDamage } from './guard.js';
import { IgnoreComments } from './ignore.js';
import { attempt, Skip } from './skip.js';
import type { Context, Transform } from './transform.js';

export interface Planned {
  readonly span: Span;
  readonly rewrite: Rewrite;
}

export interface Skipped {
  readonly span: Span;
  readonly skip: Skip;
}

interface Version {
  readonly source: Source;
  readonly origins: Origins;
}

export interface Pass {
  readonly rewritten: readonly Planned[];
  readonly skipped: readonly Skipped[];
  /** The new text, if anything was rewritten. */
  readonly next?: Version;
}

/** `isWanted` says which sites to look at. `refused` holds those that failed the guard, by their start. */
export function runPass(
  transform: Transform,
  context: Context,
  isWanted: (span: Span) => boolean,
  refused = new Map<number, Skip>(),
): Pass {
  const { rewritten, skipped } = planSites(transform, context, isWanted, refused);
  if (rewritten.length === 0) return { rewritten, skipped };
  const next = apply(transform, context, rewritten);
  if (typeof next !== 'string') return { rewritten, skipped, next };
  for (const [{ span }, damage] of culprits(transform, context, rewritten, next))
    refused.set(span.start, new Skip('guard-failed', `${damage}; this is a bug in awaitshift`));
  // Names are reserved on the parsed source, so planning again starts from a fresh one.
  const { text, dialect, style } = context.source;
  return runPass(transform, { ...context, source: new Source(text, dialect, style) }, isWanted, refused);
}

function planSites(
  transform: Transform,
  context: Context,
  isWanted: (span: Span) => boolean,
  refused: ReadonlyMap<number, Skip>,
): Omit<Pass, 'next'> {
  const ignored = new IgnoreComments(context.source);
  const rewritten: Planned[] = [];
  const skipped: Skipped[] = [];
  const locked = new Set<t.Node>();
  let busyUntil = 0;
  for (const path of context.source.find(transform.candidates(context.source), transform.keyword)) {
    const span = spanOf(path);
    if (span.start < busyUntil || !isWanted(span)) continue;
    const plan = planSite(transform, context, path, ignored);
    const outcome = plan && (refused.get(span.start) ?? plan);
    if (outcome instanceof Skip) skipped.push({ span, skip: outcome });
    else if (outcome && outcome.region.start >= busyUntil && !outcome.locks.some((node) => locked.has(node))) {
      outcome.reserveNames();
      outcome.locks.forEach((node) => locked.add(node));
      busyUntil = outcome.region.end;
      rewritten.push({ span, rewrite: outcome });
    }
  }
  return { rewritten, skipped };
}

function planSite(
  transform: Transform,
  context: Context,
  path: Path,
  ignored: IgnoreComments,
): Rewrite | Skip | undefined {
  const plan = attempt(() => transform.plan(path, context));
  if (!plan) return undefined;
  if (ignored.covers(path)) return new Skip('ignored');
  if (plan instanceof Skip) return plan;
  if (ignored.touches(plan.region)) return new Skip('ignored', 'it holds code marked awaitshift-ignore');
  const refused = [...plan.risks].find(([reason]) => !context.settings.allow.has(reason));
  return refused ? new Skip(...refused) : plan;
}

/** The source with `planned` made, or what the guard found wrong with it. */
function apply(transform: Transform, context: Context, planned: readonly Planned[]): Version | string {
  const { source, settings } = context;
  const rewrites = planned.map(({ rewrite }) => rewrite);
  const needs = new Set(rewrites.flatMap((rewrite) => [...rewrite.needs]));
  const { text, origins } = render(source, [
    ...(transform.provide?.(needs, context) ?? []),
    ...rewrites.flatMap(({ edits }) => edits),
    ...removalEdits(
      source,
      rewrites.flatMap(({ removals }) => removals),
    ),
  ]);
  if (text === source.text) return 'nothing would change';
  try {
    const next = source.rewritten(text, origins);
    return findDamage(source, next, origins, new Set(transform.globals?.(settings))) ?? { source: next, origins };
  } catch (error) {
    if (error instanceof ParseError) return `the result would not parse (${error.message})`;
    throw error;
  }
}

/** Narrows a failed check down to the rewrites that fail it. */
function culprits(
  transform: Transform,
  context: Context,
  planned: readonly Planned[],
  damage: string,
): [Planned, string][] {
  const middle = planned.length >> 1;
  const found =
    middle === 0
      ? []
      : [planned.slice(0, middle), planned.slice(middle)].flatMap((half) => {
          const result = apply(transform, context, half);
          return typeof result === 'string' ? culprits(transform, context, half, result) : [];
        });
  return found.length > 0 ? found : planned.slice(-1).map((site) => [site, damage]);
}
