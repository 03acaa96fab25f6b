import { allComplete, hasAwait } from '../../analysis/control-flow.js';
import { likelyThrowsBefore, startCanThrow } from '../../analysis/effects/starts.js';
import { nameFor, otherNamesOf } from '../../analysis/name-ideas.js';
import { isConditionalIn, isStable, operandsBefore } from '../../analysis/order.js';
import { isDeferred, type Step, tryParts } from '../../analysis/steps.js';
import { expectedType } from '../../analysis/types/narrowing.js';
import { typeTextOf } from '../../analysis/types/questions.js';
import { asPromise } from '../../engine/edits/as-promise.js';
import { liftOut, namesBeside, removableVariable } from '../../engine/edits/leave-block.js';
import { Rewrite } from '../../engine/edits/rewrite.js';
import { splitExport } from '../../engine/options.js';
import { skip } from '../../engine/skip.js';
import type { Context } from '../../engine/transform.js';
import { moved, type Statement } from '../../printing/code.js';
import { arrow, atom, awaited, call, conditional, original, substituted } from '../../printing/expressions.js';
import { allKept, evaluate, keptWith } from '../../printing/statements.js';
import type { Expression } from '../../printing/template.js';
import { mentionsIn, scopeOf, programOf } from '../../syntax/bindings.js';
import { Path } from '../../syntax/path.js';
import { Binding, bindingOf } from '../../syntax/scopes.js';
import { isWithin, spanOf, withoutCasts } from '../../syntax/shapes.js';
import * as t from '../../syntax/nodes.js';
import type { Contract } from './contract.js';
import { Handler } from './handler.js';
import { checked, fallbackFor, laidOut, receiving, valueName } from './outcome.js';
import { isAsyncStep } from './split.js';
import { contractFor, helperName } from './supply.js';

// One step gets the tuple, and the statements around it leave the handler's reach.

/** More lines than this after the step stand behind a guard clause, and not in an `else`. */
const MAX_ELSE_LINES = 4;

export function singleStep(path: Path, step: Step, handler: Handler, rewrite: Rewrite, context: Context): Statement[] {
  const { source } = context;
  const { body } = tryParts(path);
  const names = namesBeside(path, rewrite);
  const index = body.indexOf(step.statement);
  const rest = body.slice(index + 1);
  const constant = constantOf(step);
  liftOut(
    body.filter((statement) => statement !== step.statement || !constant),
    names,
    rewrite,
  );
  const fallback = body.length === 1 ? fallbackFor(step, path, handler, source) : undefined;
  const hoisted = fallback ? fallback.variable : removableVariable(step, path, source);
  if (hoisted && !isWithin(hoisted.path, step.statement)) rewrite.removeVariables([hoisted.path]);
  const own = fallback ? undefined : (hoisted ?? constant);
  const name = own
    ? hoisted
      ? names.take(own.identifier.name)
      : names.keep(own.identifier.name, ...otherNamesOf(own))
    : step.use === 'discard'
      ? undefined
      : valueName(step.value, step.target, names);
  if (own && name) rewrite.rename(own, name);
  const whole = step.isAwaited ? (step.value.parentPath ?? step.value) : step.value;
  const handOver = name && !own ? [{ ...keptWith(step.statement, new Map([[whole, name]])), span: undefined }] : [];
  const contract = contractFor(isAsyncStep(step), context);
  const early = earlyArgument(step, handler, contract);
  const setup = early && argumentFirst(path, step, early, rewrite, context);
  const attempt = {
    call: setup?.call ?? helperCall(path, step, original(step.value), rewrite, context),
    contract,
    span: spanOf(step.statement),
    work: withoutCasts(step.value),
    name,
    fallback,
    leaves: !allComplete(body),
    after: [...handOver, ...allKept(rest)],
    isLong: rest.reduce((sum, statement) => sum + source.lineCount(statement), 0) > MAX_ELSE_LINES,
  };
  return [
    ...allKept(body.slice(0, index)),
    ...(setup ? [setup.statement] : []),
    ...checked(attempt, path, handler, rewrite),
  ];
}

