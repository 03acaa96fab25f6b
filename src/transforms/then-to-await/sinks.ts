// "Where does this value go": the one parameter of lowering.
import { promiseStatic } from '../../analysis/chains.js';
import { isPlain } from '../../analysis/kinds/plain.js';
import { isStable } from '../../analysis/order.js';
import { inferenceInClosures } from '../../analysis/types/narrowing.js';
import { skip } from '../../engine/skip.js';
import type { Typing } from '../../engine/typing.js';
import { type Code, moved, type Statement } from '../../printing/code.js';
import { atom, awaited, cast, original } from '../../printing/expressions.js';
import {
  assign,
  declare,
  evaluate,
  jump,
  type Keyword,
  returning,
  throwing,
  typed,
} from '../../printing/statements.js';
import type { Expression } from '../../printing/template.js';
import { type Binding, bindingOf, mentionsOf } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { annotationOf, children, isNullish, type Path, type Span, spanOf } from '../../syntax/shapes.js';

interface Exit {
  /** Reaching the end of the new statements leaves the function. */
  readonly isLast: boolean;
  /** Inside a `try`, where a promise must be awaited before leaving. */
  readonly isGuarded: boolean;
}

export interface Declare {
  readonly kind: 'declare';
  readonly keyword: Keyword;
  /** A variable's name, or else a pattern. */
  readonly name?: string;
  readonly pattern?: Code;
  /** The user's variable, if it is one. */
  readonly binding?: Binding;
  readonly type?: Code;
}

export interface Assign {
  readonly kind: 'assign';
  readonly name: string;
  /** The variable is known to hold `undefined`. */
  readonly isFresh: boolean;
  readonly isTyped: boolean;
  /** Takes the value as it is, for the code that follows to await. */
  readonly isUnawaited?: boolean;
}

interface Return {
  readonly kind: 'return';
  readonly isTyped: boolean;
  /** The declared type makes TypeScript ask for a `return` with a value. */
  readonly needsValue: boolean;
}

/** Leaves the function: with the value, or without it at the function's `end`. */
export type ExitSink = (Return | { readonly kind: 'end' }) & Exit;
export type Sink = ExitSink | Declare | Assign | { readonly kind: 'discard' };

export const DISCARD: Sink = { kind: 'discard' };
export const isExit = (sink: Sink): sink is ExitSink => sink.kind === 'return' || sink.kind === 'end';
export const guarded = (sink: Sink): Sink => (isExit(sink) ? { ...sink, isGuarded: true } : sink);
export const followed = (sink: Sink): Sink => (isExit(sink) ? { ...sink, isLast: false } : sink);

/** The sink that declares the user's variable or pattern `target`, under `name` if it has been given another. */
export function declaringSink(keyword: Keyword, target: Path, name?: string): Declare {
  const type = annotationOf(target);
  const common = { kind: 'declare', keyword, type: type && moved(spanOf(type)) } as const;
  if (t.isIdentifier(target.node))
    return {
      ...common,
      binding: bindingOf(target),
      name: name ?? target.node.name,
      ...(target.node.optional && { type: undefined }),
    };
  const annotation = children(target).find(({ key }) => key === 'typeAnnotation');
  return {
    ...common,
    pattern: moved({ start: spanOf(target).start, end: annotation ? spanOf(annotation).start : spanOf(target).end }),
  };
}

export interface Value {
  /** Absent for `undefined`. */
  readonly expression?: Expression;
  readonly span?: Span;
  readonly needsAwait: boolean;
  /** Evaluating it does nothing. */
  readonly isInert?: boolean;
  /** It is the reason of a rejection. */
  readonly isThrown?: boolean;
  readonly type?: Code;
  /** In TypeScript, what `[]` was as a handler's result. In a variable with no type it would be `any[]`. */
  readonly emptyType?: Code;
}

export const NOTHING: Value = { needsAwait: false };

