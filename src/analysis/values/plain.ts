// Is it certainly not a promise?
import { bindingOf, globalName, programOf, resolved, type Binding } from '../../syntax/bindings.js';
import { recursivePerPath } from '../../syntax/memo.js';
import * as t from '../../syntax/nodes.js';
import {
  alternativesOf,
  argumentsOf,
  calledName,
  calleeOf,
  callOf,
  callTaking,
  child,
  dottedName,
  isCall,
  isMember,
  isNullish,
  keyName,
  ownCode,
  type FunctionPath,
  type MemberPath,
  type Path,
} from '../../syntax/shapes.js';
import { isHandlerUse, isKnownCallback } from '../callers/roles.js';
import { isReply } from '../callers/routes.js';
import { bodyOf, resultsOf } from '../flow.js';
import { parameterOf } from '../function-shapes.js';
import {
  BUILT_INS,
  DATA_FIELDS,
  LOGGERS,
  PLAIN_ARRAY_METHODS,
  PLAIN_CALLS,
  PLAIN_LIST_METHODS,
  PLAIN_METHODS,
  PLAIN_QUESTIONS,
  RESPONSE_FIELDS,
} from '../libraries/tables.js';
import { resultKindOf, typeKindOf } from '../types/checker.js';
import { linkMethod, matchChain } from './chains.js';
import { definitionsNamed, functionOf, isForeign, isOverridable, likelyFunctionOf, methodsNamed } from './functions.js';
import { assignedValues, originsOf } from './origins.js';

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
    const kind = typeKindOf(value);
    if (kind !== undefined && (kind !== 'plain' || !isCall(value)))
      return kind === 'plain' && !matchChain(resolved(value));
    if (t.isNewExpression(node)) return isPlainClass(child(value, 'callee') ?? value);
    if (isMember(value)) return isPlainField(value);
    if (isCall(value)) return givesPlain(calleeOf(value), argumentsOf(value), kind);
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
  return (
    name === 'length' ||
    (isData && isPlain(object) && !t.isObjectExpression(resolved(object).node) && !mayHoldPromise(member))
  );
}

/** Whether this file, or one that the object comes from, fills a field of this name from a call that may give a promise. */
function mayHoldPromise(member: MemberPath): boolean {
  const object = resolved(member.get('object'));
  const link = callTaking(parameterOf(bindingOf(object))?.fn ?? object);
  const source = link ? matchChain(link)?.head : child(object, 'argument');
  const producers = (source ? originsOf(source) : []).map(
    (origin) => (isCall(origin) && likelyFunctionOf(calleeOf(origin))) || origin,
  );
  return [...new Set([member, ...producers].map(programOf))]
    .flatMap((program) => definitionsNamed(program, keyName(member.node) ?? ''))
    .some((value) =>
      alternativesOf(value).some((option) => (isCall(option) || option.is('NewExpression')) && !isPlain(option)),
    );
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
    (fn.key === 1 || (!!fn.parentPath?.is('CallExpression') && calledName(fn.parentPath) === 'catch'))
  );
}

/** The parameter of an inline promise handler. */
function isSettledValue(binding: Binding): boolean {
  const parameter = parameterOf(binding);
  return parameter?.index === 0 && isHandlerUse(parameter.fn);
}

/** The same run may make such a function async. */
const holdsChain = (fn: FunctionPath): boolean =>
  ownCode(bodyOf(fn), (node) => linkMethod(node) !== undefined).length > 0;

const returnsOnlyPlain = (fn: FunctionPath): boolean =>
  !fn.node.async && !fn.node.generator && resultsOf(fn).every(isPlain) && !holdsChain(fn);

/** Whether calling `callee` never gives a promise. */
export function givesPlain(callee: Path, args: readonly Path[] = [], kind = resultKindOf(callee)): boolean {
  const fn = likelyFunctionOf(callee);
  if (kind !== undefined)
    return (
      kind === 'plain' &&
      !(fn && (fn.node.async || holdsChain(fn))) &&
      !(fn && resultsOf(fn).length === 0 && functionOf(callee) !== fn)
    );
  const method = (isMember(callee) && keyName(callee.node)) || '';
  const isLog = LOGGERS.test(dottedName(callee) ?? '') && /^(log|trace|debug|info|warn|error)$/.test(method);
  if (fn && !isLog) return returnsOnlyPlain(fn) && functionOf(callee) === fn && !isOverridable(callee);
  if (PLAIN_CALLS.test(globalName(callee) ?? '') || isKnownCallback(callee)) return true;
  if (!isMember(callee)) return false;
  // The name holds unless a method of the project's that has it shows otherwise.
  if (
    isLog ||
    PLAIN_METHODS.has(method) ||
    (PLAIN_QUESTIONS.has(method) && callOf(callee)?.node.arguments.length === 0)
  ) {
    const isDoubted = (result: Path): boolean =>
      isLog || /^to[A-Z]/.test(method) ? matchChain(result) !== undefined : isCall(result) && !isPlain(result);
    const namesakes = fn ? [fn] : isForeign(callee.get('object')) ? [] : methodsNamed(method, callee);
    return !namesakes.some((other) => other.node.async || resultsOf(other).some(isDoubted));
  }
  const object = callee.get('object');
  if (PLAIN_ARRAY_METHODS.has(method)) return t.isFunction(args[0]?.node) && isPlain(object);
  const isList =
    t.isArrayExpression(object.node) ||
    (isCall(object) && PLAIN_ARRAY_METHODS.has(calledName(object) ?? '') && isPlain(object));
  return (isList && PLAIN_LIST_METHODS.has(method)) || isReply(callee);
}
