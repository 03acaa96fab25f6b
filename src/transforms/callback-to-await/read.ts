import { bodyOf, completes, isUsing, returnsIn } from '../../analysis/control-flow.js';
import { parameterNames, parametersOf, usesArguments, usesThis } from '../../analysis/function-shapes.js';
import { givesOutputs } from '../../analysis/libraries/node-callbacks.js';
import { wordsOf } from '../../analysis/name-ideas.js';
import { mayMean } from '../../analysis/names/cautions.js';
import { tryParts } from '../../analysis/steps.js';
import { externalNameOf } from '../../analysis/values/externals.js';
import { skip } from '../../engine/skip.js';
import { isMentionedIn, isUnused } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { Binding, bindingOf } from '../../syntax/scopes.js';
import {
  argumentsOf,
  calledName,
  calleeOf,
  type CallPath,
  child,
  type FunctionPath,
  isCall,
  ownCode,
  statementsOf,
} from '../../syntax/shapes.js';
import { isChainEnd, readChain } from './chains.js';
import type { Attempt, Completion, Fork, Line, Part, Simple, Wait } from './flow.js';
import { alwaysThrows, assertsNoError, assuming, leaves, linesOf, simplesIn } from './lines.js';
import { type Errors, namesOf, signalAt } from './signals.js';

// Reads a function's lines into a flow. It gives up unless every path ends the work once, and does that last.

export class FlowReader {
  /** `gone` holds the parameters of callbacks that have no value on this path, and so will have no variable. */
  constructor(
    readonly completion: Completion,
    private readonly errors: Errors = new Map(),
    private readonly gone: readonly Binding[] = [],
  ) {}

  /** With `goesOn`, other code follows `lines`, so they end the work only on their way out. */
  read(lines: readonly Line[], goesOn = false): Part[] {
    const isHoisted = ({ statement }: Line): boolean => statement.is('FunctionDeclaration');
    const flow: Part[] = [];
    for (const [index, line] of lines.entries()) {
      const later = lines.slice(index + 1);
      const [next] = later.filter((other) => !isHoisted(other));
      const isBareReturn = next?.kind === 'simple' && next.statement.is('ReturnStatement') && !next.value;
      // Where nothing has to end the work, only code that waits takes the `return` after it along.
      const takesReturn =
        isBareReturn &&
        (this.completion.kind !== 'none' || ownCode(line.statement, t.isCallExpression).some(takesCallback));
      const isLast = !isHoisted(line) && (takesReturn || (!next && !goesOn));
      const part = line.kind === 'fork' ? this.fork(line, !isLast) : this.simple(line, isLast || line.exits);
      if (isLast || leaves([line])) return [...flow, ...later.filter(isHoisted).map((other) => this.kept(other)), part];
      flow.push(part);
    }
    if (!goesOn) this.checkSilence();
    return flow;
  }

  /** Whether `code` names the completion. */
  ends(code: Path): boolean {
    return namesOf(this.completion).some((name) => isMentionedIn(name, [code]));
  }

  /** Checks `code`, which stays as it is. */
  check(code: Path): void {
    if (this.ends(code)) skip('callback-flow', 'the callback is stored, passed on or called from another function');
    const lost = this.gone.find((binding) => isMentionedIn(binding, [code]));
    if (lost) skip('callback-flow', `${lost.identifier.name} is read both after a success and after a failure`);
  }

  private checkSilence(): void {
    if (this.completion.kind !== 'none') skip('callback-flow', 'some path never calls the callback');
  }

  private kept({ statement }: Line): Simple {
    this.check(statement);
    return { kind: 'simple', statement, exits: !completes(statement) };
  }

  private fork(line: Fork, goesOn: boolean): Part {
    const isWhole =
      line.test.parentPath === line.statement &&
      ![...this.errors.keys()].some((error) => isMentionedIn(error, [line.statement]));
    const isInert = !this.ends(line.statement) && returnsIn(line.statement).length === 0;
    if (isWhole && isInert && goesOn) return this.kept(line);
    this.check(line.test);
    return { ...line, yes: this.read(line.yes, goesOn), no: this.read(line.no, goesOn) };
  }

  private simple(line: Simple, isLast: boolean): Part {
    const { statement, value } = line;
    const asserted = [...this.errors.keys()].find((error) => assertsNoError(line, error));
    const end =
      asserted && value
        ? ({ kind: 'fail', statement, value: value.child('arguments') } as const)
        : signalAt(line, this.completion, this.errors);
    if (end) {
      if (!isLast) skip('callback-flow', 'more code runs after the callback, or it is called twice');
      if (end.value) this.check(end.value);
      return end;
    }
    const call = value?.is('CallExpression') ? value : undefined;
    const isOwn = call && (this.completion.kind === 'none' ? isLast && takesCallback(call) : this.ends(call));
    if (isOwn && !isLast)
      skip('runs-concurrently', 'more code follows the call that leads to the callback, and would have to wait for it');
    if (isOwn) return isChainEnd(call) ? readChain(statement, call, this) : this.wait(statement, call);
    if (statement.is('TryStatement') && this.ends(statement)) return this.attempt(statement, isLast);
    if (!alwaysThrows(line) && (isLast || returnsIn(statement).length > 0)) this.checkSilence();
    return { ...this.kept(line), exits: line.exits };
  }

