// Observers whose own input comes from out of sight. Whatever goes out of sight may come back at one of these.
import { perPath } from '../../syntax/memo.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { bindingOf } from '../../syntax/scopes.js';
import {
  argumentsOf,
  calledName,
  callOf,
  type CallPath,
  callTaking,
  dottedName,
  isCall,
  isComputedMember,
  isMember,
  keyName,
  memberOn,
  ownCode,
  receiverOf,
  searchNear,
  spineOf,
} from '../../syntax/shapes.js';
import { isHandlerUse, linkMethod, linkMethodNamed } from '../chains.js';
import { hostOf, isReturned } from '../control-flow.js';
import { isFromOutOfSight, passedFor, sureUsesOf } from '../flow/callers.js';
import { isExecutorUse } from '../flow/calls.js';
import { firstOf, SURE, valueNode } from '../flow/graph.js';
import { type Use } from '../flow/moves.js';
import { actsAs, COMMON_MEMBERS, isLibraryMember } from '../libraries/known.js';
import { placeOf } from '../project-context.js';
import { firstSource, librariesAround } from '../provenance.js';
import { nearest } from '../reach.js';
import { inGroup, membersIn, projectIndex } from '../values/by-name.js';
import { ANYONE, looseDefinitions } from '../values/definitions.js';
import { externalNameOf, isGlobalObject, isNodeFunction, libraryAt, moduleIn } from '../values/externals.js';
import { functionsOf, isByName, sameNameListsOf } from '../values/functions.js';
import { invokedBy, isNothing, lookUp, originsOf, sourcesOf } from '../values/origins.js';
import { firstTreatment, firstWaiter, marksLibrary } from './results.js';

/** Whether the call `origin` runs a function that may be one which went out of sight. */
function callsUnseen(origin: Path): boolean {
  if (!isCall(origin) || linkMethod(origin.node)) return false;
  const [callee, receiver] = [invokedBy(origin), receiverOf(origin)];
  // A library's link passes its own promise on.
  if (receiver && marksLibrary({ path: receiver, member: calledName(origin) })) return false;
  if (originsOf(callee).some(isFromOutOfSight)) return true;
  const isUnknown = (source: Path): boolean => !source.is('Function') && !isNothing(source);
  // A package's function may give back what a callback gave it. So may a method that the project defines under no such name.
  return originsOf(callee).some(
    (source) =>
      isUnknown(source) &&
      (isByName(source)
        ? sameNameListsOf(source).length === 0
        : source.is('Identifier')
          ? !!bindingOf(source) || isOwnGlobal(source)
          : isPackageFunction(source)),
  );
}

/** A parameter, or a part of one, that code out of sight may fill. `isBlind` says which such code gives nothing of the project's. */
function isGivenFromOutOfSight(origin: Path, isBlind = (_use: Path): boolean => false): boolean {
  const binding = bindingOf(origin.child('value') ?? origin);
  const fn = binding?.kind === 'param' ? binding.scope.path : undefined;
  const hidesArguments = ({ kind, path, member }: Use): boolean => {
    if (kind === 'called' && !isCall(path)) return !path.is('NewExpression');
    if (kind === 'called' && isCall(path))
      return (
        // The graph takes the arguments of `work(…)` out of sight, if `work` is a parameter.
        functionsOf(invokedBy(path)).length === 0 ||
        calledName(path) === 'apply' ||
        argumentsOf(path).some((given) => given.is('SpreadElement'))
      );
    if (member === 'bind') return (callOf(memberOn(path) ?? path)?.node.arguments.length ?? 0) > 1;
    return kind === 'handed' && !isExecutorUse(path) && !isBlind(path);
  };
  return !!fn && sureUsesOf(fn).some(hidesArguments);
}

/** A global that the project sets itself. */
const isOwnGlobal = (name: Path): boolean =>
  name.is('Identifier') &&
  !bindingOf(name) &&
  (name.script.tree.assigned.has(name.node.name) ||
    inGroup(looseDefinitions(name, name.node.name), ANYONE, name).some((definition) =>
      isGlobalObject(dottedName(definition.child('object') ?? definition)),
    ));

const firstStrayOrigin = nearest(
  (value: Path) => originsOf(value).flatMap((origin) => [origin, ...passedFor(origin)]),
  (path) => {
    const isGiven = isCall(path) && functionsOf(invokedBy(path)).length === 0 && isPackageFunction(invokedBy(path));
    const isUnseen =
      sourcesOf(path).includes(path) &&
      (isFromOutOfSight(path) ||
        isGivenFromOutOfSight(path) ||
        isOwnGlobal(path) ||
        isGiven ||
        path.is('AwaitExpression'));
    return isUnseen ? { path } : undefined;
  },
);

/** Whether `value` may be any function that has gone out of sight. */
export const isStrayFunction = (value: Path): boolean => firstStrayOrigin(value) !== undefined;

function isPackageFunction(source: Path): boolean {
  const name = externalNameOf(source);
  if (name?.split('.')[0] === 'Reflect') return true;
  return moduleIn(name) !== undefined && !isNodeFunction(name) && !libraryAt(source)?.thenables;
}

/** A library's own function makes a new promise, whatever it is given. */
const isMadeByLibrary = (source: Path): boolean =>
  isCall(source) && !linkMethod(source.node) && spineOf(source).some((part) => libraryAt(part)?.thenables);

