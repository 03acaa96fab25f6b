// Rewrites the files of one TypeScript program, and takes back or mends each site that brings a new error.
import type { Program } from 'typescript';
import type { Origins } from '../printing/writer.js';
import type { FileChecker } from '../project/types/file-checker.js';
import { outlineOf, RETYPED, retypingsIn } from '../project/types/outline.js';
import { errorsIn, type Diagnostic, type TypedProgram } from '../project/types/program.js';
import { encloses, type Span } from '../syntax/shapes.js';
import type { Complaint } from './options.js';
import { Scheduler } from './scheduler.js';

export interface Guarded {
  /** As TypeScript names it. */
  readonly file: string;
  readonly text: string;
  readonly checker: FileChecker;
  /** Nothing if the file fails. */
  rewrite(complaints: ReadonlyMap<string, Complaint>): Rewritten | undefined;
}

export interface Rewritten {
  readonly code: string;
  /** From `code` to the file's text. */
  readonly origins: Origins;
  readonly sites: readonly { readonly key: string; readonly span: Span }[];
  /** New files that `code` imports. */
  readonly additions?: ReadonlyMap<string, string>;
}

interface Suspect {
  readonly owner: Guarded;
  readonly key: string;
  readonly span: Span;
}

type Versions = ReadonlyMap<Guarded, Rewritten | undefined>;

const isSame = (a: Suspect, b: Suspect): boolean => a.owner === b.owner && a.key === b.key;

export class TypeGuard {
  private readonly complaints = new Map<Guarded, Map<string, Complaint>>();
  private readonly versions = new Map<Guarded, Rewritten | undefined>();
  /** The site that was blamed for each error. If that error outlasts the site's second form, no search is needed. */
  private readonly verdicts = new Map<string, Suspect>();
  private readonly outlines = new Map<string, string>();

  constructor(
    private readonly program: TypedProgram,
    private readonly files: readonly Guarded[],
  ) {}

  /** Returns the complaints with which each file's rewrite compiles. All rewrites are checked at once, and then only what was at fault. */
  settle(): ReadonlyMap<Guarded, ReadonlyMap<string, Complaint>> {
    for (const owner of this.files) this.complaints.set(owner, new Map());
    let doubted = new Set<string>();
    const scheduler = new Scheduler(this.files);
    for (const stale of scheduler) {
      const before = stale.flatMap((owner) => this.suspectsIn(owner));
      for (const owner of stale) this.versions.set(owner, owner.rewrite(this.complaints.get(owner) ?? new Map()));
      const changed = [...before, ...stale.flatMap((owner) => this.suspectsIn(owner))];
      const program = this.programWith(this.versions);
      const near = new Set([...doubted, ...changed.map(({ owner }) => owner.file)]);
      // The checker's answer about a circular type depends on where it enters, so it checks these files before it is asked more.
      this.newErrors(program, this.versions, near);
      const affected = new Set([...near, ...this.program.reachedFrom(this.changedOutwardly(changed, program))]);
      const errors = this.newErrors(program, this.versions, affected);
      doubted = new Set(errors.map(({ file }) => file));
      scheduler.retry(this.blame(errors).map(({ owner }) => owner));
    }
    return this.complaints;
  }

  /** The files in which the `changed` sites may have altered a type that other files see, since the round before. */
  private changedOutwardly(changed: readonly Suspect[], program: Program): string[] {
    const open = changed.filter(({ owner, span }) => !owner.checker.isSealed(span));
    const exposed = open.filter(({ owner, span }) => !owner.checker.isInOutline(span)).map(({ owner }) => owner.file);
    return [...new Set(open.map(({ owner }) => owner.file))].filter((file) => {
      const [before, now] = [
        this.outlines.get(file) ?? outlineOf(this.program.original, file),
        outlineOf(program, file),
      ];
      this.outlines.set(file, now);
      return before !== now || exposed.includes(file);
    });
  }

  private suspectsIn(owner: Guarded): Suspect[] {
    return this.versions.get(owner)?.sites.map((site) => ({ ...site, owner })) ?? [];
  }

