// Steps that depend on each other share one callback: const [error, value] = await tryCatch(async () => { … });
import {
  awaitsIn,
  completes,
  exitAfter,
  hasAwait,
  hasYield,
  isGuarded,
  jumpsOutOf,
  returnsIn,
} from '../../analysis/control-flow.js';
import { likelyThrowsBefore, likelyThrowsIn } from '../../analysis/effects/starts.js';
import { isPlain } from '../../analysis/kinds/plain.js';
import { isPromise } from '../../analysis/kinds/promises.js';
import { nameFor } from '../../analysis/name-ideas.js';
import { isConditionalIn } from '../../analysis/order.js';
import { isDeferred, matchStep, tryParts } from '../../analysis/steps.js';
import { hidesAssignment } from '../../analysis/types/narrowing.js';
import { namesBeside } from '../../engine/edits/leave-block.js';
import type { Rewrite } from '../../engine/edits/rewrite.js';
import { AWAIT_TO_JS } from '../../engine/options.js';
import { skip } from '../../engine/skip.js';
import type { Context } from '../../engine/transform.js';
import type { Statement } from '../../printing/code.js';
import { arrow, atom, awaited, call, not } from '../../printing/expressions.js';
import { allKept, clause, declare, evaluate, ifStatement, returning } from '../../printing/statements.js';
import type { Expression } from '../../printing/template.js';
import { declaredBy, mentionsIn, mentionsOf } from '../../syntax/bindings.js';
import { child, children, isWithin, spanOf, type Path, type Span } from '../../syntax/shapes.js';
import type { Handler } from './handler.js';
import { checkCallable } from './split.js';
import { helperName } from './supply.js';

/** A longer block would only be wrapped, and read no better. */
const MAX_LINES = 16;

/** `const [error, value] = attempt`, in the layout that was asked for. */
export function receiving(
  error: string | undefined,
  value: string | undefined,
  attempt: Expression,
  { settings: { layout } }: Context,
  span?: Span,
): Statement {
  if (error === undefined && value === undefined) return evaluate(attempt, span);
  const field = (key: string, name: string | undefined): string[] =>
    name === undefined ? [] : [name === key ? key : `${key}: ${name}`];
  const slots = layout === 'error-first' ? [error, value] : [value, error];
  const pattern =
    layout === 'object'
      ? `{ ${[...field('data', value), ...field('error', error)].join(', ')} }`
      : `[${slots
          .map((slot) => slot ?? '')
          .join(', ')
          .replace(/, $/, '')}]`;
  return declare('const', pattern, attempt, span);
}

export function wholeBlock(path: Path, handler: Handler, rewrite: Rewrite, context: Context): Statement[] {
  const { source, settings, typing } = context;
  const [block = path, { body }] = [child(path, 'block'), tryParts(path)];
  const isAsync = hasAwait(block);
  const exits = returnsIn(block);
  if (settings.helper === AWAIT_TO_JS || source.lineCount(block) - 2 > MAX_LINES)
    skip('not-clearer', 'the block is long, and would only be wrapped');
  if (jumpsOutOf(block).length > 0 || hasYield(block) || (exits.length > 0 && completes(block)))
    skip('complex-flow', 'the block both leaves and goes on');
  checkCallable(block);
  if (
    body
      .flatMap(declaredBy)
      .some((binding) => binding.kind === 'var' && !mentionsOf(binding).every((mention) => isWithin(mention, block)))
  )
    skip('changes-scope', 'the block declares a var that other code uses');
  if (typing.losesNarrowing(body) || (typing.guesses && hidesAssignment(body)))
    skip('types', 'a callback would lose what TypeScript knows about a value here');
  const results = exits.flatMap(children);
  if (results.some((result) => !isPlain(result) && (isAsync || isPromise(result)))) skip('unawaited-return');
  if (isAsync && !isDeferred(path)) checkStart(path, body, handler);

  const names = namesBeside(path, rewrite);
  const own = handler.name;
  const error =
    own && !mentionsIn(block).has(own) && names.isFree(own)
      ? names.take(own)
      : names.invent(['error', 'err', 'failure']);
  const value = exits.length > 0 ? names.invent([nameFor(results.at(-1)), 'result']) : undefined;
  const helper = atom(helperName(isAsync ? 'tryCatch' : 'tryCatchSync', path, rewrite, context));
  const attempt = call(helper, arrow(undefined, allKept(body), { isAsync, end: spanOf(block).end }));
  const isChecked = handler.statements.length > 0 || handler.isOnlyComment || value !== undefined;
  const first = receiving(isChecked ? error : undefined, value, isAsync ? awaited(attempt) : attempt, context);
  if (!isChecked) return [first];
  const [failure, success] = [handler.write(error, false, true), value === undefined ? [] : [returning(atom(value))]];
  if (failure.statements.length === 0 && !handler.isOnlyComment)
    return [first, ifStatement(not(atom(error)), clause(success))];
  return handler.exits
    ? [first, ifStatement(atom(error), failure), ...success]
    : [first, ifStatement(atom(error), failure, clause(success))];
}

/** Until a function first waits, its handler and what follows run while its caller stands still. After a tuple they never do. */
function checkStart(path: Path, body: readonly Path[], handler: Handler): void {
  const first = body.findIndex(
    (statement) =>
      hasAwait(statement) &&
      !awaitsIn(statement).every((wait) => isConditionalIn(wait, statement)) &&
      matchStep(statement),
  );
  const early = first < 0 ? body : body.slice(0, first + 1);
  const mayThrow = early.some(
    (statement) =>
      likelyThrowsIn(statement).length > 0 ||
      awaitsIn(statement)
        .flatMap(children)
        .some((promise) => likelyThrowsBefore(promise).length > 0),
  );
  const mayGoOn = first < 0 && completes(child(path, 'block')) && exitAfter(path) !== 'return';
  if (
    (mayThrow && !handler.isSilent) ||
    mayGoOn ||
    (isGuarded(path) && (first < 0 || early.some((statement) => returnsIn(statement).length > 0)))
  )
    skip('not-clearer', 'the block may end before its first await, and a tuple would always wait');
}
