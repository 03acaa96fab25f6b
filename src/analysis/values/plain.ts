// Is it certainly not a promise, or visibly not always one?
import * as t from '@babel/types';
import { bindingOf, globalName, referencesOf, resolved, type Binding } from '../../syntax/bindings.js';
import {
  argumentsOf,
  calledName,
  calleeOf,
  child,
  dottedName,
  isCall,
  isMember,
  isNullish,
  keyName,
  receiverOf,
  recursivePerPath,
  withoutCasts,
  type CallPath,
  type MemberPath,
  type Path,
} from '../../syntax/shapes.js';
import { isHandlerUse, isKnownCallback, isReply } from '../callers/roles.js';
import { mayReturnNothing, resultsOf } from '../flow.js';
import {
  BUILT_INS,
  DATA_FIELDS,
  LOGGERS,
  PLAIN_ARRAY_METHODS,
  PLAIN_CALLS,
  PLAIN_LIST_METHODS,
  PLAIN_METHODS,
  RESPONSE_FIELDS,
} from '../libraries/tables.js';
import { functionOf, parameterOf, sameMembers, valuesAssignedTo } from './functions.js';
import { alternativesOf } from './promises.js';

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
