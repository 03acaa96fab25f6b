// Where a value may be `undefined` although its type does not say so, and where the type can be taken at its word.
import ts from 'typescript';

const MAX_CONSTANTS = 10;
const NOTHING = new Set([ts.SyntaxKind.UndefinedKeyword, ts.SyntaxKind.NullKeyword, ts.SyntaxKind.VoidKeyword]);

const { TypeFlags: Flags } = ts;
const UNSURE = Flags.Null | Flags.Undefined | Flags.Void | Flags.Any | Flags.Unknown | Flags.Never | Flags.Instantiable;

const hasDefault = (node: ts.Declaration): boolean => ts.hasOnlyExpressionInitializer(node) && !!node.initializer;

function checksNulls(program: ts.Program): boolean {
  const { strict = false, strictNullChecks = strict } = program.getCompilerOptions();
  return strictNullChecks;
}

/**
 * The checker holds callers to a parameter's type, and sees a test. The type of a field or a result is often only a claim about
 * data from outside. So is that of a callback's parameter, unless it is written down or the callback is a prop in JSX.
 */
export function isPresent(node: ts.Node, program: ts.Program): boolean {
  const checker = program.getTypeChecker();
  const isSure = (type: ts.Type): boolean =>
    (type.isUnion() ? type.types : [type]).every(({ flags }) => !(flags & UNSURE));
  const symbol = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
  const declaration = symbol?.valueDeclaration;
  if (!declaration || !checksNulls(program) || !isSure(checker.getTypeAtLocation(node))) return false;
  const owner =
    ts.isBindingElement(declaration) && ts.isObjectBindingPattern(declaration.parent)
      ? declaration.parent.parent
      : declaration;
  const holder = ts.isParameter(owner) ? owner.parent.parent : undefined;
  const isHeld =
    ts.isParameter(owner) &&
    !hasDefault(owner) &&
    !hasDefault(declaration) &&
    !!holder &&
    (!!owner.type || ts.isVariableDeclaration(holder) || ts.isJsxExpression(holder));
  // A variable with a type is also narrowed by its first value.
  const isTested = !isSure(checker.getTypeOfSymbol(symbol)) && !(ts.isVariableDeclaration(owner) && owner.type);
  return isHeld || isTested;
}

/** `await` takes a missing promise, and `.then` does not. */
export function mayBeMissing(node: ts.Node, program: ts.Program, depth = 0): boolean {
  const checker = program.getTypeChecker();
  const strictNullChecks = checksNulls(program);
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
