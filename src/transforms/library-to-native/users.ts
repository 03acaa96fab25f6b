// A promise stays the library's while any user of it needs that.
import { isHandlerUse, matchChain } from '../../analysis/chains.js';
import { argumentAt } from '../../analysis/flow/callers.js';
import { allUses, firstOf, FlowNode, ONWARD, SURE, SURE_ONWARD, valueNode } from '../../analysis/flow/graph.js';
import type { Basis } from '../../analysis/flow/moves.js';
import { parametersOf } from '../../analysis/function-shapes.js';
import { isPlain } from '../../analysis/kinds/plain.js';
import { COMMON_MEMBERS } from '../../analysis/libraries/known.js';
import { firstIdler } from '../../analysis/observers/late-handlers.js';
import {
  endsHandled,
  firstEscape,
  firstLibraryMember,
  firstTreatment,
  marksLibrary,
  type Treatment,
  treatmentOf,
} from '../../analysis/observers/results.js';
import { doubtfulMemberUses, strayCode, strayMemberUses, untracedPromise } from '../../analysis/observers/strays.js';
import { placeOf, projectContextOf } from '../../analysis/project-context.js';
import { closure } from '../../analysis/reach.js';
import { functionOf, functionsOf } from '../../analysis/values/functions.js';
import { nameReadBy } from '../../analysis/values/origins.js';
import { stop } from '../../engine/skip.js';
import { programOf } from '../../syntax/bindings.js';
import { bindingOf } from '../../syntax/scopes.js';
import {
  argumentsOf,
  calledName,
  calleeOf,
  callOf,
  type CallPath,
  isCall,
  memberOn,
  type Path,
} from '../../syntax/shapes.js';
import { adoptedBy, isInCallbackTest } from './endings.js';
import { tableOfLink } from './recognition.js';
import type { Call } from './site.js';

/** Checks that no user of the library's `promise`, which flows on from `start`, would miss it. Users in other files are relied on to be converted in the same run. */
export function checkUsers(promise: Path, start: FlowNode, site: Pick<Call, 'rewrite' | 'context'>): void {
  const cannotReject =
    isCall(promise) &&
    ['resolve', 'delay', 'Q', 'when'].includes(calledName(promise) ?? '') &&
    argumentsOf(promise).every(isPlain);
  // A link that is relied on gives a standard promise in turn. The graph cannot know that a `.get` or a `.map` is a link.
  closure(start, (node) =>
    linksReliedOn(promise, node, cannotReject && node === start, site)
      .filter((link) => COMMON_MEMBERS.has(calledName(link) ?? ''))
      .map((link) => valueNode(link)),
  );
}

/** Gives up for a user from `start` on that would miss the library's `promise`. Gives the links among them that must be converted too. */
function linksReliedOn(
  promise: Path,
  start: FlowNode,
  cannotReject: boolean,
  { rewrite, context }: Pick<Call, 'rewrite' | 'context'>,
): CallPath[] {
  const links: CallPath[] = [];
  const treatmentsAlong = (bases: readonly Basis[]): Treatment[] =>
    allUses(start, bases).flatMap((use) => treatmentOf(use) ?? []);
  const sure = treatmentsAlong(SURE_ONWARD);
  const chains = (): FlowNode[] =>
    [...closure(start, (node) => node.next(SURE))].flatMap((node) => node.next(['link']));
  const idler = firstOf(cannotReject ? chains() : [start], firstIdler);
  if (idler)
    stop(
      'library-promise',
      idler.path,
      'stores this promise with no handler. If a standard promise rejected meanwhile, Node would exit',
    );
  const watcher = firstProgressWatcher(start);
  if (watcher) stop('library-promise', watcher.path, 'passes a third handler to .then, for progress');
  const relyOn = (user: Path, name: string, way: string): void => {
    const link = convertibleLinkOn(user);
    if (!link || user.script === promise.script || context.settings.isAlone)
      stop('library-promise', user, `uses .${name} on ${way}`);
    rewrite.reliesOn(link);
    links.push(link);
  };
  const relyOnAll = (users: readonly Treatment[]): void => {
    for (const { path, member } of users) if (member !== undefined) relyOn(path, member, 'this promise');
  };
  relyOnAll([...sure, firstLibraryMember(start) ?? [], firstStuckUser(start) ?? []].flat());
  const escape = firstEscape(start);
  for (const stray of escape ? strayMemberUses(programOf(promise)) : [])
    relyOn(stray.get('object'), nameReadBy(stray) ?? '', untracedPromise(escape?.path ?? promise));
  const loser = (cannotReject ? firstDroppedChain : firstDrop)(start);
  if (loser)
    stop(
      'library-promise',
      loser.path,
      'drops this promise with no catch at its end. If a standard promise rejected there, Node would exit',
    );
  // Listing all users is the one search whose answer cannot be shared, so it comes last.
  if (firstLibraryMember(start)) relyOnAll(treatmentsAlong(ONWARD).filter(marksLibrary));
  const code = escape && strayCode(programOf(promise));
  const doubt = escape && doubtfulMemberUses(programOf(promise))[0];
  if (doubt)
    rewrite.risk(
      'library-promise',
      `${placeOf(doubt)} may use .${nameReadBy(doubt)} on ${untracedPromise(escape.path)}`,
    );
  else if (code) rewrite.risk('library-promise', `code from a string, at ${placeOf(code)}, may get this promise`);
  else if (projectContextOf(promise).isOpen && firstOutsider(start))
    rewrite.risk('library-promise', 'callers out of sight would get a native promise');
  return links;
}

/** The call of a library's method on `user`, if that has a standard form. */
function convertibleLinkOn(user: Path): CallPath | undefined {
  const link = callOf(memberOn(user) ?? user);
  const table = link && tableOfLink(link);
  const isLeft = !!link && calledName(link) === 'done' && isInCallbackTest(link);
  return table &&
    !isLeft &&
    [table.links, table.endings].some((entries) => Object.hasOwn(entries, calledName(link) ?? ''))
    ? link
    : undefined;
}

/** Other objects have a `.map` or a `.keys` too, but any method that this promise may reach could be the library's. */
const firstStuckUser = firstTreatment(
  ONWARD,
  (user) =>
    user.member !== undefined &&
    (marksLibrary(user) || !!callOf(memberOn(user.path) ?? user.path)) &&
    !convertibleLinkOn(user.path),
);
const firstOutsider = firstTreatment(ONWARD, ({ kind }) => kind === 'unseen' || kind === 'published');
const firstProgressWatcher = firstTreatment(
  ONWARD,
  ({ kind, path }) => kind === 'chained' && (callOf(memberOn(path) ?? path)?.node.arguments.length ?? 0) > 2,
);

/** Whether `call` passes a function that its callee gives the failure of the promise which it returns. */
function passesErrorHandler(call: Path): boolean {
  const fn = isCall(call) ? functionOf(calleeOf(call)) : undefined;
  return (
    !!fn &&
    parametersOf(fn).some(
      (parameter, index) =>
        functionsOf(argumentAt(call, index) ?? call).length > 0 &&
        bindingOf(parameter)?.references.some((use) => use.key === 1 && isHandlerUse(use)),
    )
  );
}

const isLost = ({ kind, path }: Treatment): boolean =>
  kind === 'dropped' && !endsHandled(path) && !adoptedBy(path) && !passesErrorHandler(path);
const firstDrop = firstTreatment(ONWARD, isLost);
const firstDroppedChain = firstTreatment(ONWARD, (user) => isLost(user) && matchChain(user.path));
