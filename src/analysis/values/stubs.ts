import { importedModules } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { calleeName, callTaking, keyName, searchNear, valueAssignedTo } from '../../syntax/shapes.js';
import type { Trail } from '../../syntax/walk.js';
import { mayMean } from '../names/cautions.js';
import { inGroup, membersIn, projectIndex, stringsIn } from './by-name.js';
import { ANYONE } from './definitions.js';
import { externalNameOf } from './externals.js';
import { mayBeReassigned } from './functions.js';

// The functions of packages that a project replaces, mostly in its tests.

export const replacementsNamed = projectIndex('any', (program, name) =>
  [
    ...membersIn(program)
      .get(name)
      .filter((member) => valueAssignedTo(member) && externalNameOf(member.get('object')) !== undefined),
    ...stringsIn(program)
      .get(name)
      .filter(
        (string) => string.key === 1 && externalNameOf(callTaking(string)?.child('arguments') ?? string) !== undefined,
      ),
  ].map((path) => [ANYONE, path] as const),
);

/** A stub for a whole package: `jest.mock('fs')`, or a key in a file that loads modules with stand-ins. */
export const packageStubsNamed = projectIndex('any', (program, name) => {
  const loadsStubs = [...importedModules(program)].some((module) => mayMean('stubLoader', module));
  const isKey = ({ node, key }: Trail): boolean =>
    key === 'key' && (t.isIdentifier(node, { name }) || t.isStringLiteral(node, { value: name }));
  const mocks = stringsIn(program)
    .get(name)
    .filter((string) => mayMean('mock', calleeName(callTaking(string) ?? string)));
  return [...mocks, ...(loadsStubs ? searchNear(program, name, isKey) : [])].map((path) => [ANYONE, path] as const);
});

/** Whether the project puts another function in the place of `member`, which is a package's or Node's. */
export function mayBeStubbed(member: Path): boolean {
  const name = keyName(member.node) ?? '';
  return mayBeReassigned(member) || inGroup(replacementsNamed(member, name), ANYONE, member).length > 0;
}

export const isPackageMocked = (name: string, place: Path): boolean =>
  inGroup(packageStubsNamed(place, name), ANYONE, place).length > 0;
