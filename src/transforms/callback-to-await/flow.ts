import { tryParts } from '../../analysis/steps.js';
import { type Binding, bindingOf, declaredBy } from '../../syntax/bindings.js';
import { Path } from '../../syntax/path.js';
import type { CallPath, FunctionPath } from '../../syntax/shapes.js';

// A function's work in direct style: the paths through its callbacks, each of which ends once.

/** How a function says that its work is over. `none` is for one that says nothing. */
export type Completion =
  | { readonly kind: 'callback' | 'test'; readonly callback: Binding }
  | { readonly kind: 'promise'; readonly resolve: Binding | undefined; readonly reject: Binding | undefined }
  | { readonly kind: 'none' };

/** A statement, or an expression in the place of one. */
export interface Simple {
  readonly kind: 'simple';
  readonly statement: Path;
  /** What it evaluates, if that is all it does. */
  readonly value?: Path;
  readonly exits: boolean;
}

/** An `if`, or a conditional that stands for one. */
export interface Fork<T = Line> {
  readonly kind: 'fork';
  readonly statement: Path;
  readonly test: Path;
  readonly yes: readonly T[];
  readonly no: readonly T[];
}

export type Line = Simple | Fork;

/** The work ends, with a value or with an error. */
export interface End {
  readonly kind: 'succeed' | 'fail';
  readonly statement: Path;
  readonly value?: Path;
}

/** `try { … } catch (error) { return callback(error); }` */
export interface Attempt {
  readonly kind: 'attempt';
  readonly statement: Path;
  readonly handler: Flow;
}

/** A call that takes a callback. With no `callback` of its own it hands on the completion. */
export interface Wait {
  readonly kind: 'wait';
  readonly statement: Path;
  readonly call: CallPath;
  readonly callback?: FunctionPath;
  readonly failure: Flow;
  /** After a failure that does not end the work, `success` runs too. */
  readonly rejoins: boolean;
  readonly success: Flow;
}

/** A promise chain whose last handlers end the work. `last` is its last link that stays. */
export interface Settle {
  readonly kind: 'settle';
  readonly statement: Path;
  readonly last: Path;
  readonly handlers: ReadonlyMap<FunctionPath, Flow>;
  /** A second handler that only hands the error on. */
  readonly dropped: readonly Path[];
}

export type Part = Simple | Fork<Part> | End | Attempt | Wait | Settle;
export type Flow = readonly Part[];

function flowsIn(part: Part): Flow[] {
  if (part.kind === 'fork') return [part.yes, part.no];
  if (part.kind === 'wait') return [part.failure, part.success];
  return part.kind === 'attempt' ? [part.handler] : part.kind === 'settle' ? [...part.handlers.values()] : [];
}

export const allParts = (flow: Flow): Part[] => flow.flatMap((part) => [part, ...flowsIn(part).flatMap(allParts)]);

export const waitsIn = (flow: Flow): Wait[] => allParts(flow).filter((part) => part.kind === 'wait');

/** The parts that run before the function returns to its caller. */
export const firstParts = (flow: Flow): Part[] =>
  flow.flatMap((part) => (part.kind === 'fork' || part.kind === 'attempt' ? flowsIn(part).flatMap(firstParts) : part));

/** Whether the `try` would only throw its error again, and its block needs no scope. */
export function isNeedless({ statement, handler: [only, second] }: Attempt): boolean {
  const { body, parameter } = tryParts(statement);
  const error = parameter && bindingOf(parameter);
  const isRethrown = only?.kind === 'fail' && !second && !!only.value && !!error && bindingOf(only.value) === error;
  return isRethrown && body.flatMap(declaredBy).every(({ kind }) => kind === 'var');
}
