// The two script blocks of a component share their top-level names.
import t = require('@babel/types');
import { borrowBinding } from './babel.js';
import { bindingOf, mentionsIn, type Binding } from './bindings.js';
import { homeOf } from './home.js';
import type { Path } from './shapes.js';

/**
 * Lets `program` see the names of the `sibling` block. The instance or setup block `isInner`: it sees all that the module block
 * declares. The module block sees only the other's imports, which both compilers hoist.
 */
export function shareNames(program: Path, sibling: Path, isInner: boolean): void {
  homeOf(program).sibling = sibling;
  for (const binding of Object.values(program.scope.bindings)) noteUses(binding, sibling);
  for (const [name, binding] of Object.entries(sibling.scope.bindings)) {
    if (program.scope.hasOwnBinding(name) || !(isInner || binding.kind === 'module')) continue;
    noteUses(binding, program);
    borrowBinding(program, binding);
  }
}

function noteUses(binding: Binding, block: Path): void {
  const { name } = binding.identifier;
  for (const mention of mentionsIn(block).get(name)) {
    if (bindingOf(mention)) continue;
    const write = mention.findParent(({ node }) => t.isAssignmentExpression(node) || t.isUpdateExpression(node));
    if (write && name in t.getBindingIdentifiers(write.node)) binding.reassign(write);
    else binding.reference(mention);
  }
}