  private attempt(statement: Path, isLast: boolean): Attempt {
    const { handler, finalizer } = tryParts(statement);
    const block = statement.get('block');
    this.check(block);
    if (finalizer || isLast || returnsIn(block).length > 0)
      skip('callback-flow', 'the callback is reached from inside a try');
    return { kind: 'attempt', statement, handler: this.read(linesOf(handler), true) };
  }

  private wait(statement: Path, call: CallPath): Wait {
    const args = argumentsOf(call);
    const callback = args.at(-1) ?? call;
    for (const code of [calleeOf(call), ...args.slice(0, -1)]) this.check(code);
    if (args.some((argument) => argument.is('SpreadElement'))) skip('callback-shape', 'the call spreads its arguments');
    const isHandedOn = 'callback' in this.completion && bindingOf(callback) === this.completion.callback;
    if (isHandedOn) return { kind: 'wait', statement, call, failure: [], rejoins: false, success: [] };
    if (!callback.is('Function'))
      return skip('callback-flow', 'the callback is stored, passed on or called from another function');
    checkInlinable(callback, givesOutputs(externalNameOf(calleeOf(call))) ? 3 : 2);
    const [error, ...results] = parametersOf(callback).flatMap((parameter) => bindingOf(parameter) ?? []);
    const lines = linesOf(bodyOf(callback));
    const [good = [], bad = []] = [false, true].map((isSet) => (error ? assuming(lines, error, isSet) : lines));
    const isShared = (line: Line | undefined, other: Line | undefined): boolean =>
      !!line && line.statement === other?.statement && !(error && isMentionedIn(error, [line.statement]));
    let count = 0;
    while (isShared(good.at(-1 - count), bad.at(-1 - count))) count++;
    const [onlyGood, onlyBad] = [good.slice(0, good.length - count), bad.slice(0, bad.length - count)];
    const inGood = new Set(simplesIn(onlyGood).map((line) => line.statement));
    const isCopied = simplesIn(onlyBad).some(
      (line) => inGood.has(line.statement) && !(line.value && isCall(line.value) && this.ends(calleeOf(line.value))),
    );
    if (isCopied || (count > 0 && onlyGood.length > 0))
      skip(
        'callback-flow',
        'the callback runs the same code for a success and a failure; start it with if (error) return',
      );
    const within = (isSet: boolean, missing: readonly Binding[]): FlowReader =>
      new FlowReader(this.completion, new Map(error ? [...this.errors, [error, isSet]] : this.errors), [
        ...this.gone,
        ...missing,
      ]);
    return {
      kind: 'wait',
      statement,
      call,
      callback,
      failure: within(true, results).read(onlyBad, count > 0),
      rejoins: count > 0,
      success: within(false, error ? [error] : []).read(good),
    };
  }
}

/** Whether the last argument of `call` is written as an error-first callback. */
export function takesCallback(call: Path): boolean {
  const callback =
    isCall(call) && !isChainEnd(call) && !mayMean('repeater', calledName(call)) ? argumentsOf(call).at(-1) : undefined;
  return (
    !!callback?.is('Function') &&
    mayMean(
      'error',
      wordsOf(parameterNames(callback)[0] ?? '')
        .at(-1)
        ?.toLowerCase()
        .replace(/\d$/, ''),
    )
  );
}

/** It may read `count` parameters. */
function checkInlinable(callback: FunctionPath, count: number): void {
  const id = child(callback, 'id');
  const isRecursive = !!id && bindingOf(id)?.kind === 'local' && bindingOf(id)?.references.length !== 0;
  if (callback.node.generator || isRecursive || usesThis(callback) || usesArguments(callback))
    skip('handler-context', 'the callback depends on being a function of its own');
  const parameters = parametersOf(callback).map(bindingOf);
  if (parameters.slice(count).some((binding) => !binding || !isUnused(binding)))
    skip('callback-shape', 'the callback takes several results');
  if (parameters.includes(undefined) || parameters[0]?.constant === false)
    skip('callback-shape', 'the callback destructures its parameters, or assigns to its error');
  if (statementsOf(bodyOf(callback)).some(isUsing))
    skip('changes-scope', 'its using declaration would be disposed of later');
}
