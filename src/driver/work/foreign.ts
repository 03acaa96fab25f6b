// Anyone's jscodeshift module as a transform. It runs on jscodeshift's own API.
import type { Parser } from 'jscodeshift';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { OptionError } from '../../engine/errors.js';
import type { Module } from '../../engine/module.js';
import { jscodeshift } from '../../printing/template.js';
import { isRecord, type Json } from '../../project/json.js';
import { isInside } from '../../project/packages.js';
import { once } from '../../syntax/once.js';
import { describe, FileError } from '../failure.js';
import type { Foreign, ForeignModule } from '../request.js';
import { ownStep, type Step } from './steps.js';

interface Loaded {
  readonly module: Module;
  readonly parser: unknown;
}

const load = createRequire(__filename);

/** As under jscodeshift, a module may be written in TypeScript, Flow or ES module syntax. The user's Babel configuration is not read. */
const registerBabel = once((): void => {
  const beside = createRequire(load.resolve('jscodeshift'));
  const own = path.dirname(load.resolve('awaitshift'));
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

export async function loadModule({ name, file }: ForeignModule): Promise<Loaded> {
  roots.push(path.dirname(file));
  registerBabel();
  let exported: Json;
  try {
    exported = file.endsWith('.mjs') ? await import(pathToFileURL(file).href) : load(file);
  } catch (error) {
    throw new OptionError(`The transform ${name} cannot be loaded: ${describe(error).split('\n')[0]}`);
  }
  const run: unknown = exported?.default ?? exported;
  if (typeof run !== 'function')
    throw new OptionError(`The transform ${name} must export a function, as a jscodeshift module does.`);
  const module: Module = async (...args) => {
    try {
      return await Reflect.apply(run, undefined, args);
    } catch (error) {
      throw new FileError(`${name} failed on it: ${describe(error).split('\n')[0]}`);
    }
  };
  return { module, parser: exported.parser };
}

/** The steps for `file`. jscodeshift has no parser for a component, so that gets only ours. */
export async function stepsFor({ steps, options }: Foreign, file: string): Promise<Step[]> {
  const fitting = steps.filter((step) => typeof step === 'string' || !/\.(vue|svelte)$/i.test(file));
  return Promise.all(
    fitting.map(async (step): Promise<Step> => {
      if (typeof step === 'string') return ownStep(step);
      const { module, parser } = await loadModule(step);
      const j = jscodeshift().withParser(parserFor(file, parser ?? options.parser));
      return { name: step.name, module, foreign: { options, j } };
    }),
  );
}

const isParser = (wish: unknown): wish is Parser => isRecord(wish) && typeof wish.parse === 'function';

/** `wish` is the module's own choice: a parser, or the name of one, which cannot hold for TypeScript files. */
function parserFor(file: string, wish: unknown): Parser | string {
  const named: (name: string) => Parser = load('jscodeshift/src/getParser.js');
  const byExtension = /\.tsx$/.test(file) ? 'tsx' : /\.[cm]?ts$/.test(file) ? 'ts' : undefined;
  // jscodeshift's default gives the `Literal` and `Property` nodes that codemods look for, but knows no Flow.
  const parse: Parser['parse'] = (code) => {
    try {
      return named('babel').parse(code);
    } catch {
      return named('babylon').parse(code);
    }
  };
  return isParser(wish) ? wish : (byExtension ?? (typeof wish === 'string' ? wish : { parse }));
}
