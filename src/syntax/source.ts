// One parsed version of a file.
import { NodePath } from '@babel/traverse';
import t = require('@babel/types');
import { workOutScope } from './babel.js';
import { Home, homeOf, type Placement } from './home.js';
import { isTypeScript, parse, ParseError, TOO_DEEP, type Dialect } from './parse.js';
import { LazyScopes } from './scopes.js';
import { spanOf, type Path, type Span } from './shapes.js';
import { shareNames } from './siblings.js';
import { StyleSurvey, takesSemicolon, type Style } from './style.js';
import { continuesLine, countBelow, endsLine, indentAt, isOneLine, lineStart, skipTrivia } from './text.js';
import { pathOf, walk, type Trail } from './walk.js';

export interface Comment extends Span {
  readonly value: string;
  readonly isLine: boolean;
}

export const isTypeSuppression = (comment: Comment | undefined): boolean =>
  /@ts-(ignore|expect-error)|\$FlowFixMe/.test(comment?.value ?? '');

/** Babel's scope analysis recurses, and runs out of stack not far beyond this. */
const MAX_DEPTH = 800;

/** How a script is read. */
export interface Reading extends Dialect {
  /** The component's other script block, and whether this one is the instance or setup block. */
  readonly sibling?: Source;
  readonly isInner?: boolean;
  readonly placement?: Placement;
  /** It will not be rewritten, so what only printing needs is left out. */
  readonly isReadOnly?: boolean;
}

export class Source {
  readonly comments: readonly Comment[];
  readonly style: Style;
  readonly isTypeScript: boolean;
  /** Template and string text that spans lines, in which indentation is content. */
  readonly literalText: Span[] = [];
  readonly jsxText: Span[] = [];
  private readonly file: t.File;
  private readonly scopes = new LazyScopes();
  private programPath: Path | undefined;

  /** `style` is the original's, for a version that has been rewritten. */
  constructor(
    readonly text: string,
    readonly dialect: Reading,
    style?: Style,
  ) {
    this.file = parse(text, dialect);
    this.isTypeScript = isTypeScript(dialect);
    this.comments = (this.file.comments ?? []).map(({ start = 0, end = 0, value, type }) => ({
      start,
      end,
      value,
      isLine: type === 'CommentLine',
    }));
    const { program } = this.file;
    program.extra = { ...program.extra, embedded: dialect.isEmbedded };
    // Files are parsed as modules when they can be, but only a real module is strict.
    if (
      !dialect.isEmbedded &&
      !program.extra.topLevelAwait &&
      !/^m[jt]s$/.test(dialect.extension) &&
      !program.body.some((node) => t.isImportOrExportDeclaration(node))
    )
      program.sourceType = 'script';
    const survey = style ? undefined : new StyleSurvey(text);
    walk(program, (trail) => {
      const { node, key, depth } = trail;
      if (depth > MAX_DEPTH) throw new ParseError(`${TOO_DEEP} (over ${MAX_DEPTH} levels)`, node.start ?? 0);
      // Offsets are all that is used, and lines and columns are half of a tree's memory.
      node.loc = null;
      if (!dialect.isReadOnly) this.measure(node);
      this.scopes.observe(trail);
      survey?.observe(node, key);
    });
    this.style = style ?? (survey ?? new StyleSurvey(text)).result();
    this.literalText.sort((a, b) => a.start - b.start);
  }

  /** The next version, whose spans come from this one's by `origins`. */
  rewritten(text: string, origins: (span: Span) => Span): Source {
    const { placement: own } = this.dialect;
    const placement = own && { ...own, toFile: (span: Span) => own.toFile(origins(span)) };
    return new Source(text, { ...this.dialect, placement }, this.style);
  }

  get isModule(): boolean {
    return this.file.program.sourceType === 'module';
  }

  /** Scopes are worked out when a path is first needed. */
  get program(): Path {
    if (!this.programPath) {
      const { sibling, isInner = false, placement } = this.dialect;
      this.programPath = this.scopes.programOf(this.file, new Home(this.text, placement));
      if (sibling) shareNames(this.programPath, sibling.program, isInner);
    }
    return this.programPath;
  }

  /** The undeclared names of the top-level code and of the outermost functions that `isWanted`, and perhaps more. */
  globalsIn(isWanted: (fn: Span) => boolean): string[] {
    for (const { trail } of this.scopes.functions)
      if (isWanted(spanOf(trail.node))) workOutScope(pathOf(trail, this.program));
    return Object.keys(this.program.scope.globals);
  }

