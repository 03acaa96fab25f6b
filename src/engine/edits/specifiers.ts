// How a file names another file of the project: as it, or else the files around it, name the others.
import path from 'node:path';
import { projectContextOf } from '../../analysis/project-context.js';
import { closure } from '../../analysis/reach.js';
import { importedModules, moduleOf, scopeOf } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { type Path } from '../../syntax/path.js';
import { skip } from '../skip.js';
import type { Context } from '../transform.js';

/** How the file at `from` names the file at `to`. */
export function relativeSpecifier(from: string, to: string): string {
  const relative = path.relative(path.dirname(from), to).replaceAll(path.sep, '/');
  return /^\.\.(\/|$)/.test(relative) ? relative : `./${relative}`;
}

export const withoutExtension = (specifier: string): string => specifier.replace(/\.[cm]?[jt]s$/, '');
const firstSegment = (specifier: string): string | undefined => specifier.split('/')[0];

/** An import of types alone is erased, so its alias need not work at run time. */
const isLoaded = (specifier: string, program: Path): boolean =>
  [...scopeOf(program).bindings.values()].some(
    (binding) =>
      moduleOf(binding.name) === specifier &&
      binding.kind !== 'unknown' &&
      binding.references.some((use) => !use.findParent(({ node }) => t.isTSType(node))),
  );

/** The file's imports of the project's code. Where it has none, the imports of it. */
function examplesFor(program: Path, isTypeScript: boolean): string[] {
  const project = projectContextOf(program);
  const own = [...importedModules(program)].filter(
    (specifier) =>
      (!isTypeScript || specifier.startsWith('.') || isLoaded(specifier, program)) &&
      !/\.(json|s?css|less|svg|png|vue|svelte)$/.test(specifier) &&
      (specifier.startsWith('.') || (!project.isPackage(specifier) && project.resolve(specifier))),
  );
  return own.length > 0 ? own : project.importers().all.flatMap(({ specifier, isSure }) => (isSure ? specifier : []));
}

const importsOf = (program: Path): Path[] =>
  [...importedModules(program)].flatMap((specifier) => projectContextOf(program).resolve(specifier) ?? []);

/** A relative path into another package works only in the workspace, so an alias is looked for in more files. */
const leavesPackage = (relative: string, program: Path): boolean =>
  path.posix.join(path.posix.dirname(projectContextOf(program).fileInPackage), relative).startsWith('../');

/** The specifier for `file`, with its extension as it is. An alias must be seen in use, since a compiler's is not always the runtime's. */
export function specifierTo(file: string, context: Context): string {
  const relative = relativeSpecifier(context.settings.path, file);
  const aliases = projectContextOf(context.source.program).aliasesOf(relative);
  const { program, isTypeScript } = context.source;
  const examples =
    aliases.length > 0
      ? [program, ...(leavesPackage(relative, program) ? importsOf(program) : [])].flatMap((one) =>
          examplesFor(one, isTypeScript),
        )
      : [];
  const isLike =
    (specifier: string) =>
    (example: string): boolean =>
      firstSegment(example) === firstSegment(specifier);
  const present = [relative, ...aliases].find((specifier) =>
    examples.map(withoutExtension).includes(withoutExtension(specifier)),
  );
  const isNear = relative.startsWith('./') && examples.some(isLike(relative));
  return present ?? (isNear ? undefined : aliases.find((alias) => examples.some(isLike(alias)))) ?? relative;
}

/** The same, with the extension that the project's imports have. */
export function usualSpecifierTo(file: string, context: Context): string {
  const { source, settings } = context;
  const specifier = specifierTo(file, context);
  const extensions = examplesFor(source.program, source.isTypeScript).map(
    (module) => /\.([cm]?[jt]s)$/.exec(module)?.[1],
  );
  if (extensions.some((extension) => extension?.endsWith('ts'))) return specifier;
  // TypeScript imports a file by the name that it compiles to. Only `.js` may be left off.
  const compiled = specifier.replace(/ts$/, 'js');
  const { isBundled } = projectContextOf(source.program);
  const isStrict =
    !isBundled &&
    (/^m/.test(source.dialect.extension) || (settings.packageType === 'module' && extensions.length === 0));
  const omitsExtensions =
    extensions.length > 0
      ? extensions.every((extension) => extension === undefined)
      : isBundled || file.endsWith('.ts');
  return omitsExtensions && !isStrict ? compiled.replace(/\.js$/, '') : compiled;
}

const isTypeScriptFile = (file: string): boolean => /\.[cm]?tsx?$/.test(file);

/** Whether the file goes through a compiler: it is not plain JavaScript, or it imports TypeScript. */
function showsCompiler(program: Path): boolean {
  const project = projectContextOf(program);
  const isTyped = (target: Path | undefined): boolean => !!target && isTypeScriptFile(projectContextOf(target).file);
  return (
    !/\.[cm]?js$/.test(project.file) || [...importedModules(program)].some((module) => isTyped(project.resolve(module)))
  );
}

/** Plain JavaScript can import a TypeScript `file` only if it is compiled too. The file or its importers must show that. */
export function checkImportable(file: string, { source: { program, isTypeScript } }: Context): void {
  if (isTypeScript || !isTypeScriptFile(file) || showsCompiler(program)) return;
  const importersOf = (own: Path): Path[] =>
    projectContextOf(own)
      .importers()
      .all.flatMap((one) => (one.isSure ? one.program : []));
  const users = [...closure(program, importersOf)];
  const isRunAsItIs = (user: Path): boolean => projectContextOf(user).isRunByNode && !showsCompiler(user);
  if (!users.some(showsCompiler) || users.some(isRunAsItIs))
    skip('changes-scope', `nothing shows that this JavaScript is compiled, so it may be unable to import ${file}`);
}

/** A module that an option names: a relative one is meant from the working folder, so each file names it in its own way. */
export const specifierForOption = (module: string, context: Context): string =>
  module.startsWith('.') ? specifierTo(module, context) : module;
