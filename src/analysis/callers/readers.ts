// The libraries and compilers that read more of a function than its result: its `async` keyword, its text, or its context.
import { programOf } from '../../syntax/bindings.js';
import { perPath } from '../../syntax/memo.js';
import * as t from '../../syntax/nodes.js';
import {
  calledName,
  calleeName,
  calleeOf,
  callTaking,
  child,
  dottedName,
  hasDirective,
  keyName,
  memberOn,
  receiverOf,
  type FunctionPath,
  type Path,
} from '../../syntax/shapes.js';
import { bodyOf, hostOf } from '../flow.js';
import { parametersOf } from '../function-shapes.js';
import { ASYNC_DIRECTIVES, CONTEXT_CALLS, MOCK_CALLS, SERIALIZING_METHODS } from '../libraries/tables.js';
import { isForeign, membersIn } from '../values/functions.js';
import { librariesBehind, libraryAt, libraryOrigin } from '../values/origins.js';
import { isHandlerUse } from './roles.js';
import { handOversOf, sureUsesOf } from './uses.js';

/** The code that treats `fn` differently once it has gained or lost its `async`. */
export function readerOfAsync(fn: FunctionPath): Path | undefined {
  const body = bodyOf(fn);
  if (
    ASYNC_DIRECTIVES.some(
      (directive) => hasDirective(body, directive) || (!hostOf(fn) && hasDirective(programOf(fn), directive)),
    )
  )
    return body;
  return handOversOf(fn).find((use) => testsTypeTag(use) || isReadByLibrary(use, fn));
}

/** `use.constructor.name`, `use[Symbol.toStringTag]` and the like. */
function testsTypeTag(use: Path): boolean {
  const property = child(memberOn(use) ?? use, 'property');
  const other =
    t.isBinaryExpression(use.parent, { operator: 'instanceof' }) && use.parentPath && child(use.parentPath, 'right');
  return (
    (!!memberOn(use) &&
      !!property &&
      /^(constructor|Symbol\.toStringTag)$/.test(dottedName(property) ?? '') &&
      /AsyncFunction/.test(use.home.text)) ||
    (!!other && dottedName(other) === 'AsyncFunction') ||
    /(^|\.)isAsyncFunction$/.test(calleeName(callTaking(use))) ||
    (/toString\.call$|getPrototypeOf$/.test(calleeName(callTaking(use))) && /AsyncFunction/.test(use.home.text))
  );
}

function isReadByLibrary(use: Path, fn: FunctionPath): boolean {
  const call = callTaking(use);
  if (!call) return false;
  const callee = calleeOf(call);
  if (libraryOrigin(callee, ({ readsAsync }) => readsAsync === 'all') && !isHandlerUse(use)) return true;
  const name = calledName(call) ?? '';
  if (receiverOf(call) && isForeign(receiverOf(call) ?? call) && !libraryAt(callee)) return false;
  return librariesBehind(callee, ({ readsAsync }) => readsAsync !== 'all' && readsAsync?.includes(name)).some(
    ({ refusesAsyncFrom = 0 }) => fn.node.async || parametersOf(fn).length >= refusesAsyncFrom,
  );
}

/** Whether `path` is in a function that runs apart from its file, where the file's other names do not exist. */
export function isSerialized(path: Path): boolean {
  const host = hostOf(path);
  if (!host) return false;
  const isSent = (use: Path): boolean => {
    const call = callTaking(use);
    return !!call && (SERIALIZING_METHODS.has(calledName(call) ?? '') || MOCK_CALLS.has(calleeName(call)));
  };
  const isPrinted = (use: Path): boolean =>
    calleeName(callTaking(use)) === 'String' ||
    t.isTemplateLiteral(use.parent) ||
    t.isBinaryExpression(use.parent, { operator: '+' }) ||
    keyName(memberOn(use)?.node ?? use.node) === 'toString';
  // `executeScript({ func })` takes it in an object. A method of a class that is merely passed along is not sent.
  const holder = (t.isObjectMethod(host.node) ? host : host.parentPath)?.parentPath;
  return (
    hasDirective(bodyOf(host), 'worklet') ||
    (!!holder?.is('ObjectExpression') && isSent(holder)) ||
    sureUsesOf(host).some((use) => isSent(use) || isPrinted(use)) ||
    isSerialized(host)
  );
}

/** The code that keeps a context across the awaits of `fn`, and not across its callbacks. */
export function keeperOfContext(fn: FunctionPath): Path | undefined {
  const entry = fn.home.tree.offsetsOf('enterWith').length > 0 ? membersIn(fn).get('enterWith')[0] : undefined;
  if (entry || !hasContextCall(programOf(fn))) return entry;
  return handOversOf(fn).find((use) => CONTEXT_CALLS.has(calleeName(callTaking(use))));
}

const hasContextCall = perPath(({ home }: Path): boolean =>
  /\b(define(Nuxt|PageMeta)|addRouteMiddleware|withAsyncContext)/.test(home.text),
);
