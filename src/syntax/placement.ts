// Where a script stands in its file.

/** Where a script's text stands in its file as that was read. */
export interface Placement {
  /** What the layers above know about the file. */
  readonly context?: object;
  readonly checker?: object;
  toFile(span: { readonly start: number; readonly end: number }): { readonly start: number; readonly end: number };
  /** The line of an offset in the file. */
  lineOf(offset: number): number;
}

/** For a script that starts at `offset` in its file. */
export const placedAt = (
  offset: number,
  lineOf: Placement['lineOf'],
  context: object | undefined,
  checker?: object,
): Placement => ({
  context,
  checker,
  lineOf,
  toFile: ({ start, end }) => ({ start: start + offset, end: end + offset }),
});
