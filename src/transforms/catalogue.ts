// The transforms by name. This file loads no parser, so the command can start, and pass over most files, without one.
import { OptionError } from '../engine/errors.js';
import { oneOf } from '../engine/suggest.js';

interface Entry {
  readonly summary: string;
  /** Matches any text that can hold a site. */
  readonly hint: RegExp;
}

const GAP = String.raw`(?:\s|/\*[^]*?\*/|//.*\n)*`;
const LINK = String.raw`\.${GAP}(?:then|catch|finally)\b`;
const TRY = String.raw`\btry${GAP}\{`;

export const CATALOGUE = {
  'then-to-await': { summary: 'promise chains become async/await', hint: new RegExp(LINK) },
  'await-to-then': { summary: 'async functions become promise chains', hint: /\basync\b|\bawait\b/ },
  'try-to-tuple': { summary: 'try/catch becomes const [error, value] = await tryCatch(…)', hint: new RegExp(TRY) },
  'try-to-catch': {
    summary: 'a try around one await becomes .catch(…)',
    hint: new RegExp(String.raw`^(?=[^]*?\bawait\b)[^]*?${TRY}`),
  },
  'flatten-try': {
    summary: 'nested try statements become a sequence',
    hint: new RegExp(String.raw`^[^]*?${TRY}[^]*?${TRY}`),
  },
  'add-missing-catch': {
    summary: 'errors that nobody can receive get a handler',
    hint: new RegExp(String.raw`${LINK}|\b(?:async|fetch|Promise|promises)\b|\bimport${GAP}\(`),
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
  names.some((name) => CATALOGUE[name].hint.test(text));
