// Where the value of an expression goes next.
import { bindingOf, globalName, moduleOf, programOf } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import {
  argumentsOf,
  calledName,
  calleeOf,
  callOf,
  callTaking,
  child,
  children,
  isCall,
  isComputedMember,
  isMember,
  keyName,
  propertyName,
  receiverOf,
  rootOf,
  valueAssignedTo,
  withCasts,
  withoutCasts,
  type CallPath,
  type FunctionPath,
  type MemberPath,
  type Path,
} from '../../syntax/shapes.js';
import { hostOf, isDiscarded } from '../flow.js';
import { parametersOf, usesArguments, wrappedFunction } from '../function-shapes.js';
import {
  CHAINING_METHODS,
  COLLECTION_MEMBERS,
  EVENT_PROPERTY,
  LISTENER_METHODS,
  ROUTE_METHODS,
  STORING_METHODS,
  TAKING_METHODS,
  VISITING_METHODS,
} from '../libraries/tables.js';
import { isModuleExports } from '../modules/exports.js';
import { linkMethod } from '../values/chains.js';
import { definitionOf } from '../values/definitions.js';
import { likelyFunctionOf, namesakesOf } from '../values/functions.js';
import { dependenciesAt } from '../values/origins.js';

/** What is being followed. A promise is also followed through the links of a chain. */
export type Subject = 'function' | 'object' | 'promise';

export type Move =
  /** To an expression, as its value or, if `isHeld`, inside it. */
  | { readonly to: 'expression'; readonly path: Path; readonly isHeld?: boolean; readonly isDerived?: boolean }
  /** `isRelayed` is for a parameter or a prop of the project's own. */
  | { readonly to: 'variable'; readonly path: Path; readonly isHeld?: boolean; readonly isRelayed?: boolean }
  /** `path` is the property's definition. */
  | { readonly to: 'property'; readonly path: Path; readonly isHeld?: boolean; readonly isRelayed?: boolean }
  | { readonly to: 'prop'; readonly path: Path; readonly name: string }
  | { readonly to: 'callers'; readonly path: FunctionPath }
  /** Whoever loads `path`, a program. */
  | { readonly to: 'importers'; readonly path: Path }
  /** The value is used at `path`, or cannot be followed from there. */
  | { readonly to: 'use' | 'lost'; readonly path: Path };

export function movesFrom(path: Path, subject: Subject, isHeld: boolean): Move[] {
  const value = withCasts(path);
  const { parentPath: parent, key, listKey } = value;
  const use: Move = { to: 'use', path: value };
  if (!parent) return [use];
  const up: Move = { to: 'expression', path: parent };
  const { node } = parent;
  if (t.isObjectProperty(node) && t.isObjectPattern(parent.parent)) return into(value, isHeld);
  if (t.isConditionalExpression(node)) return [key === 'test' ? use : up];
  if (t.isLogicalExpression(node)) return key === 'right' ? [up] : node.operator === '&&' ? [use] : [use, up];
  if (t.isSequenceExpression(node)) return [key === node.expressions.length - 1 ? up : use];
  if (key === 'init' && t.isVariableDeclarator(node)) return into(child(parent, 'id'), isHeld);
  if (key === 'right' && t.isAssignmentPattern(node)) return into(child(parent, 'left'), isHeld);
  if (key === 'right' && t.isAssignmentExpression(node))
    return [
      ...(isEventProperty(value) ? [use] : into(child(parent, 'left'), isHeld)),
      ...(isDiscarded(parent) ? [] : [up]),
    ];
  if (key === 'value' && t.isProperty(node)) return [{ to: 'property', path: parent, isRelayed: isEventProp(value) }];
  if (t.isExportDefaultDeclaration(node)) return [{ to: 'property', path: value }];
  if (t.isTSExportAssignment(node)) return [{ to: 'importers', path: programOf(value) }];
  if (t.isArrayExpression(node)) return isDependencyList(parent) ? [] : [{ ...up, isHeld: true }];
  if (t.isSpreadElement(node) && parent.parentPath && !isCall(parent.parentPath))
    return [{ to: 'expression', path: parent.parentPath }];
  if (t.isReturnStatement(node) || (key === 'body' && t.isFunction(node))) {
    const host = hostOf(value);
    return host && !host.node.async && !host.node.generator ? [{ to: 'callers', path: host }] : [use];
  }
  if (t.isJSXExpressionContainer(node)) return intoProp(value, parent.parentPath);
  if (listKey === 'arguments') return intoCall(value, parent, subject, isHeld);
  if (key === 'right' && t.isForOfStatement(node) && isHeld) {
    const left = child(parent, 'left');
    const declarator = left && child(left, 'declarations');
    return into(declarator ? child(declarator, 'id') : left, true);
  }
  return key === 'object' && isMember(parent) ? throughMember(use, parent, subject, isHeld) : [use];
}

