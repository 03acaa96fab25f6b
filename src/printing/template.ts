// New syntax, from jscodeshift's templates. recast prints each template once, with placeholders, and the parts then take their places.
// So the user's code never passes through a printer.
import type { ASTNode, JSCodeshift } from 'jscodeshift';
import { createRequire } from 'node:module';
import type * as Recast from 'recast';
import { byName } from '../syntax/memo.js';
import * as t from '../syntax/nodes.js';
import { once } from '../syntax/once.js';
import { styled, type Code } from './code.js';
import { keepsWhole, likeStatement, sampleOf, SIMPLE, startsLikeStatement } from './samples.js';

export interface Expression {
  readonly code: Code;
  /** A tiny expression that needs parentheses in the same places, such as `a + a`. */
  readonly sample: string;
  /** `x`, if this is `Promise.resolve(x)`. */
  readonly resolved?: Expression;
}

/** An expression gets the parentheses that its place calls for. A block takes the place of the braces around it. */
type Part = Expression | Code;

const isExpression = (part: Part): part is Expression => typeof part === 'object' && 'sample' in part;

// Most files have nothing to print, and these take longer to load than Node takes to start.
const load = createRequire(__filename);
export const jscodeshift = once((): JSCodeshift => load('jscodeshift'));
const recast = once((): typeof Recast => load('recast'));
const typedJscodeshift = once(() => jscodeshift().withParser('ts'));

const print = (node: ASTNode): string => recast().print(node).code;
const SEMICOLON = styled(({ semicolons }) => (semicolons ? ';' : ''));
const PLACEHOLDER = /(\{\s*\$\d+;?\s*\}|\$\d+)/;

class Template {
  /** Text and placeholders, in turns. */
  private readonly pieces: readonly string[];
  readonly sample: string;

  constructor(
    private readonly kind: 'expression' | 'statement',
    private readonly strings: readonly string[],
  ) {
    const node = this.build();
    this.pieces = print(node).split(PLACEHOLDER);
    this.sample = sampleOf(node);
  }

  fill(parts: readonly Part[]): Code {
    return this.pieces.map((piece, at) => {
      if (at % 2 === 0) return piece.endsWith(';') ? [piece.slice(0, -1), SEMICOLON] : piece;
      return this.fit(parts, Number(/\d+/.exec(piece)?.[0]));
    });
  }

  fit(parts: readonly Part[], index: number): Code {
    const part = parts[index] ?? '';
    if (!isExpression(part)) return part;
    return this.encloses(index, part.sample) ? ['(', part.code, ')'] : part.code;
  }

  encloses(index: number, sample: string): boolean {
    return sample !== SIMPLE && this.verdicts(`${index} ${sample}`);
  }

  /** recast leaves out some parentheses that are needed, as in `await (a ? b : c)`, so its text must also parse back to the same part. */
  private readonly verdicts = byName((key): boolean => {
    const [index, sample] = [parseInt(key), key.slice(key.indexOf(' ') + 1)];
    const [plain, filled] = [this.pieces.join(''), print(this.build(index, parsedSample(sample)))];
    const count = (text: string): number => text.split('(').length;
    return count(filled) > count(plain + sample) || !keepsWhole(plain, `$${index}`, sample);
  });

  private build(index?: number, part?: ASTNode): t.Node & ASTNode {
    const j = typedJscodeshift();
    const parts = this.strings.slice(1).map((_, at) => (at === index ? part : j.identifier(`$${at}`)));
    return j.template[this.kind](this.strings, ...parts);
  }
}

function parsedSample(sample: string): ASTNode {
  const { template } = typedJscodeshift();
  return template.statement([`async function* f() { return ${sample}; }`]).body.body[0].argument;
}

const templates = {
  expression: new Map<readonly string[], Template>(),
  statement: new Map<readonly string[], Template>(),
};

function templateOf(kind: keyof typeof templates, strings: readonly string[]): Template {
  const template = templates[kind].get(strings) ?? new Template(kind, strings);
  templates[kind].set(strings, template);
  return template;
}

/** expression`await ${value}` */
export function expression(strings: readonly string[], ...parts: Part[]): Expression {
  const [template, first = ''] = [templateOf('expression', strings), parts[0]];
  const opens =
    strings[0] === '' &&
    isExpression(first) &&
    startsLikeStatement(first.sample) &&
    !template.encloses(0, first.sample);
  return { code: template.fill(parts), sample: opens ? likeStatement(template.sample) : template.sample };
}

/** statement`return ${value};`, where the last semicolon follows the file's style. */
export const statement = (strings: readonly string[], ...parts: Part[]): Code =>
  templateOf('statement', strings).fill(parts);

/** fitted`${value}.then()` gives only `value`, with the parentheses that it needs there. */
export const fitted = (strings: readonly string[], part: Expression): Code =>
  templateOf(strings.at(-1)?.endsWith(';') ? 'statement' : 'expression', strings).fit([part], 0);

export const stringLiteral = (value: string): Code =>
  styled(
    ({ quote }) =>
      recast().print(jscodeshift().stringLiteral(value), { quote: quote === '"' ? 'double' : 'single' }).code,
  );

export const terminated = (code: Code): Code => [code, SEMICOLON];
