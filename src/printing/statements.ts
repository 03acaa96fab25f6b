// Builds statements.
import * as t from '../syntax/nodes.js';
import { spanOf, type Path, type Span } from '../syntax/shapes.js';
import { block, moved, type Block, type Code, type Edit, type Statement } from './code.js';
import {
  assignment,
  atLevel,
  atom,
  leading,
  Level,
  operand,
  substituted,
  type Expression,
  type Substitutions,
} from './expressions.js';
import { template, terminated } from './template.js';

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

const EXPRESSION = template('%;');
const RETURN = template('return %;');
const THROW = template('throw %;');
const JUMPS = { return: template('return;'), continue: template('continue;'), break: template('break;') };
const IF = template('if (%) %');
const IF_ELSE = template('if (%) % else %');
const CATCH = template('catch (%) %');
const BARE_CATCH = template('catch %');
const DECLARATIONS = { const: template('const %;'), let: template('let %;'), var: template('var %;') };

export const evaluate = (value: Expression, span?: Span): Statement => ({
  code: EXPRESSION(leading(value, Level.sequence)),
  span,
  form: 'simple',
});
export const returning = (value: Expression, span?: Span): Statement => ({
  code: RETURN(atLevel(Level.sequence, value)),
  span,
  form: 'simple',
});
export const throwing = (value: Expression, span?: Span): Statement => ({
  code: THROW(operand(value)),
  span,
  form: 'simple',
});
export const jump = (keyword: keyof typeof JUMPS, span?: Span): Statement => ({
  code: JUMPS[keyword](),
  span,
  form: 'simple',
});
export const assign = (name: Code, value: Expression, span?: Span): Statement =>
  evaluate(assignment(atom(name), value), span);

export const declare = (keyword: Keyword, target: Code, value?: Expression, span?: Span): Statement => ({
  code: DECLARATIONS[keyword](value ? [target, ' = ', operand(value)] : target),
  span,
  form: 'other',
});

/** `name: Type`, or just `name`. */
export const typed = (name: Code, type: Code | undefined): Code => (type ? [name, ': ', type] : name);

/** A braced part of a statement. `original` is what it stands for, so that the last comments of that stay inside. */
export const clause = (statements: readonly Statement[], original?: Path): Block =>
  block('clause', statements, { end: original && spanOf(original).end });

export function ifStatement(test: Expression, yes: Block, no?: Block, span?: Span): Statement {
  const condition = atLevel(Level.sequence, test);
  if (!no?.statements.length) return { code: IF(condition, yes), span, form: 'if' };
  const [only, second] = no.statements;
  return { code: IF_ELSE(condition, yes, only?.form === 'if' && !second ? only.code : no), span, form: 'if' };
}

export interface TryParts {
  readonly body: Block;
  readonly parameter?: Code;
  readonly handler?: Block;
  readonly finalizer?: Block;
}

const TRY = template('try %');

export function tryStatement({ body, parameter, handler, finalizer }: TryParts): Statement {
  const catchClause = handler ? [' ', parameter ? CATCH(parameter, handler) : BARE_CATCH(handler)] : '';
  return { code: [TRY(body), catchClause, finalizer ? [' finally ', finalizer] : ''], form: 'other' };
}

export const spaced = (statements: readonly Statement[]): Statement[] =>
  statements.map((statement, index) => (index === 0 ? { ...statement, spaced: true } : statement));
