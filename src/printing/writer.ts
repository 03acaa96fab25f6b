// Collects output text, and remembers where in the input each piece came from.
import type { Span } from '../syntax/shapes.js';
import { countBelow } from '../syntax/text.js';

interface Mark {
  readonly at: number;
  readonly from: Span;
  /** The output is the input's own text, so offsets inside it carry over. */
  readonly isCopy: boolean;
}

/** Gives the span of the input that a span of the output came from. */
export type Origins = (span: Span) => Span;

const WORD = /[\w$]/;

export class Writer {
  private readonly chunks: string[] = [];
  private readonly marks: Mark[] = [];
  private length = 0;

  write(text: string, from: Span, isCopy = false): void {
    if (text === '') return;
    // `return(value)` must not become `returnresult`.
    if (WORD.test(text.charAt(0)) && WORD.test(this.chunks.at(-1)?.at(-1) ?? '')) this.write(' ', from);
    this.marks.push({ at: this.length, from, isCopy });
    this.chunks.push(text);
    this.length += text.length;
  }

  get text(): string {
    return this.chunks.join('');
  }

  get origins(): Origins {
    const { marks } = this;
    const find = (at: number, side: keyof Span): number => {
      const mark = marks[countBelow(marks, at + 1, (other) => other.at) - 1];
      if (!mark) return 0;
      return mark.isCopy ? mark.from.start + at - mark.at + (side === 'end' ? 1 : 0) : mark.from[side];
    };
    return (span) => {
      const start = find(span.start, 'start');
      return { start, end: Math.max(start + 1, find(span.end - 1, 'end')) };
    };
  }
}
