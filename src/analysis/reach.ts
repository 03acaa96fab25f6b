// Reachability, which is what every search of the analysis comes down to. A search ends only when it has seen everything.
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

/**
 * Gives the nearest finding that can be reached from a node. Each node on the way there keeps the answer, and so does each node
 * of a search that finds nothing. Later searches stop at those, which makes many searches about as cheap as one.
 */
export function nearest<N extends object, F extends Finding>(
  next: (node: N) => Iterable<N>,
  found: (node: N) => F | undefined,
): (start: N) => F | undefined {
  const answers = new WeakMap<N, Nearest<F> | null>();
  return (start) => {
    const known = answers.get(start);
    if (known !== undefined) return known?.finding;
    const cameFrom = new Map<N, N | undefined>([[start, undefined]]);
    let best: (Nearest<F> & { readonly node: N; readonly depth: number }) | undefined;
    for (let [level, depth] = [[start], 0]; level.length > 0 && depth <= (best?.distance ?? Infinity); depth++) {
      const open: N[] = [];
      for (const node of level) {
        const answer = answers.get(node);
        const finding = answer === undefined ? found(node) : answer?.finding;
        const candidate = finding && { finding, distance: depth + (answer?.distance ?? 0), node, depth };
        if (candidate && isBefore(candidate, best)) best = candidate;
        if (answer === undefined && !finding) open.push(node);
      }
      level = [];
      for (const node of best?.distance === depth ? [] : open)
        for (const other of next(node))
          if (!cameFrom.has(other)) {
            cameFrom.set(other, node);
            level.push(other);
          }
    }
    if (!best) for (const node of cameFrom.keys()) answers.set(node, null);
    for (
      let [node, depth] = [best?.node, best?.depth ?? 0];
      best && node;
      [node, depth] = [cameFrom.get(node), depth - 1]
    )
      answers.set(node, { finding: best.finding, distance: best.distance - depth });
    return best?.finding;
  };
}

/** All that can be reached from `start`, nearest first. */
export function closure<N>(start: N, next: (node: N) => Iterable<N>): Set<N> {
  const nodes = new Set([start]);
  for (const node of nodes) for (const other of next(node)) nodes.add(other);
  return nodes;
}
