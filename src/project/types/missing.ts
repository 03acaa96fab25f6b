// Where a value may be `undefined` although its type does not say so. `await` takes that, and `.then` does not.
import ts from 'typescript';

const MAX_CONSTANTS = 10;
const NOTHING = new Set([ts.SyntaxKind.UndefinedKeyword, ts.SyntaxKind.NullKeyword, ts.SyntaxKind.VoidKeyword]);

export function mayBeMissing(node: ts.Node, program: ts.Program, depth = 0): boolean {
  const checker = program.getTypeChecker();
  const { strict = false, strictNullChecks = strict } = program.getCompilerOptions();
  const deeper = (other: ts.Node): boolean => depth >= MAX_CONSTANTS || mayBeMissing(other, program, depth + 1);
  if (ts.isParenthesizedExpression(node) || ts.isNonNullExpression(node) || ts.isAsExpression(node))
    return deeper(node.expression);
  if (ts.isElementAccessExpression(node)) return true;
  if (ts.isCallExpression(node))
    return !strictNullChecks && (ts.isOptionalChain(node) || namesNothing(resultTypeOf(node, checker)));
  if (!ts.isIdentifier(node) && !ts.isPropertyAccessExpression(node)) return false;
  const symbol = checker.getSymbolAtLocation(node);
  const declaration = (symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol)
    ?.valueDeclaration;
  // A property of a record, or of a mapped type.
  if (!declaration) return true;
  if (ts.isVariableDeclaration(declaration)) {
    if (ts.isForOfStatement(declaration.parent.parent)) return false;
    const isConstant = (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const) !== 0;
    if (!declaration.initializer) return !isConstant;
    return (!isConstant && !strictNullChecks) || deeper(declaration.initializer);
  }
  if (ts.isBindingElement(declaration) && ts.isArrayBindingPattern(declaration.parent)) return true;
  if (ts.isPropertyDeclaration(declaration) && declaration.exclamationToken) return true;
  if (ts.isParameter(declaration))
    return !strictNullChecks && (!!declaration.questionToken || namesNothing(declaration.type));
  return !strictNullChecks;
}

function resultTypeOf(call: ts.CallExpression, checker: ts.TypeChecker): ts.TypeNode | undefined {
  const declaration = checker.getResolvedSignature(call)?.declaration;
  return declaration && !ts.isJSDocSignature(declaration) ? declaration.type : undefined;
}

/** Without `strictNullChecks`, the checker drops `undefined` and `null` from a union, as from the result of `Map.get`. */
const namesNothing = (type: ts.TypeNode | undefined): boolean =>
  !!type &&
  ts.isUnionTypeNode(type) &&
  type.types.some((part) => NOTHING.has((ts.isLiteralTypeNode(part) ? part.literal : part).kind));
