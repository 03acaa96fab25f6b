// New syntax is printed by recast, around placeholders. The user's code never passes through a printer.
import { print, types } from 'recast';
import { styled, type Code } from './code.js';

export const b = types.builders;
type Hole = () => types.namedTypes.Identifier;

const PLACEHOLDER = '$hole';
const SEMICOLON = styled(({ semicolons }) => (semicolons ? ';' : ''));

/**
 * A function that fills the node from `build` with its arguments, in printed order.
 * Each `hole()` and each empty block takes one. A shape is printed once, on first use.
 */
export function template(build: (hole: Hole) => types.ASTNode): (...parts: Code[]) => Code {
  let pieces: string[] | undefined;
  return (...parts) => {
    pieces ??= print(build(() => b.identifier(PLACEHOLDER)))
      .code.replace(/\s+/g, ' ')
      .split(/\$hole|\{\}/);
    return pieces.map((piece, index) => [
      piece.endsWith(';') ? [piece.slice(0, -1), SEMICOLON] : piece,
      parts[index] ?? '',
    ]);
  };
}

export const emptyBlock = (): types.namedTypes.BlockStatement => b.blockStatement([]);

export const stringLiteral = (value: string): Code =>
  styled(({ quote }) => print(b.stringLiteral(value), { quote: quote === '"' ? 'double' : 'single' }).code);

export const terminated = (code: Code): Code => [code, SEMICOLON];
