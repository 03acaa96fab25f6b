// The handlers of HTTP routes, and what their server does with a promise that they return.
import { bindingOf } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import {
  argumentsOf,
  calledName,
  calleeOf,
  callOf,
  callTaking,
  dottedName,
  keyName,
  receiverOf,
  rootOf,
  type CallPath,
  type FunctionPath,
  type Path,
} from '../../syntax/shapes.js';
import { isDiscarded } from '../flow.js';
import { parameterNames, parameterOf, usesArguments } from '../function-shapes.js';
import type { Library } from '../libraries/known.js';
import { RESPONSE_METHODS, ROUTE_METHODS } from '../libraries/tables.js';
import { surroundingsOf } from '../surroundings.js';
import { likelyFunctionOf } from '../values/functions.js';
import { dependenciesAt, librariesBehind } from '../values/origins.js';
import { isAtLeast } from '../versions.js';
import { flowOfFunction } from './flows.js';
import { everyUse, likelyUsesOf } from './uses.js';

export type Routing = NonNullable<Library['routes']>;

/** Express's `(req, res, next)` or `(error, req, res, next)`, perhaps without the last. */
function hasRouteParameters(fn: FunctionPath): boolean {
  const names = parameterNames(fn).map((name) => name.replace(/^_/, ''));
  const [request = '?', response, next = 'next'] = names.length === 4 ? names.slice(1) : names;
  return (
    /^(req|request|)$/.test(request) &&
    (/^(res|resp|response)$/.test(response ?? '') || (response === '' && names.length > 2)) &&
    next === 'next'
  );
}

/** For `app.get('/', use)`, where `use` is the function `fn`. With no library in sight, the server is taken for Express 4. */
export function routingAt(use: Path, fn: FunctionPath): Routing | undefined {
  const call = callTaking(t.isArrayExpression(use.parent) && use.parentPath ? use.parentPath : use);
  if (!call || !receiverOf(call) || !ROUTE_METHODS.has(calledName(call) ?? '') || !hasRouteParameters(fn))
    return undefined;
  const libraries = librariesBehind(calleeOf(call), ({ routes }) => routes);
  if (libraries.some(({ routes }) => routes === 'reply')) return 'reply';
  const forwards = ({ routes, forwardsFrom, modules: [name = ''] }: Library): boolean =>
    routes === 'forwarded' ||
    (forwardsFrom !== undefined && isAtLeast(surroundingsOf(use).versionOf(name), `${forwardsFrom}`));
  // A package that patches Express works wherever it is loaded.
  const patches = dependenciesAt(use).filter(({ patchesRoutes }) => patchesRoutes);
  return [...libraries, ...patches].some(forwards) ? 'forwarded' : 'ignored';
}

/** Whether `use` gives `fn` to a server in the manner of Express, which takes no answer from its result. */
export const isRouteUse = (use: Path, fn: FunctionPath): boolean => (routingAt(use, fn) ?? 'reply') !== 'reply';

/** A router of the project's own is like Express only if it passes a `next` that takes an error, and drops the result. */
function callsAsExpress(call: CallPath): boolean {
  const [, , next] = argumentsOf(call);
  const own = next && likelyFunctionOf(next);
  const takesError = !own || own.node.params.length > 0 || usesArguments(own);
  return isDiscarded(call) && (next ? takesError : argumentsOf(call).some(({ node }) => t.isSpreadElement(node)));
}

/** How the servers in the manner of Express that get `fn` treat it. `ignored` wins, since it needs the most care. */
export function routingOf(fn: FunctionPath): Routing | undefined {
  if (!hasRouteParameters(fn)) return undefined;
  const routings = likelyUsesOf(fn).map((use) => routingAt(use, fn));
  const isContradicted = flowOfFunction(fn).some(({ kind, path, relay, doubts }) => {
    const call = kind === 'value' && relay && doubts === 0 ? callOf(path) : undefined;
    return call !== undefined && !callsAsExpress(call);
  });
  return isContradicted ? undefined : (['ignored', 'forwarded'] as const).find((routing) => routings.includes(routing));
}

export const isRoute = (fn: FunctionPath): boolean => routingOf(fn) !== undefined;

export const isOnlyRoute = (fn: FunctionPath): boolean =>
  isRoute(fn) && everyUse(fn, (use) => isRouteUse(use, fn), callsAsExpress);

/** A route, or a function that takes `(req, res, next)` and that the project does not call in some way of its own. */
export const isMiddleware = (fn: FunctionPath): boolean =>
  isRoute(fn) ||
  (/(^|,)_?req\w*,res\w*,next$/.test(parameterNames(fn).join()) &&
    !flowOfFunction(fn).some(({ kind, path, relay }) => kind === 'value' && relay && callOf(path)));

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
