// The modules and packages that a test replaces as a whole.
import { moduleOf, resolved } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { argumentsOf, calleeName, children, isCall, keyName, search } from '../../syntax/shapes.js';
import { cautionsFor, mayMean } from '../names/cautions.js';
import { type Epoch, projectContextOf } from '../project-context.js';

/** Whether a test replaces what `specifier` names in the file of `place`. */
export function isMocked(specifier: string, place: Path): boolean {
  const { epoch } = projectContextOf(place);
  const mocked = mockedIn.get(epoch) ?? findMocked(place);
  mockedIn.set(epoch, mocked);
  return mocked.size > 0 && mocked.has(moduleAt(specifier, place));
}

const mockedIn = new WeakMap<Epoch, ReadonlySet<string>>();

/** The file, or else the package. */
function moduleAt(specifier: string, place: Path): string {
  const program = projectContextOf(place).resolve(specifier);
  return program ? `./${projectContextOf(program).file}` : specifier.replace(/^node:/, '');
}

function findMocked(place: Path): Set<string> {
  const words = [...cautionsFor('mock'), ...cautionsFor('stubLoader')].map((name) => name.split('.').at(-1) ?? '');
  const programs = new Set(words.flatMap((word) => projectContextOf(place).mentioning(word, 'any').programs));
  const calls = [...programs].flatMap((program) => search(program, ({ node }) => t.isCallExpression(node)));
  return new Set(calls.flatMap(replacedBy));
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
