// Compiles items into statements that return a chain.
import { isConciseBody, resultsOf, returnsIn } from '../../analysis/control-flow.js';
import { canThrow } from '../../analysis/effects/can-throw.js';
import { startCanThrow } from '../../analysis/effects/starts.js';
import type { Names } from '../../analysis/free-names.js';
import { projectContextOf } from '../../analysis/project-context.js';
import { asPromise } from '../../engine/edits/as-promise.js';
import type { Rewrite } from '../../engine/edits/rewrite.js';
import { skip } from '../../engine/skip.js';
import type { Context } from '../../engine/transform.js';
import { type Code, moved, type Statement } from '../../printing/code.js';
import { arrow, atom, call, construct, promiseCall } from '../../printing/expressions.js';
import { evaluate, jump, returning } from '../../printing/statements.js';
import type { Expression } from '../../printing/template.js';
import * as t from '../../syntax/nodes.js';
import { annotationOf, callTaking, type FunctionPath, promisedType, type Span, spanOf } from '../../syntax/shapes.js';
import type { Source } from '../../syntax/source.js';
import { hasBlankLineAbove, startsLine } from '../../syntax/text.js';
import { compileChoice, compileIf, compileLoop } from './branches.js';
import { type Callback, Chain, unwrapped, valueOf } from './chain.js';
import { promised, throwsOnlyExplicitly, withPromisedExits, withSpeltExits } from './exits.js';
import {
  type Await,
  completes,
  countReturns,
  isAsync,
  type Item,
  type Parameter,
  parameterOf,
  type Return,
} from './items.js';
import { endsBare, inCallback, type Mode } from './mode.js';
import { flatStep, isVoid, returnsLiteral, returnsUnknown } from './questions.js';
import type { Compiled, Compiler } from './recursion.js';
import { checkNesting, type Scaffolding } from './scaffolding.js';
import { compileTry } from './try.js';

const TAKES_NOTHING = new Set(['TSVoidKeyword', 'TSAnyKeyword']);

export class ChainCompiler implements Compiler {
  readonly resultType: Code | undefined;
  readonly scaffolding = new Set<Scaffolding>();
  /** In TypeScript, a callback that gives the result must say `undefined` where the function just ended. */
  private readonly spellsUndefined: boolean;
  /** How deep the blocks of callbacks nest in what has been written of the current one. */
  private nesting = 0;

  constructor(
    private readonly fn: FunctionPath,
    readonly names: Names,
    readonly rewrite: Rewrite,
    readonly context: Context,
  ) {
    const { isTypeScript } = context.source;
    const type = isTypeScript ? promisedType(annotationOf(fn, 'returnType')) : undefined;
    this.resultType = type ? moved(spanOf(type)) : context.typing.spelt(fn, 'result');
    this.spellsUndefined = isTypeScript && (type ? !TAKES_NOTHING.has(type.type) : resultsOf(fn).length > 0);
  }

  flatten({ statements, result, from }: Compiled, mode: Mode): Statement[] {
    if (!result) return [...statements];
    const chain = mode.finish?.(result) ?? result;
    const value = valueOf(chain, mode, this.context.source);
    const start = result.span && {
      start: result.span.start,
      end: result.links.length > 0 ? result.span.start : result.span.end,
    };
    const spaced = from !== undefined && hasBlankLineAbove(this.context.source.text, from.start);
    return [...statements, { ...returning(value, start), spaced }];
  }

  statements(items: readonly Item[], mode: Mode): Statement[] {
    return this.flatten(this.compile(items, mode), mode);
  }

  compile(items: readonly Item[], mode: Mode): Compiled {
    const index = items.findIndex((item) => item.kind !== 'plain');
    const first = items[index];
    const prefix = (first ? items.slice(0, index) : items).flatMap((item) => this.plain(item, mode));
    if (!first)
      return {
        statements: completes(items) && !mode.fallsThrough ? [...prefix, ...this.nothing(mode, false)] : prefix,
      };
    const rest = this.from(first, items.slice(index + 1), mode);
    return { ...rest, statements: [...prefix, ...rest.statements] };
  }

  plain(item: Item, mode: Mode): Statement[] {
    if (item.kind !== 'plain') return [];
    const { path } = item;
    const rejects = mode.isOutermost && !mode.keepsThrows && path !== undefined && throwsOnlyExplicitly(path);
    if (item.canThrow && !rejects) mode.onThrow?.();
    if (path && mode.isOutermost) return [withPromisedExits(path, rejects, endsBare(mode))];
    return [path && mode.spellsNothing && returnsIn(path).length > 0 ? withSpeltExits(path) : item.statement];
  }

