import ts from 'typescript';

const WORLD = `
declare function op<T = string>(label: string, value?: T): Promise<T>;
declare function risky<T = string>(label: string, value?: T): T;
declare function fx(...values: unknown[]): unknown;
declare function flip(label: string): boolean;
`;

/** The errors of `tsc --strict` in `sources`, which are modules by name. */
export function typeErrors(sources) {
  const files = new Map([['/world.d.ts', WORLD], ...Object.entries(sources).map(([name, code]) => [`/${name}`, code])]);
  const options = { strict: true, noEmit: true, target: ts.ScriptTarget.ES2020, types: [], skipLibCheck: true };
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (name) => files.get(name) ?? readFile(name);
  return ts
    .getPreEmitDiagnostics(ts.createProgram([...files.keys()], options, host))
    .map(({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`);
}
