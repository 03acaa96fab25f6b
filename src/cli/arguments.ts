// Turns the command line and the configuration into a request.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { findConfiguration, isModulePath, readConfiguration } from '../driver/config/file.js';
import { optionsFor } from '../driver/config/options.js';
import { absolutePath, relativePath, workingFolder } from '../driver/files/paths.js';
import { caution } from '../driver/messages.js';
import type { Flags, Foreign, RunRequest } from '../driver/request.js';
import { OptionError } from '../engine/errors.js';
import { settingsFrom, storedIn, type LooseOptions } from '../engine/options.js';
import { CATALOGUE, TRANSFORM_NAMES, transformNames, type TransformName } from '../transforms/catalogue.js';
import { defineCommand, words } from './grammar.js';

export type Request = RunRequest | { readonly kind: 'explain'; readonly reason: string | undefined };

export function parseArguments(argv: readonly string[]): Request {
  const command = defineCommand();
  const habit = argv.find((argument) => argument === '--write' || argument === '--fix');
  if (habit) throw new OptionError(`There is no ${habit}: awaitshift writes unless you pass --dry-run or --check.`);
  const { args } = command.parse(argv);
  const [first = ''] = args;
  if (first === 'help') command.help();
  if (first === 'explain') {
    if (args.length > 2) throw new OptionError('explain takes one reason.');
    return { kind: 'explain', reason: args[1] };
  }
  const flags = command.opts<Flags & LooseOptions>();
  const options = storedIn(flags);
  const configuration =
    flags.config === false
      ? undefined
      : flags.config === undefined
        ? findConfiguration(workingFolder())
        : readConfiguration(flags.config);
  if (args.length === 0 && !configuration?.transforms) {
    command.outputHelp({ error: true });
    throw new OptionError('Name a transform and its files, as in: awaitshift then-to-await src');
  }

  // With stored transforms the first word may be a path, and a file that lint-staged names must never be run as a module.
  const afterDashes = argv.includes('--') ? argv.length - argv.indexOf('--') - 1 : undefined;
  const isNamed =
    !configuration?.transforms ||
    words(first).some((word) => word in CATALOGUE) ||
    (args.length > 0 &&
      (isModulePath(first)
        ? afterDashes !== undefined && afterDashes < args.length
        : !/[*.{/]/.test(first) && !existsSync(first)));
  const names = isNamed ? words(first) : (configuration.transforms ?? []);
  if (!isNamed && /^\.\.?[/\\].*\.[cm]?[jt]s$/.test(first) && args.length > 1)
    caution(`${first} is taken as a file to rewrite. To run it as a transform, end the command with --`);
  const hasModule = names.some(isModulePath);
  const rest = args.slice(Number(isNamed));
  const targets = hasModule && afterDashes ? rest.slice(0, -afterDashes) : rest;
  const own = names.filter((name) => !isModulePath(name));
  const transforms = hasModule && own.length === 0 ? [] : transformNames(own);
  const foreign = hasModule
    ? foreignFrom(names, rest.slice(targets.length), !!(flags.dryRun || flags.check))
    : undefined;

  const isNegated = (target: string): boolean => target.startsWith('!') && !existsSync(target);
  const given = targets.filter((target) => !isNegated(target));
  const stored = (configuration?.paths ?? []).map(
    (target) => relativePath(path.resolve(configuration?.folder ?? '', target)) || '.',
  );
  const paths = given.length > 0 || flags.stdinFilepath !== undefined ? given : stored;
  settingsFrom(optionsFor(undefined, options, configuration));
  cautionAboutUnread(options, transforms);
  if (flags.stdinFilepath === undefined && paths.length === 0)
    throw new OptionError(`Name the files, folders or globs to work on, as in: awaitshift ${names.join(',')} src`);
  if (flags.stdinFilepath !== undefined && paths.length > 0)
    throw new OptionError('--stdin-filepath reads standard input, so it takes no paths.');
  if (flags.verify?.trim() === '') throw new OptionError('--verify needs a command, such as "npm test".');
  const lasting = {
    ignore: [...(flags.ignore ?? []), ...targets.filter(isNegated).map((target) => target.slice(1))],
    gitignore: flags.gitignore && configuration?.gitignore !== false,
    types: flags.types !== false && configuration?.types !== false,
    closed: flags.closed ?? configuration?.closed,
  };
  return { kind: 'run', transforms, paths, flags: { ...flags, ...lasting }, options, configuration, foreign };
}

/** `extra` holds a module's own options, as `--name=value`, `--name value`, `--switch` or `--no-switch`. Values are JSON where they can be, and a repeated option gives a list. */
function foreignFrom(names: readonly string[], extra: readonly string[], isDry: boolean): Foreign {
  const parsed = (text: string): unknown => {
    try {
      return JSON.parse(text);
    } catch {
      return text;
    }
  };
  const options = new Map<string, unknown[]>();
  for (const [index, word] of extra.entries()) {
    const [, negation, name, value] = /^--(no-(?![^=]*=))?([^=]+)(?:=(.*))?$/s.exec(word) ?? [];
    const next = extra[index + 1];
    const text = negation ? 'false' : (value ?? (next === undefined || next.startsWith('--') ? 'true' : next));
    if (name !== undefined) options.set(name, [...(options.get(name) ?? []), parsed(text)]);
  }
  const steps = names.flatMap((name): Foreign['steps'] =>
    isModulePath(name) ? [{ name, file: absolutePath(name) }] : transformNames([name]),
  );
  return {
    steps,
    // A module that makes files of its own should not do so in a run that writes nothing.
    options: {
      ...Object.fromEntries([...options].map(([name, values]) => [name, values.length > 1 ? values : values[0]])),
      ...(isDry && { dry: true }),
    },
  };
}

/** `handlerFrom` gives `--handler-from`. */
export const flagFor = (option: string): string => `--${option.replace(/[A-Z]/g, '-$&').toLowerCase()}`;

function cautionAboutUnread(options: LooseOptions, transforms: readonly TransformName[]): void {
  for (const [option, value] of Object.entries(options)) {
    const readers = TRANSFORM_NAMES.filter((name) => CATALOGUE[name].options.some((own) => own === option));
    if (value !== undefined && readers.length > 0 && !readers.some((name) => transforms.includes(name)))
      caution(`${flagFor(option)} does nothing here: it is for ${readers.join(', ')}`);
  }
}
