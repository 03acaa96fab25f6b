import { isBuiltin } from 'node:module';
import { importedModules } from '../../analysis/bindings.js';
import type { Source } from '../../engine/source.js';

/** Whether the file visibly runs in Node, where an unhandled rejection ends the process with status 1. */
export function isNodeScript(source: Source): boolean {
  const { scope } = source.program;
  if (source.text.startsWith('#!')) return true;
  if (source.dialect.isEmbedded || scope.hasGlobal('window') || scope.hasGlobal('document')) return false;
  const usesProcess = scope.hasGlobal('process') && /\bprocess\.(?!env\b)/.test(source.text);
  return usesProcess || scope.hasGlobal('require') || /^c[jt]s$/.test(source.dialect.extension) || [...importedModules(source.program)].some(isBuiltin);
}
