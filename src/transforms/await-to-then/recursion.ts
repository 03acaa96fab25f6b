// Branches and try statements hold items of their own. They are handed the compiler, to call it for those.
import type { Names } from '../../analysis/free-names.js';
import type { Rewrite } from '../../engine/edits/rewrite.js';
import type { Context } from '../../engine/transform.js';
import type { Code, Statement } from '../../printing/code.js';
import type { Expression } from '../../printing/template.js';
import type { Span } from '../../syntax/shapes.js';
import type { Callback, Chain } from './chain.js';
import type { Item, Parameter } from './items.js';
import type { Mode } from './mode.js';
import { type Scaffolding } from './scaffolding.js';

/** Statements, and then perhaps the return of a chain, or of a single value. */
export interface Compiled {
  readonly statements: readonly Statement[];
  readonly result?: Chain;
  /** The statement that the chain stands for, if that starts above its head. */
  readonly from?: Span;
}

export interface Compiler {
  readonly names: Names;
  readonly rewrite: Rewrite;
  readonly context: Context;
  /** The `T` of a declared `Promise<T>`, in TypeScript. */
  readonly resultType: Code | undefined;
  readonly scaffolding: Set<Scaffolding>;
  compile(items: readonly Item[], mode: Mode): Compiled;
  flatten(compiled: Compiled, mode: Mode): Statement[];
  statements(items: readonly Item[], mode: Mode): Statement[];
  plain(item: Item, mode: Mode): Statement[];
  callback(
    parameter: Pick<Parameter, 'code' | 'name'> | undefined,
    items: readonly Item[],
    mode: Mode,
    end?: number,
  ): Callback;
  /** Adds `items` to `start`, whose value goes to `parameter`. Steps stay flat as long as no later one needs their variables. */
  links(start: Chain, parameter: Parameter | undefined, items: readonly Item[], mode: Mode, hasValue: boolean): Chain;
  /** `new Promise(resolve => …)`, which runs `body` at once and turns a throw into a rejection. */
  constructed(
    body: (resolve: (value: Expression) => Expression) => Expression | Statement[],
    type: Code | undefined,
  ): Expression;
  /** `mode`, for `items` that are the whole body of a function. */
  modeOfBody(items: readonly Item[], mode: Mode): Mode;
  typeFor(mode: Mode): Code | undefined;
  /** For `items` that are about to go into a callback. */
  checkNarrowing(items: readonly Item[]): void;
}
