// One parsed version of a file.
import * as t from './nodes.js';
import { isTypeScript, type Dialect } from './parse.js';
import { ScriptContext, Path, pathOf } from './path.js';
import type { Placement } from './placement.js';
import { spanOf, type Span } from './shapes.js';
import { shareNames } from './siblings.js';
import { type ArrowHabit, type Style, StyleSurvey, takesSemicolon } from './style.js';
import { continuesLine, countBelow, endsLine, indentAt, isOneLine, lineStart, skipTrivia } from './text.js';
import { Tree } from './tree.js';
import { walk, walkBare, type Trail } from './walk.js';

export interface Comment extends Span {
  readonly value: string;
  readonly isLine: boolean;
}

export const isTypeSuppression = (comment: Comment | undefined): boolean =>
  /@ts-(ignore|expect-error)|\$FlowFixMe/.test(comment?.value ?? '');

/** How a script is read. */
export interface Reading extends Dialect {
  /** The component's other script block, and whether this one is the instance or setup block. */
  readonly sibling?: Source;
  readonly isInner?: boolean;
  readonly placement?: Placement;
  /** That of the code around the file. */
  readonly arrowHabit?: () => ArrowHabit;
  /** Gives the tree of the file as it was read, if that is kept elsewhere. */
  readonly treeOf?: (text: string, dialect: Dialect) => Tree;
}

export class Source {
  readonly comments: readonly Comment[];
  readonly style: Style;
  readonly isTypeScript: boolean;
  /** Template and string text that spans lines, in which indentation is content. */
  readonly literalText: Span[] = [];
  readonly jsxText: Span[] = [];
  readonly program: Path;
  /** Where the statements start that stand in a list, and where those end whose last `}` is not that of a block. */
  readonly statementStarts = new Set<number>();
  readonly openEnds = new Set<number>();

  /** `style` is the original's, for a version that has been rewritten. */
  constructor(
    readonly text: string,
    readonly dialect: Reading,
    style?: Style,
  ) {
    const { sibling, isInner = false, placement, treeOf } = dialect;
    const tree = treeOf?.(text, dialect) ?? new Tree(text, dialect);
    this.program = new ScriptContext(tree, placement).program;
    this.isTypeScript = isTypeScript(dialect);
    this.comments = (tree.file.comments ?? []).map(({ start = 0, end = 0, value, type }) => ({
      start,
      end,
      value,
      isLine: type === 'CommentLine',
    }));
    const survey = style ? undefined : new StyleSurvey(text);
    walkBare(tree.file.program, (node, key) => {
      if (node.type === 'Identifier' && !node.extra) return;
      this.measure(node);
      survey?.observe(node, key);
    });
    this.style = style ?? (survey ?? new StyleSurvey(text)).result(dialect.arrowHabit);
    this.literalText.sort((a, b) => a.start - b.start);
    if (sibling) shareNames(this.program, sibling.program, isInner);
  }

  /** The next version, whose spans come from this one's by `origins`. */
  rewritten(text: string, origins: (span: Span) => Span): Source {
    const { placement: own } = this.dialect;
    const placement = own && { ...own, toFile: (span: Span) => own.toFile(origins(span)) };
    return new Source(text, { ...this.dialect, placement, treeOf: undefined }, this.style);
  }

  /** The same text, as it reads next to the component's other script block. */
  beside(sibling: Source | undefined): Source {
    return new Source(this.text, { ...this.dialect, sibling }, this.style);
  }

  get isModule(): boolean {
    return t.isProgram(this.program.node, { sourceType: 'module' });
  }

  walk(visit: (trail: Trail) => unknown): void {
    walk(this.program.node, visit);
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
    const { start, end } = item instanceof Path ? spanOf(item) : item;
    return (item instanceof Path ? item.script : this).text.slice(start, end);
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

  /** Notes on `node` what printing needs to know about its text. Doing so twice changes nothing. */
  private measure(node: t.Node): void {
    const { text } = this;
    const start = node.start ?? 0;
    const end = node.end ?? 0;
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
    for (const statement of statementListOf(node)) this.statementStarts.add(statement.start ?? 0);
    if (text[end - 1] === '}' && (takesSemicolon(node) || endsInExpression(node))) this.openEnds.add(end);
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

const statementListOf = (node: t.Node): readonly t.Node[] =>
  node.type === 'BlockStatement' ||
  node.type === 'Program' ||
  node.type === 'StaticBlock' ||
  node.type === 'TSModuleBlock'
    ? node.body
    : node.type === 'SwitchCase'
      ? node.consequent
      : [];

const endsInExpression = (node: t.Node): boolean =>
  node.type === 'ExportDefaultDeclaration' ? t.isExpression(node.declaration) : node.type === 'TSExportAssignment';
