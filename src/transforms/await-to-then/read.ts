// Reads the statements of an async function into items.
import { awaitsIn, completes, hasAwait, isUsing, jumpsOutOf, returnsIn } from '../../analysis/control-flow.js';
import { canThrow } from '../../analysis/effects/can-throw.js';
import type { Names } from '../../analysis/free-names.js';
import { matchStep, type Step, tryParts } from '../../analysis/steps.js';
import { removableVariable } from '../../engine/edits/leave-block.js';
import { skip } from '../../engine/skip.js';
import type { Typing } from '../../engine/typing.js';
import type { Statement } from '../../printing/code.js';
import { substituted } from '../../printing/expressions.js';
import { declare, evaluate, kept, keptWith } from '../../printing/statements.js';
import { bindingsIn, declaredBy } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { child, children, isWithin, type Path, type Span, spanOf, statementsOf } from '../../syntax/shapes.js';
import type { Source } from '../../syntax/source.js';
import { fallbackStep, isAloneBeside, parameterFor, pickedExport, startsAtOnce } from './handing-on.js';
import { checkScopes, hoistingFunctions } from './hoisting.js';
import { type Arm, type Clause, type Item, NO_VARIABLES, type Plain, type Try, type Variable } from './items.js';
import { isChoice, Lifter } from './lift.js';
import { type Jumps, readLoop, variablesIn } from './loops.js';
import { awaitedAgain, withValuesApart } from './reassignments.js';
import { Case, casesOf } from './switches.js';

const isAwaitLike = (path: Path): boolean => t.isAwaitExpression(path.node) || isChoice(path);

export class Reader {
  constructor(
    private readonly names: Names,
    private readonly source: Source,
    private readonly typing: Typing,
    private readonly jumps?: Jumps,
  ) {}

  /** `jumps` is for the body of a loop, and holds for the statements within it too. */
  list(statements: readonly Path[], jumps?: Jumps): Item[] {
    if (jumps) return new Reader(this.names, this.source, this.typing, jumps).list(statements);
    if (statements.some(hasAwait) && statements.some(isUsing))
      skip('no-chain-form', 'a using declaration must outlast the awaits after it');
    const items = hoistingFunctions(withValuesApart(statements.flatMap((statement) => this.statement(statement))));
    // `let user;` is no longer needed once a callback's parameter has taken its place.
    const replaced = items.flatMap((item) => (item.kind === 'try' && item.parameter?.variables) || []);
    const remaining = items.filter(
      (item) => item.kind !== 'plain' || !item.declares.some((variable) => replaced.includes(variable)),
    );
    checkScopes(remaining, statements);
    return remaining;
  }

  /** `return value`, or a concise body. */
  result(value: Path, span: Span): Item[] {
    const lifter = new Lifter(value, span, this.names);
    if (!isAwaitLike(value)) lifter.lift(value);
    else lifter.liftInside(value);
    const returning = ({ value: result, isAwaited }: Arm, ownSpan?: Span): Item => ({
      kind: 'return',
      value: result,
      isAwaited,
      uses: lifter.usesOf(result.path),
      declares: [],
      paths: [result.path],
      span: ownSpan,
    });
    if (!isChoice(value)) {
      const operand = t.isAwaitExpression(value.node) ? child(value, 'argument') : undefined;
      return [
        ...lifter.items,
        returning({ value: lifter.value(operand ?? value), isAwaited: operand !== undefined }, lifter.takeSpan()),
      ];
    }
    const [first = value, second = value, third] = children(value);
    const test = lifter.testOf(value);
    const otherwise = third
      ? this.result(third, spanOf(third))
      : [returning({ value: lifter.value(first), isAwaited: false })];
    const branch: Item = {
      ...test,
      kind: 'if',
      yes: this.result(second, spanOf(second)),
      no: [],
      uses: lifter.usesOf(value),
      declares: [],
      paths: [value],
      span: lifter.takeSpan(),
    };
    return [...lifter.items, branch, ...otherwise];
  }

