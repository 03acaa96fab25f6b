// The modules that a test replaces as a whole.
import { moduleOf, resolved } from '../../syntax/bindings.js';
import { perPath } from '../../syntax/memo.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { argumentsOf, calleeName, children, isCall, keyName, search, searchNear } from '../../syntax/shapes.js';
import type { Trail } from '../../syntax/walk.js';
import { cautionsFor, mayMean } from '../names/cautions.js';
import { projectContextOf } from '../project-context.js';
import { projectIndex } from '../values/by-name.js';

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
