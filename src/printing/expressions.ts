// Builds expressions, with parentheses where they are needed and nowhere else.
import { bindingOf, isUnused } from '../syntax/bindings.js';
import * as t from '../syntax/nodes.js';
import { children, spanOf, type Path, type Span } from '../syntax/shapes.js';
import { block, joined, moved, movedRest, styled, type Code, type Edit, type Statement } from './code.js';
import { template } from './template.js';

/** How tightly an expression binds. */
export const Level = { sequence: 0, assignment: 1, binary: 2, unary: 3, member: 4 } as const;

export interface Expression {
  readonly code: Code;
  readonly level: number;
  /** Starts with `{`, `function` or `class`, so it would be misread at the start of a statement. */
  readonly ambiguous?: boolean;
  /** `x`, if this is `Promise.resolve(x)`. */
  readonly resolved?: Expression;
}

export const atom = (code: Code): Expression => ({ code, level: Level.member });

/** The user's expression. It keeps parentheses that hold it on lines of its own, or that make a JSDoc cast. */
export function original(path: Path, edits?: readonly Edit[]): Expression {
  if (path.node.extra?.keepsParens) return atom(moved(withParentheses(path), edits));
  return { code: moved(spanOf(path), edits), level: levelOf(path.node), ambiguous: isAmbiguous(path) };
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
    code.push(movedRest({ start: at, end: isShorthand ? end : start }, line), isShorthand ? `: ${name}` : name);
    [at, line] = [end, start];
  }
  if (code.length === 0) return original(path);
  return {
    code: [...code, movedRest({ start: at, end: span.end }, line)],
    level: levelOf(path.node),
    ambiguous: isAmbiguous(path),
  };
}

function levelOf(node: t.Node): number {
  switch (node.type) {
    case 'SequenceExpression':
      return Level.sequence;
    case 'AssignmentExpression':
    case 'ArrowFunctionExpression':
    case 'ConditionalExpression':
    case 'YieldExpression':
      return Level.assignment;
    case 'BinaryExpression':
    case 'LogicalExpression':
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
      return Level.binary;
    case 'AwaitExpression':
    case 'UnaryExpression':
    case 'UpdateExpression':
    case 'TSTypeAssertion':
    case 'NumericLiteral':
    case 'OptionalCallExpression':
    case 'OptionalMemberExpression':
      return Level.unary;
    case 'NewExpression':
      return (node.typeParameters ?? node.callee).end === node.end ? Level.unary : Level.member;
    // Flow's `(x: T)` needs its parentheses everywhere.
    case 'TypeCastExpression':
      return Level.sequence - 1;
    default:
      return Level.member;
  }
}

function isAmbiguous(path: Path): boolean {
  if (['ObjectExpression', 'ObjectPattern', 'FunctionExpression', 'ClassExpression'].includes(path.type)) return true;
  const first = children(path).find(({ node }) => node.start === path.node.start);
  return first !== undefined && isAmbiguous(first);
}

/** `expression` for a place that needs at least `level`. */
export const atLevel = (level: number, expression: Expression): Code =>
  expression.level < level ? ['(', expression.code, ')'] : expression.code;
export const operand = (expression: Expression): Code => atLevel(Level.assignment, expression);
/** `expression` for the start of a statement or of an arrow's body. */
export const leading = (expression: Expression, level: number): Code =>
  expression.ambiguous ? ['(', expression.code, ')'] : atLevel(level, expression);

const AWAIT = template('await %');
const CALL = template('%(%)');
const NEW = template('new %(%)');
const MEMBER = template('%.%');
const ASSIGN = template('% = %');
const CONDITIONAL = template('% ? % : %');
const ARROW = template('% => %');

export const awaited = (value: Expression): Expression => ({
  code: AWAIT(atLevel(Level.unary, value)),
  level: Level.unary,
});

const tight = (head: Expression, code: Code): Expression => ({
  code,
  level: Level.member,
  ambiguous: head.ambiguous && head.level === Level.member,
});

export const call = (callee: Expression, ...args: Expression[]): Expression =>
  tight(callee, CALL(atLevel(Level.member, callee), joined(args.map(operand), ', ')));
export const member = (object: Expression, name: string): Expression =>
  tight(object, MEMBER(atLevel(Level.member, object), name));
export const construct = (name: Code, argument: Expression): Expression => atom(NEW(name, operand(argument)));
export const promiseCall = (method: 'resolve' | 'reject', ...args: Expression[]): Expression => ({
  ...call(member(atom('Promise'), method), ...args),
  resolved: method === 'resolve' ? args[0] : undefined,
});

export const assignment = (target: Expression, value: Expression): Expression => ({
  code: ASSIGN(target.code, operand(value)),
  level: Level.assignment,
  ambiguous: target.ambiguous,
});

export const conditional = (test: Expression, yes: Expression, no: Expression): Expression => ({
  code: CONDITIONAL(atLevel(Level.binary, test), operand(yes), operand(no)),
  level: Level.assignment,
  ambiguous: test.ambiguous,
});

export const cast = (value: Expression, type: Code): Expression => ({
  code: [atLevel(value.level === Level.unary ? Level.member : Level.unary, value), ' as ', type],
  level: Level.binary,
  ambiguous: value.ambiguous,
});

export const not = (value: Expression): Expression => ({
  code: ['!', atLevel(Level.unary, value)],
  level: Level.unary,
});

const OPPOSITES: Partial<Record<string, string>> = { '===': '!==', '!==': '===', '==': '!=', '!=': '==' };

/** A condition that holds when the user's `test` does not. */
export function negated(test: Path): Expression {
  const { node } = test;
  const [left, right] = children(test).map((part) => original(part));
  if (left && t.isUnaryExpression(node, { operator: '!' })) return left;
  const opposite = t.isBinaryExpression(node) && OPPOSITES[node.operator];
  if (!opposite || !left || !right) return not(original(test));
  return { code: [atLevel(Level.unary, left), ` ${opposite} `, atLevel(Level.unary, right)], level: Level.binary };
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
      ? styled(({ arrowParens }) => (arrowParens ? `(${parameter})` : parameter))
      : ['(', parameter ?? '', ')', returnType ? [': ', returnType] : ''];
  const content = 'level' in body ? leading(body, Level.assignment) : block('body', body, { end });
  return { code: [isAsync ? 'async ' : '', ARROW(parameters, content)], level: Level.assignment };
}

/** The user's variable or pattern as the parameter of an arrow. With `dropsUnused`, nothing for a name that is never read. */
export function parameterCode(target: Path, dropsUnused = false): Code | undefined {
  const binding = bindingOf(target);
  if (dropsUnused && binding && isUnused(binding)) return undefined;
  return t.isIdentifier(target.node) && !target.node.typeAnnotation ? target.node.name : moved(spanOf(target));
}
