// Applies edits to a source. Text outside them is copied; moved text is re-indented; blocks are laid out.
import { encloses, type Span } from '../syntax/shapes.js';
import type { Comment, Source } from '../syntax/source.js';
import {
  continuesLine,
  countBelow,
  endsLine,
  hasBlankLineAbove,
  indentAt,
  lineEndAt,
  lineStart,
  skipTrivia,
  startsLine,
} from '../syntax/text.js';
import { isList, type Block, type Code, type Edit, type Moved, type Statement } from './code.js';
import { CommentPlaces } from './comments.js';
import { Writer, type Origins } from './writer.js';

export interface Rendered {
  readonly text: string;
  readonly origins: Origins;
}

export function render(source: Source, edits: readonly Edit[]): Rendered {
  return new Renderer(source, edits).run();
}

/** Outer before inner, and an insertion before what starts at its offset. */
const byPosition = (a: Edit, b: Edit): number =>
  a.start - b.start || Number(b.start === b.end) - Number(a.start === a.end) || b.end - a.end;

/** Lines indented by `from` in the original are indented by `to` in the output. */
interface Shift {
  readonly from: string;
  readonly to: string;
}

const shifted = (indent: string, { from, to }: Shift): string =>
  indent.startsWith(from)
    ? to + indent.slice(from.length)
    : to.slice(0, Math.max(0, to.length - (from.length - indent.length)));

class Renderer {
  private readonly out = new Writer();
  private readonly edits: readonly Edit[];
  private readonly comments: CommentPlaces;
  /** The edits being written, outermost first. */
  private readonly open: Edit[] = [];
  /** Comments waiting for the end of the line, so that they never swallow code. */
  private readonly waiting: { comment: Comment; indent: string }[] = [];
  private shift: Shift = { from: '', to: '' };
  private lineIndent = '';
  private statementIndent = '';
  private lineEnd = '\n';
  /** Of the last token written, comments aside. */
  private lastCharacter = '{';
  /** That token is a `}` that ends an expression. */
  private isOpenEnded = false;
  /** Whether the next text starts a statement that must not join the line before. */
  private needsSeparation = false;

  constructor(
    private readonly source: Source,
    edits: readonly Edit[],
  ) {
    const keys = new Set<string>();
    const isFirst = ({ key, start, end }: Edit): boolean =>
      key === undefined || (!keys.has(`${key} ${start} ${end}`) && !!keys.add(`${key} ${start} ${end}`));
    this.edits = edits.filter(isFirst).sort(byPosition);
    this.comments = new CommentPlaces(source);
  }

  run(): Rendered {
    this.lineIndent = this.source.indentOf(0);
    this.copyWithEdits({ start: 0, end: this.source.text.length }, this.edits);
    this.flushComments(this.source.text.length);
    return { text: this.out.text, origins: this.out.origins };
  }

  private write(code: Code): void {
    if (typeof code === 'string') this.writeText(code);
    else if (isList(code)) code.forEach((part) => this.write(part));
    else if (code.kind === 'styled') this.write(code.choose(this.source.style));
    else if (code.kind === 'moved') this.writeMoved(code);
    else this.writeBlock(code);
  }

  private writeText(text: string): void {
    if (text === ';' && this.lastCharacter === ';') return;
    if (text === '\n') this.newLine('');
    else this.emit(text, this.origin);
  }

  private get origin(): Span {
    return this.open.at(-1) ?? { start: 0, end: 0 };
  }

  private emit(text: string, from: Span, isCopy = false): void {
    if (text === '') return;
    if (this.needsSeparation && continuesLine(text)) this.out.write(';', this.origin);
    this.needsSeparation = false;
    this.out.write(text, from, isCopy);
    const end = isCopy ? this.source.endOfTokenBefore(from.end) - from.start : text.trimEnd().length;
    if (end <= 0) return;
    this.lastCharacter = text.charAt(end - 1);
    this.isOpenEnded = isCopy && this.source.openEnds.has(from.start + end);
  }