/** The object that a method is called on is no source of its result, unless the method is a link. */
function isReceiver(path: Path): boolean {
  const name = path.key === 'object' && callOf(path.parentPath ?? path) ? (keyName(path.parent) ?? '') : undefined;
  return name !== undefined && !isLibraryMember(name) && !linkMethodNamed(name);
}

const isUndefinedField = (path: Path): boolean =>
  isMember(path) && !callOf(path) && lookUp(path).definitions.length === 0 && sameNameListsOf(path).length === 0;

const firstUnseenSource = firstSource(
  'name',
  (path) =>
    !isMadeByLibrary(path) &&
    sourcesOf(path).includes(path) &&
    // A link gives its handler no promise.
    (callsUnseen(path) ||
      isGivenFromOutOfSight(path, isHandlerUse) ||
      (isComputedMember(path) && isFromOutOfSight(path))) && {
      path,
    },
  (path) => isMadeByLibrary(path) || isUndefinedField(path) || isReceiver(path),
);

/** The uses of a member that `shows` to be a library's, on a promise from out of sight, in a project that uses that library. */
function straysWhere(shows: (call: CallPath, object: Path, member: string) => boolean): (program: Path) => Path[] {
  const straysNamed = projectIndex('reads', (program, name) =>
    membersIn(program)
      .get(name)
      .flatMap((member) => {
        const [call, object] = [callOf(member), member.get('object')];
        return call && shows(call, object, name) && firstUnseenSource(object) ? [[ANYONE, member] as const] : [];
      }),
  );
  return perPath((program: Path): Path[] =>
    [...new Set(librariesAround(program).flatMap(({ members = [] }) => [...members]))].flatMap((name) =>
      inGroup(straysNamed(program, name), ANYONE, program),
    ),
  );
}

/** With nothing known of the object, `entry.get(…).then(…)` is far more often no promise's method, so it is not among these. */
export const strayMemberUses = straysWhere(
  (_, path, member) =>
    marksLibrary({ path, member }) &&
    (isCall(path) || !COMMON_MEMBERS.has(member) || member === 'cancel' || member === 'abort'),
);

/** Unlike `firstWaiter`, this leaves out `Promise.all(value)`, which takes an array. */
const firstDirectWaiter = firstTreatment(
  SURE,
  ({ kind, path }) => kind === 'chained' || t.isAwaitExpression(path.parent),
);

/** `list.map(item => value)` */
function mappingTo(value: Path): Path | undefined {
  const host = isReturned(value) ? hostOf(value) : undefined;
  const call = host && callTaking(host);
  return call && calledName(call) === 'map' ? call : undefined;
}

const isKey = ({ node }: Path): boolean =>
  t.isNumericLiteral(node) || (t.isStringLiteral(node) && t.isValidIdentifier(node.value, false));

/** `job.map(fn)` or `job.get('id')` on a parameter or a call's result. Other objects have these too, but here the result is waited for. */
export const doubtfulMemberUses = straysWhere((call, object, member) => {
  if (!isCall(object) && bindingOf(object)?.kind !== 'param') return false;
  const [[key], mapping] = [argumentsOf(call), mappingTo(call)];
  if (!actsAs('iterate', member) && !(actsAs('pick', member) && key && isKey(key))) return false;
  return !!(mapping || actsAs('pick', member) ? firstWaiter : firstDirectWaiter)(valueNode(mapping ?? call));
});

/** For messages: the promise of a stray, where the one in question goes out of sight at `escape`. */
export const untracedPromise = (escape: Path): string =>
  `a promise of unknown origin. It may be this one, which cannot be followed beyond ${placeOf(escape)}`;

const compilersNamed = projectIndex('any', (program, name) =>
  searchNear(program, name, ({ node }) => t.isCallExpression(node) || t.isNewExpression(node))
    .filter((call) => {
      const [callee, code] = [call.child('callee'), call.list('arguments').at(-1)];
      // Bare words, as in `Function('return this')`, can neither read a member nor call anything.
      const isHarmless = !code || (code.is('StringLiteral') && /^[\w\s;]*$/.test(code.node.value));
      return !!callee && dottedName(callee) === name && !bindingOf(callee) && !isHarmless;
    })
    .map((call) => [ANYONE, call] as const),
);

/** A call that runs code from a string. That code may use any method of a promise that has gone out of sight. */
export const strayCode = perPath((program: Path): Path | undefined =>
  firstOf(['Function', 'eval'], (name) => inGroup(compilersNamed(program, name), ANYONE, program)[0]),
);

const strayTries = projectIndex('any', (program) =>
  searchNear(program, 'try', ({ node }) => t.isTryStatement(node) && node.handler != null)
    .flatMap((statement) => ownCode(statement.get('block'), t.isCallExpression))
    .filter((call) => isCall(call) && !t.isAwaitExpression(call.parent) && isStrayFunction(invokedBy(call)))
    .map((call) => [ANYONE, call] as const),
);

/** A `try` around a call that is not awaited, of a function from out of sight. */
export const strayCatcher = perPath(
  (program: Path): Path | undefined => inGroup(strayTries(program, 'try'), ANYONE, program)[0],
);
