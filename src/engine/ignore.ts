// `// awaitshift-ignore` and `// awaitshift-ignore-file`.
import { type Path, type Span, spanOf } from '../syntax/shapes.js';
import type { Source } from '../syntax/source.js';
import { countBelow, skipTrivia, startsLine } from '../syntax/text.js';

const DIRECTIVE = /^[\s*]*awaitshift-ignore(-file)?(?![\w-])/;

/** A file whose first comment says so would lose a rewrite when it is next made. */
const GENERATED = /@generated\b|DO NOT EDIT/;

/** Minified code is a build's output too. It has long lines with hardly any spaces. */
function isMinified(text: string): boolean {
  const isRarerThan = (character: string, spacing: number): boolean =>
    text.split(character, text.length / spacing + 1).length < text.length / spacing;
  return text.length > 10_000 && isRarerThan('\n', 300) && isRarerThan(' ', 16);
}

export class IgnoreComments {
  private readonly isWholeFile: boolean;
  /** Where the code below each comment starts. */
  private readonly starts: number[];

  constructor({ comments, text }: Source) {
    const found = comments.filter(({ value }) => DIRECTIVE.test(value));
    const [first] = comments;
    const isGenerated = !!first && text.slice(0, first.start).trim() === '' && GENERATED.test(first.value);
    // Code that no tool may check was copied or compiled from elsewhere.
    const isVendored = ['eslint-disable', '@ts-nocheck'].every((word) =>
      comments.slice(0, 4).some(({ value }) => value.trim() === word),
    );
    this.isWholeFile =
      isGenerated || isVendored || isMinified(text) || found.some(({ value }) => DIRECTIVE.exec(value)?.[1]);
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
