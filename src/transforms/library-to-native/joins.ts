import { resultsOf } from '../../analysis/control-flow.js';
import { listIn } from '../../analysis/kinds/lists.js';
import { isPromise } from '../../analysis/kinds/promises.js';
import { functionsOf, possibleFunctionsOf } from '../../analysis/values/functions.js';
import { arrow, braced, listOf } from '../../printing/expressions.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { calledName, calleeOf, child, children, isCall, keyName } from '../../syntax/shapes.js';
import { spreading } from './callbacks.js';
import { allOf, argumentsBetween, differs, originals, type Producer, thenOn } from './site.js';

// Bluebird's functions that wait for several values which are written out.

export const joinAll: Producer = (site) => {
  const values = argumentsBetween(site, 1, Infinity);
  const last = values.at(-1);
  if (last && functionsOf(last)[0]) return thenOn(allOf(listOf(originals(values.slice(0, -1)))), spreading(last, site));
  const mayGiveFunction = (value: Path): boolean =>
    !isCall(value) ||
    calledName(value) === 'bind' ||
    functionsOf(value).length > 0 ||
    possibleFunctionsOf(calleeOf(value)).some(
      (fn) => !fn.node.async && resultsOf(fn).some((result) => functionsOf(result).length > 0),
    );
  return last && (isPromise(last) || listIn(last) || !mayGiveFunction(last))
    ? allOf(listOf(originals(values)))
    : differs('its last argument may be a handler');
};

export const props: Producer = (site) => {
  const [object] = argumentsBetween(site, 1, 1);
  const entries = (object?.is('ObjectExpression') ? children(object) : []).map((entry) => ({
    key: keyName(entry.node) ?? '',
    value: entry.is('ObjectProperty') ? child(entry, 'value') : undefined,
  }));
  const keys = entries.map(({ key }) => key);
  if (
    entries.length === 0 ||
    new Set(keys).size < keys.length ||
    entries.some(({ key, value }) => !value || !t.isValidIdentifier(key))
  )
    differs('its argument is not an object literal whose keys can be variable names');
  const values = listOf(originals(entries.flatMap(({ value }) => value ?? [])));
  return thenOn(allOf(values), arrow([`[${keys.join(', ')}]`], braced(`{ ${keys.join(', ')} }`)));
};
