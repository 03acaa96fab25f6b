import * as t from '../syntax/nodes.js';
import { Path } from '../syntax/path.js';
import {
  argumentsOf,
  calleeOf,
  child,
  dottedName,
  isCall,
  isMember,
  isNullish,
  keyName,
  ownCode,
  receiverOf,
  rootOf,
  spineOf,
  statementsOf,
  withoutCasts,
} from '../syntax/shapes.js';
import { type Chain, headOf, linkMethod } from './chains.js';
import { bodyOf, isDiscarded } from './control-flow.js';
import { parameterNames } from './function-shapes.js';
import { actionOf, nameForResultOf, upperFirst, wordsOf } from './name-ideas.js';
import { usually, words } from './names/usual.js';
import { matchStep } from './steps.js';
import { externalNameOf, moduleIn } from './values/externals.js';

// Names for a new function: what its code achieves, from its subject and its effect.

/** Methods that refine or run a query, and plumbing. None says what the work is. */
const INCIDENTAL =
  words(`lean exec sort limit skip select populate where orderBy first toArray promise json then catch finally
  resolve reject all allSettled race any try map each filter forEach push call apply bind log error warn info debug
  tap spread keys values entries concat finished callback cb done next emit dispatch require setState setTimeout clearTimeout setImmediate nextTick expect assert equal eql`);
const READS = words('get fetch load read find query request retrieve list is has can');
/** To keep or show what was read is a part of loading it. */
const SHOWS = words('load update show render display');
/** A wait is only the way in to the work. */
const WAITS = words('when wait delay sleep');
const VAGUE_NOUNS = words(
  'res resp response responses result results data value values val ret err error self that this promise args props axios http api client',
);

const isTelling = (noun: string | undefined): noun is string =>
  !!noun && /^[a-zA-Z]{3,}$/.test(noun) && !VAGUE_NOUNS.has(noun);

/** A log line or an assertion. */
function isAside(call: Path): boolean {
  const root = dottedName(rootOf(call)) ?? '';
  return usually('logger', root) || /^(log|assert|expect|should)$/.test(root);
}

/** The best first. */
export function purposesOf({ path, head, links }: Chain): string[] {
  const handlers = links.flatMap(
    ({ method, handlers: [handler] }) => (method === 'then' && handler && !isNullish(handler) && handler) || [],
  );
  const received = handlers[0]?.is('Function') ? parameterNames(handlers[0])[0] : undefined;
  const work = workOf(head, received);
  const field = handlers.map(fieldSetBy).findLast(isTelling);
  const effects = handlers.flatMap((handler) => effectOfHandler(handler) ?? []);
  const [stored, effect, action] = [storedName(path), effects.at(-1), actionOf(head)];
  const ideas = [
    field && (!work || work.startsWith('load')) && `load${upperFirst(field)}`,
    // A read that more work follows is only the way in.
    work?.startsWith('load') && effects.map((one) => withRead(work, one)).find(Boolean),
    work?.startsWith('load') && isTelling(received) && handlers.some(waitsAgain) && `handle${upperFirst(received)}`,
    work,
    work?.startsWith('load') && isTelling(stored) && `load${upperFirst(stored)}`,
    isDiscarded(path) && effects.findLast((name) => name.startsWith('update')),
    work && isDiscarded(path) && `${work}InBackground`,
    !work && effects[0],
    isTelling(received) && `${work ? 'handle' : 'load'}${upperFirst(received)}`,
    effect && `${effect}WhenReady`,
    work && !work.startsWith('start') && `start${upperFirst(work)}`,
    isTelling(stored) && `prepare${upperFirst(stored)}`,
    action &&
      !VAGUE_NOUNS.has(action) &&
      isCall(head) &&
      !INCIDENTAL.has(action) &&
      !adaptedBy(head) &&
      `run${upperFirst(action)}`,
  ];
  return ideas.flatMap((idea) => (idea && t.isValidIdentifier(idea) ? idea : []));
}

