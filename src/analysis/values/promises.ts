// Is it a promise? Most expressions are provably neither one nor the other.
import { bindingOf, constantValue, globalName, moduleOf, programOf, resolved } from '../../syntax/bindings.js';
import { perPath, recursivePerPath } from '../../syntax/memo.js';
import { NameIndex } from '../../syntax/name-index.js';
import * as t from '../../syntax/nodes.js';
import {
  alternativesOf,
  annotationOf,
  calledName,
  calleeOf,
  child,
  children,
  dottedName,
  isCall,
  isComputedMember,
  isMember,
  isNullish,
  keyName,
  promisedType,
  rootOf,
  withoutCasts,
  type CallPath,
  type FunctionPath,
  type Path,
} from '../../syntax/shapes.js';
import { bodyOf, mayReturnNothing, resultsOf, returnsIn } from '../flow.js';
import { isDecorated } from '../function-shapes.js';
import { BODY_READERS, NON_PROMISE_EXPORTS, PROMISE_MODULES } from '../libraries/tables.js';
import { typeKindOf } from '../types/checker.js';
import { isPromiseNative, matchChain, promiseStatic, whyNotPromise } from './chains.js';
import { definitionOf } from './definitions.js';
import { functionOf, isOverridable, likelyFunctionOf, mayBeReassigned, namesakesOf } from './functions.js';
import { libraryAt, originsOf } from './origins.js';

/** Whether `path` always gives a promise that has `then`, `catch` and `finally`. */
export const isPromise = recursivePerPath(false, (path: Path): boolean =>
  alternativesOf(path).every((value) => {
    if (t.isNewExpression(value.node))
      return t.isIdentifier(value.node.callee, { name: 'Promise' }) && isPromiseNative(value);
    if (value.is('CallExpression')) return isPromiseCall(value);
    if (typeKindOf(value) === 'promise') return true;
    const binding = bindingOf(value);
    const initial = constantValue(value);
    if (initial) return isPromise(initial);
    return (
      binding?.kind === 'param' &&
      t.isIdentifier(binding.path.node) &&
      !binding.path.node.optional &&
      promisedType(annotationOf(binding.path)) !== undefined
    );
  }),
);

/** Like `isPromise`, for code that would crash on anything else: `await` took whatever an overriding method gave. */
export const isAlwaysPromise = (path: Path): boolean =>
  isPromise(path) &&
  alternativesOf(path)
    .map(resolved)
    .every((value) => !isCall(value) || typeKindOf(value) === 'promise' || !isOverridable(calleeOf(value)));

function isPromiseCall(call: CallPath): boolean {
  const chain = matchChain(call);
  if (chain) return whyNotPromise(chain, []) === undefined && !isThenableOnly(chain.head);
  return (
    t.isImport(call.node.callee) ||
    promiseStatic(call) !== undefined ||
    givesPromise(calleeOf(call)) ||
    isTypedAsPromise(call)
  );
}

/** What the function visibly returns outranks its type, and so does a decorator or wrapper that takes its place. */
function isTypedAsPromise(call: CallPath): boolean {
  if (typeKindOf(call) !== 'promise') return false;
  const callee = calleeOf(call);
  const fn = likelyFunctionOf(callee);
  const givesOther = (other: FunctionPath): boolean =>
    !other.node.async &&
    (returnsNothing(other) || resultsOf(other).some((result) => t.isLiteral(withoutCasts(result).node)));
  if (fn) return !givesOther(fn) && !isDecorated(fn) && !mayBeReassigned(callee);
  const isSilent = (wrapper: Path): boolean =>
    wrapper.is('Function') && !wrapper.node.async && resultsOf(wrapper).length === 0;
  return (
    !originsOf(callee).some(isSilent) &&
    !namesakesOf(callee).some((other) => promisedType(annotationOf(other, 'returnType')) && givesOther(other))
  );
}

/** Loose settings let a function that is typed to give a promise do this. */
const returnsNothing = (fn: FunctionPath): boolean =>
  returnsIn(bodyOf(fn)).some((statement) => !child(statement, 'argument')) ||
  resultsOf(fn).flatMap(alternativesOf).some(isNullish);

/** Whether calling `callee` always gives a promise. */
export function givesPromise(callee: Path): boolean {
  const fn = functionOf(callee);
  if (fn) return alwaysReturnsPromise(fn);
  if (globalName(callee) === 'fetch') return true;
  return isPromiseModuleFunction(callee) || isPromiseModuleFunction(definitionOf(callee)) || isBodyReader(callee);
}

