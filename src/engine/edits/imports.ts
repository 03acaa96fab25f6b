// Imports names in a file's own module style.
import { isBuiltin } from 'node:module';
import { hostOf } from '../../analysis/control-flow.js';
import { nameOfExport, specifierOf } from '../../analysis/modules/exports.js';
import { isSetBefore } from '../../analysis/order.js';
import { projectContextOf } from '../../analysis/project-context.js';
import { type Code, type Edit, joined, moved } from '../../printing/code.js';
import { stringLiteral, terminated } from '../../printing/template.js';
import { type Binding, mentionsIn, moduleOf, programOf, scopeOf, usesGlobal } from '../../syntax/bindings.js';
import { perPath } from '../../syntax/memo.js';
import * as t from '../../syntax/nodes.js';
import {
  calledName,
  child,
  children,
  isCall,
  keyName,
  type Path,
  rootOf,
  spanOf,
  spineOf,
} from '../../syntax/shapes.js';
import type { Source } from '../../syntax/source.js';
import { endsLine, hasBlankLineAbove, lineStart, nextLineStart, startsLine } from '../../syntax/text.js';
import type { Context } from '../transform.js';
import { withoutExtension } from './specifiers.js';

export interface Import {
  /** An export's name, or `default`, or `*` for the whole module. */
  readonly name: string;
  readonly local: string;
}

export function usesEsm({ source, settings }: Context): boolean {
  const { extension } = source.dialect;
  const isCommonJs = ['require', 'module', 'exports'].some((name) => usesGlobal(source.program, name));
  return (
    extension !== 'cjs' &&
    (source.isModule ||
      source.isTypeScript ||
      (!isCommonJs && (extension === 'jsx' || settings.packageType === 'module')))
  );
}

export function sourceOf({ path: declaration }: Binding): string | undefined {
  const mention = child(declaration, 'local') ?? child(declaration, 'init');
  // What a module's function gives is no part of that module.
  const isResult = !!mention && spineOf(mention).some((step) => isCall(step) && calledName(step) !== 'require');
  return mention && !isResult ? moduleOf(mention) : undefined;
}

/** As in `Import`. */
export function importedName({ path: { node }, identifier }: Binding): string {
  if (t.isImportSpecifier(node)) return nameOfExport(node.imported);
  if (!t.isVariableDeclarator(node)) return t.isImportDefaultSpecifier(node) ? 'default' : '*';
  const property =
    t.isObjectPattern(node.id) && node.id.properties.find((other) => 'value' in other && other.value === identifier);
  return keyName(property || node.init || node) ?? '*';
}

const isWhole = (name: string): boolean => name === 'default' || name === '*';

const importedBindings = perPath((program: Path): Binding[] =>
  [...scopeOf(program).bindings.values()].filter((binding) => sourceOf(binding) !== undefined),
);

/** Top-level code cannot use a `require` further down. The program stands for new code that follows its leading imports. */
function isLoadedFor(site: Path, { name }: Binding): boolean {
  const place = site.is('Program') ? site.list('body').find((statement) => !isImport(statement)) : site;
  return !place || hostOf(place) !== undefined || isSetBefore(name, place);
}

/** The name under which the file already has `name` from `specifier`, if `site` can use it. */
export function existingImport(site: Path, name: string, specifier: string): string | undefined {
  return importedBindings(programOf(site)).find(
    (binding) =>
      (importedName(binding) === name || (isWhole(importedName(binding)) && binding.identifier.name === name)) &&
      withoutExtension(sourceOf(binding) ?? '') === withoutExtension(specifier) &&
      scopeOf(site).getBinding(binding.identifier.name) === binding &&
      isLoadedFor(site, binding),
  )?.identifier.name;
}

/** `name`, or a numbered one, that no scope of the file uses. */
export function unusedName({ program }: Source, name: string): string {
  const blocks = [program, program.script.sibling ?? program];
  let candidate = name;
  for (let number = 2; blocks.some((block) => mentionsIn(block).has(candidate)); number++)
    candidate = `${name}${number}`;
  return candidate;
}

/** Adds `imports` to the file's import of `specifier`, or as a new line among its other imports. An `isInert` module only defines things. */
export function importEdit(context: Context, imports: readonly Import[], specifier: string, isInert = false): Edit {
  const { source } = context;
  const isEsm = usesEsm(context);
  const names = joined(
    imports.map(({ name, local }) => (name === local ? name : `${name}${isEsm ? ' as' : ':'} ${local}`)),
    ', ',
  );
  const leading = leadingImports(source);
  const from = stringLiteral(specifier);
  const whole = imports.find(({ name }) => isWhole(name));
  if (whole) {
    const code = isEsm
      ? ['import ', whole.name === '*' ? '* as ' : '', whole.local, ' from ', from]
      : ['const ', whole.local, ' = require(', from, ')'];
    return lineEdit(source, importBefore(specifier, leading, isInert), terminated(code));
  }
  const last = leading.flatMap((statement) => namedImportsOf(statement, specifier, isEsm)).at(-1);
  if (last) return { ...spanOf(last), code: [moved(spanOf(last)), ', ', names] };
  return lineEdit(
    source,
    importBefore(specifier, leading, isInert),
    terminated(isEsm ? ['import { ', names, ' } from ', from] : ['const { ', names, ' } = require(', from, ')']),
  );
}