/** The operand of `Promise.resolve(x)` or `Promise.reject(x)`, in a list since it may be absent. */
export function operandOf(path: Path, method: 'resolve' | 'reject'): Path[] | undefined {
  const operands = promiseStatic(path) === method ? children(path).slice(1) : undefined;
  return operands && operands.length <= 1 && operands.every(({ node }) => t.isExpression(node)) ? operands : undefined;
}

export const isRejection = (path: Path | undefined): boolean =>
  path !== undefined && operandOf(path, 'reject')?.length === 1;

/** What a handler returns. `span` is the statement or body that does so. */
export function valueOf(path: Path | undefined, span: Span): Value {
  const [reason] = (path && operandOf(path, 'reject')) ?? [];
  if (reason) return { expression: original(reason), span, needsAwait: false, isThrown: true };
  const resolution = path && operandOf(path, 'resolve');
  if (resolution) return valueOf(resolution[0], span);
  if (!path || (isNullish(path) && !t.isNullLiteral(path.node))) return { ...NOTHING, span };
  const isInert = isStable(path) || t.isIdentifier(path.node);
  return {
    expression: original(path),
    span,
    needsAwait: !isPlain(path),
    isInert,
  };
}

/** The statements that send `value` to `sink`. */
export function deliver(value: Value, sink: Sink): Statement[] {
  const { expression, span, needsAwait, type } = value;
  if (expression && value.isThrown) return [throwing(expression, span)];
  const settled = expression && (needsAwait ? awaited(expression) : expression);
  const isUntyped = sink.kind === 'declare' ? !sink.type : 'isTyped' in sink && !sink.isTyped;
  const ownType = type ?? (sink.kind === 'return' ? undefined : value.emptyType);
  const typedValue = settled && ownType && isUntyped ? cast(settled, ownType) : undefined;
  const effect = (): Statement[] => (settled && (needsAwait || !value.isInert) ? [evaluate(settled, span)] : []);
  switch (sink.kind) {
    case 'discard':
      return effect();
    case 'end': {
      // Even a last value that nobody reads is awaited: a query builder runs only when something calls its `then`.
      const statements = effect();
      return sink.isLast ? statements : [...statements, jump('return', statements.length > 0 ? undefined : span)];
    }
    case 'return':
      if (!expression && sink.needsValue) return [returning(atom('undefined'), span)];
      if (!expression || !settled) return sink.isLast ? [] : [jump('return', span)];
      return [returning(typedValue ?? (sink.isGuarded ? settled : expression), span)];
    case 'assign':
      return !settled && sink.isFresh ? [] : [assign(sink.name, typedValue ?? settled ?? atom('undefined'), span)];
    case 'declare':
      return [declaration(sink, typedValue ?? settled ?? atom('undefined'), span)];
  }
}

export const declaration = (sink: Declare, value: Expression, span?: Span): Statement =>
  declare(sink.keyword, typed(sink.name ?? sink.pattern ?? '', sink.type), value, span);

/** For code that reaches `sink` from several places: a declaration becomes `let` first and assignments after. */
export function fromSeveralPlaces(
  sink: Sink,
  inventName: () => string,
  typing: Typing,
  build: (sink: Sink) => Statement[],
): Statement[] {
  if (sink.kind !== 'declare') return build(sink);
  const name = sink.name ?? inventName();
  const keyword = sink.keyword === 'var' && sink.name ? 'var' : 'let';
  const type = sink.type ?? typing.spelt(sink.binding && mentionsOf(sink.binding)[0], 'value');
  const inference = typing.annotates && !type && sink.binding ? inferenceInClosures(sink.binding) : undefined;
  if (inference === 'never' || (!type && sink.binding && typing.needsTypeApart(sink.binding)))
    skip('types', `${name} would need a type once it is declared apart from its value`);
  return [
    declare(keyword, typed(name, type)),
    ...build({
      kind: 'assign',
      name,
      isFresh: keyword === 'let' && !inference && !typing.isRetry,
      isTyped: type !== undefined,
    }),
    ...(sink.name ? [] : [declaration({ ...sink, type: undefined }, atom(name))]),
  ];
}
