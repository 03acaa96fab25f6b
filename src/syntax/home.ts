// The script that a path belongs to.
import { Hub, type NodePath } from '@babel/traverse';

/** Babel hands a tree's hub down to each of its paths. */
export class Home extends Hub {
  /** The program of the component's other script block. */
  sibling: NodePath | undefined;

  constructor(readonly text: string) {
    super();
  }
}

export function homeOf({ hub }: NodePath): Home {
  if (!(hub instanceof Home)) throw new Error('a path has no script');
  return hub;
}
