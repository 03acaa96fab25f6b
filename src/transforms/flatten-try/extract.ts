import { completes, hasAwait, hasYield, jumpsOutOf, returnsIn } from '../../analysis/control-flow.js';
import { needsArrow } from '../../analysis/function-shapes.js';
import { isPlain } from '../../analysis/kinds/plain.js';
import { actionOf, upperFirst } from '../../analysis/name-ideas.js';
import { isStable } from '../../analysis/order.js';
import { alwaysAwaits, matchStep, type Step, tryParts } from '../../analysis/steps.js';
import { hidesAssignment } from '../../analysis/types/narrowing.js';
import { namesBeside } from '../../engine/edits/leave-block.js';
import { Rewrite } from '../../engine/edits/rewrite.js';
import { skip } from '../../engine/skip.js';
import { block, moved, type Statement } from '../../printing/code.js';
import { arrow, atom, awaited, call, original } from '../../printing/expressions.js';
import { declare, evaluate, functionDeclaration, kept, returning, typed } from '../../printing/statements.js';
import { declaredType, mentionsOf } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { Binding, bindingOf } from '../../syntax/scopes.js';
import { child, dottedName, ownCode, spanOf, statementsOf } from '../../syntax/shapes.js';
import { Source } from '../../syntax/source.js';
import { nextLineStart } from '../../syntax/text.js';

// `--extract`: a nested try that has no early exit moves into a function, where `return` is one. The next pass flattens it there.

export function extractTry(path: Path, rewrite: Rewrite): Statement[] {
  const { source, typing } = rewrite;
  if (returnsIn(path).length + jumpsOutOf(path).length > 0 || hasYield(path))
    skip('complex-flow', 'the statement leaves its function or its loop, which it could not do from another function');
  if (ownCode(path, t.isVariableDeclaration).some(({ node }) => t.isVariableDeclaration(node, { kind: 'var' })))
    skip('changes-scope', 'the statement declares a var');
  const isAsync = hasAwait(path);
  // The code after it would wait even where the statement never did.
  if (isAsync && !alwaysAwaits(path))
    skip('not-clearer', 'the statement may end before its first await, and a call would always wait');
  const attempts = attemptsIn(path);
  const variable = attempts && resultOf(attempts, path, isAsync, source);
  const names = namesBeside(path, rewrite);
  const work = actionOf(matchStep(tryParts(path).body[0] ?? path)?.value);
  const ideas = variable
    ? (isAsync ? ['load', 'find'] : ['read', 'find']).map((verb) => verb + upperFirst(variable.identifier.name))
    : work
      ? [`try${upperFirst(work)}`]
      : [];
  const name =
    names.firstUnused(ideas) ?? skip('not-clearer', 'nothing in the statement gives a name for its function');
  if (!variable && typing.guesses && hidesAssignment([path]))
    skip('types', 'a function would hide its assignments from TypeScript');
  if (typing.losesNarrowing([path])) skip('types', "a function would lose TypeScript's narrowing of a value");
  const body = [kept(path)];
  const calling = isAsync ? awaited(call(atom(name))) : call(atom(name));
  let use = evaluate(calling);
  if (variable && attempts) {
    for (const { statement, value, isAwaited } of attempts) {
      const result = isAwaited ? awaited(original(value)) : original(value);
      rewrite.replace(spanOf(statement), returning(result).code);
    }
    const [initial, type] = [child(variable.path, 'init'), declaredType(variable)];
    const mayAllFail =
      attempts.every(({ statement }) => statement.parentPath?.key === 'block') && completes(lastHandlerOf(path));
    if (initial && mayAllFail) body.push(returning(original(initial)));
    rewrite.removeVariables([variable.path]);
    use = declare('const', typed(variable.identifier.name, type && moved(spanOf(type))), calling);
  }
  const declaration = needsArrow(path, source)
    ? declare('const', name, arrow(undefined, body, { isAsync }))
    : functionDeclaration(name, '', block('body', body), isAsync);
  return [declaration, use];
}

/** The assignments that end a `try`, the fallbacks in its `catch`, and perhaps the last `catch`. */
function attemptsIn(path: Path): Step[] | undefined {
  const { body, handler, finalizer } = tryParts(path);
  const [own, last] = [body.at(-1), statementsOf(handler).at(-1)];
  const step = own && !finalizer ? matchStep(own) : undefined;
  if (step?.use !== 'assign') return undefined;
  if (last?.is('TryStatement')) {
    const others = attemptsIn(last);
    return others && [step, ...others];
  }
  const fallback = last && matchStep(last);
  return fallback?.use === 'assign' &&
    fallback.target &&
    dottedName(fallback.target) === dottedName(step.target ?? path)
    ? [step, fallback]
    : [step];
}

/** The `let` just above `path` that only `attempts` set, if a function can return their values in its place. */
function resultOf(attempts: readonly Step[], path: Path, isAsync: boolean, source: Source): Binding | undefined {
  const variable = bindingOf(attempts[0]?.target ?? path);
  const declaration = variable?.path.parentPath;
  if (
    variable?.kind !== 'let' ||
    !declaration ||
    declaration !== path.sibling(-1) ||
    !child(variable.path, 'id')?.is('Identifier')
  )
    return undefined;
  const initial = child(variable.path, 'init');
  const targets = attempts.map(({ target }) => target);
  const isOnlySet =
    variable.writes.length === attempts.length && targets.every((target) => target && bindingOf(target) === variable);
  const isReadLater = mentionsOf(variable).every(
    (mention) =>
      mention.node === variable.identifier ||
      targets.includes(mention) ||
      (spanOf(mention).start >= spanOf(path).end &&
        !mention.find((other) => other.is('FunctionDeclaration') && other.parentPath === path.parentPath)),
  );
  // An async function would unwrap a promise that the statement only stores.
  const values = [
    ...attempts.flatMap(({ value, isAwaited }) => (isAwaited ? [] : value)),
    ...(initial ? [initial] : []),
  ];
  const hasComment =
    source.commentsIn({ start: spanOf(declaration).start, end: nextLineStart(source.text, spanOf(declaration).end) })
      .length > 0;
  return isOnlySet &&
    isReadLater &&
    !hasComment &&
    (!initial || isStable(initial)) &&
    (!isAsync || values.every(isPlain))
    ? variable
    : undefined;
}

function lastHandlerOf(path: Path): Path | undefined {
  const { handler } = tryParts(path);
  const last = statementsOf(handler).at(-1);
  return last?.is('TryStatement') ? lastHandlerOf(last) : handler;
}
