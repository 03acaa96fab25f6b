import { existingImport, type Import, importEdit, unusedName } from '../../engine/edits/imports.js';
import { Rewrite } from '../../engine/edits/rewrite.js';
import { checkImportable, specifierForOption } from '../../engine/edits/specifiers.js';
import { splitExport } from '../../engine/options.js';
import type { Context } from '../../engine/transform.js';
import type { Edit } from '../../printing/code.js';
import * as t from '../../syntax/nodes.js';
import { type FunctionPath, spanOf } from '../../syntax/shapes.js';

// `--wrap`: async (req, res) => { … }  →  asyncHandler(async (req, res) => { … })

const IMPORT = 'wrapper';

interface Wrapper extends Import {
  readonly specifier: string;
}

function wrapperOf(context: Context): Wrapper | undefined {
  if (context.settings.wrap === undefined) return undefined;
  const { module, name = 'default' } = splitExport(context.settings.wrap);
  const local = unusedName(context.source, name === 'default' ? 'asyncHandler' : name);
  return { name, local, specifier: specifierForOption(module, context) };
}

/** Nothing without `--wrap`, or for a declaration or a method, which cannot stand inside a call. */
export function handToWrapper(route: FunctionPath, context: Context): Rewrite | undefined {
  const wrapper = wrapperOf(context);
  if (!wrapper || !t.isExpression(route.node)) return undefined;
  const rewrite = new Rewrite(context, spanOf(route));
  const { name, specifier, local } = wrapper;
  const existing =
    existingImport(route, name, specifier) ?? (name === 'default' ? existingImport(route, '*', specifier) : undefined);
  if (!existing) checkImportable(specifier, context);
  if (!existing) rewrite.needs.add(IMPORT);
  rewrite.wrap(spanOf(route), `${existing ?? local}(`, ')');
  return rewrite;
}

export function provideWrapper(needs: ReadonlySet<string>, context: Context): Edit[] {
  const wrapper = needs.has(IMPORT) ? wrapperOf(context) : undefined;
  return wrapper ? [importEdit(context, [wrapper], wrapper.specifier)] : [];
}
