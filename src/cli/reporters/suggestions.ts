// `rdjson` and `sarif`: one result for each changed function, with a replacement that can be accepted with a click.
import type { ReportingDescriptor } from 'sarif';
import type { RunReport } from '../../driver/collector.js';
import { absolutePath, relativePath, workingFolder } from '../../driver/files/paths.js';
import { repositoryOf } from '../../driver/git/git.js';
import type { Change } from '../../engine/changes.js';
import { REASON_CODES, REASONS } from '../../engine/reasons.js';
import { positionsIn, type Position } from '../../syntax/text.js';
import { problemFor } from '../../transforms/catalogue.js';
import { applyCommand } from './apply-command.js';
import { workingPlace } from './run-report.js';

interface Result {
  /** An absolute path. */
  readonly file: string;
  readonly rule: string;
  readonly message: string;
  readonly level: 'warning' | 'error' | 'note';
  readonly start: Position;
  readonly fix?: {
    readonly start: Position;
    readonly end: Position;
    readonly text: string;
    readonly reach: Change['reach'];
  };
}

/** `width` measures the text before a position on its line. */
function resultsOf(report: RunReport, width: (text: string) => number): Result[] {
  return report.files.flatMap(({ path: name, failure, sites, changes = [], text = '' }): Result[] => {
    const file = absolutePath(name);
    if (failure)
      return [
        {
          file,
          rule: 'error',
          level: 'error',
          message: failure.message,
          start: { line: failure.line ?? 1, column: 1 },
        },
      ];
    const [positionOf, lines] = [positionsIn(text), text.replace(/^\ufeff/, '').split(/\r\n?|\n/)];
    const measured = ({ line, column }: Position): Position => ({
      line,
      column:
        1 +
        width((line === 1 && text.startsWith('\ufeff') ? '\ufeff' : '') + (lines[line - 1] ?? '').slice(0, column - 1)),
    });
    const suggestions = changes.flatMap(({ sites: own, replacement: { start, end, text: code }, reach }): Result[] => {
      const allowed = [...new Set(own.flatMap((site) => (site.status === 'rewritten' && site.allowed) || []))];
      const [first] = own;
      if (!first) return [];
      const risk = allowed.length > 0 ? `, with --allow ${allowed.join(',')}` : '';
      const advice =
        reach === 'local'
          ? ''
          : ` That needs an edit elsewhere too, so run${workingPlace()}: ${applyCommand(report.request, name)}`;
      return [
        {
          file,
          rule: first.transform,
          level: 'warning',
          message: `${problemFor(first.transform)}${risk}.${advice}`,
          start: measured(first),
          fix: { start: measured(positionOf(start)), end: measured(positionOf(end)), text: code, reach },
        },
      ];
    });
    const skips = sites.flatMap((site): Result[] =>
      site.status === 'skipped' && report.flags.showSkipped
        ? [{ file, rule: site.reason, level: 'note', message: `Skipped: ${site.message}`, start: measured(site) }]
        : [],
    );
    return [...suggestions, ...skips];
  });
}

const printed = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

/** reviewdog puts its own working folder before a relative path, so only an absolute one is right from anywhere. */
export function rdjson(report: RunReport): string {
  const diagnostics = resultsOf(report, Buffer.byteLength).map(({ file, rule, level, message, start, fix }) => ({
    message,
    location: { path: file, range: fix?.reach === 'local' ? { start: fix.start, end: fix.end } : { start } },
    severity: level === 'note' ? 'INFO' : level.toUpperCase(),
    code: { value: rule },
    suggestions: fix?.reach === 'local' ? [{ range: { start: fix.start, end: fix.end }, text: fix.text }] : [],
  }));
  return printed({ source: { name: 'awaitshift' }, diagnostics });
}

const isBefore = (a: Position, b: Position): boolean => a.line < b.line || (a.line === b.line && a.column < b.column);

/** A rule is a transform, a reason for a skip, or `error`. GitHub's code scanning requires the three texts. */
function descriptorOf(id: string): ReportingDescriptor {
  const reason = REASON_CODES.filter((code) => code === id).map((code) => REASONS[code])[0];
  const [short, full, help] = reason
    ? [reason.summary, reason.meaning, reason.remedy]
    : id === 'error'
      ? [
          'The file failed',
          'The file could not be read, parsed or written.',
          'Mend the cause that the message names, or leave the file out with --ignore.',
        ]
      : [problemFor(id), `${problemFor(id)}.`, `Accept the fix, or run: npx awaitshift ${id} <file>`];
  return { id, shortDescription: { text: short }, fullDescription: { text: full }, help: { text: help } };
}

export function sarif(report: RunReport): string {
  // SARIF does not count a byte-order mark.
  const found = resultsOf(report, (text) => text.replace(/^\ufeff/, '').length);
  const results = found.map(({ file, rule, level, message, start, fix }) => {
    const artifactLocation = {
      uri: relativePath(file, repositoryOf(workingFolder())).split('/').map(encodeURIComponent).join('/'),
    };
    const end = fix && isBefore(start, fix.end) ? fix.end : { line: start.line, column: start.column + 1 };
    const replacements =
      fix && fix.reach !== 'dependent'
        ? [
            {
              deletedRegion: {
                startLine: fix.start.line,
                startColumn: fix.start.column,
                endLine: fix.end.line,
                endColumn: fix.end.column,
              },
              insertedContent: { text: fix.text },
            },
          ]
        : undefined;
    return {
      ruleId: rule,
      level,
      // Braces and brackets are placeholders and links in a message.
      message: { text: message.replace(/[{}]/g, '$&$&').replace(/[[\]]/g, '\\$&') },
      locations: [
        {
          physicalLocation: {
            artifactLocation,
            region: { startLine: start.line, startColumn: start.column, endLine: end.line, endColumn: end.column },
          },
        },
      ],
      fixes: replacements && [
        { description: { text: `Apply ${rule}` }, artifactChanges: [{ artifactLocation, replacements }] },
      ],
    };
  });
  const rules = [...new Set(found.map(({ rule }) => rule))].map(descriptorOf);
  return printed({
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [{ tool: { driver: { name: 'awaitshift', rules } }, columnKind: 'utf16CodeUnits', results }],
  });
}
