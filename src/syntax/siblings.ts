// The two script blocks of a component share their top-level names.
import { bindingOf, mentionsIn, scopeOf, type Binding } from './bindings.js';
import * as t from './nodes.js';
import type { Path } from './shapes.js';

/**
 * Lets `program` see the names of the `sibling` block. The instance or setup block `isInner`: it sees all that the module block
 * declares. The module block sees only the other's imports, which both compilers hoist.
 */
export function shareNames(program: Path, sibling: Path, isInner: boolean): void {
  program.script.sibling = sibling;
  for (const binding of scopeOf(program).bindings.values()) noteUses(binding, sibling);
  for (const [name, binding] of scopeOf(sibling).bindings) {
    if (scopeOf(program).hasOwnBinding(name) || !(isInner || binding.kind === 'module')) continue;
    noteUses(binding, program);
    scopeOf(program).bindings.set(name, binding);
  }
}

function noteUses(binding: Binding, block: Path): void {
  const { name } = binding.identifier;
  for (const mention of mentionsIn(block).get(name)) {
    if (bindingOf(mention)) continue;
    const write = mention.findParent(({ node }) => t.isAssignmentExpression(node) || t.isUpdateExpression(node));
    if (write && name in t.getBindingIdentifiers(write.node)) binding.writes.push(write);
    else binding.references.push(mention);
  }
}
