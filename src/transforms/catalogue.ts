// The transforms by name. This file loads no parser, so the command can start, and pass over most files, without one.
import { OptionError } from '../engine/errors.js';
import type { Options } from '../engine/options.js';
import type { Reason } from '../engine/reasons.js';
import { oneOf } from '../engine/suggest.js';

/** What a transform needs of the driver. Other transforms are given by name. */
export interface Needs {
  /** Those whose output it would rewrite back. A list with such a pair is gone through only once. */
  readonly undoes?: readonly string[];
  /** Once it has rewritten one file, these may find more to do in others. */
  readonly opensWayFor?: readonly string[] | 'all';
  /** With this option, it may find more to do in others itself. */
  readonly repeatsWith?: 'extract';
  /** Its sites may appear in a file that had none, and may then rest on any earlier rewrite. */
  readonly findsNewSites?: boolean;
  /** It changes a function together with users in other files. A user may still have a skip for one of these reasons. */
  readonly harmlessSkips?: readonly Reason[];
  /** Two such files rely on each other, so one that does not rely back has been rewritten in another way. */
  readonly reliesBothWays?: boolean;
  /** The packages that it takes a project off. */
  readonly retires?: readonly string[];
}

interface Entry {
  readonly needs?: Needs;
  readonly summary: string;
  /** What a linter or a review comment says of a site. */
  readonly problem: string;
  /** The options that only this transform, and perhaps some others, reads. */
  readonly options: readonly (keyof Options)[];
  /** Holds for any text that can have a site. */
  hint(text: string): boolean;
}

// A comment may stand between a dot and its name. It ends with a slash or a line end, so those count as a dot.
const LINK = /[./\n\r\u2028\u2029][^\S\n\r\u2028\u2029]*(?:then|catch|finally)\b/;
const TRY = /\btry\s*[{/]/g;

const triesIn = (text: string): number => text.match(TRY)?.length ?? 0;

export const CATALOGUE = {
  'then-to-await': {
    summary: 'promise chains become async/await',
    problem: 'This promise chain can be written with async/await',
    options: ['floating', 'extract'],
    needs: {
      undoes: ['await-to-then', 'try-to-catch'],
      opensWayFor: ['add-missing-catch', 'library-to-native'],
      repeatsWith: 'extract',
    },
    hint: (text) => LINK.test(text),
  },
  'await-to-then': {
    summary: 'async functions become promise chains',
    problem: 'This async function can be written as a promise chain',
    options: ['assumePromises'],
    hint: (text) => /\b(?:async|await)\b/.test(text),
  },
  'try-to-tuple': {
    summary: 'try/catch becomes const [error, value] = await tryCatch(…)',
    problem: 'This try/catch can be written as a result tuple',
    options: ['order', 'shape', 'helper', 'assumePromises'],
    hint: (text) => triesIn(text) > 0,
  },
  'try-to-catch': {
    summary: 'a try around one await becomes .catch(…)',
    problem: 'This try around one await can be written as .catch(…)',
    options: ['assumePromises'],
    hint: (text) => triesIn(text) > 0 && /\bawait\b/.test(text),
  },
  'flatten-try': {
    summary: 'nested try statements become a sequence',
    problem: 'These nested try statements can be written one after the other',
    options: ['extract'],
    hint: (text) => triesIn(text) > 1,
  },
  'add-missing-catch': {
    summary: 'errors that nobody can receive get a handler',
    problem: 'An error here would reach no handler',
    options: ['handler', 'handlerFrom', 'wrap', 'void'],
    needs: { findsNewSites: true },
    // Any call may be of an async function in another file.
    hint: (text) => text.includes('(') || /\basync\b/.test(text),
  },
  'library-to-native': {
    summary: 'Bluebird, Q and co become standard promises and async functions',
    problem: 'This use of a promise library has a standard form',
    options: [],
    // A site is where its whole chain starts. That the chain's head stays the library's does no harm to its users.
    needs: {
      findsNewSites: true,
      opensWayFor: 'all',
      harmlessSkips: ['library-promise'],
      retires: ['bluebird', 'q', 'co'],
    },
    // A promise of theirs may come from any other file.
    hint: (text) => text.includes('(') || /\bimport\b/.test(text),
  },
  'callback-to-await': {
    summary: 'error-first callbacks and tests that take done become async/await',
    problem: 'This function can await, in place of its callbacks',
    options: [],
    needs: { opensWayFor: 'all', harmlessSkips: [], reliesBothWays: true },
    hint: (text) =>
      /[a-z]Err|\b(?:err?\d?|error\d?|callback|cb|done|next|it|test|specify|fit|xit|before\w*|after\w*)\b/.test(text),
  },
} satisfies Record<string, Entry>;

export type TransformName = keyof typeof CATALOGUE;

export const TRANSFORM_NAMES = Object.keys(CATALOGUE).filter((name): name is TransformName => name in CATALOGUE);

export function transformNames(words: readonly string[]): TransformName[] {
  if (!Array.isArray(words) || words.length === 0)
    throw new OptionError(`List one or more transforms: ${TRANSFORM_NAMES.join(', ')}.`);
  return words.map((word) => oneOf('transform', word, TRANSFORM_NAMES));
}

/** If this is false, the transforms would leave `text` as it is and find no site. */
export const mayHaveSites = (text: string, names: readonly TransformName[]): boolean =>
  names.some((name) => CATALOGUE[name].hint(text));

const ENTRIES = new Map<string, Entry>(Object.entries(CATALOGUE));

/** Anyone's module needs nothing. */
export const needsOf = (transform: string): Needs => ENTRIES.get(transform)?.needs ?? {};

export const undoEachOther = (transforms: readonly string[]): boolean =>
  transforms.some((one) => needsOf(one).undoes?.some((other) => transforms.includes(other)));

/** What is wrong with a site of `transform`, which may be anyone's module. */
export const problemFor = (transform: string): string => ENTRIES.get(transform)?.problem ?? `${transform} changes this`;
