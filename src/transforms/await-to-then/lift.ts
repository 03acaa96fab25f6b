// Brings the awaits out of one expression, in the order they run, keeping in constants what was evaluated before each.
import { hasAwait, hostOf } from '../../analysis/control-flow.js';
import { canThrow } from '../../analysis/effects/can-throw.js';
import { passedFor } from '../../analysis/flow/callers.js';
import { isTested } from '../../analysis/flow/expressions.js';
import type { Names } from '../../analysis/free-names.js';
import { listIn } from '../../analysis/kinds/lists.js';
import { nameFor, nameForAnswerOf, nameOfPlace, otherNamesFor, upperFirst } from '../../analysis/name-ideas.js';
import { isConditional, isStable, operandsBefore } from '../../analysis/order.js';
import { skip } from '../../engine/skip.js';
import { asArgument, braced, not, substituted } from '../../printing/expressions.js';
import { declare } from '../../printing/statements.js';
import { expression, type Expression } from '../../printing/template.js';
import { bindingOf, mentionsIn } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { child, children, isMember, isWithin, type Path, type Span } from '../../syntax/shapes.js';
import type { Arm, Choice, Item, Parameter, Value, Variable } from './items.js';

export const isChoice = (path: Path): boolean =>
  (t.isConditionalExpression(path.node) || t.isLogicalExpression(path.node)) && children(path).slice(1).some(hasAwait);

export const named = (name: string): Parameter => ({ code: name, name, variables: [name], uses: new Set() });

/** More constants than this would bury the expression that they were taken from. */
const MAX_KEPT = 3;

export class Lifter {
  readonly items: Item[] = [];
  readonly substitutions = new Map<Path, string>();

  /** `root` is the expression or simple statement, and `span` the statement that its comments belong to. */
  constructor(
    private readonly root: Path,
    private span: Span | undefined,
    private readonly names: Names,
  ) {}

  /** The statement's span, for the first item that asks. */
  takeSpan(): Span | undefined {
    const { span } = this;
    this.span = undefined;
    return span;
  }

  value(path: Path): Value {
    return { expression: substituted(path, this.substitutions), path };
  }

  /** The variables that `path` reads once its lifted parts are gone. */
  usesOf(path: Path): Set<Variable> {
    const lifted = [...this.substitutions].filter(([part]) => isWithin(part, path));
    const outermost = lifted.filter(([part]) => !lifted.some(([other]) => other !== part && isWithin(part, other)));
    const mentions = mentionsIn(path)
      .all()
      .filter((mention) => !lifted.some(([part]) => isWithin(mention, part)));
    return new Set([...mentions.flatMap((mention) => bindingOf(mention) ?? []), ...outermost.map(([, name]) => name)]);
  }

  /** Lifts every await in `path`. */
  lift(path: Path): void {
    if (!hasAwait(path)) return;
    if (!t.isAwaitExpression(path.node) && !isChoice(path)) return this.liftInside(path);
    this.keepOperandsBefore(path);
    this.liftInside(path);
    const name = this.names.invent([
      nameOfPlace(path),
      nameFor(path),
      isTested(path) ? nameForAnswerOf(path) : undefined,
      path.key === 'right' &&
      t.isAssignmentExpression(path.parent, { operator: '=' }) &&
      t.isIdentifier(path.parent.left)
        ? `new${upperFirst(path.parent.left.name)}`
        : undefined,
      'result',
      ...otherNamesFor('result', path),
      'value',
    ]);
    this.receive(path, named(name));
    this.substitutions.set(path, name);
  }

  /** Lifts the awaits in the parts of `path` that always run. */
  liftInside(path: Path): void {
    for (const part of isChoice(path) ? children(path).slice(0, 1) : children(path)) {
      if (t.isFunction(part.node) || !hasAwait(part)) continue;
      if (isConditional(part)) skip('inside-expression', 'an await is in a part of the expression that may not run');
      this.lift(part);
    }
  }

  /** Adds the item that sends the await or choice at `path` to `parameter`. */
  receive(path: Path, parameter: Parameter | undefined): void {
    const operand = child(path, 'argument');
    if (operand) {
      const common = {
        uses: this.usesOf(operand),
        declares: parameter?.variables ?? [],
        paths: [operand],
        span: this.takeSpan(),
      };
      this.items.push({ ...common, kind: 'await', value: this.value(operand), parameter });
    } else if (parameter) {
      const choice = this.choiceAt(path);
      this.items.push({
        ...choice,
        kind: 'choice',
        uses: this.usesOf(path),
        declares: parameter.variables,
        paths: [path],
        span: this.takeSpan(),
        parameter,
      });
    }
  }

