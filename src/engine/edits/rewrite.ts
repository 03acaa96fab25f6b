// The plan for one site: its edits, the names it takes and the risks it runs. Nothing changes until the engine accepts it.
import type { Objection } from '../../analysis/async-change.js';
import { bodyOf } from '../../analysis/control-flow.js';
import { Names } from '../../analysis/free-names.js';
import { locationOf } from '../../analysis/project-context.js';
import { block, type Code, type Edit, moved, type Statement } from '../../printing/code.js';
import { allKept, kept } from '../../printing/statements.js';
import { type Binding, mentionsOf } from '../../syntax/bindings.js';
import type { Location } from '../../syntax/location.js';
import * as t from '../../syntax/nodes.js';
import { children, type FunctionPath, type Path, type Span, spanOf } from '../../syntax/shapes.js';
import type { Source } from '../../syntax/source.js';
import { isOneLine, lineStart, nextLineStart, startsLine } from '../../syntax/text.js';
import type { Settings } from '../options.js';
import { type AllowableReason, isAllowable } from '../reasons.js';
import { skip, stop } from '../skip.js';
import type { Typing } from '../typing.js';

export class Rewrite {
  readonly edits: Edit[] = [];
  /** The judgement calls that the user must allow, each with a message that fits this site. */
  readonly risks = new Map<AllowableReason, string | undefined>();
  /** Whole statements to delete, with their lines. */
  readonly removals: Span[] = [];
  /** Code outside `region` that no other rewrite may edit in the same pass. */
  readonly locks: t.Node[] = [];
  /** Helpers or imports that the new code needs the file to have. */
  readonly needs = new Set<string>();
  /** What the user should check once the rewrite is made. */
  readonly warnings: string[] = [];
  /** The sites in other files that must be rewritten in the same run. */
  readonly reliances: Location[] = [];
  /** The sites of this file that must be rewritten in the same pass. */
  readonly partners: Path[] = [];
  private readonly names = new Map<Path, Names>();

  readonly source: Source;
  readonly typing: Typing;
  private readonly allowed: ReadonlySet<AllowableReason>;

  /** `region` is the code that the rewrite rearranges. Sites inside it wait for the next pass. */
  constructor(
    { source, settings, typing }: { readonly source: Source; readonly settings: Settings; readonly typing: Typing },
    public region: Span,
  ) {
    this.source = source;
    this.typing = typing;
    this.allowed = settings.allow;
  }

  /** Whether it runs a risk that the user has not allowed. */
  get isRefused(): boolean {
    return [...this.risks.keys()].some((reason) => !this.allowed.has(reason));
  }

  risk(reason: AllowableReason, message?: string): void {
    if (!this.risks.has(reason)) this.risks.set(reason, message);
  }

  /** For a risk that only makes the code neater: takes it if it is allowed, and says whether it did. */
  takesIfAllowed(reason: AllowableReason): boolean {
    if (this.allowed.has(reason)) this.risk(reason);
    return this.allowed.has(reason);
  }

  /** Gives up for an observer or a reason that cannot be allowed. The other objections are judgement calls. */
  heed(objections: readonly Objection[]): void {
    for (const { reason, observer, message = '' } of objections) if (observer) stop(reason, observer, message);
    for (const { reason, message } of objections)
      if (isAllowable(reason)) this.risk(reason, message);
      else skip(reason, message);
  }

  reliesOn(site: Path): void {
    this.reliances.push(locationOf(site));
  }

  namesIn(scope: Path): Names {
    const names = this.names.get(scope) ?? new Names(scope);
    this.names.set(scope, names);
    return names;
  }

  reserveNames(): void {
    for (const names of this.names.values()) names.reserve();
  }

  replace({ start, end }: Span, code: Code, key?: string): void {
    this.edits.push({ start, end, code, key });
  }

  /** Puts text around the code at `span`. */
  wrap(span: Span, before: Code, after: Code = '', key?: string): void {
    this.replace(span, [before, moved(span), after], key);
  }

  rename(binding: Binding, name: string): void {
    if (t.isClass(binding.path.node) && name !== binding.identifier.name)
      skip('changes-scope', `the class ${binding.identifier.name} would need another name`);
    this.edits.push(...renaming(binding, name));
  }

  /** Puts `statements` where `statement` is, with braces and line breaks if its place lacks room. The last comments of `dissolved`, a block of it, go after them. */
  replaceStatement(statement: Path, statements: readonly Statement[], dissolved?: Path): void {
    const { source } = this;
    const { start } = spanOf(statement);
    const end = this.endWithComment(statement, statements);
    const parent = statement.parentPath;
    const isSimple = statements.length === 1 && statements[0]?.form === 'simple';
    if (!statement.inList && !isSimple && parent) {
      this.replace(
        { start: source.endOfTokenBefore(start), end },
        [' ', block('body', statements, { alignWith: spanOf(parent).start })],
        'statement',
      );
      return;
    }
    const hasOwnSemicolon = source.text[start - 1] === ';' && startsLine(source.text, start - 1);
    if (parent && !isSimple)
      this.makeRoomIn(
        parent,
        statement,
        statements.some(({ form }) => form === 'other'),
      );
    // The semicolon that guards a statement is outside the span by which a block moves it, so it stays unless the statement does not move.
    const from = hasOwnSemicolon && start === this.region.start ? start - 1 : start;
    this.replace(
      { start: from, end },
      block('spliced', statements, { end: dissolved && spanOf(dissolved).end }),
      'statement',
    );
  }

