// The roles that a function can be given by the code that receives it.
import * as t from '@babel/types';
import { bindingOf, globalName, importedModules, moduleOf, programOf, resolved } from '../../syntax/bindings.js';
import {
  argumentsOf,
  calledName,
  calleeOf,
  callTaking,
  child,
  dottedName,
  keyName,
  memberOn,
  receiverOf,
  rootOf,
  type FunctionPath,
  type Path,
} from '../../syntax/shapes.js';
import {
  ANSWERING_EVENTS,
  EVENT_PROPERTY,
  LISTENER_METHODS,
  PROMISE_SERVERS,
  RESPONSE_METHODS,
  ROUTE_METHODS,
  TEST_FUNCTIONS,
  TIMERS,
} from '../libraries/tables.js';
import { parameterNames, parameterOf } from '../values/functions.js';
import { usesOf } from './uses.js';

/** `new Promise(use)` */
function isExecutorUse(use: Path): boolean {
  const callee = use.key === 0 && use.parentPath && t.isNewExpression(use.parent) && child(use.parentPath, 'callee');
  return !!callee && /(^|\.)(Promise|Bluebird)$/.test(dottedName(callee) ?? '');
}

export const isExecutor = (fn: FunctionPath): boolean => usesOf(fn).paths.some(isExecutorUse);

/** `promise.then(use)`, and likewise `catch` and `finally`. */
export function isHandlerUse(use: Path): boolean {
  const call = callTaking(use);
  return !!call && !!receiverOf(call) && ['then', 'catch', 'finally'].includes(calledName(call) ?? '');
}

/** `app.get('/', use)`, where `fn` takes Express's `(req, res, next)` or `(error, req, res, next)`. */
export function isRouteUse(use: Path, fn: FunctionPath): boolean {
  const call = callTaking(t.isArrayExpression(use.parent) && use.parentPath ? use.parentPath : use);
  const receiver = call && receiverOf(call);
  if (!call || !receiver || !ROUTE_METHODS.has(calledName(call) ?? '')) return false;
  const names = parameterNames(fn).map((name) => name.replace(/^_/, ''));
  const [request, response, next = 'next'] = names.length === 4 ? names.slice(1) : names;
  if (
    !/^(req|request|)$/.test(request ?? '?') ||
    !(/^(res|resp|response)$/.test(response ?? '') || (response === '' && names.length > 2)) ||
    next !== 'next'
  )
    return false;
  const modules = importedModules(programOf(use));
  const origins = [
    dottedName(rootOf(receiver)),
    moduleOf(resolved(rootOf(receiver))),
    ...(modules.has('express') ? [] : modules),
  ];
  return !origins.some((origin) => PROMISE_SERVERS.test(origin ?? ''));
}

export const isRoute = (fn: FunctionPath): boolean => usesOf(fn).paths.some((use) => isRouteUse(use, fn));

/** `res.status(400).json` or `next`, in a route. */
export function isReply(callee: Path): boolean {
  const root = rootOf(callee);
  const route = parameterOf(bindingOf(root))?.fn;
  const isAnswer =
    root === callee
      ? dottedName(root) === 'next'
      : /^res/.test(dottedName(root) ?? '') && RESPONSE_METHODS.has(keyName(callee.node) ?? '');
  return isAnswer && route !== undefined && isRoute(route);
}

/** `it('…', use)` and the hooks around tests. */
export function isTestUse(use: Path): boolean {
  const call = callTaking(use);
  return !!call && TEST_FUNCTIONS.has(dottedName(rootOf(call)) ?? '');
}

export const isInTest = (path: Path): boolean =>
  path.findParent((parent) => t.isFunction(parent.node) && isTestUse(parent)) !== null;

/** `<Editor onSave={use} />`, where nothing says what the component does with the result. */
export function isComponentProp({ parentPath }: Path): boolean {
  const element = parentPath?.parentPath?.parent;
  return t.isJSXOpeningElement(element) && !(t.isJSXIdentifier(element.name) && /^[a-z]/.test(element.name.name));
}

/** Whether `use` hands a function to a timer, an event source or `forEach`, none of which reads its result. */
export function isUnreadUse(use: Path): boolean {
  const { parent, parentPath } = use;
  if (t.isJSXExpressionContainer(parent) && t.isJSXAttribute(parentPath?.parent)) {
    return t.isJSXIdentifier(parentPath.parent.name) && /^on[A-Z]/.test(parentPath.parent.name.name);
  }
  if (t.isAssignmentExpression(parent))
    return t.isMemberExpression(parent.left) && EVENT_PROPERTY.test(keyName(parent.left) ?? '');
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
  if (name === 'forEach') return !isAwaited && (use.key === 0 || /^(_|lodash|R)$/.test(dottedName(receiver) ?? ''));
  return (
    LISTENER_METHODS.has(name) && argumentsOf(call).length > 1 && !ANSWERING_EVENTS.test(dottedName(receiver) ?? '')
  );
}

/** Whether `path` names a callback that is always passed and gives no promise: `resolve`, `reject`, `next` or a state setter. */
export function isKnownCallback(path: Path): boolean {
  const binding = bindingOf(path);
  const parameter = parameterOf(binding);
  if (parameter) {
    const { fn, index } = parameter;
    return (
      (index < 2 && isExecutor(fn)) ||
      (binding?.identifier.name === 'next' &&
        (isRoute(fn) || /(^|,)_?req\w*,res\w*,next$/.test(parameterNames(fn).join())))
    );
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
