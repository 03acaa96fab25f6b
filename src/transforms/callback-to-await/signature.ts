import { activePartsOf } from '../../analysis/effects/seen-throws.js';
import { functionName } from '../../analysis/function-shapes.js';
import { noteAsyncSyntax } from '../../engine/edits/add-async.js';
import { leadingImports, unusedName } from '../../engine/edits/imports.js';
import { fromUtil, LINE } from '../../engine/edits/promise-form.js';
import { Rewrite } from '../../engine/edits/rewrite.js';
import { skip } from '../../engine/skip.js';
import { outline } from '../../printing/code.js';
import { terminated } from '../../printing/template.js';
import { mentionsIn } from '../../syntax/mentions.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { children, dottedName, type FunctionPath, spanOf } from '../../syntax/shapes.js';
import { Source } from '../../syntax/source.js';
import { skipTrivia } from '../../syntax/text.js';

// The parameter that goes, and `callbackify` for the callers that still pass it.

export function dropLastParameter(fn: FunctionPath, rewrite: Rewrite): void {
  const { source } = rewrite;
  const [last = fn, before] = fn.list('params').toReversed();
  const { start, end } = spanOf(last);
  const from = before ? spanOf(before).end : start;
  if (source.commentsIn({ start: from, end }).length > 0)
    skip('not-clearer', 'the callback parameter has a comment, which would be left without it');
  const next = skipTrivia(source.text, end);
  rewrite.replace(
    { start: from, end: !before && source.text[next] === ',' ? next + 1 : end },
    source.text.startsWith('=>', next) ? '()' : '',
  );
}

export const asyncName = (declaration: FunctionPath, source: Source): string =>
  unusedName(source, `${functionName(declaration)}Async`);

export function keepSignature(fn: FunctionPath, rewrite: Rewrite): void {
  const { source } = rewrite;
  const { code: callbackify } = fromUtil('callbackify', fn, rewrite);
  if (fn.node.returnType) skip('types', 'the function has a declared return type, which would change');
  noteAsyncSyntax(rewrite);
  const keyword = fn.node.async ? '' : 'async ';
  if (!fn.is('FunctionDeclaration')) return rewrite.wrap(spanOf(fn), [callbackify, '(', keyword], ')');
  const [id, name] = [fn.get('id'), asyncName(fn, source)];
  const line = `const ${dottedName(id)} = ${outline(callbackify, source)}(${name})`;
  rewrite.replace(spanOf(id), name);
  // The function was hoisted, so code above it may need the constant.
  const imports = leadingImports(source);
  const runsEarlier = (statement: Path): boolean =>
    spanOf(statement).start < spanOf(fn).start &&
    !imports.includes(statement) &&
    !statement.is('FunctionDeclaration') &&
    (activePartsOf(statement).length > 0 || mentionsIn(statement).has(dottedName(id) ?? ''));
  const isNeededEarlier = t.isProgram(fn.parent) && children(source.program).some(runsEarlier);
  if (isNeededEarlier) rewrite.needs.add(LINE + line);
  rewrite.wrap(spanOf(fn), keyword, isNeededEarlier ? '' : ['\n', source.indentOf(spanOf(fn).start), terminated(line)]);
}
