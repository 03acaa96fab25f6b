// Loads the bundle that the command and its workers run from. It is also the entry of a worker.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { Script } from 'node:vm';

/** What ../entries.ts exports. */
export interface Entries {
  command(argv: readonly string[]): Promise<void>;
  worker(): Promise<unknown>;
}

/** A function that takes what Node gives a module. */
export const BUNDLE = path.join(__dirname, 'bundled.js');
/** The build leaves it for the Node that it ran on. V8 refuses bytecode from another version, but does not look at the platform. */
export const BYTECODE = path.join(__dirname, `bundled-${process.version}-${process.platform}-${process.arch}.bin`);

export const compile = (cachedData?: Buffer): Script =>
  new Script(readFileSync(BUNDLE, 'utf8'), { filename: BUNDLE, cachedData });

export function loadBundle(): Entries {
  const script = compile(existsSync(BYTECODE) ? readFileSync(BYTECODE) : undefined);
  return script.runInThisContext()({}, require, BUNDLE, __dirname);
}

if (require.main === module) void loadBundle().worker();
