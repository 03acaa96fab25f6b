// What other files can see of a rewritten function: the type of its result.
import ts from 'typescript';
import type { Diagnostic } from './program.js';

const FULL = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseFullyQualifiedType;

/** A constructor also decides the types of the fields that it assigns, and so does any method in JavaScript. */
export const showsOnlyResult = (node: ts.Node): node is ts.SignatureDeclaration =>
  ts.isFunctionLike(node) && !ts.isConstructorDeclaration(node) && !(node.flags & ts.NodeFlags.JavaScriptFile);

interface Result {
  /** `Store.load`. Nothing for a callback. */
  readonly name: string | undefined;
  readonly node: ts.Node;
  readonly type: string;
}

/** The results of the outermost functions of `file`. */
function resultsIn(program: ts.Program, file: string): Result[] {
  const checker = program.getTypeChecker();
  const results: Result[] = [];
  const visit = (node: ts.Node, owners: readonly string[]): void => {
    const own =
      ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node) || isHolder(node)
        ? node.name?.getText()
        : undefined;
    const names = own === undefined ? owners : [...owners, own];
    if (!showsOnlyResult(node)) return node.forEachChild((inner) => visit(inner, names));
    const inferred = node.type ? undefined : checker.getSignatureFromDeclaration(node)?.getReturnType();
    const type = node.type?.getText() ?? (inferred ? checker.typeToString(inferred, undefined, FULL) : '');
    results.push({
      name: own !== undefined || isHolder(node.parent) ? names.join('.') : undefined,
      node,
      type,
    });
  };
  program.getSourceFile(file)?.forEachChild((node) => visit(node, []));
  return results;
}

const isHolder = (node: ts.Node): node is ts.NamedDeclaration =>
  ts.isVariableDeclaration(node) || ts.isClassElement(node) || ts.isObjectLiteralElementLike(node);

/** The result types of `file`, as one text. If a rewrite keeps it, the files that import it need no check. */
export const outlineOf = (program: ts.Program, file: string): string =>
  resultsIn(program, file)
    .map(({ type }) => type)
    .join('\n');

/** The order of a union depends on what the checker met first, and `void` takes in `undefined`. */
function wordsIn(type: string): string {
  const words = new Set(type.match(/"[^"]*"|[\w$?]+|\[\]/g));
  if (words.has('void')) words.delete('undefined');
  return [...words].sort().join();
}

function mayBeExported(node: ts.Node): boolean {
  const has = (owner: ts.Node, keyword: ts.SyntaxKind): boolean =>
    ts.canHaveModifiers(owner) && !!ts.getModifiers(owner)?.some(({ kind }) => kind === keyword);
  const listsExports = (statement: ts.Statement): boolean =>
    ts.isExportAssignment(statement) || (ts.isExportDeclaration(statement) && !statement.moduleSpecifier);
  const isMarked = !!ts.findAncestor(node, (owner) => has(owner, ts.SyntaxKind.ExportKeyword));
  return !has(node, ts.SyntaxKind.PrivateKeyword) && (isMarked || node.getSourceFile().statements.some(listsExports));
}

/** No error of TypeScript's has this code. */
export const RETYPED = 0;

/**
 * A project that emits declarations has users out of sight, whom the checker cannot ask. So each exported function of `file`
 * that gave a promise before, and whose inferred type is now another, counts as an error.
 */
export function retypingsIn(program: ts.Program, original: ts.Program, file: string): Diagnostic[] {
  const { declaration, composite } = original.getCompilerOptions();
  if (!declaration && !composite) return [];
  const before = resultsIn(original, file);
  return resultsIn(program, file).flatMap(({ name, node, type }) => {
    const index = before.findIndex((other) => name !== undefined && other.name === name);
    const old = index < 0 ? undefined : before.splice(index, 1)[0]?.type;
    return old?.startsWith('Promise<') && mayBeExported(node) && wordsIn(old) !== wordsIn(type)
      ? { file, start: node.end - 1, code: RETYPED, message: `the inferred type of ${name} would change; declare it` }
      : [];
  });
}
