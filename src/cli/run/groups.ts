// `library-to-native` changes a promise's maker only together with its users in other files.

import type { FoundFile } from '../files/walk-folder.js';
import type { RunRequest } from '../request.js';
import { outcomesOf, type Outcome, type Reading } from './outcomes.js';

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

/**
 * `outcomes` in groups that can be written one after the other: what a file relies on is in its own group, or in an earlier one.
 */
export function groupsOf(outcomes: readonly Outcome[]): Outcome[][] {
  const byName = new Map(outcomes.map((outcome) => [outcome.path, outcome]));
  const seen = new Set<Outcome>();
  return outcomes.flatMap((first) => {
    const group = seen.has(first) ? [] : [first];
    seen.add(first);
    for (const member of group)
      for (const other of filesReliedOn(member).flatMap((file) => byName.get(file) ?? []))
        if (!seen.has(other) && seen.add(other)) group.push(other);
    return group.length > 0 ? [group.reverse()] : [];
  });
}

/** Those of `outcomes` that rely on none that is missing from them. */
export function selfContained(outcomes: readonly Outcome[]): readonly Outcome[] {
  const names = new Set(outcomes.map(({ path }) => path));
  const whole = outcomes.filter((outcome) => filesReliedOn(outcome).every((file) => names.has(file)));
  return whole.length === outcomes.length ? outcomes : selfContained(whole);
}
