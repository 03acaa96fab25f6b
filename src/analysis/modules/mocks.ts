// The modules that a test replaces as a whole.
import { importedModules, moduleOf, resolved } from '../../syntax/bindings.js';
import { perPath } from '../../syntax/memo.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import {
  argumentsOf,
  calleeName,
  callTaking,
  children,
  isCall,
  keyName,
  search,
  searchNear,
  valueAssignedTo,
} from '../../syntax/shapes.js';
import type { Trail } from '../../syntax/walk.js';
import { cautionsFor, mayMean } from '../names/cautions.js';
import { projectContextOf } from '../project-context.js';
import { inGroup, membersIn, projectIndex, stringsIn } from '../values/by-name.js';
import { ANYONE } from '../values/definitions.js';
import { externalNameOf } from '../values/externals.js';
import { mayBeReassigned } from '../values/functions.js';

/** Whether a test replaces the whole module. */
export const isMocked = perPath(
  (program: Path): boolean =>
    cautionsFor('mock').some((name) =>
      mocksNamed(program, name.split('.').at(-1) ?? '').shared.has(projectContextOf(program).file),
    ) || cautionsFor('stubLoader').some((name) => mocksNamed(program, name).shared.has(projectContextOf(program).file)),
);

const isCallTrail = ({ node }: Trail): boolean => t.isCallExpression(node);

/** By the file that they replace: `jest.mock('./file')`, and `proxyquire('./user', { './file': stub })`, where the path is the user's. */
const mocksNamed = projectIndex('any', (program, name) =>
  (mayMean('stubLoader', name) ? search(program, isCallTrail) : searchNear(program, name, isCallTrail)).flatMap(
    (call) => {
      const [first, stubs] = isCall(call) ? argumentsOf(call) : [];
      const named = first?.is('StringLiteral') ? projectContextOf(call).resolve(first.node.value) : undefined;
      const keys =
        stubs && mayMean('stubLoader', moduleOf(call))
          ? children(resolved(stubs)).flatMap(({ node }) => keyName(node) ?? [])
          : [];
      const replaced = mayMean('mock', calleeName(call))
        ? [named]
        : keys.map((key) => named && projectContextOf(named).resolve(key));
      return replaced.flatMap((file) => (file ? [[projectContextOf(file).file, call] as const] : []));
    },
  ),
);

const replacementsNamed = projectIndex('any', (program, name) =>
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
const packageStubsNamed = projectIndex('any', (program, name) => {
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
