// Names for a function that makes one call: a verb, and what it acts on.
import { Path } from '../syntax/path.js';
import {
  argumentsOf,
  calleeOf,
  dottedName,
  isCall,
  receiverOf,
  rootOf,
  spineOf,
  withoutCasts,
} from '../syntax/shapes.js';
import { headOf } from './chains.js';
import { actionOf, nameForResultOf, upperFirst, wordsOf } from './name-ideas.js';
import { usually, words } from './names/usual.js';
import { matchStep } from './steps.js';
import { externalNameOf, moduleIn } from './values/externals.js';

/** Methods that refine or run a query, and plumbing. None says what the work is. */
const INCIDENTAL =
  words(`lean exec sort limit skip select populate where orderBy first toArray promise json then catch finally
  resolve reject all allSettled race any try map each filter forEach push call apply bind log error warn info debug trace
  tap spread keys values entries concat finished callback cb done next emit dispatch trigger require setState setTimeout
  clearTimeout setImmediate nextTick expect assert equal eql`);
const READS = words('get fetch load read readdir find query request retrieve list is has can');
/** A wait is only the way in to the work. */
const WAITS = words('when wait delay sleep');
/** A method of one word makes a name only if that is a verb. `ajax` and `user` are not. */
const VERBS =
  words(`add apply build cancel check clear close confirm connect copy create delete disconnect download draw edit embed
  flush focus forget hide init initialise initialize insert install invite join leave login logout migrate mount move notify
  open pause persist play prepare print publish put refresh register reload remove rename render reset restart restore resume
  run save search send share show shuffle sign start stop store submit subscribe sync update upload validate verify write`);
const VAGUE_NOUNS = words(
  'res resp response responses result results data value values val ret err error self that this promise args props json mod module axios http',
);
/** What does the work, and is not what it is done to. */
const SERVICE = /(client|api|manager|helpers?|tools|utils?|service|store|connections|router|peg)$/i;

/** `logout` can stand alone, and `check` cannot. */
const MAX_VAGUE_LENGTH = 5;

export const isTelling = (noun: string | undefined): noun is string =>
  !!noun && /^[a-zA-Z]{3,}$/.test(noun) && !VAGUE_NOUNS.has(noun) && !/^(is|has|can)[A-Z]/.test(noun);

export interface Action {
  readonly name: string;
  /** It only gets something. */
  readonly isRead: boolean;
}

/** A log line or an assertion. */
function isAside(call: Path): boolean {
  const root = dottedName(rootOf(call)) ?? '';
  return usually('logger', root) || /^(log|assert|expect|should)$/i.test(root);
}

/** `api.get(url)` in `firstValueFrom(api.get(url))`, where a package's function only makes a promise of it. */
function adaptedBy(value: Path): Path | undefined {
  const [first, second] =
    isCall(value) && !receiverOf(value) && moduleIn(externalNameOf(calleeOf(value))) ? argumentsOf(value) : [];
  return first && !second && isCall(first) ? first : undefined;
}

const lastName = (path: Path | undefined): string | undefined =>
  (path && dottedName(path))
    ?.split('.')
    .at(-1)
    ?.replace(/^[#_$]+/, '');

/**
 * `joinGroup` for `store.joinGroup(id)`, `saveDraft` for `draft.save()`, `loadDevices` for `client.getDevices()`.
 * `subject` is what the code around it calls the value that is read or acted on.
 */
export function actionAt(value: Path, subject?: string): Action | undefined {
  const call = spineOf(adaptedBy(value) ?? withoutCasts(value)).find(
    (part) => isCall(part) && !INCIDENTAL.has(actionOf(part) ?? 'call'),
  );
  const method = actionOf(call);
  if (!call || !isCall(call) || !method || isAside(call)) return undefined;
  const [verb = '', ...rest] = wordsOf(method);
  const owner = lastName(receiverOf(call));
  const named = (prefix: string, nouns: readonly (string | undefined)[]): Action | undefined => {
    const noun = nouns.find((one) => isTelling(one) && one !== method && /[a-z]/.test(one) && !SERVICE.test(one));
    return noun ? { name: prefix + upperFirst(noun), isRead: READS.has(verb) } : undefined;
  };
  if (WAITS.has(verb) || verb === 'on') return undefined;
  if (method === 'query') return named('load', [subject]) ?? { name: 'runQuery', isRead: true };
  if (READS.has(verb)) return named('load', [nameForResultOf(method), subject, rest.join(''), owner]);
  const object = lastName(argumentsOf(call)[0])?.replace(/Id$/, '');
  if (verb === 'set') return named('update', [rest.join('').replace(/^Value$/, ''), owner]);
  if (rest.length > 0) return { name: method, isRead: false };
  if (!VERBS.has(verb)) return undefined;
  const objects = [subject, owner, object].filter((noun) => !noun?.toLowerCase().includes(verb));
  return named(verb, objects) ?? (verb.length > MAX_VAGUE_LENGTH ? { name: verb, isRead: false } : undefined);
}

/** The calls that statements or values return, or make for their own sake. */
export const deedsIn = (code: readonly Path[]): Path[] =>
  code
    .map((part) => matchStep(part) ?? { use: 'return', value: part })
    .flatMap(({ use, value }) => ((use === 'return' || use === 'discard') && isCall(value) ? headOf(value) : []));

/** What statements or values are for, by the last such call. */
export const effectOf = (code: readonly Path[]): string | undefined =>
  deedsIn(code)
    .flatMap((call) => actionAt(call)?.name ?? [])
    .at(-1);
