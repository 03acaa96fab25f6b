// `--interactive`: shows each changed function, and asks.
import { createInterface } from 'node:readline';
import { isatty } from 'node:tty';
import { header, hunks } from '../driver/diff.js';
import { decode } from '../driver/files/encoding.js';
import { colorsFor, warn } from '../driver/messages.js';
import type { Outcome } from '../driver/scheduling/outcomes.js';
import { hangUp } from '../driver/writing/signals.js';
import type { Change } from '../engine/changes.js';
import { OptionError } from '../engine/errors.js';
import { REASONS } from '../engine/reasons.js';
import type { Span } from '../syntax/shapes.js';
import { paintedDiff } from './reporters/pretty.js';

export function checkTerminal(): void {
  if (!process.stdin.isTTY || !process.stderr.isTTY)
    throw new OptionError('--interactive needs a terminal. To see the changes here, use --dry-run.');
}

/** For each file, the units that the user accepts. The end of the input counts as `q`. */
export async function chooseChanges(outcomes: readonly Outcome[]): Promise<Map<string, Span[]>> {
  const terminal = createInterface({
    input: process.stdin,
    output: process.stderr,
    prompt: 'Apply? [y]es, [n]o, [a]ll in this file, [q]uit: ',
  });
  terminal.on('SIGINT', () => process.exit(130));
  // Reading fails, or ends, once the terminal has hung up, and the signal may come later.
  terminal.on('error', hangUp);
  const lines = terminal[Symbol.asyncIterator]();
  const ask = async (): Promise<string> => {
    terminal.prompt();
    const { done, value } = await lines.next();
    if (done && !isatty(0)) hangUp();
    const answer = done ? 'q' : String(value).trim().charAt(0).toLowerCase();
    return /^[ynaq]$/.test(answer) ? answer : ask();
  };
  const accepted = new Map<string, Span[]>();
  let answer = '';
  for (const { path, input, changes = [] } of outcomes) {
    const units: Span[] = [];
    accepted.set(path, units);
    if (answer !== 'q') answer = '';
    for (const change of changes) {
      if (answer !== 'q' && answer !== 'a') {
        warn(describeChange(path, input ? decode(input).text : '', change));
        answer = await ask();
      }
      if (answer === 'y' || answer === 'a') units.push(change.unit);
    }
  }
  terminal.close();
  return accepted;
}

function describeChange(
  path: string,
  text: string,
  { replacement: { start, end, text: code }, sites }: Change,
): string {
  const risks = sites.flatMap((site) =>
    site.status === 'rewritten'
      ? (site.allowed ?? []).map((reason) => `Risk at line ${site.line} (${reason}): ${REASONS[reason].summary}`)
      : [],
  );
  const diff = header(path, false) + hunks(text, text.slice(0, start) + code + text.slice(end));
  return `\n${paintedDiff(diff, process.stderr)}${risks.map((risk) => `${colorsFor(process.stderr).yellow(risk)}\n`).join('')}`;
}
