// Branches that await, and the code after them.
import { effectOf } from '../../analysis/actions.js';
import { hostOf } from '../../analysis/control-flow.js';
import { restOf } from '../../analysis/purposes.js';
import { skip } from '../../engine/skip.js';
import type { Statement } from '../../printing/code.js';
import { arrow, atom, conditional, promiseCall } from '../../printing/expressions.js';
import { clause, declare, ifStatement, spaced, typed } from '../../printing/statements.js';
import { mentionsIn } from '../../syntax/mentions.js';
import * as t from '../../syntax/nodes.js';
import { bindingOf } from '../../syntax/scopes.js';
import { type Path, spanOf } from '../../syntax/shapes.js';
import { Chain } from './chain.js';
import {
  type Arm,
  type Choice,
  completes,
  type If,
  isAsync,
  type Item,
  type Jump,
  type Loop,
  NO_VARIABLES,
  type Parameter,
  type Variable,
} from './items.js';
import { named } from './lift.js';
import { inCallback, type Mode } from './mode.js';
import { alwaysWaits } from './questions.js';
import type { Compiled, Compiler } from './recursion.js';

const MAX_NAMED_DEPTH = 3;

/** How several paths go on to `rest`. A bare `return` of a name or a constant is simply written on each. */
export function join(compiler: Compiler, rest: readonly Item[], mode: Mode): { setup: Statement[]; next: Item } {
  const [only] = rest;
  if (only?.kind === 'jump' && !only.argument) return { setup: [], next: only };
  const isBare = only?.kind === 'return' && rest.length === 1 && !only.isAwaited && isSameAnywhere(only.value?.path);
  return isBare ? { setup: [], next: { ...only, span: undefined } } : continuation(compiler, rest, mode);
}

function isSameAnywhere(value: Path | undefined): boolean {
  if (!value?.is('Identifier')) return !value || (t.isLiteral(value.node) && !value.is('TemplateLiteral'));
  return mentionsIn(hostOf(value) ?? value)
    .get(value.node.name)
    .every((mention) => bindingOf(mention) === bindingOf(value));
}

/** Gives `rest` a name. */
function continuation(
  compiler: Compiler,
  rest: readonly Item[],
  mode: Mode,
  parameter?: Parameter,
): { setup: Statement[]; next: Jump } {
  if (mode.depth >= MAX_NAMED_DEPTH) skip('complex-flow', 'too many branches rejoin before the first await');
  compiler.scaffolding.add('continuation');
  const name = compiler.names.invent([...namesForRest(rest), 'finish', 'proceed', 'resume']);
  const { expression } = compiler.callback(
    parameter,
    rest,
    inCallback(mode, { isDeferred: mode.isDeferred, isNamed: true, depth: mode.depth + 1 }),
  );
  return { setup: spaced([declare('const', name, expression)]), next: { ...NO_VARIABLES, kind: 'jump', name } };
}

/** For the function that the code finishes, or for what it does if that is one thing. */
function namesForRest(rest: readonly Item[]): (string | undefined)[] {
  const paths = rest.flatMap((item) => item.paths);
  const names = [restOf(paths[0] && hostOf(paths[0])), effectOf(paths)];
  return rest.length === 1 ? names.reverse() : names;
}

/** A branch that awaits and goes on must reach `rest` through a named function. The others reach it by falling through. */
export function rejoined(
  compiler: Compiler,
  branches: readonly (readonly Item[])[],
  rest: readonly Item[],
  mode: Mode,
  isFirstCaught = false,
): { setup: Statement[]; branches: Statement[][]; after: Compiled } {
  const rejoins = (items: readonly Item[]): boolean => items.some(isAsync) && completes(items);
  const { setup, next } =
    rest.length > 0 && branches.some(rejoins) ? join(compiler, rest, mode) : { setup: [], next: undefined };
  if (mode.finish && next) skip('complex-flow', 'branches rejoin inside a try before the first await');
  const fallsThrough = branches.some((items) => !items.some(isAsync) && completes(items));
  const written = branches.map((items, index) => {
    if (next && rejoins(items)) return compiler.statements([...items, next], mode);
    if (items.some(isAsync))
      return compiler.statements(items, fallsThrough && rest.length === 0 ? { ...mode, fallsThrough } : mode);
    return open(
      compiler,
      items,
      isFirstCaught && index === 0 ? { ...mode, keepsThrows: true, onThrow: undefined } : mode,
    );
  });
  return {
    setup,
    branches: written,
    after: fallsThrough ? compiler.compile(next ? [next] : rest, mode) : { statements: [] },
  };
}

/** Items that do not await, and that may run on into what follows them. */
function open(compiler: Compiler, items: readonly Item[], mode: Mode): Statement[] {
  return items.flatMap((item) =>
    item.kind === 'plain'
      ? compiler.plain(item, mode)
      : item.kind === 'if'
        ? writeIf(item, [open(compiler, item.yes, mode), open(compiler, item.no, mode)], mode)
        : compiler.statements([item], mode),
  );
}

