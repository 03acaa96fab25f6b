// All that the project reader needs from a file system. Paths are absolute.

export interface Entry {
  readonly name: string;
  readonly isFolder: boolean;
}

export interface Host {
  /** The folder that reports name files from. */
  readonly cwd: string;
  /** How many bytes of memory the reader may count on. */
  readonly memory: number;
  /** The files and folders in `folder`, without links. Nothing if it cannot be read. */
  entries(folder: string): readonly Entry[] | undefined;
  exists(path: string): boolean;
  /** Nothing if the file cannot be read as text. */
  text(file: string): string | undefined;
  /** The file that Node would load for `specifier` in the file `from`, if it knew TypeScript's extensions. */
  resolve(specifier: string, from: string): string | undefined;
  /** A test for what git ignores below `root`. */
  ignoredIn(root: string): (path: string, isFolder: boolean) => boolean;
}
