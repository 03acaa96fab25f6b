// Decides what becomes of one use of a library. The methods of a promise go first, and what made it follows in a later pass.
import { isConciseBody } from '../../analysis/control-flow.js';
import { FlowNode, valueNode } from '../../analysis/flow/graph.js';
import { specifierLoadedBy } from '../../analysis/modules/exports.js';
import { inGroup } from '../../analysis/values/by-name.js';
import { ANYONE, looseDefinitions } from '../../analysis/values/definitions.js';
import { Rewrite } from '../../engine/edits/rewrite.js';
import { skip, stop } from '../../engine/skip.js';
import type { Context } from '../../engine/transform.js';
import { asArgument, asConciseBody, asReceiver, atom, call } from '../../printing/expressions.js';
import * as t from '../../syntax/nodes.js';
import { scopeOf } from '../../syntax/scopes.js';
import {
  argumentsOf,
  calledName,
  callOf,
  callTaking,
  child,
  children,
  dottedName,
  isCall,
  isMember,
  keyName,
  memberOn,
  type MemberPath,
  type Path,
  spanOf,
  spineOf,
  withoutCasts,
} from '../../syntax/shapes.js';
import { adoptedBy, planRelease } from './endings.js';
import { planImport } from './imports.js';
import { foldFilter } from './lists.js';
import { isNoPromise } from './producers.js';
import { tableAt, tableOfLink, WRAPS_FUNCTION } from './recognition.js';
import { type Call, differs, type Table } from './site.js';
import { checkUsers } from './users.js';

export function planNative(path: Path, context: Context): Rewrite | undefined {
  if (path.is('ImportDeclaration') || specifierLoadedBy(path, 'require') !== undefined)
    return planImport(path, context);
  if (adoptedBy(path)) return planRelease(path, context);
  const callee = withoutCasts(child(path, 'callee') ?? path);
  const site: Call = {
    path,
    args: children(path).filter(({ listKey }) => listKey === 'arguments'),
    rewrite: new Rewrite(context, spanOf(path)),
    context,
  };
  const library = isMember(callee) ? callee.get('object') : callee;
  const table =
    library.is('Identifier') || specifierLoadedBy(library, 'require') !== undefined ? tableAt(library) : undefined;
  if (table)
    return planProducer(
      site,
      table,
      isMember(callee) ? (keyName(callee.node) ?? '') : path.is('NewExpression') ? 'new' : '()',
      library,
    );
  const own = isCall(path) ? tableOfLink(path) : undefined;
  return own && isMember(callee) ? planLink(site, own, callee) : undefined;
}

const entryOf = <T>(entries: Readonly<Partial<Record<string, T>>>, name: string, { differences }: Table): T =>
  (Object.hasOwn(entries, name) ? entries[name] : undefined) ??
  differs(`.${name} has no standard form${Object.hasOwn(differences, name) ? `: ${differences[name]}` : ''}`);

function planLink(site: Call, table: Table, callee: MemberPath): Rewrite {
  const { path, rewrite, args } = site;
  const receiver = callee.get('object');
  const name = keyName(callee.node) ?? '';
  if (Object.hasOwn(table.endings, name)) {
    table.endings[name]?.(site, receiver);
    return rewrite;
  }
  if (foldFilter(site, receiver)) return rewrite;
  const { method, handlers } = entryOf(table.links, name, table)(site, receiver);
  const isBound = spineOf(receiver).some((step) => isCall(step) && calledName(step) === 'bind');
  if (isBound && args.some((argument) => !argument.is('ArrowFunctionExpression') && !t.isLiteral(argument.node)))
    differs('its handler gets a this from .bind');
  const { start, end } = spanOf(callee.get('property'));
  const isRenaming =
    handlers.length === args.length &&
    handlers.every(
      ({ code }, index) => typeof code === 'object' && 'start' in code && code.start === args[index]?.node.start,
    );
  rewrite.replace(
    { start, end: isRenaming ? end : spanOf(path).end },
    isRenaming ? method : call(atom(method), ...handlers).code,
  );
  return rewrite;
}

function planProducer(site: Call, table: Table, name: string, library: Path): Rewrite | undefined {
  const { path, rewrite } = site;
  const isPromiseName = dottedName(library) === 'Promise';
  if (isPromiseName && /^(new|resolve|reject)$/.test(name)) return undefined;
  if (isPromiseName && /^(all|race)$/.test(name) && isNoPromise(site.args[0])) return undefined;
  const producer = entryOf(table.producers, name, table);
  const stub = inGroup(looseDefinitions(path, name), ANYONE, path).find((string) => {
    const stubbing = string.key === 1 ? callTaking(string) : undefined;
    return stubbing && tableAt(argumentsOf(stubbing)[0] ?? string) === table;
  });
  if (stub) stop('library-feature', stub, `replaces the library's .${name} in a test`);
  const hider = scopeOf(path).getBinding('Promise');
  if (hider && !tableAt(child(hider.path, 'id') ?? child(hider.path, 'local') ?? hider.path))
    skip('changes-scope', 'Promise is another value here');
  const result = producer(site);
  if (!table.isNative) checkUsers(path, promiseFrom(path, name), site);
  if (result)
    rewrite.replace(
      spanOf(path),
      memberOn(path) || callOf(path)
        ? asReceiver(result)
        : isConciseBody(path) || t.isExpressionStatement(path.parent)
          ? asConciseBody(result)
          : asArgument(result),
    );
  return rewrite;
}

function promiseFrom(path: Path, name: string): FlowNode {
  if (WRAPS_FUNCTION.test(name)) return valueNode(path, 'F');
  const result =
    name === 'defer' || name === 'pending' ? path.getStatementParent()?.getAllNextSiblings().at(-1) : undefined;
  return valueNode((result && child(result, 'argument')) ?? path);
}
