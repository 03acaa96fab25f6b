// The modules that a test replaces as a whole.
import { moduleOf, resolved } from '../../syntax/bindings.js';
import { perPath } from '../../syntax/memo.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { argumentsOf, calleeName, children, isCall, keyName, search } from '../../syntax/shapes.js';
import { cautionsFor, mayMean } from '../names/cautions.js';
import { type Epoch, type ProjectContext, projectContextOf } from '../project-context.js';

/** Whether a test replaces the whole module. */
export const isMocked = perPath((program: Path): boolean => {
  const projectContext = projectContextOf(program);
  const known = mockedFiles.get(projectContext.epoch) ?? findMocked(projectContext);
  mockedFiles.set(projectContext.epoch, known);
  return known.has(projectContext.file);
});

const mockedFiles = new WeakMap<Epoch, ReadonlySet<string>>();

function findMocked(projectContext: ProjectContext): Set<string> {
  const words = [...cautionsFor('mock'), ...cautionsFor('stubLoader')].map((name) => name.split('.').at(-1) ?? '');
  const programs = new Set(words.flatMap((word) => projectContext.mentioning(word, 'any').programs));
  const calls = [...programs].flatMap((program) => search(program, ({ node }) => t.isCallExpression(node)));
  return new Set(calls.flatMap(replacedBy).flatMap((file) => (file ? projectContextOf(file).file : [])));
}

/** The modules of `jest.mock('./file')`, and of `proxyquire('./user', { './file': stub })`, where the path is the user's. */
function replacedBy(call: Path): (Path | undefined)[] {
  const [first, stubs] = isCall(call) ? argumentsOf(call) : [];
  if (!first?.is('StringLiteral')) return [];
  const named = (): Path | undefined => projectContextOf(call).resolve(first.node.value);
  if (mayMean('mock', calleeName(call))) return [named()];
  const user = stubs && mayMean('stubLoader', moduleOf(call)) ? named() : undefined;
  return user && stubs
    ? children(resolved(stubs)).map(({ node }) => projectContextOf(user).resolve(keyName(node) ?? ''))
    : [];
}
