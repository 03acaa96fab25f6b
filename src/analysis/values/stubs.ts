import { bindingOf, moduleOf, resolved } from '../../syntax/bindings.js';
import { perList } from '../../syntax/memo.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import {
  alternativesOf,
  argumentsOf,
  calledName,
  calleeName,
  callOf,
  type CallPath,
  callTaking,
  isCall,
  isMember,
  keyName,
  memberOn,
  spineOf,
  valueAssignedTo,
} from '../../syntax/shapes.js';
import { GLOBALS } from '../libraries/built-ins.js';
import { isInMockFactory, isMocked, mayReplaceFor } from '../modules/mocks.js';
import { mayMean } from '../names/cautions.js';
import { type ProjectContext, projectContextOf } from '../project-context.js';
import { inGroup, membersIn, projectIndex, stringsIn } from './by-name.js';
import { ANYONE, definedValue, sameNameDefinitions } from './definitions.js';
import { externalNameOf } from './externals.js';
import { mayBeReassigned } from './functions.js';
import { lookUp, nameReadBy } from './origins.js';

// The functions that a project replaces, mostly in its tests.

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

/** Whether the project puts another function in the place of `member`, which is a package's or Node's. */
export function mayBeStubbed(member: Path): boolean {
  const name = keyName(member.node) ?? '';
  return mayBeReassigned(member) || inGroup(replacementsNamed(member, name), ANYONE, member).length > 0;
}

/** `vi.fn()`, `sinon.stub().returns(1)` or `jest.spyOn(object, 'name')`, unless it is told to give a promise. */
function isBareDouble(definition: Path): boolean {
  const made = definition.is('StringLiteral')
    ? callTaking(definition)
    : alternativesOf(definedValue(definition)).map(resolved)[0];
  const whole = made && endOfCalls(made);
  const calls = (whole ? spineOf(whole) : []).filter(isCall);
  return calls.some((call) => mayMean('double', calledName(call))) && !calls.some(isTold) && !isToldLater(whole);
}

const endOfCalls = (start: Path): Path | undefined => start.find((step) => !memberOn(step) && !callOf(step));

const isTold = (call: CallPath): boolean =>
  mayMean('promisingDouble', calledName(call)) ||
  argumentsOf(call).some(({ node }) => t.isFunction(node) && node.async);

/** `const spy = vi.spyOn(api, 'load')` calls the original, until it is told otherwise. That must be to give a promise. */
function isToldLater(double: Path | undefined): boolean {
  const isSpy = !!double && mayMean('passingSpy', calleeName(double));
  const variable = isSpy && double.key === 'init' ? bindingOf(double.parentPath?.get('id') ?? double) : undefined;
  const orders = (variable?.references ?? []).flatMap((use) => callOf(memberOn(use) ?? use) ?? []);
  return orders.length > 0 && orders.every(isTold);
}

/** Makes the question: which files have a definition that passes `test`? */
const filesWith = (test: (definition: Path) => boolean): ((definitions: readonly Path[]) => string[]) =>
  perList((definitions) => [...new Set(definitions.filter(test).map((double) => projectContextOf(double).file))]);

const bareDoublesIn = filesWith(isBareDouble);
const looseDoublesIn = filesWith((definition) => isBareDouble(definition) && !isInMockFactory(definition));

/** Whether a test may put a function in the place of `callee` that gives nothing, or throws, whatever the types say. */
export function mayBeTestDouble(callee: Path): boolean {
  const module = moduleOf(callee);
  if (module !== undefined && isMocked(module, callee)) return true;
  // A double of the same name on another object does not replace a part of the language.
  if (isMember(callee) && GLOBALS.has(externalNameOf(callee.get('object')) ?? '')) return mayBeStubbed(callee);
  // An import or a pattern reads a property too, and a test replaces that by its name.
  const read = isMember(callee) ? callee : bindingOf(callee)?.name.parentPath;
  const name = read && nameReadBy(read);
  if (!read || name === undefined) return false;
  const { definitions, isOpen } = lookUp(read);
  // A double in a mock's factory stands in for a part of that module alone.
  const isOfModule = module !== undefined && !isOpen;
  const namesakes = isOpen || read !== callee ? sameNameDefinitions(callee, name) : [];
  const files = [...bareDoublesIn(definitions), ...namesakes.flatMap(isOfModule ? looseDoublesIn : bareDoublesIn)];
  const project = projectContextOf(callee);
  return files.some((file) => !isolatesSuites(project) || mayReplaceFor(file, project.file));
}

/** Mocha runs all suites in one process, where a double that nobody restores stays in place. */
const isolatesSuites = (project: ProjectContext): boolean =>
  (project.dependsOn('jest') || project.dependsOn('vitest')) && !project.dependsOn('mocha');
