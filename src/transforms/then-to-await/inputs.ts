// How the value of one step gets into the next one's handler.
import { type Link, matchChain } from '../../analysis/chains.js';
import { bodyOf, mayReturnNothing, resultsOf } from '../../analysis/control-flow.js';
import { parametersOf } from '../../analysis/function-shapes.js';
import { otherNamesFor } from '../../analysis/name-ideas.js';
import { isSetBefore } from '../../analysis/order.js';
import { isTargetStable, matchStep } from '../../analysis/steps.js';
import type { Rewrite } from '../../engine/edits/rewrite.js';
import { skip } from '../../engine/skip.js';
import type { Statement } from '../../printing/code.js';
import { atom, original } from '../../printing/expressions.js';
import { assign, clause, ifStatement } from '../../printing/statements.js';
import { expression, type Expression } from '../../printing/template.js';
import { type Binding, bindingOf, isConstantTarget, mentionsIn, mentionsOf } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import {
  annotationOf,
  child,
  children,
  dottedName,
  isMember,
  isWithin,
  type Path,
  rootOf,
  spanOf,
  statementsOf,
} from '../../syntax/shapes.js';
import type { Source } from '../../syntax/source.js';
import { nextLineStart } from '../../syntax/text.js';
import type { Handler, InlineHandler } from './handlers.js';
import { declaration, type Declare, declaringSink, DISCARD, type Sink } from './sinks.js';
import { nameForValueOf, producerOf, type Variables } from './variables.js';

/** How a handler gets its argument. */
export interface Input {
  readonly sink: Sink;
  /** Runs before the handler's body. */
  readonly prelude: readonly Statement[];
  /** What to pass to a handler that is called. */
  readonly argument?: Expression;
}

const NO_INPUT: Input = { sink: DISCARD, prelude: [] };

export function inputOf(handler: Handler, link: Link, passed: string | undefined, variables: Variables): Input {
  const hint = nameForValueOf(link.receiver);
  if (handler.kind === 'called') {
    if (!handler.takesValue) return NO_INPUT;
    if (passed) return { ...NO_INPUT, argument: atom(passed) };
    const own = handler.parameter?.node;
    const name = variables.names.invent([
      t.isIdentifier(own) ? own.name : undefined,
      hint,
      'result',
      ...otherNamesFor('result', producerOf(link.receiver)),
    ]);
    return { sink: { kind: 'declare', keyword: 'const', name }, prelude: [], argument: atom(name) };
  }
  const { parameter } = handler;
  const binding = parameter && bindingOf(parameter);
  const isAlias =
    passed && binding?.constant && !child(binding.path, 'typeAnnotation') && canTakeName(handler, binding, passed);
  if (isAlias) variables.settle(binding, passed);
  variables.adopt(handler, producerOf(link.receiver));
  if (!parameter || isAlias) return NO_INPUT;
  if (t.isAssignmentPattern(parameter.node)) return defaultedInput(parameter, hint, variables);
  return { sink: parameterSink(parameter, variables), prelude: [] };
}

function parameterSink(target: Path, variables: Variables): Declare {
  const binding = bindingOf(target);
  return declaringSink(isConstantTarget(target) ? 'const' : 'let', target, binding && variables.nameOf(binding));
}

/** `(value = fallback) => …` */
function defaultedInput(parameter: Path, hint: string | undefined, variables: Variables): Input {
  const [target = parameter, fallback = parameter] = [child(parameter, 'left'), child(parameter, 'right')];
  const declared = parameterSink(target, variables);
  const name = declared.name ?? variables.names.invent([hint, 'result']);
  const useDefault = ifStatement(
    expression`${name} === undefined`,
    clause([assign(name, original(fallback))]),
    undefined,
    spanOf(parameter),
  );
  const type = declared.type && [declared.type, ' | undefined'];
  return {
    sink: { kind: 'declare', keyword: 'let', name, type },
    prelude: declared.name ? [useDefault] : [useDefault, declaration(declared, atom(name))],
  };
}

