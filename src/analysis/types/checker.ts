// What the analysis asks TypeScript's checker about the file that is being rewritten.
import { spanOf, type Path, type Span } from '../../syntax/shapes.js';

/** `thenable` has `then` but no `catch`. */
export type TypeKind = 'promise' | 'thenable' | 'plain';

/** The type of the code itself, of what it settles with, or of what the function settles with. */
export type TypePart = 'value' | 'settled' | 'result';

/** Spans are in the file as it was read. Each answer is nothing if the types do not say, as for `any`. */
export abstract class Checker {
  abstract readonly text: string;
  abstract kindOf(span: Span, isCalled: boolean): TypeKind | undefined;
  abstract textOf(span: Span, part: TypePart): string | undefined;
  abstract takesArgument(span: Span): boolean | undefined;
}

const bare = (text: string): string => text.replace(/\s+/g, '');

/** Code that a rewrite made or changed has no type yet. */
function ask<T>(path: Path, question: (checker: Checker, span: Span) => T): T | undefined {
  const { placement, text } = path.home;
  if (!(placement?.checker instanceof Checker)) return undefined;
  const [own, span] = [spanOf(path), placement.toFile(spanOf(path))];
  const isSame = bare(text.slice(own.start, own.end)) === bare(placement.checker.text.slice(span.start, span.end));
  return isSame ? question(placement.checker, span) : undefined;
}

export const typeKindOf = (path: Path): TypeKind | undefined =>
  ask(path, (checker, span) => checker.kindOf(span, false));

/** The kind of what a call of `callee` gives. */
export const resultKindOf = (callee: Path): TypeKind | undefined =>
  ask(callee, (checker, span) => checker.kindOf(span, true));

/** The type as it could be written at `path`, if that is short. */
export const typeTextOf = (path: Path, part: TypePart): string | undefined =>
  ask(path, (checker, span) => checker.textOf(span, part));

export const isTypedToTakeArgument = (callee: Path): boolean | undefined =>
  ask(callee, (checker, span) => checker.takesArgument(span));
