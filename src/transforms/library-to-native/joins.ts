import { resultsOf } from '../../analysis/control-flow.js';
import { listIn } from '../../analysis/kinds/lists.js';
import { isPromise } from '../../analysis/kinds/promises.js';
import { functionsOf, possibleFunctionsOf } from '../../analysis/values/functions.js';
import { moved } from '../../printing/code.js';
import { arrow, atom, braced, listOf, withParentheses } from '../../printing/expressions.js';
import type { Expression } from '../../printing/template.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { calledName, calleeOf, child, children, isCall, keyName, spanOf } from '../../syntax/shapes.js';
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

/** The `values` of `object` as a list, each on the line where it was. */
function asTallList(object: Path, values: readonly Path[]): Expression {
  const { start, end } = spanOf(object);
  const keys = values.map((value) => ({
    start: spanOf(value.parentPath ?? value).start,
    end: withParentheses(value).start,
    code: '',
  }));
  return atom([
    '[',
    moved(
      { start: start + 1, end: end - 1 },
      keys.filter((key) => key.start < key.end),
    ),
    ']',
  ]);
}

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
  const values = entries.flatMap(({ value }) => value ?? []);
  const isTall = !!object && site.rewrite.source.textOf(object).includes('\n');
  const list = isTall ? asTallList(object, values) : listOf(originals(values));
  return thenOn(allOf(list), arrow([`[${keys.join(', ')}]`], braced(`{ ${keys.join(', ')} }`)));
};
