import { completes } from '../../analysis/control-flow.js';
import { externalNameOf } from '../../analysis/values/externals.js';
import { isMentionedIn } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { Binding, bindingOf } from '../../syntax/scopes.js';
import { argumentsOf, calleeOf, child, children, isCall, isNullish, statementsOf } from '../../syntax/shapes.js';
import type { Line, Simple } from './flow.js';

// Statements as lines, and what is left of a callback's lines once it is known whether its error is set.

export const linesOf = (code: Path | undefined): Line[] =>
  statementsOf(code).map((statement) => lineOf(statement, false));

function lineOf(statement: Path, exits: boolean): Line {
  if (statement.is('IfStatement'))
    return {
      kind: 'fork',
      statement,
      test: statement.get('test'),
      yes: linesOf(child(statement, 'consequent')),
      no: linesOf(child(statement, 'alternate')),
    };
  const isReturn = statement.is('ReturnStatement');
  const value = t.isExpression(statement.node)
    ? statement
    : isReturn || statement.is('ExpressionStatement')
      ? children(statement)[0]
      : undefined;
  if (!value?.is('ConditionalExpression'))
    return { kind: 'simple', statement, value, exits: exits || !completes(statement) };
  const arm = (key: string): Line[] => [lineOf(value.get(key), exits || isReturn)];
  return { kind: 'fork', statement, test: value.get('test'), yes: arm('consequent'), no: arm('alternate') };
}

export const leaves = (lines: readonly Line[]): boolean =>
  lines.some((line) => (line.kind === 'simple' ? line.exits : leaves(line.yes) && leaves(line.no)));

/** The value of `test`, or the part of it that remains to be asked. */
export function folded(test: Path, error: Binding, isSet: boolean): boolean | Path {
  if (bindingOf(test) === error) return isSet;
  const [left = test, right = test] = children(test);
  if (t.isUnaryExpression(test.node, { operator: '!' })) return bindingOf(left) === error ? !isSet : test;
  if (
    test.is('BinaryExpression') &&
    /^[!=]=$/.test(test.node.operator) &&
    bindingOf(left) === error &&
    isNullish(right)
  )
    return isSet === (test.node.operator === '!=');
  if (!test.is('LogicalExpression') || test.node.operator === '??') return test;
  const first = folded(left, error, isSet);
  if (typeof first !== 'boolean') return test;
  return first === (test.node.operator === '&&') ? folded(right, error, isSet) : first;
}

/** `lines`, without the tests of `error` and the code that they then rule out. */
export function assuming(lines: readonly Line[], error: Binding, isSet: boolean): Line[] {
  const result: Line[] = [];
  for (const line of lines) {
    if (leaves(result) && !line.statement.is('FunctionDeclaration')) continue;
    if (line.kind === 'simple') {
      if (isSet || !assertsNoError(line, error))
        result.push(isSet && assertsNoError(line, error) ? { ...line, exits: true } : line);
      continue;
    }
    const test = folded(line.test, error, isSet);
    if (typeof test === 'boolean') result.push(...assuming(test ? line.yes : line.no, error, isSet));
    else if (!isMentionedIn(error, [line.statement])) result.push(line);
    else result.push({ ...line, test, yes: assuming(line.yes, error, isSet), no: assuming(line.no, error, isSet) });
  }
  return result;
}

/** A `throw`, or `assert.fail()`. */
export const alwaysThrows = ({ statement, value }: Simple): boolean =>
  statement.is('ThrowStatement') ||
  (!!value &&
    isCall(value) &&
    /^(assert(\/strict)?:(\.strict)?|chai:\.(assert|expect))\.fail$/.test(externalNameOf(calleeOf(value)) ?? ''));

/** `assert.ifError(error)` */
export const assertsNoError = ({ value }: Simple, error: Binding): boolean =>
  !!value &&
  isCall(value) &&
  /^assert(\/strict)?:(\.strict)?\.ifError$/.test(externalNameOf(calleeOf(value)) ?? '') &&
  bindingOf(argumentsOf(value)[0] ?? value) === error;

export const simplesIn = (lines: readonly Line[]): Simple[] =>
  lines.flatMap((line) => (line.kind === 'simple' ? line : simplesIn([...line.yes, ...line.no])));
