import { isPromiseNative } from '../../analysis/chains.js';
import { bodyOf, exitAfter, hostOf, isConciseBody } from '../../analysis/control-flow.js';
import { anyCanThrow } from '../../analysis/effects/can-throw.js';
import { blockAround } from '../../analysis/free-names.js';
import { usesThis } from '../../analysis/function-shapes.js';
import { otherNamesOf } from '../../analysis/name-ideas.js';
import { keeperOfContext } from '../../analysis/observers/source-readers.js';
import { addAsync } from '../../engine/edits/add-async.js';
import { namesBeside } from '../../engine/edits/leave-block.js';
import { promiseForm } from '../../engine/edits/promise-form.js';
import { Rewrite } from '../../engine/edits/rewrite.js';
import { skip, Skip, stop } from '../../engine/skip.js';
import type { Context } from '../../engine/transform.js';
import { atom, call, original } from '../../printing/expressions.js';
import type { Expression } from '../../printing/template.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { scopeOf } from '../../syntax/scopes.js';
import { argumentsOf, calleeOf, type FunctionPath, ownCode, spanOf } from '../../syntax/shapes.js';
import { calleeAt, canBeWrapped, waitingCallersOf } from './callees.js';
import { type Flow, type Wait, waitsIn } from './flow.js';
import { hostOfPromise, objectionsTo } from './objections.js';
import { takesCallback } from './read.js';
import { flowOf, isStepCallback, type Root, rootAt } from './roots.js';
import { asyncName, dropLastParameter, keepSignature } from './signature.js';
import { impatientCallerOf } from './timing.js';
import { FlowWriter } from './write.js';

// Decides what becomes of a function that waits by way of callbacks.

export function planAwaiting(path: Path, context: Context): Rewrite | undefined {
  if (!path.is('Function'))
    return !hostOf(path) && takesCallback(path)
      ? skip('runs-concurrently', 'the call is in no function that could wait for it')
      : undefined;
  const root = rootAt(path);
  if (!root) {
    const holdsCall = isStepCallback(path) && ownCode(bodyOf(path), t.isCallExpression).some(takesCallback);
    return holdsCall ? skip('callback-flow', 'it is the callback of a call that was skipped') : undefined;
  }
  const flow = flowOf(path);
  if (flow instanceof Skip) throw flow;
  const keeper = keeperOfContext(path);
  if (keeper)
    stop('async-context', keeper, 'sets a context that would differ between a callback and code after an await');
  const rewrite = new Rewrite(context, spanOf(path));
  for (const wait of waitsIn(flow)) calleeAt(wait, context.settings.allow);
  if (root.completion.kind === 'promise') return unwrap(root, flow, rewrite, context);
  rewrite.heed(objectionsTo(root, flow));
  const isWrapped = root.completion.kind === 'callback' && !changesWithCallers(path, rewrite, context);
  const writer = writerFor(root, bodyOf(path), rewrite, context, isWrapped);
  rewrite.replaceBody(path, writer.write(flow, true));
  if (root.completion.kind !== 'none') dropLastParameter(path, rewrite);
  if (isWrapped) keepSignature(path, rewrite);
  else if (!path.node.async && (writer.awaits || root.completion.kind === 'callback')) addAsync(path, rewrite);
  return rewrite;
}

/** Whether `fn` loses its callback for good. Its callers must then be rewritten in the same run. */
function changesWithCallers(fn: FunctionPath, rewrite: Rewrite, context: Context): boolean {
  if (context.typing.guesses) skip('types', "the function's type would change");
  const callers = waitingCallersOf(fn, context.settings.allow);
  for (const caller of callers ?? []) goWith(caller, fn, rewrite, context);
  if (!callers && !canBeWrapped(fn))
    skip(
      'must-stay-sync',
      'some callers still need a callback, and a method or a hoisted function cannot be wrapped in callbackify',
    );
  return callers !== undefined;
}

function goWith(other: FunctionPath, own: FunctionPath, rewrite: Rewrite, { settings }: Context): void {
  if (other.script === own.script) return void rewrite.partners.push(other);
  if (settings.isAlone) stop('callback-flow', other, 'would have to change with it, but is not converted');
  rewrite.reliesOn(other);
}

function writerFor(root: Root, block: Path, rewrite: Rewrite, context: Context, isWrapped = false): FlowWriter {
  const functionFor = (wait: Wait): Expression => {
    const [callee, known] = [calleeOf(wait.call), calleeAt(wait, context.settings.allow)];
    if (known.kind === 'wrapped') return atom(known.name);
    if (known.kind === 'unknown') rewrite.risk('unknown-callback');
    if (known.kind !== 'own') return promiseForm(callee, argumentsOf(wait.call), true, rewrite);
    if (known.fn === root.fn && !isWrapped) return original(callee);
    if (known.fn === root.fn && root.fn.is('FunctionDeclaration') && callee.is('Identifier'))
      return atom(asyncName(root.fn, rewrite.source));
    // A function that keeps its signature goes first, and this one follows in a later pass.
    if (!waitingCallersOf(known.fn, context.settings.allow)) stop('callback-flow', known.fn, 'keeps its callback');
    goWith(known.fn, root.fn, rewrite, context);
    return original(callee);
  };
  return new FlowWriter(root, rewrite.namesIn(block), rewrite, (wait) =>
    call(
      functionFor(wait),
      ...argumentsOf(wait.call)
        .slice(0, -1)
        .map((argument) => original(argument)),
    ),
  );
}

/** `new Promise((resolve, reject) => { … })` gives way to its work. */
function unwrap(root: Root, flow: Flow, rewrite: Rewrite, context: Context): Rewrite {
  const { fn } = root;
  const [promise, host] = [fn.parentPath ?? fn, hostOfPromise(fn)];
  if (!isPromiseNative(promise) || usesThis(fn) || promise.child('typeParameters'))
    skip('handler-context', "the promise is a library's or has a type of its own, or its executor uses this");
  const statement = promise.find((outer) => isConciseBody(outer) || t.isStatement(outer.node)) ?? promise;
  const names = namesBeside(statement, rewrite);
  const writer = writerFor(root, blockAround(statement), rewrite, context);
  const statements = writer.write(flow, !host || isConciseBody(statement) || exitAfter(statement) === 'return');
  const [only, second] = flow;
  if (
    only?.kind === 'wait' &&
    !second &&
    !impatientCallerOf(root, flow) &&
    !writer.awaits &&
    !anyCanThrow(argumentsOf(only.call)) &&
    rewrite.source.commentsIn(spanOf(promise)).length === 0
  ) {
    rewrite.region = spanOf(promise);
    rewrite.replace(spanOf(promise), writer.promiseOf(only).code);
    return rewrite;
  }
  if (!host) skip('inside-expression', 'the promise is not returned, so its steps have no function to go in');
  rewrite.heed(objectionsTo(root, flow));
  for (const binding of scopeOf(fn).bindings.values())
    if (binding.kind !== 'param' && binding.kind !== 'local')
      rewrite.rename(binding, names.keep(binding.identifier.name, ...otherNamesOf(binding)));
  if (!host.node.async) addAsync(host, rewrite);
  rewrite.region = spanOf(statement);
  if (isConciseBody(statement)) rewrite.replaceBody(host, statements);
  else rewrite.replaceStatement(statement, statements, bodyOf(fn));
  return rewrite;
}
