// `awaitshift/eslint`: a flat-config plugin with one fixable rule for each transform.
import { existsSync } from 'node:fs';
import { findConfiguration } from '../driver/config/file.js';
import { optionsFor } from '../driver/config/options.js';
import { Exclusions } from '../driver/files/exclusions.js';
import { absolutePath, inFolder, relativePath } from '../driver/files/paths.js';
import { forgetGit } from '../driver/git/ignored.js';
import { transformTask } from '../driver/work/task.js';
import { type Change, changesOf } from '../engine/changes.js';
import type { Transformed } from '../engine/draft.js';
import { SourceError } from '../engine/errors.js';
import { checkKindsStrictly, type LooseOptions, splitExport } from '../engine/options.js';
import type { Site } from '../engine/result.js';
import { isSource } from '../project/inventory.js';
import type { Json } from '../project/json.js';
import { ProjectReader } from '../project/reader.js';
import { hull, type Span } from '../syntax/shapes.js';
import { CATALOGUE, mayHaveSites, TRANSFORM_NAMES, type TransformName } from '../transforms/catalogue.js';
import { disabledSpans, type LintComment, spansBetween } from './disabled.js';
import { WatchfulHost } from './watchful-host.js';

/** The parts of ESLint's interface that are used here, so that the plugin's types do not depend on its version. */
interface RuleContext {
  readonly id: string;
  readonly cwd: string;
  readonly filename: string;
  readonly options: readonly (LooseOptions & { readonly closed?: boolean })[];
  readonly sourceCode: { readonly text: string; getAllComments(): readonly LintComment[] };
  report(problem: { messageId: string; loc: { line: number; column: number }; fix?: () => Fix }): void;
}

interface Fix {
  range: [number, number];
  text: string;
}

interface Rule {
  readonly meta: Json;
  create(context: RuleContext): { Program(): void };
}

interface Reading {
  readonly host: WatchfulHost;
  readonly reader: ProjectReader;
}

const readings = new Map<string, Reading>();

function readerFor(cwd: string, isClosed: boolean, file: string): ProjectReader {
  const key = `${isClosed} ${cwd}`;
  let reading = readings.get(key);
  if (!reading || reading.host.isStaleFor(file, reading.reader.trees.files)) {
    reading?.host.close();
    forgetGit();
    const host = new WatchfulHost(cwd);
    reading = { host, reader: new ProjectReader(host, isClosed) };
    readings.set(key, reading);
  }
  return reading.reader;
}

interface Findings {
  readonly changes: readonly Change[];
  /** The sites on lines where the rule is off. ESLint hides their reports, and would remove a comment that hid none. */
  readonly silenced: readonly Site[];
}

const NOTHING: Findings = { changes: [], silenced: [] };

function findingsIn(
  name: TransformName,
  { id, cwd, filename, options: [given = {}], sourceCode }: RuleContext,
): Findings {
  const [file, { text }] = [absolutePath(filename), sourceCode];
  if (!mayHaveSites(text, [name]) || !isSource(file)) return NOTHING;
  const configuration = findConfiguration(cwd);
  if (new Exclusions([], configuration).covers(relativePath(file), false)) return NOTHING;
  const { closed = configuration?.closed ?? false, ...own } = given;
  checkKindsStrictly(own, {});
  const options = optionsFor(file, own, configuration);
  const reader = readerFor(cwd, closed, file);
  const task = { transforms: [name], cwd, options: { ...options, path: relativePath(file) }, isAlone: true };
  const run = (within: readonly Span[]): Transformed => transformTask({ ...task, within }, text, reader);
  const disabled = disabledSpans(text, sourceCode.getAllComments(), id);
  const enabled = spansBetween(disabled, text.length);
  const clipped = ({ start, end }: Span): Span[] =>
    enabled.map((span) => ({ start: Math.max(start, span.start), end: Math.min(end, span.end) }));
  try {
    const whole = run(enabled);
    // A fix cannot create the helper file.
    const lacksHelper =
      whole.result.helperImport && !existsSync(absolutePath(splitExport(options.helper ?? '').module));
    return {
      changes: lacksHelper
        ? []
        : changesOf(text, whole, (unit) => run(clipped(unit)).result.code).filter(({ reach }) => reach !== 'dependent'),
      silenced: (disabled.length > 0 ? run(disabled).result.sites : []).filter(
        (site) => site.status === 'rewritten' || site.reason === 'tool-comment',
      ),
    };
  } catch (error) {
    // ESLint's own parser has the last word on syntax.
    if (error instanceof SourceError) return NOTHING;
    throw error;
  }
}

/** For each text that is being linted, the first rule that would declare names at its top level. */
const topLevelRules = new WeakMap<RuleContext['sourceCode'], string>();

/**
 * ESLint applies all fixes that do not overlap, also those of different rules, and then lints again.
 * So a fix covers all the code whose names it may take: its function, or the whole file if another rule is at work on the top level.
 */
function fixFor({ unit, replacement, isTopLevel, reach }: Change, { id, sourceCode }: RuleContext): Fix {
  const { text } = sourceCode;
  const isShared = isTopLevel || reach === 'wide';
  if (isShared && !topLevelRules.has(sourceCode)) topLevelRules.set(sourceCode, id);
  // Fixes that touch count as overlapping, so the last line end is left out.
  const own = { start: unit.start, end: unit.end - 1 };
  const { start, end } =
    isShared && topLevelRules.get(sourceCode) !== id ? { start: 0, end: text.length } : hull(own, replacement);
  return {
    range: [start, end],
    text: text.slice(start, replacement.start) + replacement.text + text.slice(replacement.end, end),
  };
}

const ruleFor = (name: TransformName): Rule => ({
  meta: {
    type: 'suggestion',
    fixable: 'code',
    docs: { description: CATALOGUE[name].summary },
    schema: [{ type: 'object' }],
    messages: { rewrite: `${CATALOGUE[name].problem}.` },
  },
  create: (context: RuleContext) => ({
    Program(): void {
      const report = (site: Site | undefined, fix?: () => Fix): void =>
        context.report({ messageId: 'rewrite', loc: { line: site?.line ?? 1, column: (site?.column ?? 1) - 1 }, fix });
      const { changes, silenced } = inFolder(context.cwd, () => findingsIn(name, context));
      for (const change of changes) report(change.sites[0], () => fixFor(change, context));
      for (const site of silenced) report(site);
    },
  }),
});

const plugin = {
  meta: { name: 'awaitshift' },
  rules: Object.fromEntries(TRANSFORM_NAMES.map((name) => [name, ruleFor(name)])),
};

export = plugin;