  /** The test and arms of a conditional or logical expression. */
  choiceAt(path: Path, needsValue = true): Pick<Choice, 'test' | 'testCanThrow' | 'yes' | 'no'> {
    const [first = path, second = path, third] = children(path);
    return {
      ...this.testOf(path, needsValue),
      yes: this.arm(second),
      no: third ? this.arm(third) : { value: this.value(first), isAwaited: false },
    };
  }

  /** The condition under which the second operand runs. With `needsValue`, the left side of a logical expression can be read again. */
  testOf(path: Path, needsValue = true): Pick<Choice, 'test' | 'testCanThrow'> {
    const [first = path] = children(path);
    const operator = t.isLogicalExpression(path.node) ? path.node.operator : undefined;
    if (operator && needsValue && !t.isIdentifier(first.node) && !this.substitutions.has(first)) this.keep(first);
    const { expression: left } = this.value(first);
    const test = operator === '||' ? not(left) : operator === '??' ? isNullish(left) : left;
    return { test, testCanThrow: !this.substitutions.has(first) && canThrow(first) };
  }

  private arm(path: Path): Arm {
    const operand = t.isAwaitExpression(path.node) ? child(path, 'argument') : undefined;
    const inner = new Lifter(operand ?? path, undefined, this.names);
    inner.lift(operand ?? path);
    return {
      before: inner.items,
      value: (inner.items.length > 0 ? inner : this).value(operand ?? path),
      uses: inner.usesOf(operand ?? path),
      isAwaited: operand !== undefined,
    };
  }

  private keepOperandsBefore(path: Path): void {
    for (const operand of operandsBefore(path, this.root)) {
      const isKept = [...this.substitutions.keys()].some(
        (part) =>
          isWithin(operand, part) || (part.parentPath === operand && part.key === 'argument' && !hasAwait(part)),
      );
      if (!isKept && t.isTemplateLiteral(operand.parent) && mayBeList(operand))
        skip('inside-expression', 'a template reads a list before the await, and the list may change during it');
      if (!isKept && !isStable(operand) && !this.isUntouchedLocal(operand)) this.keep(operand);
    }
  }

  /** A variable that only this function sets, and not in this expression, cannot change while it waits. */
  private isUntouchedLocal(operand: Path): boolean {
    const binding = bindingOf(operand);
    const host = hostOf(operand);
    return (
      !!binding &&
      !!host &&
      isWithin(binding.path, host) &&
      binding.writes.every(
        (write) =>
          hostOf(write) === host &&
          (!isWithin(write, this.root) || (child(write, 'left') !== undefined && isWithin(operand, write))),
      )
    );
  }

  private keep(whole: Path): void {
    // A spread is read at once, so a copy is kept.
    const isSpread = whole.is('SpreadElement') || whole.is('JSXSpreadAttribute');
    const operand = (isSpread && child(whole, 'argument')) || whole;
    const { expression: value } = this.value(operand);
    const isObject = t.isObjectExpression(whole.parent) || whole.is('JSXSpreadAttribute');
    const copy = (): Expression => (isObject ? braced(['{ ...', asArgument(value), ' }']) : expression`[...${value}]`);
    const isTarget = operand.key === 'left' && t.isAssignmentExpression(operand.parent);
    if (!t.isExpression(operand.node) || isTarget || (operand.key === 'callee' && isMember(operand)))
      skip('inside-expression', 'what is evaluated before the await cannot be kept in a constant');
    if (this.items.filter(({ kind }) => kind === 'plain').length >= MAX_KEPT)
      skip('not-clearer', 'much of the expression would have to be kept in constants across its awaits');
    const name = this.names.invent([
      nameOfPlace(operand),
      nameFor(operand),
      t.isIdentifier(operand.node) ? `current${upperFirst(operand.node.name)}` : undefined,
      'value',
      ...otherNamesFor('value', operand),
    ]);
    const statement = declare('const', name, isSpread ? copy() : value, this.takeSpan());
    this.items.push({
      kind: 'plain',
      statement,
      uses: this.usesOf(operand),
      declares: [name],
      paths: [operand],
      canThrow: canThrow(whole),
      completes: true,
    });
    this.substitutions.set(operand, name);
  }
}

const mayBeList = (value: Path): boolean => [value, ...passedFor(value)].some(listIn);

const isNullish = (value: Expression): Expression => expression`${value} == null`;
