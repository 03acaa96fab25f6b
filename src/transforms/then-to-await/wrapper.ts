// return new Promise((resolve, reject) => { get().then(x => resolve(x.id)).catch(reject); })  →  return get().then(x => x.id), in an async function.
// The next pass converts that chain.
import { matchChain, type Chain, type Link } from '../../analysis/chains.js';
import {
  bodyOf,
  completes,
  exitAfter,
  hasBlockBody,
  hostOf,
  isConciseBody,
  isGuarded,
  isReturned,
  returnsIn,
} from '../../analysis/control-flow.js';
import { likelyThrowsIn } from '../../analysis/effects/starts.js';
import { blockAround } from '../../analysis/free-names.js';
import { parametersOf, usesArguments, usesThis } from '../../analysis/function-shapes.js';
import { isPlain } from '../../analysis/kinds/plain.js';
import { isPromise } from '../../analysis/kinds/promises.js';
import { libraryOfPromise, whyNotPromise } from '../../analysis/kinds/thenables.js';
import { liftOut } from '../../engine/edits/leave-block.js';
import { Rewrite } from '../../engine/edits/rewrite.js';
import type { Context } from '../../engine/transform.js';
import { moved, type Statement } from '../../printing/code.js';
import { original, withParentheses } from '../../printing/expressions.js';
import { allKept, jump, returning, throwing } from '../../printing/statements.js';
import { bindingOf, declaredBy, type Binding } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import {
  argumentsOf,
  calleeOf,
  child,
  children,
  isCall,
  spanOf,
  statementsOf,
  type Path,
  type Span,
} from '../../syntax/shapes.js';
import { statementOf, unwrapReturns } from './destination.js';
import { prepareReturningHost } from './host.js';

/** The rewrite, if `chain` ends an executor that does nothing but hand its outcome on. */
export function planUnwrapping(chain: Chain, context: Context): Rewrite | undefined {
  const executor = hostOf(chain.path);
  const made =
    executor?.key === 0 && executor.parentPath?.is('NewExpression') && isPromise(executor.parentPath)
      ? executor.parentPath
      : undefined;
  const host = made && isReturned(made) && !isGuarded(made) ? hostOf(made) : undefined;
  if (
    !executor ||
    !made ||
    !host ||
    executor.node.async ||
    usesThis(executor) ||
    usesArguments(executor) ||
    !hasBlockBody(executor) ||
    child(executor, 'id')
  )
    return undefined;
  const [resolve, reject] = parametersOf(executor).map(bindingOf);
  if (!resolve?.constant || !reject?.constant) return undefined;
  const rewrite = new Rewrite(context, spanOf(statementOf(made)));
  const settlers = new Settlers(resolve, reject, rewrite);
  const body = statementsOf(bodyOf(executor));
  if (!settlers.endAll(body, true) || !settlers.areAllUsed() || !settlers.relayed.has(chain.path)) return undefined;
  if (
    body
      .flatMap(declaredBy)
      .some(({ kind, identifier }) => kind === 'var' && !rewrite.namesIn(bodyOf(host)).isFree(identifier.name))
  )
    return undefined;
  const outer = statementOf(made);
  liftOut(body, rewrite.namesIn(blockAround(outer)), rewrite);
  prepareReturningHost(host, rewrite);
  unwrapReturns(host, rewrite);
  if (isConciseBody(outer)) rewrite.replaceBody(host, allKept(body));
  else rewrite.replaceStatement(outer, allKept(body), bodyOf(executor));
  return rewrite;
}

/** Turns the calls of `resolve` and `reject` into `return` and `throw`, where each is the last thing that its function does. */
class Settlers {
  readonly relayed = new Set<Path>();
  private readonly used = new Set<Path>();

  constructor(
    private readonly resolve: Binding,
    private readonly reject: Binding,
    private readonly rewrite: Rewrite,
  ) {}

  areAllUsed(): boolean {
    return [...this.resolve.references, ...this.reject.references].every((use) => this.used.has(use));
  }

  /** Whether the last links hand on every outcome of `chain`. If so they are rewritten, and the chain is returned. */
  private relay(chain: Chain): boolean {
    this.relayed.add(chain.path);
    if (libraryOfPromise(chain.path) ?? whyNotPromise(chain, [])) return false;
    const { links } = chain;
    const last = links.at(-1);
    const failure = last?.handlers[last.method === 'then' ? 1 : 0];
    const success = last?.method === 'catch' ? links.at(-2) : last;
    const [handler] =
      success?.method === 'then' && (success === last || success.handlers.length === 1) ? success.handlers : [];
    if (!last || !failure || !success || !handler || last.method === 'finally') return false;
    const passesErrors = this.is(failure, this.reject) || this.isForwarder(failure, this.reject);
    // After `.then(a, b)`, or in the last handler, an error would have left the promise pending.
    if (
      (!passesErrors && !this.settles(failure, true, true)) ||
      (!this.is(handler, this.resolve) && !this.settles(handler, passesErrors || success === last, success === last))
    )
      return false;
    const dropsSuccess = this.is(handler, this.resolve);
    if (dropsSuccess && success === last && !passesErrors) return false;
    const { source } = this.rewrite;
    const remove = ({ receiver, call }: Link): void =>
      this.rewrite.replace({ start: withParentheses(receiver).end, end: spanOf(call).end }, '');
    if (dropsSuccess) remove(success);
    if (passesErrors && success !== last) remove(last);
    else if (passesErrors && !dropsSuccess)
      this.rewrite.replace({ start: spanOf(handler).end, end: spanOf(failure).end }, '');
    const { start } = spanOf(chain.path.parent);
    this.rewrite.wrap({ start, end: spanOf(chain.head).end }, 'return ');
    return source.text[start] !== '(';
  }

