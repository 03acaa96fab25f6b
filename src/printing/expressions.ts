// Builds expressions, with parentheses where they are needed and nowhere else.
import { bindingOf, isUnused } from '../syntax/bindings.js';
import { byName } from '../syntax/memo.js';
import * as t from '../syntax/nodes.js';
import { children, type Path, type Span, spanOf } from '../syntax/shapes.js';
import { Source } from '../syntax/source.js';
import { block, type Code, type Edit, joined, moved, movedRest, type Statement, styled } from './code.js';
import { likeStatement, sampleOf, SIMPLE, startsLikeStatement } from './samples.js';
import { expression, type Expression, fitted } from './template.js';

/** A name, or other code that never needs parentheses. */
export const atom = (code: Code): Expression => ({ code, sample: SIMPLE });

/** Code that starts with `{`, `function` or `class`. */
export const braced = (code: Code): Expression => ({ code, sample: likeStatement(SIMPLE) });

/** The user's expression. It keeps parentheses that hold it on lines of its own, that make a JSDoc cast, or that Flow's `(x: T)` needs. */
export function original(path: Path, edits?: readonly Edit[]): Expression {
  if (path.node.extra?.keepsParens) return atom(moved(withParentheses(path), edits));
  return standingFor(path, moved(spanOf(path), edits));
}

function standingFor(path: Path, code: Code): Expression {
  if (path.type === 'TypeCastExpression') return atom(['(', code, ')']);
  return { code, sample: isAmbiguous(path) ? likeStatement(sampleOf(path.node)) : sampleOf(path.node) };
}

export function withParentheses(path: Path): Span {
  const { parenStart: start, parenEnd: end } = path.node.extra ?? {};
  return typeof start === 'number' && typeof end === 'number' ? { start, end } : spanOf(path);
}

/** Names that take the place of expressions. */
export type Substitutions = ReadonlyMap<Path, string>;

/** The user's expression or statement with parts of it replaced by names. Comments in those parts are left for others to place. */
export function substituted(path: Path, substitutions: Substitutions): Expression {
  const whole = substitutions.get(path);
  if (whole) return atom(whole);
  const span = spanOf(path);
  const code: Code[] = [];
  let [at, line] = [span.start, span.start];
  const parts = [...substitutions]
    .map(([part, name]) => ({ ...withParentheses(part), part, name }))
    .sort((a, b) => a.start - b.start || b.end - a.end);
  for (const { start, end, part, name } of parts) {
    if (start < at || end > span.end) continue;
    const isShorthand = t.isObjectProperty(part.parent, { shorthand: true });
    // `{ status: status }` is `{ status }`.
    const key = part.key === 'value' && name !== '__proto__' ? spanOf(part.parentPath ?? part).start : start;
    const from = key >= at && part.script.text.slice(key, start).replace(/\s/g, '') === `${name}:` ? key : start;
    code.push(movedRest({ start: at, end: isShorthand ? end : from }, line), isShorthand ? `: ${name}` : name);
    [at, line] = [end, start];
  }
  if (code.length === 0) return original(path);
  return standingFor(path, [...code, movedRest({ start: at, end: span.end }, line)]);
}

function isAmbiguous(path: Path): boolean {
  if (['ObjectExpression', 'ObjectPattern', 'FunctionExpression', 'ClassExpression'].includes(path.type)) return true;
  const first = children(path).find(({ node }) => node.start === path.node.start);
  return first !== undefined && isAmbiguous(first);
}

export const asArgument = (value: Expression): Code => fitted`f(${value})`;
export const asReceiver = (value: Expression): Code => fitted`${value}.then`;
export const asConciseBody = (value: Expression): Code => fitted`() => ${value}`;

export const commaList = (values: readonly Expression[]): Code => joined(values.map(asArgument), ', ');

export const awaited = (value: Expression): Expression => expression`await ${value}`;

export const call = (callee: Expression, ...args: Expression[]): Expression =>
  expression`${callee}(${commaList(args)})`;

export const member = (object: Expression, name: Code): Expression => expression`${object}.${name}`;