/** An argument that may throw before the function's first await. The handler then runs before the caller goes on, and after an awaited tuple it would not. */
function earlyArgument(step: Step, handler: Handler, { takes }: Contract): Path | undefined {
  const isObservable = step.isAwaited && takes === 'function' && !handler.isSilent && !isDeferred(step.statement);
  const [first, ...others] = isObservable ? likelyThrowsBefore(step.value) : [];
  if (!first) return undefined;
  const canGoFirst =
    first !== step.value &&
    !isConditionalIn(first, step.value) &&
    !hasAwait(step.value) &&
    operandsBefore(first, step.value).every(isStable);
  return canGoFirst && others.every((other) => isWithin(other, first))
    ? first
    : skip('not-clearer', 'the handler runs at once if the call throws, and a tuple would always wait');
}

/** The argument gets a synchronous tuple first, and the step runs only if that succeeds. */
function argumentFirst(
  path: Path,
  step: Step,
  argument: Path,
  rewrite: Rewrite,
  context: Context,
): { statement: Statement; call: Expression } {
  if (context.typing.guesses) skip('types', 'it needs two tuples, and TypeScript may not narrow their values');
  const names = namesBeside(path, rewrite);
  const name = names.invent([nameFor(argument), 'argument']);
  const error = names.invent([`${name}Error`]);
  const contract = contractFor(false, context);
  const own: Step = { statement: argument, use: 'declare', value: argument, isAwaited: false };
  const first = helperCall(path, own, original(argument), rewrite, context);
  const second = helperCall(path, step, substituted(step.value, new Map([[argument, name]])), rewrite, context);
  return {
    statement: receiving(error, { name, call: first, contract }, spanOf(step.statement)),
    call: conditional(atom(error), atom(laidOut(error, 'undefined', contract)), second),
  };
}

/** `await tryCatch(() => value)` and its variants. */
function helperCall(path: Path, step: Step, value: Expression, rewrite: Rewrite, context: Context): Expression {
  const { takes, isAsync } = contractFor(isAsyncStep(step), context);
  const type = typeArgumentFor(step, context);
  const helper = atom([
    helperName(isAsync ? 'tryCatch' : 'tryCatchSync', path, rewrite, context),
    type ? ['<', moved(spanOf(type)), '>'] : '',
  ]);

  if (takes !== 'function') {
    if (!step.isAwaited) skip('not-one-step', 'the helper covers one awaited promise only');
    if (startCanThrow(step.value))
      rewrite.risk('narrows-catch', 'the helper takes a promise, so it would not catch what the arguments throw');
    return awaited(call(helper, takes === 'promise' ? asPromise(step.value, value, context, rewrite) : value));
  }
  if (context.typing.losesNarrowing([step.value]))
    skip('types', "a callback would lose TypeScript's narrowing of a value");
  // `use(await x)` was not waiting for what `use` returns.
  const body = isAsync && !step.isAwaited && step.use === 'discard' ? [evaluate(value)] : value;
  const attempt = call(helper, arrow(undefined, body, { isAsync: hasAwait(step.value) }));
  return isAsync ? awaited(attempt) : attempt;
}

/** The variable's own annotation goes. It moves to the helper if the value has another type, or if an import would lose its use. */
function typeArgumentFor(step: Step, { source, settings, typing }: Context): Path | undefined {
  const expected = source.isTypeScript ? expectedType(step) : undefined;
  if (!expected) return undefined;
  const isOfVariable = step.use !== 'return' && !typing.guesses;
  // `let user: User | undefined` was only unset until the step.
  const declared = [source.textOf(expected), source.textOf(expected).replace(/ \| undefined$/, '')];
  const differs =
    isOfVariable && !declared.includes(typeTextOf(step.value, step.isAwaited ? 'settled' : 'value') ?? '');
  if (!splitExport(settings.helper ?? '').name)
    return typing.annotates || differs || (isOfVariable && namesImport(expected)) ? expected : undefined;
  return differs
    ? skip('types', "the variable would lose its declared type, since the helper's type parameters are not known")
    : undefined;
}

/** Whether `type` has an import that only the annotations of variables use. */
const namesImport = (type: Path): boolean =>
  mentionsIn(type).names.some(
    (name) =>
      scopeOf(type).getBinding(name)?.path.parentPath?.is('ImportDeclaration') &&
      mentionsIn(programOf(type))
        .get(name)
        .every(
          (use) => t.isImportSpecifier(use.parent) || use.findParent(({ node }) => !t.isTypeScript(node))?.key === 'id',
        ),
  );

/** The variable of `const name = step`, which can be the tuple's own. */
function constantOf({ use, target }: Step): Binding | undefined {
  const binding = use === 'declare' && target ? bindingOf(target) : undefined;
  return binding?.constant && binding.kind !== 'var' ? binding : undefined;
}
