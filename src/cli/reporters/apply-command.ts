// The command that makes the changes which a preview shows.
import { flagFor } from '../arguments.js';
import type { RunRequest } from '../../driver/request.js';

const quoted = (word: string): string => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

/** For a POSIX shell in the current folder. With a `file`, it changes that one alone. */
export function applyCommand({ transforms, paths, options, flags, foreign }: RunRequest, file?: string): string {
  const { since, closed, ignore, gitignore, shard } = flags;
  const choice = file === undefined && {
    ignore,
    noGitignore: !gitignore,
    shard: shard && `${shard.index}/${shard.count}`,
  };
  const words = Object.entries({
    ...options,
    since,
    closed,
    noTypes: flags.types === false,
    prettier: flags.prettier,
    config: flags.config,
    noConfig: flags.config === false,
    ...choice,
  }).flatMap(([option, value]) =>
    [value || []].flat().flatMap((item) => (item === true ? [flagFor(option)] : [flagFor(option), String(item)])),
  );
  const targets = (file === undefined ? paths : [file]).map((path) => (/^[-!]/.test(path) ? `./${path}` : path));
  const names = foreign?.steps.map((step) => (typeof step === 'string' ? step : step.name)) ?? transforms;
  const extra = foreign
    ? [
        '--',
        ...Object.entries(foreign.options)
          .filter(([name]) => name !== 'dry')
          .map(([name, value]) => `--${name}=${JSON.stringify(value)}`),
      ]
    : [];
  return ['npx', 'awaitshift', names.join(','), ...targets, ...words, ...extra].map(quoted).join(' ');
}
