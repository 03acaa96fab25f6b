// The vocabulary of the flow graph, which says where a value may go.
import { Path } from '../../syntax/path.js';

/**
 * What is around the value that is being followed, outermost last: `F` a function that returns it, `P` a promise of it,
 * `L` a list or map that holds it, and `O` an object that has it as a property. `FL` is a list of functions that return it.
 */
export type Wrappers = string;

/** Deeper than this, a value counts as out of sight. */
const MAX_WRAPPERS = 3;

/**
 * What shows that a value takes a step.
 * - `code`: the code does.
 * - `name`: a property has the same name, on an object that is unknown.
 * - `prop`: a component reads a prop of the same name.
 * - `link`: the next value is the promise that `then` or its kin makes of this one.
 * - `adoption`: the next value is the promise of the chain whose handler returned this one.
 */
export type Basis = 'code' | 'name' | 'prop' | 'link' | 'adoption';

export interface Step {
  /**
   * - `value`: the expression at `place`.
   * - `target`: the name or pattern at `place`, which is given the value.
   * - `variable`: the variable that is declared there.
   * - `function`: the function or class that is written there.
   * - `property`: the property that is defined there.
   * - `object`: all that stands for the owner there.
   * - `module`: whoever loads the program there.
   * - `reads`, `parameters`: each of a list of reads; and the parameter at `index` of each of a list of definitions.
   */
  readonly to: 'value' | 'target' | 'variable' | 'function' | 'property' | 'object' | 'module' | 'reads' | 'parameters';
  readonly place: Path | readonly Path[];
  readonly wrappers: Wrappers;
  readonly basis: Basis;
  readonly index?: number;
  /** On its way here, the value has gone into a field or a parameter that only a name suggests. */
  readonly isGuessed: boolean;
}

/** Where a value ends up, or leaves the graph. */
export interface Use {
  /**
   * - `called`: `path` calls it.
   * - `dropped`, `awaited`, `chained`: nothing reads it; a promise of it would do as well; `then` or its kin is called on it.
   * - `tested`, `compared`: its truth, type or text is looked at; its identity is.
   * - `member`: `path` reads its `member`.
   * - `changed`: it is given properties that the code does not name.
   * - `handed`: `path` is an argument, a prop or an event handler of code that is out of sight.
   * - `held`: it is a property of the owner at `path`, and goes wherever that goes.
   * - `lost`: it goes out of sight in another way, and may come back.
   * - `published`: code outside the project has it.
   */
  readonly kind:
    | 'called'
    | 'dropped'
    | 'awaited'
    | 'chained'
    | 'tested'
    | 'compared'
    | 'member'
    | 'changed'
    | 'handed'
    | 'held'
    | 'lost'
    | 'published';
  readonly path: Path;
  readonly wrappers: Wrappers;
  readonly member?: string;
}

/** All that happens next to a value with `wrappers` around it. */
export class Moves {
  readonly steps: Step[] = [];
  readonly uses: Use[] = [];

  constructor(
    readonly wrappers: Wrappers,
    readonly isGuessed = false,
  ) {}

  get outer(): string {
    return this.wrappers.slice(-1);
  }

  /** Without the outermost wrapper. */
  get inner(): Wrappers {
    return this.wrappers.slice(0, -1);
  }

  step(to: Step['to'], place: Step['place'] | undefined, wrappers = this.wrappers, basis: Basis = 'code'): void {
    if (place instanceof Path && wrappers.length > MAX_WRAPPERS) this.use('lost', place);
    else if (place) this.steps.push({ to, place, wrappers, basis, isGuessed: this.isGuessed });
  }

  /** A step into fields or parameters, by their name alone. A second such step could lead anywhere, so there the value goes out of sight `at` a place. */
  guess(to: 'reads' | 'parameters', place: readonly Path[] | undefined, at: Path, index?: number): void {
    if (place && this.isGuessed) this.use('lost', at);
    else if (place) this.steps.push({ to, place, wrappers: this.wrappers, basis: 'name', index, isGuessed: true });
  }

  use(kind: Use['kind'], path: Path, member?: string): void {
    this.uses.push({ kind, path, wrappers: this.wrappers, member });
  }

  /** For a use that only matters if it is of the value itself. */
  useBare(kind: Use['kind'], path: Path, member?: string): void {
    if (this.wrappers === '') this.use(kind, path, member);
  }
}
