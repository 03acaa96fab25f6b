import { isBuiltin } from 'node:module';
import { importedModules, usesGlobal } from '../../syntax/bindings.js';
import type { Source } from '../../syntax/source.js';

/** Whether the file visibly runs in Node, where an unhandled rejection ends the process with status 1. */
export function isNodeScript(source: Source): boolean {
  const uses = (name: string): boolean => usesGlobal(source.program, name);
  if (source.text.startsWith('#!')) return true;
  if (source.dialect.isEmbedded || uses('window') || uses('document')) return false;
  const usesProcess = uses('process') && /\bprocess\.(?!env\b)/.test(source.text);
  return (
    usesProcess ||
    uses('require') ||
    /^c[jt]s$/.test(source.dialect.extension) ||
    [...importedModules(source.program)].some(isBuiltin)
  );
}
