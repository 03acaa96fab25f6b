// Finds a new place for each comment that an edit would otherwise drop.
import { encloses, type Span } from '../syntax/shapes.js';
import type { Comment, Source } from '../syntax/source.js';
import { endsLine, isOneLine } from '../syntax/text.js';
import { isList, type Block, type Code, type Edit, type Statement } from './code.js';

type Owner = Statement | Block | Edit;

/** Comments go above a statement, after it on its line, at the start or end of a block, or, failing those, after the whole edit. */
export class CommentPlaces {
  private readonly places = { above: new Map<Owner, Comment[]>(), after: new Map<Owner, Comment[]>() };

  constructor(private readonly source: Source) {}

  /** Hands out the comments once, so that a statement printed twice does not double them. */
  take(side: 'above' | 'after', owner: Owner): Comment[] {
    const comments = this.places[side].get(owner) ?? [];
    this.places[side].delete(owner);
    return comments;
  }

  assign(edit: Edit): void {
    const comments = this.source.commentsIn(edit);
    if (comments.length === 0) return;
    const parts = partsOf(edit.code, this.source);
    for (const comment of comments) {
      if (parts.moved.some((span) => encloses(span, comment))) continue;
      const [side, owner] = this.placeFor(comment, parts) ?? ['after', edit];
      this.places[side].set(owner, [...(this.places[side].get(owner) ?? []), comment]);
    }
  }

  private placeFor(
    comment: Comment,
    { anchors, outermost }: Parts,
  ): ['above' | 'after', Statement | Block] | undefined {
    const { text } = this.source;
    const isOnBraceLine =
      outermost?.start !== undefined &&
      /^\{ *$/.test(text.slice(outermost.start, comment.start)) &&
      endsLine(text, comment.end);
    if (isOnBraceLine) return ['above', outermost];
    const onSameLine = anchors.filter(
      ({ owner, span }) =>
        'form' in owner &&
        span.start < span.end &&
        span.end <= comment.start &&
        isOneLine(this.source.text, span.end, comment.start),
    );
    const before = best(onSameLine, ({ span }) => -span.end);
    // `=> // comment` and `=> { // comment` are about the code that they open.
    const opens = /(=>|\{) *$/.test(this.source.text.slice(before?.span.end, comment.start).slice(-20));
    if (before && !opens) return ['after', before.owner];
    // `}) // comment` is about the block that has just ended.
    const closed = anchors.find(
      ({ owner, span }) =>
        !('form' in owner) &&
        span.start < comment.start &&
        /^\}\)+,? *$/.test(this.source.text.slice(span.start, comment.start)),
    );
    if (closed) return ['after', closed.owner];
    const leading = anchors.filter(({ takesLeading }) => takesLeading);
    const next = best(
      leading.filter(({ span }) => span.start >= comment.end),
      ({ span }) => span.start,
    );
    const around = best(
      leading.filter(({ span }) => encloses(span, comment)),
      ({ span }) => span.end - span.start,
    );
    const owner = (around && !(next && next.span.start < around.span.end) ? around : next)?.owner ?? outermost;
    return owner && ['form' in owner ? 'above' : 'after', owner];
  }
}

interface Anchor {
  readonly owner: Statement | Block;
  readonly span: Span;
  readonly takesLeading: boolean;
}

interface Parts {
  readonly moved: Span[];
  readonly anchors: Anchor[];
  outermost?: Block;
}

function partsOf(root: Code, source: Source): Parts {
  const parts: Parts = { moved: [], anchors: [] };
  const visit = (code: Code): void => {
    if (typeof code === 'string') return;
    if (isList(code)) code.forEach(visit);
    else if (code.kind === 'moved') parts.moved.push(code);
    else if (code.kind === 'styled') visit(code.choose(source.style));
    else {
      if (code.layout !== 'links') parts.outermost ??= code;
      code.statements.forEach((statement, index) => {
        // A comment above the head of a chain would come between `return` and its value.
        if (statement.span)
          parts.anchors.push({
            owner: statement,
            span: statement.span,
            takesLeading: code.layout !== 'links' || index > 0,
          });
        visit(statement.code);
      });
      if (code.end !== undefined)
        parts.anchors.push({ owner: code, span: { start: code.end - 1, end: code.end - 1 }, takesLeading: true });
    }
  };
  visit(root);
  return parts;
}

/** The first item with the lowest cost. */
function best<T>(items: readonly T[], cost: (item: T) => number): T | undefined {
  return items.reduce<T | undefined>(
    (winner, item) => (winner === undefined || cost(item) < cost(winner) ? item : winner),
    undefined,
  );
}
