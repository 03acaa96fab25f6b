// The catch block, as the body of `if (error)`.
import { completes, exitAfter, isGuarded, returnsIn } from '../../analysis/control-flow.js';
import { tryParts } from '../../analysis/steps.js';
import { takesErrorType } from '../../analysis/types/caught-errors.js';
import { renaming } from '../../engine/edits/rewrite.js';
import { skip } from '../../engine/skip.js';
import type { Context } from '../../engine/transform.js';
import type { Typing } from '../../engine/typing.js';
import { type Block, type Edit, moved, type Statement } from '../../printing/code.js';
import { atom } from '../../printing/expressions.js';
import { allKept, clause, declare, endOf, jump, typed } from '../../printing/statements.js';
import { bindingOf, isConstantTarget } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { annotationOf, ownCode, type Path, spanOf, statementsOf } from '../../syntax/shapes.js';
import type { Source } from '../../syntax/source.js';

export class Handler {
  readonly statements: readonly Path[];
  private readonly source: Source;
  private readonly typing: Typing;
  private readonly parameter: Path | undefined;

  constructor(
    private readonly tryStatement: Path,
    private readonly block: Path,
    { source, typing }: Context,
  ) {
    this.source = source;
    this.typing = typing;
    this.statements = statementsOf(block);
    this.parameter = tryParts(tryStatement).parameter;
  }

  /** What the user calls the error, if the tuple's variable can take that name over. One letter is too little outside a `catch`. */
  get name(): string | undefined {
    const node = this.parameter?.node;
    return t.isIdentifier(node) && !this.needsOwnVariable && !/^(_|.$)/.test(node.name) ? node.name : undefined;
  }

  /** Its comment says why the error is ignored, so it needs a block to stay in. */
  get isOnlyComment(): boolean {
    return this.statements.length === 0 && this.source.commentsIn(spanOf(this.block)).length > 0;
  }

  /** `try { …; return true; } catch { return false; }`, with no other `return` and no comment. */
  get onlyTellsSuccess(): boolean {
    const { body } = tryParts(this.tryStatement);
    const gives = (statement: Path | undefined, value: boolean): boolean =>
      !!statement?.is('ReturnStatement') && t.isBooleanLiteral(statement.node.argument, { value });
    return (
      gives(this.statements[0], false) &&
      gives(body.at(-1), true) &&
      returnsIn(this.tryStatement).length === 2 &&
      this.source.commentsIn(spanOf(this.tryStatement)).length === 0
    );
  }

  /** It has statements, and declares nothing, so they can stand in the block around the try. */
  get needsNoBlock(): boolean {
    const last = this.statements.at(-1);
    const tail = { start: spanOf(last ?? this.block).end, end: spanOf(this.block).end };
    return (
      !!last &&
      !this.needsOwnVariable &&
      !this.statements.some(({ node }) => t.isDeclaration(node)) &&
      this.source.commentsIn(tail).length === 0
    );
  }

  /** It is one `if (error instanceof …)` with no `else`, which needs no `if (error)` around it. */
  get testsErrorItself(): boolean {
    const [only, second] = this.statements;
    const test = only?.is('IfStatement') && !second && !only.node.alternate ? only.get('test') : undefined;
    return (
      !!test?.is('BinaryExpression') &&
      test.node.operator === 'instanceof' &&
      test.get('right').is('Identifier') &&
      !!this.parameter &&
      bindingOf(test.get('left')) === bindingOf(this.parameter) &&
      this.needsNoBlock
    );
  }

  get exits(): boolean {
    return !completes(this.block);
  }

  /** The short `return` right after the try. If the block always leaves, only the handler gets there, and can end in it. */
  get closingReturn(): Path | undefined {
    const { tryStatement, source } = this;
    const next = tryStatement.inList && !tryParts(tryStatement).finalizer ? tryStatement.sibling(1) : undefined;
    if (!next?.is('ReturnStatement') || this.exits || !this.needsNoBlock || source.lineCount(next) > 1)
      return undefined;
    const around = { start: spanOf(tryStatement).end, end: spanOf(next.parentPath ?? next).end };
    return source.commentsIn(around).length === 0 ? next : undefined;
  }

  /** Whether it leaves, or can be made to with a jump. */
  get canLeave(): boolean {
    return this.exits || (exitAfter(this.tryStatement) !== undefined && !tryParts(this.tryStatement).finalizer);
  }

  /** Whether it only settles the function's promise, so that nobody can tell exactly when it runs. */
  get isSilent(): boolean {
    const hasEffect = ({ node }: Path): boolean =>
      t.isCallExpression(node) ||
      t.isOptionalCallExpression(node) ||
      t.isAssignmentExpression(node) ||
      t.isUpdateExpression(node);
    const leavesFunction =
      this.statements.some(({ node }) => t.isReturnStatement(node) || t.isThrowStatement(node)) ||
      exitAfter(this.tryStatement) === 'return';
    return (
      leavesFunction &&
      !tryParts(this.tryStatement).finalizer &&
      !isGuarded(this.tryStatement) &&
      !ownCode(this.block).some(hasEffect)
    );
  }

  /** A pattern, an error that is reassigned, or one that TypeScript must not see as `Error`. */
  get needsOwnVariable(): boolean {
    const binding = this.parameter && bindingOf(this.parameter);
    return binding
      ? !binding.constant || (this.typing.annotates && !takesErrorType(binding))
      : this.parameter !== undefined;
  }

  /** The edits that make its code use the variable `error`. */
  using(error: string): Edit[] {
    const binding = this.parameter && bindingOf(this.parameter);
    return binding && !this.needsOwnVariable ? renaming(binding, error) : [];
  }

  /** `mustLeave` adds a jump if it would otherwise run on into the rest of the block. */
  write(error: string, mustLeave: boolean): Block {
    const exit = mustLeave && !this.exits ? exitAfter(this.tryStatement) : undefined;
    const statements = [...this.ownVariable(error), ...allKept(this.statements, this.using(error))];
    return clause(exit ? [...statements, { ...jump(exit), span: endOf(this.block) }] : statements, this.block);
  }

  private ownVariable(error: string): Statement[] {
    const { parameter, source } = this;
    if (!parameter || !this.needsOwnVariable) return [];
    const type =
      source.isTypeScript && !annotationOf(parameter) ? this.typing.ofCaught(bindingOf(parameter)) : undefined;
    const isOnlyForType = parameter.is('Identifier') && isConstantTarget(parameter);
    if ((type === 'any' || isOnlyForType) && !this.typing.guesses)
      skip('types', 'the catch block would not compile with an error of type Error');
    return [declare(isConstantTarget(parameter) ? 'const' : 'let', typed(moved(spanOf(parameter)), type), atom(error))];
  }
}
