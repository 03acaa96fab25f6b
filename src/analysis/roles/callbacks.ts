// What code out of sight does with a function that it is handed. Each question is about the argument, prop or assigned value.
import { programOf } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { bindingOf } from '../../syntax/scopes.js';
import {
  argumentsOf,
  calledName,
  calleeOf,
  callOf,
  callTaking,
  dottedName,
  type FunctionPath,
  isCall,
  keyName,
  memberOn,
  receiverOf,
  rootOf,
  searchNear,
} from '../../syntax/shapes.js';
import { matchChain } from '../chains.js';
import { isConciseBody, isDiscarded } from '../control-flow.js';
import { passedFor, sureUsesOf } from '../flow/callers.js';
import { isExecutorUse } from '../flow/calls.js';
import { isEventProperty } from '../flow/expressions.js';
import { parameterOf } from '../function-shapes.js';
import { COLLECTION, isBuiltIn } from '../libraries/built-ins.js';
import { isNodeCallbackTaker } from '../libraries/node-callbacks.js';
import { cautionsFor, looksLikeClass, mayMean } from '../names/cautions.js';
import { usually } from '../names/usual.js';
import { projectContextOf } from '../project-context.js';
import { identityOf, inGroup, membersIn } from '../values/by-name.js';
import { ANYONE, looseDefinitions } from '../values/definitions.js';
import { externalNameOf, libraryAt } from '../values/externals.js';
import { originsOf, ownersOf } from '../values/origins.js';
import { isInstanceOwner } from '../values/owners.js';
import { isMiddleware, nextIndexOf } from './routes.js';

/** `it('…', use)` and the hooks around tests. */
export function isTestUse(use: Path): boolean {
  const call = callTaking(use);
  return !!call && usually('test', dottedName(rootOf(call)));
}

export const isInTest = (path: Path): boolean =>
  path.findParent((parent) => t.isFunction(parent.node) && isTestUse(parent)) !== undefined;

export const isExecutor = (fn: FunctionPath): boolean =>
  !t.isMethod(fn.node) && sureUsesOf(fn).some(({ path }) => isExecutorUse(path));

/** `list.filter(use)` and its kin. */
export const isPredicateUse = (use: Path): boolean =>
  use.key === 0 && COLLECTION.decides.has(nameCalledWith(use) ?? '');

/** The last name of the callee that `use` is an argument of. */
export function nameCalledWith(use: Path): string | undefined {
  const call = callTaking(use);
  return call && calledName(call);
}

/** `<Editor onSave={use} />`, where nothing says what the component does with the result. */
export function isComponentProp(use: Path): boolean {
  const element = use.parentPath?.parentPath?.parent;
  return t.isJSXOpeningElement(element) && !(t.isJSXIdentifier(element.name) && !looksLikeClass(element.name.name));
}

export function isTimerUse(use: Path): boolean {
  const call = use.key === 0 ? callTaking(use) : undefined;
  return !!call && isBuiltIn('isTimer', externalNameOf(calleeOf(call)));
}

/** Whether `use` hands a function to a timer, an event source or `forEach`, none of which reads its result. */
export function isUnreadUse(use: Path): boolean {
  const attribute = use.parentPath?.parentPath;
  if (attribute?.is('JSXAttribute'))
    return t.isJSXIdentifier(attribute.node.name) && usually('eventHandler', attribute.node.name.name);
  if (isEventProperty(use) || isTimerUse(use)) return true;
  const call = callTaking(use);
  const [name, receiver] = call ? [calledName(call), receiverOf(call)] : [];
  if (!call) return false;
  const external = externalNameOf(calleeOf(call));
  if (isNodeCallbackTaker(external) && name !== 'pipeline') return use === argumentsOf(call).at(-1);
  if (name === 'map')
    return use.key === 0 && isDiscarded(call) && !!receiver && !matchChain(receiver) && !libraryAt(receiver);
  // Streams and cursors have a `forEach` that waits for its callback, and that is awaited in turn.
  if (usually('visitor', name))
    return (isDiscarded(call) || isConciseBody(call)) && !(receiver && libraryAt(receiver)) && !!receiver;
  return (
    usually('listenerMethod', name) &&
    use.key !== 0 &&
    !(receiver && (mayMean('answeringEvent', keyName(receiver.node)) || readsListeners(receiver)))
  );
}

/** Whether the project takes the listeners of `emitter` to call them itself, or has it capture their rejections. */
function readsListeners(emitter: Path): boolean {
  const makers = [emitter, ...passedFor(emitter)].flatMap(originsOf);
  const hasWord = (code: Path): boolean =>
    cautionsFor('listenerAccess').some(
      (word) => searchNear(code, word, ({ node }) => t.isIdentifier(node, { name: word })).length > 0,
    );
  const classes = makers.flatMap(ownersOf).flatMap((owner) => (owner && isInstanceOwner(owner) ? owner : []));
  const isTaken = (name: string): boolean =>
    [programOf(emitter), ...projectContextOf(emitter).mentioning(name, 'reads').programs]
      .flatMap((program) => membersIn(program).get(name))
      .some(
        (member) =>
          callOf(member) &&
          originsOf(member.get('object')).some((origin) => makers.map(identityOf).includes(identityOf(origin))),
      );
  return (
    [...makers.filter((maker) => maker.is('NewExpression')), ...classes].some(hasWord) ||
    cautionsFor('listenerAccess').some(isTaken) ||
    // `EventEmitter.captureRejections = true` holds for every emitter.
    inGroup(looseDefinitions(emitter, 'captureRejections'), ANYONE, emitter).length > 0
  );
}

/** `expect(use).toThrow()` or `assert.throws(use)`. */
export function expectsThrow(use: Path): boolean {
  const call = use.key === 0 ? callTaking(use) : undefined;
  const names = [call && calledName(call)];
  for (let member = call && memberOn(call); member; member = memberOn(member)) names.push(keyName(member.node));
  // Directly on a call, `throw` is Bluebird's.
  return !names.includes('not') && names[1] !== 'throw' && names.some((name) => mayMean('throwExpectation', name));
}

/** Whether `path` names a callback that is always passed and gives no promise: `resolve`, `reject`, `next` or a state setter. */
export function isKnownCallback(path: Path): boolean {
  const binding = bindingOf(path);
  const parameter = parameterOf(binding);
  if (parameter)
    return isSettler(path) || (parameter.index === nextIndexOf(parameter.fn) && isMiddleware(parameter.fn));
  return isStateSetter(path);
}

/** An executor's `resolve` or `reject`, which never throws. */
export function isSettler(path: Path): boolean {
  const parameter = parameterOf(bindingOf(path));
  return !!parameter && parameter.index < 2 && isExecutor(parameter.fn);
}

/** `setBusy` of `const [busy, setBusy] = useState()`. */
export function isStateSetter(path: Path): boolean {
  const binding = bindingOf(path);
  const pattern = binding?.constant && binding.name.key === 1 ? binding.name.parentPath : undefined;
  const hook = pattern?.is('ArrayPattern') ? pattern.parentPath?.child('init') : undefined;
  return !!hook && isCall(hook) && usually('stateHook', calledName(hook));
}
