// The libraries and compilers that read more of a function than its result: its `async` keyword, its text, or its context.
import { programOf, usesGlobal } from '../../syntax/bindings.js';
import { perPath } from '../../syntax/memo.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import {
  calledName,
  calleeName,
  calleeOf,
  callOf,
  callTaking,
  dottedName,
  type FunctionPath,
  hasDirective,
  isCall,
  isMember,
  memberOn,
  ownCode,
  rootOf,
  search,
  searchNear,
} from '../../syntax/shapes.js';
import { isHandlerUse } from '../chains.js';
import { bodyOf, hostOf } from '../control-flow.js';
import { firstRun } from '../effects/seen-throws.js';
import { sureUsesOf, throughOwner } from '../flow/callers.js';
import { firstOf, firstUse, firstUseOfOwner, FlowNode, functionNode, POSSIBLE, SURE } from '../flow/graph.js';
import type { Use } from '../flow/moves.js';
import { functionName, parametersOf } from '../function-shapes.js';
import { listIn } from '../kinds/lists.js';
import { libraryCalled } from '../libraries/known.js';
import { specifierLoadedBy } from '../modules/exports.js';
import { ASYNC_DIRECTIVES, cautionsFor, mayMean } from '../names/cautions.js';
import { firstSource, importedLibraries, librariesAround, partOfLibrary, type LibrarySource } from '../provenance.js';
import { isTestUse, nameCalledWith } from '../roles/callbacks.js';
import { projectContextOf } from '../project-context.js';
import { inGroup, projectIndex, stringsIn } from '../values/by-name.js';
import { ANYONE } from '../values/definitions.js';
import { isForeign } from '../values/externals.js';
import { isStrayFunction } from './strays.js';

/** The code that treats `fn` differently once it has gained or lost its `async`. */
export function readerOfAsync(fn: FunctionPath): Path | undefined {
  const [body, start] = [bodyOf(fn), functionNode(fn)];
  const hasOwnDirective = (directive: string): boolean =>
    hasDirective(body, directive) || (!hostOf(fn) && hasDirective(programOf(fn), directive));
  if (ASYNC_DIRECTIVES.some(hasOwnDirective)) return body;
  if (
    librariesAround(fn).some(
      ({ readsAsync, readsAsyncAt }) =>
        !readsAsync && (readsAsyncAt?.has(functionName(fn) ?? '') || readsAsyncAt?.has(nameCalledWith(fn) ?? '')),
    )
  )
    return fn;
  const [anyTest] = tagTestsAround(fn);
  const tagTest =
    firstInspection(start)?.path ?? (anyTest && (firstTagTest(start)?.path ?? (firstLoss(start) && anyTest)));
  if (tagTest || !librariesAround(fn).some(({ readsAsync }) => readsAsync)) return tagTest ?? readerByGlobal(fn);
  const count = fn.node.async ? Infinity : parametersOf(fn).length;
  const direct = firstReaderFor(count)(start);
  return (direct ?? (firstLoss(start) && strayReadersOf(fn).find((reader) => minds(reader, count))))?.path;
}

/** Some libraries only pass a callback to a function that is not async, which shows in its `count` of parameters. */
const minds = ({ library: { readsAsync, callbackAt }, method }: Reader, count: number): boolean =>
  readsAsync === 'always' || count >= (callbackAt?.[method] ?? callbackAt?.other ?? 0);

const questions = new Map<number, (node: FlowNode) => Reader | undefined>();

function firstReaderFor(count: number): (node: FlowNode) => Reader | undefined {
  const question =
    questions.get(count) ??
    firstUse(POSSIBLE, (use) => {
      const reader = use.kind === 'held' ? firstReaderOfOwner(use.path) : readerAt(use);
      return reader && minds(reader, count) && reader;
    });
  questions.set(count, question);
  return question;
}

const isCallbackUse = (use: Path): boolean => use.is('Function') || isHandlerUse(use) || isTestUse(use);

