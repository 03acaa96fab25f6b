// What a function needs besides its chain, and how much of that a reader will bear.
import { bodyOf, hasAwait } from '../../analysis/control-flow.js';
import { isUnreadUse } from '../../analysis/roles/callbacks.js';
import { skip } from '../../engine/skip.js';
import * as t from '../../syntax/nodes.js';
import { type FunctionPath, ownCode } from '../../syntax/shapes.js';
import type { Source } from '../../syntax/source.js';

const SCAFFOLDING = {
  wrapper: 'a try around all of it',
  continuation: 'a function for the code after a branch',
  handler: 'a named handler for both a try and a .catch',
  constructor: 'a new Promise around its chain',
};

export type Scaffolding = keyof typeof SCAFFOLDING;

/** A longer function that awaits nothing would only be indented. */
const MAX_WRAPPED_LINES = 8;

/** One piece is bearable. Of two, only a continuation inside a wrapper still reads as the function did. */
export function checkScaffolding(fn: FunctionPath, pieces: ReadonlySet<Scaffolding>, source: Source): void {
  if (pieces.size > 1 && (pieces.has('handler') || pieces.has('constructor')))
    skip('not-clearer', `it would need ${[...pieces].map((piece) => SCAFFOLDING[piece]).join(', and ')}`);
  const body = bodyOf(fn);
  if (!pieces.has('wrapper') || hasAwait(body)) return;
  if (isUnreadUse(fn) || source.lineCount(body) > MAX_WRAPPED_LINES || ownCode(body, t.isTryStatement).length > 0)
    skip('not-clearer', 'the function awaits nothing, and would only gain a try that turns its errors into rejections');
}
