import { bodyOf } from '../../analysis/control-flow.js';
import { canThrow } from '../../analysis/effects/can-throw.js';
import { likelyThrowsIn } from '../../analysis/effects/starts.js';
import { Names } from '../../analysis/free-names.js';
import { parametersOf } from '../../analysis/function-shapes.js';
import { givesOutputs } from '../../analysis/libraries/node-callbacks.js';
import { otherNamesFor, otherNamesOf } from '../../analysis/name-ideas.js';
import { runsOnModern } from '../../analysis/platform.js';
import { matchStep, tryParts } from '../../analysis/steps.js';
import { externalNameOf } from '../../analysis/values/externals.js';
import { addAsync } from '../../engine/edits/add-async.js';
import { removableVariable } from '../../engine/edits/leave-block.js';
import { Rewrite } from '../../engine/edits/rewrite.js';
import { skip } from '../../engine/skip.js';
import { block, moved, type Statement } from '../../printing/code.js';
import {
  arrow,
  assignment,
  atom,
  awaited,
  braced,
  call,
  member,
  negated,
  original,
} from '../../printing/expressions.js';
import {
  allKept,
  clause,
  declare,
  evaluate,
  guardClause,
  ifStatement,
  jump,
  kept,
  returning,
  throwing,
  tryStatement,
  typed,
} from '../../printing/statements.js';
import type { Expression } from '../../printing/template.js';
import { declaredBy, isUnused } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { Binding, bindingOf, scopeOf } from '../../syntax/scopes.js';
import {
  annotationOf,
  argumentsOf,
  calledName,
  calleeOf,
  child,
  type FunctionPath,
  isCall,
  type Span,
  spanOf,
} from '../../syntax/shapes.js';
import { type Flow, type Fork, isNeedless, type Part, type Settle, type Wait } from './flow.js';
import { linesOf, simplesIn } from './lines.js';
import type { Root } from './roots.js';

// Writes a flow as statements that await.

export class FlowWriter {
  /** Whether the statements written so far await. */
  awaits = false;

  /** `promiseOf` gives the promise that takes the place of a call. */
  constructor(
    private readonly root: Root,
    private readonly names: Names,
    private readonly rewrite: Rewrite,
    readonly promiseOf: (wait: Wait) => Expression,
  ) {}

  /** With `isLast`, reaching the end of the statements leaves the function. `mustLeave` is for a flow that other code is put after. */
  write(flow: Flow, isLast: boolean, mustLeave = !isLast): Statement[] {
    const statements = flow.flatMap((part, index) => {
      const isEnd = index === flow.length - 1;
      if (this.joined(part, flow[index + 1])) return [];
      return this.joined(flow[index - 1], part) ?? this.part(part, isLast && isEnd, mustLeave && isEnd);
    });
    return mustLeave && flow.length === 0 ? [jump('return')] : statements;
  }

  /** `let row; try { row = parse(text); } catch (error) { return callback(error); }` is one declaration. */
  private joined(before: Part | undefined, part: Part | undefined): Statement | undefined {
    const [only, second] = part?.kind === 'attempt' && isNeedless(part) ? tryParts(part.statement).body : [];
    const step = only && !second ? matchStep(only) : undefined;
    if (!part || step?.use !== 'assign' || !step.target || step.isAwaited) return undefined;
    const variable = removableVariable(step, part.statement, this.rewrite.source);
    const isAlone = variable?.path.parentPath === before?.statement && before?.statement.children().length === 1;
    return variable && isAlone && !annotationOf(variable.name)
      ? declare('const', original(step.target).code, original(step.value), spanOf(step.statement))
      : undefined;
  }