  private statement(path: Path): Item[] {
    const { node } = path;
    const span = spanOf(path);
    const result = t.isReturnStatement(node) ? child(path, 'argument') : undefined;
    if (result) return this.result(result, span);
    if (t.isReturnStatement(node)) return [{ ...NO_VARIABLES, kind: 'return', isAwaited: false, span }];
    if (this.jumps && t.isBreakStatement(node)) return [...this.jumps.exit];
    if (this.jumps && t.isContinueStatement(node)) return [...this.jumps.again];
    const isLeft = this.jumps !== undefined && jumpsOutOf(path).length > 0;
    if (isLeft && !t.isIfStatement(node) && !(t.isTryStatement(node) && hasAwait(path)))
      skip('complex-flow', 'a break or continue is inside a block that stays as it is');
    if (t.isLoop(node) && hasAwait(child(path, 'body') ?? path)) return [readLoop(path, this, this.names, this.typing)];
    if (t.isFunctionDeclaration(node) || (!hasAwait(path) && !isLeft))
      return [{ ...plain(kept(path), path, variablesIn(path)), path }];
    if (t.isVariableDeclaration(node))
      return children(path).flatMap((declarator) =>
        this.declarator(declarator, node.declarations.length > 1 ? spanOf(declarator) : span),
      );
    if (t.isIfStatement(node)) return this.ifStatement(path);
    if (t.isTryStatement(node)) return [this.tryStatement(path)];
    if (t.isSwitchStatement(node) && path.list('cases').some(hasAwait))
      return this.cases(casesOf(path, this.source), path, span);
    // Of a loop or switch, only what is evaluated once at the start may await.
    const head = ['expression', 'argument', 'right', 'discriminant']
      .map((key) => child(path, key))
      .find((part) => part !== undefined);
    if (!head || !awaitsIn(path).every((awaiting) => isWithin(awaiting, head))) {
      return t.isBlockStatement(node)
        ? skip('complex-flow', 'an await is in a bare block')
        : skip('no-chain-form', 'a loop awaits');
    }
    const again = awaitedAgain(path);
    if (again)
      return this.received(head.get('right'), again.path.get('id'), new Lifter(head.get('right'), span, this.names));
    const lifter = new Lifter(head, span, this.names);
    if (t.isExpressionStatement(node) && isAwaitLike(head)) return this.discarded(head, lifter);
    lifter.lift(head);
    return [
      ...lifter.items,
      {
        ...plain({ ...keptWith(path, lifter.substitutions), span: lifter.takeSpan() }, path, lifter.usesOf(path)),
        path,
      },
    ];
  }

  /** `await x;` and `test && await x;` */
  private discarded(path: Path, lifter: Lifter): Item[] {
    lifter.liftInside(path);
    if (!isChoice(path)) {
      lifter.receive(path, undefined);
      return lifter.items;
    }
    const { yes, no, ...test } = lifter.choiceAt(path, false);
    const arm = ({ value, isAwaited, before = [], uses = lifter.usesOf(value.path) }: Arm): Item[] => [
      ...before,
      isAwaited
        ? { kind: 'await', value, uses, declares: [], paths: [value.path] }
        : plain(evaluate(value.expression), value.path, new Set(uses)),
    ];
    const common = { uses: lifter.usesOf(path), declares: [], paths: [path], span: lifter.takeSpan() };
    return [
      ...lifter.items,
      { ...common, ...test, kind: 'if', yes: arm(yes), no: t.isConditionalExpression(path.node) ? arm(no) : [] },
    ];
  }

  private declarator(path: Path, span: Span): Item[] {
    const [target = path, value] = [child(path, 'id'), child(path, 'init')];
    if (hasAwait(target)) skip('inside-expression', 'a default in a pattern awaits');
    const lifter = new Lifter(path, span, this.names);
    if (value && isAwaitLike(value)) return this.received(value, target, lifter);
    const picked = value && pickedExport(value, target);
    if (picked) {
      lifter.liftInside(picked.load);
      lifter.receive(picked.load, picked.parameter);
      return lifter.items;
    }
    if (value) lifter.lift(value);
    const kind =
      t.isVariableDeclaration(path.parent) && (path.parent.kind === 'let' || path.parent.kind === 'var')
        ? path.parent.kind
        : 'const';
    const statement = declare(kind, substituted(path, lifter.substitutions).code, undefined, lifter.takeSpan());
    return [...lifter.items, { ...plain(statement, path, lifter.usesOf(path)), declares: bindingsIn(target) }];
  }