  /** Lodges a complaint for each site at fault, and returns those. */
  private blame(errors: readonly Diagnostic[]): Suspect[] {
    const blamed: Suspect[] = [];
    const all = this.files.flatMap((owner) =>
      this.suspectsIn(owner).filter(({ key }) => !this.complaints.get(owner)?.get(key)?.isFinal),
    );
    for (const error of errors) {
      const at = { start: error.start, end: error.start + 1 };
      const own = all.filter(({ owner }) => owner.file === error.file);
      const near = own.filter(({ owner, span }) => encloses(owner.checker.functionAround(span), at));
      const distance = ({ span }: Suspect): number => Math.max(span.start - at.start, at.end - span.end, 0);
      const far = (): Suspect[] =>
        all.filter(
          ({ owner, span }) =>
            owner.file !== error.file &&
            !owner.checker.isSealed(span) &&
            this.program.reachedFrom([owner.file]).has(error.file),
        );
      const suspects = near.length > 0 ? near : [...far(), ...own.toSorted((a, b) => distance(b) - distance(a))];
      // An error that remains once that site is mended comes up again in the next round.
      if (suspects.some((suspect) => blamed.some((other) => isSame(suspect, other)))) continue;
      const name = `${error.code} ${error.start} ${error.file}`;
      const earlier = this.verdicts.get(name);
      const culprit =
        suspects.find((suspect) => earlier && isSame(suspect, earlier)) ?? this.culpritAmong(suspects, error);
      if (!culprit) continue;
      this.verdicts.set(name, culprit);
      const complaints = this.complaints.get(culprit.owner);
      const message =
        culprit.owner.file === error.file
          ? error.message
          : `in ${error.file.slice(error.file.lastIndexOf('/') + 1)}: ${error.message}`;
      const label = error.code === RETYPED ? '' : `TS${error.code} `;
      complaints?.set(culprit.key, { message: label + message, isFinal: complaints.has(culprit.key) });
      blamed.push(culprit);
    }
    return blamed;
  }

  /** The first of `suspects` that, with those before it, brings `error`. */
  private culpritAmong(suspects: readonly Suspect[], error: Diagnostic): Suspect | undefined {
    let [low, high] = [0, suspects.length - 1];
    // Each check costs a new checker, and the last suspect, which is the innermost or nearest, is most often the one.
    for (let middle = high - 1; low < high; middle = (low + high) >> 1) {
      const left = suspects.slice(middle + 1);
      const versions = new Map(this.versions);
      for (const owner of new Set(left.map((suspect) => suspect.owner))) {
        const withheld = left
          .filter((suspect) => suspect.owner === owner)
          .map(({ key }) => [key, { message: '', isFinal: true }] as const);
        versions.set(owner, owner.rewrite(new Map([...(this.complaints.get(owner) ?? []), ...withheld])));
      }
      const errors = this.newErrors(this.programWith(versions), versions, [error.file]);
      if (errors.some(({ code, start }) => code === error.code && start === error.start)) high = middle;
      else low = middle + 1;
    }
    return suspects[low];
  }

  private programWith(versions: Versions): Program {
    const texts = [...versions].flatMap(([{ file, text }, version]) =>
      version && version.code !== text ? [[file, version.code] as const, ...(version.additions ?? [])] : [],
    );
    return texts.length > 0 ? this.program.with(new Map(texts)) : this.program.original;
  }

  /** The errors of `files` in `program` that the original lacks, with their offsets in the original. */
  private newErrors(program: Program, versions: Versions, files: Iterable<string>): Diagnostic[] {
    if (program === this.program.original) return [];
    const byFile = new Map([...versions].map(([{ file }, version]) => [file, version]));
    return [...files].sort().flatMap((file) => {
      const version = byFile.get(file);
      const errors = [
        ...errorsIn(program, file),
        ...(version?.sites.length ? retypingsIn(program, this.program.original, file) : []),
      ].map((error) => ({
        ...error,
        start: version?.origins({ start: error.start, end: error.start + 1 }).start ?? error.start,
      }));
      const old = errors.length > 0 ? errorsIn(this.program.original, file) : [];
      const takeOld = (test: (other: Diagnostic) => boolean): boolean => {
        const index = old.findIndex(test);
        return index >= 0 && old.splice(index, 1).length > 0;
      };
      // An old error may have moved within the site that held it.
      const shareSite = (a: number, b: number): boolean =>
        version?.sites.some(({ span }) => [a, b].every((at) => span.start <= at && at < span.end)) ?? false;
      return errors
        .filter(({ code, start }) => !takeOld((other) => other.code === code && other.start === start))
        .filter(({ code, start }) => !takeOld((other) => other.code === code && shareSite(other.start, start)));
    });
  }
}