/** Where the function goes out of sight other than as a callback, so that any code may take it. */
const firstLoss = firstUse(POSSIBLE, (use) => {
  const kind = throughOwner(use)?.kind;
  const isKept = kind === 'handed' && (use.kind === 'held' || use.wrappers !== '' || !isCallbackUse(use.path));
  return (kind === 'lost' || kind === 'awaited' || isKept) && use;
});

const tagTestsNamed = projectIndex('any', (program, word) =>
  searchNear(program, word, ({ node }) => t.isIdentifier(node, { name: word }) || t.isStringLiteral(node)).map(
    (path) => [ANYONE, path] as const,
  ),
);

/** The places where the project asks of some function whether it is async. */
const tagTestsAround = (place: Path): Path[] =>
  cautionsFor('asyncTest').flatMap((word) => inGroup(tagTestsNamed(place, word), ANYONE, place));

/** A library may be there as a global, or as a parameter of its name. */
const readerByGlobal = (fn: FunctionPath): Path | undefined => {
  const reader = readerAt({ kind: 'handed', path: fn, wrappers: '' });
  return reader && (fn.node.async || parametersOf(fn).length >= (reader.library.callbackAt?.other ?? 0))
    ? fn
    : undefined;
};

interface Reader extends LibrarySource {
  readonly method: string;
}

const readerBehind = firstSource(
  'code',
  partOfLibrary(({ readsAsync }) => readsAsync),
);

function readerAt({ kind, path }: Use): Reader | undefined {
  const call = kind === 'handed' && !isHandlerUse(path) ? callTaking(path) : undefined;
  if (!call) return undefined;
  const [callee, method = ''] = [calleeOf(call), calledName(call)];
  const isUnknown = isMember(callee) && !isForeign(callee.get('object'));
  const named = libraryCalled(dottedName(rootOf(callee)) ?? '');
  const library =
    readerBehind(callee)?.library ??
    [named ?? [], isUnknown ? librariesAround(call) : []]
      .flat()
      .find(({ readsAsync, readsAsyncAt }) => readsAsync && readsAsyncAt?.has(method));
  return library && { path, library, method };
}

const firstReaderOfOwner = firstUseOfOwner(readerAt);

/** The places where a library that reads the keyword is given something from out of sight. */
const strayReadersOf = (place: Path): Reader[] =>
  librariesAround(place)
    .flatMap(({ readsAsync, modules }) => (readsAsync ? modules : []))
    .flatMap((module) =>
      [programOf(place), ...projectContextOf(place).mentioning(module, 'any').programs].filter(
        (program) => stringsIn(program).has(module) || importedLibraries(program).some(({ readsAsync }) => readsAsync),
      ),
    )
    .flatMap(strayReadersIn);

const strayReadersIn = perPath((program: Path): Reader[] =>
  search(program, ({ key }) => key === 'arguments').flatMap((path) => {
    const reader = readerAt({ kind: 'handed', path, wrappers: '' });
    const isData = path.key === 0 && reader?.library.takesDataFirst?.test(reader.method);
    const isLastCallback = !path.sibling(1) && mayMean('callback', dottedName(path));
    return reader && !isData && !isLastCallback && [path, ...(listIn(path)?.items ?? [])].some(isStrayFunction)
      ? reader
      : [];
  }),
);

/** Whether `use` asks what kind of function it has: by its class, or by taking its text apart. */
function asksForKind({ path, member }: Use): boolean {
  const { parent } = path;
  if (t.isBinaryExpression(parent, { operator: 'instanceof' }))
    return !t.isIdentifier(parent.right, { name: 'Function' });
  const text = member === 'toString' ? callOf(memberOn(path) ?? path) : undefined;
  if (text) return !!memberOn(text) || ['exec', 'test'].includes(nameCalledWith(text) ?? '');
  return member === 'constructor' || nameCalledWith(path) === 'getPrototypeOf';
}

/** Whether the use is of the function itself, and not of what holds it or of what it returns. */
const isOfFunction = ({ kind, wrappers }: Use): boolean => wrappers === '' && kind !== 'called';

