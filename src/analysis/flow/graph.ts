// The flow graph of a project. Its nodes are made when a question first reaches them, and are shared by all later questions.
import { perList, perPath } from '../../syntax/memo.js';
import * as t from '../../syntax/nodes.js';
import { type Note, Path } from '../../syntax/path.js';
import type { FunctionPath } from '../../syntax/shapes.js';
import { closure, nearest, type Finding } from '../reach.js';
import { definedValue, isGetter } from '../values/definitions.js';
import { functionsOf } from '../values/functions.js';
import { isInstanceOwner } from '../values/owners.js';
import { intoParameter } from './calls.js';
import { fromTarget, fromValue } from './expressions.js';
import { Moves, type Basis, type Step, type Use, type Wrappers } from './moves.js';
import { fromFunction, fromModule, fromObject, fromProperty, fromReads, fromVariable } from './places.js';

export interface Edge {
  readonly node: FlowNode;
  readonly basis: Basis;
}

export class FlowNode {
  notes: Note | undefined = undefined;
  private known: { readonly edges: readonly Edge[]; readonly uses: readonly Use[] } | undefined = undefined;

  constructor(readonly step: Omit<Step, 'basis'>) {}

  get edges(): readonly Edge[] {
    return this.expanded().edges;
  }

  get uses(): readonly Use[] {
    return this.expanded().uses;
  }

  /** The next nodes, by way of the given kinds of step. */
  next(bases: readonly Basis[]): FlowNode[] {
    const nodes: FlowNode[] = [];
    for (const { basis, node } of this.edges) if (bases.includes(basis)) nodes.push(node);
    return nodes;
  }

  private expanded(): NonNullable<FlowNode['known']> {
    if (this.known) return this.known;
    const moves = new Moves(this.step.wrappers, this.step.isGuessed);
    expand(this.step, moves);
    return (this.known = {
      uses: moves.uses,
      edges: moves.steps.map((step) => ({ node: nodeFor(step), basis: step.basis })),
    });
  }
}

function expand({ to, place, index }: FlowNode['step'], moves: Moves): void {
  if (!(place instanceof Path)) {
    if (to === 'reads') return fromReads(place, moves);
    for (const fn of place.map(definedValue).flatMap(functionsOf)) intoParameter(fn, index, fn, moves);
    // The call itself is handed to an unknown object already.
    moves.uses.length = 0;
  } else if (to === 'property') fromProperty(place, moves, isContained);
  else if (to !== 'reads' && to !== 'parameters') EXPANDERS[to](place, moves);
}

const EXPANDERS = {
  value: fromValue,
  target: fromTarget,
  variable: fromVariable,
  function: fromFunction,
  object: fromObject,
  module: fromModule,
};

const nodesOnPath = perPath<Path, FlowNode[]>(() => []);
const nodesOnList = perList<FlowNode[]>(() => []);

function nodeFor(step: FlowNode['step']): FlowNode {
  const { to, place, wrappers, isGuessed, index } = step;
  const nodes = place instanceof Path ? nodesOnPath(place) : nodesOnList(place);
  for (const node of nodes) {
    const other = node.step;
    if (other.to === to && other.wrappers === wrappers && other.isGuessed === isGuessed && other.index === index)
      return node;
  }
  const node = new FlowNode(step);
  nodes.push(node);
  return node;
}

const startAt = (to: Step['to'], place: Path, wrappers: Wrappers): FlowNode =>
  nodeFor({ to, place, wrappers, isGuessed: false });

export const valueNode = (place: Path, wrappers = ''): FlowNode => startAt('value', place, wrappers);
export const variableNode = (name: Path, wrappers: Wrappers): FlowNode => startAt('variable', name, wrappers);
export const functionNode = (fn: Path): FlowNode => startAt('function', fn, '');
/** What `fn` returns. */
export const resultNode = (fn: FunctionPath): FlowNode => startAt('function', fn, isGetter(fn) ? '' : 'F');
export const objectNode = (owner: Path): FlowNode => startAt('object', owner, 'O');

/** The steps that keep the very value, for sure or perhaps; and those that also go on to what is made of a promise. */
export const SURE: readonly Basis[] = ['code'];
export const POSSIBLE: readonly Basis[] = ['code', 'name', 'prop'];
export const SURE_ONWARD: readonly Basis[] = ['code', 'link'];
export const ONWARD: readonly Basis[] = [...POSSIBLE, 'link'];

/** Makes the question: which is the nearest use that `test` picks, along these kinds of step? */
export function firstUse<F extends Finding>(
  bases: readonly Basis[],
  test: (use: Use) => F | false | undefined,
): (node: FlowNode) => F | undefined {
  return nearest(
    (node: FlowNode) => node.next(bases),
    ({ uses }) => firstOf(uses, test),
  );
}

export function firstOf<T, F>(items: Iterable<T>, pick: (item: T) => F | false | undefined): F | undefined {
  for (const item of items) {
    const found = pick(item);
    if (found) return found;
  }
  return undefined;
}

export const allUses = (start: FlowNode, bases: readonly Basis[]): Use[] =>
  [...closure(start, (node) => node.next(bases))].flatMap(({ uses }) => uses);

/** Where an object first goes into a parameter, a property, a list or out of sight. A read there is of an unknown object. */
const firstBlur = nearest(
  (node: FlowNode) => node.next(POSSIBLE),
  (node): Finding | undefined => {
    const { to, place, wrappers } = node.step;
    const path = place instanceof Path ? place : place[0];
    const isKept =
      wrappers === 'O' &&
      to !== 'property' &&
      to !== 'parameters' &&
      !(to === 'target' && (path?.listKey === 'params' || t.isRestElement(path?.parent)));
    const isLeft = (): boolean =>
      node.uses.some(({ kind }) => kind !== 'published' && kind !== 'dropped') ||
      node.edges.some(({ basis }) => basis === 'name');
    return path && (!isKept || isLeft()) ? { path } : undefined;
  },
);

const isContained = (owner: Path): boolean => !isInstanceOwner(owner) && !firstBlur(objectNode(owner));

/** Makes the same question as `firstUse` of an object, and of the objects that have it in turn. */
export function firstUseOfOwner<F extends Finding>(
  test: (use: Use) => F | false | undefined,
): (owner: Path) => F | undefined {
  const search = nearest(
    (node: FlowNode) => [
      ...node.next(POSSIBLE),
      ...node.uses.flatMap(({ kind, path }) => (kind === 'held' ? objectNode(path) : [])),
    ],
    ({ uses }) => firstOf(uses, test),
  );
  return (owner) => search(objectNode(owner));
}