  /** Leaves with `undefined`. */
  private nothing(mode: Mode, isExplicit: boolean, span?: Span): Statement[] {
    const value = this.spellsUndefined && mode.value === 'result' ? atom('undefined') : undefined;
    if (mode.isOutermost && !endsBare(mode)) return [returning(promised(value, undefined), span)];
    if (value ?? mode.spellsNothing) return [returning(atom('undefined'), span)];
    return isExplicit ? [jump('return', span)] : [];
  }

  modeOfBody(items: readonly Item[], mode: Mode): Mode {
    const givesValue = items.some((item) => isAsync(item) || item.kind === 'jump');
    return { ...mode, spellsNothing: givesValue && projectContextOf(this.fn).hasLintRule('consistent-return') };
  }

  private from(first: Item, rest: readonly Item[], mode: Mode): Compiled {
    switch (first.kind) {
      case 'plain':
        return this.compile([first, ...rest], mode);
      case 'jump': {
        mode.onThrow?.();
        const value = call(atom(first.name), ...(first.argument ? [first.argument] : []));
        return { statements: [returning(mode.isOutermost ? promiseCall('resolve', value) : value)] };
      }
      case 'return':
        return this.returned(first, mode);
      case 'await':
        return {
          statements: [],
          result: this.links(
            this.head(first, first.parameter?.type, mode),
            first.parameter,
            rest,
            mode,
            !isVoid(first),
          ),
        };
      case 'if':
        return compileIf(this, first, rest, mode);
      case 'choice':
        return compileChoice(this, first, rest, mode);
      case 'loop':
        return compileLoop(this, first, rest, mode);
      case 'try':
        return compileTry(this, first, rest, mode);
    }
  }

  private returned(item: Return, mode: Mode): Compiled {
    const { value, isAwaited, span } = item;
    if (!value) return { statements: this.nothing(mode, true, span) };
    if (isAwaited && (mode.isOutermost || mode.finish || mode.onThrow))
      return {
        statements: [],
        result: this.head({ value, span }, mode.isFollowed ? this.typeFor(mode) : undefined, mode),
      };
    if (!isAwaited && canThrow(value.path)) mode.onThrow?.();
    const result = mode.isOutermost ? promised(value.expression, value.path) : value.expression;
    const isAlone = !mode.isOutermost || (isConciseBody(value.path) && !canThrow(value.path));
    return isAlone && !mode.finish
      ? { statements: [], result: new Chain(result, span) }
      : { statements: [returning(result, span)] };
  }

  private head({ value, span }: Pick<Await, 'value' | 'span'>, type: Code | undefined, mode: Mode): Chain {
    const { context, rewrite } = this;
    if (startCanThrow(value.path)) mode.onThrow?.();
    return new Chain(asPromise(value.path, value.expression, context, rewrite, type), span);
  }

  constructed(
    body: (resolve: (value: Expression) => Expression) => Expression | Statement[],
    type: Code | undefined,
  ): Expression {
    const name = this.names.isFree('resolve') ? 'resolve' : this.names.invent(['settle']);
    const work = body((value) => call(atom(name), value));
    const needsBlock = !Array.isArray(work) && projectContextOf(this.fn).hasLintRule('no-promise-executor-return');
    return construct(type ? ['Promise<', type, '>'] : 'Promise', arrow(name, needsBlock ? [evaluate(work)] : work));
  }

