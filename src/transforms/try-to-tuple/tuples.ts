// Writes the tuples of one try statement, each followed by its check.
import { hasAwait } from '../../analysis/control-flow.js';
import { likelyThrowsBefore, startCanThrow } from '../../analysis/effects/starts.js';
import type { Names } from '../../analysis/free-names.js';
import { lowerFirst, nameFor } from '../../analysis/name-ideas.js';
import { isConditionalIn, isStable, operandsBefore } from '../../analysis/order.js';
import { isDeferred, matchStep, tryParts, type Step } from '../../analysis/steps.js';
import { expectedType } from '../../analysis/types/narrowing.js';
import { asPromise } from '../../engine/edits/as-promise.js';
import { liftOut, namesBeside, removableVariable } from '../../engine/edits/leave-block.js';
import type { Rewrite } from '../../engine/edits/rewrite.js';
import { AWAIT_TO_JS } from '../../engine/options.js';
import { skip } from '../../engine/skip.js';
import type { Context } from '../../engine/transform.js';
import { moved, type Code, type Statement } from '../../printing/code.js';
import { arrow, atom, awaited, call, conditional, not, original, substituted } from '../../printing/expressions.js';
import { allKept, clause, declare, evaluate, ifStatement, keptWith, typed } from '../../printing/statements.js';
import type { Expression } from '../../printing/template.js';
import { bindingOf, declaredType, scopeOf, variableName, type Binding } from '../../syntax/bindings.js';
import { perPath } from '../../syntax/memo.js';
import * as t from '../../syntax/nodes.js';
import {
  calledName,
  children,
  isCall,
  isWithin,
  keyName,
  spanOf,
  withoutCasts,
  type Path,
} from '../../syntax/shapes.js';
import type { Handler } from './handler.js';
import { isAsyncStep } from './split.js';
import { helperName } from './supply.js';
import { receiving } from './whole.js';

/** Where a step's value goes: into the tuple's variable, and from there by `handOver`, if that is not its final place. */
interface Receiver {
  readonly name?: string;
  readonly handOver: readonly Statement[];
}

export class TupleWriter {
  private readonly names: Names;
  private readonly body: readonly Path[];

  constructor(
    private readonly path: Path,
    private readonly steps: readonly Step[],
    private readonly handler: Handler,
    private readonly rewrite: Rewrite,
    private readonly context: Context,
  ) {
    this.names = namesBeside(path, rewrite);
    this.body = tryParts(path).body;
  }

  statements(): Statement[] {
    const { body, steps, rewrite } = this;
    liftOut(
      body.filter((statement) => !steps.some((step) => step.statement === statement && constantOf(step))),
      this.names,
      rewrite,
    );
    const hoisted: Path[] = [];
    const statements = this.from(0, hoisted);
    rewrite.removeVariables(hoisted);
    return statements;
  }

  /** The statements for the block from `start` on. Collects the `hoisted` declarations that they make needless. */
  private from(start: number, hoisted: Path[]): Statement[] {
    const { body, handler, steps } = this;
    const step = steps.find(({ statement }) => body.indexOf(statement) >= start);
    if (!step) return allKept(body.slice(start));
    const index = body.indexOf(step.statement);
    const { setup, value } = this.separatedArgument(step);
    // A separated argument has its own copy of the handler, which needs the variable.
    const fallback = setup.length === 0 ? this.fallbackFor(step) : undefined;
    const variable =
      fallback?.variable ??
      (handler.canLeave || step === steps[0] ? removableVariable(step, this.path, this.context.source) : undefined);
    if (variable && !isWithin(variable.path, step.statement)) hoisted.push(variable.path);
    const receiver = this.receiverOf(step, fallback ? undefined : variable);
    const isChecked =
      fallback !== undefined ||
      handler.statements.length > 0 ||
      handler.isOnlyComment ||
      receiver.handOver.length > 0 ||
      index < body.length - 1;
    const error = isChecked
      ? this.errorName(
          variable?.identifier.name ?? variableName(step.target ?? step.statement) ?? receiver.name,
          step.value,
        )
      : undefined;
    const before = [
      ...allKept(body.slice(start, index)),
      ...setup,
      this.tuple(error, receiver, this.attempt(step, value), step.statement),
    ];
    if (error === undefined) return before;
    if (fallback) {
      const choice = conditional(
        atom(error),
        original(fallback.step.value, handler.using(error)),
        atom(receiver.name ?? ''),
      );
      return [
        ...before,
        declare(
          'const',
          typed(fallback.variable.identifier.name, typeOf(fallback.variable)),
          choice,
          spanOf(fallback.step.statement),
        ),
      ];
    }
    const after = [...receiver.handOver, ...this.from(index + 1, hoisted)];
    const isLast = step === steps.at(-1);
    const failure = handler.write(error, !isLast, isLast);
    if (handler.exits || (!isLast && handler.canLeave) || after.length === 0)
      return [...before, ifStatement(atom(error), failure), ...after];
    return [
      ...before,
      failure.statements.length > 0 || (isLast && handler.isOnlyComment)
        ? ifStatement(atom(error), failure, clause(after))
        : ifStatement(not(atom(error)), clause(after)),
    ];
  }

  /** `try { a = f(); } catch { a = b; }` needs no `let` either. */
  private fallbackFor(step: Step): { step: Step; variable: Binding } | undefined {
    const [only, second] = this.handler.statements;
    const fallback =
      only && !second && this.body.length === 1 && !this.handler.needsOwnVariable ? matchStep(only) : undefined;
    if (fallback?.use !== 'assign' || fallback.isAwaited || !fallback.target) return undefined;
    const variable = removableVariable(step, this.path, this.context.source, fallback);
    return variable && variable === bindingOf(fallback.target) ? { step: fallback, variable } : undefined;
  }

