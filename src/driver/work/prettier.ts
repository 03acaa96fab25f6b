// `--prettier`: the project's own Prettier formats each changed file that it found clean before.
import { createRequire } from 'node:module';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { OptionError } from '../../engine/errors.js';
import type { Json } from '../../project/json.js';
import { once } from '../../syntax/once.js';
import { describe, FileError } from '../failure.js';

/** The part of Prettier 2 and 3 that is used here. */
interface Prettier {
  getFileInfo(file: string, options: Json): Promise<{ ignored: boolean; inferredParser: string | null }>;
  resolveConfig(file: string, options: Json): Promise<Json | null>;
  format(text: string, options: Json): string | Promise<string>;
}

export function findPrettier(cwd: string): string {
  try {
    return createRequire(path.join(cwd, 'package.json')).resolve('prettier');
  } catch {
    throw new OptionError(
      '--prettier needs Prettier in this project. Run npm install --save-dev prettier, or leave --prettier out.',
    );
  }
}

export async function formatterFor(
  { cwd, options }: { cwd: string; options: { path: string } },
  before: string,
): Promise<(code: string) => Promise<string>> {
  const prettier: Prettier = createRequire(__filename)(findPrettier(cwd));
  const filepath = path.resolve(cwd, options.path);
  const settings = once(async (): Promise<Json | undefined> => {
    const config = { ...(await prettier.resolveConfig(filepath, { editorconfig: true })), filepath };
    const { ignored, inferredParser } = await prettier.getFileInfo(filepath, {
      ignorePath: path.join(cwd, '.prettierignore'),
      resolveConfig: true,
      ...('plugins' in config && { plugins: config.plugins }),
    });
    return !ignored && inferredParser !== null && (await prettier.format(before, config)) === before
      ? config
      : undefined;
  });
  return async (code) => {
    try {
      const config = await settings();
      // Prettier keeps an object broken once it has broken it, so its first result can still fail its own check.
      return config ? await prettier.format(await prettier.format(code, config), config) : code;
    } catch (error) {
      throw new FileError(`Prettier failed on it: ${stripVTControlCharacters(describe(error)).split('\n')[0]}`);
    }
  };
}
