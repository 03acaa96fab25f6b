// Babel works out the scopes of a whole file at once, which costs as much as parsing it. Most functions have no site and are never
// looked into, so each outermost function is left out until a path inside it is made.
//
// Until then, bindings lack the references from that function. `referencesOf` and `usesGlobal` in bindings.ts make up for that.
// Assignments are never missing.
import type { NodePath } from '@babel/traverse';
import t = require('@babel/types');
import { programPath, workOutScope } from './babel.js';
import type { Home } from './home.js';
import { pathOf, type Trail } from './walk.js';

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

  programOf(file: t.File, home: Home): NodePath {
    const hidden = this.functions.flatMap(({ trail: { node } }) => (t.isFunction(node) ? node : []));
    const program = programPath(file, home, hidden);
    for (const { trail, assigned } of this.functions) {
      const fn = assigned.length > 0 ? pathOf(trail, program) : undefined;
      if (fn && assigned.some((name) => fn.scope.getBinding(name))) workOutScope(fn);
    }
    return program;
  }
}
