// Finds the nodes that have a name.
import { pathOf, type Path } from './path.js';
import { walk, walkNear, type Trail } from './walk.js';

/** Below this many characters, one walk over everything is quicker than a search for each name. */
const SMALL = 300;

/** The nodes below `root` that have a name, by that name. In large code, only the nodes whose text has the name are visited. */
export class NameIndex {
  private readonly trails = new Map<string, Trail[]>();
  private isComplete = false;

  constructor(
    private readonly root: Path,
    private readonly nameOf: (trail: Trail) => string | undefined,
  ) {
    const { start, end } = root.node;
    if ((end ?? 0) - (start ?? 0) < SMALL || root.home.tree.hasEscapes) this.complete();
  }

  get names(): string[] {
    this.complete();
    return [...this.trails.keys()];
  }

  has(name: string): boolean {
    return this.trailsOf(name).length > 0;
  }

  get(name: string): Path[] {
    return this.trailsOf(name).map((trail) => pathOf(trail, this.root));
  }

  all(): Path[] {
    return this.names.flatMap((name) => this.get(name));
  }

  private trailsOf(name: string): readonly Trail[] {
    if (!this.isComplete && !this.trails.has(name)) {
      const found: Trail[] = [];
      walkNear(this.root.node, this.root.home.offsetsOf(name), (trail) => {
        if (this.nameOf(trail) === name) found.push(trail);
      });
      this.trails.set(name, found);
    }
    return this.trails.get(name) ?? [];
  }

  private complete(): void {
    if (this.isComplete) return;
    this.isComplete = true;
    this.trails.clear();
    walk(this.root.node, (trail) => {
      const name = this.nameOf(trail);
      if (name !== undefined) (this.trails.get(name) ?? this.trails.set(name, []).get(name))?.push(trail);
    });
  }
}
