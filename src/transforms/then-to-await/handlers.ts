// What a handler is: a function to inline, or something to call.
import type { Link } from '../../analysis/chains.js';
import {
  ancestorsInHost,
  bodyOf,
  hasBlockBody,
  isUsing,
  mayReturnNothing,
  resultsOf,
} from '../../analysis/control-flow.js';
import { isInvariantAcrossAwait, mayBeReplaced } from '../../analysis/effects/invariance.js';
import {
  isSelfBinding,
  parameterNames,
  parametersOf,
  usesArguments,
  usesThis,
} from '../../analysis/function-shapes.js';
import { isPlain } from '../../analysis/kinds/plain.js';
import { isPromise } from '../../analysis/kinds/promises.js';
import { libraryOfPromise } from '../../analysis/kinds/thenables.js';
import { usually } from '../../analysis/names/usual.js';
import { isStable } from '../../analysis/order.js';
import { isKnownCallback } from '../../analysis/roles/callbacks.js';
import { gainsNarrowing } from '../../analysis/types/narrowing.js';
import { isTypedToTakeArgument } from '../../analysis/types/questions.js';
import { membersIn } from '../../analysis/values/by-name.js';
import { isAlwaysFunction, signatureOf } from '../../analysis/values/callees.js';
import { functionOf, functionsOf } from '../../analysis/values/functions.js';
import { sourcesOf } from '../../analysis/values/origins.js';
import type { Rewrite } from '../../engine/edits/rewrite.js';
import { skip } from '../../engine/skip.js';
import { call, member, original } from '../../printing/expressions.js';
import type { Expression } from '../../printing/template.js';
import { bindingOf, declaresType, globalName, isUnused, programOf, scopeOf } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import {
  annotationOf,
  argumentsOf,
  calledName,
  calleeOf,
  type CallPath,
  child,
  children,
  dottedName,
  type FunctionPath,
  isCall,
  isCast,
  isInStrictMode,
  isMember,
  isNullish,
  keyName,
  ownCode,
  type Path,
  promisedType,
  receiverOf,
  rootOf,
  spanOf,
  spineOf,
  statementsOf,
  valueAssignedTo,
} from '../../syntax/shapes.js';
import type { Source } from '../../syntax/source.js';

interface Common {
  readonly path: Path;
  /** The declared type of the value that the handler settles with. */
  readonly type: Path | undefined;
}

export interface InlineHandler extends Common {
  readonly kind: 'inline';
  readonly fn: FunctionPath;
  readonly parameter: Path | undefined;
  /** Its first statement, where the step before has taken that over. */
  readonly skipped?: Path;
  /** What stands for its result, which is a chain whose link the next step takes over. */
  readonly result?: Path;
}

export interface CalledHandler extends Common {
  readonly kind: 'called';
  readonly callee: Path;
  /** The parameter that gets the value, if the function is in sight. */
  readonly parameter: Path | undefined;
  readonly takesValue: boolean;
  invoke(...value: Expression[]): Expression;
}

export type Handler = InlineHandler | CalledHandler;

export const isEmptyFunction = (path: Path): boolean => path.is('Function') && statementsOf(bodyOf(path)).length === 0;

/** `.catch(() => fallback)` or `.catch(() => {})` */
export function isShortFallback(link: Link | undefined, source: Source): boolean {
  const handler = link?.method === 'catch' ? link.handlers[0] : undefined;
  const isBare = !!handler?.is('ArrowFunctionExpression') && (!hasBlockBody(handler) || isEmptyFunction(handler));
  return isBare && source.lineCount(bodyOf(handler)) === 1;
}

/** `.then(rows => rows[0])`, where the part may be a promise. Without the link, it would need an `await` that looks needless. */
export function isDoubtfulPick({ method, handlers: [handler, other] }: Link): boolean {
  const [parameter] = method === 'then' && !other && handler?.is('Function') ? parametersOf(handler) : [];
  const part = parameter && handler?.is('Function') ? bodyOf(handler) : undefined;
  return (
    !!parameter &&
    !!part &&
    spineOf(part).every((step) => isMember(step) || bindingOf(step) === bindingOf(parameter)) &&
    !isPlain(part) &&
    !isPromise(part)
  );
}

/**
 * `.catch(noop)` or `.then(noop, noop)`, which says "ignore the error" better than a try can, or `shared.catch(report)`,
 * where a try would move this function ahead of the others that wait for the same promise.
 */
