// Promise chains, and the things that only look like them.
import {
  bindingOf,
  globalName,
  importedModules,
  moduleOf,
  programOf,
  resolved,
  scopeOf,
  usesGlobal,
} from '../../syntax/bindings.js';
import { perPath } from '../../syntax/memo.js';
import * as t from '../../syntax/nodes.js';
import {
  argumentsOf,
  calledName,
  calleeName,
  calleeOf,
  callOf,
  child,
  dottedName,
  isCall,
  isMember,
  isNullish,
  keyName,
  memberOn,
  rootOf,
  search,
  spineOf,
  type CallPath,
  type Path,
} from '../../syntax/shapes.js';
import { parametersOf } from '../function-shapes.js';
import { libraryCalled, libraryNamed } from '../libraries/known.js';
import { ANGULARJS_SERVICES, LIBRARY_METHODS, PROMISE_STATICS } from '../libraries/tables.js';
import { definitionOf } from './definitions.js';
import { likelyFunctionOf } from './functions.js';
import { libraryOrigin, originsOf } from './origins.js';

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
      if (handler.is('Function') && handlers.includes(handler) && parametersOf(handler).length > 1)
        return 'a handler that takes several values';
    }
  }
  const next = memberOn(chain.path);
  const method = next && callOf(next) && keyName(next.node);
  if (method && LIBRARY_METHODS.has(method)) return `a chain that goes on with .${method}`;
  const origins = originsOf(chain.head).filter((origin) => !isAsyncCall(origin));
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

/** Whatever its object is called, this gives a native promise. */
const isAsyncCall = (path: Path): boolean => isCall(path) && likelyFunctionOf(calleeOf(path))?.node.async === true;

const isData = (node: t.Node): boolean =>
  (t.isLiteral(node) && !t.isNullLiteral(node)) ||
  t.isObjectExpression(node) ||
  t.isArrayExpression(node) ||
  t.isUnaryExpression(node, { operator: '-' });

function lookalikeRoot(origin: Path, extraRoots: readonly string[]): string | undefined {
  const spine = spineOf(origin);
  const root = rootOf(origin);
  const name = dottedName(root) ?? '';
  const module = moduleOf(root);
  const names = spine.flatMap((step) => [dottedName(step), dottedName(step)?.replace(/^this\./, '')]);
  const listed = extraRoots.find((extra) => names.includes(extra) || extra === module);
  if (listed) return listed;
  if (module !== undefined) return libraryNamed(module)?.thenables === 'lookalike' ? module : undefined;
  // A script gets `$` as a parameter as often as it does as a global.
  if (
    libraryCalled(name)?.thenables === 'lookalike' &&
    (name !== 'z' || !bindingOf(root)) &&
    definitionOf(root) === root
  )
    return name;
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
  ['$scope', '$rootScope', '$q', '$http'].some((name) => scopeOf(path).getBinding(name)?.kind === 'param');

const isAngularJsFile = perPath(
  (program: Path): boolean => usesGlobal(program, 'angular') || importedModules(program).has('angular'),
);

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

/** The code that shows that `chain` may give Bluebird's, Q's or another library's promise. */
export function libraryOfChain(chain: { readonly path: Path; readonly head: Path }): Path | undefined {
  if (!isPromiseNative(chain.path)) return scopeOf(chain.path).getBinding('Promise')?.path ?? chain.path;
  return (
    libraryOrigin(chain.head, ({ thenables }) => thenables === 'own-promise') ?? originsOf(chain.head).find(isInjected)
  );
}

/** `this._Promise.all(…)` or `new options.Promise(…)`: the caller chooses the kind of promise. */
const isInjected = (origin: Path): boolean =>
  spineOf(origin)
    .slice(1)
    .some(
      (step) =>
        isMember(step) &&
        /^[#_]?Promise$/.test(keyName(step.node) ?? '') &&
        globalName(definitionOf(step)) !== 'Promise',
    );

/** `all` for the platform's `Promise.all(…)`. */
export function promiseStatic(path: Path): string | undefined {
  const [owner, method = '', ...more] = (isCall(path) && dottedName(calleeOf(path))?.split('.')) || [];
  return owner === 'Promise' && more.length === 0 && PROMISE_STATICS.has(method) && isPromiseNative(path)
    ? method
    : undefined;
}

/** Whether `path` is a chain whose last `then` has a rejection handler after it, or one beside a handler that cannot fail. */
export const endsHandled = (path: Path): boolean => {
  if (isCall(path) && /^(fail|caught)$/.test(calledName(path) ?? '')) return true;
  const last = matchChain(path)?.links.findLast(({ method }) => method !== 'finally');
  const [onValue, onError] = last?.handlers ?? [];
  const isHarmless = (handler: Path): boolean =>
    handler.is('Function')
      ? search(handler, ({ node }) => t.isThrowStatement(node) || t.isCallExpression(node)).every((step) =>
          /(^|\.)(resolve|reject)$|^console\./.test(calleeName(step)),
        )
      : isNullish(handler) || /(^|\.)(resolve|noop)$|^console\./.test(dottedName(handler) ?? '');
  return last?.method === 'catch' || (!!onValue && !!onError && isHarmless(onValue));
};
