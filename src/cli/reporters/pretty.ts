// The default report: diffs or file names as the run goes, then the sites that need a look.
import type { RunReport } from '../../driver/collector.js';
import { colorsFor, printable } from '../../driver/messages.js';
import type { Flags } from '../../driver/request.js';
import type { Outcome } from '../../driver/scheduling/outcomes.js';
import { relocated } from '../../syntax/location.js';
import type { Position } from '../../syntax/text.js';

/** What to print for a file that changes. */
export function prettyFile({ path, diff = '', rawDiff }: Outcome, flags: Flags): string | Uint8Array {
  if (!flags.dryRun) return flags.check ? `${printable(path)}\n` : '';
  return process.stdout.isTTY ? paintedDiff(diff, process.stdout) : (rawDiff ?? diff);
}

export function paintedDiff(diff: string, stream: NodeJS.WriteStream): string {
  const { bold, cyan, green, red } = colorsFor(stream);
  const paints: Partial<Record<string, (text: string) => string>> = { '+': green, '-': red, '@': cyan };
  return diff
    .split(/\r?\n/)
    .map((line, index) => {
      const text = line.split('\t').map(printable).join('\t');
      return (index < 2 ? bold : paints[line.charAt(0)])?.(text) ?? text;
    })
    .join('\n');
}

export function pretty({ files, flags }: RunReport): string {
  const moves = new Map(files.map(({ path, move }) => [path, move]));
  const moved = (path: string, position: Position): Position => moves.get(path)?.(position) ?? position;
  const withNewLines = (message: string): string =>
    relocated(message, ({ file, line }) => moves.get(file)?.({ line, column: 1 }).line);
  return files
    .flatMap(({ path, sites }) =>
      sites.flatMap((site) => {
        if (site.status === 'skipped' ? !flags.showSkipped : !site.allowed) return [];
        const { line, column } = moved(path, site);
        const place = `${printable(path)}:${line}:${column}`;
        if (site.status === 'skipped') return `${place} ${site.reason} ${printable(withNewLines(site.message))}\n`;
        // Unless more is asked for, a preview stays a plain diff or list of files.
        return site.allowed && (flags.showSkipped || !(flags.check || flags.dryRun))
          ? `${place} rewritten with --allow ${site.allowed.join(',')}\n`
          : [];
      }),
    )
    .join('');
}
