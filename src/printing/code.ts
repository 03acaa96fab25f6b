// Output before it is laid out: new text, pieces of the original, and lists of statements.
import type { Span } from '../syntax/shapes.js';
import type { Style } from '../syntax/style.js';

/** A string is one line of new text, or `\n` alone for a line end. */
export type Code = string | Moved | Block | Styled | readonly Code[];

/** Original text, which comes out as it went in but for its indentation and the edits inside it. */
export interface Moved extends Span {
  readonly kind: 'moved';
  /** Edits for this copy only. */
  readonly edits?: readonly Edit[];
  /** An offset on the original of the line that this goes on from, if that is not the line where it starts. */
  readonly continues?: number;
}

/** Text that depends on the file's style. */
export interface Styled {
  readonly kind: 'styled';
  readonly choose: (style: Style) => Code;
}

export interface Block {
  readonly kind: 'block';
  /**
   * - `clause`: in braces that line up with the statement they belong to.
   * - `body`: in braces that line up with the line they open on, or with `alignWith`.
   * - `spliced`: no braces; takes the place of a statement.
   * - `links`: no braces; each after the first on a line of its own, indented or lined up with `alignWith`, as in a chain.
   */
  readonly layout: 'clause' | 'body' | 'spliced' | 'links';
  readonly statements: readonly Statement[];
  /** Where the original of this block starts, so that a comment after its brace stays there. */
  readonly start?: number;
  /** Where the original of this block ends, so that its last comments stay inside. */
  readonly end?: number;
  /** It has no statements, but its original has a comment, which would be misread anywhere else. */
  readonly isRemark?: boolean;
  /** An offset in the original whose line gives the indentation. */
  readonly alignWith?: number;
}

export interface Statement {
  readonly code: Code;
  /** The original that this stands for. The comments and blank line around that come with it. */
  readonly span?: Span;
  /** `simple` may stand after `if (…)` with no braces, `if` after `else`. */
  readonly form: 'simple' | 'if' | 'other';
  /** Asks for a blank line above. */
  readonly spaced?: boolean;
}

/** Replaces a span of the original. Edits may nest: the inner one applies wherever the outer one moves its text. */
export interface Edit extends Span {
  readonly code: Code;
  /** Of several edits with one key and span, only the first is made. */
  readonly key?: string;
}

export const moved = ({ start, end }: Span, edits?: readonly Edit[]): Moved => ({ kind: 'moved', start, end, edits });
/** The text after a part that was replaced from `line` on. Its later lines keep their depth, however deep that part ended. */
export const movedRest = (span: Span, line: number): Moved => ({ ...moved(span), continues: line });
export const styled = (choose: (style: Style) => Code): Styled => ({ kind: 'styled', choose });
export const block = (
  layout: Block['layout'],
  statements: readonly Statement[],
  more: Pick<Block, 'start' | 'end' | 'isRemark' | 'alignWith'> = {},
): Block => ({ kind: 'block', layout, statements, ...more });
export const joined = (parts: readonly Code[], separator: string): Code =>
  parts.map((part, index) => (index > 0 ? [separator, part] : part));

export const isList = (code: Code): code is readonly Code[] => Array.isArray(code);

/** Roughly the text of `code`, with each block reduced to a line end: enough to decide where to break a line. */
export function outline(code: Code, source: { readonly text: string; readonly style: Style }): string {
  if (typeof code === 'string') return code;
  if (isList(code)) return code.map((part) => outline(part, source)).join('');
  if (code.kind === 'styled') return outline(code.choose(source.style), source);
  return code.kind === 'moved' ? source.text.slice(code.start, code.end) : '{\n';
}