/** `loadAndSaveUser` for `loadUser` and `saveUser`. */
function withRead(read: string, effect: string): string | undefined {
  const [verb = '', ...noun] = wordsOf(effect);
  return noun.join('') === read.slice('load'.length) && !SHOWS.has(verb) ? `loadAnd${upperFirst(effect)}` : undefined;
}

/** `devices` for `found => { this.devices = found; }` */
function fieldSetBy(handler: Path): string | undefined {
  const [only, second] = handler.is('Function') ? statementsOf(bodyOf(handler)) : [];
  const step = only && !second ? matchStep(only) : undefined;
  return step?.use === 'assign' && step.target && isMember(step.target)
    ? keyName(step.target.node)?.replace(/^[#_]+/, '')
    : undefined;
}

/** `api.get(url)` in `firstValueFrom(api.get(url))`, where a package's function only makes a promise of it. */
function adaptedBy(value: Path): Path | undefined {
  const [first, second] =
    isCall(value) && !receiverOf(value) && moduleIn(externalNameOf(calleeOf(value))) ? argumentsOf(value) : [];
  return first && !second && isCall(first) ? first : undefined;
}

const waitsAgain = (handler: Path): boolean =>
  handler.is('Function') &&
  ownCode(bodyOf(handler), (node) => t.isAwaitExpression(node) || !!linkMethod(node)).length > 0;

/** `joinGroup` for `store.joinGroup(id)`, `saveDraft` for `draft.save()`, `loadDevices` for `client.getDevices()`, `updateCache` for `cache.set(…)`. */
function workOf(value: Path, received?: string): string | undefined {
  const call = spineOf(adaptedBy(value) ?? withoutCasts(value)).find(
    (part) => isCall(part) && !INCIDENTAL.has(actionOf(part) ?? 'call'),
  );
  const action = actionOf(call);
  if (!call || !isCall(call) || !action || isAside(call)) return undefined;
  const [verb = '', ...rest] = wordsOf(action);
  const owner = dottedName(receiverOf(call) ?? call)
    ?.split('.')
    .at(-1)
    ?.replace(/^[#_$]+/, '');
  if (WAITS.has(verb)) return undefined;
  if (READS.has(verb)) {
    const noun = [nameForResultOf(action), received, rest.join(''), owner].find(
      (one) => isTelling(one) && one !== action,
    );
    return noun && `load${upperFirst(noun)}`;
  }
  if (verb === 'set') return [rest.join(''), owner].filter(isTelling).map((noun) => `update${upperFirst(noun)}`)[0];
  if (rest.length > 0) return action;
  // A lone name, as in `op(…)`, says less than what comes of it.
  if (!receiverOf(call) && isTelling(received)) return undefined;
  const [first] = argumentsOf(call);
  const object = [first && dottedName(first)?.split('.').at(-1)?.replace(/Id$/, ''), owner].find(isTelling);
  return object && /[a-z]/.test(object) ? verb + upperFirst(object) : undefined;
}

function effectOfHandler(handler: Path): string | undefined {
  if (handler.is('Function')) return effectOf(statementsOf(bodyOf(handler)));
  return [actionOf(handler)].find((action) => action && !INCIDENTAL.has(action));
}

/** What statements or values are for: the last call that they return or make for its own sake. */
export function effectOf(code: readonly Path[]): string | undefined {
  return code
    .map((part) => matchStep(part) ?? { use: 'return', value: part })
    .flatMap(
      ({ use, value }) => ((use === 'return' || use === 'discard') && isCall(value) && workOf(headOf(value))) || [],
    )
    .at(-1);
}

/** The variable or field that gets the promise, without the word for that. */
function storedName({ parentPath, key }: Path): string | undefined {
  const target =
    parentPath && (key === 'init' ? child(parentPath, 'id') : key === 'right' ? child(parentPath, 'left') : undefined);
  return (target ? dottedName(target) : undefined)
    ?.split('.')
    .at(-1)
    ?.replace(/^[#_]+|(^p|P)rom(ise)?$/g, '');
}
