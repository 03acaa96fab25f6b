// Flow's plain annotations read the same in TypeScript, which oxc knows. This gives them Flow's nodes, and refuses all other TypeScript.
import { reshape } from './reshapers.js';
import { isLoose, loose, looseList, refuse, type Loose, type Reshaper } from './reshaping.js';

const NAMES: Readonly<Record<string, string>> = {
  TSTypeAnnotation: 'TypeAnnotation',
  TSTypeParameterInstantiation: 'TypeParameterInstantiation',
  TSTypeReference: 'GenericTypeAnnotation',
  TSUnionType: 'UnionTypeAnnotation',
  TSArrayType: 'ArrayTypeAnnotation',
  TSAnyKeyword: 'AnyTypeAnnotation',
  TSBooleanKeyword: 'BooleanTypeAnnotation',
  TSNullKeyword: 'NullLiteralTypeAnnotation',
  TSNumberKeyword: 'NumberTypeAnnotation',
  TSStringKeyword: 'StringTypeAnnotation',
  TSVoidKeyword: 'VoidTypeAnnotation',
};

const renamed: Reshaper = ({ typeName, typeArguments, ...node }, state) => {
  // Flow has words of its own, such as `mixed`, and places a union with a leading bar differently.
  refuse(state, state.text[node.start] === '|' || (typeName && !/[A-Z]/.test(state.text.charAt(node.start))));
  return { ...node, type: NAMES[node.type] ?? node.type, id: typeName, typeParameters: typeArguments };
};

/** The type after the colon of `node`. */
const typeOf = (node: unknown): Loose | undefined => [loose(loose(node).typeAnnotation).typeAnnotation].find(isLoose);

/** Flow's members end before their separator. */
const property: Reshaper = (node, state) => {
  const [{ start, key, optional }, value] = [node, typeOf(node)];
  refuse(state, !value || node.readonly || node.computed);
  return { type: 'ObjectTypeProperty', start, end: value?.end ?? start, kind: 'init', key, optional, value };
};

const indexer: Reshaper = (node, state) => {
  const [{ start }, parameter, value] = [node, looseList(node.parameters)[0], typeOf(node)];
  refuse(state, !value || !typeOf(parameter) || node.readonly || node.static);
  const { name, start: at } = loose(parameter);
  const id = { type: 'Identifier', start: at, end: at + String(name).length, name };
  return { type: 'ObjectTypeIndexer', start, end: value?.end ?? start, id, key: typeOf(parameter), value };
};

const objectType: Reshaper = ({ start, end, members }) => {
  const of = (type: string): Loose[] => looseList(members).filter((member) => member.type === type);
  const [properties, indexers] = [of('ObjectTypeProperty'), of('ObjectTypeIndexer')];
  return { type: 'ObjectTypeAnnotation', start, end, properties, indexers };
};

const literalType: Reshaper = ({ start, end, literal }, state) => {
  const { type, value } = loose(literal);
  refuse(state, type !== 'StringLiteral');
  return { type: 'StringLiteralTypeAnnotation', start, end, value };
};

const TYPES = new Map<string, Reshaper>([
  ...Object.keys(NAMES).map((type): [string, Reshaper] => [type, renamed]),
  ['TSPropertySignature', property],
  ['TSIndexSignature', indexer],
  ['TSTypeLiteral', objectType],
  ['TSLiteralType', literalType],
]);

const hasModifier = (node: Loose): unknown =>
  node.accessibility || node.readonly || node.override || node.optional || node.definite || node.declare;
const hasTypeArguments = (node: Loose): unknown => node.typeArguments;
const isOfTypes = (node: Loose): boolean => node.importKind === 'type' || node.exportKind === 'type';

/** What Flow does not have, or reads in another way, on nodes that JavaScript has too. */
const FOREIGN: Readonly<Record<string, (node: Loose) => unknown>> = {
  Identifier: (node) => node.name === 'this' || looseList(node.decorators).length,
  // To Flow, `f<T>(x)` compares.
  CallExpression: hasTypeArguments,
  NewExpression: hasTypeArguments,
  TaggedTemplateExpression: hasTypeArguments,
  JSXOpeningElement: hasTypeArguments,
  CatchClause: (node) => loose(node.param).typeAnnotation,
  VariableDeclaration: hasModifier,
  VariableDeclarator: hasModifier,
  ClassDeclaration: (node) => node.abstract || node.declare,
  MethodDefinition: hasModifier,
  PropertyDefinition: hasModifier,
  ClassBody: (node) => looseList(node.body).some(({ type }) => type === 'ObjectTypeIndexer'),
  AccessorProperty: () => true,
  ImportDeclaration: isOfTypes,
  ImportSpecifier: isOfTypes,
  ExportNamedDeclaration: isOfTypes,
  ExportAllDeclaration: isOfTypes,
  ExportSpecifier: isOfTypes,
};

/** A reshaper for one text. */
export function reshaperOfAnnotations(): Reshaper {
  let hasTypes = false;
  let lastTypedArrow = -1;
  return (node, state) => {
    const { type, start } = node;
    const asFlow = TYPES.get(type);
    hasTypes ||= asFlow !== undefined;
    if (asFlow) return asFlow(node, state);
    if (type === 'ArrowFunctionExpression' && node.returnType) lastTypedArrow = Math.max(lastTypedArrow, start);
    // The colon in `a ? (b) : C => d` has two readings.
    refuse(state, (type === 'ConditionalExpression' || type === 'SwitchCase') && lastTypedArrow >= start);
    // oxc checks TypeScript less strictly, so this is no way in for plain JavaScript with an error.
    refuse(state, type === 'Program' && !hasTypes);
    refuse(state, type.startsWith('TS') || FOREIGN[type]?.(node));
    return state.isRefused ? undefined : reshape(node, state);
  };
}
