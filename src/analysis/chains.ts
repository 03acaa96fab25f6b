// Promise chains, by their syntax.
import * as t from '../syntax/nodes.js';
import { globalName, programOf } from '../syntax/bindings.js';
import { perPath } from '../syntax/memo.js';
import { Path } from '../syntax/path.js';
import { scopeOf } from '../syntax/scopes.js';
import {
  argumentsOf,
  calleeOf,
  type CallPath,
  callTaking,
  child,
  dottedName,
  isCall,
  isComputedMember,
  isMember,
  isNullish,
  keyName,
  rootOf,
} from '../syntax/shapes.js';
import { PROMISE_STATICS } from './libraries/built-ins.js';

export type Method = 'then' | 'catch' | 'finally';

export interface Link {
  readonly method: Method;
  readonly call: CallPath;
  /** What the method is called on: the head, or the link before. */
  readonly receiver: Path;
  readonly handlers: readonly Path[];
}

/** `head.then(…).catch(…)`: `path` is the whole of it. */
export interface Chain {
  readonly path: CallPath;
  readonly head: Path;
  readonly links: readonly Link[];
}

export function linkMethod(node: t.Node): Method | undefined {
  if (!t.isCallExpression(node) && !t.isOptionalCallExpression(node)) return undefined;
  const name =
    t.isMemberExpression(node.callee) || t.isOptionalMemberExpression(node.callee) ? keyName(node.callee) : undefined;
  return linkMethodNamed(name);
}

export const linkMethodNamed = (name: string | undefined): Method | undefined =>
  name === 'then' || name === 'catch' || name === 'finally' ? name : undefined;

function matchLink(path: Path): Link | undefined {
  const method = linkMethod(path.node);
  if (!method || !isCall(path)) return undefined;
  const receiver = child(path.get('callee'), 'object');
  return receiver && { method, call: path, receiver, handlers: argumentsOf(path) };
}

/** The chain that ends at `path`. */
export function matchChain(path: Path): Chain | undefined {
  const links: Link[] = [];
  for (let link = matchLink(path); link; link = matchLink(link.receiver)) links.unshift(link);
  return links[0] && isCall(path) ? { path, head: links[0].receiver, links } : undefined;
}

/** Whether another link follows `path`. */
export function isContinued({ key, parentPath }: Path): boolean {
  return key === 'object' && parentPath?.key === 'callee' && linkMethod(parentPath.parent) !== undefined;
}

/** The expression that starts the chain `path`, or `path` itself if it is no chain. */
export const headOf = (path: Path): Path => matchChain(path)?.head ?? path;

/** Whether `Promise` at `path` is the platform's. */
export const isPromiseNative = (path: Path): boolean =>
  !scopeOf(path).getBinding('Promise') && !replacesPromise(programOf(path));

const replacesPromise = perPath(
  (program: Path): boolean =>
    program.is('Program') &&
    program.list('body').some((statement) => {
      const target =
        statement.is('ExpressionStatement') &&
        t.isAssignmentExpression(statement.node.expression) &&
        child(statement.get('expression'), 'left');
      return !!target && globalName(target) === 'Promise';
    }),
);

/** `all` for the platform's `Promise.all(…)`. */
export function promiseStatic(path: Path): string | undefined {
  const [owner, method = '', ...more] = (isCall(path) && dottedName(calleeOf(path))?.split('.')) || [];
  return owner === 'Promise' && more.length === 0 && PROMISE_STATICS.has(method) && isPromiseNative(path)
    ? method
    : undefined;
}

/** Whether `promise` is kept in a field. Those that wait for it go on in the order of their ticks, which one more link would change. */
export function isShared(promise: Path): boolean {
  const head = headOf(promise);
  return (
    isMember(head) && (rootOf(head).is('ThisExpression') || !isComputedMember(head)) && !isCall(head.get('object'))
  );
}

/** `promise.then(use)`, and likewise `catch` and `finally`. */
export const isHandlerUse = (use: Path): boolean =>
  linkMethod(callTaking(use)?.node ?? use.parent) !== undefined && use.listKey === 'arguments';

export function handlesErrors({ method, handlers }: Link): boolean {
  const handler = method === 'finally' ? undefined : handlers[method === 'then' ? 1 : 0];
  return handler !== undefined && !isNullish(handler);
}

/**
 * Whether `path` is a chain with a handler of errors at or after its last `then`, which is all that a linter asks.
 * In `.then(a, b)` an error of `a` is still lost, and `endsHandled` minds that.
 */
export function endsInHandler(path: Path): boolean {
  const links = matchChain(path)?.links ?? [];
  return links
    .slice(
      Math.max(
        0,
        links.findLastIndex(({ method }) => method === 'then'),
      ),
    )
    .some(handlesErrors);
}
