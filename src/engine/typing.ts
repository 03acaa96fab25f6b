// How a plan deals with TypeScript. With the checker it first writes the plainest form, and adds types only if that does not compile.
import { hostOf } from '../analysis/control-flow.js';
import { projectContextOf } from '../analysis/project-context.js';
import { errorType } from '../analysis/types/caught-errors.js';
import type { TypePart } from '../analysis/types/checker.js';
import { losesNarrowing } from '../analysis/types/narrowing.js';
import { typeTextOf } from '../analysis/types/questions.js';
import { mayBeBefore } from '../analysis/versions.js';
import { type Binding, mentionsOf } from '../syntax/bindings.js';
import type { Path } from '../syntax/shapes.js';

export class Typing {
  /** There is no checker, so a site where types might break is skipped. */
  readonly guesses: boolean;
  /** Writes the annotations that might be needed. */
  readonly annotates: boolean;

  constructor(
    readonly isTypeScript: boolean,
    isChecked: boolean,
    readonly isRetry = false,
  ) {
    this.guesses = isTypeScript && !isChecked;
    this.annotates = isTypeScript && (!isChecked || isRetry);
  }

  /**
   * Whether `moved` would lose what TypeScript knows of a value, were it in a callback. The checker tells, if there is one.
   * It is newer than 5.4 though, so what earlier versions forget is always judged from the syntax.
   */
  losesNarrowing(moved: readonly Path[], { splitsAtAwaits = false } = {}): boolean {
    const forgets =
      this.isTypeScript && !!moved[0] && mayBeBefore(projectContextOf(moved[0]).versionOf('typescript'), '5.4');
    return (
      (this.guesses || forgets) && losesNarrowing(moved, { splitsAtAwaits, forgets, onlyVariables: !this.guesses })
    );
  }

  /** Whether `binding` needs its type once it is declared apart from its value, by a rule that the checker no longer has. */
  needsTypeApart(binding: Binding): boolean {
    const isCaptured = binding.references.some(
      (use) => hostOf(use) !== hostOf(binding.name) && hostOf(use) !== binding.scope.path,
    );
    return (
      this.isTypeScript && isCaptured && mayBeBefore(projectContextOf(binding.path).versionOf('typescript'), '5.4')
    );
  }

  /** The checker's type for `path`, once the plainest form has failed. */
  spelt(path: Path | undefined, part: TypePart): string | undefined {
    return path && this.isTypeScript && this.isRetry ? typeTextOf(path, part) : undefined;
  }

  /** The type for a handler's error, `binding`, once it is that of a `catch` clause. It was `any`. */
  ofHandled(binding: Binding | undefined): 'any' | undefined {
    return this.annotates && (this.isRetry || errorType(binding) === 'any') ? 'any' : undefined;
  }

  /** The type that a `catch` clause's error, `binding`, had. That depends on the compiler's options. */
  ofCaught(binding: Binding | undefined): 'any' | 'unknown' {
    const [id] = binding ? mentionsOf(binding) : [];
    return this.guesses ? errorType(binding) : !id || typeTextOf(id, 'value') === 'unknown' ? 'unknown' : 'any';
  }
}

export const siteKey = (transform: string, start: number): string => `${transform} ${start}`;
