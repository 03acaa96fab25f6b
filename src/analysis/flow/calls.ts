// Where an argument goes: into the parameters of the project's functions, or through what the platform does with it.
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { bindingOf } from '../../syntax/scopes.js';
import {
  argumentsOf,
  calledName,
  calleeOf,
  type CallPath,
  child,
  dottedName,
  isCall,
  isComputedMember,
  receiverOf,
  search,
} from '../../syntax/shapes.js';
import { linkMethod } from '../chains.js';
import { isDiscarded } from '../control-flow.js';
import { parameterOf, parametersOf, usesArguments, wrappedFunction } from '../function-shapes.js';
import { COLLECTION, isBuiltIn, PROMISE_STATICS } from '../libraries/built-ins.js';
import { LIBRARY_TESTS } from '../libraries/known.js';
import { mayMean } from '../names/cautions.js';
import { usually } from '../names/usual.js';
import { closure } from '../reach.js';
import { externalNameOf, isComponentBase, libraryAt } from '../values/externals.js';
import { functionsOf, isByName, sameNameListsOf } from '../values/functions.js';
import { invokedBy, isNothing, originsOf, ownersOf, sourcesOf } from '../values/origins.js';
import { Moves, type Wrappers } from './moves.js';

/** A promise of a promise is one promise. */
export const promiseOf = (wrappers: Wrappers): Wrappers => (wrappers.endsWith('P') ? wrappers : `${wrappers}P`);

export function intoCall(argument: Path, call: Path, moves: Moves): void {
  const callee = isCall(call) ? invokedBy(call) : call.get('callee');
  if (isCall(call) && moves.outer === 'O' && isMergeTarget(argument, call)) moves.use('changed', argument);
  if (isCall(call) && throughPlatform(argument, call, moves)) return;
  const index = positionOf(argument, call);
  if (index === 'this') {
    // An object that is made a function's `this` is read there by name.
    if (moves.outer === 'O')
      for (const self of functionsOf(callee).flatMap(computedSelvesOf)) moves.step('value', self);
    return moves.use(moves.outer === 'O' ? 'tested' : 'handed', argument);
  }
  const origins = originsOf(callee.is('Super') ? superclassAround(callee) : callee);
  for (const origin of origins) {
    if (!isNothing(origin)) intoParameter(origin, index, argument, moves);
  }
  if (typeof index === 'number')
    for (const list of sameNameListsOf(callee)) moves.guess('parameters', list, argument, index);
}

/** The `this` of each `this[key]` in `fn`. */
const computedSelvesOf = (fn: Path): Path[] =>
  search(fn, ({ node }) => t.isThisExpression(node)).filter((self) => isComputedMember(self.parentPath ?? self));

/** Whether `call` may give `argument` properties under names that the code does not show there. */
function isMergeTarget(argument: Path, call: CallPath): boolean {
  const [name, [target, ...others]] = [calledName(call), argumentsOf(call)];
  if (argument !== target || functionsOf(calleeOf(call)).length > 0) return false;
  if (mayMean('stub', name)) return !others[0]?.is('StringLiteral');
  return mayMean('merger', name) && others.length > 0 && externalNameOf(calleeOf(call)) !== undefined;
}

const superclassAround = (place: Path): Path =>
  place.findParent((path) => path.is('Class'))?.child('superClass') ?? place;

/** The parameter that gets `argument`, if the code shows. */
function positionOf(argument: Path, call: Path): number | 'this' | undefined {
  const index = Number(argument.key);
  if (
    call
      .list('arguments')
      .slice(0, index)
      .some((other) => other.is('SpreadElement'))
  )
    return undefined;
  const method = isCall(call) && receiverOf(call) ? calledName(call) : undefined;
  if (method !== 'bind' && !(isCall(call) && invokedBy(call) !== calleeOf(call)))
    return isBound(child(call, 'callee')) ? undefined : index;
  return index === 0 ? 'this' : method === 'call' ? index - 1 : undefined;
}

/** `f.bind(self, first)` moves the other arguments along. */
function isBound(callee: Path | undefined): boolean {
  const binds = (source: Path): boolean =>
    isCall(source) && calledName(source) === 'bind' && source.node.arguments.length > 1;
  return (
    !!callee &&
    !callee.is('Function') &&
    originsOf(callee).some((origin) => origin.is('Function')) &&
    [...closure(callee, (path) => (binds(path) ? [] : sourcesOf(path)))].some(binds)
  );
}

/** `origin` is what is called. */
export function intoParameter(origin: Path, index: number | undefined, argument: Path, moves: Moves): void {
  const fn = origin.is('Class')
    ? origin
        .get('body')
        .list('body')
        .find(({ node }) => t.isClassMethod(node, { kind: 'constructor' }))
    : origin;
  if (!fn?.is('Function') || index === undefined || usesArguments(fn)) return moves.use('handed', argument);
  const parameters = parametersOf(fn);
  const parameter = parameters.slice(0, index + 1).find((other, at) => at === index || other.is('RestElement'));
  // A function that ignores what it is given may be a stand-in.
  if (parameter && !parameter.is('TSParameterProperty')) moves.step('target', parameter);
  else moves.use('lost', argument);
}

