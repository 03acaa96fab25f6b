// What the users of a promise do with it. Each question gives the nearest user that would notice a change, or none at all.
import { recursivePerPath } from '../../syntax/memo.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import {
  calledName,
  calleeOf,
  callOf,
  callTaking,
  dottedName,
  type FunctionPath,
  isCall,
  isNullish,
  memberOn,
  propertyName,
  receiverOf,
  search,
} from '../../syntax/shapes.js';
import { isHandlerUse, linkMethodNamed, matchChain } from '../chains.js';
import { hostOf, isTail, resultsOf } from '../control-flow.js';
import { throughOwner } from '../flow/callers.js';
import { allUses, firstUse, FlowNode, ONWARD, POSSIBLE, resultNode, SURE, SURE_ONWARD } from '../flow/graph.js';
import type { Basis, Use } from '../flow/moves.js';
import { functionName } from '../function-shapes.js';
import { isBuiltIn } from '../libraries/built-ins.js';
import { actsAs, COMMON_MEMBERS, isLibraryMember } from '../libraries/known.js';
import { usually } from '../names/usual.js';
import { isKnownCallback, isPredicateUse, isTestUse, isUnreadUse, nameCalledWith } from '../roles/callbacks.js';
import { expressRouteOf } from '../roles/routes.js';
import { externalNameOf } from '../values/externals.js';
import { functionsOf } from '../values/functions.js';

export interface Treatment {
  /**
   * As for a use. `unseen` is for code out of sight that has the value, and `published` for code outside the project.
   * Only from `unseen` can the value come back.
   */
  readonly kind: 'dropped' | 'awaited' | 'chained' | 'tested' | 'compared' | 'member' | 'unseen' | 'published';
  readonly path: Path;
  readonly member?: string;
  /** `path` hands over the function that gives the value, and is not the value itself. */
  readonly isCallback?: boolean;
}

/** Nothing if the use makes no difference to the value. */
export function treatmentOf(original: Use): Treatment | undefined {
  const use = throughOwner(original);
  if (!use || (use.wrappers !== '' && (use.kind === 'changed' || use.kind === 'dropped'))) return undefined;
  const { kind, path, wrappers, member } = use;
  if (kind === 'handed' && use === original && (wrappers === 'F' || (wrappers === 'FL' && expressRouteOf(use))))
    return { kind: treatmentBy(use), path, isCallback: true };
  if (kind === 'member' && member !== undefined && member in Object.prototype) return { kind: 'tested', path };
  return {
    kind:
      kind === 'handed' || kind === 'lost' || kind === 'held'
        ? 'unseen'
        : kind === 'called' || kind === 'changed'
          ? 'tested'
          : kind,
    path,
    member,
  };
}

function treatmentBy(use: Use): Treatment['kind'] {
  const { path } = use;
  if (isHandlerUse(path) || isTestUse(path)) return 'awaited';
  if (isPredicateUse(path)) return 'tested';
  const isMount = nameCalledWith(path) === 'onMount' && functionsOf(path).every((fn) => resultsOf(fn).length === 0);
  return isUnreadUse(path) || isMount || expressRouteOf(use)?.isShown ? 'dropped' : 'unseen';
}

export type Question = (value: FlowNode) => Treatment | undefined;

export const firstTreatment = (bases: readonly Basis[], test: (treatment: Treatment) => unknown): Question =>
  firstUse(bases, (use) => {
    // Where an object goes is a search of its own, which only a question about code out of sight needs.
    const isIdle = use.kind === 'held' && !test({ ...use, kind: 'unseen' }) && !test({ ...use, kind: 'published' });
    const treatment = isIdle ? undefined : treatmentOf(use);
    return treatment && test(treatment) ? treatment : undefined;
  });

/** A prop is judged by its name, unless its component can be seen to do otherwise. */
function firstOtherThan(...kinds: Treatment['kind'][]): Question {
  const anyOther = firstTreatment(['code', 'name'], ({ kind }) => !kinds.includes(kind));
  const seenOther = firstTreatment(['code', 'prop'], ({ kind }) => ![...kinds, 'unseen', 'published'].includes(kind));
  return (value) => anyOther(value) ?? seenOther(value);
}

const firstSure = (...kinds: Treatment['kind'][]): Question => firstTreatment(SURE, ({ kind }) => kinds.includes(kind));

// No answer to one of these shows that all users are known, and that none can tell.

export const firstNotDropping = firstOtherThan('dropped');
/** One to whom a value and a promise of it may not be the same. */
export const firstNotAdopting = firstOtherThan('dropped', 'awaited', 'chained');
export const firstNotWaiting = firstOtherThan('awaited', 'chained');

// An answer to one of these is an observer.

export const firstReader = firstSure('tested', 'compared', 'member');
export const firstComparer = firstTreatment(POSSIBLE, ({ kind }) => kind === 'compared');
export const firstClassTest = firstTreatment(
  SURE_ONWARD,
  ({ kind, path }) => kind === 'tested' && t.isBinaryExpression(path.parent, { operator: 'instanceof' }),
);
export const firstWaiter = firstSure('awaited', 'chained');

const firstSureMember = firstTreatment(SURE_ONWARD, ({ kind }) => kind === 'member');
export const firstLibraryMember = firstTreatment(ONWARD, marksLibrary);
const firstCancellation = firstTreatment([...SURE_ONWARD, 'adoption'], ({ member }) => member === 'cancel');

