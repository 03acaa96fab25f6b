// Workflow commands that GitHub Actions shows as annotations.
import type { RunReport } from '../../driver/collector.js';
import { relativePath, workingFolder } from '../../driver/files/paths.js';
import { repositoryOf } from '../../driver/git/git.js';
import { problemFor } from '../../transforms/catalogue.js';
import { applyCommand } from './apply-command.js';
import { headline, isPreview, shortfall, workingPlace } from './run-report.js';

const escape = (text: string, special: RegExp): string =>
  text.replace(special, (character) => encodeURIComponent(character));

function annotation(level: string, properties: Record<string, string | number | undefined>, message: string): string {
  const pairs = Object.entries(properties).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}=${escape(String(value), /[%\r\n:,]/g)}`,
  );
  return `::${level} ${pairs.join(',')}::${escape(message, /[%\r\n]/g)}\n`;
}

export function github(report: RunReport): string {
  // GitHub finds a file by its path in the repository, wherever the step runs.
  const root = repositoryOf(workingFolder());
  const lines = report.files.flatMap(({ path: name, sites, failure }) => {
    const file = relativePath(name, root);
    if (failure)
      return annotation(
        'error',
        { file, line: failure.line, col: failure.column, title: 'awaitshift' },
        failure.message,
      );
    return sites.flatMap((site) => {
      const place = { file, line: site.line, col: site.column, title: `awaitshift ${site.transform}` };
      if (site.status === 'skipped')
        return report.flags.showSkipped ? annotation('notice', place, `Skipped (${site.reason}): ${site.message}`) : [];
      const allowed = site.allowed ? ` with --allow ${site.allowed.join(',')}` : '';
      const message = isPreview(report)
        ? `${problemFor(site.transform)}${allowed && `,${allowed}`}. To apply it, run${workingPlace()}: ${applyCommand(report.request, name)}`
        : `${site.transform} rewrote this${allowed}.`;
      return annotation('warning', place, message);
    });
  });
  // GitHub shows only ten annotations of a level for each step.
  return `${lines.join('')}awaitshift: ${headline(report)}.${shortfall(report)}\n`;
}
