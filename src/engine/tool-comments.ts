// A comment that speaks to a tool must cover after a rewrite all the code that it covered before. A range must cover no more.
import type { Origins } from '../printing/writer.js';
import * as t from '../syntax/nodes.js';
import { encloses, spanOf, type Span } from '../syntax/shapes.js';
import { isTypeSuppression, type Comment, type Source } from '../syntax/source.js';
import { endsLine, lineStart, nextLineStart, skipTrivia } from '../syntax/text.js';
import { Skip } from './skip.js';

const NEXT_LINE =
  /^[\s*/]*(@ts-(ignore|expect-error)|\$Flow(FixMe|ExpectedError)|(es|ox)lint-disable-next-line|tslint:disable-next-line|deno-lint-ignore\b|[cv]8 ignore next)/;
const LINTER = /lint[-:]disable/;
const SAME_LINE = /^[\s*]*((es|ox)lint-disable-line|tslint:disable-line|NOSONAR)/;
const NEXT_NODE = /^[\s*]*(istanbul ignore (next|if|else)|prettier-ignore|dprint-ignore|biome-ignore)(?![\w-])/;
const OPENING = /^[\s*]*((es|ox)lint-disable|[cv]8 ignore start|biome-ignore-start)(?![\w-])/;
const CLOSING = /^[\s*]*((es|ox)lint-enable|[cv]8 ignore stop|biome-ignore-end)/;

function coveredBy(comment: Comment, source: Source): Span | undefined {
  const { text } = source;
  const next = (): number => skipTrivia(text, comment.end);
  const lineAt = (at: number): Span => ({ start: lineStart(text, at), end: nextLineStart(text, at) });
  if (NEXT_LINE.test(comment.value)) {
    // TypeScript passes over other comments, and the linters do not.
    const isBelow = endsLine(text, comment.end) && LINTER.test(comment.value);
    let { start, end } = lineAt(isBelow ? nextLineStart(text, comment.end) : next());
    for (let more = Number(/ignore next (\d+)/.exec(comment.value)?.[1] ?? 1); more > 1 && end < text.length; more--)
      end = nextLineStart(text, end);
    start = Math.max(start, comment.end);
    return { start, end };
  }
  if (SAME_LINE.test(comment.value)) return lineAt(comment.start);
  if (OPENING.test(comment.value)) {
    const end = source
      .commentsIn({ start: comment.end, end: text.length })
      .find(({ value }) => CLOSING.test(value))?.start;
    return { start: comment.end, end: end ?? text.length };
  }
  return NEXT_NODE.test(comment.value) ? nodeAt(next(), source) : undefined;
}

/** The outermost node that starts at `at`; or the rest of the link, for a comment above `.then`. */
function nodeAt(at: number, source: Source): Span {
  let found: Span | undefined;
  let link = { start: at, end: at };
  source.walk(({ node }) => {
    const span = spanOf(node);
    if (found || span.start > at || span.end <= at) return false;
    if (span.start === at && node.type !== 'Program') found = span;
    else if (node.type === 'CallExpression') link = { start: at, end: span.end };
    return true;
  });
  return found ?? link;
}

/** The skip for a rewrite of `before` into `after` that takes code out of a tool comment's reach. */
export function findUncovering(before: Source, after: Source, origins: Origins): Skip | undefined {
  const pairs = after.comments.flatMap((comment) => {
    const now = coveredBy(comment, after);
    const old = now && before.commentsIn({ start: origins(comment).start, end: origins(comment).start + 1 })[0];
    const was = old && coveredBy(old, before);
    return now && was && before.textOf(was).trim() !== after.textOf(now).trim() ? [{ comment, was, now }] : [];
  });
  let lost: Comment | undefined;
  /** Comments whose code is gone, as a last `return;` may be. They would speak of whatever comes next. */
  const orphans = new Set(pairs.filter(({ comment }) => !OPENING.test(comment.value)));
  if (pairs.length > 0)
    after.walk(({ node }) => {
      if (node.type !== 'Identifier' && !t.isLiteral(node)) return;
      const [span, origin] = [spanOf(node), origins(spanOf(node))];
      // New code has the whole of its edit for an origin. A renamed variable has the old name.
      const isMoved = before.textOf(origin) === after.textOf(span) || /^[\w$]+$/.test(before.textOf(origin));
      const start = (part: Span): Span => ({ start: part.start, end: part.start + 1 });
      for (const pair of orphans)
        if (encloses(pair.now, start(span)) && (!isMoved || encloses(pair.was, start(origin)))) orphans.delete(pair);
      if (isMoved)
        lost ??= pairs.find(({ comment, was, now }) =>
          encloses(now, start(span))
            ? OPENING.test(comment.value) && !encloses(was, start(origin))
            : encloses(was, start(origin)),
        )?.comment;
    });
  lost ??= [...orphans][0]?.comment;
  return (
    lost &&
    new Skip(
      isTypeSuppression(lost) ? 'types' : 'tool-comment',
      `the ${/[@$\w-]+/.exec(lost.value)?.[0]} comment would no longer cover the same code`,
    )
  );
}
