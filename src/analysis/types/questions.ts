// The checker's answers about a piece of code.
import { type Path, type Span, spanOf } from '../../syntax/shapes.js';
import { knownFileOf } from '../project-context.js';
import { Checker, type TypeKind, type TypePart } from './checker.js';

const bare = (text: string): string => text.replace(/\s+/g, '');

/** Code that a rewrite made or changed has no type yet. */
function ask<T>(path: Path, question: (checker: Checker, span: Span) => T): T | undefined {
  const { placement, text } = path.script;
  const checker = knownFileOf(path)?.checker;
  if (!placement || !checker) return undefined;
  const [own, span] = [spanOf(path), placement.toFile(spanOf(path))];
  const isSame = bare(text.slice(own.start, own.end)) === bare(checker.text.slice(span.start, span.end));
  return isSame ? question(checker, span) : undefined;
}

const definite = (kind: TypeKind | undefined): TypeKind | undefined => (kind === 'mixed' ? undefined : kind);

export const typeKindOf = (path: Path): TypeKind | undefined =>
  definite(ask(path, (checker, span) => checker.kindOf(span, false)));

/** Whether the type of `path`, or one of a union, has `then`. */
export const isTypedToWait = (path: Path): boolean =>
  (ask(path, (checker, span) => checker.kindOf(span, false)) ?? 'plain') !== 'plain';

/** The kind of what a call of `callee` gives. */
export const resultKindOf = (callee: Path): TypeKind | undefined =>
  ask(callee, (checker, span) => definite(checker.kindOf(span, true)));

/** The type as it could be written at `path`, if that is short. */
export const typeTextOf = (path: Path, part: TypePart): string | undefined =>
  ask(path, (checker, span) => checker.textOf(span, part));

export const isTypedToTakeArgument = (callee: Path): boolean | undefined =>
  ask(callee, (checker, span) => checker.takesArgument(span));

export const maySettleWithFunction = (promise: Path): boolean =>
  ask(promise, (checker, span) => checker.settlesWithFunction(span)) ?? true;

export const isTypedPresent = (path: Path): boolean => ask(path, (checker, span) => checker.isPresent(span)) === true;