/** The platform calls `callback` with the value, inside `wrappers`, at `index`. */
export function intoCallback(callback: Path, index: number, wrappers: Wrappers, moves: Moves): void {
  const inner = new Moves(wrappers, moves.isGuessed);
  const ignores = (origin: Path): boolean =>
    origin.is('Function') &&
    !usesArguments(origin) &&
    parametersOf(origin).length <= index &&
    !parametersOf(origin).at(-1)?.is('RestElement');
  for (const origin of originsOf(callback)) if (!ignores(origin)) intoParameter(origin, index, callback, inner);
  moves.steps.push(...inner.steps);
  for (const { path } of inner.uses) moves.use('lost', path);
}

/** Each list or map that `collection` may be gets the value. */
export function intoCollection(collection: Path, place: Path, moves: Moves): void {
  const origins = originsOf(collection).filter((origin) => !isNothing(origin));
  for (const origin of origins.filter(isCollection)) moves.step('value', origin, `${moves.wrappers}L`);
  if (origins.length === 0 || !origins.every(isCollection)) moves.use('lost', place);
}

const isCollection = (origin: Path): boolean =>
  origin.is('ArrayExpression') ||
  origin.is('ObjectExpression') ||
  (origin.is('NewExpression') && isBuiltIn('isCollection', externalNameOf(origin.get('callee'))));

/** Says whether the call is one of the platform's, whose effect on the value is known. */
function throughPlatform(argument: Path, call: CallPath, moves: Moves): boolean {
  const [callee, receiver, method] = [calleeOf(call), receiverOf(call), calledName(call) ?? ''];
  const external = externalNameOf(callee);
  const { outer, inner, wrappers } = moves;
  const [first] = argumentsOf(call);
  const isListMethod =
    !!receiver &&
    usually('listMethod', method) &&
    functionsOf(callee).length === 0 &&
    !isByName(callee) &&
    !(external && external.includes(':'));
  if (wrappedFunction(call) === argument) moves.step('value', call);
  else if (isBuiltIn('handsBack', external)) {
    if (argument === first) moves.step('value', call);
    else if (outer === 'O') intoMerge(first ?? call, call, moves);
  } else if (isBuiltIn('onlyLooks', external)) moves.useBare('tested', argument);
  else if (LIBRARY_TESTS.has(method) && libraryAt(callee)?.thenables === 'own-promise')
    moves.useBare('member', argument, method === 'is' ? 'isPromise' : method);
  else if (external === 'Object.create') moves.step('value', call);
  else if (outer === 'O' && isComponentBase(callee)) return true;
  else if (promiseStaticOf(call) !== undefined || isResolveCall(call)) adopt(argument, call, moves);
  else if (linkMethod(call.node) && outer === 'F') {
    if (inner !== '') moves.step('value', call, promiseOf(inner));
    else {
      moves.use('handed', argument);
      moves.step('value', call, '', 'adoption');
    }
  } else if (isListMethod && COLLECTION.stores.has(method) && originsOf(receiver).some(isCollection)) {
    if (argument === argumentsOf(call).at(-1) || method !== 'set') intoCollection(receiver, argument, moves);
    else moves.useBare('compared', argument);
  } else if (isListMethod && method === 'reduce' && first && (argument !== first || outer === 'F')) {
    const carried = argument === first ? inner : wrappers;
    intoCallback(first, 0, carried, moves);
    moves.step('value', call, carried);
  } else if (isListMethod && method === 'map' && argument === first && outer === 'F' && !isDiscarded(call))
    moves.step('value', call, `${inner}L`);
  else return false;
  return true;
}

/** An object's properties are copied to `target`. */
function intoMerge(target: Path, call: Path, moves: Moves): void {
  moves.step('value', call);
  for (const owner of originsOf(target).flatMap(ownersOf))
    if (owner) moves.step('object', owner);
    else moves.use('lost', call);
}

/** `Promise.all(list)`, `Promise.resolve(value)` and an executor's `resolve(value)` wait for what they are given. */
function adopt(argument: Path, call: CallPath, moves: Moves): void {
  const { wrappers } = moves;
  const isList = promiseStaticOf(call) !== 'resolve' && !isResolveCall(call);
  if (wrappers === '' || (isList && wrappers === 'L'))
    moves.uses.push({ kind: 'awaited', path: argument, wrappers: '' });
  else if (isList && promiseStaticOf(call) !== 'all') moves.use('lost', argument);
  else {
    const settled = isList && wrappers.endsWith('PL') ? `${wrappers.slice(0, -2)}L` : wrappers;
    moves.step(
      'value',
      isResolveCall(call) ? parameterOf(bindingOf(calleeOf(call)))?.fn.parentPath : call,
      promiseOf(settled),
    );
  }
}

/** `all` for `Promise.all(…)`, be that the platform's or a library's. */
function promiseStaticOf(call: CallPath): string | undefined {
  const [receiver, name = ''] = [receiverOf(call), calledName(call)];
  const isPromises =
    !!receiver && (dottedName(receiver) === 'Promise' || libraryAt(receiver)?.thenables === 'own-promise');
  return isPromises && PROMISE_STATICS.has(name) && name !== 'reject' && name !== 'try' ? name : undefined;
}

function isResolveCall(call: CallPath): boolean {
  const parameter = parameterOf(bindingOf(calleeOf(call)));
  return parameter?.index === 0 && isExecutorUse(parameter.fn);
}

/** `new Promise(use)` */
export function isExecutorUse(use: Path): boolean {
  const callee = use.key === 0 && use.parentPath?.is('NewExpression') ? use.parentPath.get('callee') : undefined;
  return (
    !!callee &&
    (mayMean('promiseField', dottedName(callee)?.split('.').at(-1)) || libraryAt(callee)?.thenables === 'own-promise')
  );
}
