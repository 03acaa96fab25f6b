// The things that have a `then` and are no standard promise: look-alikes, the promises of libraries, and builders.
import { importedModules, programOf, resolved, usesGlobal } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { scopeOf } from '../../syntax/scopes.js';
import {
  annotationOf,
  argumentsOf,
  calledName,
  calleeOf,
  callOf,
  child,
  children,
  dottedName,
  isCall,
  isMember,
  keyName,
  memberOn,
  receiverOf,
  rootOf,
} from '../../syntax/shapes.js';
import { type Chain, headOf, isPromiseNative, linkMethod } from '../chains.js';
import { firstOf } from '../flow/graph.js';
import { parametersOf } from '../function-shapes.js';
import { isBuiltIn } from '../libraries/built-ins.js';
import { isLibraryMember, LIBRARIES, type Library, libraryCalled, libraryNamed } from '../libraries/known.js';
import { cautionsFor, mayMean } from '../names/cautions.js';
import { firstSource, librariesAround, type LibrarySource, partOfLibrary, sourcesBehind } from '../provenance.js';
import type { Finding } from '../reach.js';
import { typeKindOf } from '../types/questions.js';
import { ownDefinitions } from '../values/definitions.js';
import { externalNameOf, libraryAt } from '../values/externals.js';
import { functionOf, functionsOf, signaturesIn } from '../values/functions.js';
import { originsOf, ownersOf, specifierAt } from '../values/origins.js';
import { ancestryOf, isInstanceOwner } from '../values/owners.js';

const hasThenables = (kind: Library['thenables']): ((path: Path) => LibrarySource | undefined) =>
  partOfLibrary(({ thenables }) => thenables === kind);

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
  if (method && (isLibraryMember(method) || method === 'should'))
    return `a chain that goes on with .${method}, which library-to-native may replace`;
  const root =
    extraRoots.length > 0 ? firstOf(sourcesBehind(chain.head), (source) => listedRoot(source, extraRoots)) : undefined;
  const name = root ?? firstLookalike(chain.head)?.name;
  if (name) return `a chain on ${name}`;
  if (originsOf(chain.head).some(isOwnThenable)) return "a chain on a thenable of the project's own";
  if (
    originsOf(chain.head).every((origin) =>
      isBuiltIn('givesPromise', externalNameOf(child(headOf(origin), 'callee') ?? origin)),
    )
  )
    return undefined;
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

const listedRoot = (source: Path, roots: readonly string[]): string | undefined =>
  roots.find((root) =>
    [dottedName(source), dottedName(source)?.replace(/^this\./, ''), specifierAt(source)].includes(root),
  );

const firstLookalike = firstSource('code', (path): (Finding & { name: string }) | undefined => {
  const own = path.is('Identifier') ? path.node.name : isMember(path) ? keyName(path.node) : undefined;
  const isUntraced =
    own !== undefined && originsOf(path).every((origin) => origin.is('Identifier') || isMember(origin));
  // A script gets `$` as a parameter as often as it does as a global, and in a Vue component `$http` is usually axios.
  const isVue = (): boolean =>
    programOf(path).node.extra?.embedded === true || importedModules(programOf(path)).has('vue');
  const isNamed =
    (isUntraced && path.is('Identifier') && own !== 'z' && libraryCalled(own)?.thenables === 'lookalike') ||
    own === 'jQuery' ||
    own === 'Deferred' ||
    (own === 'promise' && dottedName(rootOf(path))?.startsWith('$')) ||
    (mayMean('angularService', own) && !isVue());
  const name = hasThenables('lookalike')(path)?.library.modules[0] ?? (isNamed ? own : undefined);
  return name === undefined ? undefined : { path, name };
});