  private part(part: Part, isLast: boolean, mustLeave: boolean): Statement[] {
    const span = spanOf(part.statement);
    const leaving = isLast ? [] : [jump('return')];
    switch (part.kind) {
      case 'simple': {
        if (t.isExpression(part.statement.node))
          return [evaluate(original(part.statement), span), ...(part.exits || mustLeave ? leaving : [])];
        return [kept(part.statement), ...(mustLeave && !part.exits ? leaving : [])];
      }
      case 'succeed':
        return part.value ? [returning(original(part.value), span)] : isLast ? [] : [jump('return', span)];
      case 'fail':
        return [throwing(original(part.value ?? part.statement), span)];
      case 'fork':
        return this.fork(part, isLast, mustLeave);
      case 'attempt': {
        const { body, parameter, handler } = tryParts(part.statement);
        if (isNeedless(part)) return allKept(body);
        const recovery = clause(this.write(part.handler, false, false), handler);
        return [
          {
            ...tryStatement({
              body: clause(allKept(body), part.statement.get('block')),
              parameter: parameter && moved(spanOf(parameter)),
              handler: recovery,
            }),
            span,
          },
        ];
      }
      case 'settle':
        return this.settle(part, isLast);
      case 'wait':
        return this.wait(part, isLast);
    }
  }

  private fork({ statement, test, yes, no }: Fork<Part>, isLast: boolean, mustLeave: boolean): Statement[] {
    const span = { start: spanOf(statement).start, end: spanOf(test).end };
    const [first, second] = [this.write(yes, isLast, mustLeave), this.write(no, isLast, mustLeave)];
    if (first.length === 0 && second.length === 0) return canThrow(test) ? [evaluate(original(test), span)] : [];
    const opening = clause(first, statement.child('consequent'));
    if (opening.isRemark) return [ifStatement(original(test), opening, clause(second), span)];
    if (first.length === 0) return [ifStatement(negated(test), clause(second), undefined, span)];
    const [only, other] = first;
    const isBare =
      statement.is('IfStatement') &&
      !statement.get('consequent').is('BlockStatement') &&
      this.rewrite.source.commentsIn(spanOf(statement)).length === 0;
    if (isBare && only?.form === 'simple' && !other && second.length === 0)
      return [guardClause(original(test), { ...only, span: undefined }, spanOf(statement))];
    const end = yes.at(-1);
    const isGuard =
      (end?.kind === 'fail' || (end?.kind === 'succeed' && !!end.value)) &&
      no.every(({ statement: own }) => declaredBy(own).length === 0);
    return isGuard
      ? [ifStatement(original(test), clause(first), undefined, span), ...second]
      : [ifStatement(original(test), clause(first), clause(second), span)];
  }

  /** Ends the work with the outcome of `promise`. A test gives no value. */
  private handingOn(promise: Expression, span: Span, isLast: boolean): Statement[] {
    if (this.root.completion.kind !== 'test') return [returning(promise, span)];
    this.awaits = true;
    return [evaluate(awaited(promise), span), ...(isLast ? [] : [jump('return')])];
  }

  private settle({ statement, last, handlers, dropped }: Settle, isLast: boolean): Statement[] {
    const { rewrite } = this;
    for (const [handler, flow] of handlers) {
      const writer = new FlowWriter(this.root, rewrite.namesIn(bodyOf(handler)), rewrite, this.promiseOf);
      rewrite.replaceBody(handler, writer.write(flow, true));
      if (writer.awaits && !handler.node.async) addAsync(handler, rewrite);
    }
    for (const handler of dropped)
      rewrite.replace({ start: spanOf(handler.sibling(-1) ?? handler).end, end: spanOf(handler).end }, '');
    if (isCall(last) && calledName(last) === 'done') rewrite.replace(spanOf(calleeOf(last).get('property')), 'then');
    return this.handingOn(original(last), { start: spanOf(statement).start, end: spanOf(last).end }, isLast);
  }

