// What a function needs besides its chain, and how much of that a reader will bear.
import { bodyOf, hasAwait } from '../../analysis/control-flow.js';
import { isExecutor } from '../../analysis/roles/callbacks.js';
import { skip } from '../../engine/skip.js';
import type { FunctionPath } from '../../syntax/shapes.js';

const SCAFFOLDING = {
  wrapper: 'a try around all of it',
  continuation: 'a function for the code after a branch',
  handler: 'a named handler for both a try and a .catch',
  constructor: 'a new Promise around its chain',
};

export type Scaffolding = keyof typeof SCAFFOLDING;

/** Blocks of callbacks that nest deeper than this are a pyramid. */
const MAX_NESTING = 4;

export function checkNesting(depth: number): void {
  if (depth > MAX_NESTING) skip('not-clearer', `its callbacks would nest more than ${MAX_NESTING} deep`);
}

/** One piece is bearable. Of two, only a continuation inside a wrapper still reads as the function did. */
export function checkScaffolding(fn: FunctionPath, pieces: ReadonlySet<Scaffolding>): void {
  if (pieces.size > 1 && (pieces.has('handler') || pieces.has('constructor')))
    skip('not-clearer', `it would need ${[...pieces].map((piece) => SCAFFOLDING[piece]).join(', and ')}`);
  if (pieces.has('wrapper') && isExecutor(fn))
    skip('not-clearer', "in an executor, a try that returns a rejection would seem to reject the executor's promise");
  if (pieces.has('wrapper') && fn.key === 'callee')
    skip('not-clearer', 'the function is called where it is written, and would be left with a try around all of it');
  if (pieces.has('wrapper') && !hasAwait(bodyOf(fn)))
    skip('not-clearer', 'the function awaits nothing, and would only gain a try that turns its errors into rejections');
}
