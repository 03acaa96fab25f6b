// reply => { if (reply.ok) return reply.json(); return null; }  →  reply.ok ? await reply.json() : null
import type { Rewrite } from '../../engine/edits/rewrite.js';
import { atom, awaited, conditional, original } from '../../printing/expressions.js';
import type { Expression } from '../../printing/template.js';
import { type Path, spanOf, statementsOf } from '../../syntax/shapes.js';
import { isRejection, type Value, valueOf } from './sinks.js';

/** The test and both arms together may be this long. */
const MAX_LENGTH = 60;

/** The value of a handler's `body` that only chooses between two short results. It then needs no `let`. */
export function choiceIn(body: Path, { source }: Rewrite): Value | undefined {
  const [branch, ...rest] = statementsOf(body);
  if (!branch?.is('IfStatement') || source.commentsIn(spanOf(body)).length > 0) return undefined;
  const test = branch.get('test');
  const yes = onlyResultOf(statementsOf(branch.get('consequent')));
  const no = onlyResultOf([...statementsOf(branch.child('alternate')), ...rest]);
  if (!yes || !no) return undefined;
  const text = [test, yes, no].map((part) => source.textOf(part)).join('');
  if (text.length > MAX_LENGTH || text.includes('\n')) return undefined;
  return {
    expression: conditional(original(test), settled(yes), settled(no)),
    span: spanOf(branch),
    needsAwait: false,
  };
}

function onlyResultOf([only, second]: readonly Path[]): Path | undefined {
  const result = only?.is('ReturnStatement') && !second ? only.child('argument') : undefined;
  return isRejection(result) || result?.is('ConditionalExpression') ? undefined : result;
}

function settled(result: Path): Expression {
  const { expression = atom('undefined'), needsAwait } = valueOf(result, spanOf(result));
  return needsAwait ? awaited(expression) : expression;
}
