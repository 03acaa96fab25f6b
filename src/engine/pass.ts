// One pass of one transform: plan each site, make the rewrites that do not overlap, and check the result.
import { type Epoch, placeOf, projectContextOf } from '../analysis/project-context.js';
import { removalEdits } from '../printing/removals.js';
import { render } from '../printing/render.js';
import type { Origins } from '../printing/writer.js';
import * as t from '../syntax/nodes.js';
import { ParseError } from '../syntax/parse.js';
import { encloses, hull, type Path, type Span, spanOf } from '../syntax/shapes.js';
import { Source } from '../syntax/source.js';
import { Rewrite } from './edits/rewrite.js';
import { findDamage } from './guard.js';
import { IgnoreComments } from './ignore.js';
import { isExtractable } from './reasons.js';
import { findReservedPromise } from './reserved-promise.js';
import { attempt, Skip } from './skip.js';
import { findUncovering } from './tool-comments.js';
import type { Context, Transform } from './transform.js';
import { siteKey, Typing } from './typing.js';

export interface Planned {
  readonly span: Span;
  readonly rewrite: Rewrite;
  /** The function that the rewrite changes, or else the top-level statement, with any edit that it makes beside that. */
  readonly unit: Span;
  /** It is in no function, so the names that it declares are the whole file's. */
  readonly isTopLevel: boolean;
}

export interface Skipped {
  readonly span: Span;
  readonly skip: Skip;
  readonly path: Path;
}

interface Version {
  readonly source: Source;
  readonly origins: Origins;
  /** Where helpers and imports were put in, in the old text. */
  readonly provisions: readonly number[];
}

export interface Pass {
  readonly rewritten: readonly Planned[];
  readonly skipped: readonly Skipped[];
  /** The first skipped site that `--extract` would convert. Only a pass that rewrites nothing looks for one. */
  readonly extractable?: Skipped;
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
  if (rewritten.length === 0) return { rewritten, skipped, extractable: firstExtractable(transform, context, skipped) };
  const starts = new Set(rewritten.map(({ span }) => span.start));
  const lonely = rewritten.flatMap(({ span, rewrite }) => {
    const absent = rewrite.partners.find((partner) => !starts.has(spanOf(partner).start));
    return absent
      ? [
          {
            span,
            skip: new Skip('callback-flow', `${placeOf(absent)} would have to change with it, but is not converted`),
          },
        ]
      : [];
  });
  for (const { span, skip } of lonely) refused.set(span.start, skip);
  const next = lonely.length > 0 ? undefined : apply(transform, context, rewritten);
  if (next && !(next instanceof Skip)) return { rewritten, skipped, next };
  for (const [{ span }, damage] of next ? culprits(transform, context, rewritten, next) : [])
    refused.set(span.start, damage);
  // Names are reserved on a source's paths, so planning again starts from a fresh one.
  const { text, dialect, style } = context.source;
  return runPass(transform, { ...context, source: new Source(text, dialect, style) }, isWanted, refused);
}

/** Planning again is slow, and the summary needs only one such site. So once a file of a program has one, no other looks. */
const showsExtraction = new WeakMap<Epoch, string>();

function firstExtractable(transform: Transform, context: Context, skipped: readonly Skipped[]): Skipped | undefined {
  if (!transform.extracts || context.settings.extract || skipped.length === 0) return undefined;
  const { epoch, file } = projectContextOf(context.source.program);
  if ((showsExtraction.get(epoch) ?? file) !== file) return undefined;
  const extracting = { ...context, settings: { ...context.settings, extract: true } };
  const ignored = new IgnoreComments(context.source);
  const found = skipped.find(
    ({ path, skip }) => isExtractable(skip.reason) && planSite(transform, extracting, path, ignored) instanceof Rewrite,
  );
  if (found) showsExtraction.set(epoch, file);
  return found;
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
    if (outcome instanceof Skip) skipped.push({ span, skip: outcome, path });
    else if (outcome && outcome.region.start >= busyUntil && !outcome.locks.some((node) => locked.has(node))) {
      outcome.reserveNames();
      outcome.locks.forEach((node) => locked.add(node));
      busyUntil = outcome.region.end;
      const unit = unitOf(path, outcome.region);
      const spans = [spanOf(unit), ...outcome.edits, ...outcome.removals];
      rewritten.push({ span, rewrite: outcome, unit: spans.reduce(hull), isTopLevel: !unit.is('Function') });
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
  const plan = planTyped(transform, context, path);
  if (!plan) return undefined;
  if (ignored.covers(path)) return new Skip('ignored');
  if (plan instanceof Skip) return plan;
  if (ignored.touches(plan.region)) return new Skip('ignored', 'it holds code marked awaitshift-ignore');
  const refused = [...plan.risks].find(([reason]) => !context.settings.allow.has(reason));
  return refused ? new Skip(...refused) : plan;
}

function planTyped(transform: Transform, context: Context, path: Path): Rewrite | Skip | undefined {
  const {
    source,
    settings: { complaints },
  } = context;
  const complaint = complaints?.get(siteKey(transform.name, source.dialect.placement?.toFile(spanOf(path)).start ?? 0));
  const plan = complaint ? undefined : attempt(() => transform.plan(path, context));
  const needsTypes = complaints !== undefined && plan instanceof Skip && plan.reason === 'types';
  if (!complaint && !needsTypes) return plan;
  const retry = attempt(() =>
    transform.plan(path, { ...context, typing: new Typing(source.isTypeScript, true, true) }),
  );
  return retry && complaint && (complaint.isFinal || retry instanceof Skip)
    ? new Skip('types', complaint.message)
    : retry;
}

/** The source with `planned` made, or what the guard found wrong with it. */
function apply(transform: Transform, context: Context, planned: readonly Planned[]): Version | Skip {
  const { source, settings } = context;
  const rewrites = planned.map(({ rewrite }) => rewrite);
  const needs = new Set(rewrites.flatMap((rewrite) => [...rewrite.needs]));
  const provided = transform.provide?.(needs, context) ?? [];
  const { text, origins } = render(source, [
    ...provided,
    ...rewrites.flatMap(({ edits }) => edits),
    ...removalEdits(
      source,
      rewrites.flatMap(({ removals }) => removals),
    ),
  ]);
  const bug = (damage: string): Skip => new Skip('guard-failed', `${damage}; this is a bug in awaitshift`);
  if (text === source.text) return bug('nothing would change');
  try {
    const next = source.rewritten(text, origins);
    const damage = findDamage(source, next, origins, new Set(transform.globals?.(settings)));
    return damage
      ? bug(damage)
      : (findUncovering(source, next, origins) ??
          findReservedPromise(source, next) ?? {
            source: next,
            origins,
            provisions: provided.map(({ start }) => start),
          });
  } catch (error) {
    if (error instanceof ParseError) return bug(`the result would not parse (${error.message})`);
    throw error;
  }
}

/** Narrows a failed check down to the rewrites that fail it. */
function culprits(
  transform: Transform,
  context: Context,
  planned: readonly Planned[],
  damage: Skip,
): [Planned, Skip][] {
  const middle = planned.length >> 1;
  const found =
    middle === 0
      ? []
      : [planned.slice(0, middle), planned.slice(middle)].flatMap((half) => {
          const result = apply(transform, context, half);
          return result instanceof Skip ? culprits(transform, context, half, result) : [];
        });
  return found.length > 0 ? found : planned.slice(-1).map((site) => [site, damage]);
}

const unitOf = (site: Path, region: Span): Path =>
  site.find((path) => (path.is('Function') && encloses(spanOf(path), region)) || t.isProgram(path.parent)) ?? site;