  walk(visit: (trail: Trail) => unknown): void {
    walk(this.file.program, visit);
  }

  /** The paths of the nodes that pass `test`, outer before inner. Only statements and members whose text has a `keyword` are looked into. */
  find(test: (trail: Trail) => boolean, keyword?: RegExp): Path[] {
    const offsets = keyword && Array.from(this.text.matchAll(keyword), ({ index }) => index);
    const hasKeyword = ({ start, end }: t.Node): boolean =>
      !offsets || (offsets[countBelow(offsets, start ?? 0, Number)] ?? Infinity) < (end ?? 0);
    const trails: Trail[] = [];
    this.walk((trail) => {
      if (trail.key === 'body' && !hasKeyword(trail.node)) return false;
      if (test(trail)) trails.push(trail);
      return true;
    });
    return trails.map((trail) => pathOf(trail, this.program));
  }

  textOf(item: Path | Span): string {
    const { start, end } = item instanceof NodePath ? spanOf(item) : item;
    return (item instanceof NodePath ? homeOf(item) : this).text.slice(start, end);
  }

  lineCount(item: Path | Span): number {
    return this.textOf(item).split('\n').length;
  }

  commentsIn({ start, end }: Span): readonly Comment[] {
    const below = (at: number): number => countBelow(this.comments, at, (comment) => comment.start);
    return this.comments.slice(below(start), below(end));
  }

  /** The comment that `at` follows, with only white space between. */
  commentBefore(at: number): Comment | undefined {
    const comment = this.comments[countBelow(this.comments, at, ({ start }) => start) - 1];
    return comment &&
      comment.end <= at &&
      skipTrivia(this.text, comment.end) >= at &&
      this.text.slice(comment.end, at).trim() === ''
      ? comment
      : undefined;
  }

  /** The offset just past the last token before `at`. */
  endOfTokenBefore(at: number): number {
    const comment = this.commentBefore(at);
    if (comment) return this.endOfTokenBefore(comment.start);
    let end = at;
    while (/\s/.test(this.text.charAt(end - 1))) end--;
    return end;
  }

  isLiteralText(at: number): boolean {
    return at < (this.literalText[countBelow(this.literalText, at + 1, ({ start }) => start) - 1]?.end ?? 0);
  }

  /** The indentation of the line of code that `at` is on. */
  indentOf(at: number): string {
    let start = lineStart(this.text, at);
    while (start > 0 && this.isLiteralText(start - 1)) start = lineStart(this.text, start - 1);
    return indentAt(this.text, start);
  }

  /** Notes on `node` what printing needs to know about its text. */
  private measure(node: t.Node): void {
    const { text } = this;
    const [start, end] = [node.start ?? 0, node.end ?? 0];
    if (node.type === 'TemplateElement' || node.type === 'StringLiteral') {
      if (!isOneLine(text, start, end)) this.literalText.push({ start, end });
    } else if (node.type === 'JSXText') {
      this.jsxText.push({ start, end });
    } else if (text[end - 1] === ';' && text[end] !== '\n' && t.isStatement(node)) {
      // In `a()⏎;[b].c()` the semicolon belongs with the second statement.
      const previous = this.endOfTokenBefore(end - 1);
      if (
        previous > start &&
        continuesLine(text.charAt(end + indentAt(text, end).length)) &&
        !isOneLine(text, previous, end)
      )
        node.end = previous;
    } else if (takesSemicolon(node) && text[end - 1] !== ';' && text[end + indentAt(text, end).length] === '}') {
      node.extra = { ...node.extra, unterminated: true };
    }
    const open = node.extra?.parenStart;
    if (typeof open === 'number' && skipTrivia(text, open + 1) === start) {
      // `/** @type {T} */ (value)` is a cast, and moves as one piece.
      const comment = this.commentBefore(open);
      const cast =
        comment && /^\*\s*@(type|satisfies)\b/.test(comment.value) && isOneLine(text, comment.start, open)
          ? comment
          : undefined;
      node.extra = {
        ...node.extra,
        parenStart: cast?.start ?? open,
        parenEnd: skipTrivia(text, end) + 1,
        keepsParens: !!cast || endsLine(text, open + 1),
      };
    }
  }
}
