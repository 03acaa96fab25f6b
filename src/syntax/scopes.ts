// Which variable a name stands for. A scope's variables, and a variable's reads and writes, are found when first asked for:
// working out a whole file, as @babel/traverse does, costs more than parsing it. __tests__/scopes.test.js compares the two.
import { perPath } from './memo.js';
import { mentionsIn, variableName } from './mentions.js';
import * as t from './nodes.js';
import { isWrite } from './parse.js';
import { pathOf, type Path } from './path.js';
import { walk } from './walk.js';

/** `hoisted` is a function declaration, `local` the name of a function or class expression, and `unknown` a type. */
type Kind = 'var' | 'let' | 'const' | 'module' | 'param' | 'hoisted' | 'local' | 'unknown';

export class Binding {
  /** The declarations that give it a value again: a second one, or one in a loop. */
  readonly redeclarations: Path[] = [];
  private knownName: Path | undefined;
  private knownWrites: Path[] | undefined;
  private knownReferences: Path[] | undefined;

  /** `path` is the declarator, parameter, specifier, function, class or catch clause that declares it. */
  constructor(
    readonly identifier: t.Identifier,
    readonly kind: Kind,
    readonly path: Path,
    readonly scope: Scope,
  ) {
    if ((kind === 'var' || kind === 'hoisted') && isSetInLoop(path)) this.redeclarations.push(path);
  }

  /** The place where it is declared. */
  get name(): Path {
    if (this.knownName) return this.knownName;
    let name = this.path;
    walk(name.node, (trail) => {
      if (trail.node === this.identifier) name = pathOf(trail, this.path);
      return trail.key !== 'init' && trail.key !== 'body';
    });
    return (this.knownName = name);
  }

  get constant(): boolean {
    return this.writes.length === 0;
  }

  /** The assignments, updates, loops and declarations that change it. */
  get writes(): Path[] {
    return (this.knownWrites ??= this.path.script.tree.assigned.has(this.identifier.name)
      ? [
          ...new Set([
            ...this.redeclarations,
            ...this.mentionsIn(this.scope.path).flatMap((name) => writeOf(name) ?? []),
          ]),
        ]
      : this.redeclarations);
  }

  /** Its `export`, and the places that read it outside a type annotation. */
  get references(): Path[] {
    if (this.knownReferences) return this.knownReferences;
    const holder = (this.path.type === 'VariableDeclarator' ? this.path.parentPath : this.path)?.parentPath;
    const isExported = holder?.is('ExportDeclaration') && this.kind !== 'unknown' && this.kind !== 'local';
    return (this.knownReferences = [
      ...(isExported ? [holder] : []),
      ...this.mentionsIn(this.scope.path).filter(isRead),
    ]);
  }

  mentionsIn(root: Path): Path[] {
    return mentionsIn(root)
      .get(this.identifier.name)
      .filter((path) => bindingOf(path) === this);
  }
}

function isSetInLoop(declaration: Path): boolean {
  const hasValue = !t.isVariableDeclarator(declaration.node) || !!declaration.node.init;
  const repeats = ({ key, parent }: Path): boolean =>
    key === 'left' ? t.isForXStatement(parent) : hasValue && key === 'body' && t.isLoop(parent);
  const limit = declaration.find((path) => t.isFunctionParent(path.parent) || repeats(path));
  return limit !== undefined && repeats(limit);
}

/** The expression or loop that has `name` among its targets. */
function writeOf(name: Path): Path | undefined {
  const write = name.findParent(({ node }) => isWrite(node) || t.isStatement(node));
  const targets = write && isWrite(write.node) ? t.getAssignmentIdentifiers(write.node) : {};
  return Object.hasOwn(targets, variableName(name) ?? '') && isTargetOf(name, write) ? write : undefined;
}

/** Not a default value or a computed key of the pattern, nor the value. */
const isTargetOf = (name: Path, write: Path | undefined): boolean =>
  name.find((path) => path === write || /^(right|body|key|object|property)$/.test(String(path.key))) === write;

const isRead = (name: Path): boolean =>
  t.isReferenced(name.node, name.parent, name.parentPath?.parent) &&
  name.parent.type !== 'TSImportEqualsDeclaration' &&
  !name.findParent(({ type }) => type === 'TSTypeAnnotation');

export class Scope {
  readonly parent: Scope | undefined;
  private declared: Map<string, Binding> | undefined;

  constructor(readonly path: Path) {
    this.parent = path.parentPath && ownScope(scopePathAround(path));
  }

  /** Its own variables, in the order of their declarations. */
  get bindings(): Map<string, Binding> {
    return (this.declared ??= this.collect());
  }

  hasOwnBinding(name: string): boolean {
    return this.bindings.has(name);
  }

