// A chain under construction, and its layout.
import { block, joined, outline, type Code } from '../../printing/code.js';
import { asReceiver, atom, linkCode } from '../../printing/expressions.js';
import type { Expression } from '../../printing/template.js';
import type { Span } from '../../syntax/shapes.js';
import type { Source } from '../../syntax/source.js';
import { nextLineStart } from '../../syntax/text.js';

export interface Callback {
  readonly expression: Expression;
  /** Set for a concise callback: the statement that it stands for, whose comments go around its link. */
  readonly span?: Span;
  /** TypeScript may not infer the function's declared type from it. */
  readonly needsType?: boolean;
}

interface Link {
  readonly method: 'then' | 'catch' | 'finally';
  readonly callbacks: readonly Callback[];
  readonly type?: Code;
}

const MAX_INLINE_WIDTH = 72;

export class Chain {
  constructor(
    readonly head: Expression,
    readonly span: Span | undefined,
    readonly links: readonly Link[] = [],
  ) {}

  add(method: Link['method'], callbacks: readonly Callback[], type?: Code): Chain {
    return new Chain(this.head, this.span, [
      ...this.links,
      { method, callbacks, type: callbacks.some(({ needsType }) => needsType) ? type : undefined },
    ]);
  }

  /** One link stays on the line of its head, unless that gets long or a comment needs a line end between them. */
  toExpression(source: Source): Expression {
    const { head, span, links } = this;
    const [only, second] = links;
    if (!only) return head;
    const parts = links.map(({ method, callbacks, type }) => ({
      code: linkCode(
        type
          ? [
              method,
              '<',
              joined(
                callbacks.map(() => type),
                ', ',
              ),
              '>',
            ]
          : method,
        ...callbacks.map(({ expression }) => expression),
      ),
      span: callbacks[0]?.span,
      form: 'other' as const,
    }));
    const end = only.callbacks[0]?.span?.end ?? span?.end;
    const hasComments =
      span !== undefined &&
      end !== undefined &&
      source.commentsIn({ start: span.end, end: nextLineStart(source.text, end) }).length > 0;
    const start = asReceiver(head);
    const inline = [start, parts.map((part) => part.code)];
    const isLong =
      !outline(start, source).includes('\n') &&
      (outline(inline, source).split('\n')[0] ?? '').length > MAX_INLINE_WIDTH;
    const code =
      second || hasComments || isLong ? block('links', [{ code: start, span, form: 'other' }, ...parts]) : inline;
    return atom(code);
  }
}

/** A callback's value needs no `Promise.resolve()`, since its link adopts it. */
export const valueOf = (chain: Chain, { isOutermost }: { isOutermost: boolean }, source: Source): Expression =>
  chain.links.length === 0 && !isOutermost ? unwrapped(chain) : chain.toExpression(source);

/** The head without its `Promise.resolve()`, for a place that takes any value. */
export const unwrapped = ({ head }: Chain): Expression => head.resolved ?? head;
