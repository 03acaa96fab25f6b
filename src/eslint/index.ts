// `awaitshift/eslint`: a flat-config plugin with one fixable rule for each transform.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { findConfiguration } from '../cli/config/file.js';
import { optionsFor } from '../cli/config/options.js';
import { Exclusions } from '../cli/files/exclusions.js';
import { relativePath } from '../cli/files/paths.js';
import { forgetGit } from '../cli/git/ignored.js';
import { changeOf, unitsOf, type Change } from '../engine/changes.js';
import { SourceError } from '../engine/errors.js';
import { transformScripts } from '../engine/file.js';
import { checkKinds, settingsFrom, type LooseOptions } from '../engine/options.js';
import { SOURCE } from '../project/inventory.js';
import { ProjectReader } from '../project/reader.js';
import type { Span } from '../syntax/shapes.js';
import { CATALOGUE, mayHaveSites, TRANSFORM_NAMES, type TransformName } from '../transforms/catalogue.js';
import { loadTransform } from '../transforms/load.js';
import { WatchfulHost } from './watchful-host.js';

/** The part of ESLint's rule context that is used here. */
interface RuleContext {
  readonly cwd: string;
  readonly filename: string;
  readonly options: readonly (LooseOptions & { readonly closed?: boolean })[];
  readonly sourceCode: { readonly text: string };
  report(problem: object): void;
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
  reading.reader.trees.trim();
  return reading.reader;
}

function changesIn(
  name: TransformName,
  { cwd, filename, options: [given = {}], sourceCode: { text } }: RuleContext,
): Change[] {
  const file = path.resolve(cwd, filename);
  if (!mayHaveSites(text, [name]) || !SOURCE.test(file)) return [];
  const configuration = findConfiguration(cwd);
  if (new Exclusions([], configuration).covers(relativePath(file), false)) return [];
  const { closed = configuration?.closed ?? false, ...own } = given;
  checkKinds(own, {});
  const options = optionsFor(file, own, configuration);
  const surroundings = readerFor(cwd, closed, file).surroundingsOf(file);
  const settings = {
    ...settingsFrom({ ...options, path: relativePath(file), packageType: surroundings.packageType }),
    isAlone: true,
  };
  const run = (within?: Span[]): ReturnType<typeof transformScripts> =>
    transformScripts(text, [loadTransform(name)], { ...settings, within }, { surroundings });
  try {
    const { result, scripts } = run();
    const units = unitsOf(scripts);
    // A fix cannot create the helper file.
    if (result.helperImport && !existsSync(options.helper ?? '')) return [];
    return units.flatMap((unit) => changeOf(text, unit, units.length === 1 ? result : run([unit]).result) ?? []);
  } catch (error) {
    // ESLint's own parser has the last word on syntax.
    if (error instanceof SourceError) return [];
    throw error;
  }
}

const ruleFor = (name: TransformName): object => ({
  meta: {
    type: 'suggestion',
    fixable: 'code',
    docs: { description: CATALOGUE[name].summary },
    schema: [{ type: 'object' }],
    messages: { rewrite: `${name} can rewrite this.` },
  },
  create: (context: RuleContext) => ({
    Program(): void {
      for (const {
        sites: [site],
        replacement: { start, end, text },
      } of changesIn(name, context))
        context.report({
          messageId: 'rewrite',
          loc: { line: site?.line ?? 1, column: (site?.column ?? 1) - 1 },
          fix: () => ({ range: [start, end], text }),
        });
    },
  }),
});

const plugin = {
  meta: { name: 'awaitshift' },
  rules: Object.fromEntries(TRANSFORM_NAMES.map((name) => [name, ruleFor(name)])),
};

export = plugin;
