// `--since`: the files and lines that differ from the merge base with a ref.
import path from 'node:path';
import { OptionError } from '../../engine/errors.js';
import type { LineRange } from '../../engine/options.js';
import { changesBetween } from '../diff.js';
import { decode } from '../files/encoding.js';
import { absolutePath, relativePath, workingFolder } from '../files/paths.js';
import { askGit, entries, git, line, repositoryOf } from './git.js';

export class Since {
  private readonly root: string;
  private readonly base: string;
  /** For each file that differs, its path in the merge base; nothing for a new file. */
  private readonly origins = new Map<string, string | undefined>();

  constructor(ref: string) {
    const { output, complaint } = askGit('.', 'rev-parse', '--show-toplevel');
    const root = line(output);
    if (root === undefined) {
      throw new OptionError(
        !git('.', '--version')
          ? '--since needs git. Install it, or leave --since out.'
          : repositoryOf(workingFolder()) === undefined
            ? '--since works only in a git repository, and git finds none here. Run it inside one, or leave --since out.'
            : `--since: git refuses this repository:\n${complaint}`,
      );
    }
    this.root = root;
    this.base = mergeBase(ref);
    const changed = entries(
      git(root, 'diff', '--name-status', '-z', '--find-renames', '--no-relative', '--no-ext-diff', this.base, '--'),
    );
    const untracked = entries(git(root, 'ls-files', '-z', '--others', '--exclude-standard'));
    if (!changed || !untracked)
      throw new OptionError(`--since: git cannot compare the working tree with ${ref}. See what git status says.`);
    for (const name of untracked) this.origins.set(name, undefined);
    for (let at = 0; at < changed.length;) {
      const [status = '', from = ''] = changed.slice(at, at + 2);
      at += /^[RC]/.test(status) ? 3 : 2;
      this.origins.set(changed[at - 1] ?? from, /^[AC]/.test(status) ? undefined : from);
    }
  }

  /** Refuses `files` of which git would report no change, whatever was done to them. */
  checkReach(files: readonly { readonly path: string }[]): void {
    const own = repositoryOf(workingFolder());
    const stray = files.find((file) => repositoryOf(path.dirname(absolutePath(file.path))) !== own);
    if (stray)
      throw new OptionError(
        `--since cannot see changes to ${stray.path}, which is in a submodule or outside this repository. Run it from that file's own repository.`,
      );
  }

  touches(file: string): boolean {
    return this.origins.has(this.nameOf(file));
  }

  /** The changed lines of `file`, whose content is `text`; nothing if all of it is new. */
  linesOf(file: string, text: string): LineRange[] | undefined {
    const origin = this.origins.get(this.nameOf(file));
    const old = origin === undefined ? undefined : git(this.root, 'cat-file', 'blob', `${this.base}:${origin}`);
    const lines = (content: string): string[] => content.replace(/^\ufeff/, '').split(/\r\n?|\n/);
    // A deletion gives a range that ends before it starts, which only a site on both sides of it touches.
    return (
      old && changesBetween(lines(decode(old).text), lines(text)).map(({ newStart, newEnd }) => [newStart + 1, newEnd])
    );
  }

  private nameOf(file: string): string {
    return relativePath(file, this.root);
  }
}

function mergeBase(ref: string): string {
  const isShallow = line(git('.', 'rev-parse', '--is-shallow-repository')) === 'true';
  const deepen =
    'This is a shallow clone: run git fetch --unshallow, or in GitHub Actions check out with fetch-depth: 0.';
  const commit = line(git('.', 'rev-parse', '--verify', '--quiet', '--end-of-options', `${ref}^{commit}`));
  if (commit === undefined)
    throw new OptionError(
      `--since: git knows no branch, tag or commit ${JSON.stringify(ref)}. ${isShallow ? deepen : 'Check the name, or fetch it first.'}`,
    );
  const base = line(git('.', 'merge-base', commit, 'HEAD'));
  if (base === undefined)
    throw new OptionError(
      `--since: HEAD and ${ref} have no merge base. ${isShallow ? deepen : 'Name a ref that shares history with this branch.'}`,
    );
  return base;
}
