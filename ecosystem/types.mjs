// The errors that this repository's TypeScript finds in a copy of a package.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { execute } from './processes.mjs';

const require = createRequire(import.meta.url);
const TSC = [process.execPath, require.resolve('typescript/bin/tsc'), '--noEmit', '--pretty', 'false'];

export const TYPESCRIPT_VERSION = require('typescript/package.json').version;

export const hasTypes = (copy) => fs.existsSync(path.join(copy, 'tsconfig.json'));

/** Each error is without its position, which a rewrite shifts. */
export async function typeErrors(copy) {
  const { status, stdout, output } = await execute(TSC, { cwd: copy });
  const errors = stdout.split('\n').filter((line) => /^(\S.*: )?error TS\d+:/.test(line));
  if (status !== 0 && errors.length === 0) throw new Error(`tsc failed:\n${output}`);
  return errors.map((line) => line.replace(/\(\d+,\d+\): error/, ':'));
}
