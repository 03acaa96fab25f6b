// An async function's statements, with every await brought out into an item of its own.
import { returnsIn } from '../../analysis/control-flow.js';
import type { Code, Statement } from '../../printing/code.js';
import type { Expression } from '../../printing/template.js';
import type { Binding } from '../../syntax/bindings.js';
import type { Path, Span } from '../../syntax/shapes.js';

/** One of the user's variables, or a new one by its name. */
export type Variable = Binding | string;

interface Common {
  readonly uses: ReadonlySet<Variable>;
  readonly declares: readonly Variable[];
  /** The original code, for questions about it. */
  readonly paths: readonly Path[];
  readonly span?: Span;
}

/** An expression of the user's, with earlier awaits replaced by their variables. */
export interface Value {
  readonly expression: Expression;
  readonly path: Path;
}

/** What receives an awaited value: a callback's parameter. */
export interface Parameter {
  readonly code: Code;
  readonly name?: string;
  readonly type?: Code;
  readonly variables: readonly Variable[];
  /** What a pattern's defaults and keys read. */
  readonly uses: ReadonlySet<Variable>;
}

/** Code that does not await. `path` is set if it is a whole statement of the user's, which may hold returns. */
export interface Plain extends Common {
  readonly kind: 'plain';
  readonly statement: Statement;
  readonly path?: Path;
  readonly canThrow: boolean;
  readonly completes: boolean;
}

export interface Await extends Common {
  readonly kind: 'await';
  readonly value: Value;
  readonly parameter?: Parameter;
}

export interface Return extends Common {
  readonly kind: 'return';
  readonly value?: Value;
  readonly isAwaited: boolean;
}

/** Goes on to the named function that holds the code after a branch. */
export interface Jump extends Common {
  readonly kind: 'jump';
  readonly name: string;
  readonly argument?: Expression;
}

export interface If extends Common {
  readonly kind: 'if';
  readonly test: Expression;
  readonly testCanThrow: boolean;
  readonly yes: readonly Item[];
  readonly no: readonly Item[];
  /** The user's two branches, whose last comments stay in them. */
  readonly branches?: readonly (Path | undefined)[];
}

export interface Arm {
  /** The awaits inside its value. */
  readonly before?: readonly Item[];
  readonly uses?: ReadonlySet<Variable>;
  readonly value: Value;
  readonly isAwaited: boolean;
}

/** `test ? await a : b`, or its kin with `&&`, `||` and `??`, whose value is used. */
export interface Choice extends Common {
  readonly kind: 'choice';
  readonly test: Expression;
  readonly testCanThrow: boolean;
  readonly yes: Arm;
  readonly no: Arm;
  readonly parameter: Parameter;
}

export interface Clause {
  readonly items: readonly Item[];
  readonly end: number;
}

export interface Try extends Common {
  readonly kind: 'try';
  readonly body: Clause;
  readonly handler?: Clause & { readonly parameter?: Path };
  readonly finalizer?: Clause;
  /** The end of the try block, where that cannot throw and so runs after the handler has been ruled out. */
  readonly tail?: readonly Item[];
  /** Set if the body ends by giving a value to the code after the try, while the handler leaves or `recovers` with another. */
  readonly parameter?: Parameter;
  readonly recovers?: boolean;
}

/** A loop that awaits. It becomes a function that calls itself. */
export interface Loop extends Common {
  readonly kind: 'loop';
  readonly name: string;
  readonly returns: number;
  readonly isEndless: boolean;
  /** One turn, which ends in a jump to `name`. `exit` is where the loop goes when it is over. */
  turn(exit: Item): readonly Item[];
  /** What a loop that calls itself needs before it. */
  readonly setup: readonly Item[];
}

export type Item = Plain | Await | Return | Jump | If | Choice | Try | Loop;

export const NO_VARIABLES = { uses: new Set<Variable>(), declares: [], paths: [] } as const;

export const partsOf = (item: Item): (readonly Item[])[] =>
  item.kind === 'if'
    ? [item.yes, item.no]
    : item.kind === 'try'
      ? [item.body, item.handler, item.finalizer].flatMap((part) => (part ? [part.items] : []))
      : [];

export function isAsync(item: Item): boolean {
  return (
    item.kind === 'await' ||
    item.kind === 'choice' ||
    item.kind === 'loop' ||
    (item.kind === 'return' ? item.isAwaited : partsOf(item).some((items) => items.some(isAsync)))
  );
}

export function completes(items: readonly Item[]): boolean {
  return items.every((item) => {
    if (item.kind === 'loop') return !item.isEndless;
    if (item.kind === 'if') return completes(item.yes) || completes(item.no);
    if (item.kind === 'try' && item.parameter) return true;
    if (item.kind === 'try')
      return (
        (completes(item.body.items) || (!!item.handler && completes(item.handler.items))) &&
        completes(item.finalizer?.items ?? [])
      );
    return item.kind === 'plain' ? item.completes : item.kind !== 'return' && item.kind !== 'jump';
  });
}

/** How many places in `items` leave the function other than by throwing. */
export function countReturns(items: readonly Item[]): number {
  return items.reduce((sum, item) => {
    if (item.kind === 'loop') return sum + item.returns;
    if (item.kind === 'plain') return sum + (item.path ? returnsIn(item.path).length : 0);
    if (item.kind === 'try' && item.parameter)
      return sum + (item.recovers ? 0 : countReturns(item.handler?.items ?? []));
    return sum + (item.kind === 'return' || item.kind === 'jump' ? 1 : countReturns(partsOf(item).flat()));
  }, 0);
}

export const hasReturn = (items: readonly Item[]): boolean => countReturns(items) > 0;

export const parameterOf = (item: Item): Parameter | undefined => ('parameter' in item ? item.parameter : undefined);
