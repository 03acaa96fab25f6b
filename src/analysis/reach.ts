// Reachability, which is what every search of the analysis comes down to. A search ends only when it has seen everything.
import { Answers, type Noted, perList } from '../syntax/memo.js';
import { Path } from '../syntax/path.js';
import { spanOf } from '../syntax/shapes.js';
import { projectContextOf } from './project-context.js';

export interface Finding {
  readonly path: Path;
}

interface Nearest<F> {
  readonly finding: F;
  readonly distance: number;
}

/** Breaks ties by place, so that the answer does not depend on what was asked before. */
function isBefore<F extends Finding>(a: Nearest<F>, b: Nearest<F> | undefined): boolean {
  if (!b || a.distance !== b.distance) return !b || a.distance < b.distance;
  const [one, other] = [a.finding.path, b.finding.path];
  const [file, otherFile] = [projectContextOf(one).file, projectContextOf(other).file];
  return file === otherFile ? spanOf(one).start < spanOf(other).start : file < otherFile;
}

/** A list of paths cannot keep answers itself. */
type Vertex = Noted | readonly Path[];

const notesOfList = perList((): Noted => ({ notes: undefined }));
const notesOf = (node: Vertex): Noted => ('notes' in node ? node : notesOfList(node));

/**
 * Gives the nearest finding that can be reached from a node. Each node on the way there keeps the answer, and so does each node
 * of a search that finds nothing. Later searches stop at those, which makes many searches about as cheap as one.
 */
export function nearest<N extends Vertex, F extends Finding>(
  next: (node: N) => Iterable<N>,
  found: (node: N) => F | undefined,
): (start: N) => F | undefined {
  const answers = new Answers<Nearest<F> | undefined>();
  return (start) => {
    const known = answers.get(notesOf(start));
    if (known) return known.answer?.finding;
    const cameFrom = new Map<N, N | undefined>().set(start, undefined);
    let best: (Nearest<F> & { readonly node: N; readonly depth: number }) | undefined;
    let level = [start];
    for (let depth = 0; level.length > 0 && depth <= (best?.distance ?? Infinity); depth++) {
      const open: N[] = [];
      for (const node of level) {
        const note = answers.get(notesOf(node));
        const finding = note ? note.answer?.finding : found(node);
        const candidate = finding && { finding, distance: depth + (note?.answer?.distance ?? 0), node, depth };
        if (candidate && isBefore(candidate, best)) best = candidate;
        if (!note && !finding) open.push(node);
      }
      level = [];
      for (const node of best?.distance === depth ? [] : open)
        for (const other of next(node))
          if (!cameFrom.has(other)) {
            cameFrom.set(other, node);
            level.push(other);
          }
    }
    const keep = (node: N, answer: Nearest<F> | undefined): unknown =>
      answers.get(notesOf(node)) ?? answers.set(notesOf(node), answer);
    if (!best) for (const node of cameFrom.keys()) keep(node, undefined);
    for (let node = best?.node, depth = best?.depth ?? 0; best && node; node = cameFrom.get(node))
      keep(node, { finding: best.finding, distance: best.distance - depth-- });
    return best?.finding;
  };
}

/** All that can be reached from `start`, nearest first. */
export function closure<N>(start: N, next: (node: N) => Iterable<N>): Set<N> {
  const nodes = new Set<N>().add(start);
  for (const node of nodes) for (const other of next(node)) nodes.add(other);
  return nodes;
}
