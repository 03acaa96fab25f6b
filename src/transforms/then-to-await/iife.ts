// `--floating iife`: a floating chain becomes `(async () => { … })()`.
import type { Chain } from '../../analysis/chains.js';
import { hasAwait, hasYield } from '../../analysis/control-flow.js';
import type { Rewrite } from '../../engine/edits/rewrite.js';
import { skip } from '../../engine/skip.js';
import { arrow, atom, call, original } from '../../printing/expressions.js';
import { spanOf } from '../../syntax/shapes.js';
import { checkResult, mustThrowInPlace } from './extract.js';
import { statementsFor } from './lower.js';
import type { Sink } from './sinks.js';

export function wrapChain(chain: Chain, rewrite: Rewrite): void {
  const { path, head } = chain;
  if (hasAwait(path) || hasYield(path))
    skip('inside-expression', 'the chain holds an await or yield of the function around it');
  checkResult(chain, rewrite);
  const passesHead = mustThrowInPlace(chain);
  const parameter = passesHead ? rewrite.namesIn(path).invent(['promise', 'pending']) : undefined;
  const sink: Sink = { kind: 'end', isLast: true, isGuarded: false };
  const body = statementsFor(
    chain,
    { value: path, sink, block: path, body: path, repeats: false, isConcurrent: true },
    rewrite,
    parameter === undefined ? undefined : { value: { expression: atom(parameter), needsAwait: true } },
  );
  const fn = arrow(parameter, body, { isAsync: true, end: spanOf(path).end });
  const { code } = call(fn, ...(passesHead ? [original(head)] : []));
  rewrite.replace(spanOf(path), code);
}
