// Parses every supported dialect, with no configuration.
import { parse as babelParse, type ParserOptions, type ParserPlugin } from '@babel/parser';
import type * as t from './nodes.js';

export interface Dialect {
  /** `js`, `tsx` and so on, without the dot. */
  readonly extension: string;
  /** A component's script block, whose top-level names its template can use. */
  readonly isEmbedded: boolean;
}

export const isTypeScript = ({ extension }: Dialect): boolean => /^[cm]?tsx?$/.test(extension);

/** Text that is not valid code, and the offset of the trouble. */
export class ParseError extends Error {
  constructor(
    message: string,
    readonly offset?: number,
  ) {
    super(message);
  }
}

export const TOO_DEEP = 'the code nests too deeply';

export const isStackOverflow = (error: unknown): boolean =>
  error instanceof RangeError && error.message.includes('call stack');

const COMMON: ParserPlugin[] = [
  'decoratorAutoAccessors',
  'deprecatedImportAssert',
  'explicitResourceManagement',
  'exportDefaultFrom',
  'deferredImportEvaluation',
  'sourcePhaseImports',
];

/** The readings to try, likeliest first. */
function readings(text: string, dialect: Dialect): ParserOptions[] {
  const language: ParserPlugin[] = !isTypeScript(dialect)
    ? ['jsx', 'flow']
    : dialect.extension === 'tsx'
      ? ['typescript', 'jsx']
      : ['typescript'];
  const all = (['decorators-legacy', 'decorators'] as const).flatMap((decorators) =>
    (['module', 'script'] as const).map((sourceType): ParserOptions => ({
      sourceType,
      plugins: [...language, decorators, ...COMMON],
      allowReturnOutsideFunction: true,
      allowUndeclaredExports: true,
      attachComment: false,
    })),
  );
  // Flow's plugin slows the parser by a third, and most JavaScript has no types.
  const mayHaveTypes =
    isTypeScript(dialect) || /@flow|\w: \??(string|number|boolean|[A-Z]\w*)[,)] ?[{\w]|\): \w+ \{/.test(text);
  return mayHaveTypes ? all : [{ ...all[0], plugins: ['jsx', 'decorators-legacy', ...COMMON] }, ...all];
}

export function parse(text: string, dialect: Dialect): t.File {
  let furthest = new ParseError('the code does not parse', -1);
  for (const options of readings(text, dialect)) {
    try {
      return babelParse(text, options);
    } catch (error) {
      if (isStackOverflow(error)) throw new ParseError(TOO_DEEP);
      if (!(error instanceof SyntaxError && 'pos' in error && typeof error.pos === 'number')) throw error;
      if (error.pos > (furthest.offset ?? 0))
        furthest = new ParseError(error.message.replace(/\.? \(\d+:\d+\)$/, ''), error.pos);
    }
  }
  throw furthest;
}