export function isNamedFallback({ method, receiver, handlers }: Link): boolean {
  const [handler] = handlers;
  if (method === 'then') return handlers.length === 2 && handlers.every(isNamedNoop);
  if (method !== 'catch' || !handler || dottedName(handler) === undefined) return false;
  return isNamedNoop(handler) || (isMember(receiver) && t.isAwaitExpression(receiver.parentPath?.parentPath?.parent));
}

function isNamedNoop(handler: Path): boolean {
  const name = dottedName(handler);
  const fn = name === undefined ? undefined : functionOf(handler);
  return fn ? isEmptyFunction(fn) : usually('noop', name?.split('.').at(-1)?.toLowerCase());
}

/** The handler at `index` of `link`, or nothing if the link passes its value through. */
export function matchHandler(link: Link, index: number, rewrite: Rewrite): Handler | undefined {
  const path = link.handlers[index];
  if (!path || isNullish(path)) return undefined;
  if (isCast(path)) skip('types', 'the handler is cast to another type', path);
  const typeArguments = child(link.call, 'typeParameters');
  const common = { path, type: typeArguments && children(typeArguments)[index] };
  if (path.is('Function')) return inlineHandler(path, false, link, common, rewrite);
  if (isCall(path) && calledName(path) === 'bind') return boundHandler(path, link, common, rewrite);
  const made = madeFunction(path);
  if (made)
    return {
      ...common,
      kind: 'called',
      callee: path,
      parameter: parametersOf(made)[0],
      takesValue: link.method !== 'finally' && (made.node.params.length > 0 || usesArguments(made)),
      invoke: (...value) => call(original(path), ...value),
    };
  if (dottedName(path) === undefined) skip('computed-handler', undefined, path);
  const isBound = (): boolean =>
    membersIn(programOf(path))
      .get(keyName(path.node) ?? '')
      .some((other) => isSelfBinding(valueAssignedTo(other) ?? other)) ||
    sourcesOf(path)
      .flatMap(sourcesOf)
      .some((source) => isCall(source) && calledName(source) === 'bind');
  const losesThis = functionsOf(path).some(usesThis) && !isBound();
  if (losesThis && !isMember(path) && libraryOfPromise(link.receiver))
    skip('handler-context', "the handler uses this, which a library's promise may bind", path);
  if ((losesThis && isMember(path)) || globalName(rootOf(path)) === 'Promise')
    skip('handler-context', 'the method is passed without its object, so its this is undefined', path);
  if (!isAlwaysFunction(path)) rewrite.risk('unknown-handler');
  return calledHandler(path, 0, (...value) => call(original(path), ...value), link, common, rewrite);
}

/** For `inFolder('docs')`, where that does nothing but make a function: that function. It can as well be made later. */
function madeFunction(path: Path): FunctionPath | undefined {
  const factory =
    isCall(path) && argumentsOf(path).every(isInvariantAcrossAwait) ? functionOf(calleeOf(path)) : undefined;
  const isBare =
    factory &&
    !factory.node.async &&
    !factory.node.generator &&
    parameterNames(factory).every((name) => name !== '') &&
    statementsOf(bodyOf(factory)).length === 1;
  const [result] =
    isBare && !mayReturnNothing(factory) && !t.isIfStatement(statementsOf(bodyOf(factory))[0]?.node)
      ? resultsOf(factory)
      : [];
  return result?.is('Function') ? result : undefined;
}

