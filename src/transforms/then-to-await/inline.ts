// Turns the body of a handler into statements that send its result to a sink.
import {
  allComplete,
  bodyOf,
  completes,
  exitAfter,
  hasBlockBody,
  isGuarded,
  resultsOf,
  returnsIn,
} from '../../analysis/control-flow.js';
import { isPlain } from '../../analysis/kinds/plain.js';
import type { Rewrite } from '../../engine/edits/rewrite.js';
import { skip } from '../../engine/skip.js';
import { moved, type Block, type Code, type Statement } from '../../printing/code.js';
import { atom, negated, original } from '../../printing/expressions.js';
import {
  allKept,
  clause,
  declare,
  evaluate,
  ifStatement,
  isBlank,
  jump,
  kept,
  tryStatement,
} from '../../printing/statements.js';
import { bindingOf, declaredBy, isMentionedIn, mentionsIn } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { child, children, isCall, type Path, type Span, spanOf, statementsOf } from '../../syntax/shapes.js';
import { choiceIn } from './choice.js';
import type { InlineHandler } from './handlers.js';
import { dropReturn } from './returns.js';
import {
  deliver,
  fromSeveralPlaces,
  isExit,
  isRejection,
  NOTHING,
  operandOf,
  valueOf,
  type ExitSink,
  type Sink,
  type Value,
} from './sinks.js';
import type { Variables } from './variables.js';

const resultOf = (statement: Path): Path | undefined => child(statement, 'argument');

/** `return Promise.reject(x)` becomes `throw x` where it stands, so it is no exit to arrange. */
const isThrowLike = (statement: Path): boolean => isRejection(resultOf(statement)) && !isGuarded(statement);
const exitsIn = (path: Path): Path[] => returnsIn(path).filter((statement) => !isThrowLike(statement));

const escapesTry = (statement: Path): boolean => isGuarded(statement) && !children(statement).every(isPlain);
const isUnawaited = (sink: Sink): boolean => sink.kind === 'assign' && sink.isUnawaited === true;

/** Whether the handler never settles with a value. */
export function alwaysFails({ fn }: InlineHandler): boolean {
  return hasBlockBody(fn) ? !completes(bodyOf(fn)) && exitsIn(bodyOf(fn)).length === 0 : isRejection(bodyOf(fn));
}

export class Inliner {
  private readonly type: Code | undefined;

  constructor(
    private readonly handler: InlineHandler,
    private readonly variables: Variables,
    private readonly rewrite: Rewrite,
  ) {
    const { type } = handler;
    this.type =
      type && !t.isTSVoidKeyword(type.node) && !t.isVoidTypeAnnotation(type.node) && rewrite.source.isTypeScript
        ? moved(spanOf(type))
        : undefined;
  }

  into(sink: Sink): Statement[] {
    const { handler, type, variables } = this;
    const { fn } = handler;
    if (sink.kind === 'assign') variables.reveal(handler, sink.name);
    const isLeftAlone = (sink.kind === 'return' && !sink.isGuarded) || isUnawaited(sink);
    if (!isLeftAlone && returnsIn(bodyOf(fn)).some(escapesTry)) return this.awaitedAfterwards(sink);
    if (type && sink.kind === 'declare' && !sink.type) return this.into({ ...sink, type });
    if (type && sink.kind === 'return' && !sink.isTyped && resultsOf(fn).length === 1 && this.hasOneExit()) {
      const name = variables.names.invent(['result']);
      return [
        ...this.into({ kind: 'declare', keyword: 'const', name }),
        ...deliver({ expression: atom(name), needsAwait: false }, sink),
      ];
    }
    const body = bodyOf(fn);
    if (sink.kind === 'declare' && !this.hasOneExit()) {
      const choice = type ? undefined : choiceIn(body, this.rewrite);
      if (choice) return deliver(choice, sink);
      return fromSeveralPlaces(
        sink,
        () => variables.names.invent(['result']),
        this.rewrite.typing,
        (assigning) => this.into(assigning),
      );
    }
    if (!hasBlockBody(fn)) return this.delivered(body, spanOf(body), sink);
    const statements = statementsOf(body).filter((statement) => statement !== handler.skipped);
    if (isExit(sink)) return this.leaving(statements, sink);
    for (const statement of returnsIn(body).filter(isThrowLike))
      this.rewrite.replaceStatement(statement, deliver(this.valueAt(statement), sink));
    return this.arranged(statements, sink);
  }

  /** A `try` in the handler does not cover a promise that it returns, but would cover an `await` put there. So that comes after it. */
  private awaitedAfterwards(sink: Sink): Statement[] {
    const name = this.variables.names.invent(['pending', 'result']);
    const statements = this.into({ kind: 'assign', name, isFresh: true, isTyped: true, isUnawaited: true });
    return [
      declare('let', name),
      ...statements,
      ...deliver({ expression: atom(name), needsAwait: true, type: this.type }, sink),
    ];
  }

