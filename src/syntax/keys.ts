// Where each kind of node has its children. The everyday kinds are listed, so that a small file never waits for Babel's table.
import { babelKeysOf, type Node } from './nodes.js';

export const KEYS = new Map<string, readonly string[]>(
  Object.entries({
    Program: ['directives', 'body'],
    Directive: ['value'],
    DirectiveLiteral: [],
    Identifier: ['typeAnnotation', 'decorators'],
    StringLiteral: [],
    NumericLiteral: [],
    BooleanLiteral: [],
    NullLiteral: [],
    RegExpLiteral: [],
    ThisExpression: [],
    Super: [],
    TemplateLiteral: ['quasis', 'expressions'],
    TemplateElement: [],
    ArrayExpression: ['elements'],
    ObjectExpression: ['properties'],
    ObjectProperty: ['decorators', 'key', 'value'],
    ObjectMethod: ['decorators', 'key', 'typeParameters', 'params', 'returnType', 'body'],
    SpreadElement: ['argument'],
    MemberExpression: ['object', 'property'],
    OptionalMemberExpression: ['object', 'property'],
    CallExpression: ['callee', 'typeParameters', 'typeArguments', 'arguments'],
    OptionalCallExpression: ['callee', 'typeParameters', 'typeArguments', 'arguments'],
    NewExpression: ['callee', 'typeParameters', 'typeArguments', 'arguments'],
    AwaitExpression: ['argument'],
    UnaryExpression: ['argument'],
    UpdateExpression: ['argument'],
    BinaryExpression: ['left', 'right'],
    LogicalExpression: ['left', 'right'],
    ConditionalExpression: ['test', 'consequent', 'alternate'],
    AssignmentExpression: ['left', 'right'],
    FunctionDeclaration: ['id', 'typeParameters', 'params', 'predicate', 'returnType', 'body'],
    FunctionExpression: ['id', 'typeParameters', 'params', 'predicate', 'returnType', 'body'],
    ArrowFunctionExpression: ['typeParameters', 'params', 'predicate', 'returnType', 'body'],
    ClassDeclaration: [
      'decorators',
      'id',
      'typeParameters',
      'superClass',
      'superTypeParameters',
      'mixins',
      'implements',
      'body',
    ],
    ClassBody: ['body'],
    ClassMethod: ['decorators', 'key', 'typeParameters', 'params', 'returnType', 'body'],
    ClassProperty: ['decorators', 'variance', 'key', 'typeAnnotation', 'value'],
    ObjectPattern: ['decorators', 'properties', 'typeAnnotation'],
    ArrayPattern: ['elements', 'typeAnnotation'],
    AssignmentPattern: ['left', 'right', 'decorators'],
    RestElement: ['argument', 'typeAnnotation'],
    VariableDeclaration: ['declarations'],
    VariableDeclarator: ['id', 'init'],
    BlockStatement: ['directives', 'body'],
    ExpressionStatement: ['expression'],
    ReturnStatement: ['argument'],
    ThrowStatement: ['argument'],
    IfStatement: ['test', 'consequent', 'alternate'],
    TryStatement: ['block', 'handler', 'finalizer'],
    CatchClause: ['param', 'body'],
    ForStatement: ['init', 'test', 'update', 'body'],
    ForOfStatement: ['left', 'right', 'body'],
    ImportDeclaration: ['specifiers', 'source', 'attributes', 'assertions'],
    ImportSpecifier: ['imported', 'local'],
    ImportDefaultSpecifier: ['local'],
    ImportNamespaceSpecifier: ['local'],
    ExportNamedDeclaration: ['declaration', 'specifiers', 'source', 'attributes', 'assertions'],
    ExportDefaultDeclaration: ['declaration'],
    ExportSpecifier: ['local', 'exported'],
  }),
);

const NONE: readonly string[] = [];
const MEMBER = ['object', 'property'];
const CALL = ['callee', 'arguments'];
const PROPERTY = ['key', 'value'];
const ARROW = ['params', 'body'];

/** The keys under which `node` may have children. */
export function keysOf(node: Node): readonly string[] {
  const { type } = node;
  // Most nodes are one of these, and looking for a key that is not there is the slowest part of a walk.
  if (type === 'Identifier' && !node.typeAnnotation && !node.decorators) return NONE;
  if (type === 'MemberExpression') return MEMBER;
  if (type === 'CallExpression' && !node.typeParameters && !node.typeArguments) return CALL;
  if (type === 'ObjectProperty' && !node.decorators) return PROPERTY;
  if (type === 'ArrowFunctionExpression' && !node.returnType && !node.typeParameters && !node.predicate) return ARROW;
  const known = KEYS.get(type);
  if (known) return known;
  const keys = babelKeysOf(type);
  KEYS.set(type, keys);
  return keys;
}

/** A node, seen as a table of its children. */
export const fieldsOf = (node: Node): Partial<Record<string, Node | (Node | null)[] | null>> => Object(node);
