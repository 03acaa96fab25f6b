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
import { activePartsOf } from '../../analysis/effects/seen-throws.js';
import { likelyThrowsBefore, likelyThrowsIn } from '../../analysis/effects/starts.js';
import { isPlain } from '../../analysis/kinds/plain.js';
import { isPromise } from '../../analysis/kinds/promises.js';
import { isConditionalIn, isStable } from '../../analysis/order.js';
import { isReply } from '../../analysis/roles/routes.js';
import { isDeferred, matchStep, type Step, tryParts } from '../../analysis/steps.js';
import { hidesAssignment } from '../../analysis/types/narrowing.js';
import { namesBeside, removableVariable } from '../../engine/edits/leave-block.js';
import type { Rewrite } from '../../engine/edits/rewrite.js';
import { splitExport } from '../../engine/options.js';
import { skip } from '../../engine/skip.js';
import type { Context } from '../../engine/transform.js';
import { moved, type Statement } from '../../printing/code.js';
import { arrow, atom, awaited, call, original } from '../../printing/expressions.js';
import { allKept, returning } from '../../printing/statements.js';
import { declaredBy, declaredType, isMentionedIn, mentionsOf } from '../../syntax/bindings.js';
import { calleeOf, child, children, isCall, isWithin, type Path, spanOf } from '../../syntax/shapes.js';
import type { Handler } from './handler.js';
import { checked, fallbackFor, valueName } from './outcome.js';
import { checkCallable } from './split.js';
import { contractFor, helperName } from './supply.js';

/** A longer block would only be wrapped, and read no better. */
const MAX_LINES = 16;

export function wholeBlock(path: Path, handler: Handler, rewrite: Rewrite, context: Context): Statement[] {
  const { source, typing } = context;
  const [block = path, { body }] = [child(path, 'block'), tryParts(path)];
  const isAsync = hasAwait(block);
  const ending = plainEnding(block, body);
  const exits = ending ? [] : returnsIn(block);
  const contract = contractFor(isAsync, context);
  if (contract.takes !== 'function') skip('not-one-step', 'the helper covers one awaited promise only');
  if (source.lineCount(block) - 2 > MAX_LINES) skip('not-clearer', 'the block is long, and would only be wrapped');
  if (handler.statements.length === 0 && !ending && exits.length === 0 && !lastAssignment(body, isAsync))
    skip('not-clearer', 'the block would only be wrapped, and nothing would read its tuple');
  if (jumpsOutOf(block).length > 0 || hasYield(block) || (exits.length > 0 && completes(block)))
    skip('complex-flow', 'the try block has a break, continue or yield, or returns on only some paths');
  checkCallable(block);
  if (
    body
      .flatMap(declaredBy)
      .some((binding) => binding.kind === 'var' && !mentionsOf(binding).every((mention) => isWithin(mention, block)))
  )
    skip('changes-scope', 'the block declares a var that other code uses');
  const last = exits.length === 0 && !ending ? lastAssignment(body, isAsync) : undefined;
  const fallback = last && fallbackFor(last, path, handler, source);
  const hoisted = fallback ? fallback.variable : last && removableVariable(last, path, source);
  /** The assignment whose value the callback gives. */
  const given = (fallback ?? hoisted) && last;
  const statements = given || ending ? body.slice(0, -1) : body;
  if (typing.losesNarrowing(body) || (typing.guesses && hidesAssignment(statements)))
    skip('types', "a callback would lose TypeScript's narrowing of a value");
  const results = exits.flatMap(children);
  if (results.some((result) => !isPlain(result) && (isAsync || isPromise(result)))) skip('unawaited-return');
  if (results.some((result) => isCall(result) && isReply(calleeOf(result))))
    skip('not-clearer', 'the block would only be wrapped, and its tuple would carry the response');
  if (isAsync && !isDeferred(path)) checkStart(path, body, handler);
  const names = namesBeside(path, rewrite);
  if (hoisted) rewrite.removeVariables([hoisted.path]);
  // One of several results would give a name that the others belie.
  const work = given?.value ?? (results.length === 1 ? results[0] : undefined);
  const [firstWork] = [...awaitsIn(block).flatMap(children), ...activePartsOf(block)];
  const name =
    hoisted && !fallback
      ? names.take(hoisted.identifier.name)
      : given || exits.length > 0
        ? valueName(work, undefined, names, firstWork)
        : undefined;
  const type = hoisted && !splitExport(context.settings.helper ?? '').name ? declaredType(hoisted) : undefined;
  const helper = atom([
    helperName(isAsync ? 'tryCatch' : 'tryCatchSync', path, rewrite, context),
    type ? ['<', moved(spanOf(type)), '>'] : '',
  ]);
  // The last `await` can go, if it is not the only one.
  const result =
    given && (given.isAwaited && !statements.some(hasAwait) ? awaited(original(given.value)) : original(given.value));
  const code = [...allKept(statements), ...(last && result ? [returning(result, spanOf(last.statement))] : [])];
  const run = call(helper, arrow(undefined, code, { isAsync, end: ending ? undefined : spanOf(block).end }));

  const after = ending ? allKept([ending]) : name && exits.length > 0 ? [returning(atom(name))] : [];
  return checked(
    { call: isAsync ? awaited(run) : run, contract, work: firstWork, name, after, leaves: !completes(block), fallback },
    path,
    handler,
    rewrite,
  );
}

/** The block's only `return`, if that is last and gives what is the same after the callback, as `return true` does. */
function plainEnding(block: Path, body: readonly Path[]): Path | undefined {
  const [exit, other] = returnsIn(block);
  const isFixed = (value: Path): boolean =>
    isStable(value) && isPlain(value) && !body.flatMap(declaredBy).some((binding) => isMentionedIn(binding, [value]));
  return exit && !other && exit === body.at(-1) && children(exit).every(isFixed) ? exit : undefined;
}

/** `variable = value` at the end of `body`, if the callback can return that value as it is. */
function lastAssignment(body: readonly Path[], isAsync: boolean): Step | undefined {
  const statement = body.at(-1);
  const step = statement && matchStep(statement);
  // An async callback would unwrap a promise that the statement only stores.
  return step?.use === 'assign' && (step.isAwaited || !isAsync || isPlain(step.value)) ? step : undefined;
}

/** Until a function first waits, its caller stands still. After a tuple, neither the handler nor what follows runs that soon. */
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
