// What a function is like, by its own syntax.
import { type Binding, moduleOf, variableName } from '../syntax/bindings.js';
import { perPath } from '../syntax/memo.js';
import * as t from '../syntax/nodes.js';
import {
  argumentsOf,
  calledName,
  child,
  type FunctionPath,
  isCall,
  keyName,
  type Path,
  receiverOf,
  rootOf,
  search,
  spanOf,
} from '../syntax/shapes.js';
import { Source } from '../syntax/source.js';
import { libraryNamed } from './libraries/known.js';
import { usually } from './names/usual.js';

/** `f` in `f.bind(…)`, `useCallback(f)` and `memoize(f)`, whose callers get what `f` returns. */
export function wrappedFunction(call: Path): Path | undefined {
  if (!isCall(call)) return undefined;
  const name = calledName(call) ?? '';
  if (name === 'bind') return receiverOf(call);
  return usually('wrapper', name) && (name !== 'once' || call.node.arguments.length === 1)
    ? argumentsOf(call)[0]
    : undefined;
}

export const hasOwnThis = (node: t.Node): boolean =>
  (t.isFunction(node) && !t.isArrowFunctionExpression(node)) || t.isClassBody(node);

/** A decorator takes the member out of sight. */
export const isDecorated = ({ node }: Path): boolean => 'decorators' in node && (node.decorators?.length ?? 0) > 0;

/** Whether a decorator may put anything else in the place of `member`. */
export const mayBeRedefined = (member: Path): boolean =>
  isDecorated(member) &&
  member
    .list('decorators')
    .some((decorator) => !libraryNamed(moduleOf(rootOf(decorator.get('expression'))) ?? '')?.decoratorsOnlyMark);

/** `this.save = this.save.bind(this)` */
export function isSelfBinding(value: Path): boolean {
  const wrapped = wrappedFunction(value);
  const target = value.parentPath && child(value.parentPath, 'left');
  const textOf = (path: Path): string => path.script.text.slice(spanOf(path).start, spanOf(path).end);
  return wrapped !== undefined && target != null && textOf(wrapped) === textOf(target);
}

export const isPrivate = ({ node }: Path): boolean =>
  !!keyName(node)?.startsWith('#') || ('accessibility' in node && node.accessibility === 'private');

/** The nodes that pass `test` in the parts of `fn` that see its own `this` and `arguments`. */
const inContextOf = (fn: FunctionPath, test: (node: t.Node) => boolean): Path[] =>
  t.isArrowFunctionExpression(fn.node)
    ? []
    : search(
        fn,
        ({ node }) => test(node),
        ({ node }) => node === fn.node || !hasOwnThis(node),
      );

export const usesThis = perPath(
  (fn: FunctionPath): boolean =>
    inContextOf(fn, (node) => t.isThisExpression(node) || t.isJSXIdentifier(node, { name: 'this' })).length > 0,
);

export const usesArguments = perPath((fn: FunctionPath): boolean =>
  inContextOf(
    fn,
    (node) => t.isIdentifier(node, { name: 'arguments' }) || (t.isMetaProperty(node) && node.meta.name === 'new'),
  ).some((path) => t.isMetaProperty(path.node) || variableName(path) !== undefined),
);

/** The parameters of `fn`, without TypeScript's `this`. */
export const parametersOf = (fn: FunctionPath): Path[] =>
  fn.list('params').filter(({ node }) => !t.isIdentifier(node, { name: 'this' }));

export const parameterNames = (fn: FunctionPath): string[] =>
  parametersOf(fn).map(({ node }) => (t.isIdentifier(node) ? node.name : ''));

/** The function that has `binding` as a plain parameter, and its position there. */
export function parameterOf(binding: Binding | undefined): { fn: FunctionPath; index: number } | undefined {
  const fn = binding?.scope.path;
  if (binding?.kind !== 'param' || !binding.constant || !fn?.is('Function')) return undefined;
  const index = parameterNames(fn).indexOf(binding.identifier.name);
  return index < 0 ? undefined : { fn, index };
}

/** The name that `fn` is declared, assigned or listed under. */
export function functionName(fn: FunctionPath): string | undefined {
  const { node, parent } = fn;
  if (t.isMethod(node)) return keyName(node);
  const holder = t.isVariableDeclarator(parent) ? parent.id : t.isAssignmentExpression(parent) ? parent.left : parent;
  const own = 'id' in node ? node.id?.name : undefined;
  return t.isIdentifier(holder)
    ? holder.name
    : (own ?? (t.isProperty(holder) || t.isMemberExpression(holder) ? keyName(holder) : undefined));
}

/** Whether a new function around `path` must be an arrow, which sees the `this` and `arguments` around it. In TypeScript it also keeps what is known about constants. */
export const needsArrow = (path: Path, source: Source): boolean =>
  source.isTypeScript ||
  search(
    path,
    ({ node }) =>
      t.isThisExpression(node) ||
      t.isSuper(node) ||
      t.isMetaProperty(node) ||
      t.isJSXIdentifier(node, { name: 'this' }) ||
      t.isIdentifier(node, { name: 'arguments' }),
  ).length > 0;
