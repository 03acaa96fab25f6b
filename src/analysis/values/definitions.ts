// The code that gives a property its value, by the property's name and owner.
import { globalName, programOf } from '../../syntax/bindings.js';
import { byName, perPath } from '../../syntax/memo.js';
import { variableName } from '../../syntax/mentions.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import {
  argumentsOf,
  calledName,
  calleeOf,
  callTaking,
  child,
  isMember,
  valueAssignedTo,
  type FunctionPath,
} from '../../syntax/shapes.js';
import { isSelfBinding } from '../function-shapes.js';
import { mayMean } from '../names/cautions.js';
import {
  attributesIn,
  declaredMembersIn,
  grouped,
  identityOf,
  membersIn,
  projectIndex,
  scriptsOf,
  stringsIn,
  type Groups,
} from './by-name.js';
import { localOwnerOf, ownerOfDefinition } from './owners.js';

/** The group of the definitions whose owner their file does not show. They may be any object's. */
export const ANYONE = '';

export function definitionsIn(program: Path, name: string): Path[] {
  const isStub = (string: Path): boolean => {
    const call = string.key === 1 ? callTaking(string) : undefined;
    return !!call && mayMean('stub', calledName(call));
  };
  return [
    // A setter, or a field with no value, defines nothing to read.
    ...declaredMembersIn(program)
      .get(name)
      .filter(({ node }) => (t.isMethod(node) ? node.kind !== 'set' : 'value' in node && node.value)),
    ...membersIn(program)
      .get(name)
      .filter((member) => isWritten(member) && !isSelfBinding(valueAssignedTo(member) ?? member)),
    ...stringsIn(program).get(name).filter(isStub),
  ];
}

/** Whether `member` is assigned to, also as a part of a pattern, or is updated or deleted. */
export const isWritten = ({ key, parent, parentPath }: Path): boolean =>
  (key === 'left' && (t.isAssignmentExpression(parent) || t.isAssignmentPattern(parent))) ||
  t.isArrayPattern(parent) ||
  (key === 'value' && t.isObjectPattern(parentPath?.parent)) ||
  t.isUpdateExpression(parent) ||
  t.isUnaryExpression(parent, { operator: 'delete' });

/** `{ name() {} }` in `Object.assign(imported, { name() {} })` is for an object that its file does not show. */
function isLoose(definition: Path): boolean {
  const call =
    definition.parentPath?.is('ObjectExpression') && definition.parentPath.key !== 0
      ? callTaking(definition.parentPath)
      : undefined;
  const [target] = call && globalName(calleeOf(call)) === 'Object.assign' ? argumentsOf(call) : [];
  return definition.is('StringLiteral') || (!!target && !localOwnerOf(target));
}

/** The group of `definition`: the identity of its owner, or `ANYONE`. */
export function groupOf(definition: Path): string {
  const owner = isLoose(definition) ? undefined : ownerOfDefinition(definition);
  return owner ? identityOf(owner) : ANYONE;
}

const groupedIn = perPath((program: Path) =>
  byName((name): Groups =>
    grouped(
      scriptsOf(program)
        .flatMap((script) => definitionsIn(script, name))
        .map((definition) => [groupOf(definition), definition]),
    ),
  ),
);

/** The definitions of `name` that the file of `owner` shows to be that one's. */
export const ownDefinitions = (owner: Path, name: string): readonly Path[] =>
  groupedIn(programOf(owner))(name).get(identityOf(owner)) ?? [];

/** Those in the group `ANYONE`. A test's stub counts as a definition of which nothing is known. */
export const looseDefinitions = projectIndex('assigns', (program, name) =>
  (groupedIn(program)(name).get(ANYONE) ?? [])
    .filter(({ script }) => script === program.script)
    .map((definition) => [ANYONE, definition] as const),
);

/** `<Form onSave={save}>`. What an element such as `<form>` is given, no code of the project reads back. */
function isComponentProp({ parentPath }: Path): boolean {
  const tag = parentPath?.child('name');
  return !!tag && (tag.is('JSXMemberExpression') || variableName(tag) !== undefined);
}

const everyDefinition = projectIndex('defines', (program, name) =>
  [...definitionsIn(program, name), ...attributesIn(program).get(name).filter(isComponentProp)].map(
    (definition) => [ANYONE, definition] as const,
  ),
);

/** All the definitions of `name` in the project, as the asking file's list and the shared one. Each list keeps its identity. */
export function sameNameDefinitions(place: Path, name: string): (readonly Path[])[] {
  const { own, shared } = everyDefinition(place, name);
  return [own, shared].flatMap((groups) => {
    const list = groups.get(ANYONE);
    return list ? [list] : [];
  });
}

/** The expression that `definition` gives its property, or the definition itself for a method and for what is unknown. */
export function definedValue(definition: Path): Path {
  if (definition.is('JSXAttribute')) return child(child(definition, 'value') ?? definition, 'expression') ?? definition;
  if (t.isProperty(definition.node)) return child(definition, 'value') ?? definition;
  return isMember(definition) && isWritten(definition) ? (definition.parentPath ?? definition) : definition;
}

export const isGetter = (path: Path): path is FunctionPath => t.isMethod(path.node) && path.node.kind === 'get';
