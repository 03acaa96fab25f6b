// Where a script stands in its file.
interface Span {
  readonly start: number;
  readonly end: number;
}

/** A file as it was read. The analysis gives it a project and a type checker. */
export interface SourceFile {
  lineOf(offset: number): number;
}

export interface Placement {
  readonly file: SourceFile;
  /** From the script's text as it is now to the file's. */
  toFile(span: Span): Span;
}

/** For a script that starts at `offset` in `file`. */
export const placedAt = (offset: number, file: SourceFile): Placement => ({
  file,
  toFile: ({ start, end }) => ({ start: start + offset, end: end + offset }),
});
