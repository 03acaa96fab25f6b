// `.then(a, b)` where both handlers lead on to code that cannot be repeated: they become the arms of an `if` on how the head settled.
import { isPromiseNative } from '../../analysis/chains.js';
import { projectContextOf } from '../../analysis/project-context.js';
import { mayBeBefore } from '../../analysis/versions.js';
import type { Rewrite } from '../../engine/edits/rewrite.js';
import { skip } from '../../engine/skip.js';
import type { Statement } from '../../printing/code.js';
import { atom, awaited, call, listOf } from '../../printing/expressions.js';
import { clause, declare, ifStatement } from '../../printing/statements.js';
import { expression, stringLiteral, type Expression } from '../../printing/template.js';
import { isConstantTarget } from '../../syntax/bindings.js';
import type { Path } from '../../syntax/shapes.js';
import { caughtBy } from './catches.js';
import type { Handler } from './handlers.js';
import type { Step } from './links.js';
import { deliver, type Sink, type Value } from './sinks.js';
import type { Variables } from './variables.js';

interface Lowerer {
  /** Without an expression if steps come between it and this one. */
  readonly head: Value;
  readonly variables: Variables;
  readonly rewrite: Rewrite;
  several(sink: Sink, promise: Path, build: (sink: Sink) => Statement[]): Statement[];
  run(handler: Handler, sink: Sink, argument?: Expression): Statement[];
}

export function bySettlement(
  { handler, input, link }: Step & { kind: 'then' },
  otherwise: Handler,
  sink: Sink,
  { head, variables, rewrite, several, run }: Lowerer,
): Statement[] {
  const { expression: promise, span } = head;
  // `Promise.allSettled` is missing from TypeScript's libraries before ES2020, and from Node before 12.9.
  if (
    !promise ||
    rewrite.typing.annotates ||
    mayBeBefore(projectContextOf(link.call).nodeRange, '12.9') ||
    !isPromiseNative(link.call)
  ) {
    skip('complex-flow', 'both handlers of a two-argument then lead on to the same code', otherwise.path);
  }
  const name = variables.names.invent(['outcome']);
  const start = declare('const', `[${name}]`, awaited(call(atom('Promise.allSettled'), listOf([promise]))), span);
  return [
    start,
    ...several(sink, link.call, (each) => {
      const success = [
        ...deliver({ expression: expression`${name}.value`, needsAwait: false, isInert: true }, input.sink),
        ...input.prelude,
        ...run(handler, each, input.argument),
      ];
      const { parameter, argument } = caughtBy(otherwise, each, variables, rewrite.typing);
      const reason = expression`${name}.reason`;
      const keyword =
        otherwise.kind === 'inline' && otherwise.parameter && !isConstantTarget(otherwise.parameter) ? 'let' : 'const';
      const failure = [
        ...(parameter && !argument ? [declare(keyword, parameter, reason)] : []),
        ...run(otherwise, each, argument && reason),
      ];
      return [
        ifStatement(
          expression`${name}.status === ${stringLiteral('fulfilled')}`,
          clause(success, handler.path),
          clause(failure, otherwise.path),
        ),
      ];
    }),
  ];
}
