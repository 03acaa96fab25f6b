// Names for a new function around a chain: what it achieves, and never a call that it only makes on the way.
import { mentionsIn } from '../syntax/mentions.js';
import * as t from '../syntax/nodes.js';
import { Path } from '../syntax/path.js';
import { bindingsIn } from '../syntax/bindings.js';
import {
  child,
  dottedName,
  type FunctionPath,
  isCall,
  isMember,
  isNullish,
  keyName,
  statementsOf,
} from '../syntax/shapes.js';
import { type Action, actionAt, deedsIn, isTelling } from './actions.js';
import { type Chain, promiseStatic } from './chains.js';
import { bodyOf, hostOf, isDiscarded, isTail } from './control-flow.js';
import { functionName, parametersOf } from './function-shapes.js';
import { specifierLoadedBy } from './modules/exports.js';
import { actionOf, upperFirst, wordsOf } from './name-ideas.js';
import { words } from './names/usual.js';
import { matchStep } from './steps.js';

/** To keep or show what was read is a part of loading it. */
const KEEPS = words('load update show render display add fill populate append build refresh');

/** In a handler with more statements, no one call tells what it is for, unless that takes the handler's value. */
const FEW_STATEMENTS = 2;

/** The best first. */
export function purposesOf({ path, head, links }: Chain): string[] {
  const handlers = links.flatMap(
    ({ method, handlers: [handler] }) => (method === 'then' && handler && !isNullish(handler) && handler) || [],
  );
  const [first] = handlers;
  const received = [first?.is('Function') ? receivedBy(first) : undefined].find(isTelling);
  const effect = handlers.flatMap((handler) => effectOf(handler) ?? []).findLast(({ isRead }) => !isRead)?.name;
  const module = specifierLoadedBy(head, 'import');
  // What a read gives is its subject. What any other call gives is only its outcome.
  const read = actionAt(head, received);
  const work = read?.isRead ? read : actionAt(head);
  const stored = [storedName(path)].find(isTelling);
  const field = handlers.map(fieldSetBy).findLast(isTelling);
  const ideas = [
    ...(module !== undefined
      ? [effect, `load${nameOfModule(module, received)}`]
      : work && !work.isRead
        ? [work.name, isDiscarded(path) && `${work.name}InBackground`]
        : [field && `load${upperFirst(field)}`, ...(work ? afterRead(work.name, effect) : [effect])]),
    ...(work?.isRead ? [stored, received].map((noun) => noun && `load${upperFirst(noun)}`) : []),
    effect && `${effect}WhenReady`,
    // A function whose promise is passed on is there for its value, which `handle` does not tell.
    received && path.listKey !== 'arguments' && path.key !== 'value' && `handle${upperFirst(received)}`,
    stored && `waitFor${upperFirst(stored)}`,
    [withoutPromise(dottedName(head))].filter(isTelling).map((awaited) => `handle${upperFirst(awaited)}Result`)[0],
    (isTail(path) || !isCall(head) || promiseStatic(head)) && restOf(hostOf(path)),
    work && !work.name.startsWith('start') && `start${upperFirst(work.name)}`,
  ];
  return ideas.flatMap((idea) => (idea && t.isValidIdentifier(idea) ? idea : []));
}

/** A read that other work follows is only the way in: `playItem`, or `loadAndSaveUser` where `saveUser` is taken. */
function afterRead(read: string, effect: string | undefined): string[] {
  const [verb = 'load', ...noun] = effect ? wordsOf(effect) : [];
  if (!effect || KEEPS.has(verb)) return [read];
  return [effect, ...(read.endsWith(noun.join('')) ? [`loadAnd${upperFirst(effect)}`] : []), read];
}

/** The name of the handler's value, or of the one part that it takes. */
function receivedBy(handler: FunctionPath): string | undefined {
  const [only, second] = parametersOf(handler).slice(0, 1).flatMap(bindingsIn);
  return second ? undefined : only?.identifier.name;
}

/** The first thing that `handler` does with its value, or else the last of the few things that it does. */
function effectOf(handler: Path): Action | undefined {
  if (!handler.is('Function'))
    return [actionOf(handler)].flatMap((name) => (name && wordsOf(name).length > 1 ? { name, isRead: false } : []))[0];
  const statements = statementsOf(bodyOf(handler));
  const received = receivedBy(handler);
  const takesValue = (call: Path): boolean => received !== undefined && mentionsIn(call).has(received);
  const deeds = deedsIn(statements);
  const isShort = statements.length <= FEW_STATEMENTS && deeds.length === statements.length;
  return [...deeds.filter(takesValue), ...(isShort ? deeds.toReversed() : [])].flatMap(
    (call) => actionAt(call, takesValue(call) ? received : undefined) ?? [],
  )[0];
}

/** `devices` for `found => { this.devices = found; }` */
function fieldSetBy(handler: Path): string | undefined {
  const [only, second] = handler.is('Function') ? statementsOf(bodyOf(handler)) : [];
  const step = only && !second ? matchStep(only) : undefined;
  const received = handler.is('Function') ? receivedBy(handler) : undefined;
  return step?.use === 'assign' &&
    step.target &&
    isMember(step.target) &&
    received &&
    mentionsIn(step.value).has(received)
    ? keyName(step.target.node)?.replace(/^[#_]+/, '')
    : undefined;
}

/** `VideoPlayer` for `'./video-player.js'`. The user's name for it may have the better capitals. */
function nameOfModule(specifier: string, own: string | undefined): string {
  const file = specifier.split('/').findLast((part) => !/^index\b/.test(part)) ?? '';
  const name = (file.split('.')[0] ?? '').split(/\W+/).map(upperFirst).join('');
  return own?.toLowerCase() === name.toLowerCase() ? upperFirst(own) : name;
}

/** `finishSave` for what goes on after `save` has returned. */
export function restOf(host: FunctionPath | undefined): string | undefined {
  const name = host && functionName(host)?.replace(/^[#_]+|^on(?=[A-Z])/g, '');
  const isOwn = name && name.length < MAX_NAME_LENGTH && !/^(constructor|finish|componentDid|componentWill)/.test(name);
  return isOwn && t.isValidIdentifier(name) ? `finish${upperFirst(name)}` : undefined;
}

const MAX_NAME_LENGTH = 30;

const withoutPromise = (name: string | undefined): string | undefined =>
  name
    ?.split('.')
    .at(-1)
    ?.replace(/^[#_]+|(^p|P)rom(ise)?$/g, '');

/** The variable or field that gets the promise, without the word for that. */
function storedName({ parentPath, key }: Path): string | undefined {
  const target =
    parentPath && (key === 'init' ? child(parentPath, 'id') : key === 'right' ? child(parentPath, 'left') : undefined);
  return withoutPromise(target ? dottedName(target) : undefined);
}
