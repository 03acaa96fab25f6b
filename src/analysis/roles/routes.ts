// The handlers of HTTP routes, and what their server does with a promise that they return.
import { programOf } from '../../syntax/bindings.js';
import { perPath } from '../../syntax/memo.js';
import { Path } from '../../syntax/path.js';
import { bindingOf } from '../../syntax/scopes.js';
import {
  argumentsOf,
  calledName,
  type CallPath,
  callTaking,
  children,
  dottedName,
  type FunctionPath,
  isCall,
  isMember,
  keyName,
  receiverOf,
  rootOf,
  spineOf,
} from '../../syntax/shapes.js';
import { hostOf } from '../control-flow.js';
import { firstUse, FlowNode, functionNode, POSSIBLE, resultNode, SURE } from '../flow/graph.js';
import type { Use } from '../flow/moves.js';
import { parameterNames, parameterOf, parametersOf } from '../function-shapes.js';
import { type Library, libraryCalled } from '../libraries/known.js';
import { usually } from '../names/usual.js';
import { projectContextOf } from '../project-context.js';
import { firstSource, importedLibraries, librariesAround, partOfLibrary } from '../provenance.js';
import { isForeign } from '../values/externals.js';
import { possibleFunctionsOf } from '../values/functions.js';
import { isAtLeast } from '../versions.js';

export type Routing = NonNullable<Library['routes']>;

/** Where Express passes `next`: third, or fourth to a handler of errors. */
export const nextIndexOf = (fn: FunctionPath): number => (parametersOf(fn).length === 4 ? 3 : 2);

/** `(req, res, next)` or `(error, req, res, next)`, perhaps without the last. */
export function hasRouteParameters(fn: FunctionPath): boolean {
  const names = parameterNames(fn)
    .slice(nextIndexOf(fn) - 2)
    .map((name) => name.replace(/^_/, ''));
  return (
    names.length > 1 &&
    names.some((name) => name !== '') &&
    names.every((name) => name === '' || usually('routeParameter', name))
  );
}

const serverBehind = firstSource(
  'code',
  partOfLibrary(({ routes }) => routes),
);

export interface Route {
  readonly path: Path;
  readonly routing: Routing;
  /** Otherwise only the method's name suggests a route, which can stop a rewrite and cannot allow one. */
  readonly isShown: boolean;
}

/** For `app.get('/', use)`, where `use` is the function `fn`, or a list with it. With no library in sight, the server is taken for Express 4. */
function routeAt(use: Path, fn?: FunctionPath): Route | undefined {
  const call = callTaking(use);
  const receiver = call && receiverOf(call);
  if (!call || !receiver || !usually('routeMethod', calledName(call))) return undefined;
  const shown = serverBehind(receiver)?.library ?? libraryCalled(dottedName(rootOf(receiver)) ?? '');
  const [imported, used] = [importedLibraries(programOf(call)), librariesAround(call)].map((all) =>
    all.filter(({ routes }) => routes),
  );
  const libraries = shown?.routes ? [shown] : imported?.length ? imported : (used ?? []);
  const isUsual = !!fn && hasRouteParameters(fn);
  if (!shown?.routes && (isForeign(receiver) || (libraries.length === 0 && !isUsual && !hasPath(call))))
    return undefined;
  const forwards = ({ routes, forwardsFrom, modules: [name = ''] }: Library): boolean =>
    routes === 'forwarded' ||
    (forwardsFrom !== undefined && isAtLeast(projectContextOf(use).versionOf(name), `${forwardsFrom}`));
  // A package that patches Express works wherever it is loaded.
  const isForwarded = [...libraries, ...librariesAround(use).filter(({ patchesRoutes }) => patchesRoutes)].some(
    forwards,
  );
  const routing = libraries.some(({ routes }) => routes === 'reply') ? 'reply' : isForwarded ? 'forwarded' : 'ignored';
  return { path: use, routing, isShown: !!shown?.routes || isUsual };
}

function hasPath(call: CallPath): boolean {
  const [first] = argumentsOf(call);
  return !!first?.is('StringLiteral') && first.node.value.startsWith('/');
}

