import { isPromiseNative } from '../../analysis/chains.js';
import { projectContextOf } from '../../analysis/project-context.js';
import { mentionsIn } from '../../syntax/mentions.js';
import * as t from '../../syntax/nodes.js';
import { annotationOf, child, type FunctionPath, promisedType, type Span, spanOf } from '../../syntax/shapes.js';
import { ASYNC_IS_NEWER } from '../result.js';
import { skip } from '../skip.js';
import { Rewrite } from './rewrite.js';

// Puts `async` on a function, and `Promise` around its declared result.

export function addAsync(host: FunctionPath, rewrite: Rewrite): void {
  if (!rewrite.source.isModule && host.script.tree.offsetsOf('await').length > 0 && mentionsIn(host).has('await'))
    skip('must-stay-sync', 'the function uses await as a name');
  const type = annotationOf(host, 'returnType');
  if (type && (t.isTSVoidKeyword(type.node) || t.isVoidTypeAnnotation(type.node)))
    rewrite.wrap(spanOf(type), 'Promise<', '>', 'async');
  else if (type && !promisedType(type)) skip('types', 'an async function cannot have its return type');
  if (type && rewrite.source.isTypeScript && !isPromiseNative(host))
    skip('types', 'Promise is not the global type in this file');
  noteAsyncSyntax(rewrite);
  rewrite.wrap(placeOfAsync(host, rewrite), 'async ', '', 'async');
}

/** The code that `async` goes in front of. */
function placeOfAsync(host: FunctionPath, { source }: Rewrite): Span {
  const key = child(host, 'key');
  if (!key) return spanOf(host);
  const { start, end } = spanOf(key);
  return 'computed' in host.node && host.node.computed
    ? { start: source.text.lastIndexOf('[', start - 1), end }
    : { start, end };
}

/** For a rewrite that writes an async function. */
export function noteAsyncSyntax({ source, warnings }: Rewrite): void {
  const setting = source.isTypeScript ? undefined : projectContextOf(source.program).settingBefore(2017);
  if (setting) warnings.push(`${ASYNC_IS_NEWER} ${setting}`);
}
