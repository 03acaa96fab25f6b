// Lowers a chain into statements, from its last link back to its head. Each link asks the ones before it to deliver to a sink.
import { type Chain, headOf, matchChain } from '../../analysis/chains.js';
import { hasAwait, hasYield, hostOf, isDiscarded } from '../../analysis/control-flow.js';
import { seenThrowAt } from '../../analysis/effects/seen-throws.js';
import { likelyThrowsBefore } from '../../analysis/effects/starts.js';
import { givesPlain } from '../../analysis/kinds/plain.js';
import { actionOf, wordsOf } from '../../analysis/name-ideas.js';
import { runsOnModern } from '../../analysis/platform.js';
import { checkEmptyCatch } from '../../engine/edits/leave-block.js';
import type { Rewrite } from '../../engine/edits/rewrite.js';
import { block, type Block, type Statement } from '../../printing/code.js';
import { atom, original } from '../../printing/expressions.js';
import { clause, declare, ifStatement, spaced, type TryParts, tryStatement } from '../../printing/statements.js';
import type { Expression } from '../../printing/template.js';
import { mentionsIn } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { children, isWithin, type Path, spanOf } from '../../syntax/shapes.js';
import { caughtBy, unusedErrorName } from './catches.js';
import { withConstants } from './constants.js';
import type { Destination, Target } from './destination.js';
import { type Handler, isShortFallback } from './handlers.js';
import { headValue, type Start } from './head.js';
import { alwaysFails, Inliner } from './inline.js';
import { type Step, stepsOf } from './links.js';
import { bySettlement } from './settled.js';
import {
  deliver,
  DISCARD,
  followed,
  fromSeveralPlaces,
  guarded,
  isExit,
  NOTHING,
  operandOf,
  type Sink,
  type Value,
  valueOf,
} from './sinks.js';
import { nameForValueOf, Variables } from './variables.js';

export function lowerChain(chain: Chain, destination: Destination, rewrite: Rewrite): void {
  destination.place(statementsFor(chain, destination, rewrite));
}

/** `start` is what the first link gets, where the chain's head has already been waited for. */
export function statementsFor(chain: Chain, target: Target, rewrite: Rewrite, start?: Start): Statement[] {
  const [first, second] = chain.links;
  // `get().catch(() => null).then(…)` starts best as `await get().catch(() => null)`.
  const keepsFallback =
    first &&
    !start &&
    second?.method === 'then' &&
    second.handlers.length === 1 &&
    isShortFallback(first, rewrite.source) &&
    !matchChain(chain.head);
  const shortened = keepsFallback ? { ...chain, head: first.call, links: chain.links.slice(1) } : chain;
  return new Lowering(shortened, target, rewrite, start).statements();
}

/** The steps that remain after some link, when they leave the function and are short enough to write twice. */
interface Remainder {
  readonly handlers: readonly Handler[];
  write(): Statement[];
}

const MAX_REPEATED_LINES = 3;
/** A longer word makes a poor name with `Promise` after it. */
const MAX_SUBJECT_LENGTH = 16;
/** A blank line goes between two handlers of this many lines. */
const LONG_STEP_LINES = 5;

class Lowering {
  private readonly variables: Variables;
  private readonly steps: readonly Step[];
  private head: Value;

  constructor(
    private readonly chain: Chain,
    private readonly destination: Target,
    private readonly rewrite: Rewrite,
    start: Start | undefined,
  ) {
    this.variables = new Variables(destination, rewrite);
    this.head = start?.value ?? headValue(chain, rewrite, destination.isConcurrent);
    const steps = stepsOf(chain.links, this.variables, rewrite, start?.variable);
    this.steps =
      start || destination.value !== chain.path ? steps : withConstants(steps, chain, destination.block, rewrite);
  }

  statements(): Statement[] {
    return this.arm(this.destination.value, this.destination.sink);
  }

