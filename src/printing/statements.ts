// Builds statements.
import * as t from '../syntax/nodes.js';
import { type Path, type Span, spanOf } from '../syntax/shapes.js';
import { countBelow, skipSpaces } from '../syntax/text.js';
import { block, type Block, type Code, type Edit, moved, type Statement, styled } from './code.js';
import { assignment, atom, substituted, type Substitutions } from './expressions.js';
import { type Expression, statement, terminated } from './template.js';

export type Keyword = 'const' | 'let' | 'var';

/** The user's statement. */
export function kept(path: Path, edits?: readonly Edit[]): Statement {
  const span = spanOf(path);
  const code = moved(span, edits);
  const form = t.isIfStatement(path.node)
    ? 'if'
    : t.isExpressionStatement(path.node) || t.isCompletionStatement(path.node)
      ? 'simple'
      : 'other';
  return { code: path.node.extra?.unterminated ? terminated(code) : code, span, form };
}

export function keptWith(path: Path, substitutions: Substitutions): Statement {
  const { code } = substituted(path, substitutions);
  return { ...kept(path), code: path.node.extra?.unterminated ? terminated(code) : code };
}

export const allKept = (paths: readonly Path[], edits?: readonly Edit[]): Statement[] =>
  paths.map((path) => kept(path, edits));

const simple = (code: Code, span: Span | undefined): Statement => ({ code, span, form: 'simple' });

export const evaluate = (value: Expression, span?: Span): Statement => simple(statement`${value};`, span);

export const returning = (value: Expression, span?: Span): Statement => simple(statement`return ${value};`, span);

export const throwing = (value: Expression, span?: Span): Statement => simple(statement`throw ${value};`, span);

export const jump = (keyword: 'return' | 'continue' | 'break', span?: Span): Statement =>
  simple(terminated(keyword), span);

export const assign = (name: Code, value: Expression, span?: Span): Statement =>
  evaluate(assignment(atom(name), value), span);

export const declare = (keyword: Keyword, target: Code, value?: Expression, span?: Span): Statement => ({
  code: [keyword, ' ', value ? statement`${target} = ${value};` : terminated(target)],
  span,
  form: 'other',
});

/** `name: Type`, or just `name`. */
export const typed = (name: Code, type: Code | undefined): Code => (type ? [name, ': ', type] : name);

/** A braced part of a statement. `original` is what it stands for, so that the last comments of that stay inside. */
export function clause(statements: readonly Statement[], original?: Path): Block {
  const remarkEnd = original && statements.length === 0 ? endOfCommentsIn(original) : undefined;
  return block('clause', statements, {
    end: remarkEnd ?? (original && spanOf(original).end),
    isRemark: remarkEnd !== undefined,
  });
}

/** Where `branch` ends, if it has a comment. One without braces takes in a comment that directly follows it. */
function endOfCommentsIn(branch: Path): number | undefined {
  const { text, tree } = branch.script;
  const { start, end } = spanOf(branch);
  const limit = branch.is('BlockStatement') ? end : skipSpaces(text, end) + 1;
  const comments = tree.file.comments ?? [];
  const last = comments[countBelow(comments, limit, (comment) => comment.start ?? 0) - 1];
  return last && (last.start ?? 0) >= start ? Math.max(end, (last.end ?? 0) + 1) : undefined;
}

export const isBlank = ({ statements, isRemark }: Block): boolean => statements.length === 0 && !isRemark;

export function ifStatement(test: Expression, yes: Block, no?: Block, span?: Span): Statement {
  if (!no || isBlank(no)) return { code: statement`if (${test}) {${yes}}`, span, form: 'if' };
  const [only, second] = no.statements;
  return {
    code: statement`if (${test}) {${yes}} else {${only?.form === 'if' && !second ? only.code : no}}`,
    span,
    form: 'if',
  };
}

/** An `if` with no braces. */
export const guardClause = (test: Expression, { code }: Statement, span?: Span): Statement => ({
  code: statement`if (${test}) {${code}}`,
  span,
  form: 'if',
});

export const forOf = (target: Code, list: Expression, body: Block, span?: Span): Statement => ({
  code: statement`for (const ${target} of ${list}) {${body}}`,
  span,
  form: 'other',
});

export function functionDeclaration(name: string, parameters: Code, body: Block, isAsync: boolean): Statement {
  const id = styled(({ spaceBeforeParameters }) => (spaceBeforeParameters ? `${name} ` : name));
  const code = isAsync
    ? statement`async function ${id}(${parameters}) {${body}}`
    : statement`function ${id}(${parameters}) {${body}}`;
  return { code, form: 'other' };
}

export interface TryParts {
  readonly body: Block;
  readonly parameter?: Code;
  readonly handler?: Block;
  readonly finalizer?: Block;
}

export function tryStatement({ body, parameter, handler, finalizer }: TryParts): Statement {
  if (!handler) return { code: statement`try {${body}} finally {${finalizer ?? ''}}`, form: 'other' };
  const caught = parameter
    ? statement`try {${body}} catch (${parameter}) {${handler}}`
    : statement`try {${body}} catch {${handler}}`;
  return { code: finalizer ? [caught, ' finally ', finalizer] : caught, form: 'other' };
}

export const spaced = (statements: readonly Statement[]): Statement[] =>
  statements.map((statement, index) => (index === 0 ? { ...statement, spaced: true } : statement));

/** The span for a new last statement of `block`, which puts it below the block's comments. */
export function endOf(block: Path): Span {
  const end = spanOf(block).end - 1;
  return { start: end, end };
}
