// Converts a chain in pieces. The code between them ran before the first step did, and will run after it, so it must not be able to tell.
import { headOf, matchChain, type Chain } from '../../analysis/chains.js';
import { hostOf, isConciseBody, isGuarded, isInLoop, isReturned } from '../../analysis/control-flow.js';
import { libraryOfPromise, whyNotPromise } from '../../analysis/kinds/thenables.js';
import { matchStep } from '../../analysis/steps.js';
import { Rewrite } from '../../engine/edits/rewrite.js';
import type { Context } from '../../engine/transform.js';
import { block } from '../../printing/code.js';
import { bindingOf, declaredBy, isMentionedIn, mentionsOf, type Binding } from '../../syntax/bindings.js';
import { calledName, callTaking, child, children, isWithin, spanOf, type Path } from '../../syntax/shapes.js';
import { statementOf, unwrapReturns } from './destination.js';
import { prepareReturningHost } from './host.js';
import { PieceWriter } from './piece-writer.js';
import { PieceReader, piecesIn, type Part } from './pieces.js';

/** The rewrite, if `chain` is a piece of a chain that its function returns. */
export function planGrowing(chain: Chain, context: Context): Rewrite | undefined {
  const found = partsAround(chain);
  const host = found && hostOf(found.first);
  if (!found || !host || isGuarded(found.first) || isInLoop(found.first)) return undefined;
  const { parts, first, variable } = found;
  const [pieces, last] = [piecesIn(parts), parts.at(-1)];
  const [opening] = pieces;
  if (
    !opening ||
    !last ||
    opening.grows ||
    pieces.some(({ value }) =>
      [matchChain(value) ?? []]
        .flat()
        .some((own) => whyNotPromise(own, context.settings.notPromise) ?? libraryOfPromise(own.path)),
    )
  )
    return undefined;
  if (
    variable &&
    !mentionsOf(variable).every(
      (mention) => mention.node === variable.identifier || parts.some(({ statement }) => isWithin(mention, statement)),
    )
  )
    return undefined;
  if (declaresLate(parts)) return undefined;
  const region = { start: spanOf(first).start, end: spanOf(last.statement).end };
  const rewrite = new Rewrite(context, region);
  const writer = new PieceWriter(parts, host, first, rewrite);
  const statements =
    parts.every((part) => part.kind === 'piece') && pieces.slice(1).every(({ grows }) => grows)
      ? writer.joined()
      : writer.inPlace(variable);
  prepareReturningHost(host, rewrite);
  unwrapReturns(host, rewrite);
  if (isConciseBody(first)) rewrite.replaceBody(host, statements);
  else if (first === last.statement) rewrite.replaceStatement(first, statements);
  else rewrite.replace(region, block('spliced', statements));
  return rewrite;
}

/** Whether a handler reads a variable that is declared after it. It would run before that. */
function declaresLate(parts: readonly Part[]): boolean {
  const statementsIn = (all: readonly Part[]): Path[] =>
    all.flatMap((part) =>
      part.kind === 'other'
        ? part.statement
        : part.kind === 'piece'
          ? []
          : statementsIn(part.kind === 'if' ? part.arms.flat() : part.body),
    );
  const values = piecesIn(parts).map(({ value }) => value);
  return statementsIn(parts).some((statement) => {
    const earlier = values.filter((value) => spanOf(value).start < spanOf(statement).start);
    return declaredBy(statement).some((binding) => binding.kind !== 'hoisted' && isMentionedIn(binding, earlier));
  });
}

/** From the variable's declaration to the `return` that ends its block; or the one statement that returns a `reduce`. */
function partsAround(chain: Chain): { parts: Part[]; first: Path; variable?: Binding } | undefined {
  const reducer =
    callTaking(hostOf(chain.path) ?? chain.path) ?? (chain.path.key === 1 ? callTaking(chain.path) : undefined);
  const reduced =
    reducer && isReturned(reducer)
      ? new PieceReader(undefined).reduction(statementOf(reducer), reducer, true)
      : undefined;
  const isOwnStart = reduced?.start && !bindingOf(headOf(reduced.start.value));
  if (reduced && isOwnStart && piecesIn([reduced]).some(({ value }) => value === chain.path))
    return { parts: [reduced], first: reduced.statement };
  const whole = reducer && calledName(reducer) === 'reduce' ? reducer : chain.path;
  const step = matchStep(statementOf(whole));
  const variable =
    step?.value === whole
      ? bindingOf(step.target ?? (reduced?.start ? headOf(reduced.start.value) : chain.head))
      : undefined;
  const first = variable?.path.is('VariableDeclarator') ? variable.path.parentPath : undefined;
  if (!variable || !first?.inList || children(first).length > 1 || !child(variable.path, 'id')?.is('Identifier'))
    return undefined;
  const following = first.getAllNextSiblings();
  const statements = following.slice(
    0,
    following.findLastIndex((statement) => !statement.is('FunctionDeclaration')) + 1,
  );
  const parts = new PieceReader(variable).list([...(child(variable.path, 'init') ? [first] : []), ...statements]);
  const last = parts?.at(-1);
  return parts && last && 'returns' in last && last.returns && piecesIn(parts).some(({ value }) => value === chain.path)
    ? { parts, first, variable }
    : undefined;
}