  /** A comment after `.catch(report)` on a line of its own is about that link, so it goes with the statement that is made of it. */
  private endWithComment(statement: Path, statements: readonly Statement[]): number {
    const { source } = this;
    const { end } = spanOf(statement);
    const [comment] = source.commentsIn({ start: end, end: nextLineStart(source.text, end) });
    const lastLine = source.text.slice(lineStart(source.text, end), end);
    const isOfLink =
      !!comment &&
      source.lineCount(statement) > 1 &&
      /^\s*\./.test(lastLine) &&
      source.endOfTokenBefore(comment.start) === end;
    return isOfLink && statements.some(({ form }) => form === 'other') ? comment.end : end;
  }

  private makeRoomIn(parent: Path, statement: Path, mayDeclare: boolean): void {
    const { source } = this;
    const span = spanOf(parent);
    if (t.isBlockStatement(parent.node) && isOneLine(source.text, span.start, spanOf(statement).start)) {
      const alignWith = spanOf(parent.parentPath ?? parent).start;
      const staying = children(parent).filter(({ node }) => !this.removals.some(({ start }) => start === node.start));
      this.locks.push(parent.node);
      // What replaces the statement brings its own semicolon.
      const body = staying.map((path) =>
        path === statement ? { ...kept(path), code: moved(spanOf(path)) } : kept(path),
      );
      this.replace(span, block('body', body, { end: span.end, alignWith }), 'layout');
    } else if (
      parent.is('SwitchCase') &&
      (mayDeclare || !startsLine(source.text, spanOf(statement).start)) &&
      !parent.node.consequent.some((node) => t.isDeclaration(node))
    ) {
      const body = parent.list('consequent');
      const start = source.endOfTokenBefore(spanOf(body[0] ?? parent).start);
      this.replace({ start, end: span.end }, [' ', block('body', allKept(body), { alignWith: span.start })], 'layout');
    }
  }

  /** Gives `fn` a block body of `statements`, after its directives. */
  replaceBody(fn: FunctionPath, statements: readonly Statement[]): void {
    const { source } = this;
    const body = bodyOf(fn);
    const span = spanOf(body);
    if (body.is('BlockStatement')) {
      const alignWith = startsLine(source.text, span.end - 1) ? span.end - 1 : spanOf(fn).start;
      this.replace(span, block('body', [...allKept(body.list('directives')), ...statements], { ...span, alignWith }));
    } else {
      const arrowEnd = this.afterArrow(fn);
      this.replace({ start: arrowEnd, end: spanOf(fn).end }, [' ', block('body', statements, { alignWith: arrowEnd })]);
    }
  }

  /** Gives the arrow function `fn` another concise body. */
  replaceConciseBody(fn: FunctionPath, code: Code): void {
    this.replace({ start: this.afterArrow(fn), end: spanOf(fn).end }, [' ', code]);
  }

  private afterArrow(fn: FunctionPath): number {
    const { parenStart } = fn.node.body.extra ?? {};
    return this.source.endOfTokenBefore(typeof parenStart === 'number' ? parenStart : spanOf(bodyOf(fn)).start);
  }

  /** Deletes one variable from a declaration, or the declaration if it has no other. */
  removeVariables(declarators: readonly Path[]): void {
    for (const declaration of new Set(declarators.flatMap(({ parentPath }) => parentPath ?? []))) {
      const all = children(declaration);
      const last = all.findLastIndex((declarator) => !declarators.includes(declarator));
      this.locks.push(startsLine(this.source.text, spanOf(declaration).start) ? declaration.node : declaration.parent);
      if (last < 0) this.removals.push(spanOf(declaration));
      else
        all.forEach((declarator, index) => {
          if (!declarators.includes(declarator)) return;
          const [own, other] = [spanOf(declarator), spanOf(all[index < last ? index + 1 : index - 1] ?? declarator)];
          this.replace(index < last ? { start: own.start, end: other.start } : { start: other.end, end: own.end }, '');
        });
    }
  }
}

/** The edits that give `binding` another name. */
export function renaming(binding: Binding, name: string): Edit[] {
  const old = binding.identifier.name;
  if (name === old) return [];
  return mentionsOf(binding).map((mention) => {
    const property =
      t.isAssignmentPattern(mention.parent) && mention.key === 'left' ? mention.parentPath?.parent : mention.parent;
    const { start } = spanOf(mention);
    return {
      start,
      end: start + old.length,
      code: t.isObjectProperty(property, { shorthand: true }) ? `${old}: ${name}` : name,
      key: 'rename',
    };
  });
}
