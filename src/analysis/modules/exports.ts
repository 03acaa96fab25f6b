// What a file exports, as far as its syntax shows.
import { bindingOf, type Binding } from '../../syntax/bindings.js';
import { perPath } from '../../syntax/memo.js';
import { NameIndex } from '../../syntax/name-index.js';
import * as t from '../../syntax/nodes.js';
import {
  child,
  children,
  dottedName,
  keyName,
  propertyName,
  search,
  valueAssignedTo,
  type Path,
} from '../../syntax/shapes.js';

export interface Exports {
  /** For each name of an ES module: its declaration, its expression, or the specifier that hands it on from another module. */
  readonly named: ReadonlyMap<string, Path>;
  /** Each `export * from`. */
  readonly stars: readonly Path[];
  /** The values assigned to `module.exports`. */
  readonly wholes: readonly Path[];
}

export const nameOfExport = (name: t.Identifier | t.StringLiteral): string =>
  t.isIdentifier(name) ? name.name : name.value;

export const isModuleExports = (path: Path): boolean =>
  t.isMemberExpression(path.node) &&
  t.isIdentifier(path.node.object, { name: 'module' }) &&
  keyName(path.node) === 'exports';

export const exportsOf = perPath((program: Path): Exports => {
  const statements = children(program);
  const writes = program.script.text.includes('exports') ? writesIn(program).get('exports') : [];
  return {
    named: new Map(statements.flatMap(namedBy)),
    stars: statements.filter(({ node }) => t.isExportAllDeclaration(node)),
    wholes: [
      ...writes.filter(isModuleExports).flatMap((target) => valueAssignedTo(target) ?? []),
      ...statements.flatMap((statement) => (t.isTSExportAssignment(statement.node) ? children(statement) : [])),
    ],
  };
});

function namedBy(statement: Path): [string, Path][] {
  if (!t.isExportDeclaration(statement.node)) return [];
  return children(statement).flatMap((part): [string, Path][] => {
    const { node, key } = part;
    if (t.isExportDefaultDeclaration(statement.node)) return [['default', part]];
    if ('exported' in node) {
      const local = child(statement, 'source') ? undefined : child(part, 'local');
      return [[nameOfExport(node.exported), local ?? part]];
    }
    // The signatures of an overloaded function come before it.
    if (key !== 'declaration' || t.isTSDeclareFunction(node)) return [];
    const names = t.getOuterBindingIdentifiers(node);
    return search(
      part,
      ({ node: id }) => t.isIdentifier(id) && names[id.name] === id,
      ({ key: inner }) => inner !== 'init' && inner !== 'body' && inner !== 'params',
    ).map((id) => [dottedName(id) ?? '', id]);
  });
}

/** The member expressions below `root` that are assigned to, by property name. */
const writesIn = perPath(
  (root: Path): NameIndex =>
    new NameIndex(root, 'member', ({ node, key, parent }) =>
      key === 'left' && node.type === 'MemberExpression' && parent?.node.type === 'AssignmentExpression'
        ? propertyName(node)
        : undefined,
    ),
);

/** The names under which the file exports `binding`, with the code that does so. */
export function exportsOfBinding(binding: Binding): readonly [string, Path][] {
  const program = binding.scope.path;
  return (program.is('Program') && exportsByOwner(program).get(binding.identifier)) || [];
}

/** The name under which `definition`, a value of `Exports.named`, is exported. */
export const exportedName = (definition: Path): string | undefined =>
  namesByExport(definition.script.program).get(definition);

const namesByExport = perPath(
  (program: Path) => new Map([...exportsOf(program).named].map(([name, path]) => [path, name])),
);

const exportsByOwner = perPath((program: Path): Map<t.Node, [string, Path][]> => {
  const entries = new Map<t.Node, [string, Path][]>();
  for (const [name, path] of exportsOf(program).named) {
    // `export default function load() {}` exports its variable; `export default load` only reads it.
    const id = path.key !== 'declaration' ? path : t.isDeclaration(path.node) ? child(path, 'id') : undefined;
    const owner = id && bindingOf(id)?.identifier;
    if (owner) entries.set(owner, [...(entries.get(owner) ?? []), [name, path]]);
  }
  return entries;
});

/** The module that `declaration`, an import or an export with `from`, names. */
export function specifierOf({ node }: Path): string | undefined {
  return 'source' in node && t.isStringLiteral(node.source) ? node.source.value : undefined;
}

/** The module that `require('…')` or `import('…')` names. */
export function specifierLoadedBy(call: Path, how: 'require' | 'import'): string | undefined {
  const { node } = call;
  const isLoad =
    t.isCallExpression(node) &&
    (how === 'import' ? t.isImport(node.callee) : t.isIdentifier(node.callee, { name: how }));
  return isLoad && t.isStringLiteral(node.arguments[0]) ? node.arguments[0].value : undefined;
}
