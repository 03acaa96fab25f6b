// The default report: diffs or file names as the run goes, then the sites that need a look.
import type { Flags } from '../request.js';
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
  return files
    .flatMap(({ path, sites }) =>
      sites.flatMap((site) => {
        const place = `${printable(path)}:${site.line}:${site.column}`;
        if (site.status === 'skipped')
          return flags.showSkipped ? `${place} ${site.reason} ${printable(site.message)}\n` : [];
        // Unless more is asked for, a preview stays a plain diff or list of files.
        return site.allowed && (flags.showSkipped || !(flags.check || flags.dryRun))
          ? `${place} rewritten with --allow ${site.allowed.join(',')}\n`
          : [];
      }),
    )
    .join('');
}
