// A local promise variable is a chain in pieces: `let p = a(); if (x) p = p.then(b); return p.then(c)`. This finds the pieces.
import { headOf } from '../../analysis/chains.js';
import { bodyOf, hasBlockBody, resultsOf, returnsIn } from '../../analysis/control-flow.js';
import { parametersOf, usesArguments, usesThis } from '../../analysis/function-shapes.js';
import { matchStep } from '../../analysis/steps.js';
import { bindingOf, isConstantTarget, isMentionedIn, mentionsOf, type Binding } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import {
  argumentsOf,
  calledName,
  child,
  isCall,
  receiverOf,
  statementsOf,
  type FunctionPath,
  type Path,
} from '../../syntax/shapes.js';

/** A statement that gives the variable a new promise, adds links to it, or returns it. */
export interface Piece {
  readonly kind: 'piece';
  readonly statement: Path;
  readonly value: Path;
  /** It starts from the variable. */
  readonly grows: boolean;
  readonly returns: boolean;
}

/** `for (const item of list)`, `list.forEach(item => …)` or `list.reduce((p, item) => …, p)`. */
export interface Loop {
  readonly kind: 'loop';
  readonly statement: Path;
  readonly list: Path;
  readonly item: Path;
  readonly body: readonly Part[];
  /** What the statement does besides, for `reduce`. */
  readonly start?: Piece;
  readonly returns?: boolean;
}

export interface Branch {
  readonly kind: 'if';
  readonly statement: Path;
  readonly arms: readonly (readonly Part[])[];
}

export type Part = Piece | Loop | Branch | { readonly kind: 'other'; readonly statement: Path };

export const piecesIn = (parts: readonly Part[]): Piece[] =>
  parts.flatMap((part) =>
    part.kind === 'piece'
      ? part
      : part.kind === 'if'
        ? piecesIn(part.arms.flat())
        : part.kind === 'loop'
          ? [...(part.start ? [part.start] : []), ...piecesIn(part.body)]
          : [],
  );

/** Reads statements into parts. Each method gives nothing for code that uses the variable in another way. */
export class PieceReader {
  constructor(private readonly variable: Binding | undefined) {}

  list(statements: readonly Path[]): Part[] | undefined {
    const parts = statements.map((statement) => this.part(statement));
    return parts.every((part) => part !== undefined) ? parts : undefined;
  }

  /** `statement` returns or assigns `value`, which is a call of `reduce`. */
  reduction(statement: Path, value: Path, returns: boolean): Loop | undefined {
    const [callback, initial] = isCall(value) && calledName(value) === 'reduce' ? argumentsOf(value) : [];
    const list = isCall(value) ? receiverOf(value) : undefined;
    if (
      !list ||
      !initial ||
      !callback?.is('Function') ||
      !isPlainCallback(callback, 2) ||
      this.mentions(list) ||
      this.mentions(callback)
    )
      return undefined;
    const [previous, item] = parametersOf(callback);
    const statements = statementsOf(bodyOf(callback));
    const [result, second] = resultsOf(callback);
    const inner = new PieceReader(previous && bindingOf(previous));
    const last = statements.at(-1);
    const step =
      last && result && !second && (last === result || last === result.parentPath)
        ? inner.piece(last, result, false)
        : undefined;
    const before = statements.slice(0, -1);
    const start = this.piece(statement, initial, false);
    if (!item || !step?.grows || !start || before.some((other) => inner.mentions(other))) return undefined;
    return {
      kind: 'loop',
      statement,
      list,
      item,
      start,
      returns,
      body: [...before.map((other) => ({ kind: 'other' as const, statement: other })), step],
    };
  }

  private part(statement: Path): Part | undefined {
    if (!this.mentions(statement)) return { kind: 'other', statement };
    const step = matchStep(statement);
    if (
      step &&
      !step.isAwaited &&
      (step.use === 'return' || (step.target && bindingOf(step.target) === this.variable))
    ) {
      const returns = step.use === 'return';
      return this.reduction(statement, step.value, returns) ?? this.piece(statement, step.value, returns);
    }
    if (statement.is('IfStatement')) {
      const [yes, no] = ['consequent', 'alternate'].map((key) => this.list(statementsOf(child(statement, key))));
      return yes && no && !this.mentions(statement.get('test'))
        ? { kind: 'if', statement, arms: [yes, no] }
        : undefined;
    }
    const [callback] =
      step?.use === 'discard' &&
      !step.isAwaited &&
      isCall(step.value) &&
      calledName(step.value) === 'forEach' &&
      step.value.node.arguments.length === 1
        ? argumentsOf(step.value)
        : [];
    if (
      step &&
      isCall(step.value) &&
      callback?.is('Function') &&
      isPlainCallback(callback, 1) &&
      hasBlockBody(callback) &&
      returnsIn(bodyOf(callback)).length === 0
    )
      return this.loop(statement, receiverOf(step.value), parametersOf(callback)[0], bodyOf(callback));
    const left = t.isForOfStatement(statement.node, { await: false }) ? child(statement, 'left') : undefined;
    const declarator =
      left && t.isVariableDeclaration(left.node, { kind: 'const' }) ? child(left, 'declarations') : undefined;
    return (
      declarator && this.loop(statement, child(statement, 'right'), child(declarator, 'id'), child(statement, 'body'))
    );
  }

  private loop(
    statement: Path,
    list: Path | undefined,
    item: Path | undefined,
    block: Path | undefined,
  ): Loop | undefined {
    const body = this.list(statementsOf(block));
    return list &&
      item &&
      body &&
      !this.mentions(list) &&
      piecesIn(body).every(({ grows, returns }) => grows && !returns)
      ? { kind: 'loop', statement, list, item, body }
      : undefined;
  }

  private piece(statement: Path, value: Path, returns: boolean): Piece | undefined {
    const grows = this.variable !== undefined && bindingOf(headOf(value)) === this.variable;
    const count = this.variable ? mentionsOf(this.variable, value).length : 0;
    return count === Number(grows) ? { kind: 'piece', statement, value, grows, returns } : undefined;
  }

  private mentions(path: Path): boolean {
    return this.variable !== undefined && isMentionedIn(this.variable, [path]);
  }
}

const isPlainCallback = (fn: FunctionPath, count: number): boolean =>
  !fn.node.async &&
  !fn.node.generator &&
  fn.node.params.length === count &&
  !usesThis(fn) &&
  !usesArguments(fn) &&
  !child(fn, 'id') &&
  parametersOf(fn).every(
    (parameter) => isConstantTarget(parameter) && !parameter.is('AssignmentPattern') && !parameter.is('RestElement'),
  );