  /** `test ? chain : other` becomes an `if`. Chains in the other arms wait for the next pass. */
  private arm(path: Path, sink: Sink): Statement[] {
    if (path === this.chain.path) return [...this.earlyHead(), ...this.upTo(this.steps.length - 1, sink)];
    const [test, yes, no] = children(path);
    if (!test || !yes || !no || !t.isConditionalExpression(path.node) || !isWithin(this.chain.path, path))
      return deliver(valueOf(path, spanOf(path)), sink);
    const span = spanOf(test);
    if (sink.kind === 'return')
      return [
        ifStatement(original(test), clause(this.arm(yes, followed(sink))), undefined, span),
        ...this.arm(no, sink),
      ];
    return this.several(sink, path, (each) => [
      ifStatement(original(test), clause(this.arm(yes, each)), clause(this.arm(no, each)), span),
    ]);
  }

  /** The handlers never saw what `JSON.parse` throws in `save(JSON.parse(text)).catch(…)`, so such a head is evaluated before the `try`. */
  private earlyHead(): Statement[] {
    const { expression, span } = this.head;
    const isCovered = this.steps.some((step) => step.kind !== 'then' || step.otherwise);
    const { head } = this.chain;
    if (!expression || !isCovered || !span) return [];
    const pauses = hasAwait(head) || hasYield(head);
    const throwing = likelyThrowsBefore(head);
    if (!pauses && (throwing.length === 0 || this.rewrite.takesIfAllowed('sync-throw'))) return [];
    // `start().catch(report);` would only get longer. Only a `throw` counts, since the same run may make a slip a rejection.
    const isLone =
      (isDiscarded(this.chain.path) || hostOf(head)?.node.async === true) &&
      this.steps.every(({ kind }) => kind !== 'then');
    if (!pauses && isLone && throwing.some((part) => seenThrowAt(part, 'code')))
      this.rewrite.risk('sync-throw', 'the handler would also get what the start of the chain throws at once');
    const action = actionOf(operandOf(head, 'resolve')?.[0] ?? headOf(head));
    const subjects = [nameForValueOf(head), action, wordsOf(action ?? '')[0]];
    const names = subjects.map((subject) =>
      subject && subject.length <= MAX_SUBJECT_LENGTH ? `${subject}Promise` : undefined,
    );
    const name = this.variables.names.invent([...names, 'pending', 'promise']);
    this.head = { expression: atom(name), needsAwait: true };
    return [declare('const', name, expression, span)];
  }

  private several(sink: Sink, promise: Path, build: (sink: Sink) => Statement[]): Statement[] {
    return fromSeveralPlaces(
      sink,
      () => this.variables.names.invent([nameForValueOf(promise), 'result']),
      this.rewrite.typing,
      build,
    );
  }

  /** The statements that run the chain up to the step at `index`, and send its value to `sink`. */
  private upTo(index: number, sink: Sink, remainder?: Remainder): Statement[] {
    const step = this.steps[index];
    if (!step) return deliver(this.head, sink);
    if (step.kind === 'then')
      return step.otherwise
        ? this.forked(index, step, step.otherwise, sink, remainder)
        : this.sequenced(index, step, sink, remainder);
    return this.several(sink, step.link.call, (each) => {
      if (step.kind === 'catch') return [tryStatement(this.caught(index, step.handler, guarded(each), each))];
      const previous = this.steps[index - 1];
      const covered =
        previous?.kind === 'catch'
          ? this.caught(index - 1, previous.handler, guarded(each), guarded(each))
          : { body: this.tryBlock(index, guarded(each)) };
      return [tryStatement({ ...covered, finalizer: clause(this.run(step.handler, DISCARD), step.handler.path) })];
    });
  }

  private sequenced(
    index: number,
    { handler, input }: Step & { kind: 'then' },
    sink: Sink,
    remainder: Remainder | undefined,
  ): Statement[] {
    const write = (to: Sink): Statement[] => {
      const statements = [...input.prelude, ...this.run(handler, to, input.argument)];
      const isLong = (step: Step | undefined): boolean =>
        step?.kind === 'then' && this.rewrite.source.lineCount(step.handler.path) >= LONG_STEP_LINES;
      return isLong(this.steps[index]) && isLong(this.steps[index - 1]) ? spaced(statements) : statements;
    };
    const next = isExit(sink)
      ? { handlers: [handler], write: () => write(followed(sink)) }
      : remainder && {
          handlers: [handler, ...remainder.handlers],
          write: () => [...write(sink), ...remainder.write()],
        };
    return [...this.upTo(index - 1, input.sink, next), ...write(sink)];
  }

