// Writes the pieces of a chain as statements that await.
import { headOf, matchChain } from '../../analysis/chains.js';
import { bodyOf, hasAwait, hostOf } from '../../analysis/control-flow.js';
import {
  isInvariantAcrossAwait,
  isPrivateList,
  mayBeKeyed,
  picksInvariant,
} from '../../analysis/effects/invariance.js';
import { blockAround, type Names } from '../../analysis/free-names.js';
import { parameterNames, parametersOf } from '../../analysis/function-shapes.js';
import { matchStep } from '../../analysis/steps.js';
import type { Rewrite } from '../../engine/edits/rewrite.js';
import { canStartSooner } from '../../engine/edits/start-sooner.js';
import { skip } from '../../engine/skip.js';
import { moved, type Statement } from '../../printing/code.js';
import { atom, original } from '../../printing/expressions.js';
import { clause, declare, forOf, guardClause, ifStatement, kept, returning } from '../../printing/statements.js';
import { expression } from '../../printing/template.js';
import { type Binding, bindingOf, bindingsIn, isUnused, mentionsIn, mentionsOf } from '../../syntax/bindings.js';
import { annotationOf, child, type FunctionPath, type Path, spanOf } from '../../syntax/shapes.js';
import { returnSink, type Target } from './destination.js';
import { statementsFor } from './lower.js';
import { type Branch, type Loop, type Part, type Piece, piecesIn } from './pieces.js';
import { deliver, DISCARD, NOTHING, operandOf, type Sink, type Value } from './sinks.js';

/** Whether a wait has happened on no path, on some, or on all. With `none`, the variable holds nothing or a promise of nothing. */
type Progress = 'none' | 'some' | 'all';

export class PieceWriter {
  private readonly pieces: readonly Piece[];
  private readonly names: Names;
  private progress: Progress = 'none';
  /** The variable for the value between pieces, if one needs it. */
  private name: string | undefined;
  private isDeclared = false;
  private hasPromise = false;

  constructor(
    private readonly parts: readonly Part[],
    private readonly host: FunctionPath,
    private readonly first: Path,
    private readonly rewrite: Rewrite,
  ) {
    this.pieces = piecesIn(parts);
    this.names = rewrite.namesIn(blockAround(first));
  }

  /** Pieces with nothing between them are one chain. */
  joined(): Statement[] {
    const [opening, last] = [this.pieces[0], this.pieces.at(-1)];
    const links = this.pieces.flatMap(({ value }) => matchChain(value)?.links ?? []);
    const path = links.at(-1)?.call;
    if (!opening || !last || !path) return skip('runs-concurrently');
    return statementsFor(
      { path, head: headOf(opening.value), links },
      this.targetFor(path, returnSink(last.value, this.host), false),
      this.rewrite,
    );
  }

  inPlace(variable: Binding | undefined): Statement[] {
    const readers = this.pieces.filter(readsValue);
    if (readers.length > 0 || this.parts.some((part) => part.kind === 'loop' && part.returns)) {
      const [handler] = readers.flatMap(({ value }) => matchChain(value)?.links[0]?.handlers[0] ?? []).slice(-1);
      const own = handler?.is('Function') ? parameterNames(handler)[0] : undefined;
      const isOnlyParameter = (name: string): boolean =>
        mentionsIn(blockAround(this.first))
          .get(name)
          .every((mention) =>
            readers.some(({ value }) => bindingOf(mention)?.scope.path === matchChain(value)?.links[0]?.handlers[0]),
          );
      this.name =
        own && own !== variable?.identifier.name && this.names.isFree(own) && isOnlyParameter(own)
          ? this.names.take(own)
          : this.names.invent(['result']);
    }
    const statements = this.list(this.parts, true, false);
    return this.name && !this.isDeclared ? [declare('let', this.name), ...statements] : statements;
  }

  private list(parts: readonly Part[], isTop: boolean, repeats: boolean): Statement[] {
    return parts.flatMap((part) => {
      if (part.kind === 'piece') return this.piece(part, isTop, repeats);
      if (part.kind === 'loop') return this.loop(part, isTop);
      if (part.kind === 'if') return this.branch(part, repeats);
      const step = matchStep(part.statement);
      const isInert =
        part.statement.is('FunctionDeclaration') ||
        (step?.use === 'declare' &&
          !step.isAwaited &&
          !!step.target?.is('Identifier') &&
          isInvariantAcrossAwait(step.value));
      if (hasAwait(part.statement) || ((this.progress !== 'none' || repeats) && !isInert)) skip('runs-concurrently');
      return kept(part.statement);
    });
  }

  private branch({ statement, arms }: Branch, repeats: boolean): Statement {
    const test = child(statement, 'test') ?? statement;
    if ((this.progress !== 'none' || repeats) && !isInvariantAcrossAwait(test))
      skip('runs-concurrently', 'a condition that is read before the first wait might change meanwhile');
    const before = { progress: this.progress, hasPromise: this.hasPromise };
    const written = arms.map((parts) => {
      Object.assign(this, before);
      return { statements: this.list(parts, false, repeats), progress: this.progress, hasPromise: this.hasPromise };
    });
    const [yes, no] = written;
    this.progress = yes?.progress === no?.progress ? this.progress : 'some';
    this.hasPromise = written.every(({ hasPromise }) => hasPromise);
    const [consequent, alternate] = [child(statement, 'consequent'), child(statement, 'alternate')];
    const [only, second] = yes?.statements ?? [];
    if (
      only?.form === 'simple' &&
      !second &&
      !alternate &&
      !consequent?.is('BlockStatement') &&
      this.rewrite.source.commentsIn(spanOf(statement)).length === 0
    )
      return guardClause(original(test), only, spanOf(statement));
    return ifStatement(
      original(test),
      clause(yes?.statements ?? [], consequent),
      clause(no?.statements ?? [], alternate),
      spanOf(statement),
    );
  }

