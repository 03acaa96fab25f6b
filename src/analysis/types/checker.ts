// What the analysis asks TypeScript's checker about the file that is being rewritten.
import type { Span } from '../../syntax/shapes.js';

/** `thenable` has `then` but no `catch`. `mixed` is a promise only at times. */
export type TypeKind = 'promise' | 'thenable' | 'plain' | 'mixed';

/** The type of the code itself, of what it settles with, or of what the function settles with. */
export type TypePart = 'value' | 'settled' | 'result';

/** Spans are in the file as it was read. Each answer is nothing if the types do not say, as for `any`. */
export abstract class Checker {
  abstract readonly text: string;
  abstract kindOf(span: Span, isCalled: boolean): TypeKind | undefined;
  abstract textOf(span: Span, part: TypePart): string | undefined;
  abstract settlesWithFunction(span: Span): boolean | undefined;
  abstract takesArgument(span: Span): boolean | undefined;
  /** Whether it is a parameter that callers must give, or a value that a test has shown to be there. */
  abstract isPresent(span: Span): boolean;
}
