// The functions of known libraries that always give a standard promise.
import { calleeOf, isCall, isMember, keyName, type Path } from '../../syntax/shapes.js';
import { mayBeMergedInto } from '../effects/invariance.js';
import { ANYONE, groupOf, sameNameDefinitions } from '../values/definitions.js';
import { externalNameOf, libraryAt } from '../values/externals.js';
import { originsOf } from '../values/origins.js';
import { mayBeStubbed } from '../values/stubs.js';

/** Whether `callee` is such a function, like `axios.get` or `axios.create().get`, and the project does not replace it. */
export function isLibraryMaker(callee: Path): boolean {
  const name = externalNameOf(callee);
  if (name !== undefined) {
    const isListed = libraryAt(callee)?.promising?.has(name.slice(name.lastIndexOf(':') + 2) || 'default') === true;
    return isListed && !(isMember(callee) && mayBeStubbed(callee));
  }
  const method = isMember(callee) ? keyName(callee.node) : undefined;
  if (method === undefined) return false;
  const origins = originsOf(callee.get('object'));
  return origins.length > 0 && origins.every((origin) => isInstanceWith(method, origin)) && !mayBeOverridden(callee);
}

function isInstanceWith(method: string, origin: Path): boolean {
  const factory = isCall(origin) && isMember(calleeOf(origin)) ? calleeOf(origin) : undefined;
  const library = factory && libraryAt(factory);
  return (
    !!library?.promising?.has(method) &&
    !!factory &&
    keyName(factory.node) === library.factory &&
    !mayBeStubbed(factory)
  );
}

/** The code does not show who owns `instance.get = …`, so it may replace the method of any instance. */
function mayBeOverridden(method: Path): boolean {
  const mayBeOwn = (definition: Path): boolean =>
    groupOf(definition) === ANYONE || (isMember(definition) && originsOf(definition.get('object')).some(isCall));
  return (
    mayBeMergedInto(method.get('object')) ||
    sameNameDefinitions(method, keyName(method.node) ?? '').some((definitions) => definitions.some(mayBeOwn))
  );
}
