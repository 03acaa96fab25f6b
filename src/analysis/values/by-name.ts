// The project's code by property name. One name is one entry, however many objects have it.
import { programOf } from '../../syntax/bindings.js';
import { byName, perPath } from '../../syntax/memo.js';
import { NameIndex } from '../../syntax/name-index.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { bindingOf } from '../../syntax/scopes.js';
import { alternativesOf, child, dottedName, isNullish, keyName, propertyName } from '../../syntax/shapes.js';
import type { Trail } from '../../syntax/walk.js';
import { nameOfExport } from '../modules/exports.js';
import { Epoch, projectContextOf, type Usage } from '../project-context.js';

const indexOf = (
  place: 'member' | 'bare' | 'string',
  nameOf: (trail: Trail) => string | undefined,
): ((root: Path) => NameIndex) => perPath((root: Path) => new NameIndex(root, place, nameOf));

/** The member expressions below a root. */
export const membersIn = indexOf('member', ({ node }) =>
  node.type === 'MemberExpression' || node.type === 'OptionalMemberExpression' ? propertyName(node) : undefined,
);

/** The members of classes and object literals. */
export const declaredMembersIn = indexOf('bare', ({ node, parent }) =>
  (t.isMethod(node) || t.isProperty(node)) && parent?.node.type !== 'ObjectPattern' ? propertyName(node) : undefined,
);

/** The JSX attributes. Each defines a property of the object that its component gets. */
export const attributesIn = indexOf('bare', ({ node }) =>
  node.type === 'JSXAttribute' && node.name.type === 'JSXIdentifier' ? node.name.name : undefined,
);

/** The parts of patterns, imports and re-exports that pick a name. */
export const picksIn = indexOf('bare', ({ node, parent }) => {
  if (node.type === 'ImportSpecifier') return nameOfExport(node.imported);
  if (node.type === 'ExportSpecifier')
    return parent && 'source' in parent.node && parent.node.source ? node.local.name : undefined;
  return parent?.node.type === 'ObjectPattern' ? propertyName(node) : undefined;
});

export const stringsIn = indexOf('string', ({ node }) => (node.type === 'StringLiteral' ? node.value : undefined));

/** The strings that the variable `key` is given, if it is given nothing else. */
function stringsFor(key: Path): Path[] {
  const binding = bindingOf(key);
  const writes =
    binding?.path.is('VariableDeclarator') && binding.path.parentPath?.key !== 'left' && binding.name.key === 'id'
      ? [binding.path, ...binding.writes]
      : [];
  const values = writes
    .flatMap((write) => (write.is('VariableDeclarator') ? (child(write, 'init') ?? []) : write))
    .flatMap(alternativesOf)
    .filter((value) => !isNullish(value));
  return values.every((value) => value.is('StringLiteral')) ? values : [];
}

/** `object[key]`, where the code spells out all that `key` can be. It counts as a read of each of those names. */
export const isSpelledOut = (member: Path): boolean => stringsFor(member.get('property')).length > 0;

export const spelledReadsIn = (root: Path, name: string): Path[] =>
  stringsIn(root)
    .get(name)
    .flatMap((string) => {
      const write = string.findParent(
        (parent) => !parent.is('ConditionalExpression') && !parent.is('LogicalExpression'),
      );
      const target = write && (child(write, 'id') ?? child(write, 'left'));
      return (target && bindingOf(target)?.references) ?? [];
    })
    .flatMap((use) => (use.key === 'property' && use.parentPath && isSpelledOut(use.parentPath) ? use.parentPath : []));

/**
 * Names a piece of code in a way that a rewrite leaves as it is. The file that is being rewritten has a tree of its own,
 * beside the one that other files lead to. Two pieces that get one name are taken together, which only loses precision.
 */
export const identityOf = perPath((path: Path): string => {
  const names = path.getAncestry().flatMap((step) => {
    const id = child(step, 'id') ?? child(step, 'left');
    return keyName(step.node) ?? (id && dottedName(id)) ?? [];
  });
  return `${projectContextOf(path).file} ${path.type} ${names.join()}`;
});

/** Code that has a name, in groups. */
export type Groups = ReadonlyMap<string, readonly Path[]>;

export interface Named {
  /** The groups of the asking file as it is now, and those of the project as it was read. They keep their identity while they last. */
  readonly own: Groups;
  readonly shared: Groups;
  /** A file may have the name, but could not be parsed or belongs to another program. */
  readonly isPartial: boolean;
}

type Entry = readonly [string, Path];

export function grouped(entries: readonly Entry[]): Groups {
  const groups = new Map<string, Path[]>();
  for (const [key, path] of entries) if (!groups.get(key)?.push(path)) groups.set(key, [path]);
  return groups;
}

/** `program`, and the other script block of its component. */
export const scriptsOf = ({ script: { program, sibling } }: Path): Path[] => (sibling ? [program, sibling] : [program]);

/** An index of the project by name. `entriesIn` gives the code of one file that has a name, each piece with its group. */
export function projectIndex(
  usage: Usage,
  entriesIn: (program: Path, name: string) => readonly Entry[],
): (place: Path, name: string) => Named {
  const entriesOf = perPath((program: Path) => byName((name) => entriesIn(program, name)));
  const groupsIn = (programs: readonly Path[], name: string): Groups =>
    grouped(programs.flatMap((program) => entriesOf(program)(name)));
  const sharedOf = new WeakMap<Epoch, (name: string) => Omit<Named, 'own'>>();
  const indexOf = perPath((program: Path) => {
    const projectContext = projectContextOf(program);
    const shared =
      sharedOf.get(projectContext.epoch) ??
      byName((name) => {
        const { programs, hiddenBy } = projectContext.mentioning(name, usage);
        return { shared: groupsIn(programs, name), isPartial: hiddenBy !== undefined };
      });
    sharedOf.set(projectContext.epoch, shared);
    return byName((name): Named => {
      const { shared: groups, isPartial } = shared(name);
      return { shared: groups, isPartial, own: groupsIn(scriptsOf(program), name) };
    });
  });
  return (place, name) => indexOf(programOf(place))(name);
}

/** The code in the group `key`, with the asking file's as it is now. */
export function inGroup({ own, shared }: Named, key: string, place: Path): Path[] {
  const projectContext = projectContextOf(place);
  return [
    ...(own.get(key) ?? []),
    ...(shared.get(key) ?? []).filter((path) => projectContextOf(path) !== projectContext),
  ];
}
