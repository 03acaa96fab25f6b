// The parsed files of the project, kept while there is room.
import { Epoch, type Found, KnownFile, type ProjectContext } from '../analysis/project-context.js';
import { scriptsIn } from '../syntax/components.js';
import { isStackOverflow } from '../syntax/overflow.js';
import { Dialect, ParseError } from '../syntax/parse.js';
import { ScriptContext } from '../syntax/path.js';
import { placedAt } from '../syntax/placement.js';
import type { Path } from '../syntax/shapes.js';
import { Tree } from '../syntax/tree.js';
import { isSource } from './inventory.js';

/** A larger neighbour is a bundle or data. It is searched for words but not parsed, so that it cannot exhaust a worker. */
const MAX_CHARACTERS_PARSED = 1_000_000;
/**
 * Within one program, every tree is likely to be needed again. Between two, no more than this many characters are kept.
 * More stay when work comes back to a program, since the files of two programs may take turns in one folder.
 */
const KEPT_CHARACTERS = { first: 1_000_000, again: 5_000_000 };
/** Trees take about 30 times the memory of their text, and may fill a quarter of it between two files. */
const BYTES_PER_KEPT_CHARACTER = 120;
const SHARED_PART = 2 / 3;

export class Trees {
  private readonly parsed = new Map<string, readonly Path[] | undefined>();
  private readonly scripts = new Map<string, Tree>();
  /** The files that other components have read, the latest last. */
  private readonly shared = new Set<string>();
  private readonly epochs = new Map<unknown, Epoch>();
  private readonly searches = new Map<Epoch, Map<string, Found>>();
  private size = 0;
  private readonly visited = new Set<unknown>();
  private last: unknown;

  constructor(private readonly memory: number) {}

  /** The program of each script in `file`; nothing if it is not code that can be parsed. */
  of(file: string, text: string, projectContext: ProjectContext): readonly Path[] | undefined {
    if (!this.parsed.has(file)) {
      const isCode = (isSource(file) || text.startsWith('#!')) && text.length <= MAX_CHARACTERS_PARSED;
      this.parsed.set(file, isCode ? this.programsIn(text, file, projectContext) : undefined);
    }
    return this.parsed.get(file);
  }

  /** The tree of a script in `file`. It is parsed once, whether it is met first as a neighbour or as the file to rewrite. */
  treeOf(file: string, text: string, dialect: Dialect): Tree {
    const known = this.scripts.get(file);
    if (known?.text === text) return known;
    const tree = new Tree(text, dialect);
    this.scripts.set(file, tree);
    this.size += text.length - (known?.text.length ?? 0);
    return tree;
  }

  /** An object that stands for `key` until the paths are dropped. */
  epochOf(key: unknown): Epoch {
    const epoch = this.epochs.get(key) ?? {};
    this.epochs.set(key, epoch);
    return epoch;
  }

  /** The result of a search, which is kept for as long as its paths are. */
  foundIn(epoch: Epoch, query: string, search: () => Found): Found {
    const known = this.searches.get(epoch) ?? new Map<string, Found>();
    const found = known.get(query) ?? search();
    this.searches.set(epoch, known.set(query, found));
    return found;
  }

  /** The files that are parsed. A key ends in its file's path, after a NUL. */
  get files(): string[] {
    return [...this.scripts.keys()].map((key) => key.slice(key.indexOf('\0') + 1));
  }

  /** Notes that another component has read `file`. The next component is likely to as well, so its tree is the last to be dropped. */
  share(file: string): void {
    this.shared.delete(file);
    this.shared.add(file);
  }

  /** Answers lead from one file's paths to another's, so paths go all at once. The trees stay. */
  dropPaths(): void {
    this.epochs.clear();
    this.parsed.clear();
    this.searches.clear();
  }

  /** Call when no path is in use, before work on a file of the program `next`. */
  trim(next: unknown): void {
    const [last, limit] = [this.last, this.memory / BYTES_PER_KEPT_CHARACTER];
    const room = Math.min(KEPT_CHARACTERS[this.visited.has(next) ? 'again' : 'first'], limit);
    this.visited.add(next);
    this.last = next;
    if (this.size < room || (this.size < limit && last === next)) return;
    const shared = [...this.shared].reverse().map((file) => ({ file, tree: this.scripts.get(file) }));
    this.dropPaths();
    this.scripts.clear();
    this.size = 0;
    for (const { file, tree } of shared)
      if (tree && this.size + tree.text.length <= room * SHARED_PART) {
        this.scripts.set(file, tree);
        this.size += tree.text.length;
      }
  }

  private programsIn(text: string, file: string, projectContext: ProjectContext): Path[] | undefined {
    const known = new KnownFile(text, projectContext);
    try {
      return scriptsIn(text, file).map((script) => {
        const tree = this.treeOf(file, text.slice(script.start, script.end), script);
        return new ScriptContext(tree, placedAt(script.start, known)).program;
      });
    } catch (error) {
      if (error instanceof ParseError || isStackOverflow(error)) return undefined;
      throw error;
    }
  }
}

/** What a component has besides its scripts. */
export function markupOf(text: string, file: string): string {
  if (!/\.(vue|svelte)$/i.test(file)) return '';
  try {
    return scriptsIn(text, file)
      .toSorted((a, b) => b.start - a.start)
      .reduce((rest, { start, end }) => rest.slice(0, start) + rest.slice(end), text);
  } catch {
    return text;
  }
}
