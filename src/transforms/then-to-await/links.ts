// A chain as a list of steps: its handlers, and the variables that their input arrives in.
import { type Link, matchChain } from '../../analysis/chains.js';
import { bodyOf, mayReturnNothing, resultsOf } from '../../analysis/control-flow.js';
import { canThrow } from '../../analysis/effects/can-throw.js';
import { startCanThrow } from '../../analysis/effects/starts.js';
import { isPlain } from '../../analysis/kinds/plain.js';
import { isSettler } from '../../analysis/roles/callbacks.js';
import type { Rewrite } from '../../engine/edits/rewrite.js';
import { type Binding, bindingOf } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { child, spanOf, statementsOf } from '../../syntax/shapes.js';
import { Source } from '../../syntax/source.js';
import { type Handler, matchHandler } from './handlers.js';
import { type Carried, carriedBy, carriedInput, type Input, inputOf, mergedAssignment } from './inputs.js';
import { isRejection, operandOf } from './sinks.js';
import type { Variables } from './variables.js';

export type Step = { readonly link: Link } & (
  | { readonly kind: 'then'; readonly handler: Handler; readonly input: Input; readonly otherwise?: Handler }
  | { readonly kind: 'catch' | 'finally'; readonly handler: Handler }
);

/** `given` is the variable that holds the first link's value. */
export function stepsOf(links: readonly Link[], variables: Variables, rewrite: Rewrite, given?: string): Step[] {
  const steps: Step[] = [];
  let carried: Carried | undefined;
  for (const [index, link] of links.entries()) {
    const [first, second] = [0, 1].map((position) => matchHandler(link, position, rewrite));
    const [own, other] =
      link.method === 'then'
        ? [first && isIdentity(first, rewrite.source) ? undefined : first, second]
        : [undefined, link.method === 'catch' && first && isRethrow(first, rewrite.source) ? undefined : first];
    if (other?.kind === 'inline') variables.adoptVars(other);
    // `.then(a, b)` is `.then(a).catch(b)` if a cannot fail.
    const otherwise = own && other && canFail(own) ? other : undefined;
    // The steps before a two-argument then are inside its try, and so are their variables.
    const previous = otherwise ? undefined : steps.at(-1);
    if (own) {
      const merged =
        otherwise || (previous && (previous.kind !== 'then' || previous.otherwise)) || given
          ? undefined
          : mergedAssignment(own, variables, rewrite);
      const input = carried
        ? carriedInput(carried, own, variables)
        : (merged?.input ?? inputOf(own, link, index === 0 ? given : nameOfPassed(previous, variables), variables));
      carried = other ? undefined : carriedBy(own, links[index + 1], rewrite.source);
      const handler = own.kind === 'inline' ? { ...own, skipped: merged?.statement, result: carried?.head } : own;
      steps.push({ link, kind: 'then', handler, input, otherwise });
    }
    if (other && !otherwise)
      steps.push({ link, kind: link.method === 'finally' ? 'finally' : 'catch', handler: other });
  }
  return withPyramidOutside(steps);
}

/** `.then(a).catch(b)` at the end, where a only starts another chain. b cannot see that one's errors, so a goes after the try. */
function withPyramidOutside(steps: readonly Step[]): Step[] {
  const [step, last] = steps.slice(-2);
  const [only, second] =
    step?.kind === 'then' && !step.otherwise && step.handler.kind === 'inline' && steps.length === 2
      ? statementsOf(bodyOf(step.handler.fn))
      : [];
  const inner = only?.is('ExpressionStatement') && !second ? matchChain(only.get('expression')) : undefined;
  const isSimple =
    step?.kind === 'then' &&
    step.handler.kind === 'inline' &&
    (!step.handler.parameter || step.handler.parameter.is('Identifier'));
  return inner && isSimple && last?.kind === 'catch' && !startCanThrow(inner.path)
    ? [{ ...step, otherwise: last.handler }]
    : [...steps];
}

/** `value => value`, also with a block */
function isIdentity(handler: Handler, source: Source): boolean {
  if (handler.kind !== 'inline' || !handler.parameter || handler.type || child(handler.parameter, 'typeAnnotation'))
    return false;
  const binding = bindingOf(handler.parameter);
  const [only = bodyOf(handler.fn)] = statementsOf(bodyOf(handler.fn));
  const result =
    only.is('ReturnStatement') && source.commentsIn(spanOf(handler.path)).length === 0 ? only.child('argument') : only;
  return binding !== undefined && !!result && bindingOf(result) === binding;
}

/** `error => { throw error; }` */
function isRethrow(handler: Handler, source: Source): boolean {
  const [only, second] = handler.kind === 'inline' && handler.parameter ? statementsOf(bodyOf(handler.fn)) : [];
  const error = only?.is('ThrowStatement') && !second ? bindingOf(only.get('argument')) : undefined;
  return error?.scope.path === handler.path && source.commentsIn(spanOf(handler.path)).length === 0;
}

function canFail(handler: Handler): boolean {
  if (handler.kind === 'called') return !isSettler(handler.callee);
  const { fn, parameter } = handler;
  return (
    (parameter !== undefined && !t.isIdentifier(parameter.node)) ||
    canThrow(bodyOf(fn)) ||
    !resultsOf(fn).every(isPlain)
  );
}

function nameOfPassed(step: Step | undefined, variables: Variables): string | undefined {
  const binding = passedOn(step);
  return binding && variables.nameOf(binding);
}

/** The constant that a `then` step always hands on, as in `user => { log(user); return user; }`. The next step can simply use it. */
function passedOn(step: Step | undefined): Binding | undefined {
  if (step?.kind !== 'then' || step.otherwise || step.handler.kind !== 'inline' || step.handler.type) return undefined;
  const { fn } = step.handler;
  const [result, second] = resultsOf(fn).filter((path) => !isRejection(path));
  const value = result && settledValueOf(result);
  const binding = value && !second && !mayReturnNothing(fn) && isPlain(value) ? bindingOf(value) : undefined;
  const isAtTop = result === bodyOf(fn) || result?.parentPath?.parentPath === bodyOf(fn);
  return isAtTop && binding?.constant && binding.scope.path === fn ? binding : undefined;
}

/** `user` for `Promise.resolve(user)` and for `save(user).then(() => user)`. */
function settledValueOf(result: Path): Path {
  const link = matchChain(result)?.links.at(-1);
  const [handler, other] = link?.method === 'then' ? link.handlers : [];
  const [only, second] = handler?.is('Function') && !other && !mayReturnNothing(handler) ? resultsOf(handler) : [];
  return only && !second ? settledValueOf(only) : (operandOf(result, 'resolve')?.[0] ?? result);
}