  getBinding(name: string): Binding | undefined {
    const own = this.bindings.get(name);
    if (own || (name === 'arguments' && this.path.is('Function') && this.path.type !== 'ArrowFunctionExpression'))
      return own;
    const { parent } = this;
    const found = parent?.getBinding(name);
    // A parameter's default value cannot see the variables of the body.
    const isHidden =
      found?.scope === parent &&
      t.isPattern(this.path.node) &&
      found?.kind !== 'param' &&
      found?.kind !== 'local' &&
      found?.path.type !== 'CatchClause';
    return isHidden ? parent?.parent?.getBinding(name) : found;
  }

  private collect(): Map<string, Binding> {
    const bindings = new Map<string, Binding>();
    const declare = (kind: Kind, path: Path, target: t.Node = path.node): void => {
      for (const identifier of namesIn(target)) {
        const { name } = identifier;
        const earlier = bindings.get(name);
        if (!earlier) bindings.set(name, new Binding(identifier, kind, path, this));
        else if (kind !== 'local' && !earlier.redeclarations.includes(path)) earlier.redeclarations.push(path);
      }
    };
    const { path } = this;
    const { node } = path;
    for (const parameter of path.list('params')) declare('param', parameter);
    if (t.isCatchClause(node)) declare('let', path);
    const takesVars = t.isFunctionParent(node) || t.isProgram(node);
    let innerUntil = -1;
    walk(node, (trail) => {
      const { node: inner, parent } = trail;
      if (!parent) return true;
      if (inner.type === 'ExpressionStatement' || inner.type === 'ReturnStatement' || inner.type === 'Identifier')
        return false;
      const isDirect = (inner.start ?? 0) >= innerUntil;
      if (t.isDeclaration(inner) && !t.isExportDeclaration(inner)) {
        const kind = kindOf(inner);
        const isHoisted = kind === 'var' || kind === 'unknown';
        if (kind && (isHoisted ? takesVars : isDirect))
          for (const part of partsOf(pathOf(trail, path))) declare(isTypeImport(part) ? 'unknown' : kind, part);
        return false;
      }
      if (!t.isStatement(inner) && inner.type !== 'SwitchCase' && inner.type !== 'CatchClause') return false;
      if (!isDirect || !startsScope(inner, parent.node)) return true;
      innerUntil = inner.end ?? 0;
      return takesVars;
    });
    if ((t.isFunctionExpression(node) || node.type === 'ClassExpression') && node.id) declare('local', path, node.id);
    return bindings;
  }
}

function namesIn(target: t.Node): t.Identifier[] {
  const name =
    target.type === 'VariableDeclarator' ? target.id : target.type === 'ImportSpecifier' ? target.local : target;
  return name.type === 'Identifier' ? [name] : Object.values(t.getOuterBindingIdentifiers(target));
}

function kindOf(node: t.Declaration): Kind | undefined {
  if (t.isVariableDeclaration(node)) return node.kind === 'var' || node.kind === 'let' ? node.kind : 'const';
  if (t.isClassDeclaration(node)) return node.declare ? undefined : 'let';
  return t.isFunctionDeclaration(node) ? 'hoisted' : t.isImportDeclaration(node) ? 'module' : 'unknown';
}

const partsOf = (declaration: Path): Path[] =>
  declaration.type === 'VariableDeclaration'
    ? declaration.list('declarations')
    : declaration.type === 'ImportDeclaration'
      ? declaration.list('specifiers')
      : [declaration];

const isTypeKind = (kind: string | null | undefined): boolean => kind === 'type' || kind === 'typeof';
const isTypeImport = ({ node, parent }: Path): boolean =>
  (parent.type === 'ImportDeclaration' && isTypeKind(parent.importKind)) ||
  (node.type === 'ImportSpecifier' && isTypeKind(node.importKind));

/** A function or catch clause is one scope with its body. A pattern among its parameters has one of its own. */
function startsScope(node: t.Node, parent: t.Node): boolean {
  if (node.type === 'BlockStatement') return !t.isFunction(parent) && parent.type !== 'CatchClause';
  return t.isScopable(node) || (t.isPattern(node) && (t.isFunction(parent) || parent.type === 'CatchClause'));
}

const ownScope = perPath((path: Path) => new Scope(path));

/** The scope that `path` starts, or else the one that it is in. */
export const scopeOf = (path: Path): Scope => ownScope(scopePathOf(path));

const scopePathOf = (path: Path): Path =>
  (path.scopePath ??= startsScope(path.node, path.parent) ? path : scopePathAround(path));

function scopePathAround({ key, listKey, parent, parentPath, script }: Path): Path {
  const isOutside = key === 'discriminant' || ((key === 'key' || listKey === 'decorators') && t.isMethod(parent));
  return !parentPath ? script.program : isOutside ? scopePathAround(parentPath) : scopePathOf(parentPath);
}

export function bindingOf(path: Path): Binding | undefined {
  const name = variableName(path);
  if (name === undefined) return undefined;
  // A function declaration's name belongs to the scope around it, even if a parameter shares it.
  const isOwnName = path.key === 'id' && t.isFunctionDeclaration(path.parent);
  return scopeOf((isOwnName && path.parentPath?.parentPath) || path).getBinding(name);
}
