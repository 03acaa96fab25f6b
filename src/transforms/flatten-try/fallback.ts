// try { return a; } catch { b; try { c } catch { … } }  →  try { return a; } catch { b }  try { c } catch { … }
import { allComplete } from '../../analysis/control-flow.js';
import { runsOnModern } from '../../analysis/platform.js';
import { tryParts } from '../../analysis/steps.js';
import { checkEmptyCatch, liftOut, namesBeside } from '../../engine/edits/leave-block.js';
import type { Rewrite } from '../../engine/edits/rewrite.js';
import { skip } from '../../engine/skip.js';
import { block, moved, type Statement } from '../../printing/code.js';
import { atom } from '../../printing/expressions.js';
import { allKept, assign, clause, declare, spaced, tryStatement, typed } from '../../printing/statements.js';
import { bindingOf, bindingsIn, declaredBy, isMentionedIn, mentionsIn, scopeOf } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { annotationOf, child, type Path, spanOf, statementsOf } from '../../syntax/shapes.js';
import { leaving } from './exits.js';

export function flattenFallback(path: Path, rewrite: Rewrite): Statement[] {
  const { body, handler = path, parameter } = tryParts(path);
  const statements = statementsOf(handler);
  const nested = statements.findIndex(({ node }) => t.isTryStatement(node));
  // The handler keeps what comes before the fallback, up to the first declaration that the fallback needs.
  const needed = statements.findIndex((statement) =>
    declaredBy(statement).some((binding) => binding.kind !== 'var' && isMentionedIn(binding, statements.slice(nested))),
  );
  const split = needed < 0 ? nested : Math.min(needed, nested);
  const [staying, moving] = [statements.slice(0, split), statements.slice(split)];
  const isShared = (from: readonly Path[], to: readonly Path[]): boolean =>
    from.flatMap(declaredBy).some((binding) => binding.kind !== 'var' && isMentionedIn(binding, to));
  if (isShared(staying, moving) || isShared(moving, staying))
    skip('changes-scope', "the handler's variables are shared with the fallback");

  if (allComplete(body) && t.isThrowStatement(moving.at(-1)?.node))
    skip('not-clearer', 'the inner try is a clean-up before a rethrow, not a fallback');
  const attempt = clause(leaving(body, path), child(path, 'block'));
  const names = namesBeside(path, rewrite);
  liftOut(moving, names, rewrite);
  const errors = parameter ? bindingsIn(parameter) : [];
  if (!parameter || !errors.some((error) => isMentionedIn(error, moving))) {
    const opening = { start: spanOf(handler).start, end: spanOf(moving[0] ?? handler).start };
    const comments = rewrite.source.commentsIn(opening);
    if (staying.length === 0) checkEmptyCatch(handler, comments);
    const isIdle = staying.length === 0 && parameter?.is('Identifier') && runsOnModern(rewrite.source);
    return [
      tryStatement({
        body: attempt,
        parameter: parameter && !isIdle ? moved(spanOf(parameter)) : undefined,
        handler: block('clause', allKept(staying), {
          end: staying.length === 0 && comments.length > 0 ? opening.end : undefined,
        }),
      }),
      ...spaced(allKept(moving)),
    ];
  }

  if (split < nested && errors.some((error) => isMentionedIn(error, statements.slice(split, nested))))
    skip('not-clearer', 'the inner try reports the error, and belongs in its catch');
  const error = bindingOf(parameter) ?? skip('changes-scope', 'the fallback uses parts of the first error');
  const name = names.keep(error.identifier.name, 'firstError');
  rewrite.rename(error, name);
  const caught =
    ['error', 'err', 'caught'].find(
      (other) =>
        other !== name &&
        !scopeOf(path).getBinding(other) &&
        !staying.some((statement) => mentionsIn(statement).has(other)),
    ) ?? names.invent(['caught']);
  const type = annotationOf(parameter);
  return [
    declare(
      'let',
      typed(
        name,
        type ? moved(spanOf(type)) : rewrite.source.isTypeScript ? rewrite.typing.ofCaught(error) : undefined,
      ),
    ),
    tryStatement({
      body: attempt,
      parameter: caught,
      handler: block('clause', [assign(name, atom(caught)), ...allKept(staying)]),
    }),
    ...spaced(allKept(moving)),
  ];
}