/** An object that the project makes, and that extends no promise. When its `then` is called, and what that gives, are its own affair. */
function isOwnThenable(origin: Path): boolean {
  const owners = origin.is('NewExpression') || origin.is('ObjectExpression') ? ownersOf(origin) : [];
  return owners.some(
    (owner) =>
      owner &&
      ancestryOf(owner).bases.length === 0 &&
      (ownDefinitions(owner, 'then').length > 0 || (isInstanceOwner(owner) && ancestryOf(owner).hasComputedWrites)),
  );
}

/** There every service's promise is tied to the digest cycle, which `await` would leave. */
const isAngularJs = (path: Path): boolean =>
  usesGlobal(path, 'angular') ||
  librariesAround(path).includes(libraryNamed('angular') ?? { modules: [] }) ||
  cautionsFor('angularService').some(
    (name) => path.script.tree.offsetsOf(name).length > 0 && scopeOf(path).getBinding(name)?.kind === 'param',
  );

const firstLibraryPromise = firstSource('name', (path) => {
  // `this._Promise.all(…)` or `new options.Promise(…)`: the caller chooses the kind of promise.
  const isInjected =
    isMember(path) && mayMean('promiseField', keyName(path.node)) && externalNameOf(path) !== 'Promise';
  const isSubclass = path.key === 'superClass' && externalNameOf(path) === 'Promise';
  return hasThenables('own-promise')(path) ?? ((isInjected || isSubclass) && { path });
});

/** The code that shows that `promise` may be Bluebird's, Q's or another library's, or of a subclass. */
export function libraryOfPromise(promise: Path): Path | undefined {
  if (!isPromiseNative(promise)) return scopeOf(promise).getBinding('Promise')?.path ?? promise;
  return firstLibraryPromise(promise)?.path;
}

const runsBuilder = (source: Path): boolean =>
  isCall(source) &&
  (linkMethod(source.node) !== undefined || LIBRARIES.some(({ runsBy }) => runsBy?.has(calledName(source) ?? '')));

const firstBuilder = firstSource('code', hasThenables('builder'), runsBuilder);

/** A query or request that can be built on until its `then` is called. */
export const isBuilder = (value: Path): boolean => firstBuilder(value) !== undefined;

const isThenableType = (type: Path | undefined): boolean => {
  if (type?.is('TSUnionType')) return children(type).some(isThenableType);
  const name = type && child(type, 'typeName');
  return !!name && mayMean('thenableType', dottedName(child(name, 'right') ?? name));
};

/** React's `act(…)` */
export const isFalsePromise = (call: Path): boolean =>
  isCall(call) &&
  !!libraryAt(calleeOf(call))?.falsePromises?.has(externalNameOf(calleeOf(call))?.split('.').at(-1) ?? '');

const firstThenOnly = firstSource('code', (path) => {
  const types = isCall(path)
    ? [...functionsOf(calleeOf(path)), ...signaturesIn(programOf(path)).get(calledName(path) ?? '')].map(
        (one) => annotationOf(one, 'returnType') ?? annotationOf(one),
      )
    : [path.is('Identifier') ? annotationOf(path) : undefined];
  return (
    hasThenables('then-only')(path) ??
    ((types.some(isThenableType) || isOwnThenable(path) || isFalsePromise(path)) && { path })
  );
});

/** Whether `head` is known to have `then`, and perhaps no `catch`. */
export const isThenableOnly = (head: Path): boolean =>
  typeKindOf(head) === 'thenable' || firstThenOnly(head) !== undefined;

/** `Model.create(…)` and its kin, which run at once and give a real promise unless they get a callback. */
export function isBuilderRun(call: Path): boolean {
  const receiver =
    isCall(call) && runsBuilder(call) && argumentsOf(call).every((argument) => functionsOf(argument).length === 0)
      ? receiverOf(call)
      : undefined;
  return (
    !!receiver &&
    isCall(call) &&
    !!firstBuilder(receiver)?.library?.runsBy?.has(calledName(call) ?? '') &&
    !functionOf(calleeOf(call))
  );
}
