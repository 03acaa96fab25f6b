/** Source text that cannot be worked on. `line` and `column` start at 1. */
export class SourceError extends Error {
  override readonly name = 'SourceError';

  constructor(
    message: string,
    readonly line?: number,
    readonly column?: number,
  ) {
    super(message);
  }
}

/** An option that is missing, unknown or malformed. */
export class OptionError extends Error {
  override readonly name = 'OptionError';
}

export const TOO_DEEP = 'the code nests too deeply';

export const isStackOverflow = (error: unknown): boolean =>
  error instanceof RangeError && error.message.includes('call stack');