/** Whether nothing else in the handler is called `name`. */
export function canTakeName({ fn }: InlineHandler, binding: Binding, name: string): boolean {
  return name === binding.identifier.name || !mentionsIn(fn).has(name);
}
/** `value => { target = value; … }`, where `value` has no other use: the step before assigns to the target. */
export function mergedAssignment(
  handler: Handler,
  variables: Variables,
  { source }: Rewrite,
): { input: Input; statement: Path } | undefined {
  if (handler.kind !== 'inline' || !handler.parameter || annotationOf(handler.parameter)) return undefined;
  const [statement] = statementsOf(bodyOf(handler.fn));
  const [step, binding] = [statement && matchStep(statement), bindingOf(handler.parameter)];
  const target = step?.use === 'assign' && !step.isAwaited ? step.target : undefined;
  const name = target && dottedName(target);
  if (
    !statement ||
    !step ||
    !target ||
    !name ||
    !binding ||
    bindingOf(step.value) !== binding ||
    mentionsOf(binding).length !== 2
  )
    return undefined;
  const root = bindingOf(rootOf(target));
  const isOuter = root ? !isWithin(root.path, handler.fn) : rootOf(target).is('ThisExpression');
  if (
    !isOuter ||
    !isTargetStable(step) ||
    (isMember(target) && !isSetBefore(rootOf(target), handler.fn)) ||
    source.textOf(target) !== name ||
    source.commentsIn({ start: spanOf(handler.fn).start, end: nextLineStart(source.text, spanOf(statement).end) })
      .length > 0
  )
    return undefined;
  variables.adopt({ ...handler, parameter: undefined }, undefined);
  return { statement, input: { sink: { kind: 'assign', name, isFresh: false, isTyped: true }, prelude: [] } };
}

/** `a => get(a).then(b => ({ a, b }))`, before a handler that takes `{ a, b }`. Once the steps share a scope, no object is needed. */
export interface Carried {
  readonly head: Path;
  readonly inner: InlineHandler;
  /** For each variable of the next handler's pattern, the one that it stands for. */
  readonly aliases: ReadonlyMap<Binding, Binding>;
}

export function carriedBy(handler: Handler, next: Link | undefined, source: Source): Carried | undefined {
  const [taker] = next?.method === 'then' && next.handlers.length === 1 ? next.handlers : [];
  if (handler.kind !== 'inline' || handler.type || !taker?.is('Function') || mayReturnNothing(handler.fn))
    return undefined;
  const [[result, second], [pattern]] = [resultsOf(handler.fn), parametersOf(taker)];
  const chain =
    result &&
    !second &&
    statementsOf(bodyOf(handler.fn)).some((statement) => statement === result || statement === result.parentPath)
      ? matchChain(result)
      : undefined;
  const [fn] =
    chain?.links.length === 1 && chain.links[0]?.method === 'then' && chain.links[0].handlers.length === 1
      ? chain.links[0].handlers
      : [];
  if (
    !chain ||
    !fn?.is('ArrowFunctionExpression') ||
    !pattern?.is('ObjectPattern') ||
    annotationOf(pattern) ||
    source.commentsIn(spanOf(fn)).length > 0
  )
    return undefined;
  const [object, [parameter, extra]] = [bodyOf(fn), parametersOf(fn)];
  if (!object.is('ObjectExpression') || !parameter?.is('Identifier') || extra) return undefined;
  const shorthands = (holder: Path): (Binding | undefined)[] =>
    children(holder).map((property) =>
      t.isObjectProperty(property.node, { shorthand: true })
        ? bindingOf(child(property, 'value') ?? property)
        : undefined,
    );
  const sources = shorthands(object);
  const aliases = new Map<Binding, Binding>();
  for (const alias of shorthands(pattern)) {
    const original = sources.find((other) => other?.identifier.name === alias?.identifier.name);
    if (!alias?.constant || !original?.constant || ![fn, handler.fn].some((owner) => original.scope.path === owner))
      return undefined;
    aliases.set(alias, original);
  }
  return sources.includes(undefined)
    ? undefined
    : { head: chain.head, inner: { kind: 'inline', path: fn, fn, parameter, type: undefined }, aliases };
}

export function carriedInput({ head, inner, aliases }: Carried, handler: Handler, variables: Variables): Input {
  variables.adopt(inner, head);
  for (const [alias, original] of aliases) {
    const name = variables.nameOf(original);
    if (handler.kind !== 'inline' || !canTakeName(handler, alias, name))
      skip('changes-scope', `another ${name} would hide the value that an earlier handler passes on`);
    variables.settle(alias, name);
  }
  if (handler.kind === 'inline') variables.adopt(handler, undefined);
  return { sink: inner.parameter ? parameterSink(inner.parameter, variables) : DISCARD, prelude: [] };
}
