// save();  →  save().catch(error => console.error(error));
import { isBuiltin } from 'node:module';
import { importedModules } from '../../analysis/bindings.js';
import { matchChain } from '../../analysis/chains.js';
import { hostOf } from '../../analysis/flow.js';
import { child, spanOf, type Path } from '../../analysis/syntax.js';
import { block, moved } from '../../engine/code.js';
import { arrow, atom } from '../../engine/expressions.js';
import { Rewrite } from '../../engine/rewrite.js';
import type { Source } from '../../engine/source.js';
import { assign, evaluate } from '../../engine/statements.js';
import { startsLine } from '../../engine/text.js';
import type { Context } from '../../engine/transform.js';
import { reporterAt } from './handler.js';

export function appendCatch(promise: Path, context: Context): Rewrite {
  const { source } = context;
  const span = spanOf(promise);
  const rewrite = new Rewrite(source, span);
  const { error, report, callback } = reporterAt(promise, rewrite, context);
  // An unhandled rejection ends Node with status 1, which whoever runs a script relies on.
  const setsStatus = !hostOf(promise) && isNodeScript(source);
  const handler = setsStatus ? arrow(error, [evaluate(report), assign('process.exitCode', atom('1'))]) : (callback ?? arrow(error, report));
  const link = ['.catch(', handler.code, ')'];
  const dot = lastDot(promise);
  const isStacked = dot !== undefined && source.text[dot] === '.' && startsLine(source.text, dot);
  rewrite.replace(span, isStacked ? block('links', [{ code: moved(span), form: 'other' }, { code: link, form: 'other' }], { alignWith: dot }) : [moved(span), link]);
  return rewrite;
}

/** The offset of the `.` before the last link of a chain. */
function lastDot(promise: Path): number | undefined {
  const callee = matchChain(promise) && child(promise, 'callee');
  const method = callee && child(callee, 'property');
  return method && spanOf(method).start - 1;
}

function isNodeScript(source: Source): boolean {
  const { scope } = source.program;
  if (source.text.startsWith('#!')) return true;
  if (source.dialect.isEmbedded || scope.hasGlobal('window') || scope.hasGlobal('document')) return false;
  const usesProcess = scope.hasGlobal('process') && /\bprocess\.(?!env\b)/.test(source.text);
  return usesProcess || scope.hasGlobal('require') || /^c[jt]s$/.test(source.dialect.extension) || [...importedModules(source.program)].some(isBuiltin);
}