  private loop({ statement, list, item, body, start, returns }: Loop, isTop: boolean): Statement[] {
    const opening =
      start && (start.value !== headOf(start.value) || !start.grows) ? this.piece(start, isTop, false) : [];
    if (!statement.is('ForOfStatement') && mayBeKeyed(list))
      skip('runs-concurrently', 'the collection may not be an array, so for…of may give different items');
    const isEarly = this.progress === 'none';
    const isSafe = isPrivateList(list) && (isEarly || isInvariantAcrossAwait(list));
    if (!isSafe && !isEarly)
      skip('runs-concurrently', 'the list is read before the first wait, and might change meanwhile');
    if (!picksInvariant(item))
      skip('runs-concurrently', 'the items are destructured before the first wait, and might change meanwhile');
    const items = isSafe ? original(list) : expression`[...${original(list)}]`;
    const { start: from, end } = spanOf(item);
    const annotation = annotationOf(item)?.parentPath;
    const target = moved({ start: from, end: annotation ? spanOf(annotation).start : end });
    if (bindingsIn(item).some(({ identifier }) => mentionsIn(list).has(identifier.name)))
      skip('changes-scope', 'the item would hide a name that the list uses');
    const statements = this.list(body, false, true);
    this.progress = isEarly ? 'some' : this.progress;
    const loop = forOf(
      target,
      items,
      clause(statements, statement),
      opening.length > 0 ? undefined : spanOf(statement),
    );
    return [...opening, loop, ...(returns && this.name ? [returning(atom(this.name))] : [])];
  }

  private piece(piece: Piece, isTop: boolean, repeats: boolean): Statement[] {
    const { value, grows, returns, statement } = piece;
    const { name, rewrite } = this;
    const chain = matchChain(value);
    // A later handler would see the errors of every piece before it, and a second start would run beside the first.
    const coversEarlier =
      grows && chain?.links.some(({ method, handlers }) => method !== 'then' || handlers.length > 1);
    if (coversEarlier || (grows ? !this.hasPromise : this.progress !== 'none')) skip('runs-concurrently');
    this.hasPromise = true;
    if (!grows && !returns && operandOf(value, 'resolve')?.length === 0 && canStartSooner(statement, rewrite))
      return [];
    const isNeeded = name !== undefined && this.isReadAfter(piece, repeats);
    const declares = isNeeded && isTop && piece === this.pieces[0];
    this.isDeclared ||= declares;
    const sink: Sink = returns
      ? returnSink(value, this.host)
      : declares
        ? { kind: 'declare', keyword: 'let', name }
        : isNeeded
          ? { kind: 'assign', name, isFresh: false, isTyped: false }
          : DISCARD;
    const held: Value = name === undefined ? NOTHING : { expression: atom(name), needsAwait: false, isInert: true };
    this.progress = 'all';
    if (!chain)
      return deliver(
        grows
          ? { ...held, span: spanOf(statement) }
          : { expression: original(value), span: spanOf(statement), needsAwait: true },
        sink,
      );
    if (sink.kind === 'assign' && chain.links.some(({ method }) => method === 'finally')) skip('runs-concurrently');
    // The variable changes, so a parameter that a function holds on to needs a copy.
    const [handler] = chain.links[0]?.handlers ?? [];
    const isCaptured =
      handler?.is('Function') &&
      parametersOf(handler)
        .flatMap(bindingsIn)
        .some((binding) => mentionsOf(binding).some((mention) => hostOf(mention) !== handler));
    const start = grows ? { value: held, variable: isCaptured && !returns ? undefined : name } : undefined;
    return statementsFor(chain, { ...this.targetFor(chain.path, sink, repeats), isConcurrent: true }, rewrite, start);
  }

  /** Whether a piece that may come next takes the value. */
  private isReadAfter(piece: Piece, repeats: boolean): boolean {
    const later = this.pieces.slice(repeats ? 0 : this.pieces.indexOf(piece) + 1);
    const barrier = repeats ? -1 : later.findIndex((other) => this.parts.includes(other));
    const isLastResult = barrier < 0 && this.parts.some((part) => part.kind === 'loop' && part.returns);
    return isLastResult || later.slice(0, barrier < 0 ? undefined : barrier + 1).some(readsValue);
  }

  private targetFor(value: Path, sink: Sink, repeats: boolean): Target {
    return { value, sink, block: blockAround(this.first), body: bodyOf(this.host), repeats };
  }
}

function readsValue({ value, grows, returns }: Piece): boolean {
  const link = matchChain(value)?.links[0];
  const [handler] = link?.handlers ?? [];
  if (!grows || !link) return grows && returns;
  const [parameter] = handler?.is('Function') ? parametersOf(handler) : [];
  const binding = parameter && bindingOf(parameter);
  return !handler?.is('Function') || (parameter !== undefined && !(binding && isUnused(binding)));
}
