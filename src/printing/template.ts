// The fixed shapes of new syntax. The user's code never passes through a printer.
import { createRequire } from 'node:module';
import type * as Recast from 'recast';
import { styled, type Code } from './code.js';

const SEMICOLON = styled(({ semicolons }) => (semicolons ? ';' : ''));

/** A function that puts its arguments in the places of `shape` that are marked `%`. A final semicolon follows the file's style. */
export function template(shape: string): (...parts: Code[]) => Code {
  const pieces = shape.split('%').map((piece): Code => (piece.endsWith(';') ? [piece.slice(0, -1), SEMICOLON] : piece));
  return (...parts) => pieces.map((piece, index) => [piece, parts[index] ?? '']);
}

/** recast takes longer to load than a small file takes to convert, and few strings need its escapes. */
export const stringLiteral = (value: string): Code =>
  styled(({ quote }) => {
    if (/^[\w ./@:-]*$/.test(value)) return quote === '"' ? `"${value}"` : `'${value}'`;
    const { print, types }: typeof Recast = createRequire(__filename)('recast');
    return print(types.builders.stringLiteral(value), { quote: quote === '"' ? 'double' : 'single' }).code;
  });

export const terminated = (code: Code): Code => [code, SEMICOLON];
