// A sample stands in for an expression when recast decides on parentheses. It is the smallest code of the same kind.
import * as t from '../syntax/nodes.js';
import { parseWithBabel } from '../syntax/parsers/babel.js';
import { ParseError } from '../syntax/parsers/dialect.js';
import { walk } from '../syntax/walk.js';

/** For what never needs parentheses: a name, a call, a list. */
export const SIMPLE = 'a';

export function sampleOf(node: t.Node): string {
  switch (node.type) {
    case 'BinaryExpression':
    case 'LogicalExpression':
      return `a ${node.operator} a`;
    case 'AssignmentExpression':
      return 'a = a';
    case 'SequenceExpression':
      return 'a, a';
    case 'ConditionalExpression':
      return 'a ? a : a';
    case 'ArrowFunctionExpression':
      return '() => a';
    case 'YieldExpression':
      return 'yield a';
    case 'AwaitExpression':
      return 'await a';
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
      return 'a as A';
    // Each of these would take a `.then` or a call that follows it for a part of itself.
    case 'UnaryExpression':
    case 'UpdateExpression':
    case 'TSTypeAssertion':
    case 'NumericLiteral':
    case 'OptionalCallExpression':
    case 'OptionalMemberExpression':
      return '!a';
    case 'NewExpression':
      return (node.typeParameters ?? node.callee).end === node.end ? '!a' : SIMPLE;
    default:
      return SIMPLE;
  }
}

/** For code that starts with `{`, `function` or `class`, and so would be misread at the start of a statement. */
export const likeStatement = (sample: string): string => sample.replace(/^a\b/, '{}.a');

export const startsLikeStatement = (sample: string): boolean => sample.startsWith('{');

/** Whether `sample`, written in the place of `placeholder`, is still read as one expression. */
export function keepsWhole(text: string, placeholder: string, sample: string): boolean {
  const [before = '', after = ''] = `async function* f() { ${text} }`.split(placeholder);
  let isWhole = false;
  try {
    walk(parseWithBabel(before + sample + after, { extension: 'ts', isEmbedded: false }).file.program, ({ node }) => {
      isWhole ||= t.isExpression(node) && node.start === before.length && node.end === before.length + sample.length;
    });
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
  }
  return isWhole;
}
