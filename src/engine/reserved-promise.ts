// Below ES2017, TypeScript compiles async functions to code that uses the global `Promise`. So it refuses them in a module that
// declares its own (TS2529). The type guard cannot see that: it emits nothing, and tests are often outside its program.
import { projectContextOf } from '../analysis/project-context.js';
import { scopeOf } from '../syntax/bindings.js';
import * as t from '../syntax/nodes.js';
import { searchNear } from '../syntax/shapes.js';
import type { Source } from '../syntax/source.js';
import { Skip } from './skip.js';

const breaksRule = ({ isTypeScript, program }: Source): boolean =>
  isTypeScript &&
  scopeOf(program).getBinding('Promise') !== undefined &&
  searchNear(program, 'async', ({ node }) => t.isFunction(node, { async: true })).length > 0;

/** The skip for a rewrite of `before` into `after` that gives such a module its first async function. */
export const findReservedPromise = (before: Source, after: Source): Skip | undefined =>
  projectContextOf(before.program).compilesAsyncAway && breaksRule(after) && !breaksRule(before)
    ? new Skip('types', 'below ES2017, TypeScript refuses async functions in a file with its own Promise; rename that')
    : undefined;
