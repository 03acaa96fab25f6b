// The command that makes the changes which a preview shows.
import { flagFor, type RunRequest } from '../arguments.js';

const quoted = (word: string): string => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

/** For a POSIX shell in the current folder. With a `file`, it changes that one alone. */
export function applyCommand({ transforms, paths, options, flags }: RunRequest, file?: string): string {
  const { since, closed, ignore, gitignore, shard } = flags;
  const choice = file === undefined && {
    ignore,
    noGitignore: !gitignore,
    shard: shard && `${shard.index}/${shard.count}`,
  };
  const words = Object.entries({ ...options, since, closed, noTypes: flags.types === false, ...choice }).flatMap(
    ([option, value]) =>
      [value || []].flat().flatMap((item) => (item === true ? [flagFor(option)] : [flagFor(option), String(item)])),
  );
  const targets = (file === undefined ? paths : [file]).map((path) => (/^[-!]/.test(path) ? `./${path}` : path));
  return ['npx', 'awaitshift', transforms.join(','), ...targets, ...words].map(quoted).join(' ');
}