/** The usual groups, in their order: Node's modules, packages, aliases, files above and files beside. */
function groupOf(specifier: string, place: Path): number {
  if (specifier.startsWith('.')) return specifier.startsWith('..') ? 3 : 4;
  return isBuiltin(specifier) ? 0 : projectContextOf(place).isPackage(specifier) ? 1 : 2;
}

/** The import after which one of `specifier` belongs: in its group, and in its place there if the group is sorted. */
function importBefore(specifier: string, leading: readonly Path[], isInert: boolean): Path | undefined {
  // What is imported for its effect, and whatever `require` runs, may have to come first. A style sheet is nothing to an inert module.
  const fixed = leading.findLastIndex(
    (statement) =>
      !statement.is('ImportDeclaration') ||
      (statement.node.specifiers.length === 0 &&
        !(isInert && /\.(s?css|sass|less)$/.test(statement.node.source.value))),
  );
  // Imports of types may be a group of their own, at the end.
  const others = leading.slice(fixed + 1);
  const lastValue = others.findLastIndex(({ node }) => !t.isImportDeclaration(node, { importKind: 'type' }));
  const movable = others.slice(0, lastValue < 0 ? undefined : lastValue + 1).map((statement) => {
    const name = specifierOf(statement) ?? '';
    return { statement, name, distance: groupOf(name, statement) - groupOf(specifier, statement) };
  });
  const peers = movable.filter(({ distance }) => distance === 0);
  const isSorted = peers.every(({ name }, index) => (peers[index - 1]?.name ?? '') <= name);
  const next = isSorted ? peers.find(({ name }) => name > specifier) : undefined;
  const previous = next
    ? (next.statement.sibling(-1) ?? next.statement)
    : (peers.at(-1) ?? movable.findLast(({ distance }) => distance < 0))?.statement;
  return previous ?? movable.at(-1)?.statement ?? leading.at(-1);
}

function isImport(statement: Path): boolean {
  if (t.isImportDeclaration(statement.node) || t.isTSImportEqualsDeclaration(statement.node)) return true;
  const values = t.isVariableDeclaration(statement.node)
    ? children(statement).map((declarator) => child(declarator, 'init'))
    : [child(statement, 'expression')];
  return values.every((value) => value && t.isIdentifier(rootOf(value).node, { name: 'require' }));
}

export function leadingImports({ program }: Source): Path[] {
  const statements = children(program).filter(({ listKey }) => listKey === 'body');
  const end = statements.findIndex((statement) => !isImport(statement));
  return end < 0 ? statements : statements.slice(0, end);
}

function namedImportsOf(statement: Path, specifier: string, isEsm: boolean): Path[] {
  const { node } = statement;
  if (t.isImportDeclaration(node))
    return node.source.value === specifier && node.importKind !== 'type'
      ? children(statement).filter(({ type }) => type === 'ImportSpecifier')
      : [];
  return isEsm
    ? []
    : children(statement).flatMap((declarator) => {
        const [pattern, value] = [child(declarator, 'id'), child(declarator, 'init')];
        const isRequired =
          value && t.isCallExpression(value.node) && t.isIdentifier(value.node.callee) && moduleOf(value) === specifier;
        return isRequired && pattern && t.isObjectPattern(pattern.node)
          ? children(pattern).filter(({ type }) => type === 'ObjectProperty')
          : [];
      });
}

/** Comments that belong at the top of the file rather than to the first statement. */
const HEADER =
  /@(flow|license|jsx|file|module|preserve|ts-(no)?check|jest-|vitest-)|copyright|eslint(?!-disable-next)|<reference|awaitshift-ignore-file|^!/i;

export function lineEdit(source: Source, after: Path | undefined, line: Code): Edit {
  const { text, program } = source;
  const insert = (at: number, code: Code): Edit => ({ start: at, end: at, code });
  if (after) {
    const { end } = spanOf(after);
    const trailing = source.commentsIn({ start: end, end: nextLineStart(text, end) }).at(-1)?.end ?? end;
    return endsLine(text, trailing)
      ? insert(trailing, ['\n', source.indentOf(spanOf(after).start), line])
      : insert(end, [' ', line, ';']);
  }
  let { start } = spanOf(children(program).find(({ listKey }) => listKey === 'body') ?? program);
  for (
    let comment = source.commentBefore(start);
    comment && startsLine(text, comment.start);
    comment = source.commentBefore(start)
  ) {
    if (hasBlankLineAbove(text, start) || HEADER.test(comment.value)) break;
    start = comment.start;
  }
  if (text[start - 1] === ';' && startsLine(text, start - 1)) start--;
  const needsGap = start > 0 && !hasBlankLineAbove(text, start) && text.slice(0, lineStart(text, start)).trim() !== '';
  return startsLine(text, start)
    ? insert(lineStart(text, start), [needsGap ? '\n' : '', source.indentOf(start), line, '\n', '\n'])
    : insert(start, [line, ';', ' ']);
}
