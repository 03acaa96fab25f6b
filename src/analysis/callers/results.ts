// What the callers of a function do with its result.
import { bindingOf } from '../../syntax/bindings.js';
import { perPath } from '../../syntax/memo.js';
import * as t from '../../syntax/nodes.js';
import {
  calledName,
  calleeName,
  calleeOf,
  callOf,
  callTaking,
  children,
  isCall,
  isNullish,
  memberOn,
  propertyName,
  type CallPath,
  type FunctionPath,
  type Path,
} from '../../syntax/shapes.js';
import { hostOf, isDiscarded, isReturned, resultsOf } from '../flow.js';
import { functionName, parameterOf } from '../function-shapes.js';
import { COMMON_METHODS, LIBRARY_METHODS, PREDICATE_METHODS, UNREAD_METHODS } from '../libraries/tables.js';
import { matchChain } from '../values/chains.js';
import { likelyFunctionOf, namesakesOf } from '../values/functions.js';
import { flowOfCalls, flowOfPromise, flowOfResult, nearFlowOfResult } from './flows.js';
import { isExecutor, isHandlerUse, isMountUse, isTestUse, isUnreadUse } from './roles.js';
import { isRouteUse } from './routes.js';
import { isTested, type Use } from './use.js';
import { everyUse } from './uses.js';

export interface Treatment {
  /**
   * - `awaited`: a value and a promise of it are the same there.
   * - `chained`: `then`, `catch` or `finally` is called on it.
   * - `tested`: its truth, type or text is looked at.
   * - `compared`: its identity is.
   * - `probed`: the `member` of it is used, which a native promise lacks.
   */
  readonly kind: 'dropped' | 'awaited' | 'chained' | 'tested' | 'compared' | 'probed' | 'unknown';
  readonly member?: string;
  readonly use: Use;
}

const treatmentsIn = (flow: readonly Use[]): readonly Treatment[] =>
  flow
    .filter(({ kind }) => kind !== 'relay')
    .map((use) => {
      const { kind, member }: Omit<Treatment, 'use'> =
        use.kind === 'value' ? treatmentAt(use) : { kind: use.kind === 'result' ? treatmentBy(use.path) : 'unknown' };
      return { kind: use.relay && isVague(kind, use) ? treatmentBy(use.relay) : kind, member, use };
    });

/** Where the way through a component or helper is unclear, what the function was first given as decides. */
const isVague = (kind: Treatment['kind'], use: Use): boolean =>
  kind === 'unknown' ? use.kind !== 'value' : kind === 'tested' && use.doubts > 0 && isUnreadUse(use.relay ?? use.path);

export const treatmentsOf = perPath((fn: FunctionPath) => treatmentsIn(flowOfResult(fn)));
const nearTreatmentsOf = perPath((fn: FunctionPath) => treatmentsIn(nearFlowOfResult(fn)));

/** For a function that is handed to code out of sight. */
const treatmentBy = perPath((use: Path): Treatment['kind'] => {
  if (isHandlerUse(use) || isTestUse(use)) return 'awaited';
  const taker = use.key === 0 ? callTaking(use) : undefined;
  if (taker && PREDICATE_METHODS.has(calledName(taker) ?? '')) return 'tested';
  const fn = likelyFunctionOf(use);
  return isUnreadUse(use) || (fn && (isRouteUse(use, fn) || (isMountUse(use) && resultsOf(fn).length === 0)))
    ? 'dropped'
    : 'unknown';
});

function treatmentAt({ path, isHeld }: Use): Omit<Treatment, 'use'> {
  const { parent } = path;
  if (isDiscarded(path) || t.isUnaryExpression(parent, { operator: 'void' })) return { kind: 'dropped' };
  const taker = callTaking(path);
  const isAdopted =
    taker && (/^Promise\.(all|allSettled|any|race|resolve)$/.test(calleeName(taker)) || isResolveCall(taker));
  if (isAdopted) return { kind: 'awaited' };
  if (isHeld) {
    // No list or map has these methods, so this is one of its items.
    const method = propertyName(memberOn(path)?.node ?? path.node) ?? '';
    return isLibraryOnly(method) || /^(timeout|delay|done)$/.test(method)
      ? { kind: 'probed', member: method }
      : { kind: 'unknown' };
  }
  if (t.isAwaitExpression(parent) || (isReturned(path) && hostOf(path)?.node.async)) return { kind: 'awaited' };
  if (isTested(path) || t.isTemplateLiteral(parent)) return { kind: 'tested' };
  if (t.isBinaryExpression(parent)) {
    const isIdentity =
      /^[!=]=/.test(parent.operator) &&
      !children(path.parentPath ?? path).some((side) => isNullish(side) || t.isLiteral(side.node));
    return { kind: isIdentity ? 'compared' : 'tested' };
  }
  const member = memberOn(path);
  const name = member && propertyName(member.node);
  // Chai puts `should` on every object.
  if (!member || name === undefined || name === 'should' || name in Object.prototype) return { kind: 'unknown' };
  if (!['then', 'catch', 'finally'].includes(name)) return { kind: 'probed', member: name };
  const link = callOf(member);
  if (!link || t.isOptionalMemberExpression(member.node, { optional: true })) return { kind: 'tested' };
  return name === 'catch' && link.node.arguments.length > 1
    ? { kind: 'probed', member: 'catch(filter, …)' }
    : { kind: 'chained' };
}