function inlineHandler(
  fn: FunctionPath,
  sharesThis: boolean,
  link: Link,
  common: Common,
  { typing }: Rewrite,
): InlineHandler {
  const { node } = fn;
  const id = child(fn, 'id');
  const isRecursive = id !== undefined && bindingOf(id)?.kind === 'local' && bindingOf(id)?.references.length !== 0;
  const hasOwnMode = t.isBlockStatement(node.body) && node.body.directives.length > 0 && !isInStrictMode(link.call);
  if (node.generator || isRecursive || hasOwnMode || usesArguments(fn) || (usesThis(fn) && !sharesThis))
    skip('handler-context', undefined, fn);
  const statements = hasBlockBody(fn) ? statementsOf(bodyOf(fn)) : [];
  if (statements.some(isUsing)) skip('changes-scope', 'its using declaration would be disposed of later', fn);
  if (node.typeParameters || declaresType(statements) || (typing.guesses && gainsNarrowing(fn)))
    skip('types', undefined, fn);
  const isLabelTaken = ({ node: own }: Path): boolean =>
    t.isLabeledStatement(own) &&
    ancestorsInHost(link.call).some(
      ({ node: outer }) => t.isLabeledStatement(outer) && outer.label.name === own.label.name,
    );
  if (ownCode(bodyOf(fn), t.isLabeledStatement).some(isLabelTaken))
    skip('changes-scope', 'the handler uses the label of a statement around the chain', fn);
  const [declared] = parametersOf(fn);
  const binding = declared && bindingOf(declared);
  const parameter = binding && isUnused(binding) ? undefined : declared;
  if (parameter && (t.isRestElement(parameter.node) || link.method === 'finally'))
    skip('handler-context', 'it depends on the arguments that a promise passes', fn);
  const isRedeclared = [...scopeOf(fn).bindings.values()].some(
    ({ kind, writes }) =>
      kind === 'param' &&
      writes.some((write) => t.isVariableDeclarator(write.node) || t.isFunctionDeclaration(write.node)),
  );
  if (isRedeclared) skip('changes-scope', 'the handler declares its parameter again', fn);
  const returnType = annotationOf(fn, 'returnType');
  return { ...common, kind: 'inline', fn, parameter, type: common.type ?? settledType(returnType, fn) };
}

/** `T` for `Promise<T>` and for `T`. A union that mixes the two has no short spelling. */
function settledType(type: Path | undefined, fn: FunctionPath): Path | undefined {
  if (!type) return undefined;
  const settled = promisedType(type) ?? type;
  const mentionsPromise = [settled, ...children(settled)].some((part) =>
    /^(Promise|PromiseLike|Thenable|Bluebird)$/.test(dottedName(child(part, 'typeName') ?? part) ?? ''),
  );
  if (!mentionsPromise) return settled;
  const members = t.isTSUnionType(type.node) ? children(type) : [];
  return members.length === 2 &&
    members.some((part) => spelling(part) === spelling(promisedType(members.find((other) => other !== part))))
    ? members.find((part) => !promisedType(part))
    : skip('types', "the handler's declared return type has no simple awaited form", fn);
}

const spelling = (type: Path | undefined): string | undefined =>
  type?.script.text.slice(spanOf(type).start, spanOf(type).end).replace(/\s/g, '');

/** `f.bind(self, ...args)` */
function boundHandler(path: CallPath, link: Link, common: Common, rewrite: Rewrite): Handler {
  const target = receiverOf(path) ?? skip('computed-handler', undefined, path);
  const [self, ...args] = argumentsOf(path);
  if (!self || !(isStable(self) || dottedName(self)) || !args.every(isInvariantAcrossAwait))
    skip('computed-handler', undefined, path);
  if (target.is('Function') && args.length === 0)
    return inlineHandler(target, t.isThisExpression(self.node), link, common, rewrite);
  if (dottedName(target) === undefined) skip('computed-handler', undefined, path);
  const object = isMember(target) ? target.get('object') : undefined;
  // `bind` would have thrown for a missing function, but what it took may have changed by the time of the call.
  if (!isStable(self) || !isStable(rootOf(target)) || mayBeReplaced(target))
    rewrite.risk('unknown-handler', 'the handler or its object may change before it is called');
  const fn = functionOf(target);
  const isDirect =
    (object ? dottedName(object) === dottedName(self) : isNullish(self)) || (fn !== undefined && !usesThis(fn));
  const given = [...(isDirect ? [] : [self]), ...args].map((argument) => original(argument));
  const callee = isDirect ? original(target) : member(original(target), 'call');
  return calledHandler(target, args.length, (...value) => call(callee, ...given, ...value), link, common, rewrite);
}

function calledHandler(
  callee: Path,
  position: number,
  invoke: CalledHandler['invoke'],
  link: Link,
  common: Common,
  { typing }: Rewrite,
): CalledHandler {
  const parameters = signatureOf(callee);
  // TypeScript lets a handler take fewer arguments than it is given, but not a call.
  const isArityKnown = parameters !== undefined || isKnownCallback(callee) || globalName(callee) !== undefined;
  if (typing.guesses && link.method !== 'finally' && !isArityKnown)
    skip('types', 'the file does not show whether the handler takes an argument', common.path);
  const takesValue =
    link.method !== 'finally' &&
    (parameters
      ? parameters.length > position || parameters.some(({ node }) => t.isRestElement(node))
      : !typing.isRetry || isTypedToTakeArgument(callee) !== false);
  return { ...common, kind: 'called', callee, parameter: parameters?.[position], takesValue, invoke };
}