/** A use of a member that a native promise lacks. By way of a method's name, only a member that marks a library's promise counts. */
export const firstMemberUse = (value: FlowNode, mayBeLibrarys: boolean): Treatment | undefined =>
  firstSureMember(value) ?? (mayBeLibrarys ? (firstLibraryMember(value) ?? firstCancellation(value)) : undefined);

/** A member that other objects have too marks a library's promise only within a chain, as in `.bind(this).then(…)`. */
export function marksLibrary({ path, member }: Pick<Treatment, 'path' | 'member'>): boolean {
  if (member === undefined || !isLibraryMember(member)) return false;
  const link = callOf(memberOn(path) ?? path);
  const next = link && memberOn(link) && propertyName(link.parent);
  return (
    !COMMON_MEMBERS.has(member) ||
    ['cancel', 'abort'].includes(member) ||
    !!matchChain(path) ||
    linkMethodNamed(next) !== undefined
  );
}

export const firstEscape = firstTreatment(ONWARD, ({ kind }) => kind === 'unseen');

/** Whether `path` is a chain whose last `then` has a rejection handler after it, or one beside a handler that cannot fail. */
export function endsHandled(path: Path): boolean {
  const isLibraryCatch = isCall(path) && !!receiverOf(path) && actsAs('catch', calledName(path)) && !matchChain(path);
  if (isLibraryCatch && functionsOf(calleeOf(path)).length === 0) return true;
  const last = matchChain(path)?.links.findLast(({ method }) => method !== 'finally');
  const [onValue, onError] = last?.handlers ?? [];
  const isQuiet = (callee: Path): boolean =>
    isKnownCallback(callee) ||
    isBuiltIn('neverThrows', externalNameOf(callee)) ||
    usually('noop', dottedName(callee)?.split('.').at(-1));
  const isHarmless = (handler: Path): boolean =>
    handler.is('Function')
      ? search(handler, ({ node }) => t.isThrowStatement(node) || t.isCallExpression(node)).every(
          (step) => isCall(step) && isQuiet(calleeOf(step)),
        )
      : isNullish(handler) || isQuiet(handler);
  return last?.method === 'catch' || (!!onValue && !!onError && isHarmless(onValue));
}

/** A place that the code shows to leave the promise running with no handler. One that only a name leads to is `firstNotStandard`. */
export const firstDropper = firstTreatment(
  SURE_ONWARD,
  ({ kind, path, isCallback }) => kind === 'dropped' && !isCallback && !endsHandled(path),
);

/** A user that may need more than a standard promise has, or may lose a rejection. */
export const firstNotStandard = firstTreatment(
  ONWARD,
  ({ kind, path }) => kind !== 'awaited' && kind !== 'chained' && !(kind === 'dropped' && endsHandled(path)),
);

export const isResultUnused = (fn: FunctionPath): boolean =>
  usually('lifecycle', functionName(fn)) || !firstNotDropping(resultNode(fn));

/** Also where an async function only returns it, to callers that ignore that. */
export const isResultIdle = recursivePerPath(
  () => false,
  (fn: FunctionPath): boolean => {
    const isPassedUp = ({ kind, path, isCallback }: Treatment): boolean => {
      const host = kind === 'awaited' && !isCallback && isTail(path) ? hostOf(path) : undefined;
      return !!host && isResultIdle(host);
    };
    if (isResultUnused(fn) || firstUnexpected(resultNode(fn))) return isResultUnused(fn);
    return allUses(resultNode(fn), POSSIBLE)
      .flatMap((use) => treatmentOf(use) ?? [])
      .every((treatment) => treatment.kind === 'dropped' || isPassedUp(treatment));
  },
);

const firstUnexpected = firstOtherThan('dropped', 'awaited');

const firstNotUnread = firstTreatment(
  POSSIBLE,
  ({ kind, path, isCallback }) => kind !== 'dropped' || (isCallback && !isUnreadUse(path)),
);
export const firstCallbackUse = firstTreatment(POSSIBLE, ({ isCallback }) => isCallback);

/** Whether `fn` is a callback that only goes to callers that never look at its result, routes aside. */
export const isUnreadCallback = (fn: FunctionPath): boolean =>
  usually('lifecycle', functionName(fn)) || (!firstNotUnread(resultNode(fn)) && !!firstCallbackUse(resultNode(fn)));

const isLastOfProgram = (path: Path): boolean => {
  const statement = path.getStatementParent();
  return (
    !!statement &&
    t.isProgram(statement.parent) &&
    statement.getAllNextSiblings().every(({ node }) => t.isFunctionDeclaration(node))
  );
};

const firstNotAtOnce = firstTreatment(POSSIBLE, ({ kind, path, isCallback }) =>
  kind === 'unseen' || kind === 'published'
    ? true
    : !(isCallback || isLastOfProgram(path) || (kind === 'awaited' && !callTaking(path) && !path.is('Identifier'))),
);

/** Whether no caller of `fn` does anything between the call and the wait, so that none can tell how much of it runs at once. */
export const isAwaitedAtOnce = (fn: FunctionPath | undefined): boolean => !!fn && !firstNotAtOnce(resultNode(fn));
