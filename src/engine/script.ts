// Runs a transform over one script until nothing is left to do, and tracks each site back to the original text.
import type { Origins } from '../printing/writer.js';
import { locationText, type Location } from '../syntax/location.js';
import type { Span } from '../syntax/shapes.js';
import { Source } from '../syntax/source.js';
import type { Rewrite } from './edits/rewrite.js';
import { type Extras } from './file-result.js';
import type { Settings } from './options.js';
import { runPass, type Pass, type Planned } from './pass.js';
import type { Verdict } from './result.js';
import { messageOf } from './skip.js';
import type { Transform } from './transform.js';
import { Typing } from './typing.js';

export interface Found {
  readonly transform: string;
  /** In the original text. */
  readonly span: Span;
  readonly verdict: Verdict & Extras;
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
  readonly reliances: readonly Location[];
  /** Where helpers and imports were put in, in the original text. */
  readonly provisions: readonly number[];
  /** Leads from `text` to the original. */
  readonly origins: Origins;
}

/** One script, as the transforms so far have left it. */
export class ScriptDraft {
  /** How each version's offsets lead to the one before. */
  private history: readonly Origins[] = [];
  private readonly rewritten: Found[] = [];
  /** What each transform left when it last ran. */
  private readonly skipped = new Map<Transform, Found[]>();
  private readonly provisions: number[] = [];
  private readonly made: Pick<Rewrite, 'needs' | 'warnings' | 'reliances'>[] = [];
  private readonly original: string;

  /** `isWanted` takes a span of the original. */
  constructor(
    public source: Source,
    private readonly settings: Settings,
    private readonly isWanted: (span: Span) => boolean,
  ) {
    this.original = source.text;
  }

  /** Outer sites go first; what they held is planned in the next pass, on freshly parsed code. The last pass finds only skips. */
  apply(transform: Transform): void {
    const { settings } = this;
    for (;;) {
      const { source } = this;
      const toOriginal = through(this.history);
      const typing = new Typing(source.isTypeScript, settings.complaints !== undefined);
      const pass = runPass(transform, { source, settings, typing }, (span) => this.isWanted(toOriginal(span)));
      const done = new Set(
        this.rewritten.flatMap((site) => (site.transform === transform.name ? site.span.start : [])),
      );
      if (!pass.next) return void this.skipped.set(transform, skipsOf(pass, transform, toOriginal, done));
      for (const { span, unit, isTopLevel, rewrite } of pass.rewritten) {
        const { risks, needs, warnings, reliances } = rewrite;
        this.made.push({ needs, warnings, reliances });
        // A site that takes two passes counts once.
        if (done.has(toOriginal(span).start)) continue;
        const [needsMore, isLate] = [needs.size + reliances.length > 0, this.history.length > 0];
        this.rewritten.push({
          made: { unit: toOriginal(unit), isTopLevel, needsMore, isLate },
          transform: transform.name,
          span: toOriginal(span),
          verdict: { status: 'rewritten', ...(risks.size > 0 && { allowed: [...risks.keys()] }) },
        });
      }
      for (const at of pass.next.provisions) this.provisions.push(toOriginal({ start: at, end: at + 1 }).start);
      this.source = pass.next.source;
      this.history = [...this.history, pass.next.origins];
    }
  }

  get result(): ScriptResult {
    const { made } = this;
    const skipped = [...this.skipped].flatMap(([transform, sites]) =>
      sites.filter((site) => !this.isOwnHandler(site, transform)),
    );
    return {
      text: this.source.text,
      reliances: made.flatMap(({ reliances }) => reliances),
      provisions: this.provisions,
      origins: through(this.history),
      found: [...this.rewritten, ...skipped],
      needs: new Set(made.flatMap(({ needs }) => [...needs])),
      warnings: made.flatMap(({ warnings }) => warnings),
    };
  }

  /** Whether the skipped site is only there because this run gave a promise its handler. */
  private isOwnHandler({ span }: Found, { keyword }: Transform): boolean {
    const adders = [...this.skipped.keys()].filter(({ addsHandlers }) => addsHandlers).map(({ name }) => name);
    return (
      adders.length > 0 &&
      keyword !== undefined &&
      this.original.slice(span.start, span.end).search(keyword) < 0 &&
      this.rewritten.some((other) => adders.includes(other.transform) && other.span.start === span.start)
    );
  }
}

/** From the last version to the first. It holds on to no syntax tree. */
const through =
  (history: readonly Origins[]): Origins =>
  (span) =>
    history.reduceRight((current, origins) => origins(current), span);

function skipsOf(
  { skipped, extractable }: Pass,
  { name }: Transform,
  toOriginal: (span: Span) => Span,
  done: ReadonlySet<number>,
): Found[] {
  return skipped.flatMap(({ span, skip }): Found[] => {
    const { reason, observer } = skip;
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
          message: messageOf(skip),
          ...(span === extractable?.span && { isExtractable: true }),
          ...(observer && { evidence: locationText(observer), observer }),
        },
      },
    ];
  });
}
