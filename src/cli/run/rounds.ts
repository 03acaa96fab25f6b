// Once one file has left a library, a site in another may be free to follow. Once a function is async, a call in another
// file may lack a catch. So that one run finishes the job, such a run goes on in rounds, each of which sees the project as
// the last one left it.
import type { Site } from '../../engine/result.js';
import { undoEachOther } from '../../engine/transform.js';
import { loadTransform } from '../../transforms/load.js';
import { readBytes } from '../files/disk.js';
import { decode } from '../files/encoding.js';
import { absolutePath } from '../files/paths.js';
import type { FoundFile } from '../files/walk-folder.js';
import type { RunRequest } from '../request.js';
import { consistentOutcomesOf, fileOf } from './groups.js';
import { outcomesOf, type Outcome, type Reading } from './outcomes.js';

const MAX_ROUNDS = 10;

const findsNewPromises = ({ transforms }: RunRequest): boolean =>
  transforms.includes('add-missing-catch') &&
  (transforms.includes('then-to-await') || transforms.includes('library-to-native'));

const rewritesOf = ({ sites }: Outcome): string[] =>
  sites.flatMap(({ status, transform }) => (status === 'rewritten' ? transform : []));

/** A new handler makes no difference to other files. */
const opensTheWay = (outcome: Outcome): boolean => rewritesOf(outcome).some((name) => name !== 'add-missing-catch');

/** Like `outcomesOf`, with the rounds and groups that the request needs. */
export async function* finalOutcomesOf(
  files: readonly FoundFile[],
  request: RunRequest,
  reading: Reading,
): AsyncGenerator<Outcome> {
  if (!request.transforms.includes('library-to-native') && !findsNewPromises(request))
    return yield* outcomesOf(files, request, reading);
  const outcomes = await consistentOutcomesOf(files, request, reading);
  // Chosen lines and single changes are tied to the original text, and another's transform must run once.
  const isPartial =
    !!reading.since || !!reading.chosen || !!request.foreign || [...outcomes.values()].some(({ changes }) => changes);
  let isUnsettled =
    !isPartial && [...outcomes.values()].some(opensTheWay) && !undoEachOther(request.transforms.map(loadTransform));
  for (let round = 1; isUnsettled && round < MAX_ROUNDS; round++) isUnsettled = await goOn(outcomes, request);
  yield* outcomes.values();
}

/** Works again on the files that may have more to do, and says whether that calls for another round. */
async function goOn(outcomes: Map<string, Outcome>, request: RunRequest): Promise<boolean> {
  const bytesOf = (path: string): Buffer =>
    Buffer.from(outcomes.get(path)?.output ?? outcomes.get(path)?.input ?? readBytes(path));
  const all = [...outcomes.values()];
  const changed = all.filter(({ output }) => output).map(({ path }) => path);
  const overlay = new Map(changed.map((path) => [absolutePath(path), decode(bytesOf(path)).text]));
  const open = all
    .filter(
      ({ sites, failure }) =>
        !failure && (findsNewPromises(request) || sites.some(({ status }) => status === 'skipped')),
    )
    .map(({ path }) => ({ path }));
  const later = [...(await consistentOutcomesOf(open, request, { overlay, read: bytesOf })).values()].filter(
    ({ output }) => output,
  );
  for (const next of later) {
    const earlier = outcomes.get(next.path);
    if (earlier) outcomes.set(next.path, await merged(earlier, next, changed));
  }
  return later.some(opensTheWay);
}

/** The outcome of both rounds, told in terms of the original file. It relies on the `changed` files that stood in its way. */
async function merged(earlier: Outcome, next: Outcome, changed: readonly string[]): Promise<Outcome> {
  const { changesBetween, diffOf, linesOf } = await import('../diff.js');
  const [input, between, output] = [
    Buffer.from(earlier.input ?? []),
    Buffer.from(next.input ?? []),
    Buffer.from(next.output ?? []),
  ];
  const changes = changesBetween(linesOf(decode(input).text), linesOf(decode(between).text));
  const placed = (site: Site): Site => {
    const above = changes.findLast(({ newStart }) => newStart < site.line);
    if (!above) return site;
    const { oldStart, oldEnd, newStart, newEnd } = above;
    const line =
      site.line > newEnd ? site.line - newEnd + oldEnd : Math.min(oldStart + site.line - newStart, Math.max(oldEnd, 1));
    return { ...site, line };
  };
  // A transform that skipped nothing on a line can now find there only the handler that the run added.
  const isReported = (site: Site): boolean =>
    site.status === 'rewritten' ||
    !earlier.sites.some(({ transform, line }) => transform === 'add-missing-catch' && line === site.line) ||
    earlier.sites.some(({ transform, line }) => transform === site.transform && line === site.line);
  const blockers = earlier.sites.flatMap((site) => (site.status === 'skipped' && site.evidence) || []);
  return {
    ...next,
    input,
    ...(next.diff !== undefined && diffOf(next.path, input, output)),
    sites: [
      ...earlier.sites.filter(({ status }) => status === 'rewritten'),
      ...next.sites.map(placed).filter(isReported),
    ].sort((a, b) => a.line - b.line || a.column - b.column),
    helperImport: next.helperImport ?? earlier.helperImport,
    warnings: [...new Set([earlier.warnings ?? [], next.warnings ?? []].flat())],
    reliances: [
      earlier.reliances ?? [],
      next.reliances ?? [],
      blockers.filter((place) => changed.includes(fileOf(place))),
      // The promise that got a `.catch` may come from any of them, and was no promise before.
      rewritesOf(next).includes('add-missing-catch') ? changed.map((path) => `${path}:1`) : [],
    ].flat(),
  };
}
