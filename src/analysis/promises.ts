// Is it a promise? Most expressions are provably neither one nor the other.
import * as t from '@babel/types';
import {
  bindingOf,
  constantValue,
  globalName,
  moduleOf,
  programOf,
  referencesOf,
  resolved,
  type Binding,
} from './bindings.js';
import { isHandlerUse, isKnownCallback, isReply } from './callbacks.js';
import { isPromiseNative, matchChain, originsOf, promiseStatic, whyNotPromise } from './chains.js';
import { mayReturnNothing, resultsOf } from './flow.js';
import {
  BODY_READERS,
  BUILT_INS,
  DATA_FIELDS,
  LOGGERS,
  NON_PROMISE_EXPORTS,
  PLAIN_ARRAY_METHODS,
  PLAIN_CALLS,
  PLAIN_LIST_METHODS,
  PLAIN_METHODS,
  PROMISE_MODULES,
  RESPONSE_FIELDS,
  THENABLE_MODULES,
} from './frameworks.js';
import { functionOf, isOverridable, parameterOf, sameMembers, valuesAssignedTo } from './functions.js';
import {
  annotationOf,
  argumentsOf,
  calledName,
  calleeOf,
  child,
  children,
  dottedName,
  isCall,
  isMember,
  isNullish,
  keyName,
  perPath,
  promisedType,
  receiverOf,
  recursivePerPath,
  rootOf,
  withoutCasts,
  type CallPath,
  type FunctionPath,
  type MemberPath,
  type Path,
} from './syntax.js';
import { NameIndex } from './walk.js';

/** The values that `a ? b : c`, `a || b` and the like choose between. */
export function alternativesOf(path: Path): Path[] {
  const value = withoutCasts(path);
  const parts = children(value);
  if (t.isConditionalExpression(value.node)) return parts.slice(1).flatMap(alternativesOf);
  if (t.isLogicalExpression(value.node)) return parts.flatMap(alternativesOf);
  if (t.isSequenceExpression(value.node) || t.isAssignmentExpression(value.node, { operator: '=' }))
    return parts.slice(-1).flatMap(alternativesOf);
  return [value];
}

