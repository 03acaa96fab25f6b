import { isBuiltin } from 'node:module';
import { hostOf } from '../../analysis/flow.js';
import { surroundingsOf } from '../../analysis/surroundings.js';
import { importedModules, usesGlobal } from '../../syntax/bindings.js';
import type { Path } from '../../syntax/shapes.js';
import type { Source } from '../../syntax/source.js';

/** Whether the file visibly runs in Node, where an unhandled rejection ends the process with status 1. */
function isNodeScript(source: Source): boolean {
  const uses = (name: string): boolean => usesGlobal(source.program, name);
  if (source.dialect.isEmbedded || uses('window') || uses('document')) return false;
  const usesProcess = uses('process') && /\bprocess\.(?!env\b)/.test(source.text);
  return (
    usesProcess ||
    uses('require') ||
    /^c[jt]s$/.test(source.dialect.extension) ||
    [...importedModules(source.program)].some(isBuiltin)
  );
}

/** Whether an error at `site` would have given a script its exit status: it is at the top level, or the file is a command. */
export function endsProcess(site: Path, source: Source): boolean {
  const isCommand = source.text.startsWith('#!') || surroundingsOf(site).isCommand;
  const isEntry = (): boolean =>
    /\bprocess\.argv\b|\brequire\.main\b/.test(source.text) && surroundingsOf(site).importers().all.length === 0;
  return isCommand || (isNodeScript(source) && (!hostOf(site) || isEntry()));
}
