// co's generators, as async functions.
import { bodyOf, hostOf, isConciseBody, isReturned, resultsOf } from '../../analysis/control-flow.js';
import { passedFor } from '../../analysis/flow/callers.js';
import { parametersOf, usesArguments, usesThis } from '../../analysis/function-shapes.js';
import { listIn } from '../../analysis/kinds/lists.js';
import { isVisiblyPlain } from '../../analysis/kinds/plain.js';
import { isPromise } from '../../analysis/kinds/promises.js';
import { COLLECTION } from '../../analysis/libraries/built-ins.js';
import { readerOfAsync } from '../../analysis/observers/source-readers.js';
import { sourcesBehind } from '../../analysis/provenance.js';
import { whySynchronous } from '../../analysis/roles/synchronous.js';
import { functionsOf, possibleFunctionsOf } from '../../analysis/values/functions.js';
import { namesBeside } from '../../engine/edits/leave-block.js';
import { skip } from '../../engine/skip.js';
import { moved, movedRest, type Statement } from '../../printing/code.js';
import { atom, braced, call, original, withParentheses } from '../../printing/expressions.js';
import { allKept, returning } from '../../printing/statements.js';
import { type Expression, fitted, terminated } from '../../printing/template.js';
import { bindingOf, globalName, mentionsIn, moduleOf, resolved, scopeOf } from '../../syntax/bindings.js';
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
  statementsOf,
} from '../../syntax/shapes.js';
import { skipTrivia } from '../../syntax/text.js';
import { argumentsBetween, type Call, differs, originals, type Producer } from './site.js';

/** Turns each `yield` of the generator `fn` into an `await`. */
function awaitYields(fn: Path | undefined, { rewrite }: Call, takesLists = true): FunctionPath {
  if (!fn?.is('FunctionExpression') || !fn.node.generator || fn.node.async || fn.node.returnType)
    return differs('it runs a generator that is not written in place');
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

/** co(function* () { … })  →  async function run() { … } run() */
function declaredBeside(fn: FunctionPath, values: readonly Path[], site: Call): undefined {
  const { path, rewrite, context } = site;
  const statement = path.find((outer) => isConciseBody(outer) || t.isStatement(outer.node)) ?? path;
  const host = hostOf(path);
  const hasRoom =
    isConciseBody(statement) || /^(Expression|Return)Statement$|^VariableDeclaration$/.test(statement.type);
  if (
    !hasRoom ||
    hostOf(statement) !== host ||
    (statement.is('VariableDeclaration') && !statement.inList) ||
    usesThis(fn) ||
    child(fn, 'id')
  )
    skip('inside-expression', 'there is no place for a function beside it');
  const name = namesBeside(statement, rewrite).invent(['run', 'main', 'task']);
  const [whole, own] = [spanOf(statement), spanOf(fn)];
  const { text, style } = context.source;
  const rest = moved({ start: skipTrivia(text, text.indexOf('*', own.start) + 1), end: own.end });
  const declaration: Statement = {
    code: ['async function ', name, style.spaceBeforeParameters ? ' ' : '', rest],
    form: 'other',
  };
  const calling = [
    moved({ start: whole.start, end: spanOf(path).start }),
    call(atom(name), ...originals(values)).code,
    movedRest({ start: spanOf(path).end, end: whole.end }, spanOf(path).start),
  ];
  rewrite.region = whole;
  if (host && isConciseBody(statement))
    rewrite.replaceBody(host, [declaration, returning({ ...original(statement), code: calling })]);
  else
    rewrite.replaceStatement(statement, [
      declaration,
      { code: statement.node.extra?.unterminated ? terminated(calling) : calling, form: 'other' },
    ]);
  return undefined;
}

export const runGenerator: Producer = (site) => {
  const { path, rewrite } = site;
  const [first, ...values] = argumentsBetween(site, 1, Infinity);
  const fn = awaitYields(first, site);
  const host = isReturned(path) ? hostOf(path) : undefined;
  const isWholeBody =
    host &&
    !t.isMethod(host.node) &&
    statementsOf(bodyOf(host)).length === 1 &&
    (path.key === 'body' || path.parentPath?.parentPath === bodyOf(host));
  const isSelfContained =
    values.length === 0 && fn.node.params.length === 0 && !child(fn, 'id') && !usesThis(fn) && !usesArguments(fn);
  const clashes = host && [...scopeOf(fn).bindings.keys()].some((name) => scopeOf(host).hasOwnBinding(name));
  if (
    !host ||
    !isWholeBody ||
    !isSelfContained ||
    clashes ||
    whySynchronous(host) ||
    readerOfAsync(host) ||
    !parametersOf(host).every((parameter) => parameter.is('Identifier'))
  )
    return declaredBeside(fn, values, site);
  rewrite.region = spanOf(host);
  if (!host.node.async) rewrite.wrap(spanOf(host), 'async ');
  rewrite.replaceBody(host, allKept(statementsOf(bodyOf(fn))));
  return undefined;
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