  /** Call where a statement starts. If it begins with `(` or the like, it gets the semicolon that keeps it from the one before. */
  private startStatement(): void {
    const isClosed =
      this.lastCharacter === '}' ? this.source.style.semicolons && !this.isOpenEnded : /[;{:]/.test(this.lastCharacter);
    this.needsSeparation = !isClosed;
  }

  private newLine(indent: string, blankLine = false): void {
    this.flushComments();
    this.out.write(this.lineEnd.repeat(blankLine ? 2 : 1) + indent, this.origin);
    this.lineIndent = indent;
  }

  private writeMoved(code: Moved): void {
    const below = (at: number): number => countBelow(this.edits, at, ({ start }) => start);
    const applies = (edit: Edit): boolean => encloses(code, edit) && edit.end > code.start && !this.open.includes(edit);
    const shared = this.edits.slice(below(code.start), below(code.end));
    const outer = this.shift;
    this.shift = { from: this.baseIndentOf(code), to: this.lineIndent };
    this.copyWithEdits(code, (code.edits ? [...code.edits, ...shared].sort(byPosition) : shared).filter(applies));
    this.shift = outer;
  }

  /** The indentation that the later lines of `code` count from. Its own line may be deeper for what stood before it there. */
  private baseIndentOf({ start, end, continues }: Moved): string {
    const { source } = this;
    const own = source.indentOf(continues ?? start);
    const last = lineStart(source.text, end);
    const closing = indentAt(source.text, last);
    const closes = continues === undefined && last > start && /[)\]}]/.test(source.text.charAt(last + closing.length));
    return closes && closing.length < own.length && !source.isLiteralText(last - 1) ? closing : own;
  }

  private copyWithEdits(span: Span, edits: readonly Edit[]): void {
    let at = span.start;
    for (const edit of edits) {
      // A nested edit is made when the outer one moves the text that holds it.
      if (edit.start < at) continue;
      this.copyAfterEdit(at, edit.start, span);
      if (edit.start > span.start && this.startsStatement(edit.start)) this.startStatement();
      this.writeEdit(edit);
      at = edit.end;
    }
    this.copyAfterEdit(at, span.end, span);
  }

  /** Also for the semicolon that guards one. */
  private startsStatement(at: number): boolean {
    const { text, statementStarts } = this.source;
    return statementStarts.has(text[at] === ';' && startsLine(text, at) ? at + 1 : at);
  }

  /** An edit may have changed or removed the end of the statement before the first one here. */
  private copyAfterEdit(start: number, end: number, whole: Span): void {
    const { text, statementStarts } = this.source;
    const next = start > whole.start ? skipTrivia(text, start) : end;
    if (next >= end || !statementStarts.has(next) || !continuesLine(text.charAt(next))) return this.copy(start, end);
    this.copy(start, next);
    this.startStatement();
    this.copy(next, end);
  }

  private writeEdit(edit: Edit): void {
    if (this.open.length === 0) this.lineEnd = lineEndAt(this.source.text, edit.start);
    this.comments.assign(edit);
    this.open.push(edit);
    const indent = this.lineIndent;
    this.write(edit.code);
    this.wait(this.comments.take('after', edit), indent);
    this.open.pop();
  }

  private copy(start: number, end: number): void {
    const { source, shift } = this;
    const text = source.text.slice(start, end);
    let at = start;
    if (shift.from !== shift.to || this.waiting.length > 0) {
      for (const { index, 0: lineEnd } of text.matchAll(/\r?\n/g)) {
        const [breakAt, next] = [start + index, start + index + lineEnd.length];
        if (source.isLiteralText(next - 1)) continue;
        this.emit(source.text.slice(at, breakAt), { start: at, end: breakAt }, true);
        this.flushComments(breakAt);
        const indent = indentAt(source.text, next).slice(0, end - next);
        const isUnchanged = shift.from === shift.to;
        this.out.write(lineEnd + (isUnchanged ? indent : endsLine(source.text, next) ? '' : shifted(indent, shift)), {
          start: breakAt,
          end: next,
        });
        at = next + indent.length;
      }
    }
    this.emit(source.text.slice(at, end), { start: at, end }, true);
    if (text.includes('\n')) this.lineIndent = shifted(source.indentOf(end), shift);
  }

  private writeBlock(block: Block): void {
    const { source } = this;
    const { layout, statements } = block;
    const isBraced = layout === 'clause' || layout === 'body';
    const aligned =
      block.alignWith === undefined ? this.lineIndent : shifted(source.indentOf(block.alignWith), this.shift);
    const outer = layout === 'clause' ? this.statementIndent : aligned;
    const inner =
      layout === 'spliced' || (layout === 'links' && block.alignWith !== undefined)
        ? outer
        : outer + source.style.indent;
    let isEmpty = true;
    const startLine = (at: number | undefined, spaced = false): void => {
      if (isBraced || !isEmpty)
        this.newLine(
          inner,
          !isEmpty && (spaced || (layout !== 'links' && at !== undefined && hasBlankLineAbove(source.text, at))),
        );
      isEmpty = false;
    };
    if (isBraced) this.emit('{', this.origin);
    this.wait(this.comments.take('above', block), inner);
    for (const statement of statements) {
      const above = this.comments.take('above', statement);
      above.forEach((comment, index) => {
        startLine(comment.start, index === 0 && statement.spaced);
        this.writeComment(comment);
      });
      startLine(statement.span?.start, above.length === 0 && statement.spaced);
      // The first of a spliced block starts where its edit does, which has seen to that.
      if (isBraced || (layout === 'spliced' && statement !== statements[0])) this.startStatement();
      this.writeStatement(statement);
    }
    if (layout === 'spliced' && statements.length > 0 && this.joinsWhatFollows()) this.writeText(';');
    const last = this.comments.take('after', block);
    if (!isBraced) return this.wait(last, inner);
    for (const comment of last) {
      startLine(comment.start);
      this.writeComment(comment);
    }
    if (!isEmpty) this.newLine(outer);
    this.emit('}', this.origin);
  }

  private writeStatement(statement: Statement): void {
    const [outer, indent] = [this.statementIndent, this.lineIndent];
    this.statementIndent = indent;
    this.write(statement.code);
    this.statementIndent = outer;
    this.wait(this.comments.take('after', statement), indent);
  }

  /** Whether the code after the statement being replaced needs a semicolon before it. */
  private joinsWhatFollows(): boolean {
    const { text } = this.source;
    const next = skipTrivia(text, this.origin.end);
    const character = text.charAt(next);
    return (
      continuesLine(character) ||
      (/[^;}]/.test(character) && !text.slice(this.origin.end, next).includes('\n') && this.lastCharacter !== '}')
    );
  }

  private writeComment(comment: Comment): void {
    const { source } = this;
    const shift = { from: source.indentOf(comment.start), to: this.lineIndent };
    this.out.write(
      source.textOf(comment).replace(/\n([ \t]*)(?![\r\n])/g, (_, indent: string) => `\n${shifted(indent, shift)}`),
      comment,
    );
  }

  private wait(comments: readonly Comment[], indent: string): void {
    this.waiting.push(...comments.map((comment) => ({ comment, indent })));
  }

  /** Ends the line with the waiting comments. `at` is the offset in the original that the line was copied up to. */
  private flushComments(at?: number): void {
    if (this.waiting.length === 0) return;
    let isClosed = at !== undefined && this.source.commentBefore(at)?.isLine === true;
    for (const { comment, indent } of this.waiting.splice(0)) {
      const hasOwnLine = isClosed || startsLine(this.source.text, comment.start);
      this.out.write(hasOwnLine ? this.lineEnd + indent : ' ', comment);
      this.lineIndent = indent;
      this.writeComment(comment);
      isClosed = comment.isLine;
    }
  }
}
