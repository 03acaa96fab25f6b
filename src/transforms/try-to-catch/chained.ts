// try { const a = await f(); b(a); } catch (e) { c } finally { d }  →  await f().then(a => { b(a); }).catch(e => { c }).finally(() => { d });
import { isShared, type Method } from '../../analysis/chains.js';
import {
  completes,
  exitAfter,
  hasAwait,
  hasYield,
  isGuarded,
  jumpsOutOf,
  returnsIn,
} from '../../analysis/control-flow.js';
import { canThrow } from '../../analysis/effects/can-throw.js';
import { hasEscapingThrow } from '../../analysis/effects/seen-throws.js';
import { startCanThrow } from '../../analysis/effects/starts.js';
import { Names } from '../../analysis/free-names.js';
import { isPlain } from '../../analysis/kinds/plain.js';
import { nameFor } from '../../analysis/name-ideas.js';
import { isTargetStable, matchStep, type Step, tryParts } from '../../analysis/steps.js';
import { hidesAssignment } from '../../analysis/types/narrowing.js';
import { asPromise } from '../../engine/edits/as-promise.js';
import { checkErrorRetyping, liftOut, namesBeside } from '../../engine/edits/leave-block.js';
import { Rewrite } from '../../engine/edits/rewrite.js';
import { skip } from '../../engine/skip.js';
import type { Context } from '../../engine/transform.js';
import { block, type Statement } from '../../printing/code.js';
import {
  arrow,
  asReceiver,
  assignment,
  atom,
  awaited,
  linkCode,
  original,
  parameterCode,
} from '../../printing/expressions.js';
import { allKept, evaluate, returning } from '../../printing/statements.js';
import type { Expression } from '../../printing/template.js';
import { bindingsIn, declaredBy, isMentionedIn, mentionsOf } from '../../syntax/bindings.js';
import { child, children, isWithin, type Path, spanOf, statementsOf } from '../../syntax/shapes.js';
import type { Source } from '../../syntax/source.js';
import { keepsAwait } from './callback.js';

const MAX_THEN_LINES = 10;

export function planChained(path: Path, context: Context): Rewrite {
  const { source, typing } = context;
  const { body, handler, parameter, finalizer } = tryParts(path);
  const index = body.findIndex(hasAwait);
  const [before, statement = path, after] = [body.slice(0, index), body[index], body.slice(index + 1)];
  const step = matchStep(statement);
  if (
    !step?.isAwaited ||
    hasAwait(step.value) ||
    after.some(hasAwait) ||
    (step.target && hasAwait(step.target)) ||
    before.some((other) => hasEscapingThrow(other) || returnsIn(other).length > 0)
  )
    skip('not-one-step');
  if (isShared(step.value))
    skip('complex-flow', 'other code may await the same promise, and would then resume before this');
  const [caught, last] = [statementsOf(handler), statementsOf(finalizer)];
  const movedCode = [...after, ...caught, ...last];
  const returns = step.use === 'return' || [...after, ...caught].some((other) => returnsIn(other).length > 0);
  if (
    hasYield(path) ||
    jumpsOutOf(path).length > 0 ||
    (finalizer && returnsIn(finalizer).length > 0) ||
    (returns && completes(path) && exitAfter(path) !== 'return') ||
    (step.use === 'return' && after.length > 0)
  )
    skip('complex-flow');
  // A link waits for what its callback returns, which the try did not.
  if (
    [...after, ...(finalizer || isGuarded(path) ? caught : [])]
      .flatMap(returnsIn)
      .flatMap(children)
      .some((result) => !isPlain(result))
  )
    skip('unawaited-return');
  const isContained = (parts: readonly Path[]): boolean =>
    parts
      .flatMap(declaredBy)
      .every((binding) => mentionsOf(binding).every((mention) => parts.some((part) => isWithin(mention, part))));
  if (![[statement, ...after], caught, last].every(isContained) || (step.use === 'declare' && isMentionedInValue(step)))
    skip('changes-scope');
  if (step.use === 'assign' && !isTargetStable(step)) skip('inside-expression');
  if (after.reduce((sum, other) => sum + source.lineCount(other), 0) > MAX_THEN_LINES)
    skip('not-clearer', `over ${MAX_THEN_LINES} lines after the await would move into a callback`);
  if (typing.losesNarrowing(movedCode) || (typing.guesses && hidesAssignment([statement, ...movedCode]))) skip('types');
  if (handler) checkErrorRetyping(handler, context);

  const rewrite = new Rewrite(context, spanOf(path));
  // A callback around the start would make it wait, and a `new Promise` around it is no clearer than the try.
  if (startCanThrow(step.value) || before.some(canThrow)) rewrite.risk('narrows-catch');
  if (before.length > 0) liftOut(before, namesBeside(path, rewrite), rewrite);
  const links = [
    ...(after.length > 0 || step.target || (returns && step.use !== 'return')
      ? [link('then', success(step, after, path, source))]
      : []),
    ...(handler
      ? [
          link(
            'catch',
            arrow(parameter && parameterCode(parameter, true), bodyFor(caught, handler, source), {
              isAsync: hasAwait(handler),
              end: spanOf(handler).end,
            }),
          ),
        ]
      : []),
    ...(finalizer
      ? [link('finally', arrow(undefined, allKept(last), { isAsync: hasAwait(finalizer), end: spanOf(finalizer).end }))]
      : []),
  ];
  const head = asReceiver(asPromise(step.value, original(step.value), context, rewrite));
  const chain = atom(
    links.length > 1
      ? block('links', [{ code: head, form: 'other' }, ...links])
      : [head, links.map(({ code }) => code)],
  );
  // Bare returns only left a try that ends its function, as the callbacks now do.
  const needsResult = step.use === 'return' || returnsIn(path).some((exit) => child(exit, 'argument'));
  const main =
    !returns || (!needsResult && exitAfter(path) === 'return')
      ? evaluate(awaited(chain))
      : returning(keepsAwait(path, source) ? awaited(chain) : chain);
  rewrite.replaceStatement(path, [
    ...allKept(before),
    { ...main, span: { start: spanOf(statement).start, end: spanOf(statement).start } },
  ]);
  return rewrite;
}

const link = (method: Method, callback: Expression): Statement => ({
  code: linkCode(method, callback),
  form: 'other',
});

const isMentionedInValue = ({ target, value }: Step): boolean =>
  bindingsIn(target ?? value).some((binding) => isMentionedIn(binding, [value]));

function success({ use, target }: Step, after: readonly Path[], path: Path, source: Source): Expression {
  const block = child(path, 'block') ?? path;
  const end = spanOf(block).end;
  if (use === 'assign' && target) {
    const name = new Names(block).invent([nameFor(target), 'result', 'value']);
    return arrow(name, [evaluate(assignment(original(target), atom(name))), ...allKept(after)], { end });
  }
  return arrow(target && parameterCode(target, true), bodyFor(after, block, source), { end });
}

/** A lone `return` of `block` becomes a concise body. */
function bodyFor(statements: readonly Path[], block: Path, source: Source): Expression | Statement[] {
  const [only, second] = statements;
  const isAlone = only?.is('ReturnStatement') && !second && source.commentsIn(spanOf(block)).length === 0;
  const result = isAlone ? child(only, 'argument') : undefined;
  return result ? original(result) : allKept(statements);
}
