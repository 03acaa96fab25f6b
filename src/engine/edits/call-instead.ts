import { hostOf, isConciseBody } from '../../analysis/control-flow.js';
import { type Code, moved, movedRest, type Statement } from '../../printing/code.js';
import { original } from '../../printing/expressions.js';
import { returning } from '../../printing/statements.js';
import { terminated } from '../../printing/template.js';
import { type Path, spanOf } from '../../syntax/shapes.js';
import type { Rewrite } from './rewrite.js';

/** Puts the `declaration` of a new function before `statement`, and `call` where `path` stands in it. */
export function callInstead(path: Path, statement: Path, declaration: Statement, call: Code, rewrite: Rewrite): void {
  const [whole, part, host] = [spanOf(statement), spanOf(path), hostOf(path)];
  const code = [
    moved({ start: whole.start, end: part.start }),
    call,
    movedRest({ start: part.end, end: whole.end }, part.start),
  ];
  rewrite.region = whole;
  if (host && isConciseBody(statement))
    rewrite.replaceBody(host, [declaration, returning({ ...original(statement), code })]);
  else
    rewrite.replaceStatement(statement, [
      declaration,
      { code: statement.node.extra?.unterminated ? terminated(code) : code, form: 'other' },
    ]);
}
