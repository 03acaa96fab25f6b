// A node with the way to it. Paths are made only for the nodes that a question leads to, and each node has one.
import { fieldsOf, keysOf } from './keys.js';
import * as t from './nodes.js';
import type { Placement } from './placement.js';
import { Tree } from './tree.js';
import type { Trail } from './walk.js';

/** The script that a path belongs to. */
export class ScriptContext {
  readonly program: Path;
  /** The program of the component's other script block. */
  sibling: Path | undefined;

  readonly text: string;

  constructor(
    readonly tree: Tree,
    readonly placement: Placement | undefined,
  ) {
    this.text = tree.text;
    this.program = new Path(tree.file.program, tree.file, undefined, 'program', undefined, this);
  }
}

type Kind = t.Node['type'] | 'Class' | 'ExportDeclaration' | 'Expression' | 'Function';

const isInGroup = (node: t.Node, kind: Kind): boolean =>
  (kind === 'Function' && t.isFunction(node)) ||
  (kind === 'Class' && t.isClass(node)) ||
  (kind === 'Expression' && t.isExpression(node)) ||
  (kind === 'ExportDeclaration' && t.isExportDeclaration(node));

type NodeOf<K extends Kind> = K extends keyof t.Aliases ? t.Aliases[K] : Extract<t.Node, { type: K }>;

/** One answer in the list of those that memo.ts keeps on a path. */
export interface Note {
  readonly question: unknown;
  readonly answer: unknown;
  readonly next: Note | undefined;
}

export class Path<T extends t.Node = t.Node> {
  readonly type: t.Node['type'];
  notes: Note | undefined = undefined;
  /** The path that starts its scope, once scopes.ts has worked that out. */
  scopePath: Path | undefined = undefined;
  /** The paths made so far of its first children, each leading to the next, and of those far down a list. */
  firstChild: Path | undefined = undefined;
  nextChild: Path | undefined = undefined;
  farChildren: Map<t.Node, Path> | undefined = undefined;

  /** `key` is the node's place in the list at `listKey`, or else its key in the parent. */
  constructor(
    readonly node: T,
    readonly parent: t.Node,
    readonly parentPath: Path | undefined,
    readonly key: string | number,
    readonly listKey: string | undefined,
    readonly script: ScriptContext,
  ) {
    this.type = node.type;
  }

  get inList(): boolean {
    return this.listKey !== undefined;
  }

  is<K extends Kind>(kind: K): this is Path<NodeOf<K>> {
    return this.type === kind || isInGroup(this.node, kind);
  }

  /** The child at `key`, or the first of them. */
  child(key: string): Path | undefined {
    const value = fieldsOf(this.node)[key];
    const isList = Array.isArray(value);
    const node = isList ? value[0] : value;
    return node ? childPath(this, node, key, isList ? 0 : -1) : undefined;
  }

  /** For a child that such a node always has. */
  get(key: string): Path {
    const found = this.child(key);
    if (!found) throw new Error(`a ${this.type} has no ${key}`);
    return found;
  }

  list(key: string): Path[] {
    const value = fieldsOf(this.node)[key];
    const paths: Path[] = [];
    for (let index = 0; Array.isArray(value) && index < value.length; index++) {
      const node = value[index];
      if (node) paths.push(childPath(this, node, key, index));
    }
    return paths;
  }

  children(): Path[] {
    const fields = fieldsOf(this.node);
    const paths: Path[] = [];
    for (const key of keysOf(this.node)) {
      const value = fields[key];
      if (Array.isArray(value)) for (const path of this.list(key)) paths.push(path);
      else if (value) paths.push(childPath(this, value, key, -1));
    }
    return paths;
  }

  /** This path, or the nearest above it, that passes `test`. */
  find(test: (path: Path) => unknown): Path | undefined {
    return test(this) ? this : this.findParent(test);
  }

  findParent(test: (path: Path) => unknown): Path | undefined {
    let path = this.parentPath;
    while (path && !test(path)) path = path.parentPath;
    return path;
  }

  /** This path and those above it, nearest first. */
  getAncestry(): Path[] {
    const paths: Path[] = [this];
    for (let path = this.parentPath; path; path = path.parentPath) paths.push(path);
    return paths;
  }

  getFunctionParent(): Path<t.Function> | undefined {
    const found = this.findParent(({ node }) => t.isFunction(node));
    return found?.is('Function') ? found : undefined;
  }

  /** The nearest statement that stands in a list. */
  getStatementParent(): Path | undefined {
    return this.find(({ node, inList }) => inList && t.isStatement(node));
  }

  /** The item of the same list that is `distance` places further on. */
  sibling(distance: number): Path | undefined {
    const { parentPath, listKey = '' } = this;
    const [list, index] = [fieldsOf(this.parent)[listKey], Number(this.key) + distance];
    const node = Array.isArray(list) ? list[index] : undefined;
    return node && parentPath ? childPath(parentPath, node, listKey, index) : undefined;
  }

  getAllNextSiblings(): Path[] {
    return this.siblings(1);
  }

  /** Nearest first. */
  getAllPrevSiblings(): Path[] {
    return this.siblings(-1);
  }

  private siblings(direction: number): Path[] {
    const paths: Path[] = [];
    for (let path = this.sibling(direction); path; path = path.sibling(direction)) paths.push(path);
    return paths;
  }
}

/** Among this many children, a search is quicker than a map. */
const FEW = 12;

/** `index` is -1 for a child that is in no list. */
function childPath(parent: Path, node: t.Node, key: string, index: number): Path {
  let known = index < FEW ? parent.firstChild : parent.farChildren?.get(node);
  while (known && known.node !== node) known = known.nextChild;
  if (known) return known;
  const path = new Path(node, parent.node, parent, index < 0 ? key : index, index < 0 ? undefined : key, parent.script);
  if (index >= FEW) (parent.farChildren ??= new Map()).set(node, path);
  else {
    path.nextChild = parent.firstChild;
    parent.firstChild = path;
  }
  return path;
}

/** The path of `trail`, from a walk that began at `root`. */
export function pathOf(trail: Trail, root: Path): Path {
  if (trail.path instanceof Path) return trail.path;
  const { node, parent, key, index } = trail;
  return parent ? (trail.path = childPath(pathOf(parent, root), node, key, index)) : root;
}
