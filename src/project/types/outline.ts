// What other files can see of a rewritten function: the type of its result.
import ts from 'typescript';

const FULL = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseFullyQualifiedType;

/** A constructor also decides the types of the fields that it assigns, and so does any method in JavaScript. */
export const showsOnlyResult = (node: ts.Node): node is ts.SignatureDeclaration =>
  ts.isFunctionLike(node) && !ts.isConstructorDeclaration(node) && !(node.flags & ts.NodeFlags.JavaScriptFile);

/** The result types of the outermost functions of `file`, as one text. If a rewrite keeps it, the importers need no check. */
export function outlineOf(program: ts.Program, file: string): string {
  const checker = program.getTypeChecker();
  const results: string[] = [];
  const visit = (node: ts.Node): void => {
    if (!showsOnlyResult(node)) return ts.forEachChild(node, visit);
    const inferred = node.type ? undefined : checker.getSignatureFromDeclaration(node)?.getReturnType();
    results.push(node.type?.getText() ?? (inferred ? checker.typeToString(inferred, undefined, FULL) : ''));
  };
  program.getSourceFile(file)?.forEachChild(visit);
  return results.join('\n');
}
