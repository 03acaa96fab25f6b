// `rdjson` and `sarif`: one result for each changed function, with a replacement that can be accepted with a click.
import path from 'node:path';
import { positionsIn, type Position } from '../../syntax/text.js';
import { relativePath } from '../files/paths.js';
import { repositoryOf } from '../git/git.js';
import { applyCommand } from './apply-command.js';
import { workingPlace, type RunReport } from './run-report.js';

interface Result {
  /** From the top of the repository. */
  readonly file: string;
  readonly rule: string;
  readonly message: string;
  readonly level: 'warning' | 'error' | 'note';
  readonly start: Position;
  readonly fix?: { readonly start: Position; readonly end: Position; readonly text: string; readonly isLocal: boolean };
}

/** `width` measures the text before a position on its line. */
function resultsOf(report: RunReport, width: (text: string) => number): Result[] {
  const root = repositoryOf(process.cwd());
  return report.files.flatMap(({ path: name, failure, sites, changes = [], text = '' }): Result[] => {
    const file = relativePath(path.resolve(name), root);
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
    const suggestions = changes.flatMap(
      ({ sites: own, replacement: { start, end, text: code }, isLocal }): Result[] => {
        const allowed = [...new Set(own.flatMap((site) => (site.status === 'rewritten' && site.allowed) || []))];
        const [first] = own;
        if (!first) return [];
        const risk = allowed.length > 0 ? ` with --allow ${allowed.join(',')}` : '';
        const advice = isLocal
          ? ''
          : ` That needs an edit elsewhere too, so run${workingPlace()}: ${applyCommand(report.request, name)}`;
        return [
          {
            file,
            rule: first.transform,
            level: 'warning',
            message: `${first.transform} can rewrite this${risk}.${advice}`,
            start: measured(first),
            fix: { start: measured(positionOf(start)), end: measured(positionOf(end)), text: code, isLocal },
          },
        ];
      },
    );
    const skips = sites.flatMap((site): Result[] =>
      site.status === 'skipped' && report.flags.showSkipped
        ? [{ file, rule: site.reason, level: 'note', message: `Skipped: ${site.message}`, start: measured(site) }]
        : [],
    );
    return [...suggestions, ...skips];
  });
}

const printed = (value: object): string => `${JSON.stringify(value, null, 2)}\n`;

export function rdjson(report: RunReport): string {
  const diagnostics = resultsOf(report, Buffer.byteLength).map(({ file, rule, level, message, start, fix }) => ({
    message,
    location: { path: file, range: fix?.isLocal ? { start: fix.start, end: fix.end } : { start } },
    severity: level === 'note' ? 'INFO' : level.toUpperCase(),
    code: { value: rule },
    suggestions: fix?.isLocal ? [{ range: { start: fix.start, end: fix.end }, text: fix.text }] : [],
  }));
  return printed({ source: { name: 'awaitshift' }, diagnostics });
}

export function sarif(report: RunReport): string {
  // SARIF does not count a byte-order mark.
  const found = resultsOf(report, (text) => text.replace(/^\ufeff/, '').length);
  const results = found.map(({ file, rule, level, message, start, fix }) => {
    const artifactLocation = { uri: file.split('/').map(encodeURIComponent).join('/') };
    const replacements = fix && [
      {
        deletedRegion: {
          startLine: fix.start.line,
          startColumn: fix.start.column,
          endLine: fix.end.line,
          endColumn: fix.end.column,
        },
        insertedContent: { text: fix.text },
      },
    ];
    return {
      ruleId: rule,
      level,
      // Braces and brackets are placeholders and links in a message.
      message: { text: message.replace(/[{}]/g, '$&$&').replace(/[[\]]/g, '\\$&') },
      locations: [
        { physicalLocation: { artifactLocation, region: { startLine: start.line, startColumn: start.column } } },
      ],
      fixes: replacements && [
        { description: { text: `Apply ${rule}` }, artifactChanges: [{ artifactLocation, replacements }] },
      ],
    };
  });
  const rules = [...new Set(found.map(({ rule }) => rule))].map((id) => ({ id }));
  return printed({
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [{ tool: { driver: { name: 'awaitshift', rules } }, columnKind: 'utf16CodeUnits', results }],
  });
}
