// Answers the analysis's questions about one file from TypeScript's checker.
import ts from 'typescript';
import { Checker, type TypeKind, type TypePart } from '../../analysis/types/checker.js';
import type { Span } from '../../syntax/shapes.js';
import { isPresent, mayBeMissing } from './missing.js';
import { showsOnlyResult } from './outline.js';

const MAX_TYPE_LENGTH = 60;
const { TypeFlags: Flags } = ts;
const PRIMITIVE =
  Flags.StringLike |
  Flags.NumberLike |
  Flags.BigIntLike |
  Flags.BooleanLike |
  Flags.ESSymbolLike |
  Flags.Null |
  Flags.Undefined;

export class FileChecker extends Checker {
  readonly text: string;

  constructor(
    private readonly program: ts.Program,
    private readonly source: ts.SourceFile,
  ) {
    super();
    this.text = source.text;
  }

  private get checker(): ts.TypeChecker {
    return this.program.getTypeChecker();
  }

  kindOf(span: Span, isCalled: boolean): TypeKind | undefined {
    const node = this.nodeAt(span);
    if (!node) return undefined;
    const type = this.checker.getTypeAtLocation(node);
    const signatures = isCalled
      ? type.getNonNullableType().getCallSignatures()
      : ts.isCallExpression(node)
        ? [this.checker.getResolvedSignature(node) ?? []].flat()
        : [];
    // Any function may be passed as a `() => void`, so only a declared function's `void` says that it gives no promise.
    const trustsVoid =
      signatures.length > 0 &&
      signatures.every(
        ({ declaration }) =>
          declaration &&
          (('body' in declaration && declaration.body) ||
            (declaration.getSourceFile().isDeclarationFile && !ts.isFunctionTypeNode(declaration))),
      );
    const kinds = new Set(
      (isCalled ? signatures.map((signature) => signature.getReturnType()) : [type])
        .flatMap((one) => (one.isUnion() ? one.types : [one]))
        .map((one) => (one.flags & Flags.Void ? (trustsVoid ? 'plain' : undefined) : this.kindOfType(one))),
    );
    if (kinds.has('promise') && !isCalled && mayBeMissing(node, this.program)) return 'mixed';
    return kinds.has('thenable')
      ? 'thenable'
      : kinds.size === 1
        ? [...kinds][0]
        : kinds.has('promise')
          ? 'mixed'
          : undefined;
  }

  textOf(span: Span, part: TypePart): string | undefined {
    const { checker } = this;
    const node = this.nodeAt(span);
    const own =
      node &&
      (part === 'result'
        ? ts.isFunctionLike(node) && checker.getSignatureFromDeclaration(node)?.getReturnType()
        : checker.getTypeAtLocation(node));
    const type = own && (part === 'value' ? own : checker.getAwaitedType(own));
    const text =
      type &&
      checker.typeToString(
        type,
        node,
        ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseSingleQuotesForStringLiteralType,
      );
    return text && text.length <= MAX_TYPE_LENGTH && !/\bany\b|\bimport\(/.test(text)
      ? text.replace(/; \}/g, ' }')
      : undefined;
  }

  settlesWithFunction(span: Span): boolean | undefined {
    const node = this.nodeAt(span);
    const type = node && this.checker.getAwaitedType(this.checker.getTypeAtLocation(node));
    const options = type?.isUnion() ? type.types : type ? [type] : [];
    const isKnown = (one: ts.Type): boolean => (one.flags & Flags.Void) !== 0 || this.kindOfType(one) !== undefined;
    return type && options.every(isKnown) ? options.some((one) => one.getCallSignatures().length > 0) : undefined;
  }

  takesArgument(span: Span): boolean | undefined {
    const node = this.nodeAt(span);
    const signatures = node ? this.checker.getTypeAtLocation(node).getCallSignatures() : [];
    return signatures.length > 0 ? signatures.some(({ parameters }) => parameters.length > 0) : undefined;
  }

  isPresent(span: Span): boolean {
    const node = this.nodeAt(span);
    return !!node && isPresent(node, this.program);
  }

  /** Whether the site at `span` is in a function with a declared result that a rewrite keeps, so that no other code can notice. */
  isSealed(span: Span): boolean {
    return this.nodesAround(span).some(
      (node) => ts.isFunctionLike(node) && node.type !== undefined && node.type.kind !== ts.SyntaxKind.VoidKeyword,
    );
  }

  /** Whether other files can notice the site at `span` only through the outline of its file. */
  isInOutline(span: Span): boolean {
    return this.nodesAround(span).some(showsOnlyResult);
  }

  /** The innermost function that holds `span`, or else the file. */
  functionAround(span: Span): Span {
    const node = this.nodesAround(span).findLast(ts.isFunctionLike) ?? this.source;
    return { start: node.pos, end: node.end };
  }

  private kindOfType(type: ts.Type): TypeKind | undefined {
    if (type.flags & PRIMITIVE) return 'plain';
    if (!(type.flags & (Flags.Object | Flags.Intersection))) return undefined;
    if (type.getProperty('then')) {
      const isStandard =
        type.getSymbol()?.name === 'Promise' &&
        type
          .getSymbol()
          ?.declarations?.some((declaration) => this.program.isSourceFileDefaultLibrary(declaration.getSourceFile()));
      return isStandard ? 'promise' : type.getProperty('catch') ? undefined : 'thenable';
    }
    // `{}` and `Object` take in promises too.
    const isShaped =
      type.getSymbol()?.name !== 'Object' && (type.getProperties().length > 0 || type.getCallSignatures().length > 0);
    return isShaped ? 'plain' : undefined;
  }

  private nodeAt(span: Span): ts.Node | undefined {
    const around = this.nodesAround(span);
    // Babel leaves `export` out of a function's span.
    return around.findLast(
      (node) => node.end === span.end && (node.getStart(this.source) === span.start || ts.isFunctionDeclaration(node)),
    );
  }

  /** Outermost first. */
  private nodesAround({ start, end }: Span): ts.Node[] {
    const nodes: ts.Node[] = [];
    for (
      let node: ts.Node | undefined = this.source;
      node;
      node = ts.forEachChild(node, (inner) => (inner.pos <= start && end <= inner.end ? inner : undefined))
    )
      nodes.push(node);
    return nodes;
  }
}