/** Whether `path` always gives a promise that has `then`, `catch` and `finally`. */
export const isPromise = recursivePerPath(false, (path: Path): boolean =>
  alternativesOf(path).every((value) => {
    if (t.isNewExpression(value.node))
      return t.isIdentifier(value.node.callee, { name: 'Promise' }) && isPromiseNative(value);
    if (value.isCallExpression()) return isPromiseCall(value);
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
    .every((value) => !isCall(value) || !isOverridable(calleeOf(value)));

function isPromiseCall(call: CallPath): boolean {
  const chain = matchChain(call);
  if (chain) return whyNotPromise(chain, []) === undefined && !isThenableOnly(chain.head);
  return t.isImport(call.node.callee) || promiseStatic(call) !== undefined || givesPromise(calleeOf(call));
}

/** Whether calling `callee` always gives a promise. */
export function givesPromise(callee: Path): boolean {
  const fn = functionOf(callee);
  if (fn) return alwaysReturnsPromise(fn);
  if (globalName(callee) === 'fetch') return true;
  return isPromiseModuleFunction(callee) || isBodyReader(callee);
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
  if (fn.node.async || promisedType(annotationOf(fn, 'returnType'))) return true;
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
    new NameIndex(program, ({ node }) =>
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
  return originsOf(head).some((origin) => {
    const fn = isCall(origin) ? functionOf(calleeOf(origin)) : undefined;
    const declaration = bindingOf(isCall(origin) ? calleeOf(origin) : origin)?.path;
    const type = fn
      ? annotationOf(fn, 'returnType')
      : declaration && annotationOf(child(declaration, 'id') ?? declaration);
    const made = t.isNewExpression(origin.node) ? bindingOf(child(origin, 'callee') ?? origin)?.path.node : origin.node;
    const members: t.Node[] | undefined = t.isObjectExpression(made)
      ? made.properties
      : t.isClass(made) && !made.superClass
        ? made.body.body
        : undefined;
    const hasOwnThen = members?.every((member) => keyName(member) !== 'catch') ?? false;
    const signatures = isCall(origin) ? signaturesIn(programOf(origin)).get(calledName(origin) ?? '') : [];
    if (
      signatures.some((signature) => isThenableType(annotationOf(signature) ?? annotationOf(signature, 'returnType')))
    )
      return true;
    return (
      THENABLE_MODULES.has(moduleOf(origin) ?? globalName(rootOf(origin)) ?? '') || isThenableType(type) || hasOwnThen
    );
  });
}

const PLAIN_TYPES = new Set([
  'ArrayExpression',
  'ArrowFunctionExpression',
  'AwaitExpression',
  'BinaryExpression',
  'ClassExpression',
  'FunctionExpression',
  'JSXElement',
  'JSXFragment',
  'UnaryExpression',
  'UpdateExpression',
]);

/** Whether `path` never gives a promise, so that awaiting it would change nothing. */
export const isPlain = recursivePerPath(false, (path: Path): boolean =>
  alternativesOf(path).every((value) => {
    const { node } = value;
    if (t.isLiteral(node) || PLAIN_TYPES.has(node.type) || isNullish(value)) return true;
    if (t.isAssignmentExpression(node)) return !['||=', '&&=', '??='].includes(node.operator);
    if (t.isObjectExpression(node)) return !node.properties.some((property) => keyName(property) === 'then');
    if (t.isNewExpression(node)) return isPlainClass(child(value, 'callee') ?? value);
    if (isMember(value)) return isPlainField(value);
    if (isCall(value)) return givesPlain(calleeOf(value), argumentsOf(value));
    const binding = bindingOf(value);
    return (
      binding !== undefined &&
      (isErrorVariable(value) || (assignedValues(binding)?.every(isPlain) ?? false) || isSettledValue(binding))
    );
  }),
);

function isPlainField(member: MemberPath): boolean {
  const [object, name] = [member.get('object'), keyName(member.node)];
  const isData = DATA_FIELDS.test(name ?? '') || RESPONSE_FIELDS.test(dottedName(member) ?? '');
  // An object literal shows what its field holds; an awaited value is taken at its word.
  return name === 'length' || (isData && isPlain(object) && !t.isObjectExpression(resolved(object).node));
}

function isPlainClass(callee: Path): boolean {
  const declaration = bindingOf(callee)?.path.node;
  if (t.isClass(declaration) && !declaration.superClass)
    return !declaration.body.body.some((member) => keyName(member) === 'then');
  const name = globalName(callee) ?? '';
  return /Error$/.test(dottedName(callee) ?? '') || (BUILT_INS.has(name) && name !== 'Promise' && name !== 'Proxy');
}

/** The parameter of a `catch` clause or of a rejection handler. */
export function isErrorVariable(path: Path): boolean {
  const binding = bindingOf(path);
  if (!binding?.constant) return false;
  if (t.isCatchClause(binding.path.node)) return binding.path.node.param === binding.identifier;
  const fn = parameterOf(binding)?.fn;
  return (
    !!fn &&
    isHandlerUse(fn) &&
    (fn.key === 1 || (fn.parentPath.isCallExpression() && calledName(fn.parentPath) === 'catch'))
  );
}

/** The parameter of an inline promise handler. */
function isSettledValue(binding: Binding): boolean {
  const parameter = parameterOf(binding);
  return parameter?.index === 0 && isHandlerUse(parameter.fn);
}

/** Everything that a variable is ever set to, if all of it is in sight. */
function assignedValues(binding: Binding): Path[] | undefined {
  const { node, parentPath } = binding.path;
  if (t.isFunction(node) || t.isClass(node)) return binding.constant ? [] : undefined;
  if (!t.isVariableDeclarator(node) || !t.isIdentifier(node.id) || parentPath?.key === 'left') return undefined;
  const writes = binding.constantViolations;
  if (
    !writes.every(
      (write) =>
        t.isUpdateExpression(write.node) || (t.isAssignmentExpression(write.node) && t.isIdentifier(write.node.left)),
    )
  )
    return undefined;
  return [...writes, child(binding.path, 'init') ?? []].flat();
}

/** Whether calling `callee` never gives a promise. */
export function givesPlain(callee: Path, args: readonly Path[] = []): boolean {
  const fn = functionOf(callee);
  if (fn) return !fn.node.async && !fn.node.generator && resultsOf(fn).every(isPlain);
  if (PLAIN_CALLS.test(globalName(callee) ?? '') || isKnownCallback(callee)) return true;
  if (!isMember(callee)) return false;
  const method = keyName(callee.node) ?? '';
  if (
    PLAIN_METHODS.has(method) ||
    (LOGGERS.test(dottedName(callee) ?? '') && /^(log|trace|debug|info|warn|error)$/.test(method))
  )
    return true;
  const object = callee.get('object');
  if (PLAIN_ARRAY_METHODS.has(method)) return t.isFunction(args[0]?.node) && isPlain(object);
  const isList =
    t.isArrayExpression(object.node) ||
    (isCall(object) && PLAIN_ARRAY_METHODS.has(calledName(object) ?? '') && isPlain(object));
  return (isList && PLAIN_LIST_METHODS.has(method)) || isReply(callee);
}

/** Whether this file shows that `path` is a non-promise at least some of the time. */
export const isVisiblyPlain = recursivePerPath(false, (path: Path): boolean => {
  const { node } = withoutCasts(path);
  // `a && promise` gives a falsy `a`.
  if (t.isLogicalExpression(node, { operator: '&&' })) return true;
  return alternativesOf(path).some((value) => {
    if (t.isNewExpression(value.node))
      return !/promise|deferred|bluebird|thenable|^[PQ]$/i.test(
        dottedName(child(value, 'callee') ?? value) ?? 'promise',
      );
    if (t.isThisExpression(value.node)) return true;
    if (isCall(value)) {
      const fn = functionOf(calleeOf(value));
      if (fn) return !fn.node.async && (mayReturnNothing(fn) || resultsOf(fn).some(isVisiblyPlain));
      return isPlain(value) || isPlainLookup(value);
    }
    const binding = bindingOf(value);
    const stored = binding ? assignedValues(binding) : isMember(value) ? storedValues(value) : undefined;
    // A cache that starts as `null` and later holds a promise is returned only once it is set.
    return stored?.length ? stored.some((other) => !isEmptying(other) && isVisiblyPlain(other)) : isPlain(value);
  });
});

const isEmptying = (path: Path): boolean =>
  alternativesOf(path).every((value) => isNullish(value) || t.isBooleanLiteral(value.node, { value: false }));

/** What this file stores in `a.b`, or in any entry of `a[key]`. */
function storedValues(member: Path): Path[] {
  if (keyName(member.node) !== undefined) return valuesAssignedTo(member);
  return usesOfContainer(child(member, 'object')).flatMap(
    ({ parentPath: entry }) =>
      (entry?.key === 'left' &&
        keyName(entry.node) === undefined &&
        entry.parentPath &&
        child(entry.parentPath, 'right')) ||
      [],
  );
}

/** `cache.get(key)`, where this file does `cache.set(key, plainValue)`. */
function isPlainLookup(call: CallPath): boolean {
  return (
    calledName(call) === 'get' &&
    usesOfContainer(receiverOf(call)).some(({ parentPath: method }) => {
      const store = method?.parentPath;
      const value = store && isCall(store) && calledName(store) === 'set' ? argumentsOf(store)[1] : undefined;
      return value !== undefined && isVisiblyPlain(value);
    })
  );
}

function usesOfContainer(container: Path | undefined): Path[] {
  if (!container) return [];
  const binding = bindingOf(container);
  const uses = binding ? referencesOf(binding) : isMember(container) ? sameMembers(container) : [];
  return uses.filter(({ key }) => key === 'object');
}