  /** Whether the handler's value comes from its last statement alone. */
  private hasOneExit(): boolean {
    const body = bodyOf(this.handler.fn);
    if (!hasBlockBody(this.handler.fn)) return !isRejection(body);
    const [first, second] = exitsIn(body);
    return first ? !second && first.parentPath === body : completes(body);
  }

  private valueOf(result: Path | undefined, span: Span): Value {
    const isEmptyArray =
      this.rewrite.typing.annotates && t.isArrayExpression(result?.node) && result.node.elements.length === 0;
    const own = result && result === resultsOf(this.handler.fn)[0] ? (this.handler.result ?? result) : result;
    return { ...valueOf(own, span), type: this.type, emptyType: isEmptyArray ? 'never[]' : undefined };
  }

  private valueAt(statement: Path): Value {
    return this.valueOf(resultOf(statement), spanOf(statement));
  }

  /** `ok ? value : Promise.reject(error)` becomes a guard that throws, and then the value. */
  private delivered(result: Path | undefined, span: Span, sink: Sink): Statement[] {
    if (result && isUnawaited(sink)) return deliver({ expression: original(result), span, needsAwait: false }, sink);
    // `user => (state.user = user)`: the assignment gets a statement, and its value is handed on by name.
    const right =
      result && t.isAssignmentExpression(result.node, { operator: '=' }) ? child(result, 'right') : undefined;
    const assigned = right && isPlain(right) ? bindingOf(right) : undefined;
    if (
      result &&
      assigned?.constant &&
      assigned.scope.path === this.handler.fn &&
      sink.kind !== 'discard' &&
      sink.kind !== 'end'
    )
      return [
        evaluate(original(result), span),
        ...deliver({ expression: atom(this.variables.nameOf(assigned)), needsAwait: false }, sink),
      ];
    // `ready && show()` was a handler's way to say `if`.
    const [guard, deed] = result && t.isLogicalExpression(result.node, { operator: '&&' }) ? children(result) : [];
    if (guard && deed && isCall(deed) && (sink.kind === 'discard' || (sink.kind === 'end' && sink.isLast)))
      return [ifStatement(original(guard), clause(this.delivered(deed, spanOf(deed), sink)), undefined, span)];
    const [test, yes, no] = result && t.isConditionalExpression(result.node) ? children(result) : [];
    if (!test || !yes || !no || isRejection(yes) === isRejection(no)) return deliver(this.valueOf(result, span), sink);
    const [condition, failure, value] = isRejection(yes) ? [original(test), yes, no] : [negated(test), no, yes];
    return [
      ifStatement(condition, clause(deliver(valueOf(failure, spanOf(failure)), sink)), undefined, span),
      ...this.delivered(value, spanOf(value), sink),
    ];
  }

  /** The handler's `return` leaves the function, so its statements keep their shape. */
  private leaving(statements: readonly Path[], sink: ExitSink): Statement[] {
    const delivered = (statement: Path): Statement[] | undefined => {
      const result = resultOf(statement);
      const value = this.valueAt(statement);
      if (escapesTry(statement)) return undefined;
      const isSimplified = value.isThrown || (result && operandOf(result, 'resolve'));
      const isAsWritten =
        sink.kind === 'end'
          ? !result
          : !isSimplified && !(sink.isGuarded && value.needsAwait) && (!this.type || sink.isTyped);
      return isAsWritten
        ? undefined
        : deliver(value, { ...sink, isLast: sink.isLast && exitAfter(statement) === 'return' && statement.inList });
    };
    const lines = statements.flatMap((statement) => {
      if (t.isReturnStatement(statement.node)) {
        return !resultOf(statement) && statement === statements.at(-1)
          ? deliver({ ...NOTHING, span: spanOf(statement) }, sink)
          : (delivered(statement) ?? kept(statement));
      }
      for (const inner of returnsIn(statement)) {
        const replacement = delivered(inner);
        if (replacement?.length) this.rewrite.replaceStatement(inner, replacement);
        else if (replacement && !dropReturn(inner, this.rewrite))
          this.rewrite.replaceStatement(inner, [jump('return')]);
      }
      return kept(statement);
    });
    return allComplete(statements) ? [...lines, ...deliver(NOTHING, sink)] : lines;
  }

