// `awaitshift explain [reason]`
import { isAllowable, REASON_CODES, REASONS } from '../engine/reasons.js';
import { oneOf } from '../engine/suggest.js';

export function explain(word: string | undefined): string {
  if (word === undefined) {
    const width = Math.max(...REASON_CODES.map((code) => code.length));
    const rows = REASON_CODES.map(
      (code) => `${isAllowable(code) ? '*' : ' '} ${code.padEnd(width)}  ${REASONS[code].summary}\n`,
    );
    return `${rows.join('')}\n* can be rewritten anyway with --allow <reason>\nFor an example and the remedy, run: awaitshift explain <reason>\n`;
  }
  const code = oneOf('reason', word, REASON_CODES);
  const { summary, meaning, example, command, remedy } = REASONS[code];
  return `${code}: ${summary}\n\n${wrapped(meaning)}\n\nExample, with ${command}:\n\n${example.replace(/^/gm, '    ')}\n\n${wrapped(`What to do: ${remedy}`)}\n`;
}

const wrapped = (text: string): string => text.replace(/(.{1,80})(?: |$)/g, '$1\n').trimEnd();
