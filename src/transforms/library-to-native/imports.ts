// An import goes with its last use.
import { valueNode } from '../../analysis/flow/graph.js';
import { exportsOfBinding, isModuleExports } from '../../analysis/modules/exports.js';
import { projectContextOf } from '../../analysis/project-context.js';
import { stringsIn } from '../../analysis/values/by-name.js';
import { Rewrite } from '../../engine/edits/rewrite.js';
import { skip, stop } from '../../engine/skip.js';
import type { Context } from '../../engine/transform.js';
import { bindingOf, mentionsOf } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { calleeName, callOf, child, children, keyName, memberOn, type Path, spanOf } from '../../syntax/shapes.js';
import { isNoPromise, sameCall } from './producers.js';
import { tableAt } from './recognition.js';
import { differs } from './site.js';
import { checkUsers } from './users.js';

/** For an import declaration, or a call of `require`. */
export function planImport(path: Path, context: Context): Rewrite | undefined {
  const holder = path.is('ImportDeclaration')
    ? children(path).find(({ listKey }) => listKey === 'specifiers')
    : path.parentPath;
  const id = holder && (child(holder, 'local') ?? (path.key === 'init' ? child(holder, 'id') : undefined));
  const table = tableAt(path.is('ImportDeclaration') ? (id ?? path) : path);
  if (!table || !holder) return undefined;
  const rewrite = new Rewrite(context, spanOf(path));
  if (path.key === 'right' && isModuleExports(child(holder, 'left') ?? path))
    return planWrapper(path, rewrite, context);
  const binding = id && bindingOf(id);
  if (
    !binding?.constant ||
    (path.is('ImportDeclaration') && path.node.specifiers.length > 1) ||
    exportsOfBinding(binding).length > 0
  )
    return memberOn(path) && callOf(memberOn(path) ?? path)
      ? undefined
      : differs('the library itself is destructured or passed as a value');
  const isPromiseName = binding.identifier.name === 'Promise';
  const uses = mentionsOf(binding).filter(({ node }) => node !== binding.identifier);
  const types = uses.filter(
    (use) =>
      t.isTSTypeReference(use.parent) || (t.isTSQualifiedName(use.parent) && /^I?Promise$/.test(use.parent.right.name)),
  );
  const values = uses.filter((use) => !types.includes(use));
  // Under the name Promise, its standard functions become the platform's all at once.
  const made = values.flatMap((use) => (isPromiseName && standardCallOf(use)) || []);
  const stray = values.find((use) => !callOf(memberOn(use) ?? use) && !t.isNewExpression(use.parent));
  if (stray) stop('library-feature', stray, 'uses the library itself as a value');
  if (made.length < values.length)
    return isPromiseName && made.length > 0
      ? skip('library-feature', 'the file still needs the library, which it imports as Promise')
      : undefined;
  for (const promise of made) {
    sameCall(promise.is('NewExpression') ? 'new Promise' : calleeName(promise))({
      path: promise,
      args: children(promise).filter(({ listKey }) => listKey === 'arguments'),
      rewrite: new Rewrite(context, spanOf(promise)),
      context,
    });
    checkUsers(promise, valueNode(promise), { rewrite, context });
  }
  for (const type of types) rewrite.replace(spanOf(t.isTSQualifiedName(type.parent) ? type.parent : type), 'Promise');
  if (path.is('ImportDeclaration')) rewrite.removals.push(spanOf(path));
  else rewrite.removeVariables([holder]);
  return rewrite;
}

function standardCallOf(use: Path): Path | undefined {
  const member = memberOn(use);
  const name = (member && keyName(member.node)) ?? '';
  return use.key === 'callee' && use.parentPath?.is('NewExpression')
    ? use.parentPath
    : member &&
        (/^(resolve|reject)$/.test(name) ||
          (/^(all|race)$/.test(name) && isNoPromise(callOf(member)?.child('arguments'))))
      ? callOf(member)
      : undefined;
}

/** `module.exports = require('bluebird')` gives the platform's once nothing loads it. */
function planWrapper(path: Path, rewrite: Rewrite, { settings }: Context): Rewrite {
  const projectContext = projectContextOf(path);
  const { all, hiddenBy } = projectContext.importers();
  if (hiddenBy !== undefined || projectContext.isImportable || tableAt(path)?.isNative)
    differs('code out of sight may load the library from here');
  for (const { program, specifier } of all) {
    for (const load of stringsIn(program)
      .get(specifier)
      .flatMap(({ parentPath }) => parentPath ?? [])) {
      if (settings.isAlone) stop('library-feature', load, 'still loads the library from here');
      rewrite.reliesOn(load);
    }
  }
  rewrite.replace(spanOf(path), 'Promise');
  return rewrite;
}
