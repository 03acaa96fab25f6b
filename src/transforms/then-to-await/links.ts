// A chain as a list of steps: its handlers, and the variables that their input arrives in.
import * as t from '@babel/types';
import { bodyOf, mayReturnNothing, resultsOf } from '../../analysis/flow.js';
import type { Link } from '../../analysis/values/chains.js';
import { isPlain } from '../../analysis/values/plain.js';
import { canThrow } from '../../analysis/values/throwing.js';
import type { Rewrite } from '../../engine/edits/rewrite.js';
import type { Statement } from '../../printing/code.js';
import { atom, original, type Expression } from '../../printing/expressions.js';
import { assign, clause, ifStatement } from '../../printing/statements.js';
import { bindingOf, isConstantTarget, mentionsIn, type Binding } from '../../syntax/bindings.js';
import { child, spanOf, type Path } from '../../syntax/shapes.js';
import { matchHandler, type Handler, type InlineHandler } from './handlers.js';
import { declaration, declaringSink, DISCARD, isRejection, operandOf, type Declare, type Sink } from './sinks.js';
import { nameForValueOf, type Variables } from './variables.js';

/** How a handler gets its argument. */
export interface Input {
  readonly sink: Sink;
  /** Runs before the handler's body. */
  readonly prelude: readonly Statement[];
  /** What to pass to a handler that is called. */
  readonly argument?: Expression;
}

export type Step = { readonly link: Link } & (
  | { readonly kind: 'then'; readonly handler: Handler; readonly input: Input; readonly otherwise?: Handler }
  | { readonly kind: 'catch' | 'finally'; readonly handler: Handler }
);

export function stepsOf(links: readonly Link[], variables: Variables, rewrite: Rewrite): Step[] {
  const steps: Step[] = [];
  for (const link of links) {
    const [first, second] = [0, 1].map((index) => matchHandler(link, index, rewrite));
    const [success, other] =
      link.method === 'then' ? [first && isIdentity(first) ? undefined : first, second] : [undefined, first];
    if (other?.kind === 'inline') variables.adoptVars(other);
    // `.then(a, b)` is `.then(a).catch(b)` if a cannot fail.
    const otherwise = success && other && canFail(success) ? other : undefined;
    // The steps before a two-argument then are inside its try, and so are their variables.
    const previous = otherwise ? undefined : steps.at(-1);
    if (success)
      steps.push({
        link,
        kind: 'then',
        handler: success,
        input: inputOf(success, link, previous, variables),
        otherwise,
      });
    if (other && !otherwise)
      steps.push({ link, kind: link.method === 'finally' ? 'finally' : 'catch', handler: other });
  }
  return steps;
}

/** `value => value` */
function isIdentity(handler: Handler): boolean {
  if (handler.kind !== 'inline' || !handler.parameter || handler.type || child(handler.parameter, 'typeAnnotation'))
    return false;
  const binding = bindingOf(handler.parameter);
  return binding !== undefined && bindingOf(bodyOf(handler.fn)) === binding;
}

function canFail(handler: Handler): boolean {
  if (handler.kind === 'called') return true;
  const { fn, parameter } = handler;
  return (
    (parameter !== undefined && !t.isIdentifier(parameter.node)) ||
    canThrow(bodyOf(fn)) ||
    !resultsOf(fn).every(isPlain)
  );
}

const NO_INPUT: Input = { sink: DISCARD, prelude: [] };

function inputOf(handler: Handler, link: Link, previous: Step | undefined, variables: Variables): Input {
  const hint = nameForValueOf(link.receiver);
  const passed = passedOn(previous);
  if (handler.kind === 'called') {
    if (!handler.takesValue) return NO_INPUT;
    if (passed) return { ...NO_INPUT, argument: atom(variables.nameOf(passed)) };
    const own = handler.parameter?.node;
    const name = variables.names.invent([t.isIdentifier(own) ? own.name : undefined, hint, 'result']);
    return { sink: { kind: 'declare', keyword: 'const', name }, prelude: [], argument: atom(name) };
  }
  const { parameter } = handler;
  const binding = parameter && bindingOf(parameter);
  const isAlias =
    passed &&
    binding?.constant &&
    !child(binding.path, 'typeAnnotation') &&
    canTakeName(handler, binding, variables.nameOf(passed));
  if (isAlias) variables.settle(binding, variables.nameOf(passed));
  variables.adopt(handler, hint);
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
    atom(`${name} === undefined`),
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

/** The constant that a `then` step always hands on, as in `user => { log(user); return user; }`. The next step can simply use it. */
function passedOn(step: Step | undefined): Binding | undefined {
  if (step?.kind !== 'then' || step.otherwise || step.handler.kind !== 'inline' || step.handler.type) return undefined;
  const { fn } = step.handler;
  const [result, second] = resultsOf(fn).filter((path) => !isRejection(path));
  const value = result && (operandOf(result, 'resolve')?.[0] ?? result);
  const binding = value && !second && !mayReturnNothing(fn) && isPlain(value) ? bindingOf(value) : undefined;
  const isAtTop = result === bodyOf(fn) || result?.parentPath?.parentPath === bodyOf(fn);
  return isAtTop && binding?.constant && binding.scope.path === fn ? binding : undefined;
}

/** Whether nothing else in the handler is called `name`. */
function canTakeName({ fn }: InlineHandler, binding: Binding, name: string): boolean {
  return name === binding.identifier.name || !mentionsIn(fn).has(name);
}
