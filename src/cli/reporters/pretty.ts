// The default report: diffs or file names as the run goes, then the sites that need a look.
import type { Position } from '../../syntax/text.js';
import type { Flags } from '../request.js';
import { fileOf } from '../run/groups.js';
import type { Outcome } from '../run/outcomes.js';
import { colorsFor, printable } from '../terminal.js';
import type { RunReport } from './run-report.js';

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
  const withNewLine = (message: string, evidence = ''): string => {
    const [path, line] = [fileOf(evidence), Number(evidence.slice(evidence.lastIndexOf(':') + 1))];
    return moves.get(path)
      ? message.replace(evidence, () => `${path}:${moved(path, { line, column: 1 }).line}`)
      : message;
  };
  return files
    .flatMap(({ path, sites }) =>
      sites.flatMap((site) => {
        if (site.status === 'skipped' ? !flags.showSkipped : !site.allowed) return [];
        const { line, column } = moved(path, site);
        const place = `${printable(path)}:${line}:${column}`;
        if (site.status === 'skipped')
          return `${place} ${site.reason} ${printable(withNewLine(site.message, site.evidence))}\n`;
        // Unless more is asked for, a preview stays a plain diff or list of files.
        return site.allowed && (flags.showSkipped || !(flags.check || flags.dryRun))
          ? `${place} rewritten with --allow ${site.allowed.join(',')}\n`
          : [];
      }),
    )
    .join('');
}
