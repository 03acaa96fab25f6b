// What a name refers to, and where it is used.
import { perPath } from './memo.js';
import { mentionsIn, variableName } from './mentions.js';
import * as t from './nodes.js';
import { bindingOf, scopeOf, type Binding } from './scopes.js';
import {
  annotationOf,
  argumentsOf,
  calledName,
  child,
  dottedName,
  isCall,
  isWithin,
  ownCode,
  rootOf,
  withoutCasts,
  type Path,
} from './shapes.js';

export { bindingOf, mentionsIn, scopeOf, variableName, type Binding };

/** Every place where `binding` is written down: declarations, reads and writes. */
export const mentionsOf = (binding: Binding, root: Path = binding.scope.path): Path[] => binding.mentionsIn(root);

/** Whether the file of `path` uses `name` without declaring it. */
export function usesGlobal(path: Path, name: string): boolean {
  const program = programOf(path);
  const known = globalsIn(program);
  if (!known.has(name))
    known.set(
      name,
      hasWord(program, name) &&
        mentionsIn(program)
          .get(name)
          .some((mention) => !bindingOf(mention)),
    );
  return known.get(name) ?? false;
}

const globalsIn = perPath<Path, Map<string, boolean>>(() => new Map());

/** A quick test of the file's text, which saves indexing its names. */
const hasWord = (program: Path, name: string): boolean => containsWord(program.script.text, name);

export function containsWord(text: string, word: string): boolean {
  const isEdge = (at: number): boolean => !/[\w$]/.test(text.charAt(at));
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + word.length))
    if (isEdge(at - 1) && isEdge(at + word.length)) return true;
  return false;
}

/** `references` leaves out `typeof name` in a type. */
export const isUnused = (binding: Binding): boolean => binding.constant && mentionsOf(binding).length === 1;

export const isMentionedIn = (binding: Binding, paths: readonly Path[]): boolean =>
  paths.some((path) => mentionsOf(binding, path).length > 0);

/** What `statement` declares for the code around it: its own `let`, `const`, class or function, and `var` at any depth. */
export function declaredBy(statement: Path): Binding[] {
  const declarations = ownCode(statement, (node) =>
    node === statement.node ? t.isDeclaration(node) : t.isVariableDeclaration(node, { kind: 'var' }),
  );
  return declarations.flatMap((declaration) => {
    const scope = scopeOf(declaration.parentPath ?? declaration);
    return Object.keys(t.getOuterBindingIdentifiers(declaration.node)).flatMap((name) => scope.getBinding(name) ?? []);
  });
}

/** The variables that a name or pattern declares. */
export const bindingsIn = (target: Path): Binding[] =>
  Object.keys(t.getBindingIdentifiers(target.node)).flatMap((name) => scopeOf(target).getBinding(name) ?? []);

export const isConstantTarget = (target: Path): boolean => bindingsIn(target).every(({ constant }) => constant);

/** Whether one of `statements` declares something that scopes leave out, and so cannot be renamed. */
export const declaresType = (statements: readonly Path[]): boolean =>
  statements.some(({ node }) => t.isDeclaration(node) && (t.isTypeScript(node) || t.isFlow(node)));

export const declaredType = (binding: Binding): Path | undefined =>
  annotationOf(child(binding.path, 'id') ?? binding.path);

/** `x` for a variable declared once as `= x` and never assigned again. */
export function constantValue(path: Path): Path | undefined {
  const binding = bindingOf(path);
  if (!binding?.constant || !t.isVariableDeclarator(binding.path.node) || !t.isIdentifier(binding.path.node.id))
    return undefined;
  const value = child(binding.path, 'init');
  return value && !isWithin(path, value) ? withoutCasts(value) : value?.is('Function') ? value : undefined;
}

/** Follows constants to the expression that `path` stands for. */
export function resolved(path: Path): Path {
  const seen = new Set<Path>();
  let current = withoutCasts(path);
  for (let next = constantValue(current); next && !seen.has(next); next = constantValue(current)) {
    seen.add(next);
    current = next;
  }
  return current;
}

/** The dotted name of a global, such as `JSON.parse`; a leading `window.` or `globalThis.` is dropped. */
export function globalName(path: Path): string | undefined {
  const root = rootOf(path);
  if (!t.isIdentifier(root.node) || bindingOf(root)) return undefined;
  return dottedName(path)?.replace(/^(window|globalThis|global|self)\./, '');
}

/** The module that the root of `path` is imported or required from. */
export function moduleOf(path: Path): string | undefined {
  const root = rootOf(path);
  const binding = bindingOf(root);
  if (!binding) return requiredModule(root);
  if (t.isImportDeclaration(binding.path.parent)) return binding.path.parent.source.value;
  const value = t.isVariableDeclarator(binding.path.node) ? child(binding.path, 'init') : undefined;
  return value && requiredModule(rootOf(value));
}

function requiredModule(root: Path): string | undefined {
  const call = root.parentPath;
  if (!call || !isCall(call) || calledName(call) !== 'require') return undefined;
  const name = argumentsOf(call)[0]?.node;
  return t.isStringLiteral(name) ? name.value : undefined;
}

export const programOf = (path: Path): Path => path.script.program;

/** The modules that a file imports or requires into a top-level variable. */
export const importedModules = perPath((program: Path): Set<string> => {
  const modules = [...scopeOf(program).bindings.values()].map(({ path }) => {
    const value = child(path, 'init');
    return t.isImportDeclaration(path.parent) ? path.parent.source.value : value && requiredModule(rootOf(value));
  });
  return new Set(modules.filter((name) => name !== undefined));
});

/** Whether `eval` or `with` could look variables up by name at run time. */
export const hasDynamicScope = (path: Path): boolean =>
  (usesGlobal(path, 'eval') && mentionsIn(path).has('eval')) ||
  path.findParent((parent) => t.isWithStatement(parent.node)) !== undefined;