const firstInspection = firstUse(SURE, (use) => isOfFunction(use) && asksForKind(use) && use);

/** Where only a name leads to such a question, its file must also name the class of async functions. */
const firstTagTest = firstUse(POSSIBLE, (use) => {
  const { kind, path } = use;
  if (!isOfFunction(use)) return false;
  const asksForTag = asksForKind(use) || kind === 'lost' || nameCalledWith(path) === 'call';
  return (
    (mayMean('asyncTest', nameCalledWith(path)) || (asksForTag && path.script.text.includes('AsyncFunction'))) && use
  );
});

/** Whether `path` is in a function that runs apart from its file, where the file's other names do not exist. */
export function isSerialized(path: Path): boolean {
  const host = hostOf(path);
  if (!host) return false;
  const isSent = (use: Path): boolean =>
    mayMean('serializer', nameCalledWith(use)) || mayMean('mock', calleeName(callTaking(use)));
  const isPrinted = ({ path: use, member }: Use): boolean =>
    member === 'toString' ||
    calleeName(callTaking(use)) === 'String' ||
    t.isTemplateLiteral(use.parent) ||
    t.isBinaryExpression(use.parent, { operator: '+' });
  // `executeScript({ func })` takes it in an object. A method of a class that is merely passed along is not sent.
  const holder = (t.isObjectMethod(host.node) ? host : host.parentPath)?.parentPath;
  return (
    hasDirective(bodyOf(host), 'worklet') ||
    (!!holder?.is('ObjectExpression') && isSent(holder)) ||
    sureUsesOf(host).some((use) => isSent(use.path) || isPrinted(use)) ||
    isSerialized(host)
  );
}

/** The code that keeps a context across the awaits of `fn` and not across its callbacks, or the other way round. */
export const keeperOfContext = perPath((fn: FunctionPath): Path | undefined => {
  const entry = contextEntryIn(fn);
  const projectContext = projectContextOf(fn);
  const contexts = librariesAround(fn).flatMap(({ keepsContext }) => keepsContext ?? []);
  if (
    entry ||
    usesGlobal(fn, 'Zone') ||
    contexts.some((one) => one.scope === 'whole' && !projectContext.dependsOn(one.unless ?? ''))
  )
    return entry ?? fn;
  const methods = contexts.flatMap((one) => (one.scope === 'callback' ? one.method : []));
  const keeps = (use: Path): boolean =>
    methods.includes(nameCalledWith(use) ?? '') || mayMean('contextKeeper', nameCalledWith(use));
  if (methods.length === 0 && !hasContextCall(programOf(fn))) return undefined;
  // `defineNuxtPlugin({ setup })` takes it in an object, and a transaction goes on in the callbacks within it.
  const scopes = methods.length > 0 ? fn.getAncestry() : fn.getAncestry().slice(0, 3);
  return [...scopes, ...sureUsesOf(fn).map(({ path }) => path)].find(keeps);
});

const firstContextEntry = firstRun('code', (part) => isCall(part) && calledName(part) === 'enterWith');

/** The `enterWith` that `fn` or one of its callbacks runs. */
const contextEntryIn = (fn: FunctionPath): Path | undefined =>
  fn.script.text.includes('enterWith') || projectContextOf(fn).mentioning('enterWith', 'reads').programs.length > 0
    ? firstOf(
        search(fn, ({ node }) => t.isCallExpression(node) || t.isOptionalCallExpression(node)),
        firstContextEntry,
      )?.path
    : undefined;

const hasContextCall = perPath(({ script }: Path): boolean =>
  cautionsFor('contextKeeper').some((name) => script.text.includes(name)),
);

/** Whether `code` loads a module that may be missing. A bundler accepts that only with the `try` or `.catch` directly around it. */
export const hasOptionalImport = (code: Path): boolean =>
  ownCode(code, t.isCallExpression).some(
    (call) => (specifierLoadedBy(call, 'import') ?? specifierLoadedBy(call, 'require')) !== undefined,
  );