/** `target.onload = value` */
export const isEventProperty = ({ parent }: Path): boolean =>
  t.isAssignmentExpression(parent) &&
  t.isMemberExpression(parent.left) &&
  EVENT_PROPERTY.test(keyName(parent.left) ?? '');

/** `createElement(Dialog, { onClose: value })`: what JSX writes as an `on…` prop. */
export function isEventProp({ key, parentPath: property }: Path): boolean {
  const props =
    key === 'value' && property && /^on[A-Z]/.test(keyName(property.node) ?? '') ? property.parentPath : undefined;
  const component = props && callTaking(props) ? props.sibling(-1)?.node : undefined;
  return t.isIdentifier(component) && /^[A-Z][a-z]/.test(component.name);
}

/** A hook's dependency list holds a function without calling it. */
function isDependencyList(list: Path): boolean {
  const call = list.key === 1 ? callTaking(list) : undefined;
  return !!call && /^use[A-Z]/.test(calledName(call) ?? '');
}

/** For a variable, pattern or property that gets the value. */
function into(target: Path | undefined, isHeld: boolean, isRelayed = false): Move[] {
  if (!target) return [];
  const { node } = target;
  if (t.isIdentifier(node)) return [{ to: 'variable', path: target, isRelayed }];
  if (t.isAssignmentPattern(node)) return into(child(target, 'left'), isHeld, isRelayed);
  if (t.isTSParameterProperty(node)) return [{ to: 'lost', path: target }];
  if (t.isRestElement(node))
    return [{ to: 'variable', path: child(target, 'argument') ?? target, isHeld: true, isRelayed }];
  if (t.isArrayPattern(node) && isHeld)
    return children(target).flatMap((element) => (element.inList ? into(element, true, isRelayed) : []));
  if (isModuleExports(target)) return [{ to: 'importers', path: programOf(target) }];
  if (isMember(target) && keyName(node) === 'prototype') return [{ to: 'lost', path: target }];
  if (isComputedMember(target)) return intoCollection(child(target, 'object') ?? target);
  return [{ to: isMember(target) ? 'property' : 'use', path: target }];
}

function intoCollection(collection: Path): Move[] {
  const value = withoutCasts(collection);
  const binding = bindingOf(value);
  // What a parameter holds, its caller holds too.
  if (binding && binding.kind !== 'param' && binding.kind !== 'module')
    return [{ to: 'variable', path: value, isHeld: true }];
  if (t.isAssignmentExpression(value.node)) return intoCollection(child(value, 'left') ?? value);
  if (isComputedMember(value)) return intoCollection(child(value, 'object') ?? value);
  if (isCall(value) && calledName(value) === 'get') return intoCollection(receiverOf(value) ?? calleeOf(value));
  return [
    isMember(value) && !isModuleExports(value)
      ? { to: 'property', path: value, isHeld: true }
      : { to: 'lost', path: value },
  ];
}