/** `response.json`, where `response` is `await fetch(…)`. */
function isBodyReader(callee: Path): boolean {
  const response =
    isMember(callee) && BODY_READERS.has(keyName(callee.node) ?? '') ? resolved(callee.get('object')) : undefined;
  const request = response && t.isAwaitExpression(response.node) ? child(response, 'argument') : undefined;
  return !!request && isCall(request) && globalName(calleeOf(request)) === 'fetch';
}

function alwaysReturnsPromise(fn: FunctionPath): boolean {
  if (fn.node.generator) return false;
  if (fn.node.async) return true;
  if (promisedType(annotationOf(fn, 'returnType'))) return !returnsNothing(fn);
  return !mayReturnNothing(fn) && resultsOf(fn).length > 0 && resultsOf(fn).every(isPromise);
}

/** `readFile` or `fs.readFile` from `fs/promises`, or by way of `promises` from `fs`. */
function isPromiseModuleFunction(callee: Path): boolean {
  const module = moduleOf(callee) ?? '';
  const names = dottedName(callee)?.split('.');
  const declaration = bindingOf(rootOf(callee))?.path;
  if (!names || !declaration || NON_PROMISE_EXPORTS.has(names.at(-1) ?? '')) return false;
  if (PROMISE_MODULES.test(module)) return names.length <= 2;
  if (!/^(node:)?(fs|dns)$/.test(module)) return false;
  const initial = child(declaration, 'init');
  const isRenamed =
    t.isImportSpecifier(declaration.node) && t.isIdentifier(declaration.node.imported, { name: 'promises' });
  const isPicked =
    t.isVariableDeclarator(declaration.node) &&
    t.isObjectPattern(declaration.node.id) &&
    declaration.node.id.properties.some(
      (property) =>
        keyName(property) === 'promises' && 'value' in property && t.isIdentifier(property.value, { name: names[0] }),
    );
  return (
    names.at(-2) === 'promises' ||
    isRenamed ||
    isPicked ||
    (initial !== undefined && keyName(initial.node) === 'promises')
  );
}

const signaturesIn = perPath(
  (program: Path): NameIndex =>
    new NameIndex(program, 'bare', ({ node }) =>
      node.type === 'TSMethodSignature' ? keyName(node) : node.type === 'TSDeclareFunction' ? node.id?.name : undefined,
    ),
);

/** Whether `head` is known to have `then` but no `catch`. */
export function isThenableOnly(head: Path): boolean {
  const isThenableType = (type: Path | undefined): boolean => {
    if (type && t.isTSUnionType(type.node)) return children(type).some(isThenableType);
    const name = type && child(type, 'typeName');
    const last = name && (child(name, 'right') ?? name);
    return !!last && /^(Thenable|PromiseLike|MaybePromise|Awaitable|ProviderResult)$/.test(dottedName(last) ?? '');
  };
  return (
    typeKindOf(head) === 'thenable' ||
    originsOf(head).some((origin) => {
      const fn = isCall(origin) ? likelyFunctionOf(calleeOf(origin)) : undefined;
      const declaration = bindingOf(isCall(origin) ? calleeOf(origin) : origin)?.path;
      const type = fn
        ? annotationOf(fn, 'returnType')
        : declaration && annotationOf(child(declaration, 'id') ?? declaration);
      const made = t.isNewExpression(origin.node) ? definitionOf(child(origin, 'callee') ?? origin).node : origin.node;
      const members: t.Node[] | undefined = t.isObjectExpression(made)
        ? made.properties
        : t.isClass(made) && !made.superClass
          ? made.body.body
          : undefined;
      const hasOwnThen =
        members?.some((member) => keyName(member) === 'then') && members.every((member) => keyName(member) !== 'catch');
      const signatures = isCall(origin) ? signaturesIn(programOf(origin)).get(calledName(origin) ?? '') : [];
      if (
        signatures.some((signature) => isThenableType(annotationOf(signature) ?? annotationOf(signature, 'returnType')))
      )
        return true;
      return libraryAt(origin)?.thenables === 'then-only' || isThenableType(type) || hasOwnThen;
    })
  );
}

/** Whether `promise` is kept in a field. Those that wait for it go on in the order of their ticks, which one more link would change. */
export function isShared(promise: Path): boolean {
  const head = matchChain(promise)?.head ?? promise;
  return (
    isMember(head) && (rootOf(head).is('ThisExpression') || !isComputedMember(head)) && !isCall(head.get('object'))
  );
}