  private wait(wait: Wait, isLast: boolean): Statement[] {
    const { statement, callback, failure, rejoins, success } = wait;
    const promise = this.promiseOf(wait);
    if (!callback) return this.handingOn(promise, spanOf(statement), isLast);
    const span = { start: spanOf(statement).start, end: spanOf(callback).start };
    const [error, ...results] = parametersOf(callback).map(bindingOf);
    const hasOutputs = givesOutputs(externalNameOf(calleeOf(wait.call)));
    const result = hasOutputs ? undefined : results[0];
    const only = (flow: Flow): Part | undefined => (flow.length === 1 ? flow[0] : undefined);
    const [bad, good] = [only(failure), only(success)];
    const thrown =
      bad?.kind === 'fail'
        ? bad.value
        : bad?.statement.is('ThrowStatement')
          ? child(bad.statement, 'argument')
          : undefined;
    const isHandedOn = !!thrown && bindingOf(thrown) === error;
    const isReturned = good?.kind === 'succeed' && !!good.value && !!result && bindingOf(good.value) === result;
    if (isHandedOn && isReturned) return this.handingOn(promise, span, isLast);
    this.awaits = true;
    const names = this.adopt(callback, wait, isReturned ? [] : results);
    const fields = ['stdout', 'stderr'].flatMap((key, index) =>
      names[index] === undefined ? [] : names[index] === key ? key : `${key}: ${names[index]}`,
    );
    const name = hasOutputs && fields.length > 0 ? `{ ${fields.join(', ')} }` : hasOutputs ? undefined : names[0];
    if (hasOutputs && name && rejoins) skip('callback-shape', 'the output is read after a failure too');
    const rest = isReturned && !rejoins ? [] : this.write(success, isLast);
    const keyword = results.every((binding) => binding?.constant) ? 'const' : 'let';
    const taking = (value: Expression): Statement =>
      name ? declare(keyword, name, awaited(value), span) : evaluate(awaited(value), span);
    if (isHandedOn) return [taking(promise), ...rest];
    if (failure.length === 0 && (rejoins || success.length === 0) && !isReturned)
      return [taking(call(member(promise, 'catch'), arrow(undefined, []))), ...rest];
    if (isReturned && rejoins) skip('callback-flow', 'the result is given after a failure too');
    if (
      argumentsOf(wait.call)
        .slice(0, -1)
        .flatMap(likelyThrowsIn)
        .some((part) => !externalNameOf(part.get('callee'))?.startsWith('path:'))
    )
      skip(
        'callback-flow',
        'an argument may throw, and the new catch would get that error; put the argument in a variable first',
      );
    const attempt = isReturned
      ? returning(awaited(promise))
      : name
        ? evaluate(assignment(hasOutputs ? braced(name) : atom(name), awaited(promise)))
        : evaluate(awaited(promise));
    const handler = this.write(failure, isLast && rest.length === 0, !rejoins && (rest.length > 0 || !isLast));
    const parameter =
      error && (!isUnused(error) || !runsOnModern(this.rewrite.source))
        ? error.identifier.name
        : runsOnModern(this.rewrite.source)
          ? undefined
          : 'error';
    const guarded = tryStatement({
      body: block('clause', [attempt]),
      parameter: parameter && typed(parameter, this.rewrite.typing.ofHandled(error)),
      handler: block('clause', handler),
    });
    return [
      ...(name ? [declare('let', names.filter(Boolean).join(', '), undefined, span), guarded] : [{ ...guarded, span }]),
      ...rest,
    ];
  }

  /** Brings the callback's variables into the function around it, and gives the names of those of `results` that it reads. */
  private adopt(
    callback: FunctionPath,
    { call }: Wait,
    results: readonly (Binding | undefined)[],
  ): (string | undefined)[] {
    const nested = linesOf(bodyOf(callback))
      .flatMap((line) => simplesIn([line]))
      .flatMap(({ statement }) => declaredBy(statement));
    const own = [...scopeOf(callback).bindings.values()].filter(({ kind }) => kind !== 'param' && kind !== 'local');
    const nameOf = (binding: Binding, others: readonly string[]): string => {
      const { name } = binding.identifier;
      const isFree = !scopeOf(call).getBinding(name) && this.names.isFree(name);
      const given = isFree ? this.names.take(name) : this.names.invent([...others, name]);
      this.rewrite.rename(binding, given);
      return given;
    };
    const names = results.map((result) =>
      result && !isUnused(result) ? nameOf(result, otherNamesFor(result.identifier.name, call)) : undefined,
    );
    for (const binding of new Set([...own, ...nested])) nameOf(binding, otherNamesOf(binding));
    return names;
  }
}
