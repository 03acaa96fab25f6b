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