  links(
    start: Chain,
    firstParameter: Parameter | undefined,
    items: readonly Item[],
    mode: Mode,
    hasValue: boolean,
  ): Chain {
    let [chain, parameter, rest, leaks] = [start, firstParameter, items, hasValue];
    for (let split = flatStep(parameter, rest); split >= 0; split = flatStep(parameter, rest)) {
      const step = rest[split];
      if (!step) break;
      const next = parameterOf(step);
      const last: Item = step.kind === 'await' ? { ...step, kind: 'return', isAwaited: true } : step;
      const callback = this.callback(
        parameter,
        [...rest.slice(0, split), last],
        inCallback(mode, { value: step.kind === 'await' ? 'handed-on' : 'ignored' }),
      );
      chain = chain.add('then', [{ ...callback, needsType: this.context.source.isTypeScript }], next?.type);
      [parameter, rest, leaks] = [next, rest.slice(split + 1), step.kind !== 'await' || !isVoid(step)];
    }
    const [only] = rest;
    const isIdentity =
      only?.kind === 'return' &&
      parameter?.name !== undefined &&
      (!parameter.type || this.resultType !== undefined) &&
      t.isIdentifier(only.value?.path.node, { name: parameter.name });
    const isBare =
      rest.every((item) => item.kind === 'return' && !item.value) && (!parameter || parameter.name !== undefined);
    if (isIdentity || (isBare && (mode.value === 'ignored' || !leaks))) return chain;
    // The function gave nothing, and the chain would give what its last step does.
    return isBare
      ? chain.add('then', [{ expression: arrow(undefined, atom('undefined')), needsType: true }], this.voidFor(mode))
      : chain.add('then', [this.callback(parameter, rest, inCallback(mode))], this.typeFor(mode));
  }

  /** From `() => undefined` TypeScript infers `undefined`, where the function's users saw `void`. */
  private voidFor(mode: Mode): Code | undefined {
    const { fn, context } = this;
    const isInferred = context.source.isTypeScript && !annotationOf(fn, 'returnType') && !callTaking(fn);
    return isInferred && mode.value === 'result' && !this.spellsUndefined ? 'void' : undefined;
  }

  typeFor(mode: Mode): Code | undefined {
    return mode.value === 'result' && this.spellsUndefined ? this.resultType : undefined;
  }

  checkNarrowing(items: readonly Item[]): void {
    if (
      this.context.typing.losesNarrowing(
        items.flatMap(({ paths }) => paths),
        { splitsAtAwaits: true },
      )
    ) {
      skip('types', "a callback would lose TypeScript's narrowing of a value");
    }
  }

  callback(
    parameter: Pick<Parameter, 'code' | 'name'> | undefined,
    items: readonly Item[],
    mode: Mode,
    end?: number,
  ): Callback {
    const { source, typing } = this.context;
    const [only] = items;
    const passesOn = only?.kind === 'jump' && (only.argument ? only.argument.code === parameter?.name : true);
    if (passesOn && items.length === 1) return { expression: atom(only.name) };
    this.checkNarrowing(items);
    const last = items.at(-1);
    const nestingBeside = this.nesting;
    this.nesting = 0;
    const compiled = this.compile(
      last?.kind === 'return' && !last.value ? items.slice(0, -1) : items,
      this.modeOfBody(items, mode),
    );
    const needsType =
      typing.isRetry ||
      (typing.guesses &&
        (countReturns(items) + Number(completes(items)) > 1 ||
          (mode.isFollowed === true && items.some(returnsLiteral))));
    // From a plain value on one path and a promise on another, TypeScript infers nothing.
    const mixesResults =
      this.spellsUndefined &&
      mode.value === 'result' &&
      countReturns(items) > 1 &&
      (items.some(isAsync) || items.flatMap(({ paths }) => paths).some(returnsUnknown));
    if (mixesResults && !this.resultType && typing.guesses)
      skip('types', 'a callback would return different types; declare the return type');
    const { statements, result } = compiled;
    const hasComments =
      (end !== undefined && source.commentsIn({ start: items[0]?.span?.start ?? end, end }).length > 0) ||
      (!!result?.span && hasCommentAbove(result.span, source));
    // A named function gets no type from where it is used.
    const type = mode.isNamed && items.some(returnsLiteral) ? this.typeFor(mode) : undefined;
    const returnType =
      type && (items.some(isAsync) || countReturns(items) > 1 ? [type, ' | Promise<', type, '>'] : type);
    // A nested chain reads better in a block of its own.
    const isConcise = statements.length === 0 && result?.links.length === 0 && !hasComments;
    this.nesting = Math.max(nestingBeside, this.nesting + (isConcise ? 0 : 1));
    checkNesting(this.nesting);
    if (isConcise)
      return { expression: arrow(parameter?.code, unwrapped(result), { returnType }), span: result.span, needsType };
    return { expression: arrow(parameter?.code, this.flatten(compiled, mode), { end, returnType }), needsType };
  }
}

/** Such a comment stays above its statement. Between two links, it would make a formatter put the chain in parentheses. */
function hasCommentAbove({ start }: Span, source: Source): boolean {
  const comment = source.commentBefore(start);
  return !!comment && startsLine(source.text, comment.start);
}
