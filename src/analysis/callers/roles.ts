// The roles that a function can be given by the code that receives it.
import { bindingOf, globalName, importedModules, programOf } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import {
  argumentsOf,
  calledName,
  calleeName,
  calleeOf,
  callOf,
  callTaking,
  child,
  dottedName,
  keyName,
  memberOn,
  receiverOf,
  rootOf,
  searchNear,
  type FunctionPath,
  type Path,
} from '../../syntax/shapes.js';
import { isDiscarded } from '../flow.js';
import { parameterOf } from '../function-shapes.js';
import { libraryNamed } from '../libraries/known.js';
import { ANSWERING_EVENTS, LISTENER_METHODS, TEST_FUNCTIONS, TIMERS } from '../libraries/tables.js';
import { programsWith, surroundingsOf } from '../surroundings.js';
import { matchChain } from '../values/chains.js';
import { definitionOf } from '../values/definitions.js';
import { membersIn } from '../values/functions.js';
import { libraryAt } from '../values/origins.js';
import { isSameCode } from '../values/rivals.js';
import { isEventProp, isEventProperty } from './moves.js';
import { isMiddleware } from './routes.js';
import { originsWithCallers, sureUsesOf } from './uses.js';

/** `new Promise(use)` */
export function isExecutorUse(use: Path): boolean {
  const callee = use.key === 0 && use.parentPath && t.isNewExpression(use.parent) && child(use.parentPath, 'callee');
  return !!callee && /(^|\.)(Promise|Bluebird)$/.test(dottedName(callee) ?? '');
}

export const isExecutor = (fn: FunctionPath): boolean => !t.isMethod(fn.node) && sureUsesOf(fn).some(isExecutorUse);

/** `promise.then(use)`, and likewise `catch` and `finally`. */
export function isHandlerUse(use: Path): boolean {
  const call = callTaking(use);
  return !!call && !!receiverOf(call) && ['then', 'catch', 'finally'].includes(calledName(call) ?? '');
}

/** `it('…', use)` and the hooks around tests. */
export function isTestUse(use: Path): boolean {
  const call = callTaking(use);
  return !!call && TEST_FUNCTIONS.has(dottedName(rootOf(call)) ?? '');
}

export const isInTest = (path: Path): boolean =>
  path.findParent((parent) => t.isFunction(parent.node) && isTestUse(parent)) !== undefined;

/** Whether the file of `path` holds tests, by its name or by what it imports. */
export const isInTestFile = (path: Path): boolean =>
  /(^|\/)(__tests__|tests?|spec)\/|[.-](test|spec)\.\w+$/.test(surroundingsOf(path).fileInPackage) ||
  [...importedModules(programOf(path))].some((module) => libraryNamed(module)?.runsTests);

/** `<Editor onSave={use} />`, where nothing says what the component does with the result. */
export function isComponentProp(use: Path): boolean {
  const element = use.parentPath?.parentPath?.parent;
  return (
    isEventProp(use) ||
    (t.isJSXOpeningElement(element) && !(t.isJSXIdentifier(element.name) && /^[a-z]/.test(element.name.name)))
  );
}

/** Whether `use` hands a function to a timer, an event source or `forEach`, none of which reads its result. */
export function isUnreadUse(use: Path): boolean {
  const { parent, parentPath } = use;
  if (t.isJSXExpressionContainer(parent) && t.isJSXAttribute(parentPath?.parent)) {
    return t.isJSXIdentifier(parentPath.parent.name) && /^on[A-Z]/.test(parentPath.parent.name.name);
  }
  if (isEventProperty(use) || isEventProp(use)) return true;
  const call = callTaking(use);
  if (!call) return false;
  if (TIMERS.has(globalName(calleeOf(call)) ?? '')) return use.key === 0;
  const name = calledName(call) ?? '';
  if (name === 'addEventListener' || /^(remove(Event)?Listener|off)$/.test(name)) return true;
  const receiver = receiverOf(call);
  if (!receiver) return false;
  // Streams and cursors have a `forEach` that waits for its callback, and that is awaited in turn.
  const isAwaited =
    t.isAwaitExpression(call.parent) ||
    t.isReturnStatement(call.parent) ||
    memberOn(call) !== undefined ||
    t.isVariableDeclarator(call.parent);
  if (name === 'map') return use.key === 0 && isDiscarded(call) && !matchChain(receiver) && !libraryAt(receiver);
  if (name === 'setState') return use.key === 1 && dottedName(receiver) === 'this';
  if (name === 'forEach') return !isAwaited && (use.key === 0 || /^(_|lodash|R)$/.test(dottedName(receiver) ?? ''));
  return (
    LISTENER_METHODS.has(name) &&
    argumentsOf(call).length > 1 &&
    !ANSWERING_EVENTS.test(dottedName(receiver) ?? '') &&
    !readsListeners(receiver) &&
    !hasListenersTaken(receiver)
  );
}

/** `for (const listener of emitter.listeners(name)) await listener()`, anywhere in the project. */
const hasListenersTaken = (emitter: Path): boolean =>
  ['listeners', 'rawListeners'].some((name) =>
    programsWith(emitter, name, 'reads')
      .programs.flatMap((program) => membersIn(program).get(name))
      .some((member) => callOf(member) && isSameCode(definitionOf(member.get('object')), definitionOf(emitter))),
  );

/** An emitter that captures rejections, or whose class calls its listeners itself. */
const readsListeners = (emitter: Path): boolean =>
  originsWithCallers(emitter).some(
    (origin) =>
      (origin.is('Class') || origin.is('NewExpression')) &&
      ['captureRejections', 'listeners', 'rawListeners'].some(
        (word) => searchNear(origin, word, ({ node }) => t.isIdentifier(node, { name: word })).length > 0,
      ),
  );

/** Whether `path` names a callback that is always passed and gives no promise: `resolve`, `reject`, `next` or a state setter. */
export function isKnownCallback(path: Path): boolean {
  const binding = bindingOf(path);
  const parameter = parameterOf(binding);
  if (parameter) {
    const { fn, index } = parameter;
    return (index < 2 && isExecutor(fn)) || (binding?.identifier.name === 'next' && isMiddleware(fn));
  }
  const declarator = binding?.constant ? binding.path.node : undefined;
  if (
    !t.isVariableDeclarator(declarator) ||
    !t.isArrayPattern(declarator.id) ||
    declarator.id.elements[1] !== binding?.identifier
  )
    return false;
  const hook = t.isCallExpression(declarator.init) ? declarator.init.callee : undefined;
  return /^use(State|Reducer)$/.test((t.isIdentifier(hook) ? hook.name : hook && keyName(hook)) ?? '');
}

export const isMountUse = (use: Path): boolean => calleeName(callTaking(use)) === 'onMount';
