/** A line of a file as that was read. A lone text's `file` is empty. */
export interface Location {
  readonly file: string;
  readonly line: number;
}

/** `src/a.js:3` */
export const locationText = ({ file, line }: Location): string => (file === '' ? `line ${line}` : `${file}:${line}`);
