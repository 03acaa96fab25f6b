// What the parsers take, give and throw.
import * as t from '../nodes.js';

export interface Dialect {
  /** `js`, `tsx` and so on, without the dot. */
  readonly extension: string;
  /** A component's script block, whose top-level names its template can use. */
  readonly isEmbedded: boolean;
}

export const isTypeScript = ({ extension }: Dialect): boolean => /^[cm]?tsx?$/.test(extension);

/** Text that is not valid code, and the offset of the trouble. */
export class ParseError extends Error {
  constructor(
    message: string,
    readonly offset?: number,
  ) {
    super(message);
  }
}

export const TOO_DEEP = 'the code nests too deeply';

/** The analysis recurses, and runs out of stack not far beyond this. */
export const MAX_DEPTH = 800;

export interface Parsed {
  readonly file: t.File;
  /** Each name that the script assigns to anywhere. */
  readonly assigned: ReadonlySet<string>;
  readonly hasTopLevelAwait: boolean;
}

export const isWrite = (node: t.Node): boolean =>
  node.type === 'AssignmentExpression' ||
  node.type === 'UpdateExpression' ||
  node.type === 'ForInStatement' ||
  node.type === 'ForOfStatement' ||
  (node.type === 'UnaryExpression' && node.operator === 'delete');

export function assignedBy(writes: readonly t.Node[]): Set<string> {
  const names = new Set<string>();
  for (const write of writes)
    if (write.type !== 'AssignmentExpression' || write.left.type !== 'MemberExpression')
      for (const name in t.getAssignmentIdentifiers(write)) names.add(name);
  return names;
}
