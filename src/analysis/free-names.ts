// Which names are free to declare at a place.
import { type Binding, bindingOf, mentionsIn, programOf, scopeOf } from '../syntax/bindings.js';
import { perPath } from '../syntax/memo.js';
import * as t from '../syntax/nodes.js';
import { isWithin, type Path } from '../syntax/shapes.js';
import { ancestorsInHost } from './control-flow.js';

/** The block in which code that replaces `statement` declares its names. A statement outside a list gets a block of its own. */
export function blockAround(statement: Path): Path {
  const parent = statement.inList ? statement.parentPath : undefined;
  return (parent && t.isSwitchCase(parent.node) ? parent.parentPath : parent) ?? statement;
}

/** The names given out in each block by rewrites that its text does not show yet. */
const reservedIn = perPath<Path, Set<string>>(() => new Set());

/** Those, and the ones of the blocks inside it. */
const reservedWithin = perPath<Path, Set<string>>(() => new Set());

/** Hands out names for one rewrite's declarations in `block`, so that none captures or hides another. */
export class Names {
  private readonly given = new Set<string>();

  constructor(private readonly block: Path) {}

  /** Whether a variable from a scope inside the block can be declared in the block itself under `name`. The code `apart` will not see it. */
  isFree(name: string, apart: readonly Path[] = []): boolean {
    const { block } = this;
    if (this.isGiven(name) || this.hidesStore(name)) return false;
    const ownsScope = scopeOf(block).path === block || block.key === 'body';
    if (ownsScope && scopeOf(block).hasOwnBinding(name)) return false;
    const isInner = (binding: Binding | undefined): boolean =>
      !!binding && binding.scope.path !== block && isWithin(binding.scope.path, block);
    return mentionsIn(block)
      .get(name)
      .every((mention) => isInner(bindingOf(mention)) || apart.some((code) => isWithin(mention, code)));
  }

  /** Whether `name` is free, hides no variable, and is hidden by none but the one that `owner` declares. */
  isClear(name: string, owner: Path | undefined): boolean {
    return (
      this.isFree(name) &&
      !this.isReservedNear(name) &&
      !scopeOf(this.block).getBinding(name) &&
      mentionsIn(this.block)
        .get(name)
        .every((mention) => !!owner && bindingOf(mention)?.scope.path === owner)
    );
  }

  /** Takes `name` if it is free, and otherwise a new one. */
  keep(name: string, ...alternatives: (string | undefined)[]): string {
    return this.isFree(name) ? this.take(name) : this.invent([...alternatives, name]);
  }

  /** Takes the first candidate that nothing in or around the block uses, or else the last one with a number. A `var` must also avoid the `inner` block's. */
  invent(candidates: readonly (string | undefined)[], inner?: Names): string {
    const isUnused = (name: string): boolean => this.isUnused(name) && !inner?.isGiven(name);
    const names = candidates.filter((name) => name !== undefined);
    const unused = names.find(isUnused);
    if (unused) return this.take(unused);
    const stem = (names.at(-1) ?? 'value').replace(/(?<=\D)\d$/, '');
    let number = 2;
    while (!isUnused(`${stem}${number}`)) number++;
    return this.take(`${stem}${number}`);
  }

  /** Takes the first candidate that nothing in or around the block uses, if there is one. */
  firstUnused(candidates: readonly string[]): string | undefined {
    const name = candidates.find((other) => this.isUnused(other));
    return name && this.take(name);
  }

  take(name: string): string {
    this.given.add(name);
    return name;
  }

  /** Keeps later rewrites of the same block from taking these names. */
  reserve(): void {
    for (const name of this.given) {
      reservedIn(this.block).add(name);
      for (const outer of ancestorsInHost(this.block)) reservedWithin(outer).add(name);
    }
  }

  isGiven(name: string): boolean {
    return this.given.has(name) || reservedIn(this.block).has(name);
  }

  /** Whether another rewrite of this pass declares `name` inside the block or around it. */
  private isReservedNear(name: string): boolean {
    return reservedWithin(this.block).has(name) || !!this.block.findParent((outer) => reservedIn(outer).has(name));
  }

  private isUnused(name: string): boolean {
    return (
      !this.isGiven(name) &&
      !this.isReservedNear(name) &&
      !mentionsIn(this.block).has(name) &&
      !scopeOf(this.block).getBinding(name) &&
      !this.hidesStore(name)
    );
  }

  /** In Svelte, `$basket` reads the variable `basket`. */
  private hidesStore(name: string): boolean {
    return programOf(this.block).node.extra?.embedded === true && mentionsIn(this.block).has(`$${name}`);
  }
}
