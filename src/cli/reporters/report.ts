// Prints the outcomes of a run with the chosen reporter, and gives the exit status.
import { Collector } from '../../driver/collector.js';
import { hasPrettierConfig, tidyCommand } from '../../driver/config/file.js';
import { codeFrame, located } from '../../driver/failure.js';
import { decode } from '../../driver/files/encoding.js';
import { workingFolder } from '../../driver/files/paths.js';
import { caution, colorsFor, printable, warn } from '../../driver/messages.js';
import type { Flags } from '../../driver/request.js';
import type { Outcome } from '../../driver/scheduling/outcomes.js';
import { ASYNC_IS_NEWER } from '../../engine/result.js';
import { needsOf } from '../../transforms/catalogue.js';
import { print } from '../terminal.js';
import { github } from './github.js';
import { json } from './json.js';
import { markdown } from './markdown.js';
import { pretty, prettyFile } from './pretty.js';
import { isPreview, type Reporter } from './run-report.js';
import { rdjson, sarif } from './suggestions.js';
import { summary } from './summary.js';

const REPORTERS: Record<Flags['format'], Reporter> = { pretty, json, github, markdown, rdjson, sarif };

/** A collector that prints. */
export class Report extends Collector {
  private readonly retired = this.request.transforms.flatMap((name) => needsOf(name).retires ?? []);
  private readonly projectWarnings = new Set<string>();
  private readonly migrated = new Map<string, string>();

  override add(outcome: Outcome): void {
    const { flags } = this.request;
    const { path, failure, output } = outcome;
    if (failure) warn(`${colorsFor(process.stderr).red('error:')} ${printable(located(path, failure))}`);
    if (failure?.line !== undefined && outcome.input) warn(codeFrame(decode(outcome.input).text, failure));
    for (const warning of outcome.warnings ?? []) {
      if (!warning.startsWith(ASYNC_IS_NEWER)) caution(`${printable(path)}: ${warning}`);
      else if (output) this.projectWarnings.add(warning);
    }
    if (output && this.retired.length > 0) this.migrated.set(path, Buffer.from(output).toString());
    if (output && flags.check) process.exitCode = 1;
    // The default report is printed as the run goes, so its diffs need not be kept.
    const isStreamed = flags.format === 'pretty';
    if (isStreamed && output) print(prettyFile(outcome, flags));
    // Scripts read the list of files from standard output, so the lines go beside it.
    if (isStreamed && flags.check && !flags.dryRun)
      for (const { line, column, transform, status } of outcome.sites)
        if (status === 'rewritten') warn(`  ${printable(`${path}:${line}:${column} ${transform}`)}`);
    if (isStreamed && output && !flags.check && !flags.dryRun && process.stderr.isTTY)
      warn(`Changed ${printable(path)}`);
    super.add(isStreamed ? { ...outcome, diff: undefined } : outcome);
  }

  async finish(helper: Outcome | undefined): Promise<number> {
    const report = this.complete(helper);
    const { flags, files } = report;
    // With --stdin-filepath, standard output is the code.
    const text = REPORTERS[flags.format](report);
    if (flags.stdinFilepath !== undefined && flags.format === 'pretty') process.stderr.write(text);
    else print(text);
    const outsider = flags.dryRun && files.find(({ path, changed }) => changed && path.startsWith('../'));
    if (outsider)
      caution(
        `git apply refuses a path such as ${printable(outsider.path)}. To apply the diff, start in a folder above its files`,
      );
    for (const warning of this.projectWarnings) caution(warning);
    warn(summary(report, process.uptime()));
    const spare =
      this.migrated.size > 0
        ? (await import('./spare-dependencies.js')).spareDependencies(this.retired, this.migrated)
        : [];
    if (spare.length > 0)
      warn(
        `${isPreview(report) ? 'After this, no' : 'No'} file loads ${spare.join(' or ')}, so you can run: npm uninstall ${spare.join(' ')}`,
      );
    if (report.totals.changed > 0 && !flags.prettier && hasPrettierConfig(workingFolder()))
      warn('This project uses Prettier. Pass --prettier to format the changed files with it.');
    const tidy = report.totals.changed > 0 && !isPreview(report) ? tidyCommand(workingFolder()) : undefined;
    if (tidy) warn(`To tidy up by the project's own rules, run: ${tidy}`);
    return report.totals.failed > 0 ? 2 : Number(flags.check === true && report.totals.changed > 0);
  }
}