/** `.then(…)` by itself, for a chain that has each link on a line of its own. */
export const linkCode = (method: Code, ...handlers: Expression[]): Code =>
  call(member(atom(''), method), ...handlers).code;

export const construct = (name: Code, argument: Expression): Expression => expression`new ${name}(${argument})`;

export const listOf = (items: readonly Expression[]): Expression => expression`[${commaList(items)}]`;

export const promiseCall = (method: 'resolve' | 'reject', ...args: Expression[]): Expression => ({
  ...call(member(atom('Promise'), method), ...args),
  resolved: method === 'resolve' ? args[0] : undefined,
});

/** An object's pattern takes no parentheses, so those that a statement needs go around the whole. */
export function assignment(target: Expression, value: Expression): Expression {
  if (!startsLikeStatement(target.sample)) return expression`${target} = ${value}`;
  const whole = assignment(atom(target.code), value);
  return { ...whole, sample: likeStatement(whole.sample) };
}

export const conditional = (test: Expression, yes: Expression, no: Expression): Expression =>
  expression`${test} ? ${yes} : ${no}`;

/** `(await value) as T` reads better with the parentheses that `!` would need. */
export function cast(value: Expression, type: Code): Expression {
  const operand = fitted`!${value}`;
  return expression`${operand === value.code ? value : operand} as ${type}`;
}

export const not = (value: Expression): Expression => expression`!${value}`;

const operatorTemplate = byName((operator) => ['', ` ${operator} `, '']);

export const binary = (left: Expression, operator: string, right: Expression): Expression =>
  expression(operatorTemplate(operator), left, right);

const OPPOSITES: Partial<Record<string, string>> = {
  '===': '!==',
  '!==': '===',
  '==': '!=',
  '!=': '==',
  '&&': '||',
  '||': '&&',
};

/** A condition that holds when the user's `test` does not. */
export const negated = (test: Path): Expression => oppositeOf(test) ?? not(original(test));

/** One that needs no further `!`, as `a && b === c` for `!a || b !== c`. */
function oppositeOf(test: Path): Expression | undefined {
  if (test.is('UnaryExpression') && test.node.operator === '!') return original(test.get('argument'));
  if (!test.is('BinaryExpression') && !test.is('LogicalExpression')) return undefined;
  const operator = OPPOSITES[test.node.operator];
  const [left, right] = children(test).map((part) =>
    test.is('LogicalExpression') ? oppositeOf(part) : original(part),
  );
  return operator && left && right ? binary(left, operator, right) : undefined;
}

export interface ArrowOptions {
  readonly isAsync?: boolean;
  readonly returnType?: Code;
  /** Where the original of a block body ends. */
  readonly end?: number;
}

/** A `parameter` given as a string is a bare name. */
export function arrow(
  parameter: Code | undefined,
  body: Expression | readonly Statement[],
  { isAsync, end, returnType }: ArrowOptions = {},
): Expression {
  const parameters =
    typeof parameter === 'string' && !returnType
      ? styled(({ arrowParens }) =>
          arrowParens('sample' in body ? 'concise' : 'block') ? `(${parameter})` : parameter,
        )
      : ['(', parameter ?? '', ')', returnType ? [': ', returnType] : ''];
  const content = 'sample' in body ? body : block('body', body, { end });
  return isAsync ? expression`async ${parameters} => ${content}` : expression`${parameters} => ${content}`;
}

/** The user's variable or pattern as the parameter of an arrow. With `dropsUnused`, nothing for a name that is never read. */
export function parameterCode(target: Path, dropsUnused = false): Code | undefined {
  const binding = bindingOf(target);
  if (dropsUnused && binding && isUnused(binding)) return undefined;
  return t.isIdentifier(target.node) && !target.node.typeAnnotation ? target.node.name : moved(spanOf(target));
}

/** `function (parameter) { … }`, for code that may not have arrows. */
export const functionExpression = (parameter: Code, body: readonly Statement[], { text }: Source): Expression =>
  braced([/\bfunction\(/.test(text) ? 'function(' : 'function (', parameter, ') ', block('body', body)]);
