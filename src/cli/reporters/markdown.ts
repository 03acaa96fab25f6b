// A pull-request comment.
import type { FileReport, RunReport } from '../../driver/collector.js';
import { counted, printable } from '../../driver/messages.js';
import { applyCommand } from './apply-command.js';
import { headline, isPreview, shortfall, skippedSites, workingPlace } from './run-report.js';

/** GitHub's limit for a comment, less room for the headings and the note on what was left out. Counted in bytes, to be safe. */
const BUDGET = 65_536 - 1000;
/** Long lists must leave room for the diffs. */
const LIST_BUDGET = 12_000;

/** Every character that Markdown or HTML could act on becomes an entity. */
const text = (content: string): string =>
  printable(content).replace(/[^\p{L}\p{N} ./,'-]/gu, (character) => `&#${character.codePointAt(0)};`);

const backticksFor = (content: string, least: number): string =>
  '`'.repeat((content.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), least));

/** Inside HTML that Markdown does not look into, so `_` and `[` can stay. */
const html = (content: string): string =>
  printable(content).replace(
    /[&<>"`]/g,
    (character) => ({ '&': '&amp;', '<': '&lt;', '>': '&gt;' })[character] ?? `&#${character.charCodeAt(0)};`,
  );

function code(content: string): string {
  const clean = printable(content);
  return clean.includes('`') ? `<code>${text(clean)}</code>` : `\`${clean}\``;
}

function diffSection({ path, diff = '', sites }: FileReport): string {
  const fence = backticksFor(diff, 3);
  const rewritten = sites.flatMap((site) => (site.status === 'rewritten' ? [site] : []));
  const allowed = rewritten.flatMap(({ line, allowed: reasons }) =>
    reasons ? `- Line ${line} needed \`--allow ${reasons.join(',')}\`.\n` : [],
  );
  const title = `<code>${html(path)}</code> (${rewritten.length > 0 ? counted(rewritten.length, 'site') : 'new file'})`;
  return `<details><summary>${title}</summary>\n\n${allowed.join('')}${allowed.length > 0 ? '\n' : ''}${fence}diff\n${diff}${fence}\n\n</details>\n`;
}

function advice(report: RunReport): string[] {
  if (!isPreview(report) || report.totals.changed === 0 || report.flags.stdinFilepath !== undefined) return [];
  const command = printable(applyCommand(report.request));
  const fence = backticksFor(command, 3);
  return [`To apply this, run${text(workingPlace())}:\n\n${fence}sh\n${command}\n${fence}\n`];
}

export function markdown(report: RunReport): string {
  let room = BUDGET;
  const missing: string[] = [];
  const fitting = (items: readonly string[], noun: string, most: number): string => {
    const floor = Math.max(0, room - most);
    const taken = items.filter((item) => {
      const fits = room - Buffer.byteLength(item) >= floor;
      if (fits) room -= Buffer.byteLength(item);
      return fits;
    });
    if (taken.length < items.length) missing.push(counted(items.length - taken.length, noun));
    return taken.join('');
  };
  const howTo = fitting(advice(report), 'command', LIST_BUDGET);
  const errors = fitting(
    report.files.flatMap(({ path, failure }) =>
      failure ? `- ${code(failure.line ? `${path}:${failure.line}` : path)}: ${code(failure.message)}\n` : [],
    ),
    'error',
    LIST_BUDGET,
  );
  const skips = fitting(
    skippedSites(report).map(
      ({ path, line, column, reason, message }) =>
        `- ${code(`${path}:${line}:${column}`)} \`${reason}\`: ${text(message)}\n`,
    ),
    'skipped site',
    LIST_BUDGET,
  );
  const diffs = fitting(report.files.filter(({ changed }) => changed).map(diffSection), 'diff', BUDGET);
  return [
    `### awaitshift\n\n${headline(report)}.${shortfall(report)}\n`,
    howTo,
    errors && `#### Errors\n\n${errors}`,
    diffs,
    skips && `<details><summary>Skipped sites</summary>\n\n${skips}\n</details>\n`,
    missing.length > 0
      ? `Left out to fit in a comment: ${missing.join(', ')}. Run with \`--dry-run --show-skipped\` to see everything.\n`
      : '',
  ]
    .filter((section) => section !== '')
    .join('\n');
}
