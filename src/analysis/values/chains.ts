// Promise chains, and the things that only look like them.
import * as t from '@babel/types';
import {
  bindingOf,
  constantValue,
  globalName,
  importedModules,
  moduleOf,
  programOf,
  resolved,
  usesGlobal,
} from '../../syntax/bindings.js';
import {
  argumentsOf,
  calleeOf,
  callOf,
  child,
  dottedName,
  isCall,
  keyName,
  memberOn,
  perPath,
  rootOf,
  spineOf,
  type CallPath,
  type Path,
} from '../../syntax/shapes.js';
import { resultsOf } from '../flow.js';
import {
  ANGULARJS_SERVICES,
  LIBRARY_METHODS,
  LOOKALIKE_GLOBALS,
  LOOKALIKE_MODULES,
  PROMISE_LIBRARIES,
  PROMISE_LIBRARY_GLOBALS,
  PROMISE_STATICS,
} from '../libraries/tables.js';
import { functionOf, parametersOf } from './functions.js';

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
  return name === 'then' || name === 'catch' || name === 'finally' ? name : undefined;
}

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

/** What shows that `chain` is not made of standard promises, as a noun phrase. */
export function whyNotPromise(chain: Chain, extraRoots: readonly string[]): string | undefined {
  for (const { method, handlers } of chain.links) {
    if (handlers.length > (method === 'then' ? 2 : 1)) return `a .${method} with ${handlers.length} arguments`;
    for (const handler of handlers.map(resolved)) {
      if (isData(handler.node)) return `a .${method} that takes data`;
      if (handler.isFunction() && handlers.includes(handler) && parametersOf(handler).length > 1)
        return 'a handler that takes several values';
    }
  }
  const next = memberOn(chain.path);
  const method = next && callOf(next) && keyName(next.node);
  if (method && LIBRARY_METHODS.has(method)) return `a chain that goes on with .${method}`;
  const origins = originsOf(chain.head);
  const root = origins.map((origin) => lookalikeRoot(origin, extraRoots)).find((name) => name !== undefined);
  if (root) return `a chain on ${root}`;
  const isNative = origins.some((origin) => /^(fetch|Promise)$/.test(globalName(rootOf(origin)) ?? ''));
  if (isNative) return undefined;
  return isAngularJs(chain.path)
    ? 'a chain in AngularJS code'
    : usesGlobal(chain.path, 'cy')
      ? 'a chain in a Cypress test'
      : undefined;
}

const isData = (node: t.Node): boolean =>
  (t.isLiteral(node) && !t.isNullLiteral(node)) ||
  t.isObjectExpression(node) ||
  t.isArrayExpression(node) ||
  t.isUnaryExpression(node, { operator: '-' });

/** `path`, and the expressions that this file shows it to be derived from. */
export function originsOf(path: Path, found = new Set<Path>()): Path[] {
  if (found.has(path) || found.size > MAX_ORIGINS) return [];
  found.add(path);
  const call = spineOf(path).findLast(isCall);
  const callee = call && functionOf(calleeOf(call));
  const value = constantValue(rootOf(path));
  const sources = callee ? (callee.node.async ? [] : resultsOf(callee)) : value ? [value] : [];
  return [path, ...sources.flatMap((source) => originsOf(source, found))];
}

const MAX_ORIGINS = 20;

function lookalikeRoot(origin: Path, extraRoots: readonly string[]): string | undefined {
  const spine = spineOf(origin);
  const root = rootOf(origin);
  const name = dottedName(root) ?? '';
  const module = moduleOf(root);
  const names = spine.flatMap((step) => [dottedName(step), dottedName(step)?.replace(/^this\./, '')]);
  const listed = extraRoots.find((extra) => names.includes(extra) || extra === module);
  if (listed) return listed;
  if (module !== undefined) return LOOKALIKE_MODULES.test(module) ? module : undefined;
  if (LOOKALIKE_GLOBALS.has(name) && (name !== 'z' || !bindingOf(root))) return name;
  const keys = [name, ...spine.map(({ node }) => keyName(node) ?? '')];
  if (name.startsWith('$') && keys.includes('promise')) return 'jQuery';
  // In a Vue component `$http` is usually axios.
  const program = programOf(origin);
  const isVue = program.node.extra?.embedded === true || importedModules(program).has('vue');
  return keys.find((key) => (ANGULARJS_SERVICES.has(key) && !isVue) || key === 'jQuery' || key === 'Deferred');
}

/** There every service's promise is tied to the digest cycle, which `await` would leave. */
const isAngularJs = (path: Path): boolean =>
  isAngularJsFile(programOf(path)) ||
  ['$scope', '$rootScope', '$q', '$http'].some((name) => path.scope.getBinding(name)?.kind === 'param');

const isAngularJsFile = perPath(
  (program: Path): boolean => usesGlobal(program, 'angular') || importedModules(program).has('angular'),
);

/** Whether `Promise` at `path` is the platform's. */
export const isPromiseNative = (path: Path): boolean =>
  !path.scope.getBinding('Promise') && !replacesPromise(programOf(path));

const replacesPromise = perPath(
  (program: Path): boolean =>
    program.isProgram() &&
    program.get('body').some((statement) => {
      const target =
        statement.isExpressionStatement() &&
        t.isAssignmentExpression(statement.node.expression) &&
        child(statement.get('expression'), 'left');
      return !!target && globalName(target) === 'Promise';
    }),
);

/** Whether `chain` may give Bluebird's, Q's or another library's promise. */
export function isLibraryChain(chain: Chain): boolean {
  return (
    !isPromiseNative(chain.path) ||
    originsOf(chain.head).some(
      (origin) =>
        PROMISE_LIBRARIES.test(moduleOf(origin) ?? '') || PROMISE_LIBRARY_GLOBALS.has(globalName(rootOf(origin)) ?? ''),
    )
  );
}

/** `all` for the platform's `Promise.all(…)`. */
export function promiseStatic(path: Path): string | undefined {
  const [owner, method = '', ...more] = (isCall(path) && dottedName(calleeOf(path))?.split('.')) || [];
  return owner === 'Promise' && more.length === 0 && PROMISE_STATICS.has(method) && isPromiseNative(path)
    ? method
    : undefined;
}
