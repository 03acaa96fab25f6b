// Puts a try around the body of an async function whose promise nobody reads.
import * as t from '@babel/types';
import { bindingOf } from '../../analysis/bindings.js';
import { bodyOf, hasBlockBody, isGuarded, resultsOf } from '../../analysis/flow.js';
import { parametersOf } from '../../analysis/functions.js';
import { isPlain } from '../../analysis/promises.js';
import { annotationOf, promisedType, spanOf, statementsOf, type FunctionPath } from '../../analysis/syntax.js';
import { block, type Statement } from '../../engine/code.js';
import { atom, awaited, call, original, withParentheses, type Expression } from '../../engine/expressions.js';
import { Rewrite } from '../../engine/rewrite.js';
import { allKept, evaluate, tryStatement } from '../../engine/statements.js';
import { skip, type Context } from '../../engine/transform.js';
import { reporterAt } from './handler.js';

export function wrapCallback(fn: FunctionPath, context: Context): Rewrite {
  const rewrite = new Rewrite(context.source, spanOf(fn));
  const { error, report } = reporterAt(bodyOf(fn), rewrite, context);
  return wrapBody(fn, error, report, rewrite);
}

export function wrapRoute(fn: FunctionPath, context: Context): Rewrite {
  return wrapWithParameter(fn, parametersOf(fn).length === 4 ? ['error', 'req', 'res', 'next'] : ['req', 'res', 'next'], context);
}

export const wrapExecutor = (fn: FunctionPath, context: Context): Rewrite => wrapWithParameter(fn, ['_resolve', 'reject'], context);

/** Sends the error to the last of the `expected` parameters, which is added if the function leaves it out. */
function wrapWithParameter(fn: FunctionPath, expected: readonly string[], { source }: Context): Rewrite {
  const rewrite = new Rewrite(source, spanOf(fn));
  const parameters = parametersOf(fn);
  const declared = parameters[expected.length - 1];
  const binding = declared && bindingOf(declared);
  if ((declared && !binding?.constant) || parameters.some(({ node }) => t.isRestElement(node))) skip('handler-shadowed', `the function has no usable ${expected.at(-1)} parameter`);
  const added = expected.slice(parameters.length).map((name) => rewrite.namesIn(fn).invent([name]));
  const isAnnotated = source.isTypeScript && parameters.some((parameter) => annotationOf(parameter));
  const list = added.map((name) => (isAnnotated ? `${name}: (error: unknown) => void` : name)).join(', ');
  const last = parameters.at(-1);
  if (last && list) {
    const isBare = !/[(,]/.test(source.text.charAt(source.endOfTokenBefore(spanOf(last).start) - 1)) || source.endOfTokenBefore(spanOf(last).start) <= spanOf(fn).start;
    rewrite.wrap(spanOf(last), isBare ? '(' : '', `, ${list}${isBare ? ')' : ''}`);
  } else if (list) {
    const start = source.text.indexOf('(', spanOf(fn).start);
    rewrite.replace({ start, end: start + 1 }, `(${list}`);
  }
  const callback = binding?.identifier.name ?? added.at(-1) ?? '';
  const error = callback === 'error' || parameters.some(({ node }) => t.isIdentifier(node, { name: 'error' })) ? 'err' : 'error';
  return wrapBody(fn, error, call(atom(callback), atom(error)), rewrite);
}

function wrapBody(fn: FunctionPath, error: string, report: Expression, rewrite: Rewrite): Rewrite {
  const type = promisedType(annotationOf(fn, 'returnType'))?.node;
  if (type && !t.isTSVoidKeyword(type) && !t.isTSAnyKeyword(type) && !t.isTSUnknownKeyword(type) && rewrite.source.isTypeScript) {
    skip('types', 'the catch block would have no value of the declared type to return');
  }
  const body = bodyOf(fn);
  let statements: Statement[];
  if (hasBlockBody(fn)) {
    // A returned promise would get past the new catch. One inside a try of the function's own is a site by itself.
    for (const result of resultsOf(fn).filter((path) => !isPlain(path) && !isGuarded(path))) rewrite.replace(withParentheses(result), awaited(original(result)).code);
    statements = allKept(statementsOf(body));
  } else {
    statements = [evaluate(isPlain(body) ? original(body) : awaited(original(body)), spanOf(body))];
  }
  rewrite.replaceBody(fn, [tryStatement({ body: block('clause', statements, { end: spanOf(body).end }), parameter: error, handler: block('clause', [evaluate(report)]) })]);
  return rewrite;
}
