import { closest, distance } from 'fastest-levenshtein';
import { OptionError } from './errors.js';

/** `word` if it is one of `choices`. Otherwise an error that suggests the nearest. */
export function oneOf<T extends string>(what: string, word: string, choices: readonly T[]): T {
  const choice = choices.find((other) => other === word);
  if (choice !== undefined) return choice;
  throw new OptionError(unknownWord(what, word, choices));
}

export function unknownWord(what: string, word: string, choices: readonly string[]): string {
  const nearest = closest(word, choices);
  const hint =
    distance(word, nearest) <= Math.max(2, nearest.length / 3)
      ? `Did you mean ${nearest}?`
      : `Choose from: ${choices.join(', ')}.`;
  return `Unknown ${what} ${JSON.stringify(word)}. ${hint}`;
}
