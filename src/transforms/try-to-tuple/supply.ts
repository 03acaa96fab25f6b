// Where a file gets the helper from: a function of its own, the helper file, or await-to-js.
import { isSerialized } from '../../analysis/observers/source-readers.js';
import { existingImport, importEdit, relativeSpecifier, unusedName, usesEsm } from '../../engine/edits/imports.js';
import type { Rewrite } from '../../engine/edits/rewrite.js';
import { HELPER_IMPORT } from '../../engine/draft.js';
import { AWAIT_TO_JS } from '../../engine/options.js';
import { skip } from '../../engine/skip.js';
import type { Context } from '../../engine/transform.js';
import type { Edit } from '../../printing/code.js';
import { importedModules, scopeOf, usesGlobal, type Binding } from '../../syntax/bindings.js';
import { perPath } from '../../syntax/memo.js';
import type { Path } from '../../syntax/shapes.js';
import { skipTrivia } from '../../syntax/text.js';
import { HELPERS, helperText, isHelper, type Helper } from './helper.js';

const exportedName = (helper: Helper, { settings }: Context): string =>
  settings.helper === AWAIT_TO_JS ? 'to' : helper;

const helpersIn = perPath((program: Path): Binding[] =>
  [...scopeOf(program).bindings.values()].filter(({ identifier }) => identifier.name.startsWith('tryCatch')),
);

/** The name to call `helper` by at `site`. Asks for it to be added if the file lacks it. */
export function helperName(helper: Helper, site: Path, rewrite: Rewrite, context: Context): string {
  const { source, settings } = context;
  if (isSerialized(site))
    skip('changes-scope', 'the function is sent elsewhere as text, where the helper would not exist');
  const specifier = specifierFor(context);
  const name = exportedName(helper, context);
  const scope = scopeOf(source.program);
  if (specifier === undefined && scope.hasOwnBinding('Error'))
    skip('changes-scope', 'the helper needs the global Error, which this file hides');
  if (specifier !== undefined && !usesEsm(context)) {
    if (/ts$/.test(settings.helper ?? '')) skip('changes-scope', 'a CommonJS file cannot require a TypeScript helper');
    if (usesGlobal(site, 'document') && !usesGlobal(site, 'require') && !usesGlobal(site, 'module'))
      skip('changes-scope', 'a browser script cannot import the helper');
  }
  if (specifier !== undefined && specifier !== AWAIT_TO_JS)
    rewrite.needs.add(HELPER_IMPORT[usesEsm(context) ? 'esm' : 'commonjs']);
  const own = helpersIn(source.program).find(
    (binding) =>
      isHelper(binding.path, helper, settings.layout, source) &&
      scopeOf(site).getBinding(binding.identifier.name) === binding,
  );
  const existing = specifier === undefined ? own?.identifier.name : existingImport(site, name, specifier);
  if (existing) return existing;
  rewrite.needs.add(helper);
  return unusedName(source, name);
}

export function provideHelpers(needs: ReadonlySet<string>, context: Context): Edit[] {
  const { source, settings } = context;
  const helpers = HELPERS.filter((helper) => needs.has(helper));
  if (helpers.length === 0) return [];
  const specifier = specifierFor(context);
  const imports = helpers
    .map((helper) => exportedName(helper, context))
    .map((name) => ({ name, local: unusedName(source, name) }));
  if (specifier !== undefined) return [importEdit(context, imports, specifier)];
  // Function declarations are hoisted, so the helpers can go last, out of the reader's way. A source map comment stays last.
  const lastComment = source.commentBefore(source.text.length);
  const end = source.text
    .slice(0, lastComment?.value.startsWith('# sourceMappingURL') ? lastComment.start : undefined)
    .trimEnd().length;
  const variant = { layout: settings.layout, isTyped: source.isTypeScript };
  const margin = source.indentOf(skipTrivia(source.text, 0));
  const code = helpers
    .flatMap((helper) => ['', ...helperText(helper, unusedName(source, helper), variant, source.style).split('\n')])
    .map((line) => ['\n', line && margin + line]);
  return [{ start: end, end, code }];
}

/** How this file names the module that has the helper, if it is not to have its own. */
function specifierFor({ source, settings: { helper, path, packageType } }: Context): string | undefined {
  if (helper === undefined || helper === AWAIT_TO_JS) return helper;
  const specifier = relativeSpecifier(path, helper);
  const extensions = [...importedModules(source.program)]
    .filter((module) => module.startsWith('.'))
    .map((module) => /\.([cm]?[jt]s)$/.exec(module)?.[1]);
  if (extensions.some((extension) => extension?.endsWith('ts'))) return specifier;
  // TypeScript imports a file by the name that it compiles to. Only `.js` may be left off.
  const compiled = specifier.replace(/ts$/, 'js');
  const isStrict = /^m/.test(source.dialect.extension) || (packageType === 'module' && extensions.length === 0);
  const omitsExtensions =
    !isStrict &&
    (extensions.length > 0 ? extensions.every((extension) => extension === undefined) : helper.endsWith('.ts'));
  return omitsExtensions ? compiled.replace(/\.js$/, '') : compiled;
}
