// Where oxc's nodes for code differ from Babel's. Fields that are empty or false stay as they are.
import type * as Oxc from 'oxc-parser';
import { skipTrivia } from '../text.js';
import {
  isReshaped,
  loose,
  refuse,
  trimTemplate,
  withTypeParameters,
  type Loose,
  type Reshaper,
  type Reshaping,
  type Table,
} from './reshaping.js';
import { TYPE_TABLE } from './type-reshapers.js';

function literal(node: Loose, state: Reshaping): Loose | undefined {
  const { value, start, end, regex } = node;
  if (typeof value === 'string') return { type: 'StringLiteral', start, end, value };
  if (typeof value === 'number') return { type: 'NumericLiteral', start, end, value };
  if (typeof value === 'boolean') return { type: 'BooleanLiteral', start, end, value };
  if (typeof value === 'bigint')
    return { type: 'BigIntLiteral', start, end, value: state.text.slice(start, end - 1).replaceAll('_', '') };
  if (!regex) return { type: 'NullLiteral', start, end };
  const slash = state.text.lastIndexOf('/', end - 1);
  return {
    type: 'RegExpLiteral',
    start,
    end,
    pattern: state.text.slice(start + 1, slash),
    flags: state.text.slice(slash + 1, end),
  };
}

/** `a?.b` and `a?.b!`, after which the chain goes on unless parentheses end it. */
const isOpenChain = (node: Loose): boolean =>
  (node.type === 'OptionalMemberExpression' ||
    node.type === 'OptionalCallExpression' ||
    (node.type === 'TSNonNullExpression' && isOpenChain(loose(node.expression)))) &&
  !node.extra;

/** Babel keeps `'use strict'` and the like apart from the statements. */
function withDirectives({ type, start, end, body }: Loose & { body: readonly unknown[] }, { text }: Reshaping): Loose {
  const directives: Loose[] = [];
  for (const statement of body) {
    const { directive, expression } = loose(statement);
    if (typeof directive !== 'string') break;
    const string = loose(expression);
    const value = { ...string, type: 'DirectiveLiteral', value: text.slice(string.start + 1, string.end - 1) };
    directives.push({ type: 'Directive', start: string.start, end: loose(statement).end, value });
  }
  return { type, start, end, body: directives.length > 0 ? body.slice(directives.length) : body, directives };
}

function write(node: Loose, target: Oxc.Node, state: Reshaping): undefined {
  const { text } = state;
  // oxc forgets the parentheses in `(a) = 1` and `[(a)] = b`.
  refuse(
    state,
    target.type.endsWith('Pattern')
      ? text.slice(target.start, target.end).includes('(')
      : target.end < node.end && text[skipTrivia(text, target.end)] === ')' && !loose(target).extra,
  );
  if (isReshaped(node)) state.writes.push(node);
}

const awaiting = ({ start }: Loose, state: Reshaping, waits: boolean): undefined =>
  void (waits && state.awaits.push(start));

const claimAwaits: Reshaper = ({ start }, { awaits }) => {
  while ((awaits.at(-1) ?? -1) >= start) awaits.pop();
  return undefined;
};

/** A method has the fields of its function. */
function method(type: string, node: Loose, kind: string): Loose {
  const { start, end, key, computed, decorators, accessibility, optional, override } = node;
  const { generator, async, typeParameters, params, returnType, body } = loose(node.value);
  // prettier-ignore
  return {
    type, start, end, kind, key, computed, static: node.static, decorators, accessibility, optional, override,
    id: null, generator, async, typeParameters, params, returnType, body,
  };
}

const isPrivate = ({ key }: { key: unknown }): boolean => loose(key).type === 'PrivateName';

const classMethod: Reshaper<Oxc.MethodDefinition> = (node) =>
  method(
    !node.value.body ? 'TSDeclareMethod' : isPrivate(node) ? 'ClassPrivateMethod' : 'ClassMethod',
    node,
    node.kind,
  );

const classProperty: Reshaper<Oxc.PropertyDefinition> = (node) => ({
  ...node,
  type: isPrivate(node) ? 'ClassPrivateProperty' : 'ClassProperty',
});

const wholeClass: Reshaper<Oxc.Class> = (node, state) =>
  node.superTypeArguments
    ? { ...node, superTypeParameters: node.superTypeArguments, superTypeArguments: null }
    : refuse(state, node.superClass?.type === 'TSInstantiationExpression');

/** Babel starts `@a export class` and its class at the decorator. */
const exporting: Reshaper<{ declaration: Oxc.Node | null }> = (node, state) => {
  const { declaration } = node;
  const [first] = declaration?.type === 'ClassDeclaration' ? declaration.decorators : [];
  if (declaration && first && first.start < node.start) node.start = declaration.start = first.start;
  return refuse(state, declaration?.type === 'TSImportEqualsDeclaration');
};