  /** `.then(a, b)`: b must not see a's errors, so a runs after the try, and b must not run on into it. */
  private forked(
    index: number,
    step: Step & { kind: 'then' },
    otherwise: Handler,
    sink: Sink,
    remainder: Remainder | undefined,
  ): Statement[] {
    const { handler, input, link } = step;
    const fails = otherwise.kind === 'inline' && alwaysFails(otherwise);
    const repeated = fails || isExit(sink) ? [] : this.repeat(remainder, otherwise, sink);
    if (!repeated)
      return bySettlement(step, otherwise, sink, {
        head: index > 0 ? NOTHING : this.head,
        variables: this.variables,
        rewrite: this.rewrite,
        several: this.several.bind(this),
        run: this.run.bind(this),
      });
    const attempt = this.several(input.sink, link.receiver, (each) => [
      tryStatement(this.caught(index, otherwise, each, fails ? DISCARD : followed(sink), repeated)),
    ]);
    return [...attempt, ...input.prelude, ...this.run(handler, sink, input.argument)];
  }

  /** A copy of `remainder` for the end of the catch block of `handler`, if it is short enough to write twice. */
  private repeat(remainder: Remainder | undefined, handler: Handler, sink: Sink): Statement[] | undefined {
    const { source } = this.rewrite;
    const paths = remainder?.handlers.map(({ path }) => path) ?? [];
    const lines = paths.reduce((sum, path) => sum + Math.max(1, source.lineCount(path) - 2), 0);
    const declared = sink.kind === 'declare' && sink.name ? [sink.name] : [];
    const used = [...declared, ...paths.flatMap((path) => mentionsIn(path).names)];
    const isHidden = handler.kind === 'called' && handler.takesValue && used.some((name) => /^err(or)?$/.test(name));
    if (
      !remainder ||
      lines > MAX_REPEATED_LINES ||
      isHidden ||
      paths.some((path) => source.commentsIn(spanOf(path)).length > 0)
    )
      return undefined;
    if (handler.kind === 'inline') for (const name of used) this.variables.reveal(handler, name);
    return remainder.write();
  }

  private tryBlock(index: number, sink: Sink): Block {
    const end = this.steps[index - 1]?.handler.path ?? this.chain.head;
    return block('clause', this.upTo(index - 1, sink), { end: spanOf(end).end });
  }

  /** `try` around the steps before `index`, and `catch` with `handler`. */
  private caught(
    index: number,
    handler: Handler,
    trySink: Sink,
    catchSink: Sink,
    after: readonly Statement[] = [],
  ): TryParts {
    // A `finally` inside may fail after the value was assigned.
    const isStale = catchSink.kind === 'assign' && this.steps.slice(0, index).some(({ kind }) => kind === 'finally');
    const sink = isStale ? { ...catchSink, isFresh: false } : catchSink;
    const body = this.tryBlock(index, trySink);
    const { parameter, prelude, argument } = caughtBy(handler, sink, this.variables, this.rewrite.typing);
    const statements = [...prelude, ...this.run(handler, sink, argument), ...after];
    if (statements.length === 0) checkEmptyCatch(handler.path, this.rewrite.source.commentsIn(spanOf(handler.path)));
    return {
      body,
      parameter:
        parameter ?? (runsOnModern(this.rewrite.source) ? undefined : unusedErrorName(this.chain.path, this.variables)),
      handler: clause(statements, handler.path),
    };
  }

  private run(handler: Handler, sink: Sink, argument?: Expression): Statement[] {
    if (handler.kind === 'inline') return new Inliner(handler, this.variables, this.rewrite).into(sink);
    const { callee, path, type } = handler;
    const expression = handler.invoke(...(argument ? [argument] : []));
    const value = {
      expression,
      span: spanOf(path),
      needsAwait: !givesPlain(callee),
      type: type && original(type).code,
    };
    return deliver(value, sink.kind === 'declare' ? { ...sink, type: sink.type ?? value.type } : sink);
  }
}
