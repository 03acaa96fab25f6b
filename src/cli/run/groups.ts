// `library-to-native` changes a promise's maker only together with its users in other files.

import { setImmediate } from 'node:timers/promises';
import { byPath } from '../files/paths.js';
import type { FoundFile } from '../files/walk-folder.js';
import type { RunRequest } from '../request.js';
import { outcomesOf, type Outcome, type Reading } from './outcomes.js';
import { save } from './save.js';

export const fileOf = (place: string): string => place.slice(0, place.lastIndexOf(':'));

/** The other files whose rewrite `outcome` relies on. */
export const filesReliedOn = ({ reliances = [], path }: Outcome): string[] =>
  reliances.map(fileOf).filter((file) => file !== path);

/** Like `outcomesOf`. A file that relied on a site which was not rewritten, or not given, is worked on again without that hope. */
export async function consistentOutcomesOf(
  files: readonly FoundFile[],
  request: RunRequest,
  reading: Reading,
): Promise<Map<string, Outcome>> {
  const outcomes = new Map<string, Outcome>();
  const isMet = (place: string): boolean => {
    const sites =
      outcomes
        .get(fileOf(place))
        ?.sites.filter(({ transform, line }) => transform === 'library-to-native' && place.endsWith(`:${line}`)) ?? [];
    // A site is where its whole chain starts. That the chain's head stays the library's does no harm to its users.
    return (
      sites.some(({ status }) => status === 'rewritten') &&
      sites.every((site) => site.status === 'rewritten' || site.reason === 'library-promise')
    );
  };
  for (let [round, isAlone] = [files, reading.isAlone]; round.length > 0; isAlone = true) {
    for await (const outcome of outcomesOf(round, request, { ...reading, isAlone }))
      outcomes.set(outcome.path, outcome);
    round = [...outcomes.values()]
      .filter(({ reliances = [] }) => !reliances.every(isMet))
      .map(({ path }) => ({ path }));
  }
  return outcomes;
}

/** `outcomes` in an order that writes each user before the maker that relies on it. */
export function usersFirst(outcomes: readonly Outcome[]): Outcome[] {
  const byName = new Map(outcomes.map((outcome) => [outcome.path, outcome]));
  const [seen, ordered] = [new Set<Outcome>(), new Array<Outcome>()];
  const visit = (outcome: Outcome | undefined): void => {
    if (!outcome || seen.has(outcome)) return;
    seen.add(outcome);
    for (const file of filesReliedOn(outcome)) visit(byName.get(file));
    ordered.push(outcome);
  };
  outcomes.forEach(visit);
  return ordered;
}

/** Those of `outcomes` that rely on none that is missing from them. */
export function selfContained(outcomes: readonly Outcome[]): readonly Outcome[] {
  const names = new Set(outcomes.map(({ path }) => path));
  const whole = outcomes.filter((outcome) => filesReliedOn(outcome).every((file) => names.has(file)));
  return whole.length === outcomes.length ? outcomes : selfContained(whole);
}

/** Writes `outcomes`, and returns them as they stand in the end, in path order. */
export async function saveAll(outcomes: readonly Outcome[], beforeEach: () => void): Promise<Outcome[]> {
  const saved = new Map<string, Outcome>();
  const hasGroups = outcomes.some(({ reliances }) => reliances);
  for (const outcome of usersFirst(outcomes)) {
    beforeEach();
    const failed = filesReliedOn(outcome).find((file) => saved.get(file)?.failure);
    saved.set(
      outcome.path,
      failed === undefined
        ? save(outcome)
        : {
            path: outcome.path,
            sites: [],
            failure: { message: `was left alone, since it must change together with ${failed}` },
          },
    );
    // Yielding lets a signal be noticed. Files that rely on each other in a circle must not be parted by one.
    if (outcome.output && !hasGroups) await setImmediate();
  }
  return [...saved.values()].sort(byPath);
}
