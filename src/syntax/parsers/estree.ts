// Turns oxc's tree into Babel's, in place and from the leaves up.
import type * as t from '../nodes.js';
import type * as Oxc from 'oxc-parser';
import { assignedBy, MAX_DEPTH, type Parsed } from './dialect.js';
import { isLoose, isReshaped, loose, type Loose, type Reshaper, type Reshaping } from './reshaping.js';

/** Code that nests half as deeply as is allowed is left to Babel, whose count of levels is the one that holds. */
const MAX_LEVELS = MAX_DEPTH / 2;

/** Nothing for syntax that is left to Babel. */
export function fromEstree(
  { program, comments }: Oxc.ParseResult,
  text: string,
  reshape: Reshaper,
): Parsed | undefined {
  const state: Reshaping = { text, reshape, isRefused: false, awaits: [], writes: [] };
  const converted = convert(loose(program), state, 0);
  if (state.isRefused || !isReshaped(converted) || converted.type !== 'Program') return undefined;
  const file: t.File = {
    type: 'File',
    program: converted,
    comments: comments
      .filter(({ start }) => !text.startsWith('#!', start))
      .map(({ type, value, start, end }) => ({
        type: type === 'Line' ? 'CommentLine' : 'CommentBlock',
        value,
        start,
        end,
      })),
  };
  return { file, assigned: assignedBy(state.writes), hasTopLevelAwait: state.awaits.length > 0 };
}

function convert(node: Loose, state: Reshaping, depth: number): Loose {
  const { type } = node;
  // Half of all nodes are names in JavaScript, which need no work.
  if (type === 'Identifier' && node.decorators === undefined) return node;
  if (depth > MAX_LEVELS) state.isRefused = true;
  else if (type !== 'Literal' && type !== 'TemplateElement')
    for (const key in node) {
      const value = node[key];
      if (!isLoose(value)) continue;
      if (Array.isArray(value)) {
        for (let index = 0; index < value.length; index++)
          if (value[index]) value[index] = convert(value[index], state, depth + 1);
      } else {
        const converted = convert(value, state, depth + 1);
        if (converted !== value) node[key] = converted;
      }
    }
  return state.reshape(node, state) ?? node;
}
