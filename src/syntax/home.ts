// The script that a path belongs to.
import { Hub, type NodePath } from '@babel/traverse';

/** Where a script's text stands in its file as that was read. */
export interface Placement {
  /** What the layers above know about the file. */
  readonly context?: object;
  readonly checker?: object;
  toFile(span: { readonly start: number; readonly end: number }): { readonly start: number; readonly end: number };
  /** The line of an offset in the file. */
  lineOf(offset: number): number;
}

/** Babel hands a tree's hub down to each of its paths. */
export class Home extends Hub {
  /** The program of the component's other script block. */
  sibling: NodePath | undefined;

  constructor(
    readonly text: string,
    readonly placement: Placement | undefined,
  ) {
    super();
  }
}

/** For a script that starts at `offset` in its file. */
export const placedAt = (
  offset: number,
  lineOf: Placement['lineOf'],
  context: object | undefined,
  checker?: object,
): Placement => ({
  context,
  checker,
  lineOf,
  toFile: ({ start, end }) => ({ start: start + offset, end: end + offset }),
});

export function homeOf({ hub }: NodePath): Home {
  if (!(hub instanceof Home)) throw new Error('a path has no script');
  return hub;
}