function intoCall(argument: Path, call: Path, subject: Subject, isHeld: boolean): Move[] {
  const use: Move = { to: 'use', path: argument };
  if (!isCall(call)) return [use];
  const callee = calleeOf(call);
  const isHandedBack =
    subject === 'function'
      ? wrappedFunction(call) === argument
      : argument.key === 0 && /^Object\.(assign|freeze)$/.test(globalName(callee) ?? '');
  if (isHandedBack) return [{ to: 'expression', path: call }];
  const reducer = argument.key === 1 && calledName(call) === 'reduce' ? argumentsOf(call)[0] : undefined;
  if (subject === 'promise' && reducer?.is('Function'))
    return [...into(parametersOf(reducer)[0], isHeld), { to: 'expression', path: call }];
  const fn =
    calledName(call) === 'bind' || wrappedFunction(definitionOf(callee)) ? undefined : likelyFunctionOf(callee);
  if (!fn) {
    const collection =
      STORING_METHODS.has(calledName(call) ?? '') && argument === argumentsOf(call).at(-1)
        ? receiverOf(call)
        : undefined;
    if (collection && isCollection(collection, calledName(call))) return intoCollection(collection);
    return [use, ...(subject === 'function' ? intoOwnRegistry(argument, call) : [])];
  }
  const index = Number(argument.key);
  if (
    usesArguments(fn) ||
    argumentsOf(call)
      .slice(0, index)
      .some(({ node }) => t.isSpreadElement(node))
  )
    return [use];
  const parameters = parametersOf(fn);
  const parameter = parameters[index] ?? parameters.find(({ node }) => t.isRestElement(node));
  // A function that ignores what it is given may be a stub.
  return parameter ? into(parameter, isHeld, true) : [use];
}

/** An emitter or router that is passed in may be the project's own, which may well wait for what it is given. */
function intoOwnRegistry(argument: Path, call: CallPath): Move[] {
  const name = calledName(call) ?? '';
  const isRegistering =
    LISTENER_METHODS.has(name) || (ROUTE_METHODS.has(name) && !dependenciesAt(call).some(({ routes }) => routes));
  const namesakes = isRegistering && bindingOf(rootOf(call))?.kind === 'param' ? namesakesOf(calleeOf(call)) : [];
  return namesakes.flatMap((fn) => into(parametersOf(fn)[Number(argument.key)], false, true));
}

/** Libraries have `add` and `set` methods that do more than store. */
function isCollection(path: Path, method: string | undefined): boolean {
  const { node } = definitionOf(path);
  return (
    t.isArrayExpression(node) ||
    (t.isNewExpression(node)
      ? t.isIdentifier(node.callee) && /^(Weak)?(Map|Set)$/.test(node.callee.name)
      : method === 'push' && moduleOf(definitionOf(path)) === undefined)
  );
}

function intoProp(value: Path, attribute: Path | undefined): Move[] {
  const element = attribute?.is('JSXAttribute') ? attribute.parentPath : undefined;
  const [tag, name] = [element && child(element, 'name'), attribute && child(attribute, 'name')?.node];
  const component = tag && definitionOf(tag);
  return component && (component.is('Function') || component.is('Class')) && t.isJSXIdentifier(name)
    ? [{ to: 'prop', path: component, name: name.name }]
    : [{ to: 'use', path: value }];
}

function throughMember(use: Move, member: MemberPath, subject: Subject, isHeld: boolean): Move[] {
  const [name, call] = [propertyName(member.node), callOf(member)];
  if (subject === 'function' && name === 'bind' && call) return [{ to: 'expression', path: call }];
  if (subject === 'promise' && call && (linkMethod(call.node) || CHAINING_METHODS.has(name ?? '')))
    return [use, { to: 'expression', path: call, isDerived: true }];
  if (!isHeld) return [use];
  if (name === undefined) {
    const entry: Move[] =
      valueAssignedTo(member) && t.isAssignmentExpression(member.parent, { operator: '=' })
        ? []
        : [{ to: 'expression', path: member }];
    return subject === 'object' ? [use, ...entry] : entry;
  }
  if (COLLECTION_MEMBERS.has(name) || STORING_METHODS.has(name)) return [];
  if (call && TAKING_METHODS.has(name)) return [{ to: 'expression', path: call }];
  const visitor = call && (VISITING_METHODS.has(name) || name === 'reduce') ? argumentsOf(call)[0] : undefined;
  return visitor?.is('Function') ? into(parametersOf(visitor)[Number(name === 'reduce')], true) : [use];
}