function isResolveCall(call: CallPath): boolean {
  const parameter = parameterOf(bindingOf(calleeOf(call)));
  return parameter?.index === 0 && isExecutor(parameter.fn);
}

/** Whether all the callers of `fn` are known, and do one of `kinds` with the very value that it returns. */
export function isAlwaysTreated(fn: FunctionPath, ...kinds: Treatment['kind'][]): boolean {
  const own = (treatments: readonly Treatment[]): Treatment[] => treatments.filter(({ use }) => !use.isDerived);
  const fits = ({ kind }: Treatment): boolean => kinds.includes(kind);
  // The nearest callers often settle it.
  if (own(nearTreatmentsOf(fn)).some((treatment) => treatment.use.kind === 'value' && !fits(treatment))) return false;
  return own(treatmentsOf(fn)).length > 0 && own(treatmentsOf(fn)).every(fits);
}

/** A place that certainly does one of `kinds` with the very value that `fn` returns. */
export const sureTreatment = (fn: FunctionPath, ...kinds: Treatment['kind'][]): Treatment | undefined =>
  treatmentsOf(fn).find(({ kind, use }) => kinds.includes(kind) && use.doubts === 0 && !use.isDerived);

/** A use of a member that a native promise lacks. Going by a method's name, only a member that marks a library's promise counts.
 * Unless such a use `isLikely`, only the nearest callers are looked at. */
export const probeOf = (fn: FunctionPath, isLikely: boolean): Treatment | undefined =>
  (isLikely ? treatmentsOf : nearTreatmentsOf)(fn).find(isProbe);

/** A caller of `fn` itself that certainly waits for its result. */
export const waiterOf = (fn: FunctionPath): Path | undefined =>
  nearTreatmentsOf(fn).find(({ kind, use }) => (kind === 'awaited' || kind === 'chained') && use.doubts === 0)?.use
    .path;

/** Like `probeOf`, for the value of an expression. */
export const probeOfValue = (promise: Path): Treatment | undefined =>
  treatmentsIn(flowOfPromise(promise)).find(isProbe);

export const treatmentsOfValue = (promise: Path): readonly Treatment[] => treatmentsIn(flowOfPromise(promise));

/** For an expression that gives a function: what is done with the results of that. */
export const treatmentsOfCalls = (made: Path): readonly Treatment[] => treatmentsIn(flowOfCalls(made));

/** A member that other objects have too marks a library's promise if the chain goes on after it, as in `.bind(this).then(…)`. */
export function isProbe({ member, use }: Treatment): boolean {
  if (member === undefined) return false;
  if (use.doubts === 0 || isLibraryOnly(member)) return true;
  const link = /^(bind|map|filter|reduce|each|return|throw)$/.test(member)
    ? callOf(memberOn(use.path) ?? use.path)
    : undefined;
  const next = link && memberOn(link) && propertyName(link.parent);
  return next !== undefined && (/^(then|catch|finally)$/.test(next) || isLibraryOnly(next));
}

const isLibraryOnly = (member: string): boolean => isLibraryMember(member) && !COMMON_METHODS.has(member);

export const isLibraryMember = (member: string): boolean => LIBRARY_METHODS.has(member) || member.startsWith('catch(');

export const isResultUnused = (fn: FunctionPath): boolean =>
  UNREAD_METHODS.has(functionName(fn) ?? '') || isAlwaysTreated(fn, 'dropped');

/** Whether `fn` only ever goes to callers that never look at its result, routes aside. */
export const isUnreadCallback = (fn: FunctionPath): boolean =>
  UNREAD_METHODS.has(functionName(fn) ?? '') || everyUse(fn, isUnreadUse, isDiscarded);

/** Whether no caller of `fn` does anything between the call and the wait, so that none can tell how much of it runs at once. */
export function isAwaitedAtOnce(fn: FunctionPath | undefined): boolean {
  const isLast = ({ kind, path }: Use): boolean => {
    const statement = path.getStatementParent();
    return (
      kind === 'result' ||
      (!!statement &&
        t.isProgram(statement.parent) &&
        statement.getAllNextSiblings().every(({ node }) => t.isFunctionDeclaration(node)))
    );
  };
  const treatments = fn ? treatmentsOf(fn).filter(({ use }) => !use.isDerived) : [];
  return (
    treatments.length > 0 &&
    treatments.every(
      ({ kind, use }) =>
        (kind === 'awaited' &&
          !callTaking(use.path)
            ?.list('arguments')
            .some((other) => other.is('ArrayExpression'))) ||
        (kind !== 'unknown' && isLast(use)),
    )
  );
}

/** A call that was found by a name which many methods share is likely of another. */
export function isTelling({ path, doubts }: Use): boolean {
  const head = matchChain(path)?.head ?? path;
  return doubts === 0 || !isCall(head) || namesakesOf(calleeOf(head)).length <= 2;
}
