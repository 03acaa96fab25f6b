/** A line of a file as that was read. A lone text's `file` is empty. */
export interface Location {
  readonly file: string;
  readonly line: number;
}

/** `src/a.js:3` */
export const locationText = ({ file, line }: Location): string => (file === '' ? `line ${line}` : `${file}:${line}`);

/** `message`, with each `path:line` in it moved by `lineOf`. That gives nothing for a file that it does not know. */
export const relocated = (message: string, lineOf: (place: Location) => number | undefined): string =>
  message.replace(/:(\d+)\b/g, (whole, line: string, end: number) => {
    // A path may hold spaces, so it may start at any word.
    const words = message.slice(0, end).split(' ');
    const lines = words.map((_, start) => lineOf({ file: words.slice(start).join(' '), line: Number(line) }));
    const moved = lines.find((one) => one !== undefined);
    return moved === undefined ? whole : `:${moved}`;
  });
