// What a file runs on.
import { isBuiltin } from 'node:module';
import { importedModules, programOf, usesGlobal } from '../syntax/bindings.js';
import { perPath } from '../syntax/memo.js';
import type { Path } from '../syntax/shapes.js';
import type { Source } from '../syntax/source.js';
import { lineStart } from '../syntax/text.js';
import { libraryNamed, OTHER_RUNNERS } from './libraries/known.js';
import { exportsOf } from './modules/exports.js';
import { looksLikeTestFile } from './names/cautions.js';
import { projectContextOf } from './project-context.js';

/** `catch {`, `a?.b` or `a ?? b`, outside a comment. */
export const hasModernSyntax = (text: string): boolean =>
  Array.from(text.matchAll(/\} ?catch ?\{|[\w)\]]\?\.[a-z_$([]|[\w)\]] \?\? /gi)).some(
    ({ index }) => !/\/\/|^\s*\/?\*/.test(text.slice(Math.max(lineStart(text, index), index - 200), index)),
  );

const hasOwnSign = perPath((program: Path): boolean => hasModernSyntax(program.script.text));

/** Whether new code may use ES2019, such as `catch` with no binding. */
export const runsOnModern = (source: Source): boolean =>
  source.isTypeScript ||
  source.dialect.extension === 'mjs' ||
  hasOwnSign(source.program) ||
  projectContextOf(source.program).isModern;

/** Whether the file visibly runs in Node, where an unhandled rejection ends the process with status 1. */
export function isNodeScript(source: Source): boolean {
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

/** Whether the file is an ES module that Node runs as it is and nothing imports, so that a top-level `await` holds up nobody. */
export function isModuleScript(source: Source): boolean {
  const projectContext = projectContextOf(source.program);
  const { extension } = source.dialect;
  const isModule =
    /^m/.test(extension) || (source.isModule && projectContext.packageType === 'module' && /^[jt]s$/.test(extension));
  const isShown = projectContext.isRunByNode || /^#!.*\bnode\b/.test(source.text);
  const isLikely = isNodeScript(source) && ![...OTHER_RUNNERS].some((name) => projectContext.dependsOn(name));
  if (
    !isModule ||
    !(isShown || isLikely) ||
    importedModules(source.program).has('electron') ||
    exportsOf(source.program).named.size > 0
  )
    return false;
  const [{ all, hiddenBy }, computed] = [projectContext.importers(), projectContext.computedLoad];
  return (
    all.length === 0 &&
    hiddenBy === undefined &&
    computed !== 'likely' &&
    (projectContext.isCommand || isShown || !projectContext.isImportable)
  );
}

/** Whether the file of `path` holds tests, by its name or by what it imports. */
export const isInTestFile = (path: Path): boolean =>
  looksLikeTestFile(projectContextOf(path).fileInPackage) ||
  [...importedModules(programOf(path))].some((module) => libraryNamed(module)?.runsTests);

/** Whether new code must do without arrow functions: a setting says so, or the file has `var` and nothing newer. */
export const isEs5 = (source: Source): boolean =>
  !source.isTypeScript &&
  !source.isModule &&
  !/=>|\b(const|let|class|async)\s/.test(source.text) &&
  (/\bvar\s/.test(source.text) || projectContextOf(source.program).settingBefore(2015) !== undefined);
