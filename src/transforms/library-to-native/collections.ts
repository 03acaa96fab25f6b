// Which values are lists or objects. A method's name counts only where the project does not define that method.
import { isPromise } from '../../analysis/kinds/promises.js';
import { sourcesBehind } from '../../analysis/provenance.js';
import { functionsOf } from '../../analysis/values/functions.js';
import { globalName, moduleOf } from '../../syntax/bindings.js';
import {
  argumentsOf,
  calledName,
  calleeOf,
  dottedName,
  isCall,
  receiverOf,
  type CallPath,
  type Path,
} from '../../syntax/shapes.js';

export const isListed = (value: Path): boolean =>
  value.is('ArrayExpression') ||
  (isCall(value) &&
    !functionsOf(calleeOf(value))[0] &&
    (/^(map|flatMap|splice)$/.test(calledName(value) ?? '') ||
      // A query may have these too.
      (/^(filter|concat|slice|flat|reverse|sort|toReversed|toSorted)$/.test(calledName(value) ?? '') &&
        sourcesBehind(receiverOf(value) ?? value).some((origin) => origin !== value && isListed(origin)))));

/** A call that builds a list or an object from others, which may be full of promises. */
export function isCollecting(value: CallPath): boolean {
  const callee = calleeOf(value);
  if (functionsOf(callee)[0]) return false;
  const initial = /^reduce(Right)?$/.test(calledName(value) ?? '') ? argumentsOf(value).at(-1) : undefined;
  return initial
    ? !isPromise(initial) && !isCall(initial)
    : /^(Object|Array)\./.test(globalName(callee) ?? '') ||
        /^_\./.test(dottedName(callee) ?? '') ||
        /^(lodash|underscore|ramda)\b/.test(moduleOf(callee) ?? '');
}