  private receiverOf(step: Step, hoisted: Binding | undefined): Receiver {
    if (step.use === 'discard') return { handOver: [] };
    if (hoisted) return { name: this.names.take(hoisted.identifier.name), handOver: [] };
    const constant = constantOf(step);
    if (constant) {
      const name = this.names.keep(constant.identifier.name);
      this.rewrite.rename(constant, name);
      return { name, handOver: [] };
    }
    const { target } = step;
    const name = this.names.invent(
      [nameFor(step.value), target && keyName(target.node)?.replace(/^[#_]+/, ''), 'result', 'value'].filter((other) =>
        t.isValidIdentifier(other ?? ''),
      ),
    );
    const whole = step.isAwaited ? (step.value.parentPath ?? step.value) : step.value;
    return { name, handOver: [{ ...keptWith(step.statement, new Map([[whole, name]])), span: undefined }] };
  }

  /** The user's name for the error if it is the only one in its block, and otherwise a name after the step. */
  private errorName(valueName: string | undefined, value: Path): string {
    const { names, handler, path } = this;
    const own = handler.name;
    const isAlone = this.steps.length === 1 && (!path.inList || !path.parentPath || countTries(path.parentPath) === 1);
    const plain = own ?? ['error', 'err'].find((name) => !handler.mentions(name) && !mentionsParameter(path, name));
    if (isAlone && plain && names.isFree(plain) && (own || !scopeOf(path).getBinding(plain))) return names.take(plain);
    const bare = withoutCasts(value);
    const stem =
      /^(result|value)\d*$/.test(valueName ?? 'result') && isCall(bare)
        ? lowerFirst(calledName(bare)?.replace(/^[#_]+/, '') ?? '') || valueName
        : valueName;
    return names.invent([stem ? `${lowerFirst(stem)}${own === 'error' ? 'Error' : 'Err'}` : (own ?? 'err')]);
  }

  private tuple(error: string | undefined, { name }: Receiver, attempt: Expression, original: Path): Statement {
    return receiving(error, name, attempt, this.context, spanOf(original));
  }

  /** `await tryCatch(() => value)` and its variants. */
  private attempt(step: Step, value: Expression): Expression {
    const { context, rewrite, path } = this;
    const type = context.typing.annotates ? expectedType(step) : undefined;
    const isAsync = isAsyncStep(step);
    const helper = atom([
      helperName(isAsync ? 'tryCatch' : 'tryCatchSync', path, rewrite, context),
      type ? ['<', moved(spanOf(type)), '>'] : '',
    ]);
    if (context.settings.helper === AWAIT_TO_JS) {
      if (!step.isAwaited) skip('not-one-step', 'await-to-js covers one awaited promise only');
      if (startCanThrow(step.value))
        rewrite.risk('narrows-catch', 'await-to-js takes a promise, so it would not catch what the arguments throw');
      return awaited(call(helper, asPromise(step.value, value, context, rewrite)));
    }
    if (context.typing.losesNarrowing([step.value]))
      skip('types', 'a callback would lose what TypeScript knows about a value here');
    // `use(await x)` was not waiting for what `use` returns.
    const body = isAsync && !step.isAwaited && step.use === 'discard' ? [evaluate(value)] : value;
    const attempt = call(helper, arrow(undefined, body, { isAsync: hasAwait(step.value) }));
    return isAsync ? awaited(attempt) : attempt;
  }

  /**
   * If an argument throws before the function's first await, the handler runs before the caller goes on.
   * An awaited tuple would run it later, so such an argument gets a synchronous tuple first.
   */
  private separatedArgument(step: Step): { setup: Statement[]; value: Expression } {
    const { handler, context } = this;
    const isObservable =
      step.isAwaited && context.settings.helper !== AWAIT_TO_JS && !handler.isSilent && !isDeferred(step.statement);
    const [first, ...others] = isObservable ? likelyThrowsBefore(step.value) : [];
    if (!first) return { setup: [], value: original(step.value) };
    const canGoFirst =
      first !== step.value &&
      !isConditionalIn(first, step.value) &&
      !hasAwait(step.value) &&
      operandsBefore(first, step.value).every(isStable);
    if (!canGoFirst || !handler.isRepeatable || !handler.canLeave || !others.every((other) => isWithin(other, first))) {
      skip('not-clearer', 'the handler runs at once if an argument throws; keeping that would take a copy of it');
    }
    const argument = { statement: first, use: 'declare', value: first, isAwaited: false } as const;
    const name = this.names.invent([nameFor(first), 'input']);
    const error = this.names.invent([`${lowerFirst(name)}${handler.name === 'error' ? 'Error' : 'Err'}`]);
    const setup = [
      this.tuple(error, { name, handOver: [] }, this.attempt(argument, original(first)), step.statement),
      ifStatement(atom(error), handler.write(error, true, false)),
    ];
    return { setup, value: substituted(step.value, new Map([[first, name]])) };
  }
}

const countTries = perPath(
  (block: Path): number => children(block).filter(({ node }) => t.isTryStatement(node)).length,
);

/** The variable of `const name = step`, which can be the tuple's own. */
function constantOf({ use, target }: Step): Binding | undefined {
  const binding = use === 'declare' && target ? bindingOf(target) : undefined;
  return binding?.constant && binding.kind !== 'var' ? binding : undefined;
}

function typeOf(binding: Binding): Code | undefined {
  const type = declaredType(binding);
  return type && moved(spanOf(type));
}

function mentionsParameter(tryStatement: Path, name: string): boolean {
  const { clause } = tryParts(tryStatement);
  return clause !== undefined && scopeOf(clause).hasOwnBinding(name);
}
