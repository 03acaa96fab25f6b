import type { Chain } from '../../analysis/chains.js';
import { bodyOf, returnsIn } from '../../analysis/control-flow.js';
import { matchStep } from '../../analysis/steps.js';
import type { Rewrite } from '../../engine/edits/rewrite.js';
import { mentionsOf } from '../../syntax/bindings.js';
import type { Path } from '../../syntax/path.js';
import { type Binding, bindingOf } from '../../syntax/scopes.js';
import { isWithin, spanOf, statementsOf } from '../../syntax/shapes.js';
import type { Source } from '../../syntax/source.js';
import { nextLineStart } from '../../syntax/text.js';
import type { Step } from './links.js';

// A `let` that only carried a value from one handler to the next is a constant once they share a scope.

/** `steps`, with each such variable of `block` declared where it is set. */
export function withConstants(steps: readonly Step[], chain: Chain, block: Path, rewrite: Rewrite): Step[] {
  // The steps before a handler of errors end up inside its `try`.
  const firstBare = steps.findLastIndex((step) => step.kind !== 'then' || step.otherwise) + 1;
  const declarators: Path[] = [];
  const result = steps.map((step, index): Step => {
    if (index < firstBare || step.kind !== 'then' || step.handler.kind !== 'inline') return step;
    const { fn, skipped } = step.handler;
    let { input } = step;
    for (const statement of statementsOf(bodyOf(fn))) {
      // What follows an early exit may move into an `else`.
      if (returnsIn(statement).length > 0) break;
      const variable = carrierSetBy(statement, chain, block, rewrite.source);
      if (!variable) continue;
      declarators.push(variable.path);
      const { name } = variable.identifier;
      if (statement === skipped) input = { ...input, sink: { kind: 'declare', keyword: 'const', name } };
      else {
        const { start } = spanOf(statement);
        rewrite.replace({ start, end: start + name.length }, `const ${name}`);
      }
    }
    return { ...step, input };
  });
  rewrite.removeVariables(declarators);
  return result;
}

function carrierSetBy(statement: Path, chain: Chain, block: Path, source: Source): Binding | undefined {
  const step = matchStep(statement);
  const variable = step?.use === 'assign' && step.target ? bindingOf(step.target) : undefined;
  const declaration = variable?.path.parentPath;
  if (variable?.kind !== 'let' || variable.writes.length !== 1 || declaration?.parentPath !== block) return undefined;
  const isBare =
    source.textOf(variable.path) === variable.identifier.name && step?.target?.node.start === statement.node.start;
  const { start, end } = spanOf(declaration);
  const isLater = (mention: Path): boolean =>
    mention.node === variable.identifier ||
    mention === step?.target ||
    (isWithin(mention, chain.path) && spanOf(mention).start >= spanOf(statement).end);
  const hasComment =
    source.commentsIn({ start: source.endOfTokenBefore(start), end: nextLineStart(source.text, end) }).length > 0;
  return isBare && !hasComment && mentionsOf(variable).every(isLater) ? variable : undefined;
}