export function compileIf(compiler: Compiler, item: If, rest: readonly Item[], mode: Mode): Compiled {
  const { setup, branches, after } = rejoined(compiler, [item.yes, item.no], rest, mode);
  const [yes = [], no = []] = branches;
  // The first branch now ends in `return`, so the second needs no `else`.
  const isGuard =
    !clause(no, item.branches?.[1]).isRemark &&
    item.yes.find(({ kind }) => kind !== 'plain')?.kind === 'await' &&
    item.no.every(({ declares }) => declares.every(isOnlyOfName));
  // The `if` then ends sooner, and so does not take the comments of the second branch.
  const span = item.span && item.branches?.[0] ? { ...item.span, end: spanOf(item.branches[0]).end } : item.span;
  const written = isGuard
    ? [writeIf({ ...item, span, branches: item.branches?.slice(0, 1) }, [yes], mode), ...no]
    : [writeIf(item, branches, mode)];
  return { statements: [...setup, ...written, ...after.statements], result: after.result };
}

/** Whether `variable` can leave its block, since its function has nothing else of that name. */
export function isOnlyOfName(variable: Variable): boolean {
  if (typeof variable === 'string') return true;
  const { path, identifier, kind } = variable;
  return (
    kind !== 'hoisted' &&
    mentionsIn(hostOf(path) ?? path)
      .get(identifier.name)
      .every((mention) => bindingOf(mention) === variable)
  );
}

function writeIf(
  { test, testCanThrow, span, branches = [] }: If,
  [yes = [], no = []]: readonly Statement[][],
  mode: Mode,
): Statement {
  if (testCanThrow) mode.onThrow?.();
  const [first, second] = branches.map((branch) =>
    branch?.is('BlockStatement') || branch?.is('SwitchCase') ? branch : undefined,
  );
  return ifStatement(test, clause(yes, first), clause(no, second), span);
}

export function compileChoice(compiler: Compiler, item: Choice, rest: readonly Item[], mode: Mode): Compiled {
  const { test, yes, no, parameter, span } = item;
  if (mode.isDeferred && alwaysWaits(item)) {
    const either = promiseCall('resolve', conditional(test, yes.value.expression, no.value.expression));
    return { statements: [], result: compiler.links(new Chain(either, span), parameter, rest, mode, true) };
  }
  const { typing } = compiler.context;
  const spelt = parameter.type || !parameter.name ? undefined : typing.spelt(item.paths[0], 'value');
  if (typing.isTypeScript && !parameter.type && !spelt)
    skip('types', 'the code after the conditional await would need a parameter type');
  const { setup, next } = continuation(
    compiler,
    rest,
    mode,
    spelt ? { ...parameter, code: typed(parameter.code, spelt) } : parameter,
  );
  if (mode.finish) skip('complex-flow', 'branches rejoin inside a try before the first await');
  const arm = ({ value, isAwaited, before = [], uses = new Set() }: Arm): Item[] => [
    ...before,
    ...(isAwaited
      ? [
          { ...NO_VARIABLES, uses, kind: 'await' as const, value, parameter: named('value') },
          { ...next, argument: atom('value') },
        ]
      : [{ ...next, uses, argument: value.expression }]),
  ];
  const { statements, result } = compiler.compile([{ ...item, kind: 'if', yes: arm(yes), no: [] }, ...arm(no)], mode);
  return { statements: [...setup, ...statements], result };
}

export function compileLoop(compiler: Compiler, item: Loop, rest: readonly Item[], mode: Mode): Compiled {
  const { name, span } = item;
  const { isTypeScript } = compiler.context.typing;
  if (mode.finish) skip('complex-flow', "the loop may repeat before the function's first await");
  const { setup, next } =
    rest.length > 0
      ? join(compiler, rest, mode)
      : { setup: [], next: { ...NO_VARIABLES, kind: 'return' as const, isAwaited: false } };
  const type =
    mode.value === 'ignored'
      ? 'unknown'
      : mode.value === 'result'
        ? (compiler.resultType ?? (compiler.typeFor(mode) ? undefined : 'void'))
        : undefined;
  if (isTypeScript && !type) skip('types', 'a function that calls itself needs a return type');
  const turn = item.turn(next);
  const inner = inCallback(mode, { isDeferred: mode.isDeferred, isNamed: true, depth: mode.depth + 1 });
  const body = compiler.statements(turn, compiler.modeOfBody(turn, inner));
  const returnType = isTypeScript && type ? (type === 'unknown' ? type : [type, ' | Promise<', type, '>']) : undefined;
  const start = compiler.compile([{ ...NO_VARIABLES, kind: 'jump', name }], mode);
  const prepared = item.setup.flatMap((other) => compiler.plain(other, mode));
  return {
    statements: [
      ...prepared,
      ...setup,
      declare('const', name, arrow(undefined, body, { returnType, end: span?.end }), span),
      ...start.statements,
    ],
  };
}
