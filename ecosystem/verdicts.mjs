// Turns what a run did into counts and a verdict.
export const PASSED = 'passed';
export const BROKEN = 'BROKEN';
export const NO_CHANGE = 'no change';
export const FAILED = 'REWRITE FAILED';

export const isBad = (verdict) => verdict === BROKEN || verdict === FAILED;

/** `passes` runs the tests, and is called only if there is something to test. */
export async function verdictOf({ failure, texts }, passes) {
  if (failure) return FAILED;
  if (Object.keys(texts).length === 0) return NO_CHANGE;
  return (await passes()) ? PASSED : BROKEN;
}

/** `reasons` has pairs of a reason and its count, the most frequent first. */
export function countSites(sites) {
  const skipped = sites.filter(({ status }) => status === 'skipped');
  const counts = new Map();
  for (const { reason } of skipped) counts.set(reason, (counts.get(reason) ?? 0) + 1);
  const reasons = [...counts].sort(([a, m], [b, n]) => n - m || a.localeCompare(b));
  return { converted: sites.length - skipped.length, skipped: skipped.length, reasons };
}

/** The errors of `after` that `before` lacks. One that now comes twice in place of once is new once. */
export function newErrors(before, after) {
  const unmatched = [...before];
  return after.filter((error) => {
    const index = unmatched.indexOf(error);
    if (index >= 0) unmatched.splice(index, 1);
    return index < 0;
  });
}
