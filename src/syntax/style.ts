// A file's way of writing, learnt from its own code.
import type * as t from './nodes.js';
import { indentAt, lineStart, startsLine } from './text.js';

/** Whether a lone parameter has parentheses. Some styles have them only before a block. */
export interface ArrowHabit {
  readonly block?: boolean;
  readonly concise?: boolean;
}

/** A file's other kind of arrow speaks for both kinds, unless its project tells the two apart. */
function hasParens(body: keyof ArrowHabit, own: ArrowHabit, usual: () => ArrowHabit): boolean {
  if (own[body] !== undefined) return own[body];
  const { block, concise } = usual();
  if (block && concise === false) return body === 'block';
  return own.block ?? own.concise ?? usual()[body] ?? block ?? concise ?? false;
}

export interface Style {
  readonly indent: string;
  readonly semicolons: boolean;
  readonly quote: string;
  /** `(x) => …` rather than `x => …` */
  arrowParens(body: keyof ArrowHabit): boolean;
  /** `function name (…)` */
  readonly spaceBeforeParameters: boolean;
}

export const DEFAULT_STYLE: Style = {
  indent: '  ',
  semicolons: true,
  quote: "'",
  arrowParens: () => false,
  spaceBeforeParameters: false,
};

export const takesSemicolon = ({ type }: t.Node): boolean =>
  type === 'ExpressionStatement' ||
  type === 'ReturnStatement' ||
  type === 'ThrowStatement' ||
  type === 'VariableDeclaration' ||
  type === 'ImportDeclaration' ||
  type === 'BreakStatement' ||
  type === 'ContinueStatement';

class Tally<T> {
  private readonly votes = new Map<T, number>();

  add(choice: T): void {
    this.votes.set(choice, (this.votes.get(choice) ?? 0) + 1);
  }

  winner(): T | undefined {
    return [...this.votes].sort((a, b) => b[1] - a[1])[0]?.[0];
  }
}

/** Counts each choice that the nodes of a file make; the commonest wins. */
export class StyleSurvey {
  private readonly indent = new Tally<string>();
  private readonly continuation = new Tally<string>();
  private readonly semicolons = new Tally<boolean>();
  private readonly quote = new Tally<string>();
  private readonly blockParens = new Tally<boolean>();
  private readonly conciseParens = new Tally<boolean>();
  private readonly spaceBeforeParameters = new Tally<boolean>();

  constructor(private readonly text: string) {}

  observe(node: t.Node, key: string): void {
    const { text } = this;
    const start = node.start ?? 0;
    const end = node.end ?? 0;
    if (takesSemicolon(node)) {
      // `{ go() }` on one line says nothing about the file.
      const isSqueezed = text[end - 1] !== ';' && text[end + indentAt(text, end).length] === '}';
      if (key !== 'init' && key !== 'left' && !isSqueezed) this.semicolons.add(text[end - 1] === ';');
    } else if (node.type === 'BlockStatement' || node.type === 'ClassBody') {
      this.observeIndent(this.indent, node.body[0]?.start, end - 1);
    } else if (node.type === 'StringLiteral' && key !== 'value') {
      this.quote.add(text.charAt(start));
    } else if (node.type === 'ArrowFunctionExpression') {
      const [only, second] = node.params;
      if (only?.type === 'Identifier' && !second && !only.typeAnnotation && !node.returnType)
        (node.body.type === 'BlockStatement' ? this.blockParens : this.conciseParens).add(
          text.slice(start, only.start ?? start).includes('('),
        );
    } else if (node.type === 'FunctionDeclaration' || node.type === 'ClassMethod') {
      const name = node.type === 'ClassMethod' ? node.key : node.id;
      if (name) this.spaceBeforeParameters.add(text.startsWith(' (', name.end ?? 0));
    } else if (node.type === 'MemberExpression' && !node.computed) {
      this.observeIndent(this.continuation, (node.property.start ?? 0) - 1, start);
    }
  }

  private observeIndent(tally: Tally<string>, inner: number | null | undefined, outer: number): void {
    const { text } = this;
    if (inner == null || !startsLine(text, inner)) return;
    const [deep, shallow] = [indentAt(text, lineStart(text, inner)), indentAt(text, lineStart(text, outer))];
    if (deep.length > shallow.length && deep.startsWith(shallow)) tally.add(deep.slice(shallow.length));
  }

  result(usualHabit = (): ArrowHabit => ({})): Style {
    const habit = { block: this.blockParens.winner(), concise: this.conciseParens.winner() };
    return {
      indent: this.indent.winner() ?? this.continuation.winner() ?? DEFAULT_STYLE.indent,
      semicolons: this.semicolons.winner() ?? DEFAULT_STYLE.semicolons,
      quote: this.quote.winner() ?? DEFAULT_STYLE.quote,
      arrowParens: (body) => hasParens(body, habit, usualHabit),
      spaceBeforeParameters: this.spaceBeforeParameters.winner() ?? DEFAULT_STYLE.spaceBeforeParameters,
    };
  }
}
