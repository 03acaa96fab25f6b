// Where a lost error goes: `console.error`, or the user's `--handler`.
import { parseExpression } from '@babel/parser';
import { exportsOf } from '../../analysis/modules/exports.js';
import { isSerialized } from '../../analysis/observers/source-readers.js';
import { isInTestFile } from '../../analysis/platform.js';
import { placeOf, projectContextOf } from '../../analysis/project-context.js';
import { inGroup, membersIn, projectIndex, stringsIn } from '../../analysis/values/by-name.js';
import { ANYONE, ownDefinitions } from '../../analysis/values/definitions.js';
import { lineageOf, originsOf, ownersOf } from '../../analysis/values/origins.js';
import { existingImport, importEdit, importedName, sourceOf, unusedName } from '../../engine/edits/imports.js';
import type { Rewrite } from '../../engine/edits/rewrite.js';
import { checkImportable, specifierForOption } from '../../engine/edits/specifiers.js';
import { OptionError } from '../../engine/errors.js';
import type { Settings } from '../../engine/options.js';
import { skip } from '../../engine/skip.js';
import type { Context } from '../../engine/transform.js';
import type { Edit, Statement } from '../../printing/code.js';
import { atom, call } from '../../printing/expressions.js';
import { SIMPLE } from '../../printing/samples.js';
import { assign, evaluate } from '../../printing/statements.js';
import type { Expression } from '../../printing/template.js';
import { globalName, scopeOf, usesGlobal } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import type { Path } from '../../syntax/shapes.js';
import { walk } from '../../syntax/walk.js';
import { endsProcess } from './node-script.js';

interface ParsedHandler {
  readonly text: string;
  readonly isFunction: boolean;
  readonly sample: string;
  /** The name that `text` starts with. */
  readonly root: string | undefined;
  /** The variables that it takes from the code around it. */
  readonly names: readonly string[];
}

const CALLABLE = ['Identifier', 'MemberExpression', 'CallExpression', 'ArrowFunctionExpression', 'FunctionExpression'];

export function parseHandler({ handler = 'console.error', handlerFrom }: Settings): ParsedHandler {
  const complaint = `--handler ${JSON.stringify(handler)} must be one expression that gives a function, such as reportError or logger.error`;
  let node;
  try {
    node = parseExpression(handler, { sourceType: 'module' });
  } catch {
    throw new OptionError(`${complaint}.`);
  }
  const { start, end, comments } = node;
  const text = handler.slice(start ?? 0, end ?? 0);
  if (!CALLABLE.includes(node.type) || comments?.length || /\bawait\b|[\r\n]/.test(text))
    throw new OptionError(`${complaint}.`);
  const root = t.isFunction(node) ? undefined : /^[\p{ID_Continue}$]+/u.exec(text)?.[0];
  if (handlerFrom !== undefined && (!root || !t.isValidIdentifier(root)))
    throw new OptionError('--handler-from imports the name that --handler starts with, but it starts with none.');
  return {
    text,
    isFunction: t.isFunction(node),
    sample: t.isFunction(node) ? '() => a' : SIMPLE,
    root,
    names: freeNames(node),
  };
}

function freeNames(expression: t.Node): string[] {
  const [used, declared] = [new Set<string>(), new Set<string>()];
  walk(expression, ({ node, parent: above }) => {
    const [parent, grandparent] = [above?.node, above?.parent?.node];
    if (t.isIdentifier(node))
      (!parent || t.isReferenced(node, parent, grandparent)
        ? used
        : t.isBinding(node, parent, grandparent)
          ? declared
          : undefined
      )?.add(node.name);
  });
  return [...used].filter((name) => !declared.has(name));
}

const IMPORT = 'handler';

const specifierFor = (context: Context): string | undefined =>
  context.settings.handlerFrom && specifierForOption(context.settings.handlerFrom, context);

export interface Reporter {
  /** A name for the error that the handler does not use. */
  readonly error: string;
  /** The call of the handler with that error. */
  readonly report: Expression;
  /** What to do with the error: that call, and for a script the exit status that the error would have caused. */
  readonly statements: readonly Statement[];
  /** The handler itself, if it is written as a function. */
  readonly callback?: Expression;
}

