// Reads a loop that awaits.
import { isShared } from '../../analysis/chains.js';
import { ancestorsInHost, awaitsIn, hostOf, isUsing, jumpsOutOf, returnsIn } from '../../analysis/control-flow.js';
import { canThrow } from '../../analysis/effects/can-throw.js';
import { blockAround, type Names } from '../../analysis/free-names.js';
import { upperFirst } from '../../analysis/name-ideas.js';
import { sourcesBehind } from '../../analysis/provenance.js';
import { matchStep, tryParts } from '../../analysis/steps.js';
import { possibleFunctionsOf } from '../../analysis/values/functions.js';
import { lineageOf, ownersOf } from '../../analysis/values/origins.js';
import { skip } from '../../engine/skip.js';
import { type Typing } from '../../engine/typing.js';
import { moved, type Statement } from '../../printing/code.js';
import { negated, original } from '../../printing/expressions.js';
import { declare, evaluate } from '../../printing/statements.js';
import { terminated, type Expression } from '../../printing/template.js';
import { bindingOf, bindingsIn, declaredBy, mentionsIn, mentionsOf } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import {
  calleeOf,
  child,
  children,
  dottedName,
  isCall,
  isWithin,
  spanOf,
  statementsOf,
  type Path,
} from '../../syntax/shapes.js';
import { cursorOver } from './cursor.js';
import { completes, NO_VARIABLES, type Item, type Loop, type Plain, type Variable } from './items.js';

/** What `break` and `continue` become. */
export interface Jumps {
  readonly exit: readonly Item[];
  readonly again: readonly Item[];
}

interface ListReader {
  list(statements: readonly Path[], jumps?: Jumps): Item[];
}

export const variablesIn = (path: Path): Set<Variable> =>
  new Set(
    mentionsIn(path)
      .all()
      .flatMap((mention) => bindingOf(mention) ?? []),
  );

const simple = (statement: Statement, path: Path, declares: readonly Variable[] = []): Plain => ({
  kind: 'plain',
  statement,
  uses: variablesIn(path),
  declares,
  paths: [path],
  canThrow: canThrow(path),
  completes: true,
});

const isGeneratorCall = (value: Path): boolean =>
  isCall(value) && possibleFunctionsOf(calleeOf(value)).some((fn) => fn.node.generator);

