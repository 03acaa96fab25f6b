// Files that must change together.

import type { Outcome } from '../scheduling/outcomes.js';

/** The other files whose rewrite `outcome` relies on. */
export const filesReliedOn = ({ reliances = [], restsOn = [], path }: Outcome): string[] =>
  [...reliances.map(({ file }) => file), ...restsOn].filter((file) => file !== path);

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
