// Nearly every statement is a call, so names narrow the search before any scope is worked out.
import * as t from '@babel/types';
import { BODY_READERS, PROMISE_STATICS } from '../../analysis/libraries/tables.js';
import { linkMethod } from '../../analysis/values/chains.js';
import { keyName } from '../../syntax/shapes.js';
import type { Source } from '../../syntax/source.js';
import { closest, type Trail } from '../../syntax/walk.js';

const DISCARDING = new Set(['ExpressionStatement', 'LogicalExpression', 'ConditionalExpression', 'SequenceExpression']);

const nameOf = (node: t.Node): string | undefined => (t.isIdentifier(node) ? node.name : keyName(node));

export function candidatesIn(source: Source): (trail: Trail) => boolean {
  const names = promisingNames(source);
  // Any name may have been imported from a module such as `fs/promises`.
  const takesEveryCall = /\bpromises\b/.test(source.text) && /['"](node:)?(fs|dns|timers|stream)\b/.test(source.text);
  return (trail) => {
    const { node, parent } = trail;
    if (node.type === 'ReturnStatement')
      return (
        node.argument != null &&
        t.isTryStatement(closest(trail, (above) => t.isTryStatement(above) || t.isFunction(above)))
      );
    if (node.type !== 'CallExpression' && node.type !== 'OptionalCallExpression')
      return t.isFunction(node) && node.async === true;
    if (!DISCARDING.has(parent?.node.type ?? '')) return false;
    const name = nameOf(node.callee);
    return name === undefined || takesEveryCall || names.has(name) || linkMethod(node) !== undefined;
  };
}

/** The names under which a function that gives a promise may be called: the platform's, the file's own that are async or return something, and aliases. */
function promisingNames(source: Source): Set<string | undefined> {
  const names = new Set<string | undefined>(['fetch', ...PROMISE_STATICS, ...BODY_READERS]);
  const holderName = (holder: t.Node | undefined): string | undefined =>
    holder && (t.isVariableDeclarator(holder) ? nameOf(holder.id) : keyName(holder));
  source.walk((trail) => {
    const { node, key, parent } = trail;
    const isAlias =
      (key === 'init' || key === 'value') &&
      (t.isIdentifier(node) || t.isMemberExpression(node) || t.isCallExpression(node) || t.isTSAsExpression(node));
    if (isAlias) names.add(holderName(parent?.node));
    const mayPromise = t.isFunction(node)
      ? node.async || !t.isBlockStatement(node.body)
      : t.isReturnStatement(node) && node.argument != null && !t.isLiteral(node.argument);
    let fn: Trail | undefined = mayPromise ? trail : undefined;
    while (fn && !t.isFunction(fn.node)) fn = fn.parent;
    if (fn)
      names
        .add('id' in fn.node && t.isIdentifier(fn.node.id) ? fn.node.id.name : keyName(fn.node))
        .add(holderName(fn.parent?.node));
  });
  return names;
}
