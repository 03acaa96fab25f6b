// Where oxc's nodes for TypeScript's types differ from Babel's.
import type * as Oxc from 'oxc-parser';
import { loose, refuse, trimTemplate, withTypeParameters, type Loose, type Reshaper, type Table } from './reshaping.js';

/** In a type, Babel takes `this` for a name. */
const nameThis = (node: Oxc.Node): undefined =>
  void (node.type === 'ThisExpression' && Object.assign(node, { type: 'Identifier', name: 'this' }));

const signature: Reshaper = (node) => ({
  ...node,
  parameters: node.params,
  typeAnnotation: node.returnType,
  params: null,
  returnType: null,
});

/** What follows `extends` or `implements` is the name of a type, and no expression. */
function heritage({ start, end, expression, typeArguments }: Loose): Loose {
  const typeName = (name: Loose): Loose =>
    name.type === 'MemberExpression'
      ? {
          type: 'TSQualifiedName',
          start: name.start,
          end: name.end,
          left: typeName(loose(name.object)),
          right: name.property,
        }
      : name;
  return {
    type: 'TSExpressionWithTypeArguments',
    start,
    end,
    expression: typeName(loose(expression)),
    typeParameters: typeArguments,
  };
}

export const TYPE_TABLE: Table = {
  TSTypeReference: withTypeParameters,
  TSTypeQuery: (node, state) => nameThis(node.exprName) ?? withTypeParameters(node, state),
  TSQualifiedName: ({ left }) => nameThis(left),
  TSInstantiationExpression: withTypeParameters,
  TSImportType: (node) => ({
    ...node,
    argument: node.source,
    typeParameters: node.typeArguments,
    source: null,
    typeArguments: null,
  }),
  TSClassImplements: heritage,
  TSInterfaceHeritage: heritage,
  TSFunctionType: signature,
  TSConstructorType: signature,
  TSMethodSignature: signature,
  TSCallSignatureDeclaration: signature,
  TSConstructSignatureDeclaration: signature,
  TSTypeParameter: (node) => ({ ...node, name: node.name.name }),
  TSEnumDeclaration: (node) => ({ ...node, members: node.body.members, body: null }),
  TSModuleDeclaration: ({ id }, state) => refuse(state, id.type === 'TSQualifiedName'),
  TSMappedType: (node) => {
    const { key, constraint } = node;
    const typeParameter = {
      type: 'TSTypeParameter',
      start: key.start,
      end: constraint.end,
      name: key.name,
      constraint,
    };
    return { ...node, typeParameter, typeAnnotation: node.typeAnnotation, key: null, constraint: null };
  },
  TSTemplateLiteralType: (node) => {
    const { start, end, quasis, types } = node;
    const template = { type: 'TemplateLiteral', start, end, quasis, expressions: types };
    trimTemplate(template);
    return { type: 'TSLiteralType', start, end, literal: template };
  },
};