/** An instance of one of the project's classes, or an object literal, whose iterator may have something to clean up. */
function cleansUp(value: Path): boolean {
  const textOf = (part: Path): string => part.script.text.slice(spanOf(part).start, spanOf(part).end);
  return ownersOf(value)
    .flatMap((owner) => (owner && !owner.is('Program') && !owner.is('Function') ? [...lineageOf(owner)] : []))
    .filter((part) => part !== undefined)
    .map(textOf)
    .some((text) => text.includes('Symbol.iterator') && /\bfinally\b|\breturn ?[(:]/.test(text));
}

export function readLoop(path: Path, reader: ListReader, names: Names, typing: Typing): Loop {
  const [init, test, update, left, list] = ['init', 'test', 'update', 'left', 'right'].map((key) => child(path, key));
  const block = child(path, 'body') ?? path;
  const body = statementsOf(block);
  const head = left?.is('VariableDeclaration') ? child(child(left, 'declarations') ?? left, 'id') : undefined;
  const isOf =
    t.isForOfStatement(path.node, { await: false }) &&
    head &&
    left?.is('VariableDeclaration') &&
    left.node.kind !== 'var' &&
    !isUsing(left);
  if ((list && !isOf) || !awaitsIn(path).every((wait) => isWithin(wait, block)) || t.isLabeledStatement(path.parent))
    skip('no-chain-form', 'the loop holds an await, and has a label or a head that a chain cannot express');
  if (body.flatMap(declaredBy).some(({ kind }) => kind === 'var'))
    skip('changes-scope', 'a var would no longer keep its value between iterations');
  if (awaitsIn(block).flatMap(children).some(isShared))
    skip('complex-flow', 'the loop awaits a promise that other code awaits too, and their order could change');
  const jumps = jumpsOutOf(block);
  if (
    jumps.some(
      (jump) =>
        child(jump, 'label') ||
        ancestorsInHost(jump).some(
          ({ key, parent, parentPath }) =>
            parentPath &&
            isWithin(parentPath, block) &&
            t.isTryStatement(parent) &&
            (key === 'block' || parent.finalizer),
        ),
    )
  )
    skip('complex-flow', 'a break or continue leaves a try block or a labelled statement');
  if (list && sourcesBehind(list).some((origin) => isGeneratorCall(origin) || cleansUp(origin)))
    skip('no-chain-form', 'an iterator would have to be closed when the loop is left');
  const counters = init?.is('VariableDeclaration')
    ? declaredBy(init).concat(children(init).flatMap((declarator) => bindingsIn(child(declarator, 'id') ?? declarator)))
    : [];
  for (const counter of new Set(counters)) {
    const { name } = counter.identifier;
    const isTaken =
      mentionsIn(blockAround(path))
        .get(name)
        .some((mention) => bindingOf(mention) !== counter && !isWithin(mention, path)) && counter.kind !== 'var';
    if (isTaken || (counter.kind !== 'var' && mentionsOf(counter).some((mention) => hostOf(mention) !== hostOf(path))))
      skip('changes-scope', `${name} is a new variable in each iteration`);
  }

  const name = names.invent([
    head && dottedName(head) ? `next${upperFirst(dottedName(head) ?? '')}` : 'repeat',
    'loop',
  ]);
  const first = body.findIndex(
    (statement) =>
      matchStep(statement.is('TryStatement') ? (tryParts(statement).body[0] ?? statement) : statement)?.isAwaited ??
      false,
  );
  const mayRush =
    first < 0 ||
    jumps.some((jump) => jump.is('ContinueStatement') && spanOf(jump).start < spanOf(body[first] ?? block).start);
  // Calling itself at once, a long loop would overflow the stack. Calling itself later would be a new wait.
  if (mayRush)
    skip('complex-flow', 'an iteration may finish without an await, and recursion could then overflow the stack');
  const jump: Item = { ...NO_VARIABLES, kind: 'jump', name };
  const leaving = (condition: Expression, exit: Item, code: Path): Item => ({
    kind: 'if',
    test: condition,
    testCanThrow: canThrow(code),
    yes: [exit],
    no: [],
    uses: variablesIn(code),
    declares: [],
    paths: [code],
  });
  const isEndless = !list && (!test || t.isBooleanLiteral(test.node, { value: true }));
  const cursor = list && cursorOver(list, names, typing);
  const turn = (exit: Item): Item[] => {
    const check = test && !isEndless ? [leaving(negated(test), exit, test)] : [];
    const again = [
      ...(update ? [simple(evaluate(original(update)), update)] : []),
      ...(path.is('DoWhileStatement') ? check : []),
      jump,
    ];
    const taking =
      head && cursor && left?.is('VariableDeclaration')
        ? [
            ...cursor.advance.map((statement) => ({ ...simple(statement, head), uses: new Set<Variable>() })),
            { ...leaving(cursor.isDone, exit, head), uses: variablesIn(list) },
            simple(
              declare(left.node.kind === 'let' ? 'let' : 'const', moved(spanOf(head)), cursor.item),
              head,
              bindingsIn(head),
            ),
          ]
        : [];
    const items = reader.list(body, { exit: [exit], again });
    return [...(path.is('DoWhileStatement') ? [] : check), ...taking, ...items, ...(completes(items) ? again : [])];
  };
  const returns = returnsIn(block).length;
  const setup = cursor
    ? cursor.setup.map((statement) => ({ ...simple(statement, list), canThrow: cursor.canThrow }))
    : init
      ? [
          simple(
            init.is('VariableDeclaration')
              ? { code: terminated(moved(spanOf(init))), form: 'other' }
              : evaluate(original(init)),
            init,
          ),
        ]
      : [];
  return {
    kind: 'loop',
    name,
    returns,
    turn,
    setup,
    isEndless: isEndless && jumps.every((other) => other.is('ContinueStatement')),
    uses: variablesIn(path),
    declares: counters.filter(({ kind }) => kind === 'var'),
    paths: [path],
    span: spanOf(path),
  };
}
