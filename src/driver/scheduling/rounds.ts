// Decides which files are worked on again, so that one run finishes the job and leaves no half of a pair of rewrites.
//
// A file is tried again if it relied on a site of another file that stayed. Once none does, the round is over. If its rewrites may
// have opened the way for more, another round follows, which sees the project as this one left it.
import { Scheduler } from '../../engine/scheduler.js';
import type { Location } from '../../syntax/location.js';
import { needsOf, undoEachOther } from '../../transforms/catalogue.js';
import { readBytes } from '../files/disk.js';
import { decode } from '../files/encoding.js';
import { absolutePath } from '../files/paths.js';
import type { FoundFile } from '../files/walk-folder.js';
import type { RunRequest } from '../request.js';
import { shareOverlay } from '../work/overlay.js';
import { joinedRounds } from './merge.js';
import { type Outcome, outcomesOf, type Reading } from './outcomes.js';
import { Workers } from './workers.js';

const MAX_ROUNDS = 10;

/** Like `outcomesOf`, with the retries that the transforms need. With `isAlone`, as for stdin, there is one round. It closes the `workers`. */
export async function* finalOutcomesOf(
  files: readonly FoundFile[],
  request: RunRequest,
  first: Reading,
  workers = new Workers(),
): AsyncGenerator<Outcome> {
  const hasRounds = !first.isAlone && request.transforms.some((name) => opensWay(name, request));
  try {
    yield* (hasRounds ? inRounds : outcomesOf)(files, request, first, workers);
  } finally {
    await workers.close();
  }
}

async function* inRounds(
  files: readonly FoundFile[],
  request: RunRequest,
  first: Reading,
  workers: Workers,
): AsyncGenerator<Outcome> {
  const { transforms } = request;
  const current = new Map<string, Outcome>();
  let settled = new Map<string, Outcome>();
  const scheduler = new Scheduler(files);
  let [reading, round] = [first, 1];
  for (const due of scheduler) {
    for await (const outcome of outcomesOf(due, request, reading, workers)) current.set(outcome.path, outcome);
    const letDown = [...current.values()].filter(
      ({ path, reliances = [] }) => !reliances.every((site) => isRewritten(site, path, current)),
    );
    if (letDown.length > 0) {
      reading = { ...reading, isAlone: true };
      scheduler.retry(letDown.map(({ path }) => ({ path })));
      continue;
    }
    const latest = [...current.values()];
    current.clear();
    settled = joinedRounds(settled, latest);
    // Chosen lines and single changes are tied to the original text, and another's transform must run once.
    const isPartial = first.since ?? first.chosen ?? request.foreign ?? latest.find(({ changes }) => changes);
    const isOpened = latest.some(({ sites }) =>
      sites.some((site) => site.status === 'rewritten' && opensWay(site.transform, request)),
    );
    if (isPartial || !isOpened || undoEachOther(transforms) || round++ >= MAX_ROUNDS) break;
    reading = readingOf(settled, round);
    scheduler.retry(
      [...settled.values()].flatMap((outcome) => (mayHaveMore(outcome, request) ? { path: outcome.path } : [])),
    );
  }
  yield* settled.values();
}

function opensWay(transform: string, { transforms, options, configuration }: RunRequest): boolean {
  const { opensWayFor = [], repeatsWith } = needsOf(transform);
  if (
    repeatsWith &&
    [options, configuration, ...(configuration?.overrides ?? [])].some((layer) => layer?.[repeatsWith])
  )
    return true;
  return opensWayFor === 'all' || transforms.some((name) => opensWayFor.includes(name));
}

const mayHaveMore = ({ sites, failure }: Outcome, { transforms }: RunRequest): boolean =>
  !failure &&
  (transforms.some((name) => needsOf(name).findsNewSites) || sites.some(({ status }) => status === 'skipped'));

/** Whether the site that the file `from` relies on has been rewritten as that expects. */
function isRewritten({ file, line }: Location, from: string, outcomes: ReadonlyMap<string, Outcome>): boolean {
  const sites =
    outcomes.get(file)?.sites.filter((site) => site.line === line && needsOf(site.transform).harmlessSkips) ?? [];
  const reliesBack = outcomes.get(file)?.reliances?.some((other) => other.file === from);
  return (
    sites.some(
      ({ status, transform }) => status === 'rewritten' && (reliesBack || !needsOf(transform).reliesBothWays),
    ) &&
    sites.every((site) => site.status === 'rewritten' || needsOf(site.transform).harmlessSkips?.includes(site.reason))
  );
}

/** The project with `outcomes` in place. */
function readingOf(outcomes: ReadonlyMap<string, Outcome>, round: number): Reading {
  const read = (path: string): Buffer =>
    Buffer.from(outcomes.get(path)?.output ?? outcomes.get(path)?.input ?? readBytes(path));
  const changed = [...outcomes.values()].filter(({ output }) => output);
  const texts = new Map(changed.map(({ path }) => [absolutePath(path), decode(read(path)).text]));
  return { read, overlay: shareOverlay(texts, round) };
}
