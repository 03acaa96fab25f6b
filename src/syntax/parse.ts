// Parses every supported dialect, with no configuration.
import { parseWithBabel } from './parsers/babel.js';
import type { Dialect, Parsed } from './parsers/dialect.js';
import { fitsStack, parseWithOxc } from './parsers/oxc.js';

export * from './parsers/dialect.js';

/** oxc is several times as fast. Babel reads what oxc does not, such as most of Flow, and words every error. Both give Babel's tree. */
export const parse = (text: string, dialect: Dialect): Parsed =>
  (fitsStack(text) ? parseWithOxc(text, dialect) : undefined) ?? parseWithBabel(text, dialect);