  /** Code follows, so each `return` must be the last thing on its path: what comes after an early one moves into an `else`. */
  private arranged(statements: readonly Path[], sink: Sink): Statement[] {
    const index = statements.findIndex((statement) => exitsIn(statement).length > 0);
    const exit = statements[index];
    if (!exit) return [...allKept(statements), ...(allComplete(statements) ? deliver(NOTHING, sink) : [])];
    const [before, rest] = [statements.slice(0, index), statements.slice(index + 1)];
    return [...allKept(before), ...this.arrangedExit(exit, rest, before, sink)];
  }

  private arrangedExit(exit: Path, after: readonly Path[], before: readonly Path[], sink: Sink): Statement[] {
    // Function declarations are hoisted, so they stay in this block, wherever the rest goes.
    const isHoisted = (statement: Path): boolean =>
      t.isFunctionDeclaration(statement.node) &&
      (!completes(exit) || declaredBy(statement).some((binding) => isMentionedIn(binding, [...before, exit])));
    const [hoisted, rest] = [after.filter(isHoisted), after.filter((statement) => !isHoisted(statement))];
    const isSeenEarlier = rest
      .flatMap(declaredBy)
      .some((binding) => binding.kind !== 'var' && isMentionedIn(binding, [...before, exit, ...hoisted]));
    if (isSeenEarlier || (!completes(exit) && rest.length > 0)) skip('complex-flow', undefined, exit);
    return [...this.arrangedStatement(exit, rest, sink), ...allKept(hoisted)];
  }

  private arrangedStatement(exit: Path, rest: readonly Path[], sink: Sink): Statement[] {
    if (t.isReturnStatement(exit.node)) {
      return this.delivered(resultOf(exit), spanOf(exit), sink);
    }
    if (t.isIfStatement(exit.node)) return [this.arrangedIf(exit, rest, sink)];
    const part = (key: string, holder: Path | undefined = exit): Block | undefined => {
      const path = holder && child(holder, key);
      return path && clause(this.arranged(statementsOf(path), sink), path);
    };
    if (rest.length === 0 && t.isBlockStatement(exit.node))
      return [{ code: clause(this.arranged(statementsOf(exit), sink), exit), form: 'other' }];
    if (rest.length === 0 && t.isSwitchStatement(exit.node)) return this.arrangedSwitch(exit, sink);
    const [catchClause, body] = [
      child(exit, 'handler'),
      t.isTryStatement(exit.node) && !exit.node.finalizer && rest.length === 0 && part('block'),
    ];
    if (!body || !catchClause)
      return skip(
        'complex-flow',
        'a handler in the middle of the chain returns early from a loop, switch or try',
        exit,
      );
    const parameter = child(catchClause, 'param');
    return [
      {
        ...tryStatement({ body, parameter: parameter && moved(spanOf(parameter)), handler: part('body', catchClause) }),
        span: spanOf(exit),
      },
    ];
  }

  private arrangedIf(statement: Path, rest: readonly Path[], sink: Sink): Statement {
    const test = child(statement, 'test') ?? statement;
    const branches = [child(statement, 'consequent'), child(statement, 'alternate')];
    const open = branches.filter(completes);
    const wouldCapture = open.some((branch) =>
      statementsOf(branch).some((inner) =>
        declaredBy(inner).some(
          ({ kind, identifier }) => kind !== 'var' && rest.some((later) => mentionsIn(later).has(identifier.name)),
        ),
      ),
    );
    if (rest.length > 0 && (open.length > 1 || wouldCapture))
      skip('complex-flow', 'a handler in the middle of the chain returns early from a nested branch', statement);
    const [yes = clause([]), no = clause([])] = branches.map((branch) => {
      const following = completes(branch) ? rest : [];
      return clause(
        this.arranged([...statementsOf(branch), ...following], sink),
        following.length > 0 ? undefined : branch,
      );
    });
    const isInverted = isBlank(yes) && no.statements.length > 0;
    // With the rest in it, the statement no longer ends where its last comment is.
    const { start, end } = spanOf(statement);
    const span = { start, end: rest.length > 0 ? start : end };
    return isInverted ? ifStatement(negated(test), no, undefined, span) : ifStatement(original(test), yes, no, span);
  }

  /** Each `return` that ends a case becomes a `break`. */
  private arrangedSwitch(statement: Path, sink: Sink): Statement[] {
    const needsReset = sink.kind === 'assign' && !sink.isFresh && completes(statement);
    for (const exit of exitsIn(statement)) {
      const breakable = exit.findParent(({ node }) => t.isLoop(node) || t.isSwitchStatement(node));
      if (breakable !== statement || needsReset || isGuarded(exit)) skip('complex-flow', undefined, exit);
      this.rewrite.replaceStatement(exit, [...this.delivered(resultOf(exit), spanOf(exit), sink), jump('break')]);
    }
    return [kept(statement)];
  }
}
