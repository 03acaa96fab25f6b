import { isBuiltin } from 'node:module';
import { hostOf } from '../../analysis/flow.js';
import { surroundingsOf } from '../../analysis/surroundings.js';
import { importedModules, programOf, usesGlobal } from '../../syntax/bindings.js';
import { homeOf } from '../../syntax/home.js';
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

/** Whether an error at `site` would have given a script its exit status: it is at the top level, or the file is a part of a command. */
export function endsProcess(site: Path, source: Source): boolean {
  const isEntry = (): boolean =>
    /\bprocess\.argv\b|\brequire\.main\b/.test(source.text) && surroundingsOf(site).importers().all.length === 0;
  return servesCommand(programOf(site), 2) || (isNodeScript(source) && (!hostOf(site) || isEntry()));
}

const servesCommand = (program: Path, levels: number): boolean =>
  homeOf(program).text.startsWith('#!') ||
  surroundingsOf(program).isCommand ||
  (levels > 0 &&
    surroundingsOf(program)
      .importers()
      .all.some((importer) => servesCommand(importer.program, levels - 1)));
