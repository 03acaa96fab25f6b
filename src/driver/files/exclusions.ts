// `--ignore`. Each pattern reads as a line of a .gitignore in the current folder, and may also use braces.
import path from 'node:path';
import { asGlob, loadPicomatch } from './globs.js';
import { relativePath, workingFolder } from './paths.js';

interface Rule {
  readonly isNegated: boolean;
  matches(names: readonly string[], isFolder: boolean): boolean;
}

export class Exclusions {
  private readonly rules: readonly Rule[];

  private readonly stored: Exclusions | undefined;

  /** The patterns of a `configuration` are read from its own folder. */
  constructor(
    patterns: readonly string[],
    private readonly configuration?: { readonly folder: string; readonly ignore?: readonly string[] },
  ) {
    this.stored = configuration?.ignore && new Exclusions(configuration.ignore);
    this.rules = patterns.flatMap((pattern) => ruleFor(pattern) ?? []);
  }

  /** `name` is the entry's path from the current folder, and `fromTop` its path from the folder that is being walked. */
  has(name: string, isFolder: boolean, fromTop: string = name): boolean {
    const own = this.rules.findLast((rule) => rule.matches([name, fromTop], isFolder));
    return own
      ? !own.isNegated
      : (this.stored?.covers(relativePath(name, this.configuration?.folder), isFolder) ?? false);
  }

  /** Whether `name`, or a folder on the way to it, is excluded. */
  covers(name: string, isFolder: boolean): boolean {
    const parts = name.split('/');
    return parts.some(
      (part, index) =>
        part !== '..' &&
        part !== '' &&
        this.has(parts.slice(0, index + 1).join('/'), isFolder || index < parts.length - 1),
    );
  }
}

function ruleFor(line: string): Rule | undefined {
  const isNegated = /^!(?!\()/.test(line);
  const typed = line.slice(Number(isNegated));
  const pattern = asGlob(typed.startsWith(workingFolder() + path.sep) ? `/${relativePath(typed)}` : typed);
  const isAnchored = /^\.{0,2}\//.test(pattern);
  // `a/**` is what the folder holds and not the folder, so a later `!a/b` can take a part back.
  const glob = pattern.replace(/^\.?\/|\/$/g, '').replace(/\/\*\*$/, '/**/*');
  if (glob === '') return undefined;
  const matcher = (text: string): ((name: string) => boolean) =>
    loadPicomatch()(isAnchored || text.includes('/') ? text : `**/${text}`, { dot: true, nonegate: true });
  const asLine = matcher(glob);
  // To an extended glob, `src/!(gen)/**` matches the file src/a.js too.
  const asExtended = /[@?!+*]\(/.test(glob) ? matcher(glob.replace(/\/\*\*\/\*$/, '/**')) : asLine;
  return {
    isNegated,
    matches([name = '', ...others], isFolder) {
      const test = isFolder ? asLine : asExtended;
      if (!isFolder && pattern.endsWith('/')) return false;
      // `/srv/app/old` may also be meant as a full path.
      if (isAnchored) return test(name) || (path.isAbsolute(typed) && test(relativePath(name, path.parse(typed).root)));
      // `**` does not match `..`.
      return [name, ...others].some((one) => test(one.replace(/^(\.\.\/)+/, '')));
    },
  };
}
