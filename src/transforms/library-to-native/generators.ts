// co's generators, as async functions.
import { bodyOf, resultsOf } from '../../analysis/control-flow.js';
import { passedFor } from '../../analysis/flow/callers.js';
import { listIn } from '../../analysis/kinds/lists.js';
import { isVisiblyPlain } from '../../analysis/kinds/plain.js';
import { isPromise } from '../../analysis/kinds/promises.js';
import { COLLECTION } from '../../analysis/libraries/built-ins.js';
import { sourcesBehind } from '../../analysis/provenance.js';
import { callbackifiedBy, functionsOf, possibleFunctionsOf } from '../../analysis/values/functions.js';
import { skip } from '../../engine/skip.js';
import { moved } from '../../printing/code.js';
import { braced, original, withParentheses } from '../../printing/expressions.js';
import { type Expression, fitted } from '../../printing/template.js';
import { bindingOf, globalName, mentionsIn, moduleOf, resolved } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import {
  alternativesOf,
  argumentsOf,
  calledName,
  calleeName,
  calleeOf,
  type CallPath,
  child,
  dottedName,
  type FunctionPath,
  isCall,
  isComputedMember,
  ownCode,
  type Path,
  spanOf,
} from '../../syntax/shapes.js';
import { skipTrivia } from '../../syntax/text.js';
import { runInPlace } from './in-place.js';
import { argumentsBetween, type Call, differs, type Producer } from './site.js';

/** Turns each `yield` of the generator `fn` into an `await`. */
function awaitYields(fn: Path | undefined, { rewrite }: Call, takesLists = true): FunctionPath {
  if (!fn?.is('FunctionExpression') || !fn.node.generator || fn.node.async || fn.node.returnType)
    return differs('it runs a generator that is not written inline');
  if (mentionsIn(fn).has('await')) skip('changes-scope', 'the generator uses await as a name');
  for (const step of ownCode(bodyOf(fn), t.isYieldExpression)) {
    const value = child(step, 'argument');
    if (!value || t.isYieldExpression(step.node, { delegate: true }))
      return differs('it delegates to another generator');
    const list = takesLists ? listIn(value) : undefined;
    const isList = list !== undefined;
    if (
      list
        ? list.isOpen || list.items.map(resolved).some(isOtherYieldable)
        : !alternativesOf(value).map(resolved).every(isPromised)
    )
      differs('it yields a thunk, a generator or an object, or a value that may be one');
    const { start } = spanOf(step);
    rewrite.replace({ start, end: start + 'yield'.length }, 'await');
    if (isList) rewrite.wrap(withParentheses(value), 'Promise.all(', ')');
    else if (needsParentheses(original(value)) && !value.node.extra?.parenthesized)
      rewrite.wrap(spanOf(value), '(', ')');
  }
  return fn;
}

const needsParentheses = (operand: Expression): boolean => fitted`await ${operand}` !== operand.code;

const isPromised = (value: Path): boolean =>
  !isOtherYieldable(value) && !isVisiblyPlain(value) && (isCall(value) || isPromise(value));

/** A callback, or an entry of a list or table. Where co is in use, such a function is often a generator. */
function isChosenLater(callee: Path): boolean {
  const declaration = bindingOf(callee);
  return (
    isComputedMember(callee) ||
    declaration?.path.parentPath?.key === 'left' ||
    (declaration?.kind === 'param' && !passedFor(callee).some((passed) => functionsOf(passed)[0]))
  );
}

function isOtherYieldable(value: Path): boolean {
  if (listIn(value)) return true;
  if (!isCall(value)) return value.is('Function') || value.is('ObjectExpression');
  const callee = calleeOf(value);
  const origins = sourcesBehind(callee);
  const functions = [callee, ...origins].flatMap(possibleFunctionsOf);
  const isOther = (result: Path): boolean =>
    result.is('Function') || result.is('ObjectExpression') || listIn(result) !== undefined;
  return (
    isCollecting(value) ||
    isChosenLater(resolved(callee)) ||
    /^(bind|concat)$/.test(calledName(value) ?? '') ||
    callbackifiedBy(value) !== undefined ||
    origins.some((origin) => /thunk|^co-|-co$/i.test(moduleOf(origin) ?? calleeName(origin))) ||
    functions.some((fn) => fn.node.generator || (!fn.node.async && resultsOf(fn).map(resolved).some(isOther)))
  );
}

function asyncFunction(fn: FunctionPath, { context: { source } }: Call): Expression {
  const { start, end } = spanOf(fn);
  const star = source.text.indexOf('*', start);
  return braced(['async function ', moved({ start: skipTrivia(source.text, star + 1), end })]);
}

export const wrapGenerator: Producer = (site) =>
  asyncFunction(awaitYields(argumentsBetween(site, 1, 1)[0], site), site);

/** Bluebird's takes promises only. */
export const coroutine: Producer = (site) =>
  asyncFunction(awaitYields(argumentsBetween(site, 1, 1)[0], site, false), site);

export const runGenerator: Producer = (site) => {
  const [first, ...values] = argumentsBetween(site, 1, Infinity);
  return runInPlace(awaitYields(first, site), values, site);
};

/** A call that builds a list or an object from others, which may be full of promises. */
function isCollecting(value: CallPath): boolean {
  const callee = calleeOf(value);
  if (functionsOf(callee)[0]) return false;
  if (COLLECTION.makesList.has(calledName(value) ?? '') && calledName(value) !== 'filter') return true;
  const initial = /^reduce(Right)?$/.test(calledName(value) ?? '') ? argumentsOf(value).at(-1) : undefined;
  return initial
    ? !isPromise(initial) && !isCall(initial)
    : /^(Object|Array)\./.test(globalName(callee) ?? '') ||
        /^_\./.test(dottedName(callee) ?? '') ||
        /^(lodash|underscore|ramda)\b/.test(moduleOf(callee) ?? '');
}
