// The parameter of the `catch` clause that a rejection handler becomes.
import { isErrorVariable } from '../../analysis/kinds/plain.js';
import { acceptsUnknown } from '../../analysis/types/caught-errors.js';
import { skip } from '../../engine/skip.js';
import type { Typing } from '../../engine/typing.js';
import { type Code, moved, type Statement } from '../../printing/code.js';
import { atom, cast } from '../../printing/expressions.js';
import { declare, typed } from '../../printing/statements.js';
import type { Expression } from '../../printing/template.js';
import { bindingOf, mentionsIn, scopeOf } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { annotationOf, isWithin, type Path, spanOf } from '../../syntax/shapes.js';
import type { CalledHandler, Handler } from './handlers.js';
import { declaringSink, type Sink } from './sinks.js';
import type { Variables } from './variables.js';

export interface Caught {
  readonly parameter?: Code;
  readonly prelude: readonly Statement[];
  readonly argument?: Expression;
}

const isTopType = (type: Path | undefined): boolean => t.isTSAnyKeyword(type?.node) || t.isTSUnknownKeyword(type?.node);

/** In TypeScript a handler's error is `any` or what it declares, but a clause's is `unknown` and may only be declared `any`. */
export function caughtBy(handler: Handler, sink: Sink, variables: Variables, typing: Typing): Caught {
  if (handler.kind === 'called') return handler.takesValue ? caughtForCall(handler, sink, typing) : { prelude: [] };
  const { parameter } = handler;
  if (!parameter) return { prelude: [] };
  if (t.isAssignmentPattern(parameter.node))
    skip('handler-context', 'a catch clause cannot give its error a default', parameter);
  const binding = bindingOf(parameter);
  const { start } = spanOf(parameter);
  const target =
    declaringSink('const', parameter).pattern ?? moved({ start, end: start + (binding?.identifier.name.length ?? 0) });
  const type = annotationOf(parameter);
  if (!typing.isTypeScript) return { parameter: target, prelude: [] };
  if (!type) return { parameter: typed(target, typing.ofHandled(binding)), prelude: [] };
  if (isTopType(type)) return { parameter: typed(target, moved(spanOf(type))), prelude: [] };
  const name = variables.names.invent(['caught']);
  return {
    parameter: name,
    prelude: [declare(binding?.constant === false ? 'let' : 'const', target, cast(atom(name), moved(spanOf(type))))],
  };
}

function caughtForCall({ path, callee }: CalledHandler, sink: Sink, typing: Typing): Caught {
  const isFree = (name: string): boolean =>
    !mentionsIn(path).has(name) && !(sink.kind === 'assign' && sink.name.split('.')[0] === name);
  const name = ['error', 'err', 'reason', 'failure'].find(isFree) ?? skip('computed-handler', undefined, path);
  return {
    parameter: typed(name, typing.annotates && !acceptsUnknown(callee) ? 'any' : undefined),
    prelude: [],
    argument: atom(name),
  };
}

/** Before ES2019 a `catch` must name its error. The name must hide nothing that its block uses. */
export function unusedErrorName(around: Path, variables: Variables): string {
  const isFree = (name: string): boolean =>
    !variables.names.isGiven(name) &&
    mentionsIn(around)
      .get(name)
      .every((mention) => {
        const binding = bindingOf(mention);
        return binding !== undefined && isWithin(binding.path, around) && isErrorVariable(mention);
      }) &&
    !scopeOf(around).getBinding(name);
  return ['error', 'err', 'ignored'].find(isFree) ?? variables.names.invent(['ignored']);
}