/** `site` is the promise or function that loses errors, and `place` code that sees the same names as the new code. */
export function reporterAt(site: Path, place: Path, rewrite: Rewrite, context: Context): Reporter {
  const { source, settings } = context;
  const { text, isFunction, sample, root, names } = parseHandler(settings);
  const specifier = specifierFor(context);
  const isLocal = (name: string): boolean =>
    scopeOf(place).getBinding(name) !== scopeOf(source.program).getBinding(name);
  let start = root;
  if (
    root &&
    root !== 'this' &&
    (specifier !== undefined || scopeOf(source.program).getBinding(root)) &&
    isSerialized(place)
  )
    skip('changes-scope', 'the function runs apart from its file, where the handler would not exist');
  if (root && specifier !== undefined) {
    start = existingImport(place, root, specifier);
    if (!start) checkImportable(settings.handlerFrom ?? '', context);
    if (!start) rewrite.needs.add(IMPORT);
    start ??= unusedName(source, root);
  } else if (root === 'this') {
    if (
      !place
        .findParent(
          ({ node }) =>
            t.isMethod(node) || t.isProperty(node) || (t.isFunction(node) && !t.isArrowFunctionExpression(node)),
        )
        ?.parentPath?.is('ClassBody')
    )
      skip('handler-shadowed', 'this is not an instance here');
  } else if (root && !scopeOf(source.program).getBinding(root)) {
    const isFamiliar = root in globalThis || usesGlobal(site, root);
    if (isLocal(root) && !isFamiliar) skip('handler-shadowed');
    if (isLocal(root)) start = `globalThis.${root}`;
    if (!isFamiliar)
      rewrite.warnings.push(`${root} is not declared here, so it must be a global. To import it, pass --handler-from`);
  } else if (root && isLocal(root)) skip('handler-shadowed');
  if (names.some((name) => name !== root && isLocal(name))) skip('handler-shadowed');
  const [listening] = settings.handler === undefined ? listenersOfLostErrors(site) : [];
  if (listening)
    rewrite.warnings.push(
      `${placeOf(listening)} listens for unhandled rejections, and will no longer hear of these. To keep its work, pass --handler`,
    );
  if (settings.handler === undefined && projectContextOf(site).hasLintRule('no-console'))
    rewrite.warnings.push(
      "ESLint's no-console is on here. To use the project's logger, pass --handler and --handler-from",
    );
  const handler = root && start ? atom(start + text.slice(root.length)) : { code: text, sample };
  const isUnused = (name: string): boolean => !names.includes(name) && !scopeOf(place).getBinding(name);
  const error = ['error', 'err', 'reason'].find(isUnused) ?? 'lostError';
  const report = call(handler, atom(error));
  // Work that ends in `process.exit`, such as a signal's listener, must not leave the process running when it fails.
  const exits = membersIn(site)
    .get('exit')
    .some((member) => globalName(member) === 'process.exit' && isOnlyWay(member, site));
  const status = exits
    ? [evaluate(call(atom('process.exit'), atom('1')))]
    : endsProcess(site, source)
      ? [assign('process.exitCode', atom('1'))]
      : [];
  return { error, report, statements: [evaluate(report), ...status], callback: isFunction ? handler : undefined };
}

const eventsNamed = projectIndex('any', (program, name) =>
  stringsIn(program)
    .get(name)
    .flatMap((event) => (event.key === 0 && !isInTestFile(event) ? [[ANYONE, event] as const] : [])),
);

const listenersOfLostErrors = (place: Path): Path[] =>
  ['unhandledRejection', 'unhandledrejection', 'uncaughtException'].flatMap((name) =>
    inGroup(eventsNamed(place, name), ANYONE, place),
  );

/** Whether no branch or `catch` within `site` decides that `path` runs. */
const isOnlyWay = (path: Path, site: Path): boolean =>
  path.findParent(
    (parent) =>
      parent === site ||
      t.isConditional(parent.node) ||
      /^(LogicalExpression|SwitchCase|CatchClause)$/.test(parent.type),
  ) === site;

export function provideHandler(needs: ReadonlySet<string>, context: Context): Edit[] {
  const { source, settings } = context;
  const [name, specifier] = [parseHandler(settings).root, specifierFor(context)];
  return needs.has(IMPORT) && name && specifier !== undefined
    ? [
        importEdit(
          context,
          [{ name: importedAs(name, specifier, context), local: unusedName(source, name) }],
          specifier,
        ),
      ]
    : [];
}

/** How to import the handler's root `name`: under that name, as `default`, or as the whole module, `*`. */
function importedAs(name: string, specifier: string, { source, settings }: Context): string {
  const projectContext = projectContextOf(source.program);
  const module = projectContext.resolve(specifier);
  const isMethodCall = parseHandler(settings).text !== name;
  if (module) {
    const {
      named,
      wholes: [whole],
    } = exportsOf(module);
    const owners = whole ? originsOf(whole).flatMap(ownersOf) : [module];
    const defines = (part: Path | undefined): boolean =>
      !!part && ((part.is('Program') && exportsOf(part).named.has(name)) || ownDefinitions(part, name).length > 0);
    if (owners.some((owner) => owner && [...lineageOf(owner)].some(defines))) return name;
    return named.has('default') || whole ? 'default' : isMethodCall ? '*' : name;
  }
  const shown = projectContext
    .mentioning(name, 'any')
    .programs.flatMap((program) => scopeOf(program).getBinding(name) ?? [])
    .find((binding) => sourceOf(binding) === specifier);
  return shown ? importedName(shown) : name;
}
