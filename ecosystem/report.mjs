// Words the results: some lines for each package, and a table of totals in Markdown.
import { BROKEN, FAILED, isBad, NO_CHANGE, PASSED } from './verdicts.mjs';

const number = (count) => count.toLocaleString('en');
const indent = (lines) => lines.map((line) => `  ${line}`);

const differenceLines = ({ place, before, after, lines }) => [
  `differs: ${place}: ${before === after ? 'other output' : `${before} -> ${after}`}`,
  ...indent(lines),
];

function runLines({ run, verdict, converted, skipped, reasons, types, lint, differences = [], ...rest }) {
  const details = [
    skipped > 0 && `skipped: ${reasons.map(([reason, count]) => `${count} ${reason}`).join(', ')}`,
    ...types.map((error) => `new type error: ${error}`),
    ...lint.map((error) => `new lint error: ${error}`),
    ...differences.flatMap(differenceLines),
    rest.otherFailed && 'not compared: the rewrite fails with the other commit',
    rest.log && `log: ${rest.log}`,
    rest.copy && `copy: ${rest.copy}`,
  ];
  const counts = converted + skipped > 0 ? `, ${converted} converted, ${skipped} skipped` : '';
  return [`${run}: ${verdict}${counts}`, ...indent(details.filter(Boolean))];
}

export function packageText({ entry, fault, results }) {
  const lines = fault ? [`FAULT OF THE LIST: ${fault}`] : results.flatMap(runLines);
  return [`${entry.package} (${entry.kind})`, ...indent(lines), ''].join('\n');
}

function totalsOf(run, results) {
  const sum = (count) => results.reduce((total, result) => total + count(result), 0);
  const suites = (verdict) => sum((result) => Number(result.verdict === verdict));
  const converted = sum((result) => result.converted);
  const skipped = sum((result) => result.skipped);
  return {
    Run: `\`${run}\``,
    Converted: number(converted),
    Skipped: number(skipped),
    Share: converted + skipped > 0 ? `${Math.round((100 * converted) / (converted + skipped))}%` : '-',
    'Suites passed': suites(PASSED),
    Broken: suites(BROKEN) + suites(FAILED),
    Unchanged: suites(NO_CHANGE),
    'New type errors': number(sum((result) => result.types.length)),
    'New lint errors': number(sum((result) => result.lint.length)),
  };
}

export function totalsTable(runs, packages) {
  const results = packages.flatMap((one) => one.results);
  const resultsOf = (run) => results.filter((result) => result.run === run);
  const rows = runs.map((run) => totalsOf(run, resultsOf(run)));
  const head = Object.keys(rows[0]);
  return [head, head.map(() => '---'), ...rows.map(Object.values)].map((row) => `| ${row.join(' | ')} |`).join('\n');
}

export function comparisonLine(commit, packages) {
  const results = packages.flatMap((one) => one.results);
  const differing = results.flatMap(({ differences = [] }) => differences).length;
  const missed = results.filter(({ differences }) => !differences).length;
  const line = `Sites that differ from ${commit.slice(0, 7)}: ${number(differing)}.`;
  return missed > 0 ? `${line} Runs not compared: ${missed}.` : line;
}

/** One line for each thing that makes the command fail. */
export const failureLines = (packages) =>
  packages.flatMap(({ entry, fault, results }) => [
    ...(fault ? [`FAULT OF THE LIST: ${entry.package}`] : []),
    ...results
      .filter(({ verdict }) => isBad(verdict))
      .map(({ verdict, run, log }) => `${verdict}: ${entry.package}, ${run}: ${log}`),
  ]);
