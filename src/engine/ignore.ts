// `// awaitshift-ignore` and `// awaitshift-ignore-file`.
import { spanOf, type Path, type Span } from '../syntax/shapes.js';
import type { Source } from '../syntax/source.js';
import { countBelow, skipTrivia, startsLine } from '../syntax/text.js';

const DIRECTIVE = /^[\s*]*awaitshift-ignore(-file)?(?![\w-])/;

export class IgnoreComments {
  private readonly isWholeFile: boolean;
  /** Where the code below each comment starts. */
  private readonly starts: number[];

  constructor({ comments, text }: Source) {
    const found = comments.filter(({ value }) => DIRECTIVE.test(value));
    this.isWholeFile = found.some(({ value }) => DIRECTIVE.exec(value)?.[1]);
    this.starts = found.map(({ end }) => {
      const start = skipTrivia(text, end);
      return text[start] === ';' && startsLine(text, start) ? start + 1 : start;
    });
  }

  /** Whether `path`, or a statement or function around it, is marked. */
  covers(path: Path): boolean {
    if (this.isWholeFile) return true;
    const isMarked = (ancestor: Path): boolean =>
      ancestor.type !== 'Program' && this.touches({ ...spanOf(ancestor), end: spanOf(ancestor).start + 1 });
    return this.starts.length > 0 && path.find(isMarked) !== undefined;
  }

  /** Whether marked code starts inside `span`. */
  touches({ start, end }: Span): boolean {
    return (this.starts[countBelow(this.starts, start, (at) => at)] ?? Infinity) < end;
  }
}
