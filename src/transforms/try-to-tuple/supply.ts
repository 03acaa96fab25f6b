// Where a file gets the helper from: a function of its own, the helper file, or await-to-js.
import { Names } from '../../analysis/free-names.js';
import { isSerialized } from '../../analysis/observers/source-readers.js';
import { projectContextOf } from '../../analysis/project-context.js';
import { HELPER_IMPORT } from '../../engine/draft.js';
import { existingImport, importEdit, unusedName, usesEsm } from '../../engine/edits/imports.js';
import type { Rewrite } from '../../engine/edits/rewrite.js';
import { checkImportable, relativeSpecifier, usualSpecifierTo } from '../../engine/edits/specifiers.js';
import { AWAIT_TO_JS, splitExport } from '../../engine/options.js';
import { skip } from '../../engine/skip.js';
import type { Context } from '../../engine/transform.js';
import type { Edit } from '../../printing/code.js';
import { type Binding, scopeOf, usesGlobal } from '../../syntax/bindings.js';
import { perPath } from '../../syntax/memo.js';
import type { Path } from '../../syntax/shapes.js';
import { Source } from '../../syntax/source.js';
import { skipTrivia } from '../../syntax/text.js';
import { type Contract, contractOf, SLOTS } from './contract.js';
import { type Helper, HELPERS, helperText, isHelper } from './helper.js';

const exportedName = (helper: Helper, { settings }: Context): string =>
  settings.helper === AWAIT_TO_JS ? 'to' : (splitExport(settings.helper ?? '').name ?? helper);

const localName = (name: string, source: Source): string => unusedName(source, name === 'default' ? 'tryCatch' : name);

const helpersIn = perPath((program: Path): Binding[] =>
  [...scopeOf(program).bindings.values()].filter(({ identifier }) => identifier.name.startsWith('tryCatch')),
);

/** The contract of the helper for a step that waits, or for one that does not. */
export function contractFor(isAsync: boolean, { source, settings: { helper, layout, path } }: Context): Contract {
  const { module, name } = splitExport(helper ?? '');
  const own = name && projectContextOf(source.program).resolve(relativeSpecifier(path, module));
  const contract = name
    ? ((own ? contractOf(own, name) : undefined) ??
      skip('changes-scope', `the helper ${name} cannot be read from here`))
    : helper === AWAIT_TO_JS
      ? ({ takes: 'promise', isAsync: true, ...SLOTS[layout] } as const)
      : ({ takes: 'function', isAsync, ...SLOTS[layout] } as const);
  if (own && projectContextOf(own) === projectContextOf(source.program))
    skip('not-clearer', 'it is in the file of the helper');
  return contract.isAsync === isAsync
    ? contract
    : skip('not-one-step', `the helper is only for steps that ${isAsync ? 'do not ' : ''}wait`);
}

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
    if (/ts$/.test(splitExport(settings.helper ?? '').module))
      skip('changes-scope', 'a CommonJS file cannot require a TypeScript helper');
    if (usesGlobal(site, 'document') && !usesGlobal(site, 'require') && !usesGlobal(site, 'module'))
      skip('changes-scope', 'a browser script cannot import the helper');
  }
  checkImportable(splitExport(settings.helper ?? '').module, context);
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
  return localName(name, source);
}

export function provideHelpers(needs: ReadonlySet<string>, context: Context): Edit[] {
  const { source, settings } = context;
  const helpers = HELPERS.filter((helper) => needs.has(helper));
  if (helpers.length === 0) return [];
  const specifier = specifierFor(context);
  const imports = helpers
    .map((helper) => exportedName(helper, context))
    .map((name) => ({ name, local: localName(name, source) }));
  if (specifier !== undefined)
    return [importEdit(context, imports, specifier, !splitExport(settings.helper ?? '').name)];
  // Function declarations are hoisted, so the helpers can go last, out of the reader's way. A source map comment stays last.
  const lastComment = source.commentBefore(source.text.length);
  const end = source.text
    .slice(0, lastComment?.value.startsWith('# sourceMappingURL') ? lastComment.start : undefined)
    .trimEnd().length;
  const isTaken = (name: string): boolean =>
    scopeOf(source.program).hasOwnBinding(name) || new Names(source.program).isGiven(name);
  const caught = ['error', 'err', 'thrown'].find((name) => !isTaken(name));
  const variant = { layout: settings.layout, isTyped: source.isTypeScript, caught };
  const margin = source.indentOf(skipTrivia(source.text, 0));
  const code = helpers
    .flatMap((helper) => ['', ...helperText(helper, unusedName(source, helper), variant, source.style).split('\n')])
    .map((line) => ['\n', line && margin + line]);
  return [{ start: end, end, code }];
}

/** How this file names the module that has the helper, if it is not to have its own. */
function specifierFor(context: Context): string | undefined {
  const { helper } = context.settings;
  return helper === undefined || helper === AWAIT_TO_JS
    ? helper
    : usualSpecifierTo(splitExport(helper).module, context);
}
