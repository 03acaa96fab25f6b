import { hostOf } from '../../analysis/control-flow.js';
import { isNodeScript } from '../../analysis/platform.js';
import { projectContextOf } from '../../analysis/project-context.js';
import { programOf, usesGlobal } from '../../syntax/bindings.js';
import type { Path } from '../../syntax/shapes.js';
import type { Source } from '../../syntax/source.js';

/** Whether an error at `site` would have given a script its exit status: it is at the top level, or the file is a part of a command. */
export function endsProcess(site: Path, source: Source): boolean {
  const isEntry = (): boolean =>
    /\bprocess\.(argv|exit)\b|\brequire\.main\b/.test(source.text) &&
    projectContextOf(site).importers().all.length === 0;
  const isForBrowser =
    source.dialect.isEmbedded ||
    source.dialect.extension.endsWith('x') ||
    ['window', 'document'].some((name) => usesGlobal(source.program, name));
  if (isForBrowser && !source.text.startsWith('#!')) return false;
  return servesCommand(programOf(site), 2) || (isNodeScript(source) && (!hostOf(site) || isEntry()));
}

const servesCommand = (program: Path, levels: number): boolean =>
  program.script.text.startsWith('#!') ||
  projectContextOf(program).isCommand ||
  (levels > 0 &&
    projectContextOf(program)
      .importers()
      .all.some((importer) => servesCommand(importer.program, levels - 1)));