  /** Whether every path through `statements` ends by settling, or in a chain that does. `mayReject` is false where a throw would go elsewhere. */
  endAll(statements: readonly Path[], mayReject: boolean): boolean {
    return this.visit(statements, mayReject) === 'ends';
  }

  private visit(statements: readonly Path[], mayReject: boolean): 'ends' | 'goes-on' | 'unfit' {
    for (const [index, statement] of statements.entries()) {
      const next = statements[index + 1];
      const isLast = exitAfter(statement) === 'return';
      const tail = statement.is('ExpressionStatement') && isLast ? matchChain(statement.get('expression')) : undefined;
      if (tail && next?.is('ReturnStatement')) this.rewrite.removals.push(spanOf(next));
      if (tail) return mayReject && this.relay(tail) ? 'ends' : 'unfit';
      const [value] = statement.is('ReturnStatement') || statement.is('ExpressionStatement') ? children(statement) : [];
      const settled =
        value && (statement.is('ReturnStatement') || isLast)
          ? this.settlement(value, spanOf(statement), mayReject)
          : undefined;
      if (settled) {
        this.rewrite.replaceStatement(statement, [settled]);
        if (next?.is('ReturnStatement')) this.rewrite.removals.push(spanOf(next));
        return 'ends';
      }
      if (statement.is('ThrowStatement')) return 'ends';
      if (statement.is('IfStatement')) {
        const outcomes = ['consequent', 'alternate'].map((key) =>
          this.visit(statementsOf(child(statement, key)), mayReject),
        );
        if (outcomes.includes('unfit')) return 'unfit';
        if (outcomes[0] === 'ends') this.dropElse(statement);
        if (!outcomes.includes('goes-on')) return 'ends';
      } else if (returnsIn(statement).length > 0) return 'unfit';
    }
    return 'goes-on';
  }

  /** Once the first branch returns where it only called `resolve`, the `else` is needless. */
  private dropElse(statement: Path): void {
    const [consequent, alternate] = [statement.get('consequent'), child(statement, 'alternate')];
    if (!alternate?.is('BlockStatement') || !statement.inList || !completes(consequent)) return;
    const rest = statementsOf(alternate);
    if (rest.some(({ node }) => t.isDeclaration(node))) return;
    const span = { start: spanOf(statement).start, end: spanOf(consequent).end };
    this.rewrite.replaceStatement(statement, [{ code: moved(span), span, form: 'if' }, ...allKept(rest)], alternate);
  }

  private settlement(value: Path, span: Span, mayReject: boolean): Statement | undefined {
    const [argument, extra] = isCall(value) ? argumentsOf(value) : [];
    if (!isCall(value) || extra || argument?.is('SpreadElement')) return undefined;
    const operand = argument && original(argument);
    // A promise that is returned sends its rejection to the next handler, like a throw.
    if ((mayReject || !argument || isPlain(argument)) && this.is(calleeOf(value), this.resolve))
      return operand ? returning(operand, span) : jump('return', span);
    return mayReject && operand && this.is(calleeOf(value), this.reject) ? throwing(operand, span) : undefined;
  }

  private settles(handler: Path, mayReject: boolean, isUnwatched: boolean): boolean {
    if (!handler.is('Function') || handler.node.async) return false;
    const body = bodyOf(handler);
    if (isUnwatched && likelyThrowsIn(body).length > 0) return false;
    if (hasBlockBody(handler)) return this.endAll(statementsOf(body), mayReject);
    const settled = this.settlement(body, spanOf(body), mayReject);
    if (settled) this.rewrite.replaceBody(handler, [settled]);
    return settled !== undefined;
  }

  /** `error => reject(error)` */
  private isForwarder(handler: Path, binding: Binding): boolean {
    const [only, second] = handler.is('Function') ? statementsOf(bodyOf(handler)) : [];
    const value = only && !second && (only.is('Expression') ? only : children(only)[0]);
    const [parameter] = handler.is('Function') ? parametersOf(handler) : [];
    const given =
      value && isCall(value) && value.node.arguments.length === 1 && only.type !== 'ThrowStatement'
        ? argumentsOf(value)[0]
        : undefined;
    return (
      !!value &&
      isCall(value) &&
      !!given &&
      !!parameter &&
      !!bindingOf(given) &&
      bindingOf(given) === bindingOf(parameter) &&
      this.is(calleeOf(value), binding)
    );
  }

  private is(path: Path, binding: Binding): boolean {
    if (bindingOf(path) === binding) this.used.add(path);
    return bindingOf(path) === binding;
  }
}