/** The function that is written at `use`, if it is just one. */
const functionAt = (use: Path): FunctionPath | undefined =>
  (use.is('ArrayExpression') ? children(use) : [use]).flatMap(possibleFunctionsOf)[0];

/** The route that `use` adds. */
export function routeOf({ kind, path }: Use): Route | undefined {
  const call = kind === 'handed' ? callTaking(path) : undefined;
  return call && usually('routeMethod', calledName(call)) ? routeAt(path, functionAt(path)) : undefined;
}

/** One in the manner of Express: its server takes no answer from the result. */
export function expressRouteOf(use: Use): Route | undefined {
  const route = routeOf(use);
  return route?.routing === 'reply' ? undefined : route;
}

const firstRoute = (test: (route: Route) => boolean): ((node: FlowNode) => Route | undefined) =>
  firstUse(POSSIBLE, (use) => [expressRouteOf(use) ?? []].flat().find(test));

const [ignoringRoute, shownRoute] = [
  firstRoute(({ routing }) => routing === 'ignored'),
  firstRoute(({ isShown }) => isShown),
];

const firstUser = firstUse(POSSIBLE, (use) => use.kind !== 'dropped' && use);

/** A router of the project's own counts as Express does, if it can be seen to ignore the result. */
function isOwnRoute(fn: FunctionPath): boolean {
  const route = routeAt(fn, fn);
  return !!route?.isShown && route.routing === 'ignored' && !firstUser(resultNode(fn));
}

/** Whether `fn` may be a route whose server answers a throw with an error page, and does not see a rejection. */
export const mayBeIgnoredRoute = (fn: FunctionPath): boolean =>
  ignoringRoute(functionNode(fn)) !== undefined || isOwnRoute(fn);

export const isRoute = (fn: FunctionPath): boolean => shownRoute(functionNode(fn)) !== undefined || isOwnRoute(fn);

const firstCall = firstUse(SURE, (use) => use.kind === 'called' && use);

/** A route, or a function that takes `(req, res, next)` and that the project does not call in some way of its own. */
export const isMiddleware = perPath(
  (fn: FunctionPath): boolean =>
    isRoute(fn) || (hasRouteParameters(fn) && parametersOf(fn).length > 2 && !firstCall(functionNode(fn))),
);

/** Whether `value` is the request (0) or the response (1) of a route. */
function isRouteParameter(value: Path, position: 0 | 1): boolean {
  const parameter = parameterOf(bindingOf(value));
  if (!parameter || parameter.index !== nextIndexOf(parameter.fn) - 2 + position) return false;
  const mayServe = hasRouteParameters(parameter.fn) || librariesAround(value).some(({ routes }) => routes);
  return mayServe && isRoute(parameter.fn);
}

/** `res.status(400).json`, in a route. */
export const isReply = (callee: Path): boolean =>
  isMember(callee) && usually('reply', keyName(callee.node)) && isRouteParameter(rootOf(callee), 1);

/** `req.params` and the like, in a route. */
export const isRequestPart = (value: Path): boolean =>
  [value, ...(isMember(value) && usually('requestPart', keyName(value.node)) ? [value.get('object')] : [])].some(
    (part) => isRouteParameter(part, 0) || isRouteParameter(part, 1),
  );

/** `req.body.name` and the like, in a route. */
export const isRequestData = (value: Path): boolean =>
  spineOf(value).every((part) => !isCall(part)) &&
  spineOf(value).some(
    (part) => isMember(part) && usually('requestData', keyName(part.node)) && isRouteParameter(part.get('object'), 0),
  );

const firstHanding = firstUse(SURE, (use) => use.kind === 'handed' && use);

/** `(req, res) => …` that nothing in sight uses, in a project whose only server is Express. */
export function isStrayController(fn: FunctionPath): boolean {
  const servers = librariesAround(fn).filter(({ routes, signals }) => routes ?? signals);
  const isExpress = servers.length > 0 && servers.every(({ routes, modules }) => routes && modules.includes('express'));
  return (
    isExpress &&
    hasRouteParameters(fn) &&
    !hostOf(fn) &&
    !firstCall(functionNode(fn)) &&
    !firstHanding(functionNode(fn))
  );
}
