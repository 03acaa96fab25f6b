// The modules and packages that a test replaces as a whole.
import { moduleOf, resolved } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { argumentsOf, calleeName, children, isCall, keyName, search } from '../../syntax/shapes.js';
import { cautionsFor, isSuiteFile, mayMean } from '../names/cautions.js';
import { type Epoch, projectContextOf } from '../project-context.js';

/** Whether a test replaces what `specifier` names in the file of `place`. */
export function isMocked(specifier: string, place: Path): boolean {
  const { epoch, file } = projectContextOf(place);
  const mocked = mockedIn.get(epoch) ?? findMocked(place);
  mockedIn.set(epoch, mocked);
  const mockers = mocked.size > 0 ? (mocked.get(moduleAt(specifier, place)) ?? []) : [];
  return mockers.some((mocker) => mayReplaceFor(mocker, file));
}

/** Each suite loads its modules anew, so what one replaces does not reach the code of another. */
export const mayReplaceFor = (replacer: string, user: string): boolean =>
  replacer === user || !isSuiteFile(replacer) || !isSuiteFile(user);

/** Whether `path` is in the function of `jest.mock('./file', () => …)`. */
export const isInMockFactory = (path: Path): boolean =>
  !!path.findParent((call) => isCall(call) && mayMean('mock', calleeName(call)) && replacedBy(call).length > 0);

/** For each module, the files that mock it. */
type Mockers = ReadonlyMap<string, readonly string[]>;

const mockedIn = new WeakMap<Epoch, Mockers>();

/** The file, or else the package. */
function moduleAt(specifier: string, place: Path): string {
  const program = projectContextOf(place).resolve(specifier);
  return program ? `./${projectContextOf(program).file}` : specifier.replace(/^node:/, '');
}

function findMocked(place: Path): Mockers {
  const words = [...cautionsFor('mock'), ...cautionsFor('stubLoader')].map((name) => name.split('.').at(-1) ?? '');
  const programs = new Set(words.flatMap((word) => projectContextOf(place).mentioning(word, 'any').programs));
  const calls = [...programs].flatMap((program) => search(program, ({ node }) => t.isCallExpression(node)));
  const mockers = new Map<string, string[]>();
  for (const call of calls)
    for (const module of replacedBy(call)) {
      const { file } = projectContextOf(call);
      if (!mockers.get(module)?.push(file)) mockers.set(module, [file]);
    }
  return mockers;
}

/** For `jest.mock('./file')`, and for `proxyquire('./user', { './file': stub })`, where the path is the user's. */
function replacedBy(call: Path): string[] {
  const [first, stubs] = isCall(call) ? argumentsOf(call) : [];
  if (!first?.is('StringLiteral')) return [];
  if (mayMean('mock', calleeName(call))) return [moduleAt(first.node.value, call)];
  if (!stubs || !mayMean('stubLoader', moduleOf(call))) return [];
  const user = projectContextOf(call).resolve(first.node.value) ?? call;
  return children(resolved(stubs)).map(({ node }) => moduleAt(keyName(node) ?? '', user));
}
