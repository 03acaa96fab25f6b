// Brings the handlers' variables into the function around the chain, renaming those that would clash.
import { isHandlerUse, linkMethod, matchChain } from '../../analysis/chains.js';
import { hostOf, resultsOf } from '../../analysis/control-flow.js';
import type { Names } from '../../analysis/free-names.js';
import { actionOf, nameFor, nameForResultOf, otherNamesFor, otherNamesOf } from '../../analysis/name-ideas.js';
import type { Rewrite } from '../../engine/edits/rewrite.js';
import { skip } from '../../engine/skip.js';
import { type Binding, bindingOf, mentionsIn, scopeOf } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { argumentsOf, callOf, isWithin, memberOn, type Path } from '../../syntax/shapes.js';
import type { InlineHandler } from './handlers.js';

/** The expression that gives the value of a head, or of a chain up to some link. A handler that is a name stands for its call. */
export function producerOf(promise: Path): Path | undefined {
  const link = matchChain(promise)?.links.at(-1);
  const [handler] = link?.handlers ?? [];
  if (!link) return promise;
  if (link.method !== 'then' || !handler) return producerOf(link.receiver);
  const result = handler.is('Function') ? resultsOf(handler).at(-1) : handler;
  return result && producerOf(result);
}

/** A name for the value of a head, or of a chain up to some link. */
export function nameForValueOf(promise: Path): string | undefined {
  const producer = producerOf(promise);
  return producer && isHandlerUse(producer) ? nameForResultOf(actionOf(producer)) : nameFor(producer);
}

/** The later `catch` and `finally` handlers of the chain. The body of `handler` goes in their `try` block, where they cannot see its variables. */
function clausesAfter(handler: Path): Path[] {
  const link = handler.parentPath && callOf(memberOn(handler.parentPath) ?? handler);
  const method = link && linkMethod(link.node);
  const [next] = link && method ? argumentsOf(link) : [];
  return next ? [...(method === 'then' ? [] : [next]), ...clausesAfter(next)] : [];
}

/** `const row = await new Promise(resolve => query(row => resolve(row)))` would have one `row` hide another. */
const declaresInside = (code: Path, name: string): boolean =>
  mentionsIn(code)
    .get(name)
    .some((mention) => isWithin(bindingOf(mention)?.path ?? code.script.program, code));

/** Where the handlers' variables end up. */
export interface Place {
  /** The block that gets them, and the one that gets their `var`s. */
  readonly block: Path;
  readonly body: Path;
  /** The code may run more than once in one call of its function. */
  readonly repeats: boolean;
}

export class Variables {
  readonly names: Names;
  /** The variables that have their final name. */
  private readonly settled = new Map<Binding, string>();

  constructor(
    private readonly place: Place,
    private readonly rewrite: Rewrite,
  ) {
    this.names = rewrite.namesIn(place.block);
  }

  nameOf(binding: Binding): string {
    return this.settled.get(binding) ?? binding.identifier.name;
  }

  /** For a handler whose statements join those around it. `producer` gives its parameter. */
  adopt({ fn, parameter }: InlineHandler, producer: Path | undefined): void {
    for (const binding of scopeOf(fn).bindings.values()) {
      const isDropped = binding.kind === 'local' || (binding.kind === 'param' && !parameter);
      if (isDropped || this.settled.has(binding)) continue;
      const { name } = binding.identifier;
      const isParameter = binding.identifier === parameter?.node;
      const others = isParameter ? otherNamesFor(name, producer) : otherNamesOf(binding);
      if (binding.kind === 'var') this.adoptVar(binding, fn);
      else if (isParameter && producer && declaresInside(producer, name))
        this.settle(binding, this.names.invent(others));
      else if (/^(const|let)$/.test(binding.kind) && this.names.isFree(name, clausesAfter(fn)))
        this.settle(binding, this.names.take(name));
      else this.settle(binding, this.names.keep(name, ...others));
    }
  }

  /** For a handler that gets a block of its own, from which only `var` escapes. */
  adoptVars({ fn }: InlineHandler): void {
    for (const binding of scopeOf(fn).bindings.values()) if (binding.kind === 'var') this.adoptVar(binding, fn);
  }

  /** Renames the handler's own variables that would hide `target`, a variable or its property, from code added to its body. */
  reveal({ fn }: InlineHandler, target: string): void {
    const [name = target] = target.split('.');
    for (const mention of mentionsIn(fn).get(name)) {
      const binding = bindingOf(mention);
      const isOwn =
        binding &&
        isWithin(binding.scope.path, fn) &&
        (binding.scope.path === fn || (!t.isFunction(binding.scope.path.node) && hostOf(binding.scope.path) === fn));
      if (isOwn && !this.settled.has(binding))
        this.settle(binding, this.names.invent([...otherNamesOf(binding), name]));
    }
  }

  settle(binding: Binding, name: string): void {
    this.settled.set(binding, name);
    this.rewrite.rename(binding, name);
  }

  private adoptVar(binding: Binding, fn: Path): void {
    const { block, body, repeats } = this.place;
    if (repeats) skip('changes-scope', "the handler's var would be shared by every iteration of the loop", fn);
    const { name } = binding.identifier;
    const outer = this.rewrite.namesIn(body);
    const hidden = scopeOf(block).getBinding(name);
    const isFree = outer.isFree(name) && this.names.isFree(name) && !(hidden && isWithin(hidden.scope.path, body));
    this.settle(
      binding,
      this.names.take(isFree ? outer.take(name) : outer.invent([...otherNamesOf(binding), name], this.names)),
    );
  }
}
