// Anyone's jscodeshift module as a transform. It runs on jscodeshift's own API.
import { createRequire } from 'node:module';
import path from 'node:path';
import { replacementBetween } from '../../engine/changes.js';
import { OptionError } from '../../engine/errors.js';
import type { TransformResult } from '../../engine/result.js';
import type { Json } from '../../project/json.js';
import { isInside } from '../../project/packages.js';
import { once } from '../../syntax/once.js';
import { positionsIn } from '../../syntax/text.js';
import type { TransformName } from '../../transforms/catalogue.js';
import { describe, FileError } from '../failure.js';
import { importFile } from './import-file.js';

export interface Foreign {
  /** A transform's name, or a module: its `file`, and the `name` that the user gave it by. */
  readonly steps: readonly (TransformName | { readonly name: string; readonly file: string })[];
  /** What followed `--` on the command line. */
  readonly options: Readonly<Record<string, unknown>>;
  /** The run writes nothing, and a module that makes files of its own should not either. */
  readonly isDry: boolean;
}

interface Module {
  readonly run: (file: object, api: object, options: object) => unknown;
  readonly parser: unknown;
}

const load = createRequire(__filename);

/** As under jscodeshift, a module may be written in TypeScript, Flow or ES module syntax. The user's Babel configuration is not read. */
const registerBabel = once((): void => {
  const beside = createRequire(load.resolve('jscodeshift'));
  const own = path.resolve(__dirname, '../..');
  beside('@babel/register')({
    configFile: false,
    babelrc: false,
    cache: false,
    plugins: [beside.resolve('@babel/plugin-transform-modules-commonjs')],
    overrides: [
      { test: /\.[cm]?tsx?$/, presets: [beside.resolve('@babel/preset-typescript')] },
      { exclude: /\.[cm]?tsx?$/, presets: [beside.resolve('@babel/preset-flow')] },
    ],
    extensions: ['.js', '.jsx', '.cjs', '.ts', '.tsx', '.cts', '.mts'],
    ignore: [
      (file: string) =>
        isInside(file, own) ||
        (file.includes('node_modules') &&
          !roots.some((root) => isInside(file, root) && !file.slice(root.length).includes('node_modules'))),
    ],
  });
});

/** The folders of the modules. One in node_modules is compiled too. */
const roots: string[] = [];

export async function loadModule(name: string, file: string): Promise<Module> {
  roots.push(path.dirname(file));
  registerBabel();
  let exported: Json;
  try {
    exported = Object(file.endsWith('.mjs') ? await importFile(file) : load(file));
  } catch (error) {
    throw new OptionError(`The transform ${name} cannot be loaded: ${describe(error).split('\n')[0]}`);
  }
  const run: unknown = exported.default ?? exported;
  if (typeof run !== 'function')
    throw new OptionError(`The transform ${name} must export a function, as a jscodeshift module does.`);
  return { run: (...args) => Reflect.apply(run, undefined, args), parser: exported.parser };
}

/** `ours` runs awaitshift's own transforms, several at a time where they follow each other. */
export async function runSteps(
  { steps, options: given, isDry }: Foreign,
  file: string,
  text: string,
  ours: (names: TransformName[], code: string) => TransformResult,
): Promise<TransformResult> {
  const options = isDry ? { ...given, dry: true } : given;
  let result: TransformResult = { code: text, sites: [] };
  for (const [index, step] of steps.entries()) {
    if (typeof step === 'string' && typeof steps[index - 1] === 'string') continue;
    const end = steps.findIndex((other, at) => at > index && typeof other !== 'string');
    const names = steps.slice(index, end < 0 ? undefined : end).filter((other) => typeof other === 'string');
    const next =
      typeof step === 'string' ? ours(names, result.code) : await runModule(step, options, file, result.code);
    result = {
      ...result,
      ...next,
      sites: [...result.sites, ...next.sites],
      warnings: [...(result.warnings ?? []), ...(next.warnings ?? [])],
    };
  }
  return result;
}

async function runModule(
  { name, file: module }: { name: string; file: string },
  options: Foreign['options'],
  file: string,
  text: string,
): Promise<TransformResult> {
  // jscodeshift has no parser for components.
  if (/\.(vue|svelte)$/i.test(file)) return { code: text, sites: [] };
  const { run, parser } = await loadModule(name, module);
  const library: { withParser(parser: unknown): unknown } = load('jscodeshift');
  const jscodeshift = library.withParser(parserFor(file, parser ?? options.parser));
  const mark = text.startsWith('\ufeff') ? '\ufeff' : '';
  const warnings: string[] = [];
  const api = {
    j: jscodeshift,
    jscodeshift,
    stats() {},
    report: (message: unknown) => warnings.push(`${name}: ${String(message)}`),
  };
  let output: unknown;
  try {
    output = await run({ path: file, source: text.slice(mark.length) }, api, { ...options });
  } catch (error) {
    throw new FileError(`${name} failed on it: ${describe(error).split('\n')[0]}`);
  }
  if (typeof output !== 'string' || output === '') return { code: text, sites: [], warnings };
  // recast ends lines as the system does.
  const code = mark + (text.includes('\r\n') && !/(?<!\r)\n/.test(text) ? output.replace(/\r?\n/g, '\r\n') : output);
  const position = positionsIn(text)(replacementBetween(text, code).start);
  return { code, warnings, sites: code === text ? [] : [{ transform: name, ...position, status: 'rewritten' }] };
}

/** `wish` is the module's own choice: a parser, or the name of one, which cannot hold for TypeScript files. */
function parserFor(file: string, wish: unknown): unknown {
  const named: (name: string) => { parse(code: string): unknown } = load('jscodeshift/src/getParser.js');
  const byExtension = /\.tsx$/.test(file) ? 'tsx' : /\.[cm]?ts$/.test(file) ? 'ts' : undefined;
  // jscodeshift's default gives the `Literal` and `Property` nodes that codemods look for, but knows no Flow.
  const parse = (code: string): unknown => {
    try {
      return named('babel').parse(code);
    } catch {
      return named('babylon').parse(code);
    }
  };
  return typeof wish === 'object' ? wish : (byExtension ?? wish ?? { parse });
}