const TABLE: Table = {
  Program: (node, state) => ({
    ...withDirectives(node, state),
    start: 0,
    end: state.text.length,
    sourceType: 'module',
    interpreter: node.hashbang && { ...node.hashbang, type: 'InterpreterDirective' },
  }),
  BlockStatement: withDirectives,
  Identifier: ({ type, start, end, name, typeAnnotation, optional, decorators }) =>
    typeAnnotation || optional || decorators?.length ? undefined : { type, start, end, name },
  PrivateIdentifier: ({ start, end, name }) => ({
    type: 'PrivateName',
    start,
    end,
    id: { type: 'Identifier', start: start + 1, end, name },
  }),
  Literal: literal,
  TemplateLiteral: trimTemplate,
  ParenthesizedExpression: ({ start, expression }) => {
    loose(expression).extra = { parenthesized: true, parenStart: start };
    return loose(expression);
  },
  ChainExpression: ({ expression }) => loose(expression),
  MemberExpression: (node) =>
    node.optional || isOpenChain(loose(node.object)) ? { ...node, type: 'OptionalMemberExpression' } : undefined,
  CallExpression: (node, state) => {
    withTypeParameters(node, state);
    return node.optional || isOpenChain(loose(node.callee)) ? { ...node, type: 'OptionalCallExpression' } : undefined;
  },
  ImportExpression: ({ start, end, source, options, phase }, state) =>
    phase
      ? refuse(state, true)
      : {
          type: 'CallExpression',
          start,
          end,
          callee: { type: 'Import', start, end: start + 'import'.length },
          arguments: options ? [source, options] : [source],
        },
  Property: (node) => {
    const { start, end, key, value, computed, shorthand, kind } = node;
    return node.method || kind !== 'init'
      ? method('ObjectMethod', node, kind === 'init' ? 'method' : kind)
      : { type: 'ObjectProperty', start, end, key, value, computed, shorthand };
  },

  AssignmentExpression: (node, state) => write(node, node.left, state),
  UpdateExpression: (node, state) => write(node, node.argument, state),
  UnaryExpression: (node, state) => (node.operator === 'delete' ? write(node, node.argument, state) : undefined),
  ForInStatement: (node, state) => write(node, node.left, state),
  ForOfStatement: (node, state) => write(node, node.left, state) ?? awaiting(node, state, node.await),
  AwaitExpression: (node, state) => awaiting(node, state, true),
  VariableDeclaration: (node, state) => awaiting(node, state, node.kind === 'await using'),
  FunctionDeclaration: claimAwaits,
  FunctionExpression: claimAwaits,
  ArrowFunctionExpression: claimAwaits,

  ClassDeclaration: wholeClass,
  ClassExpression: wholeClass,
  MethodDefinition: classMethod,
  PropertyDefinition: classProperty,
  AccessorProperty: (node) => ({ ...node, type: 'ClassAccessorProperty' }),
  TSAbstractMethodDefinition: (node, state) => ({ ...loose(classMethod(node, state)), abstract: true }),
  TSAbstractPropertyDefinition: (node, state) => ({ ...loose(classProperty(node, state)), abstract: true }),
  TSAbstractAccessorProperty: (_, state) => refuse(state, true),

  AssignmentPattern: ({ decorators }, state) => refuse(state, decorators?.length),
  MetaProperty: ({ meta, property }, state) =>
    refuse(state, !/^(import\.meta|new\.target)$/.test(state.text.slice(meta.start, property.end))),
  ImportDeclaration: ({ phase }, state) => refuse(state, phase),
  ExportNamedDeclaration: exporting,
  ExportDefaultDeclaration: exporting,
  ExportAllDeclaration: (node, { text }) => {
    const { exported, exportKind } = node;
    if (!exported) return undefined;
    const next = skipTrivia(text, node.start + 'export'.length);
    const start = exportKind === 'type' ? skipTrivia(text, next + 'type'.length) : next;
    const specifier = { type: 'ExportNamespaceSpecifier', start, end: exported.end, exported };
    const { source, attributes } = node;
    return {
      type: 'ExportNamedDeclaration',
      start: node.start,
      end: node.end,
      specifiers: [specifier],
      source,
      attributes,
      exportKind,
    };
  },

  // oxc does not decode `&amp;`.
  JSXAttribute: ({ value }, state) => refuse(state, value && /&#?\w{1,10};/.test(String(loose(value).value))),
  NewExpression: withTypeParameters,
  TaggedTemplateExpression: withTypeParameters,
  JSXOpeningElement: withTypeParameters,
};

const isReshaper = (entry: unknown): entry is Reshaper => typeof entry === 'function';

/** Each is called only with a node of the type that it is listed under. */
const RESHAPERS = new Map(
  Object.entries<unknown>({ ...TABLE, ...TYPE_TABLE }).flatMap(([type, entry]) =>
    isReshaper(entry) ? [[type, entry] as const] : [],
  ),
);

export const reshape: Reshaper = (node, state) => RESHAPERS.get(node.type)?.(node, state);
