// A run in which the user picks the changes.
import type { Span } from '../../syntax/shapes.js';
import { readBytes } from '../files/disk.js';
import { Since } from '../git/since.js';
import type { RunRequest } from '../request.js';
import type { Outcome } from './outcomes.js';
import { finalOutcomesOf } from './rounds.js';

/** Gives the units to rewrite, for each file. */
export type Chooser = (outcomes: readonly Outcome[]) => Promise<ReadonlyMap<string, readonly Span[]>>;

/** Asks about each change, and works the files out again with only those that were accepted. */
export async function* accepted(
  proposals: AsyncIterable<Outcome>,
  choose: Chooser,
  request: RunRequest,
  since: Since | undefined,
): AsyncGenerator<Outcome> {
  const outcomes: Outcome[] = [];
  for await (const outcome of proposals) outcomes.push(outcome);
  const chosen = await choose(outcomes);
  const taken = outcomes.filter(({ path }) => chosen.get(path)?.length);
  // A file that was edited meanwhile is then noticed when it is written.
  const inputs = new Map(taken.map(({ path, input }) => [path, input]));
  const read = (path: string): Buffer => inputs.get(path) ?? readBytes(path);
  const remade = new Map<string, Outcome>();
  for await (const outcome of finalOutcomesOf(
    taken.map(({ path }) => ({ path })),
    request,
    { since, chosen, read },
  ))
    remade.set(outcome.path, outcome);
  for (const { path, input, sites, failure } of outcomes) {
    const [skips, own] = [sites.filter(({ status }) => status === 'skipped'), remade.get(path)];
    yield own
      ? { ...own, sites: [...own.sites.filter(({ status }) => status === 'rewritten'), ...skips] }
      : { path, input, failure, sites: skips };
  }
}
