// Finds the nodes that have a name.
import { pathOf, type Path } from './path.js';
import { countBelow, skipSpacesBack } from './text.js';
import { startOf, walk, walkNear, type Trail } from './walk.js';

/** Below this many characters, one walk over everything is quicker than a search for each name. */
const SMALL = 300;

const NONE: readonly Path[] = [];

const isQuote = (character: string | undefined): boolean => character === "'" || character === '"';

/** Tests of the text before a name. They rule out most places where it means something else, and never the right one. */
const PLACES = {
  /** `a.name` and `a['name']`, also with a line end or comment after the dot. */
  member: (text: string, at: number): boolean => !/[\w$({,=:!&|]/.test(text.charAt(skipSpacesBack(text, at) - 1)),
  string: (text: string, at: number): boolean => isQuote(text[at - 1]),
  /** Anything but `a.name`. */
  bare: (text: string, at: number): boolean => text[at - 1] !== '.' || text[at - 2] === '.',
};

/** The nodes below `root` that have a name, by that name. In large code, only the nodes whose text has the name are visited. */
export class NameIndex {
  private readonly paths = new Map<string, readonly Path[]>();
  private everything: Map<string, Trail[]> | undefined = undefined;

  constructor(
    private readonly root: Path,
    private readonly place: keyof typeof PLACES,
    private readonly nameOf: (trail: Trail) => string | undefined,
  ) {}

  get names(): string[] {
    return [...this.complete().keys()];
  }

  has(name: string): boolean {
    return this.get(name).length > 0;
  }

  get(name: string): readonly Path[] {
    let paths = this.paths.get(name);
    if (!paths) {
      const trails = this.trailsOf(name);
      paths = trails.length === 0 ? NONE : trails.map((trail) => pathOf(trail, this.root));
      this.paths.set(name, paths);
    }
    return paths;
  }

  all(): Path[] {
    return this.names.flatMap((name) => this.get(name));
  }

  private trailsOf(name: string): readonly Trail[] {
    const { node, script } = this.root;
    const end = node.end ?? 0;
    if (this.everything || end - (node.start ?? 0) < SMALL || script.tree.hasEscapes)
      return this.complete().get(name) ?? [];
    const [all, isPlace] = [script.tree.offsetsOf(name), PLACES[this.place]];
    const offsets = all
      .slice(countBelow(all, startOf(node), Number), countBelow(all, end, Number))
      .filter((at) => isPlace(script.text, at));
    const found: Trail[] = [];
    walkNear(node, offsets, (trail) => {
      if (this.nameOf(trail) === name) found.push(trail);
    });
    return found;
  }

  private complete(): Map<string, Trail[]> {
    if (this.everything) return this.everything;
    const trails = new Map<string, Trail[]>();
    walk(this.root.node, (trail) => {
      const name = this.nameOf(trail);
      if (name !== undefined && !trails.get(name)?.push(trail)) trails.set(name, [trail]);
    });
    return (this.everything = trails);
  }
}
