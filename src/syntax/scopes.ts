// Babel works out the scopes of a whole file at once, which costs as much as parsing it. Most functions have no site and are never
// looked into, so each outermost function is left out until a path inside it is made.
//
// Until then, bindings lack the references from that function. `referencesOf` and `usesGlobal` in bindings.ts make up for that.
// Assignments are never missing.
import { NodePath } from '@babel/traverse';
import * as t from '@babel/types';
import { Home } from './home.js';
import { markUnscoped, pathOf, workOutScope, type Trail } from './walk.js';

const EMPTY = t.blockStatement([]);

export class LazyScopes {
  /** Each outermost function, with the variables that it assigns to. */
  readonly functions: { readonly trail: Trail; readonly assigned: string[] }[] = [];

  /** Call with every node of the file, in source order. */
  observe(trail: Trail): void {
    const { node } = trail;
    const current = this.functions[this.functions.length - 1];
    const isInside = current !== undefined && (node.start ?? 0) < (current.trail.node.end ?? 0);
    if (!isInside) {
      if (t.isFunction(node)) this.functions.push({ trail, assigned: [] });
      return;
    }
    const target =
      node.type === 'AssignmentExpression' || node.type === 'ForInStatement' || node.type === 'ForOfStatement'
        ? node.left
        : node.type === 'UpdateExpression'
          ? node.argument
          : undefined;
    if (target && target.type !== 'MemberExpression')
      current.assigned.push(...Object.keys(t.getAssignmentIdentifiers(target)));
  }

  programOf(file: t.File, text: string): NodePath {
    const hidden = this.functions.flatMap(({ trail: { node } }) =>
      t.isFunction(node) ? { node, parts: { params: node.params, body: node.body } } : [],
    );
    for (const { node } of hidden) Object.assign(node, { params: [], body: EMPTY });
    const program: NodePath = NodePath.get({
      hub: new Home(text),
      parentPath: null,
      parent: file,
      container: file,
      key: 'program',
    }).setContext();
    for (const { node, parts } of hidden) markUnscoped(Object.assign(node, parts));
    // Babel allows for an export that its module reassigns. Code that relied on that between two statements is too rare to skip for.
    for (const binding of Object.values(program.scope.bindings))
      binding.constant = binding.constantViolations.length === 0;
    for (const { trail, assigned } of this.functions) {
      const fn = assigned.length > 0 ? pathOf(trail, program) : undefined;
      if (fn && assigned.some((name) => fn.scope.getBinding(name))) workOutScope(fn);
    }
    return program;
  }
}