  /** The await or choice `value`, whose result the variable or pattern `target` gets as a callback's parameter. */
  private received(value: Path, target: Path, lifter: Lifter): Item[] {
    lifter.liftInside(value);
    lifter.receive(value, parameterFor(target, bindingsIn(target)));
    return lifter.items;
  }

  private ifStatement(path: Path): Item[] {
    const test = child(path, 'test') ?? path;
    if (this.typing.guesses && isChoice(test))
      skip('types', 'the branches would lose the narrowing that the condition gives');
    const lifter = new Lifter(test, spanOf(path), this.names);
    lifter.lift(test);
    const branches = [child(path, 'consequent'), child(path, 'alternate')];
    const [yes = [], no = []] = branches.map((branch) => this.list(statementsOf(branch)));
    const common = {
      uses: lifter.usesOf(path),
      declares: [],
      paths: children(path).filter((part) => part !== test || !hasAwait(test)),
      span: lifter.takeSpan(),
    };
    return [
      ...lifter.items,
      { ...common, kind: 'if', test: lifter.value(test).expression, testCanThrow: canThrow(test), yes, no, branches },
    ];
  }

  private cases([first, ...others]: readonly Case[], path: Path, span?: Span): Item[] {
    if (!first) return [];
    const yes = this.list(first.statements);
    if (!first.test) return yes;
    const paths = [path.get('discriminant'), ...[first, ...others].flatMap(({ clauses }) => clauses)];
    const labels = first.clauses.flatMap((clause) => clause.child('test') ?? []);
    const branch: Item = {
      kind: 'if',
      test: first.test,
      testCanThrow: [path.get('discriminant'), ...labels].some(canThrow),
      yes,
      no: this.cases(others, path),
      branches: [first, others[0]?.test ? undefined : others[0]].map((own) => own?.clauses.at(-1)),
      uses: new Set(paths.flatMap((part) => [...variablesIn(part)])),
      declares: [],
      paths,
      span,
    };
    return [branch];
  }

  private tryStatement(path: Path): Try {
    const { body, handler, parameter, finalizer } = tryParts(path);
    const clause = (block: Path): Clause => ({ items: this.list(statementsOf(block)), end: spanOf(block).end });
    const last = body.at(-1);
    const step = last && matchStep(last);
    const handling = statementsOf(handler);
    const fallback =
      step && handler && returnsIn(handler).length + jumpsOutOf(handler).length === 0
        ? fallbackStep(step, handling)
        : undefined;
    const variable =
      step?.isAwaited &&
      step.use === 'assign' &&
      (fallback ?? !completes(handler ?? path)) &&
      !finalizer &&
      !body.some((statement) => returnsIn(statement).length > 0)
        ? removableVariable(step, path, this.source, fallback)
        : undefined;
    const isHandedOn = step && variable && isAloneBeside(variable, path) && (!fallback || startsAtOnce(body));
    const handingOn = (statements: readonly Path[], { value, isAwaited, statement }: Step): Item[] => [
      ...this.list(statements.slice(0, -1)),
      ...this.result((isAwaited && value.parentPath) || value, spanOf(statement)),
    ];
    const items = isHandedOn ? handingOn(body, step) : this.list(body);
    const recovery = isHandedOn && fallback ? handingOn(handling, fallback) : undefined;
    if (recovery) checkScopes(recovery, handling);
    if (isHandedOn) checkScopes(items, body);
    const uses = variablesIn(path);
    if (isHandedOn) uses.delete(variable);
    return {
      kind: 'try',
      uses,
      declares: isHandedOn ? [variable] : [],
      paths: [path],
      span: spanOf(path),
      body: { items, end: spanOf(child(path, 'block') ?? path).end },
      handler: handler && {
        ...(recovery ? { items: recovery, end: spanOf(handler).end } : clause(handler)),
        parameter,
      },
      recovers: recovery !== undefined,
      finalizer: finalizer && clause(finalizer),
      parameter: isHandedOn ? parameterFor(child(variable.path, 'id') ?? path, [variable], true) : undefined,
    };
  }
}

function plain(statement: Statement, path: Path, uses: Set<Variable>): Plain {
  return {
    kind: 'plain',
    statement,
    uses,
    declares: declaredBy(path),
    paths: [path],
    span: statement.span,
    canThrow: canThrow(path),
    completes: completes(path),
  };
}
