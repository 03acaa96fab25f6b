// Finds and checks the configuration. It is data: nothing in it can make a run execute code.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type * as Jsonc from 'jsonc-parser';
import { OptionError } from '../../engine/errors.js';
import { type LooseOptions, PER_FILE_KINDS, settingsFrom, STORED_KINDS } from '../../engine/options.js';
import { oneOf } from '../../engine/suggest.js';
import { asRecord, type Json } from '../../project/json.js';
import { positionsIn } from '../../syntax/text.js';
import { transformNames } from '../../transforms/catalogue.js';
import { failureFrom } from '../failure.js';
import { readBytes } from '../files/disk.js';
import { decode } from '../files/encoding.js';
import { absolutePath, relativePath } from '../files/paths.js';
import { layered } from './layers.js';

const NAME = 'awaitshift.config.json';

export const OVERRIDE_KINDS = { files: 'array', ...PER_FILE_KINDS } as const;
export const CONFIG_KINDS = {
  $schema: 'string',
  transforms: 'array',
  paths: 'array',
  ignore: 'array',
  gitignore: 'boolean',
  closed: 'boolean',
  types: 'boolean',
  ...STORED_KINDS,
  overrides: 'array',
} as const;
const NEVER_STORED = new Set(['verify', 'prettier']);

export interface Override extends LooseOptions {
  readonly files?: readonly string[];
}

export interface Configuration extends LooseOptions {
  /** The folder that its paths are relative to. */
  readonly folder: string;
  readonly transforms?: readonly string[];
  readonly paths?: readonly string[];
  readonly ignore?: readonly string[];
  readonly gitignore?: boolean;
  readonly closed?: boolean;
  readonly types?: boolean;
  readonly overrides?: readonly Override[];
}

const foldersFrom = (folder: string): string[] =>
  path.dirname(folder) === folder ? [folder] : [folder, ...foldersFrom(path.dirname(folder))];

/** Whether `folder` has a package.json whose text has the key. */
function manifestHas(folder: string, key: string): boolean {
  try {
    const { text } = decode(readBytes(path.join(folder, 'package.json')));
    if (!text.includes(`"${key}"`)) return false;
    // This parser reads on past a mistake, so stored options are not dropped for one.
    const { parse }: typeof Jsonc = createRequire(__filename)('jsonc-parser');
    return Object.hasOwn(asRecord(parse(text.replace(/^\ufeff/, ''))), key);
  } catch {
    return false;
  }
}

/** The nearest configuration at or above `start`. */
export function findConfiguration(start: string): Configuration | undefined {
  const folder = foldersFrom(start).find((one) => existsSync(path.join(one, NAME)) || manifestHas(one, 'awaitshift'));
  return folder === undefined
    ? undefined
    : readConfiguration(path.join(folder, existsSync(path.join(folder, NAME)) ? NAME : 'package.json'));
}

export const hasPrettierConfig = (start: string): boolean =>
  foldersFrom(start).some(
    (folder) =>
      manifestHas(folder, 'prettier') ||
      [
        '.prettierrc',
        ...['json', 'yml', 'yaml', 'js', 'cjs', 'mjs'].flatMap((end) => [
          `.prettierrc.${end}`,
          `prettier.config.${end}`,
        ]),
      ].some((name) => existsSync(path.join(folder, name))),
  );

export function readConfiguration(file: string): Configuration {
  const { parse, printParseErrorCode }: typeof Jsonc = createRequire(__filename)('jsonc-parser');
  try {
    const text = decode(readBytes(file)).text.replace(/^\ufeff/, '');
    const errors: Jsonc.ParseError[] = [];
    const whole: Json | undefined = parse(text, errors, { allowTrailingComma: true });
    const [error] = errors;
    if (error)
      throw new OptionError(
        `line ${positionsIn(text)(error.offset).line} is not valid JSON (${printParseErrorCode(error.error)}).`,
      );
    const data: Omit<Configuration, 'folder'> = checked(
      path.basename(file) === 'package.json' ? whole?.awaitshift : whole,
      CONFIG_KINDS,
    );
    if (data.transforms?.some(isModulePath))
      throw new OptionError("a transform's path cannot be stored, since it runs code. Give it on the command line.");
    if (data.transforms) transformNames(data.transforms);
    for (const override of data.overrides ?? []) {
      if (!checked(override, OVERRIDE_KINDS).files) throw new OptionError('each override needs "files".');
      settingsFrom(layered([data, override]));
    }
    settingsFrom(data);
    return { ...data, folder: path.dirname(absolutePath(file)) };
  } catch (error) {
    throw new OptionError(
      `${relativePath(file)}: ${error instanceof OptionError ? error.message : failureFrom('read', error).message}`,
    );
  }
}

export const isModulePath = (word: string): boolean => /^(\.\.?)?[/\\]/.test(word) || path.isAbsolute(word);

function checked(value: unknown, kinds: Readonly<Record<string, string>>): Json {
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    throw new OptionError('expected an object, such as { "transforms": ["then-to-await"] }.');
  for (const [key, item] of Object.entries(value)) {
    if (NEVER_STORED.has(key)) throw new OptionError(`"${key}" cannot be stored, since it runs code. Pass --${key}.`);
    const kind = kinds[oneOf('key', key, Object.keys(kinds))];
    const fits =
      kind === 'array'
        ? Array.isArray(item) && (key === 'overrides' || item.every((entry) => typeof entry === 'string'))
        : typeof item === kind;
    if (!fits)
      throw new OptionError(
        `"${key}" must be ${kind === 'array' ? 'a list' : `a ${kind}`}${kind === 'array' && key !== 'overrides' ? ' of strings' : ''}.`,
      );
  }
  return asRecord(value);
}

const LINTERS = [
  { command: 'npx biome check --write .', files: ['biome.json', 'biome.jsonc'] },
  {
    command: 'npx eslint --fix .',
    files: [
      '.eslintrc',
      ...['js', 'cjs', 'json', 'yml', 'yaml'].map((end) => `.eslintrc.${end}`),
      ...['js', 'mjs', 'cjs', 'ts'].map((end) => `eslint.config.${end}`),
    ],
  },
];

/** The command by which the linter around `start` fixes what it can. */
export const tidyCommand = (start: string): string | undefined =>
  foldersFrom(start).flatMap((folder) =>
    LINTERS.filter(({ files }) => files.some((name) => existsSync(path.join(folder, name)))),
  )[0]?.command;
